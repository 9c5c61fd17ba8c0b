#include "frontend/input/edges/capture.h"

#include "frontend/common/unicode.h"
#include "frontend/input/advisor.h"
#include "frontend/input/edges/pin_table.h"
#include "frontend/input/edges/verdict.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Most captures show their bus in the first look. Another device may fill several windows before the display's turn. */
enum { FIRST_LOOK_CHANGES = 1 << 14, WINDOW_CHANGES = 1 << 19, MOST_WINDOWS = 8 };

/* Once the bus is known, the buffer keeps these changes from one batch to the next, for the search for glitches. */
enum { KEPT_CHANGES = GLITCH_HISTORY + GLITCH_LOOKAHEAD, BUFFER_CHANGES = 4 * BATCH_CHANGES + KEPT_CHANGES };

struct stage {
    evidence_t evidence;
    reading_t reading;
    unsigned windows_passed;
    error_text_t refusal; /* of the first window */
    bool is_wired;
    size_t sent; /* of the changes in the buffer */
    pin_table_t pins;
    change_t *changes;
    scratch_t scratch;
    change_t first_changes[FIRST_LOOK_CHANGES]; /* which `changes` is, unless a second look is needed */
};

capture_t *capture_new(source_t *source, const char *format)
{
    capture_t *capture = source_allocate(source, sizeof *capture);
    stage_t *stage = capture ? source_allocate(source, sizeof *stage) : NULL;
    if (!stage) {
        free(capture);
        return NULL;
    }
    capture->source = source;
    capture->format = format;
    capture->stage = stage;
    capture->next = stage->changes = stage->first_changes;
    capture->limit = stage->changes + FIRST_LOOK_CHANGES;
    return capture;
}

channel_t *capture_name_channel(capture_t *capture, int index, unsigned number, const char *name)
{
    channel_t *channel = &capture->channels.list[index];
    capture->channels.present |= channel_bit(index);
    capture->watched |= channel_bit(index);
    channel->number = number;
    if (name && *name)
        snprintf(channel->name, sizeof channel->name, "%s", name);
    else
        snprintf(channel->name, sizeof channel->name, "D%u", number);
    unicode_make_printable(channel->name);
    return channel;
}

static ps_t period_rounded_up(const capture_t *capture)
{
    return capture->timebase.whole_ps + capture->timebase.has_rest;
}

void capture_set_rate(capture_t *capture, uint64_t rate_hz)
{
    const input_options_t *options = capture->source->options;
    ps_t resolution_ps = options->resolution_ps;
    capture->time_scale = options->rate_hz ? (double)rate_hz / (double)options->rate_hz : 0;
    rate_hz = options->rate_hz ? options->rate_hz : rate_hz;
    capture->rate_hz = rate_hz;
    if (rate_hz) {
        ps_t rest = PS_S % (ps_t)rate_hz;
        capture->timebase = (timebase_t){PS_S / (ps_t)rate_hz, (double)rest / (double)rate_hz, rest != 0};
    } else if (resolution_ps > 0) {
        capture->timebase.whole_ps = resolution_ps;
    } else {
        capture->timebase.whole_ps = PS_US;
        capture->is_untimed = true;
        advise_options(options->advisor, "--rate");
        source_warn(capture->source, 0,
                    "the file has no sample rate, so a sample is taken as 1 us, and the timing is not "
                    "really checked. Give the rate with --rate.");
    }
    capture->last_sample = (uint64_t)(PS_LIMIT / period_rounded_up(capture));
}

bool capture_correct_time(const capture_t *capture, ps_t *time_ps)
{
    double corrected_ps = (double)*time_ps * capture->time_scale;
    if (fabs(corrected_ps) > (double)PS_LIMIT)
        return false;
    if (capture->time_scale > 0)
        *time_ps = llround(corrected_ps);
    return true;
}

bool capture_check_length(capture_t *capture, uint64_t samples)
{
    return samples <= capture->last_sample ||
           source_fail(
               capture->source,
               "the capture is longer than the limit of 30 days at %s. If that sample rate is wrong, give --rate.",
               frequency_words((uint64_t)(PS_S / period_rounded_up(capture))).text);
}

/* ---- Looking ahead ---- */

