/* What happens to a rig with time alone: taps, the INT line, the end of the run, and keeping pace with a window. */
#include "frontend/live/rig.h"

#include <poll.h>
#include <time.h>

/* How often a window is told the time, which moves its scan. */
#define SHOW_EVERY_PS (5 * PS_MS)

static void follow_int(rig_t *rig)
{
    for (ps_t time_ps = rig->int_seen_ps, until_ps; time_ps <= rig->now_ps; time_ps = until_ps) {
        bool is_low = inspect_int_is_low(rig_module(rig), time_ps, &until_ps);
        if (is_low != rig->int_is_low && rig->on_int)
            rig->on_int(rig->context, time_ps, !is_low);
        rig->int_is_low = is_low;
    }
    rig->int_seen_ps = rig->now_ps;
}

static void move_to(rig_t *rig, ps_t time_ps)
{
    rig->now_ps = time_ps > rig->now_ps ? time_ps : rig->now_ps;
    follow_int(rig);
}

static ps_t next_tap_edge_ps(const rig_t *rig)
{
    if (rig->tap_edges == 2 * rig->options->tap_count)
        return PS_FOREVER;
    const tap_t *tap = &rig->options->taps[rig->tap_edges / 2];
    return rig->tap_edges % 2 ? tap->up_ps : tap->down_ps;
}

void rig_advance(rig_t *rig, ps_t time_ps)
{
    ps_t at_ps = rig->options->at_ps, last_ps = at_ps >= 0 ? at_ps : PS_LIMIT;
    time_ps = time_ps > last_ps ? last_ps + 1 : time_ps;
    for (; next_tap_edge_ps(rig) <= time_ps; rig->tap_edges++) {
        const tap_t *tap = &rig->options->taps[rig->tap_edges / 2];
        move_to(rig, next_tap_edge_ps(rig));
        rig_apply(rig, (event_t){.kind = rig->tap_edges % 2 ? EVENT_TOUCH_UP : EVENT_TOUCH, .x = tap->x, .y = tap->y},
                  NULL);
    }
    move_to(rig, time_ps);
    /* The session stops the run, or refuses the time. */
    if (rig->now_ps > last_ps)
        rig_apply(rig, (event_t){.kind = EVENT_WAIT}, NULL);
}

ps_t rig_next_int_ps(const rig_t *rig)
{
    ps_t until_ps, tap_ps = next_tap_edge_ps(rig);
    inspect_int_is_low(rig_module(rig), rig->int_seen_ps, &until_ps);
    return until_ps < tap_ps ? until_ps : tap_ps;
}

/* A count of picoseconds wraps in 213 days of uptime, which the unsigned difference survives. */
ps_t rig_real_ps(const rig_t *rig)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (ps_t)((uint64_t)now.tv_sec * OLEDEMU_S + (uint64_t)now.tv_nsec * OLEDEMU_NS - (uint64_t)rig->real_start_ps);
}

static void take_touches(rig_t *rig)
{
    const panel_t *panel = inspect_panel(rig_module(rig));
    for (event_t touch; viewer_take_touch(&rig->viewer, &touch);) {
        follow_int(rig);
        if (panel->has_touch && touch.x < panel->width && touch.y < panel->height)
            rig_apply(rig, touch, NULL);
        panel = inspect_panel(rig_module(rig));
    }
    follow_int(rig);
}

void rig_keep_pace(rig_t *rig)
{
    if (!rig->viewer.trace || rig->now_ps - rig->shown_ps < SHOW_EVERY_PS)
        return;
    rig->shown_ps = rig->now_ps;
    for (ps_t ahead_ps; !rig_is_over(rig) && (ahead_ps = rig->now_ps - rig_real_ps(rig)) >= PS_MS;) {
        poll(NULL, 0, (int)((ahead_ps < SHOW_EVERY_PS ? ahead_ps : SHOW_EVERY_PS) / PS_MS));
        take_touches(rig);
    }
    take_touches(rig);
    if (rig->to_viewer) {
        trace_writer_event(rig->to_viewer, &(event_t){.kind = EVENT_WAIT, .time_ps = rig->now_ps});
        trace_writer_flush(rig->to_viewer);
    }
}
