/* The row scan, worked out from the time when somebody needs it, and never ticked.
 *
 * A row takes its pixels and its length from the RAM and the registers as they are when it starts, so a byte that
 * arrives at that very instant is too late for it. Whether it was the frame's last is decided as it ends. */
#include "emu/machine.h"

#include <string.h>

void scan_retime(oledemu_t *oled)
{
    oled->scan.clock_ps = display_clock_ps(oled->chip, &oled->settings, oled->config.oscillator);
    oled->scan.row_ps = oled->scan.clock_ps * row_clocks(oled->chip, &oled->settings);
}

void scan_start(oledemu_t *oled, ps_t delay_ps)
{
    scan_t *scan = &oled->scan;
    scan->running = true;
    scan->step = -1;
    scan->light_ps = scan->frame_start_ps = scan->row_end_ps = oled->now_ps + delay_ps;
    scan->noise_checked = false;
    scan->still_frames = 0;
}

void scan_stop(oledemu_t *oled)
{
    scan_t *scan = &oled->scan;
    if (!scan->running)
        return;
    scan->running = false;
    scan->row_end_ps = PS_FOREVER;
    if (scan->step < 0 || !is_watched(oled))
        return;
    /* What was scanned of the last frame, and then the dark. */
    if (oled->now_ps > scan->frame_start_ps)
        frames_end(oled, scan->frame_start_ps, oled->now_ps);
    memset(scan->scanned, 0, sizeof scan->scanned);
    frames_end(oled, oled->now_ps, oled->now_ps);
}

/* Rows still to start in this frame. A counter that a new multiplex ratio has left behind runs on to the chip's end. */
static unsigned rows_left(const oledemu_t *oled)
{
    int steps = (int)scan_steps(oled->chip, &oled->settings), step = oled->scan.step;
    return (unsigned)((step < steps ? steps : oled->chip->coms) - 1 - step);
}

static void finish_frames(oledemu_t *oled, uint64_t count)
{
    oled->scan.frames += count;
    effects_run_frames(oled, count);
}

static void skip_rows(oledemu_t *oled)
{
    scan_t *scan = &oled->scan;
    uint64_t rows = (uint64_t)((oled->now_ps - scan->row_end_ps) / scan->row_ps) + 1;
    unsigned left = rows_left(oled), steps = scan_steps(oled->chip, &oled->settings);
    scan->row_end_ps += (ps_t)rows * scan->row_ps;
    if (rows <= left) {
        scan->step += (int)rows;
        return;
    }
    rows -= left + 1;
    scan->step = (int)(rows % steps);
    scan->frame_start_ps = scan->row_end_ps - (scan->step + 1) * scan->row_ps;
    finish_frames(oled, 1 + rows / steps);
}

/* Once a whole frame has been drawn with nothing changing, the next ones are the same, and need no drawing. */
static void repeat_frames(oledemu_t *oled)
{
    scan_t *scan = &oled->scan;
    ps_t frame_ps = scan_frame_ps(oled);
    while (scan->still_frames >= 2 && oled->now_ps - scan->row_end_ps >= frame_ps) {
        uint64_t count = (uint64_t)((oled->now_ps - scan->row_end_ps) / frame_ps), still = effects_still_frames(oled);
        if (oled->hooks.on_frame && oled->hooks.which_frames == OLEDEMU_EVERY_FRAME) {
            count = 1;
            frames_tell(oled, scan->row_end_ps, scan->row_end_ps + frame_ps, true);
        }
        count = count < still ? count : still;
        frames_expose(oled, (float)count);
        scan->row_end_ps += (ps_t)count * frame_ps;
        finish_frames(oled, count);
    }
}

static void draw_rows(oledemu_t *oled)
{
    scan_t *scan = &oled->scan;
    while (scan->row_end_ps <= oled->now_ps) {
        if (!rows_left(oled)) {
            frames_end(oled, scan->frame_start_ps, scan->row_end_ps);
            scan->still_frames += scan->still_frames < 2;
            finish_frames(oled, 1);
            repeat_frames(oled);
            scan->frame_start_ps = scan->row_end_ps;
            scan->step = -1;
        }
        uint64_t due = (uint64_t)((oled->now_ps - scan->row_end_ps) / scan->row_ps) + 1;
        unsigned count = due < rows_left(oled) ? (unsigned)due : rows_left(oled);
        frames_draw_rows(oled, (unsigned)(scan->step + 1), count);
        scan->step += (int)count;
        scan->row_end_ps += count * scan->row_ps;
    }
}

static void check_noise(oledemu_t *oled)
{
    oled->scan.noise_checked = true;
    unsigned count = is_lit(oled) ? view_count_unwritten(oled) : 0;
    if (count)
        report(oled, ABOUT(RULE_NOISE_SHOWN, .at = &oled->history.set_at[REG_DISPLAY_ON]),
               "When the outputs come on, %s after AF, %u of the %u bytes that the glass shows still hold noise from "
               "power-up.\nClear the RAM, or draw the first picture, before AF.",
               time_words(oled->chip->clocking.light_delay_us * PS_US).text, count, oled->view.shown_cells);
}

void scan_advance(oledemu_t *oled)
{
    if (!oled->scan.noise_checked)
        check_noise(oled);
    if (is_watched(oled))
        draw_rows(oled);
    else
        skip_rows(oled);
}

/* Until then, RAM can be written without the scan catching up in between. */
ps_t scan_quiet_until(const oledemu_t *oled)
{
    bool looks =
        is_watched(oled) || oled->settings.reg[REG_SCROLLING] || oled->effects.shift_owed || !oled->scan.noise_checked;
    return looks ? oled->scan.row_end_ps : PS_FOREVER;
}

uint64_t oledemu_next_frame(oledemu_t *oled)
{
    if (!oled)
        return UINT64_MAX;
    instance_settle(oled);
    if (!oled->scan.running)
        return UINT64_MAX;
    return (uint64_t)(oled->scan.row_end_ps + (oled->scan.step < 0 ? 0 : rows_left(oled) * oled->scan.row_ps));
}

double oledemu_frame_hz(const oledemu_t *oled)
{
    return oled ? (double)PS_S / (double)scan_frame_ps(oled) : 0;
}
