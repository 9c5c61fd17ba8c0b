#include "frontend/input/edges/window.h"

#include <math.h>

typedef struct {
    ps_t since_ps;
    ps_t last_ps[2], total_ps[2]; /* of its stays at each level */
    uint32_t uneven[2];
} history_t;

static void note_pause(activity_t *activity, ps_t pause_ps)
{
    if (pause_ps > activity->longest_pause_ps)
        activity->longest_pause_ps = pause_ps;
}

static void note_toggle(activity_t *activity, history_t *history, ps_t time_ps, bool was_high)
{
    ps_t stay_ps = time_ps - history->since_ps, last_ps = history->last_ps[was_high];
    history->since_ps = time_ps;
    note_pause(activity, stay_ps);
    if (activity->toggles++ == 0)
        return;
    if (stay_ps != last_ps) {
        history->uneven[was_high] += last_ps && (stay_ps > 2 * last_ps || last_ps > 2 * stay_ps);
        history->last_ps[was_high] = stay_ps;
    }
    history->total_ps[was_high] += stay_ps;
}

/* A strobe's pulses are all alike, and its pauses are not. */
static bool idles_high(const history_t *history)
{
    if (history->uneven[0] > 2 * history->uneven[1] + 2)
        return false;
    return history->uneven[1] > 2 * history->uneven[0] + 2 || history->total_ps[1] >= history->total_ps[0];
}

void measure_activity(const window_t *window, activity_t activity[LIMIT_CHANNELS])
{
    const change_t *changes = window->changes;
    history_t history[LIMIT_CHANNELS];
    for (int channel = 0; channel < LIMIT_CHANNELS; channel++) {
        activity[channel] = (activity_t){0};
        history[channel] = (history_t){.since_ps = changes[0].time_ps};
    }
    for (size_t i = 1; i < window->count; i++) {
        for (channels_t moved = changes[i].levels ^ changes[i - 1].levels; moved;) {
            int channel = take_channel(&moved);
            note_toggle(&activity[channel], &history[channel], changes[i].time_ps,
                        changes[i - 1].levels >> channel & 1);
        }
    }
    for (int channel = 0; channel < LIMIT_CHANNELS; channel++) {
        activity_t *own = &activity[channel];
        const history_t *past = &history[channel];
        note_pause(own, window->end_ps - past->since_ps);
        own->idles_high = idles_high(past);
        own->is_periodic = own->toggles >= 5 && !past->uneven[0] && !past->uneven[1];
        own->runs_freely = own->is_periodic && own->toggles > 64 &&
                           past->total_ps[0] + past->total_ps[1] > (window->end_ps - changes[0].time_ps) / 2;
    }
}

size_t window_index_at(const window_t *window, ps_t time_ps)
{
    size_t low = 0;
    for (size_t high = window->count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(window->changes[middle].time_ps <= time_ps ? &low : &high) = middle;
    }
    return low;
}

static ps_t greatest_common_divisor(ps_t a, ps_t b)
{
    while (b) {
        ps_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static bool fits_period(const window_t *window, double period_ps, double rounding_ps)
{
    for (size_t i = 2; i < window->count; i++) {
        double interval_ps = (double)(window->changes[i].time_ps - window->changes[i - 1].time_ps);
        if (fabs(interval_ps - period_ps * rint(interval_ps / period_ps)) > rounding_ps)
            return false;
    }
    return true;
}

ps_t find_time_grid(const window_t *window)
{
    enum { CHANGES_TO_TRUST_A_FIT = 100, STEP_HZ = 250000, HIGHEST_HZ = 500000000 };
    ps_t grid_ps = 0;
    /* The initial state's time may be a trigger's offset, which is on no grid. */
    for (size_t i = 2; i < window->count; i++)
        grid_ps = greatest_common_divisor(window->changes[i].time_ps - window->changes[i - 1].time_ps, grid_ps);
    if (!grid_ps || window->count < CHANGES_TO_TRUST_A_FIT)
        return grid_ps;

    for (int64_t rate_hz = STEP_HZ; rate_hz <= HIGHEST_HZ && PS_S / rate_hz / 8 >= grid_ps; rate_hz += STEP_HZ) {
        bool needs_rounding = PS_S % rate_hz || PS_S / rate_hz % grid_ps;
        if (needs_rounding && fits_period(window, (double)PS_S / (double)rate_hz, (double)grid_ps))
            return PS_S / rate_hz + grid_ps;
    }
    return grid_ps;
}
