/* Picks the channel for one pin, once the clock is known. */
#include "frontend/input/edges/detect.h"

typedef int64_t scores_t[LIMIT_CHANNELS];

static bool is_unexplained(const label_t *label)
{
    return !label->is_foreign && label->rank < RANK_CLEAR;
}

channels_t unexplained_channels(const evidence_t *evidence, const wiring_t *wiring)
{
    channels_t found = 0;
    for (channels_t left = evidence->present & ~wiring->used; left;) {
        int channel = take_channel(&left);
        if (evidence->activity[channel].toggles && is_unexplained(&evidence->labels[channel]))
            found |= channel_bit(channel);
    }
    return found;
}

/* A design's pins have names, and its inner signals would pass for any control line. */
channels_t control_candidates(const evidence_t *evidence, const wiring_t *wiring, uint32_t pin)
{
    bool has_named_pins = false;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        has_named_pins |= wiring->pins >> bit & 1 && wiring->reason_for[bit] != BY_MOVEMENT;
    if (wiring->settled & pin || (evidence->is_design && has_named_pins))
        return 0;
    return unexplained_channels(evidence, wiring);
}

static int best_of(const scores_t scores)
{
    int best = NO_CHANNEL;
    for (int channel = 0; channel < LIMIT_CHANNELS; channel++)
        if (scores[channel] > (best == NO_CHANNEL ? 0 : scores[best]))
            best = channel;
    return best;
}

static void note_rivals(wiring_t *wiring, uint32_t pin, channels_t rivals)
{
    if (wiring->doubtful_pin || !(rivals & (rivals - 1)))
        return;
    wiring->doubtful_pin = pin;
    wiring->rivals = rivals;
}

/* A line that keeps its own beat can be in step with the bus by chance, so it counts only if nothing else does. */
static void drop_periodic(const evidence_t *evidence, scores_t scores)
{
    bool has_other = false;
    for (int channel = 0; channel < LIMIT_CHANNELS; channel++)
        has_other |= scores[channel] > 0 && !evidence->activity[channel].is_periodic;
    for (int channel = 0; has_other && channel < LIMIT_CHANNELS; channel++)
        scores[channel] = evidence->activity[channel].is_periodic ? 0 : scores[channel];
}

/* The winner must be well ahead, or the user has to choose. */
static void connect_clear_winner(const evidence_t *evidence, wiring_t *wiring, uint32_t pin, scores_t scores)
{
    drop_periodic(evidence, scores);
    int best = best_of(scores);
    channels_t rivals = 0;
    for (int channel = 0; best != NO_CHANNEL && channel < LIMIT_CHANNELS; channel++)
        if (scores[channel] * 3 > scores[best])
            rivals |= channel_bit(channel);
    wiring_connect(wiring, pin, best, BY_MOVEMENT);
    note_rivals(wiring, pin, rivals);
}

void connect_by_name(const evidence_t *evidence, wiring_t *wiring, uint32_t pin, uint32_t label)
{
    if (wiring->settled & pin)
        return;
    scores_t scores = {0};
    for (channels_t left = evidence->present & ~wiring->used; left;) {
        int channel = take_channel(&left);
        const label_t *own = &evidence->labels[channel];
        if (own->pin == label && (own->rank >= RANK_CLEAR || !evidence->is_design))
            scores[channel] = 2 * own->rank + (evidence->activity[channel].toggles > 0);
    }
    int best = best_of(scores);
    if (best == NO_CHANNEL)
        return;
    wiring_connect(wiring, pin, best, evidence->labels[best].rank == RANK_SAVED ? BY_ANALYZER : BY_NAME);

    /* A design repeats a name down its hierarchy, and its channels are in order from the top. */
    channels_t rivals = channel_bit(best);
    for (int channel = 0; channel < LIMIT_CHANNELS && !evidence->is_design; channel++)
        if (scores[channel] == scores[best] && evidence->activity[channel].toggles != evidence->activity[best].toggles)
            rivals |= channel_bit(channel);
    note_rivals(wiring, pin, rivals);
}

/* Data changes in mid-byte, and always in the same part of the clock's period. With two samples a period it can only
 * share one edge or the other, so there the score is low but not zero. */
int64_t mosi_score(const relation_t *relation)
{
    int64_t total = 0, steadiest = 0;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        int64_t pair = relation->phases[phase] + relation->phases[(phase + 1) % PHASE_COUNT];
        steadiest = pair > steadiest ? pair : steadiest;
        total += relation->phases[phase];
    }
    if (relation->inside < 2 || relation->inside * 2 < relation->between)
        return 0;
    int64_t score = 3 * steadiest - 2 * total - 4 * (int64_t)relation->stray;
    bool shares_edges = !relation->phases[WHILE_LOW] && !relation->phases[WHILE_HIGH];
    return score < total / 16 && shares_edges && relation->stray < total / 16 ? total / 16 : score;
}

