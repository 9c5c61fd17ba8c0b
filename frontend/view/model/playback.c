/* Letting time pass. */
#include "frontend/view/model/debugger.h"

#include <math.h>

static const double speeds[] = {1. / 5000, 1. / 1000, 1. / 200, 1. / 50, 1. / 10, 1. / 4, 1, 4, 15, 60};
enum { REAL_TIME = 6, FASTEST_WITH_ROWS = 3 };

/* A window that was delayed does not make up for it. */
#define LONGEST_TICK_S 0.1

/* A stream gives the time as long as it keeps this close to the wall clock. If it is silent, or has no times, the scan
 * goes on without it. */
#define MOST_LAG_S 0.05

/* Long enough for the last bytes to be scanned, and for the frames before them to leave the eye. */
#define SETTLING_S 0.3

static double speed_of(const debugger_t *debugger)
{
    return debugger->following ? 1 : speeds[REAL_TIME + debugger->speed];
}

words_t debugger_speed_words(const debugger_t *debugger)
{
    double speed = speed_of(debugger);
    return speed >= 1 ? words_of("%u×", (unsigned)speed) : words_of("1/%u×", (unsigned)lround(1 / speed));
}

static bool is_following_stream(const debugger_t *debugger)
{
    return debugger->following && debugger_is_live(debugger);
}

bool debugger_is_moving(const debugger_t *debugger)
{
    if (is_following_stream(debugger))
        return debugger->quiet_s < SETTLING_S || inspect_state(debugger_module(debugger)).animating;
    return debugger->playing;
}

sight_t debugger_sight(const debugger_t *debugger)
{
    double speed = speed_of(debugger);
    if (speed <= speeds[FASTEST_WITH_ROWS])
        return SEES_ROWS;
    if (!debugger_is_moving(debugger) || speed > 1)
        return SEES_STATE;
    return speed < 1 ? SEES_FRAME : SEES_BLEND;
}

void debugger_adjust_eye(debugger_t *debugger)
{
    eye_watch(&debugger->eye, debugger_module(debugger), debugger_sight(debugger));
}

static bool has_more_to_show(const debugger_t *debugger)
{
    state_t state = inspect_state(debugger_module(debugger));
    return !debugger_is_at_end(debugger) || debugger->player.place.time_ps < debugger->summary.recording.end.time_ps ||
           state.animating || (state.lit && debugger_sight(debugger) == SEES_ROWS);
}

void debugger_toggle_play(debugger_t *debugger)
{
    bool plays = !debugger->playing && !is_following_stream(debugger);
    debugger->following = false;
    if (plays && !has_more_to_show(debugger) && !debugger_is_live(debugger))
        debugger_go(debugger, up_to_step(0));
    debugger->playing = plays;
    debugger->chosen = plays ? -1 : debugger->chosen;
    debugger_adjust_eye(debugger);
}

void debugger_change_speed(debugger_t *debugger, int direction)
{
    int notch = REAL_TIME + debugger->speed + direction;
    if (notch < 0 || notch >= (int)LENGTH(speeds))
        return;
    debugger->playing |= is_following_stream(debugger);
    debugger->following = false;
    debugger->speed += direction;
    if (debugger_sight(debugger) == SEES_ROWS && debugger->eye.sight != SEES_ROWS)
        debugger_seek(debugger, debugger->player.place);
    debugger_adjust_eye(debugger);
}

static void run_to(debugger_t *debugger, ps_t time_ps)
{
    player_t *player = &debugger->player;
    uint64_t step = player->place.step;
    settings_t before = *inspect_settings(player->stepper.oled);
    if (time_ps - player->place.time_ps > PS_S)
        eye_watch(&debugger->eye, player->stepper.oled, SEES_STATE);
    if (player_is_near(player, up_to_time(time_ps)))
        player_advance(player, up_to_time(time_ps));
    else
        debugger_seek(debugger, up_to_time(time_ps));
    if (player->place.step != step) {
        debugger->before = before;
        debugger->quiet_s = 0;
    }
    debugger_adjust_eye(debugger);
}

void debugger_catch_up(debugger_t *debugger)
{
    ps_t before_ps = debugger->player.place.time_ps;
    run_to(debugger, debugger->summary.recording.end.time_ps);
    debugger->lag_s = fmax(0, debugger->lag_s - (double)(debugger->player.place.time_ps - before_ps) / (double)PS_S);
}

void debugger_tick(debugger_t *debugger, double elapsed_s)
{
    if (!debugger_is_moving(debugger))
        return;
    elapsed_s = fmin(elapsed_s, LONGEST_TICK_S);
    debugger->quiet_s += elapsed_s;
    /* A running program gives the time, even if it is slower than the wall clock. If the scan went on without it, its
     * bytes would lose their step with the scan. */
    if (debugger->following && debugger->options.reply_fd && debugger->quiet_s < SETTLING_S)
        return;
    if (debugger->following) {
        double lag_s = debugger->lag_s + elapsed_s;
        debugger->lag_s = fmin(lag_s, MOST_LAG_S);
        elapsed_s = lag_s - debugger->lag_s;
    }
    ps_t time_ps = debugger->player.place.time_ps + (ps_t)(elapsed_s * speed_of(debugger) * (double)PS_S);
    ps_t end_ps = debugger->summary.recording.end.time_ps;
    state_t state = inspect_state(debugger_module(debugger));
    /* In slow motion, the delay after AF would take minutes. */
    if (debugger_is_at_end(debugger) && state.lit && debugger_sight(debugger) == SEES_ROWS)
        time_ps = longer(time_ps, player_time(&debugger->player, state.light_ps));
    run_to(debugger, !debugger_is_at_end(debugger) && time_ps > end_ps ? end_ps : time_ps);

    if (debugger->playing && debugger_is_at_end(debugger) && debugger_is_live(debugger) && debugger->speed >= 0) {
        debugger->following = true;
        debugger->playing = false;
    }
    debugger->playing &= has_more_to_show(debugger) || debugger_is_live(debugger);
    debugger_adjust_eye(debugger);
}
