#include "frontend/session/session.h"

#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/input/names.h"

#include <stdlib.h>
#include <string.h>

void session_init(session_t *session, const options_t *options)
{
    const char *input = options->program ? options->program[0] : options->input;
    *session = (session_t){.options = options, .name = !input || is_standard_stream(input) ? "standard input" : input};
}

void session_close(session_t *session)
{
    if (session->animation)
        animation_end(session->animation, NULL);
    sweeps_free(session->sweeps);
    oledemu_free(session->oled);
    free(session->memory);
    frame_watch_free(session->frame_watch);
    session->frame_watch = NULL;
    session->animation = NULL;
    session->sweeps = NULL;
    session->memory = session->oled = NULL;
}

void session_warn(session_t *session, const char *text)
{
    if (session->warning_count < MAX_WARNINGS) {
        char *kept = session->warnings[session->warning_count];
        snprintf(kept, sizeof session->warnings[0], "%s", text);
        unicode_make_printable(kept);
    }
    session->warning_count++;
    error_text_t warning;
    fail(&warning, "warning: %s", text);
    if (!session->silent)
        complain(&warning);
}

words_t panel_buses_in_words(const panel_t *panel)
{
    words_t list = {""};
    for (oledemu_bus_t bus = OLEDEMU_I2C; bus <= OLEDEMU_6800; bus++)
        if (panel->buses >> bus & 1)
            list = words_of("%s%s%s", list.text, *list.text ? ", " : "", bus_in_words(bus));
    return list;
}

oledemu_config_t session_config(const options_t *options, const oledemu_config_t *from_input)
{
    const oledemu_config_t *given = &options->config;
    oledemu_config_t config = *from_input;
    config.panel = given->panel ? given->panel : config.panel;
    config.bus = options->reading.bus ? options->reading.bus : config.bus;
    config.clock_hz = given->clock_hz ? given->clock_hz : config.clock_hz;
    config.address = given->address ? given->address : config.address;
    config.filled = options->has_fill ? given->filled : config.filled;
    config.fill = options->has_fill ? given->fill : config.fill;
    config.seed = options->has_seed ? given->seed : config.seed;
    config.oscillator = options->has_oscillator ? given->oscillator : config.oscillator;
    config.external_vcc = options->has_supply ? given->external_vcc : config.external_vcc;
    config.rotated = options->has_rotation ? given->rotated : config.rotated;
    config.overclock_hz = given->overclock_hz ? given->overclock_hz : config.overclock_hz;
    config.assume_init |= given->assume_init;
    if (options->reading.resolution_ps >= 0)
        config.resolution_ps = (uint64_t)options->reading.resolution_ps;
    return config;
}

bool session_reading(const options_t *options, input_options_t *reading, error_text_t *error)
{
    panel_t panel = {.width = 0};
    bool found = !options->config.panel || find_panel(options->config.panel, &panel, error);
    *reading = options->reading;
    reading->width = panel.width;
    reading->height = panel.height;
    reading->chip = controller_find(panel.controller);
    if (reading->chip) {
        settings_reset(&reading->recommended, reading->chip);
        settings_run(&reading->recommended, reading->chip, (bytes_t){panel.init, panel.init_count});
    }
    return found;
}

static bool lacks_bus(const panel_t *panel, oledemu_bus_t bus, error_text_t *error)
{
    return fail(error, "the %s has no %s bus; it has %s", panel->name, bus_in_words(bus),
                panel_buses_in_words(panel).text);
}

static bool lacks_vbat(const panel_t *panel, error_text_t *error)
{
    return fail(error, "the %s has no VBAT; its glass is supplied by vcc", panel->name);
}

/* Following the scan takes time, so it is done only for the outputs that need it. */
static bool follow_scan(session_t *session, error_text_t *error)
{
    const options_t *options = session->options;
    animation_options_t animation = {options->frames, options->gif, options->scale};
    bool animates = animation.folder || animation.gif, always = animates || options->average_ps;
    bool reports = !options->quiet && options->verb != VERB_VIEW && options->verb != VERB_CONVERT;
    if (!always && !reports && !options->png && !options->json && !options->expect && !options->expect_at.count)
        return true;
    if (!(session->sweeps = sweeps_new(session->oled, always, options->average_ps > 0)))
        return fail(error, "not enough memory for the frames");
    return !animates || (session->animation = animation_start(session->sweeps, &animation, error));
}

