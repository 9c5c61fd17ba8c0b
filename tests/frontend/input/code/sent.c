#include "tests/frontend/input/code/sent.h"

#include "frontend/session/session.h"

static sent_t sent;
static bool is_after_command;

static bool keep_info(void *context, const input_info_t *info)
{
    (void)context;
    ck_assert(info->is_code);
    APPEND(sent.choices, "%s", info->choices ? info->choices : "");
    return true;
}

static bool keep_event(void *context, const event_t *event)
{
    static bool was_data;
    (void)context;
    sent.has_gap |= event->kind == EVENT_GAP;
    if (event->kind == EVENT_GAP)
        return true;
    bool is_command = event->kind == EVENT_WRITE && !event->value, is_data = event->kind == EVENT_WRITE && event->value;
    if (is_command && !is_after_command)
        APPEND(sent.traffic, "cmd ");
    if (is_data && (!was_data || !*sent.traffic))
        APPEND(sent.traffic, "data ");
    if (event->kind == EVENT_WAIT)
        APPEND(sent.traffic, "wait %gms ", (double)event->duration_ps / PS_MS);
    if (event->kind == EVENT_RESET || event->kind == EVENT_I2C_START)
        APPEND(sent.traffic, event->kind == EVENT_RESET ? "res %u " : "i2c %02X ", event->value);
    if (event->kind == EVENT_I2C_STOP)
        APPEND(sent.traffic, "stop ");
    for (size_t i = 0; i < event->count; i++)
        APPEND(sent.traffic, event->unknown ? "?? " : "%02X ", event->bytes[i]);
    APPEND(sent.lines, "%u ", event->line);
    is_after_command = is_command;
    was_data = is_data;
    return true;
}

static void keep_warning(void *context, const char *text)
{
    (void)context;
    APPEND(sent.warnings, "%s\n", text);
}

const sent_t *sent_by(const char *code, const char *entry)
{
    return sent_with(code, NULL, (input_options_t){.entry = entry});
}

const sent_t *sent_for(const char *panel, const char *code)
{
    return sent_with(code, panel, (input_options_t){.entry = NULL});
}

const sent_t *sent_with(const char *code, const char *panel, input_options_t options)
{
    sent = (sent_t){0};
    is_after_command = true;
    input_sink_t sink = {.begin = keep_info, .event = keep_event, .warn = keep_warning};
    ck_assert(session_reading(&(options_t){.reading = options, .config.panel = panel}, &options, &sent.error));
    sent.succeeded = input_read(scratch_text("init", code), &options, &sink, &sent.error);
    if (*sent.traffic)
        sent.traffic[strlen(sent.traffic) - 1] = '\0';
    return &sent;
}
