/* What happens to a live run with time alone: taps, goldens, INT, the end of the run, and the pace of a window. */
#include "frontend/live/live.h"

#include <time.h>

/* How often a window is told the time, which moves its scan. */
#define SHOW_EVERY_PS (5 * PS_MS)

/* A window stays empty until the panel has been guessed, so that guess does not wait long for more bytes. */
#define LONGEST_GUESS_PS (300 * PS_MS)

/* A program that has sent nothing for this long is not in the middle of a picture. */
#define LONGEST_PAUSE_PS (250 * PS_MS)

static void follow_int(live_t *live)
{
    for (ps_t time_ps = live->int_seen_ps, until_ps; time_ps <= live->now_ps; time_ps = until_ps) {
        bool is_low = inspect_int_is_low(live_module(live), time_ps, &until_ps);
        if (is_low != live->int_is_low && live->on_int)
            live->on_int(live->context, time_ps, !is_low);
        live->int_is_low = is_low;
    }
    live->int_seen_ps = live->now_ps;
}

static void move_to(live_t *live, ps_t time_ps)
{
    live->now_ps = time_ps > live->now_ps ? time_ps : live->now_ps;
    follow_int(live);
}

static ps_t next_tap_edge_ps(const live_t *live)
{
    if (live->tap_edges == 2 * live->options->tap_count)
        return PS_FOREVER;
    const tap_t *tap = &live->options->taps[live->tap_edges / 2];
    return live->tap_edges % 2 ? tap->up_ps : tap->down_ps;
}

static void take_tap_edge(live_t *live)
{
    const tap_t *tap = &live->options->taps[live->tap_edges / 2];
    event_kind_t kind = live->tap_edges++ % 2 ? EVENT_TOUCH_UP : EVENT_TOUCH;
    live_apply(live, (event_t){.kind = kind, .x = tap->x, .y = tap->y}, NULL);
}

static void compare_golden(live_t *live)
{
    live_choose_panel(live);
    live_apply(live, (event_t){.kind = EVENT_WAIT}, NULL);
    live_end_line(live);
    const session_t *session = live->trial.oled ? &live->trial : &live->session;
    live->failed = live->failed || !timed_goldens_compare(&live->goldens, session, &live->error);
}

void live_advance(live_t *live, ps_t time_ps)
{
    ps_t at_ps = live->options->at_ps, last_ps = at_ps >= 0 ? at_ps : PS_LIMIT;
    time_ps = time_ps > last_ps ? last_ps + 1 : time_ps;
    while (!live->failed) {
        ps_t tap_ps = next_tap_edge_ps(live), golden_ps = timed_goldens_next_ps(&live->goldens);
        if (tap_ps > time_ps && golden_ps > time_ps)
            break;
        move_to(live, tap_ps < golden_ps ? tap_ps : golden_ps);
        if (tap_ps < golden_ps)
            take_tap_edge(live);
        else
            compare_golden(live);
    }
    move_to(live, time_ps);
    /* A time past the end makes the session stop the run as one that is cut short, or refuse the time. */
    if (live->now_ps > last_ps && at_ps >= live->traffic_ps + LONGEST_PAUSE_PS)
        live->has_run_out = true;
    else if (live->now_ps > last_ps)
        live_apply(live, (event_t){.kind = EVENT_WAIT}, NULL);
}

ps_t live_next_int_ps(const live_t *live)
{
    ps_t until_ps, tap_ps = next_tap_edge_ps(live);
    inspect_int_is_low(live_module(live), live->int_seen_ps, &until_ps);
    return until_ps < tap_ps ? until_ps : tap_ps;
}

/* A count of picoseconds wraps in 213 days of uptime, which the unsigned difference survives. */
ps_t live_real_ps(const live_t *live)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (ps_t)((uint64_t)now.tv_sec * OLEDEMU_S + (uint64_t)now.tv_nsec * OLEDEMU_NS -
                  (uint64_t)live->real_start_ps);
}

static void take_replies(live_t *live)
{
    const panel_t *panel = inspect_panel(live_module(live));
    for (viewer_reply_t reply; viewer_take_reply(&live->viewer, &reply);) {
        follow_int(live);
        if (*reply.key && live->on_key)
            live->on_key(live->context, reply.key, reply.is_down);
        else if (!*reply.key && panel->has_touch && reply.touch.x < panel->width && reply.touch.y < panel->height)
            live_apply(live, reply.touch, NULL);
        panel = inspect_panel(live_module(live));
    }
    follow_int(live);
}

void live_keep_pace(live_t *live)
{
    if (!live->viewer.trace || live->now_ps - live->shown_ps < SHOW_EVERY_PS)
        return;
    live->shown_ps = live->now_ps;
    if (live->now_ps - live->first_byte_ps > LONGEST_GUESS_PS)
        live_choose_panel(live);
    for (ps_t ahead_ps; !live_is_over(live) && (ahead_ps = live->now_ps - live_real_ps(live)) >= PS_MS;) {
        platform_sleep_ms((unsigned)((ahead_ps < SHOW_EVERY_PS ? ahead_ps : SHOW_EVERY_PS) / PS_MS));
        take_replies(live);
    }
    take_replies(live);
    if (live->to_viewer) {
        trace_writer_event(live->to_viewer, &(event_t){.kind = EVENT_WAIT, .time_ps = live->now_ps});
        trace_writer_flush(live->to_viewer);
    }
}
