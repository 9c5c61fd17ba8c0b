#include "tests/frontend/input/recording.h"

#include "tests/suite.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool keep_info(void *context, const input_info_t *info)
{
    recording_t *recording = context;
    ck_assert_str_eq(recording->format, "");
    APPEND(recording->format, "%s", info->format);
    APPEND(recording->choices, "%s", info->choices ? info->choices : "");
    APPEND(recording->panel, "%s", info->config.panel ? info->config.panel : "");
    recording->config = info->config;
    return true;
}

static void describe(recording_t *recording, const event_t *event)
{
    static const char *const names[] = {"wait", "clock",   "write", "read", "start", "send",
                                        "lost", "receive", "nack",  "stop", "res",   "touch-res",
                                        "rail", "touch",   "up",    "gap",  "pins"};
    event_kind_t kind = event->kind;
    APPEND(recording->events, "%s%s", event->continued ? "+" : "",
           kind == EVENT_WRITE ? (event->value ? "data" : "cmd") : names[kind]);
    if (kind == EVENT_WAIT)
        APPEND(recording->events, " %" PRId64, event->duration_ps);
    if (kind == EVENT_CLOCK || kind == EVENT_READ || kind == EVENT_RESET || kind == EVENT_TOUCH_RESET)
        APPEND(recording->events, " %" PRIu32, event->value);
    if (kind == EVENT_I2C_START)
        APPEND(recording->events, " %02" PRIX32 "%s", event->value, event->read ? " read" : "");
    if (kind == EVENT_RAIL)
        APPEND(recording->events, " %" PRIu32 " %" PRId32, event->value, event->millivolts);
    if (kind == EVENT_TOUCH)
        APPEND(recording->events, " %d %d", event->x, event->y);
    if (kind == EVENT_PINS)
        APPEND(recording->events, " %" PRIX32 "/%" PRIX32, event->value, event->mask);
    if (event->count && (!event->bytes || event->count > 64))
        APPEND(recording->events, " x%zu", event->count);
    else
        for (size_t i = 0; i < event->count; i++)
            APPEND(recording->events, " %02X", event->bytes[i]);
}

static bool keep_event(void *context, const event_t *event)
{
    recording_t *recording = context;
    if (event->kind == EVENT_EDGES) {
        ck_assert_uint_le(recording->edge_count + event->count, LENGTH(recording->edges));
        memcpy(recording->edges + recording->edge_count, event->edges, event->count * sizeof(edge_t));
        recording->edge_count += event->count;
        recording->mask = event->mask;
        return true;
    }
    if (event->time_ps) {
        APPEND(recording->events, "@%" PRId64 " ", event->time_ps);
        recording->end_ps = event->time_ps;
    }
    describe(recording, event);
    APPEND(recording->events, "; ");
    return true;
}

static void keep_warning(void *context, const char *text)
{
    recording_t *recording = context;
    APPEND(recording->warnings, "%s\n", text);
}

const recording_t *record_file(const char *path, const input_options_t *options)
{
    static recording_t recording;
    memset(&recording, 0, offsetof(recording_t, edges));
    input_sink_t sink = {.context = &recording, .begin = keep_info, .event = keep_event, .warn = keep_warning};
    input_options_t defaults = {.resolution_ps = -1};
    recording.succeeded = input_read(path, options ? options : &defaults, &sink, &recording.error);
    return &recording;
}

const recording_t *record_text(const char *text)
{
    return record_file(scratch_text("input", text), NULL);
}

void assert_refused(const char *text, const char *mention)
{
    const recording_t *recording = record_text(text);
    ck_assert_msg(!recording->succeeded, "'%.200s' was read", text);
    assert_contains(recording->error.text, mention);
}

const recording_t *read_well(const char *text)
{
    const recording_t *recording = record_text(text);
    ck_assert_msg(recording->succeeded, "%s", recording->error.text);
    return recording;
}
