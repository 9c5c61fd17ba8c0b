/* Stepping and seeking. */
#include "frontend/view/model/debugger.h"

#include <math.h>

/* A timeline of commands suits an init, where a few delays would squeeze all the rest into points. */
enum { MOST_ROWS_ON_TIMELINE = 200 };

/* What the eye sees at a place was scanned before it, so the module comes up to it again from that much earlier. */
static void seek_with_run_up(debugger_t *debugger, place_t limit, ps_t run_up_ps, sight_t sight)
{
    player_t *player = &debugger->player;
    place_t run_up = player->place;
    run_up.time_ps -= run_up_ps;
    player_seek(player, run_up.time_ps > 0 ? run_up : up_to_step(0));
    eye_watch(&debugger->eye, player->stepper.oled, sight);
    player_advance(player, limit);
}

void debugger_seek(debugger_t *debugger, place_t limit)
{
    oledemu_t *oled = debugger_module(debugger);
    bool had_typed = debugger->has_typed;
    debugger->has_typed = false;
    debugger->typed_count = 0;
    eye_watch(&debugger->eye, oled, SEES_STATE);
    sweeps_forget(debugger->eye.sweeps);
    player_seek(&debugger->player, limit);
    if (debugger_sight(debugger) == SEES_ROWS)
        seek_with_run_up(debugger, limit, 2 * inspect_state(oled).frame_ps, SEES_ROWS);
    else if (inspect_is_modulated(oled))
        seek_with_run_up(debugger, limit, EYE_MEMORY_PS, SEES_STATE);
    if (had_typed)
        debugger_list_findings(debugger);
}

static void begin_move(debugger_t *debugger)
{
    debugger->playing = debugger->following = false;
    debugger->chosen = -1;
    debugger->before = *inspect_settings(debugger_module(debugger));
    debugger_adjust_eye(debugger);
}

void debugger_go(debugger_t *debugger, place_t limit)
{
    begin_move(debugger);
    debugger_seek(debugger, limit);
}

/* The place at which that many rows of the listing are complete. */
static place_t after_rows(const recording_t *recording, uint64_t rows)
{
    return up_to_step(rows ? recording_row(recording, rows - 1).last_step : 0);
}

void debugger_go_to_step(debugger_t *debugger, uint64_t step)
{
    const recording_t *recording = &debugger->summary.recording;
    uint64_t rows = step ? recording_rows_done(recording, step - 1) : 0;
    debugger_go(debugger, after_rows(recording, rows));
    debugger_go(debugger, up_to_step(step));
}

/* A step forward keeps what was typed, so that the rest of an init can be tried after a correction. */
static void step_to(debugger_t *debugger, place_t limit, int direction)
{
    if (direction < 0 || !debugger->has_typed || !player_is_near(&debugger->player, limit)) {
        debugger_go(debugger, limit);
        return;
    }
    begin_move(debugger);
    player_advance(&debugger->player, limit);
    debugger_list_findings(debugger);
}

void debugger_go_to_end(debugger_t *debugger)
{
    step_to(debugger, up_to_time(debugger->summary.recording.end.time_ps), 1);
    debugger->following = !debugger->summary.finished;
}

void debugger_step_byte(debugger_t *debugger, int direction)
{
    const recording_t *recording = &debugger->summary.recording;
    uint64_t byte_index = debugger->player.place.byte_index;
    if (direction > 0 && byte_index == recording->end.byte_index) {
        debugger_go_to_end(debugger);
        return;
    }
    byte_index = direction > 0 ? byte_index + 1 : byte_index - (byte_index > 0);
    step_to(debugger, up_to_step(recording_step_of_byte(recording, byte_index)), direction);
}

