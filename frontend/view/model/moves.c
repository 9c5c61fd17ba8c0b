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
    eye_watch(&debugger->eye, oled, SEES_STATE);
    sweeps_forget(debugger->eye.sweeps);
    player_seek(&debugger->player, limit);
    if (debugger_sight(debugger) == SEES_ROWS)
        seek_with_run_up(debugger, limit, 2 * inspect_state(oled).frame_ps, SEES_ROWS);
    else if (inspect_is_modulated(oled))
        seek_with_run_up(debugger, limit, EYE_MEMORY_PS, SEES_STATE);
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

/* The typed lines at the last step are included, even if they come after the end of the input. */
void debugger_go_to_end(debugger_t *debugger)
{
    debugger_go(debugger, up_to_time(debugger->summary.recording.end.time_ps));
    player_advance(&debugger->player, up_to_step(debugger->player.place.step));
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
    debugger_go(debugger, up_to_step(recording_step_of_byte(recording, byte_index)));
}

void debugger_step_command(debugger_t *debugger, int direction)
{
    const recording_t *recording = &debugger->summary.recording;
    place_t place = debugger->player.place;
    uint64_t rows =
        direction > 0 ? recording_rows_done(recording, place.step) + 1 : recording_rows_begun(recording, place);
    rows -= direction < 0 && rows;
    /* Two rows can end in one step, as when a command cuts the one before it short. */
    while (direction < 0 && rows > recording->first_row && recording_row(recording, rows - 1).last_step >= place.step)
        rows--;
    if (rows > recording->row_count)
        debugger_go_to_end(debugger);
    else
        debugger_go(debugger, after_rows(recording, rows));
}

void debugger_step_frame(debugger_t *debugger, int direction)
{
    oledemu_t *oled = debugger_module(debugger);
    ps_t now_ps = debugger->player.place.time_ps, period_ps = inspect_state(oled).frame_ps;
    uint64_t next_ps = oledemu_next_frame(oled);
    ps_t goal_ps = next_ps == UINT64_MAX ? now_ps : player_time(&debugger->player, (ps_t)next_ps);
    while (direction > 0 ? goal_ps <= now_ps : goal_ps >= now_ps)
        goal_ps += direction * period_ps;
    debugger_go(debugger, goal_ps >= 0 ? up_to_time(goal_ps) : up_to_step(0));
}

void debugger_go_to_finding(debugger_t *debugger, unsigned index)
{
    const saved_finding_t *saved = &debugger->findings.items[index];
    debugger_go_to_step(debugger, saved->step);
    player_advance(&debugger->player, (place_t){saved->step, UINT64_MAX, (ps_t)saved->finding.time_ps});
    debugger->chosen = (int)index;
}

/* A line in a loop or in a function sends many commands, so each call goes on to the next, and then round again. */
void debugger_go_to_line(debugger_t *debugger, uint32_t line)
{
    const recording_t *recording = &debugger->summary.recording;
    const source_text_t *source = &debugger->summary.source;
    if (!line || line > source->count || !source->lines[line - 1].row_count)
        return;
    uint64_t index = recording_rows_begun(recording, debugger->player.place);
    bool is_there = index && recording_row(recording, index - 1).entry.at.line == line;
    while (is_there && index < recording->row_count && recording_row(recording, index).entry.at.line != line)
        index++;
    index = is_there && index < recording->row_count ? index : source->lines[line - 1].first_row;
    debugger_go_to_step(debugger, recording_row(recording, index).last_step);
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
    return recording->end.time_ps > recording->start.time_ps &&
           (recording->bytes_take_time || recording->row_count > MOST_ROWS_ON_TIMELINE);
}

double debugger_fraction(const debugger_t *debugger, ps_t time_ps, uint64_t rows_above)
{
    const recording_t *recording = &debugger->summary.recording;
    double part = (double)rows_above - (double)recording->first_row;
    double whole = (double)(recording->row_count - recording->first_row);
    if (debugger_counts_time(debugger)) {
        part = (double)(time_ps - recording->start.time_ps);
        whole = (double)(recording->end.time_ps - recording->start.time_ps);
    }
    return whole > 0 ? fmax(0, fmin(1, part / whole)) : 0;
}

ps_t debugger_time_at(const debugger_t *debugger, double fraction)
{
    const recording_t *recording = &debugger->summary.recording;
    return recording->start.time_ps + (ps_t)(fraction * (double)(recording->end.time_ps - recording->start.time_ps));
}

void debugger_scrub(debugger_t *debugger, double fraction)
{
    const recording_t *recording = &debugger->summary.recording;
    uint64_t rows = recording->first_row +
                    (uint64_t)llround(fmax(0, fraction) * (double)(recording->row_count - recording->first_row));
    if (fraction >= 1)
        debugger_go_to_end(debugger);
    else if (fraction > 0 && debugger_counts_time(debugger))
        debugger_go(debugger, up_to_time(debugger_time_at(debugger, fraction)));
    else
        debugger_go(debugger, after_rows(recording, rows));
}