bool session_start(session_t *session, const oledemu_config_t *from_input, error_text_t *error)
{
    const options_t *options = session->options;
    oledemu_config_t config = session_config(options, from_input);
    panel_t panel;
    if (!config.panel)
        return fail(error, "--panel is needed; 'oledemu panels' lists them");
    if (!find_panel(config.panel, &panel, error))
        return options->config.panel ? false : fail(error, "%s: %s", shown_path(session->name).text, error->text);
    snprintf(session->panel_name, sizeof session->panel_name, "%s", config.panel);

    oledemu_status_t status;
    session->memory = malloc(oledemu_size());
    session->oled = instance_init(session->memory, oledemu_size(), &panel, &config, &status);
    if (!session->oled) {
        if (status != OLEDEMU_UNSUPPORTED)
            fail(error, "%s", session->memory ? oledemu_status_text(status) : "not enough memory");
        else if (config.bus && !(panel.buses >> config.bus & 1))
            lacks_bus(&panel, config.bus, error);
        else
            lacks_vbat(&panel, error);
        return fail(error, "%s: %s", shown_path(session->name).text, error->text);
    }
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        if (options->allowed[rule])
            oledemu_allow(session->oled, rule_table[rule].name);
    if (session->is_code)
        inspect_is_source_code(session->oled);
    if (!follow_scan(session, error))
        return false;
    if (runs_a_program(options) && (options->expect || options->expect_at.count) &&
        !(session->frame_watch = frame_watch_start(session->oled, &panel, &config)))
        return fail(error, "not enough memory");
    if (session->on_start)
        session->on_start(session);
    return true;
}

static void explain_refusal(const session_t *session, const event_t *event, oledemu_status_t status,
                            error_text_t *error)
{
    const panel_t *panel = inspect_panel(session->oled);
    if (status == OLEDEMU_BAD_TIME)
        fail(error, "this goes past the limit of 30 days of emulated time");
    else if (event->kind == EVENT_I2C_START && status == OLEDEMU_UNSUPPORTED)
        lacks_bus(panel, OLEDEMU_I2C, error);
    else if (event->kind == EVENT_RAIL && status == OLEDEMU_UNSUPPORTED)
        lacks_vbat(panel, error);
    else if (event->kind == EVENT_PINS && status == OLEDEMU_UNSUPPORTED)
        fail(error, "these pins need a bus; give a 'bus' line or --bus");
    else if (status == OLEDEMU_UNSUPPORTED)
        fail(error, "the %s has no touch panel", panel->name);
    else if (event->kind == EVENT_TOUCH)
        fail(error, "%u, %u is off the glass, which is %u x %u", event->x, event->y, panel->width, panel->height);
    else
        fail(error, "%s", oledemu_status_text(status));
    if (event->line)
        fail(error, "%s:%u: %s", shown_path(session->name).text, event->line, error->text);
    else
        fail(error, "%s: %s", shown_path(session->name).text, error->text);
}

/* Leaves of the event what has happened by --at, and says whether that is all of it. */
static bool cut_at(const session_t *session, event_t *event)
{
    ps_t at_ps = session->options->at_ps, now_ps = (ps_t)oledemu_now(session->oled);
    ps_t room_ps = at_ps - (event->time_ps > now_ps ? event->time_ps : now_ps);
    size_t whole = event->count;
    if (event->kind == EVENT_EDGES) {
        while (event->count && event->edges[event->count - 1].time_ps > at_ps)
            event->count--;
        return event->count == whole;
    }
    if (room_ps < event->duration_ps) {
        *event = (event_t){.kind = EVENT_WAIT, .time_ps = at_ps};
        return false;
    }
    ps_t byte_ps = event->count ? inspect_byte_ps(session->oled) : 0;
    if (!byte_ps)
        return true;
    bool has_header =
        event->kind == EVENT_WRITE && !event->continued && inspect_config(session->oled)->bus == OLEDEMU_I2C;
    ps_t fitting = room_ps / byte_ps - (has_header ? 2 : 0);
    if (fitting < (ps_t)whole)
        event->count = fitting > 0 ? (size_t)fitting : 0;
    return event->count == whole;
}

oledemu_status_t session_apply(session_t *session, const event_t *event, uint8_t *reply, error_text_t *error)
{
    event_t part = *event;
    if (session->stopped)
        return OLEDEMU_OK;
    bool is_whole = session->options->at_ps < 0 || cut_at(session, &part);
    session->stopped = session->on_event && !session->on_event(session, &part);
    if (session->stopped)
        return OLEDEMU_OK;
    oledemu_status_t status = session->frame_watch ? frame_watch_apply(session->frame_watch, &part, reply)
                                                   : instance_apply(session->oled, &part, reply);
    session->stopped |= !is_whole;
    if (!is_whole)
        inspect_cut_short(session->oled);
    if (status < 0)
        explain_refusal(session, event, status, error);
    return status;
}

bool finding_fails(const options_t *options, const oledemu_finding_t *finding)
{
    return finding->severity >= options->fail_on && !finding->allowed;
}