/* Drops what is no change to a watched channel. */
static void compact(capture_t *capture)
{
    change_t *kept = capture->stage->changes;
    const channels_t watched = capture->watched;
    channels_t levels = kept->levels &= watched;
    for (const change_t *change = kept + 1, *end = capture->next; change < end; change++) {
        if ((change->levels & watched) == levels)
            continue;
        levels = change->levels & watched;
        *++kept = (change_t){change->time_ps, levels};
    }
    capture->next = kept + 1;
}

static void read_labels(const capture_t *capture, label_t *labels)
{
    bool has_a1 = false;
    for (channels_t left = capture->channels.present; left;)
        has_a1 |= strcmp(capture->channels.list[take_channel(&left)].name, "A1") == 0;
    for (channels_t left = capture->channels.present; left;) {
        int index = take_channel(&left);
        const channel_t *channel = &capture->channels.list[index];
        if (channel->saved_pin)
            labels[index] = (label_t){.pin = channel->saved_pin, .rank = RANK_SAVED};
        else if (!has_a1 || strcmp(channel->name, "A0") != 0) /* Beside A1 it is a port's pin, and not D/C#. */
            labels[index] = read_label(channel->name);
    }
}

static void gather_evidence(capture_t *capture, ps_t end_ps)
{
    stage_t *stage = capture->stage;
    evidence_t *evidence = &stage->evidence;
    const input_options_t *options = capture->source->options;
    if (options->rate_hz && !capture->rate_hz)
        capture_set_rate(capture, 0);
    compact(capture);
    evidence->window = (window_t){stage->changes, (size_t)(capture->next - stage->changes), end_ps};
    evidence->bus = options->bus != OLEDEMU_DIRECT ? options->bus : capture->bus;
    evidence->present = capture->watched;
    evidence->is_design = capture->is_design;
    evidence->is_whole = capture->has_ended;
    evidence->is_sampled = capture->rate_hz || capture->slicers;
    evidence->is_for_module = options->is_for_module;
    evidence->sample_ps = capture->timebase.whole_ps ? period_rounded_up(capture) : find_time_grid(&evidence->window);
    if (capture->slicers && !capture->timebase.whole_ps)
        evidence->sample_ps = capture->longest_step_ps;
    read_labels(capture, evidence->labels);

    activity_t activity[LIMIT_CHANNELS];
    measure_activity(&evidence->window, activity);
    for (channels_t left = capture->watched; left;) {
        int channel = take_channel(&left);
        evidence->activity[channel] = activity[channel];
    }
}

/* A system clock or a busy port can fill the window before the display is sent anything. */
static bool drop_busy_bystanders(capture_t *capture)
{
    const evidence_t *evidence = &capture->stage->evidence;
    channels_t before = capture->watched;
    for (channels_t left = before & ~capture->stage->reading.wiring.used; left;) {
        int channel = take_channel(&left);
        if (evidence->activity[channel].toggles > WINDOW_CHANGES / 128)
            capture->watched &= ~channel_bit(channel);
    }
    compact(capture);
    return capture->watched != before && capture->next < capture->stage->changes + WINDOW_CHANGES * 7 / 8;
}

/* ---- Passing edges on ---- */

/* Sends the changes up to that index. */
static bool send_up_to(capture_t *capture, size_t end)
{
    stage_t *stage = capture->stage;
    while (stage->sent < end) {
        edge_t edges[BATCH_CHANGES];
        size_t count = end - stage->sent < BATCH_CHANGES ? end - stage->sent : BATCH_CHANGES;
        event_t event = {.kind = EVENT_EDGES, .mask = stage->reading.wiring.pins, .edges = edges};
        event.count = pin_table_apply(&stage->pins, stage->changes + stage->sent, count, edges);
        stage->sent += count;
        if (event.count && !source_emit(capture->source, &event))
            return false;
    }
    return true;
}

/* The module hears of a glitch as an event with one edge, and with the pin and the width beside it. */
static bool send_glitch(capture_t *capture, const window_t *window, const glitch_t *glitch)
{
    stage_t *stage = capture->stage;
    const wiring_t *wiring = &stage->reading.wiring;
    if (!send_up_to(capture, glitch->first))
        return false;
    const change_t *changes = stage->changes;
    edge_t edge = {.time_ps = changes[glitch->first].time_ps};
    event_t event = {.kind = EVENT_EDGES,
                     .mask = wiring->pins,
                     .edges = &edge,
                     .count = 1,
                     .duration_ps = changes[glitch->end].time_ps - edge.time_ps};
    for (uint32_t pins = wiring->pins; pins; pins &= pins - 1)
        event.value |= wiring_channel(wiring, pins & -pins) == glitch->channel ? pins & -pins : 0;

    /* Crosstalk may hit several pins in the same sample. */
    glitch_t next = *glitch;
    do
        remove_glitch(stage->changes, &next);
    while (find_glitch(&stage->reading.glitches, window, glitch->first, glitch->first + 1, &next));
    pin_table_apply(&stage->pins, &changes[stage->sent++], 1, &edge);
    edge.levels = stage->pins.last_levels;
    return source_emit(capture->source, &event);
}

