#include "frontend/input/edges/survey.h"

#include <stddef.h>

enum { SHORTEST_RUN = 5 };

/* Firmware sets D/C# just before a byte or just after one. A blinking LED takes no notice of the bus. */
#define CLOSE_PS (200 * PS_US)

typedef struct {
    const window_t *window;
    clock_survey_t *survey;
    channels_t clock, gate, latching_level;
    bool is_strobe;
    size_t last_edge; /* the last that counted, or 0 */
} walk_t;

/* Gives window->count if there is none. */
static inline size_t next_edge(const walk_t *walk, size_t after)
{
    const change_t *changes = walk->window->changes, *end = changes + walk->window->count, *change = changes + after;
    const channels_t clock = walk->clock, latching_level = walk->latching_level;
    do {
        while (change < end && (change->levels & clock) == latching_level)
            change++;
        while (change < end && (change->levels & clock) != latching_level)
            change++;
    } while (change < end && change->levels & change[-1].levels & walk->gate);
    return (size_t)(change - changes);
}

static uint32_t run_length(const walk_t *walk, size_t edge)
{
    const change_t *changes = walk->window->changes;
    uint32_t length = 1;
    ps_t last_ps = 0;
    for (size_t next; (next = next_edge(walk, edge)) < walk->window->count; edge = next, length++) {
        ps_t interval_ps = changes[next].time_ps - changes[edge].time_ps;
        if (last_ps && interval_ps > 2 * last_ps)
            break;
        /* What looked like a period was the pause before the next run. */
        if (interval_ps * 2 < last_ps)
            return length - 1;
        last_ps = interval_ps;
    }
    return length;
}

/* Lines chatter as the supply rises, and then rest until the firmware starts. So the survey begins after the last long
 * pause before the clock makes mostly whole words. */
static size_t first_edge_after_chatter(const walk_t *walk)
{
    enum { EDGES_TO_BE_SURE = 64 };
    const change_t *changes = walk->window->changes;
    size_t first = next_edge(walk, 0), start = first;
    uint32_t edges = 0, in_words = 0;
    for (size_t edge = first, last = first; edge < walk->window->count && !walk->is_strobe;) {
        uint32_t length = run_length(walk, edge);
        edges += length;
        in_words += length % 8 == 0 || length % 9 == 0 ? length : 0;
        for (; length; length--, edge = next_edge(walk, edge))
            last = edge;
        bool pauses = edge == walk->window->count || changes[edge].time_ps - changes[last].time_ps >= PS_MS;
        if ((pauses || in_words >= EDGES_TO_BE_SURE) && in_words * 2 > edges)
            return start;
        if (pauses) {
            start = edge;
            edges = in_words = 0;
        }
    }
    return first;
}

static void count_each(clock_survey_t *survey, channels_t set, size_t member)
{
    while (set)
        ++*(uint32_t *)((char *)&survey->of[take_channel(&set)] + member);
}
#define COUNT_EACH(survey, set, member) count_each(survey, set, offsetof(relation_t, member))

static void note_phase(const walk_t *walk, const change_t *change)
{
    bool was_high = change[-1].levels & walk->clock, is_high = change->levels & walk->clock;
    int phase = was_high ? (is_high ? WHILE_HIGH : AT_FALL) : (is_high ? AT_RISE : WHILE_LOW);
    for (channels_t moved = (change->levels ^ change[-1].levels) & ~walk->clock; moved;)
        walk->survey->of[take_channel(&moved)].phases[phase]++;
}

/* A parallel bus may let go of its data with the strobe's edge, so there the levels before it are taken. */
static channels_t latched(const walk_t *walk, size_t edge)
{
    return walk->window->changes[edge - walk->is_strobe].levels;
}

static void note_interval(const walk_t *walk, size_t edge, uint32_t place_in_run)
{
    const change_t *first = &walk->window->changes[walk->last_edge], *last = &walk->window->changes[edge];
    ps_t close_ps = CLOSE_PS + 2 * walk->survey->period_ps;
    channels_t once = 0, twice = 0, thrice = 0, close = 0;
    for (const change_t *change = first + !walk->is_strobe; change <= last - walk->is_strobe; change++) {
        channels_t moved = change->levels ^ change[-1].levels;
        thrice |= twice & moved;
        twice |= once & moved;
        once |= moved;
        if (change->time_ps - first->time_ps <= close_ps || last->time_ps - change->time_ps <= close_ps)
            close |= moved;
        if (place_in_run)
            note_phase(walk, change);
    }
    channels_t differs = latched(walk, edge) ^ latched(walk, walk->last_edge);
    if (thrice & walk->clock && !(once & walk->gate))
        walk->survey->fragments++;
    if (!(thrice & walk->clock))
        COUNT_EACH(walk->survey, thrice, stray);
    if (place_in_run % 8 && !walk->is_strobe) {
        COUNT_EACH(walk->survey, differs, inside);
    } else {
        COUNT_EACH(walk->survey, differs, between);
        COUNT_EACH(walk->survey, differs & close, tied);
    }
}

static void note_run(const walk_t *walk, size_t edge, uint32_t length)
{
    clock_survey_t *survey = walk->survey;
    const change_t *changes = walk->window->changes;
    survey->runs++;
    survey->edges += length;
    survey->runs_of_8 += length % 8 == 0;
    survey->runs_of_9 += length % 9 == 0;
    ps_t period_ps = length > 1 ? changes[next_edge(walk, edge)].time_ps - changes[edge].time_ps : 0;
    if (period_ps && (!survey->period_ps || period_ps < survey->period_ps))
        survey->period_ps = period_ps;
}

static void count_frames(const walk_t *walk)
{
    const change_t *changes = walk->window->changes;
    uint32_t clocks = 0;
    for (size_t i = 1; i < walk->window->count; i++) {
        channels_t rose = changes[i].levels & ~changes[i - 1].levels;
        clocks += rose & walk->clock && !(changes[i].levels & changes[i - 1].levels & walk->gate);
        if (!(rose & walk->gate))
            continue;
        if (clocks >= SHORTEST_RUN) {
            walk->survey->frames++;
            walk->survey->frames_of_8 += clocks % 8 == 0;
            walk->survey->frames_of_9 += clocks % 9 == 0;
        }
        clocks = 0;
    }
}

void survey_clock(const window_t *window, clock_trial_t trial, clock_survey_t *survey)
{
    *survey = (clock_survey_t){.trial = trial};
    walk_t walk = {.window = window,
                   .survey = survey,
                   .clock = channel_bit(trial.channel),
                   .gate = channel_bit(trial.gate),
                   .is_strobe = trial.is_strobe};
    walk.latching_level = trial.latches_falling ? 0 : walk.clock;

    for (size_t edge = first_edge_after_chatter(&walk); edge < window->count;) {
        uint32_t length = run_length(&walk, edge);
        bool counts = trial.is_strobe || length >= SHORTEST_RUN;
        if (counts)
            note_run(&walk, edge, length);
        for (uint32_t place = 0; place < length; place++, edge = next_edge(&walk, edge)) {
            if (!counts)
                continue;
            COUNT_EACH(survey, latched(&walk, edge), high);
            if (walk.last_edge)
                note_interval(&walk, edge, place);
            walk.last_edge = edge;
        }
    }
    if (walk.gate)
        count_frames(&walk);
}