void debugger_step_command(debugger_t *debugger, int direction)
{
    const recording_t *recording = &debugger->summary.recording;
    place_t place = debugger->player.place;
    uint64_t rows =
        direction > 0 ? recording_rows_done(recording, place.step) + 1 : recording_rows_begun(recording, place);
    rows -= direction < 0 && rows;
    /* Two rows can end in one step, as when a command cuts the one before it short. */
    while (direction < 0 && rows && recording_row(recording, rows - 1).last_step >= place.step)
        rows--;
    if (rows > recording->row_count)
        debugger_go_to_end(debugger);
    else
        step_to(debugger, after_rows(recording, rows), direction);
}

void debugger_step_frame(debugger_t *debugger, int direction)
{
    oledemu_t *oled = debugger_module(debugger);
    ps_t now_ps = debugger->player.place.time_ps, period_ps = inspect_state(oled).frame_ps;
    uint64_t next_ps = oledemu_next_frame(oled);
    ps_t goal_ps = next_ps == UINT64_MAX ? now_ps : (ps_t)next_ps;
    while (direction > 0 ? goal_ps <= now_ps : goal_ps >= now_ps)
        goal_ps += direction * period_ps;
    step_to(debugger, goal_ps >= 0 ? up_to_time(goal_ps) : up_to_step(0), direction);
}

void debugger_go_to_finding(debugger_t *debugger, unsigned index)
{
    saved_finding_t saved = debugger->findings.items[index];
    if (debugger->has_typed && saved.step == debugger->player.place.step)
        begin_move(debugger);
    else
        debugger_go_to_step(debugger, saved.step);
    player_advance(&debugger->player, (place_t){saved.step, UINT64_MAX, (ps_t)saved.finding.time_ps});
    /* Leaving what was typed behind changes the list. */
    for (unsigned i = 0; i < debugger->findings.count; i++) {
        const saved_finding_t *listed = &debugger->findings.items[i];
        if (listed->finding.rule == saved.finding.rule && listed->step == saved.step &&
            (debugger->chosen < 0 || i == index))
            debugger->chosen = (int)i;
    }
}

/* By their steps, and then as they are listed. */
static int64_t rank_of(const debugger_t *debugger, int index)
{
    return (int64_t)debugger->findings.items[index].step * MAX_SAVED_FINDINGS + index;
}

/* It wraps round, so that the first finding is one key away from the end, where a file opens. */
void debugger_step_finding(debugger_t *debugger, int direction)
{
    int64_t here = debugger->chosen >= 0
                       ? rank_of(debugger, debugger->chosen)
                       : (int64_t)debugger->player.place.step * MAX_SAVED_FINDINGS + MAX_SAVED_FINDINGS - 1;
    int nearest = -1;
    uint64_t least = UINT64_MAX;
    for (int i = 0; i < (int)debugger->findings.count; i++) {
        uint64_t distance = (uint64_t)(direction * (rank_of(debugger, i) - here) - 1);
        if (distance <= least) {
            least = distance;
            nearest = i;
        }
    }
    if (nearest >= 0)
        debugger_go_to_finding(debugger, (unsigned)nearest);
}

bool debugger_counts_time(const debugger_t *debugger)
{
    const recording_t *recording = &debugger->summary.recording;
    return recording->end.time_ps && (recording->bytes_take_time || recording->row_count > MOST_ROWS_ON_TIMELINE);
}

double debugger_fraction(const debugger_t *debugger, ps_t time_ps, uint64_t rows_above)
{
    const recording_t *recording = &debugger->summary.recording;
    if (debugger_counts_time(debugger))
        return fmin(1, (double)time_ps / (double)recording->end.time_ps);
    return recording->row_count ? (double)rows_above / (double)recording->row_count : 0;
}

void debugger_scrub(debugger_t *debugger, double fraction)
{
    const recording_t *recording = &debugger->summary.recording;
    uint64_t rows = (uint64_t)llround(fmax(0, fraction) * (double)recording->row_count);
    if (fraction >= 1)
        debugger_go_to_end(debugger);
    else if (fraction > 0 && debugger_counts_time(debugger))
        debugger_go(debugger, up_to_time((ps_t)(fraction * (double)recording->end.time_ps)));
    else
        debugger_go(debugger, after_rows(recording, rows));
}