static bool send_buffered(capture_t *capture)
{
    stage_t *stage = capture->stage;
    window_t window = {stage->changes, (size_t)(capture->next - stage->changes), 0};
    size_t end = capture->has_ended                ? window.count
                 : window.count > GLITCH_LOOKAHEAD ? window.count - GLITCH_LOOKAHEAD
                                                   : 0;
    glitch_t glitch;
    while (find_glitch(&stage->reading.glitches, &window, stage->sent, end, &glitch))
        if (!send_glitch(capture, &window, &glitch))
            return false;
    if (!send_up_to(capture, end))
        return false;

    size_t dropped = capture->has_ended || window.count < KEPT_CHANGES ? 0 : window.count - KEPT_CHANGES;
    memmove(stage->changes, stage->changes + dropped, (window.count - dropped) * sizeof *stage->changes);
    capture->next -= dropped;
    stage->sent -= dropped;
    return true;
}

/* A RES# that was only guessed is believed as far as it was seen to behave. It may be a trigger after all. */
static void stop_following_guessed_reset(stage_t *stage)
{
    const wiring_t *wiring = &stage->reading.wiring;
    uint32_t last_levels = stage->pins.last_levels;
    if (wiring->pins & OLEDEMU_PIN_RES && wiring_reason(wiring, OLEDEMU_PIN_RES) == BY_MOVEMENT)
        pin_table_build(&stage->pins, wiring, OLEDEMU_PIN_RES);
    stage->pins.last_levels = last_levels;
}

/* ---- Choosing the reading ---- */

static verdict_case_t verdict_case(const capture_t *capture)
{
    const stage_t *stage = capture->stage;
    return (verdict_case_t){&capture->channels,      &stage->evidence,         &stage->reading,
                            &stage->scratch.traffic, capture->source->options, *capture->panel != '\0'};
}

static size_t measure_signals(const capture_t *capture, pin_signal_t signals[PIN_COUNT])
{
    const wiring_t *wiring = &capture->stage->reading.wiring;
    size_t count = 0;
    /* An inverted channel is not the pin itself, and an idle one that was only guessed may be no pin at all. */
    uint32_t pins = wiring->pins & ~wiring->inverted & ~(wiring->has_stuck_dc ? (uint32_t)OLEDEMU_PIN_DC : 0);
    for (; capture->slicers && pins; pins &= pins - 1)
        count += slicer_signal(&capture->slicers[wiring_channel(wiring, pins & -pins)], pins & -pins, &signals[count]);
    return count;
}

static bool begin(capture_t *capture)
{
    stage_t *stage = capture->stage;
    const reading_t *reading = &stage->reading;
    verdict_case_t verdict = verdict_case(capture);
    warn_about_reading(&verdict, capture->source);
    pin_table_build(&stage->pins, &reading->wiring, 0);
    stage->is_wired = true;
    stage->sent = reading->start;
    capture->watched = reading->wiring.used;
    capture->limit = stage->changes + BUFFER_CHANGES;

    error_text_t choices = {""};
    describe_wiring(&reading->wiring, &capture->channels, &choices);
    ps_t resolution_ps = capture->source->options->resolution_ps;
    pin_signal_t signals[PIN_COUNT];
    input_info_t info = {.format = capture->format, .choices = choices.text, .signals = signals};
    info.signal_count = measure_signals(capture, signals);
    info.config = (oledemu_config_t){
        .panel = *capture->panel ? capture->panel : NULL,
        .bus = reading->wiring.bus,
        .rails = reading->wiring.pins >> PIN_RAIL_SHIFT,
        .unknown_gaps = capture->is_untimed,
        .assume_init = reading->begins_late && stage->evidence.is_for_module,
        .resolution_ps = (uint64_t)(resolution_ps >= 0 ? resolution_ps : stage->evidence.sample_ps),
    };
    return source_begin(capture->source, &info) && send_up_to(capture, reading->start + 1);
}

