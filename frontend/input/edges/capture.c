#include "frontend/input/edges/capture.h"

#include "frontend/common/unicode.h"
#include "frontend/input/edges/detect.h"
#include "frontend/input/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Most captures show their bus in the first look. A batch stays in the processor's nearest cache. */
enum { FIRST_LOOK_CHANGES = 1 << 14, WINDOW_CHANGES = 1 << 19, BATCH_CHANGES = 512 };

struct stage {
    evidence_t evidence;
    wiring_t wiring;
    bool is_wired;
    uint32_t last_levels;
    ps_t last_ps;
    size_t table_count;
    uint32_t pins_of_byte[sizeof(channels_t)][256];
    change_t *changes;
    change_t first_changes[FIRST_LOOK_CHANGES]; /* which `changes` is, unless a second look is needed */
};

capture_t *capture_new(source_t *source, const char *format)
{
    capture_t *capture = source_allocate(source, sizeof *capture);
    stage_t *stage = source_allocate(source, sizeof *stage);
    if (!capture || !stage) {
        free(capture);
        free(stage);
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
    ps_t resolution_ps = capture->source->options->resolution_ps;
    capture->rate_hz = rate_hz;
    if (rate_hz) {
        ps_t rest = PS_S % (ps_t)rate_hz;
        capture->timebase = (timebase_t){PS_S / (ps_t)rate_hz, (double)rest / (double)rate_hz, rest != 0};
    } else if (resolution_ps > 0) {
        capture->timebase.whole_ps = resolution_ps;
    } else {
        capture->timebase.whole_ps = PS_US;
        capture->is_untimed = true;
        source_warn(capture->source, 0,
                    "the file has no sample rate, so a sample is taken as 1 us and timing is not "
                    "really checked; give the sample period with --resolution");
    }
    capture->last_sample = (uint64_t)(PS_LIMIT / period_rounded_up(capture));
}

bool capture_check_length(capture_t *capture, uint64_t samples)
{
    return samples <= capture->last_sample ||
           source_fail(capture->source, "the capture is longer than the limit of 30 days");
}

/* ---- Looking ahead ---- */

/* Drops what is no change to a watched channel. */
static void compact(capture_t *capture)
{
    change_t *kept = capture->stage->changes;
    kept->levels &= capture->watched;
    for (const change_t *change = kept + 1; change < capture->next; change++)
        if ((change->levels & capture->watched) != kept->levels)
            *++kept = (change_t){change->time_ps, change->levels & capture->watched};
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
    compact(capture);
    evidence->window = (window_t){stage->changes, (size_t)(capture->next - stage->changes), end_ps};
    evidence->bus = options->bus != OLEDEMU_DIRECT ? options->bus : capture->bus;
    evidence->present = capture->watched;
    evidence->is_design = capture->is_design;
    evidence->sample_ps = capture->timebase.whole_ps ? period_rounded_up(capture) : find_time_grid(&evidence->window);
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
    for (channels_t left = before & ~capture->stage->wiring.used; left;) {
        int channel = take_channel(&left);
        if (evidence->activity[channel].toggles > WINDOW_CHANGES / 128)
            capture->watched &= ~channel_bit(channel);
    }
    compact(capture);
    return capture->watched != before && capture->next < capture->stage->changes + WINDOW_CHANGES * 7 / 8;
}

/* ---- The verdict ---- */

static bool refuse(capture_t *capture)
{
    const stage_t *stage = capture->stage;
    error_text_t text;
    if (stage->wiring.bus == OLEDEMU_DIRECT) {
        oledemu_bus_t bus = stage->evidence.bus;
        fail(&text, "no display traffic: no channels move like the clock and data of %s. The channels are:",
             bus == OLEDEMU_DIRECT ? "I2C, SPI or a parallel bus" : bus_in_words(bus));
        describe_channels(&capture->channels, stage->evidence.activity, &text);
        return source_fail(capture->source, "%s\nIf the bus is there, name it, as in --bus i2c --pins scl=0,sda=1",
                           text.text);
    }

    uint32_t pin = stage->wiring.doubtful_pin;
    fail(&text, "cannot tell which channel is %s. The channels are:", name_of_pin(pin));
    describe_channels(&capture->channels, stage->evidence.activity, &text);
    channels_t rivals = stage->wiring.rivals;
    for (int shown = 0; rivals && shown < 4; shown++) {
        int rival = take_channel(&rivals);
        wiring_t wiring = stage->wiring;
        for (int bit = 0; bit < PIN_COUNT; bit++)
            wiring.pins &= ~((uint32_t)(wiring.channel_of[bit] == rival) << bit);
        wiring_connect(&wiring, pin, rival, BY_OPTION);
        fail(&text, "%s\n%s ", text.text, shown ? " or" : "Try");
        describe_as_option(&wiring, &capture->channels, &text);
    }
    return source_fail(capture->source, "%s", text.text);
}

static void warn_of_losses(const capture_t *capture)
{
    const wiring_t *wiring = &capture->stage->wiring;
    source_t *source = capture->source;
    if (wiring->is_undersampled)
        source_warn(source, 0,
                    "the clock has too few samples a period, so edges are lost and bits slip; "
                    "capture at five times the clock or more");
    if (wiring->has_swapped_names)
        source_warn(source, 0,
                    "the channels named SCL and SDA move like each other, and are read so; "
                    "check that the probes, and not the display's wires, are swapped");
    if (wiring->has_stuck_dc) {
        int channel = wiring_channel(wiring, OLEDEMU_PIN_DC);
        source_warn(source, 0,
                    "no channel moves like D/C#, so it is taken to be %s, which stays %s; "
                    "if that is wrong, give --pins dc=CHANNEL",
                    capture->channels.list[channel].name,
                    capture->stage->changes[0].levels >> channel & 1 ? "high" : "low");
    }
    if (wiring->bus != OLEDEMU_I2C && wiring->bus != OLEDEMU_SPI3 && !(wiring->settled & OLEDEMU_PIN_DC))
        source_warn(source, 0,
                    "no channel is D/C#, so every byte is taken as a command; "
                    "capture that pin too, or give --pins dc=CHANNEL");
}

static void build_tables(stage_t *stage)
{
    for (uint32_t pins = stage->wiring.pins; pins; pins &= pins - 1) {
        size_t channel = (size_t)wiring_channel(&stage->wiring, pins & -pins);
        for (unsigned byte = 0; byte < 256; byte++)
            stage->pins_of_byte[channel / 8][byte] |= byte >> channel % 8 & 1 ? pins & -pins : 0;
        if (channel / 8 >= stage->table_count)
            stage->table_count = channel / 8 + 1;
    }
    stage->last_levels = ~stage->wiring.pins;
}

static bool begin(capture_t *capture)
{
    stage_t *stage = capture->stage;
    if (stage->wiring.bus == OLEDEMU_DIRECT || stage->wiring.doubtful_pin)
        return refuse(capture);
    warn_of_losses(capture);
    build_tables(stage);
    stage->is_wired = true;
    capture->watched = stage->wiring.used;
    capture->limit = stage->changes + BATCH_CHANGES;

    error_text_t choices = {""};
    describe_wiring(&stage->wiring, &capture->channels, &choices);
    ps_t resolution_ps = capture->source->options->resolution_ps;
    input_info_t info = {.format = capture->format, .choices = choices.text};
    info.config = (oledemu_config_t){
        .panel = *capture->panel ? capture->panel : NULL,
        .bus = stage->wiring.bus,
        .rails = stage->wiring.pins >> PIN_RAIL_SHIFT,
        .unknown_gaps = capture->is_untimed,
        .resolution_ps = (uint64_t)(resolution_ps >= 0 ? resolution_ps : stage->evidence.sample_ps),
    };
    return source_begin(capture->source, &info);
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
static bool look(capture_t *capture, ps_t end_ps, bool is_last_look)
{
    stage_t *stage = capture->stage;
    wiring_t given = {0};
    error_text_t *error = capture->source->error;
    if (!wiring_from_option(&given, capture->source->options->pins, &capture->channels, error))
        return source_fail(capture->source, "%s", error->text);
    gather_evidence(capture, end_ps);
    stage->wiring = detect_wiring(&stage->evidence, &given);
    if (is_last_look || stage->wiring.is_sure)
        return begin(capture);

    if (stage->changes == stage->first_changes && !widen_window(capture))
        return false;
    size_t count = stage->evidence.window.count;
    capture->limit = stage->changes + (count < WINDOW_CHANGES / 8 ? 3 * count + FIRST_LOOK_CHANGES : WINDOW_CHANGES);
    return count < WINDOW_CHANGES / 2 || drop_busy_bystanders(capture) || begin(capture);
}

/* ---- Passing edges on ---- */

static bool send_batch(capture_t *capture, const change_t *changes, size_t count)
{
    stage_t *stage = capture->stage;
    edge_t edges[BATCH_CHANGES], *edge = edges;
    uint32_t last_levels = stage->last_levels;
    const size_t table_count = stage->table_count;
    for (const change_t *change = changes; change < changes + count; change++) {
        uint32_t levels = stage->pins_of_byte[0][change->levels & 0xFF];
        for (size_t byte = 1; __builtin_expect(byte < table_count, 0); byte++)
            levels |= stage->pins_of_byte[byte][change->levels >> 8 * byte & 0xFF];
        *edge = (edge_t){change->time_ps, levels};
        edge += levels != last_levels;
        last_levels = levels;
    }
    stage->last_levels = last_levels;
    stage->last_ps = changes[count - 1].time_ps;
    event_t event = {.kind = EVENT_EDGES, .mask = stage->wiring.pins, .edges = edges, .count = (size_t)(edge - edges)};
    return !event.count || source_emit(capture->source, &event);
}

static bool send_buffered(capture_t *capture)
{
    const change_t *change = capture->stage->changes, *end = capture->next;
    capture->next = capture->stage->changes;
    for (; end - change > BATCH_CHANGES; change += BATCH_CHANGES)
        if (!send_batch(capture, change, BATCH_CHANGES))
            return false;
    return change == end || send_batch(capture, change, (size_t)(end - change));
}

bool capture_drain(capture_t *capture)
{
    if (!capture->stage->is_wired && !look(capture, capture->next[-1].time_ps, false))
        return false;
    return !capture->stage->is_wired || send_buffered(capture);
}

static void finish(capture_t *capture, ps_t end_ps)
{
    stage_t *stage = capture->stage;
    if (!capture->channels.present) {
        source_fail(capture->source, "the capture has no digital channel");
        return;
    }
    if (capture->next > stage->changes && capture->next[-1].time_ps > end_ps)
        end_ps = capture->next[-1].time_ps;
    if (!stage->is_wired && capture->next == stage->changes)
        source_fail(capture->source, "the capture is empty: it has channels, but no samples");
    else if ((stage->is_wired || look(capture, end_ps, true)) && send_buffered(capture))
        source_emit(capture->source,
                    &(event_t){.kind = EVENT_WAIT, .time_ps = end_ps > stage->last_ps ? end_ps : stage->last_ps});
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
