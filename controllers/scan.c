/* The row scan. It is worked out from the time when somebody needs it, and is never ticked.
 *
 * A row takes its pixels from the RAM and the registers as they are when it starts, so a byte that arrives at that very
 * instant is too late for it. It ends when it has had as many clocks as the registers then ask for. Whether it was the
 * frame's last row is decided as it ends. */
#include "controllers/parts.h"

/* The display clock that is under way keeps its length. Gives the share of the row's clocks that come after it. */
static float retime_present_row(scan_t *scan, int64_t now_ps, int64_t clock_ps, unsigned row_clocks)
{
    if (scan->retimed_end_ps != scan->row_end_ps) {
        scan->retimed_edge_ps = scan->row_end_ps - scan->row_ps;
        scan->retimed_clocks = 0;
    }
    if (now_ps >= scan->retimed_edge_ps) {
        int64_t begun = (now_ps - scan->retimed_edge_ps) / scan->clock_ps + 1;
        scan->retimed_edge_ps += begun * scan->clock_ps;
        scan->retimed_clocks += (unsigned)begun;
    }
    unsigned left = row_clocks > scan->retimed_clocks ? row_clocks - scan->retimed_clocks : 0;
    scan->row_end_ps = scan->retimed_end_ps = scan->retimed_edge_ps + left * clock_ps;
    return (float)left / (float)row_clocks;
}

void scan_retime(chip_t *chip, int64_t now_ps)
{
    scan_t *scan = &chip->scan;
    int64_t clock_ps = display_clock_ps(chip->controller, &chip->settings, chip->tolerance);
    unsigned row_clocks = row_pulses(chip->controller, &chip->settings).row_clocks;
    bool is_in_row = scan->running && scan->step >= 0;
    float share = is_in_row ? retime_present_row(scan, now_ps, clock_ps, row_clocks) : 0;
    scan->clock_ps = clock_ps;
    scan->row_ps = clock_ps * row_clocks;
    chip_note_change(chip);
    if (is_in_row && chip->listener->redriven)
        chip->listener->redriven(chip->listener->context, share);
}

void scan_start(chip_t *chip, int64_t light_ps)
{
    scan_t *scan = &chip->scan;
    scan->running = true;
    scan->step = -1;
    scan->light_ps = scan->frame_start_ps = scan->row_end_ps = light_ps;
    scan->retimed_end_ps = INT64_MAX;
}

void scan_stop(chip_t *chip, int64_t now_ps)
{
    scan_t *scan = &chip->scan;
    const chip_listener_t *listener = chip->listener;
    scan->running = false;
    scan->row_end_ps = INT64_MAX;
    if (scan->step < 0 || !listener->frames)
        return;
    if (now_ps > scan->frame_start_ps)
        listener->frames(listener->context, scan->frame_start_ps, now_ps, 0);
    listener->frames(listener->context, now_ps, now_ps, 0);
}

/* Rows still to start in this frame. A counter that a new multiplex ratio has left behind runs on to the chip's end. */
static unsigned rows_left(const chip_t *chip)
{
    int steps = (int)scan_steps(chip->controller, &chip->settings), step = chip->scan.step;
    return (unsigned)((step < steps ? steps : chip->controller->coms) - 1 - step);
}

static void finish_frames(chip_t *chip, uint64_t count)
{
    chip->scan.frames += count;
    effects_run_frames(chip, count);
}

static uint64_t rows_due(const scan_t *scan, int64_t now_ps)
{
    return (uint64_t)((now_ps - scan->row_end_ps) / scan->row_ps) + 1;
}

static void skip_rows(chip_t *chip, int64_t now_ps)
{
    scan_t *scan = &chip->scan;
    uint64_t rows = rows_due(scan, now_ps);
    unsigned left = rows_left(chip), steps = scan_steps(chip->controller, &chip->settings);
    scan->row_end_ps += (int64_t)rows * scan->row_ps;
    if (rows <= left) {
        scan->step += (int)rows;
        return;
    }
    rows -= left + 1;
    scan->step = (int)(rows % steps);
    scan->frame_start_ps = scan->row_end_ps - (scan->step + 1) * scan->row_ps;
    finish_frames(chip, 1 + rows / steps);
}

/* Once a whole frame has been told with nothing changing, the next ones are the same. */
static void repeat_frames(chip_t *chip, int64_t now_ps)
{
    scan_t *scan = &chip->scan;
    const chip_listener_t *listener = chip->listener;
    int64_t frame_ps = chip_frame_ps(chip);
    while (scan->still_frames >= 2 && now_ps - scan->row_end_ps >= frame_ps) {
        uint64_t count = listener->wants_each_repeat ? 1 : (uint64_t)((now_ps - scan->row_end_ps) / frame_ps);
        uint64_t still = effects_still_frames(chip);
        count = count < still ? count : still;
        listener->frames(listener->context, scan->row_end_ps, scan->row_end_ps + frame_ps, count);
        scan->row_end_ps += (int64_t)count * frame_ps;
        finish_frames(chip, count);
    }
}

static void tell_rows(chip_t *chip, int64_t now_ps)
{
    scan_t *scan = &chip->scan;
    const chip_listener_t *listener = chip->listener;
    while (scan->row_end_ps <= now_ps) {
        if (!rows_left(chip)) {
            listener->frames(listener->context, scan->frame_start_ps, scan->row_end_ps, 0);
            scan->still_frames += scan->still_frames < 2;
            finish_frames(chip, 1);
            repeat_frames(chip, now_ps);
            scan->frame_start_ps = scan->row_end_ps;
            scan->step = -1;
        }
        uint64_t due = rows_due(scan, now_ps);
        unsigned count = due < rows_left(chip) ? (unsigned)due : rows_left(chip);
        listener->rows(listener->context, (unsigned)(scan->step + 1), count);
        scan->step += (int)count;
        scan->row_end_ps += count * scan->row_ps;
    }
}

void chip_scan(chip_t *chip, int64_t now_ps)
{
    if (chip->listener->rows)
        tell_rows(chip, now_ps);
    else
        skip_rows(chip, now_ps);
}

int64_t chip_next_frame_ps(const chip_t *chip)
{
    const scan_t *scan = &chip->scan;
    return scan->running && scan->step >= 0 ? scan->row_end_ps + rows_left(chip) * scan->row_ps : scan->row_end_ps;
}

/* The width of the pulse is not documented. Here it lasts for the first row of every frame but the very first. */
bool chip_frame_pulse(const chip_t *chip)
{
    return chip->scan.running && chip->scan.step == 0 && chip->scan.frame_start_ps > chip->scan.light_ps;
}
