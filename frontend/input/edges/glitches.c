#include "frontend/input/edges/glitches.h"

#include <stdlib.h>
#include <string.h>

/* A pulse that is wider than this, and wider than one sample, was driven by something. */
#define WIDEST_GLITCH_PS (100 * PS_NS)

/* Ringing dies away after a few pulses, and a fast clock makes eight in a row. */
enum { PULSES_OF_A_CLOCK = 6, PULSES_OF_A_HABIT = 8, STAYS_MEASURED = 64 };

enum { PAIRS_AT_ONCE = 16 };

static size_t sorted_stays(const window_t *window, channels_t clock, ps_t stays[STAYS_MEASURED])
{
    /* The start of a capture may be chatter, so the middle is measured. */
    size_t count = 0, first = window->count > 16 * STAYS_MEASURED ? window->count / 2 : 1;
    ps_t last_ps = -1;
    for (size_t i = first; i < window->count && count < STAYS_MEASURED; i++) {
        const change_t *change = &window->changes[i];
        if (!((change->levels ^ change[-1].levels) & clock))
            continue;
        if (last_ps >= 0) {
            size_t place = count++;
            for (; place && stays[place - 1] > change->time_ps - last_ps; place--)
                stays[place] = stays[place - 1];
            stays[place] = change->time_ps - last_ps;
        }
        last_ps = change->time_ps;
    }
    return count;
}

glitch_filter_t glitch_filter_for(const window_t *window, int clock, ps_t sample_ps)
{
    ps_t stays[STAYS_MEASURED];
    size_t count = sorted_stays(window, channel_bit(clock), stays), narrow = 0;
    if (count < 16)
        return (glitch_filter_t){0};
    ps_t long_ps = stays[count * 85 / 100], widest_ps = longer(WIDEST_GLITCH_PS, sample_ps);
    while (stays[narrow] <= widest_ps && stays[narrow] <= long_ps / 4)
        narrow++;
    ps_t short_ps = stays[narrow + (count - narrow) / 10];
    return (glitch_filter_t){.widest_ps = widest_ps < short_ps / 3 ? widest_ps : short_ps / 3,
                             .cycle_ps = short_ps + long_ps,
                             .clocks = channel_bit(clock)};
}

/* The index of the next change of a channel, or `end` if there is none before that. */
static size_t next_toggle(const change_t *changes, size_t at, size_t end, channels_t channel)
{
    size_t next = at + 1;
    while (next < end && !((changes[next].levels ^ changes[at].levels) & channel))
        next++;
    return next < end ? next : end;
}

/* The index at which the stay that begins at `at` ends, if it is narrow; else 0. */
static size_t end_of_narrow_stay(const glitch_filter_t *filter, const change_t *changes, size_t at, size_t end,
                                 channels_t channel)
{
    for (size_t next = at + 1; next < end && changes[next].time_ps - changes[at].time_ps <= filter->widest_ps; next++)
        if ((changes[next].levels ^ changes[at].levels) & channel)
            return next;
    return 0;
}

static bool starts_fast_clock(const glitch_filter_t *filter, const change_t *changes, size_t at, size_t end,
                              channels_t channel)
{
    for (int pulses = 0; pulses < PULSES_OF_A_CLOCK; pulses++) {
        at = end_of_narrow_stay(filter, changes, at, end, channel);
        if (!at)
            return false;
        at = next_toggle(changes, at, end, channel);
    }
    return true;
}

static bool is_near_clock(const glitch_filter_t *filter, const change_t *changes, size_t at, size_t end)
{
    size_t next = next_toggle(changes, at, end, filter->clocks), last = at;
    while (last && at - last < GLITCH_HISTORY && !((changes[last - 1].levels ^ changes[at].levels) & filter->clocks))
        last--;
    bool has_last = last && (changes[last - 1].levels ^ changes[at].levels) & filter->clocks;
    return (next < end && changes[next].time_ps - changes[at].time_ps <= filter->cycle_ps) ||
           (has_last && changes[at].time_ps - changes[last].time_ps <= filter->cycle_ps);
}

static bool is_glitch(glitch_filter_t *filter, const window_t *window, glitch_t *glitch)
{
    const change_t *changes = window->changes;
    const channels_t channel = channel_bit(glitch->channel);
    size_t at = glitch->first, end = at + GLITCH_LOOKAHEAD < window->count ? at + GLITCH_LOOKAHEAD : window->count;
    glitch->end = end_of_narrow_stay(filter, changes, at, end, channel);
    if (!glitch->end)
        return false;
    if (channel & filter->controls)
        return is_near_clock(filter, changes, at, end);
    if (channel & filter->i2c_data)
        return changes[at - 1].levels & changes[at].levels & changes[glitch->end].levels & filter->clocks;
    if (starts_fast_clock(filter, changes, at, end, channel)) {
        filter->clocks &= ~channel;
        return false;
    }
    /* When an edge rings, its first crossing is the true one. */
    size_t bounce_end = end_of_narrow_stay(filter, changes, glitch->end, end, channel);
    if (bounce_end)
        *glitch = (glitch_t){glitch->channel, glitch->end, bounce_end};
    return true;
}

/* Every change of a capture passes through this loop. */
static const change_t *next_close_pair(const change_t *change, const change_t *end, ps_t widest_ps)
{
    for (; end - change >= PAIRS_AT_ONCE; change += PAIRS_AT_ONCE) {
#pragma GCC unroll 16
        for (int i = 0; i < PAIRS_AT_ONCE; i++)
            if (change[i + 1].time_ps - change[i].time_ps <= widest_ps)
                return change + i;
    }
    while (change < end && change[1].time_ps - change->time_ps > widest_ps)
        change++;
    return change;
}

bool find_glitch(glitch_filter_t *filter, const window_t *window, size_t from, size_t to, glitch_t *glitch)
{
    const ps_t widest_ps = filter->widest_ps;
    const change_t *changes = window->changes, *end = changes + (to < window->count ? to : window->count - 1);
    for (const change_t *change = changes + from; widest_ps && (change = next_close_pair(change, end, widest_ps)) < end;
         change++) {
        channels_t moved =
            (change->levels ^ change[-1].levels) & (filter->clocks | filter->controls | filter->i2c_data);
        while (moved) {
            *glitch = (glitch_t){.channel = take_channel(&moved), .first = (size_t)(change - changes)};
            if (is_glitch(filter, window, glitch))
                return true;
        }
    }
    return false;
}

void remove_glitch(change_t *changes, const glitch_t *glitch)
{
    for (size_t i = glitch->first; i < glitch->end; i++)
        changes[i].levels ^= channel_bit(glitch->channel);
}

change_t *copy_without_glitches(glitch_filter_t filter, const window_t *window, channels_t *habitual)
{
    glitch_t glitch;
    size_t counts[LIMIT_CHANNELS] = {0};
    *habitual = 0;
    change_t *copy =
        find_glitch(&filter, window, 1, window->count, &glitch) ? malloc(window->count * sizeof *copy) : NULL;
    if (!copy)
        return NULL;
    window_t clean = {memcpy(copy, window->changes, window->count * sizeof *copy), window->count, window->end_ps};
    do {
        remove_glitch(copy, &glitch);
        *habitual |= ++counts[glitch.channel] == PULSES_OF_A_HABIT ? channel_bit(glitch.channel) : 0;
    } while (find_glitch(&filter, &clean, glitch.first, clean.count, &glitch));
    return copy;
}