void connect_mosi(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey)
{
    scores_t scores = {0};
    for (channels_t left = wiring->settled & OLEDEMU_PIN_MOSI ? 0 : unexplained_channels(evidence, wiring); left;) {
        int channel = take_channel(&left);
        scores[channel] = mosi_score(&survey->of[channel]);
    }
    connect_clear_winner(evidence, wiring, OLEDEMU_PIN_MOSI, scores);
}

/* A pin of the bus toggles while the clock is high, or while it is low, but not both. */
static int64_t out_of_step(const relation_t *relation)
{
    uint32_t low = relation->phases[WHILE_LOW], high = relation->phases[WHILE_HIGH];
    return low < high ? low : high;
}

static channels_t best_neighbours(const scores_t scores, int count)
{
    channels_t best = 0;
    int64_t best_sum = 0;
    for (int first = 0; first + count <= LIMIT_CHANNELS; first++) {
        int64_t sum = 0;
        int taken = 0;
        for (; taken < count && scores[first + taken] > 0; taken++)
            sum += scores[first + taken];
        if (taken == count && sum > best_sum) {
            best = (channel_bit(count) - 1) << first;
            best_sum = sum;
        }
    }
    return best;
}

static channels_t best_anywhere(scores_t scores, int count)
{
    channels_t best = 0;
    for (int channel; count && (channel = best_of(scores)) != NO_CHANNEL; count--) {
        best |= channel_bit(channel);
        scores[channel] = 0;
    }
    return count ? 0 : best;
}

/* The busiest lines are the data, and are usually probed side by side. Nothing but the order of the channels tells
 * which bit is which. */
void connect_data_bus(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey)
{
    scores_t scores = {0};
    for (channels_t left = unexplained_channels(evidence, wiring); left;) {
        int channel = take_channel(&left);
        const relation_t *relation = &survey->of[channel];
        scores[channel] = relation->tied - 4 * (int64_t)relation->stray - 2 * out_of_step(relation);
        if (evidence->activity[channel].is_periodic && scores[channel] > 0)
            scores[channel] = 1;
    }
    uint32_t missing = OLEDEMU_PIN_DATA & ~wiring->settled;
    channels_t data = best_neighbours(scores, __builtin_popcount(missing));
    if (!data)
        data = best_anywhere(scores, __builtin_popcount(missing));
    for (; data; missing &= missing - 1)
        wiring_connect(wiring, missing & -missing, take_channel(&data), BY_MOVEMENT);
}

/* Allows for a little chatter, but not for a whole byte in a short capture. */
static bool is_rare(uint32_t edges, const clock_survey_t *survey)
{
    return edges <= survey->edges / 500;
}

void connect_cs(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey)
{
    scores_t scores = {0};
    for (channels_t left = control_candidates(evidence, wiring, OLEDEMU_PIN_CS); left;) {
        int channel = take_channel(&left);
        if (is_rare(survey->of[channel].high, survey))
            scores[channel] = evidence->activity[channel].toggles;
    }
    wiring_connect(wiring, OLEDEMU_PIN_CS, best_of(scores), BY_MOVEMENT);
}

/* D/C# changes between bytes, and most hosts pause the clock for it. */
static int64_t dc_score(const relation_t *relation, const clock_survey_t *survey)
{
    int64_t without_pause = 0;
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        without_pause += relation->phases[phase];
    if (relation->stray > 2 && relation->stray * 2 > survey->runs)
        return 0;
    int64_t fitting = 2 * (int64_t)relation->tied - relation->between - relation->inside - 8 * out_of_step(relation);
    return 4 * fitting - 3 * without_pause;
}

void connect_dc(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey)
{
    scores_t scores = {0};
    for (channels_t left = control_candidates(evidence, wiring, OLEDEMU_PIN_DC); left;) {
        int channel = take_channel(&left);
        scores[channel] = dc_score(&survey->of[channel], survey);
    }
    connect_clear_winner(evidence, wiring, OLEDEMU_PIN_DC, scores);
}

/* With no line that moves as D/C# does, it may be one that is stuck: a low one first, since RES# rests high. */
void connect_stuck_dc(const evidence_t *evidence, wiring_t *wiring)
{
    if (wiring->settled & OLEDEMU_PIN_DC || evidence->is_design)
        return;
    scores_t scores = {0};
    for (channels_t left = evidence->present & ~wiring->used; left;) {
        int channel = take_channel(&left);
        if (!evidence->activity[channel].toggles && is_unexplained(&evidence->labels[channel]))
            scores[channel] = evidence->window.changes[0].levels >> channel & 1 ? 1 : 2;
    }
    int best = best_of(scores);
    wiring_connect(wiring, OLEDEMU_PIN_DC, best, BY_MOVEMENT);
    wiring->has_stuck_dc = best != NO_CHANNEL;
}