/* Begins if the reading will do. Otherwise it goes on to the next window, or refuses the capture after the last. */
static bool decide(capture_t *capture)
{
    stage_t *stage = capture->stage;
    verdict_case_t verdict = verdict_case(capture);
    bool shows_display = is_display(&stage->reading);
    if ((!stage->windows_passed || shows_display) && accept_reading(&verdict, &stage->refusal))
        return begin(capture);
    if (capture->has_ended || shows_display || !stage->evidence.is_for_module)
        return source_fail(capture->source, "%s", stage->refusal.text);
    if (++stage->windows_passed == MOST_WINDOWS)
        return source_fail(capture->source,
                           "%s\nThe search for a display ended at %s, because it looks at no more than %d windows of "
                           "up to %d changes.",
                           stage->refusal.text, time_words(capture->next[-1].time_ps).text, MOST_WINDOWS,
                           WINDOW_CHANGES);
    stage->changes[0] = capture->next[-1];
    capture->next = stage->changes + 1;
    capture->limit = stage->changes + WINDOW_CHANGES;
    return true;
}

static bool widen_window(capture_t *capture)
{
    stage_t *stage = capture->stage;
    change_t *changes = source_allocate(capture->source, WINDOW_CHANGES * sizeof *changes);
    if (!changes)
        return false;
    memcpy(changes, stage->first_changes, sizeof stage->first_changes);
    capture->next = changes + (capture->next - stage->changes);

    stage->changes = changes;
    return true;
}

/* Either begins, or makes room to see more. */
static bool look(capture_t *capture, ps_t end_ps)
{
    stage_t *stage = capture->stage;
    wiring_t given = {0};
    error_text_t *error = capture->source->error;
    if (!wiring_from_option(&given, capture->source->options->pins, &capture->channels, error)) {
        advise_wiring(capture->source->options->advisor, &capture->channels, &given, NULL);
        advise_options(capture->source->options->advisor, "--pins");
        return source_fail(capture->source, "%s", error->text);
    }
    gather_evidence(capture, end_ps);
    stage->reading = choose_reading(&stage->evidence, &given, &stage->scratch);
    if (capture->has_ended || stage->reading.is_sure)
        return decide(capture);

    if (stage->changes == stage->first_changes && !widen_window(capture))
        return false;
    size_t count = stage->evidence.window.count;
    capture->limit = stage->changes + (count < WINDOW_CHANGES / 8 ? 3 * count + FIRST_LOOK_CHANGES : WINDOW_CHANGES);
    return count < WINDOW_CHANGES / 2 || drop_busy_bystanders(capture) || decide(capture);
}

bool capture_drain(capture_t *capture)
{
    stage_t *stage = capture->stage;
    if (stage->is_wired)
        return send_buffered(capture);
    if (!look(capture, capture->next[-1].time_ps))
        return false;
    if (!stage->is_wired)
        return true;
    bool goes_on = send_buffered(capture);
    stop_following_guessed_reset(stage);
    return goes_on;
}

static void send_end(capture_t *capture, ps_t end_ps)
{
    const stage_t *stage = capture->stage;
    size_t count = (size_t)(capture->next - stage->changes), last = count < BUFFER_CHANGES ? count : BUFFER_CHANGES;
    bool is_early = ends_early(&(window_t){capture->next - last, last, end_ps}, &stage->reading.wiring);
    source_emit(capture->source, &(event_t){.kind = EVENT_WAIT, .time_ps = end_ps, .continued = is_early});
}

static void finish(capture_t *capture, ps_t end_ps)
{
    stage_t *stage = capture->stage;
    capture->has_ended = true;
    if (!capture->channels.present) {
        source_fail(capture->source, "the capture has no digital channel");
        return;
    }
    if (capture->next > stage->changes && capture->next[-1].time_ps > end_ps)
        end_ps = capture->next[-1].time_ps;
    if (!stage->is_wired && capture->next == stage->changes)
        source_fail(capture->source, "the capture is empty: it has channels, but no samples");
    else if ((stage->is_wired || look(capture, end_ps)) && send_buffered(capture))
        send_end(capture, end_ps);
}

void capture_end(capture_t *capture, ps_t end_ps)
{
    if (!capture)
        return;
    if (!capture->source->failed && !capture->source->stopped)
        finish(capture, end_ps);
    if (capture->stage->changes != capture->stage->first_changes)
        free(capture->stage->changes);
    free(capture->stage);
    free(capture);
}
