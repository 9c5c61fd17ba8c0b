#include "frontend/live/live.h"

#include "frontend/input/names.h"
#include "frontend/output/reports.h"
#include "frontend/session/guess.h"

#include <stdlib.h>
#include <string.h>

/* A program that does this much without a word to the display is taken to be on the trial's bus. */
enum { MAX_QUEUED_EVENTS = 1 << 18 };

/* The panel is guessed from this many bytes, which hold an init and the first picture. */
enum { BYTES_TO_GUESS_FROM = 10000 };

oledemu_t *live_module(const live_t *live)
{
    return live->trial.oled ? live->trial.oled : live->session.oled;
}

bool live_is_over(const live_t *live)
{
    return live->failed || live->has_run_out || live->viewer.closed || live->session.stopped || live->trial.stopped;
}

/* The trace has one time for a whole I2C transfer, so a pause inside one is not kept. */
static void write_to_traces(void *context, const event_t *event)
{
    live_t *live = context;
    if (live->is_only_looking)
        return;
    if (live->to_recording)
        trace_writer_event(live->to_recording, event);
    if (live->to_viewer)
        trace_writer_event(live->to_viewer, event);
}

static bool begin_trace(live_t *live, trace_writer_t **writer, FILE *file)
{
    if (!file)
        return true;
    *writer = malloc(sizeof **writer);
    if (!*writer)
        return fail(&live->error, "not enough memory");
    trace_writer_begin(*writer, file, live->config.panel, inspect_config(live->session.oled), 0);
    inspect_tap(live->session.oled, write_to_traces, live);
    return true;
}

/* On I2C the D/C# pad chooses the address, so a pin that is only D/C# by default must not reach it. */
static oledemu_status_t apply_to(live_t *live, session_t *session, event_t event, uint8_t *reply)
{
    if (event.kind == EVENT_PINS && inspect_config(session->oled)->bus == OLEDEMU_I2C) {
        event.mask &= live->pin_map->chosen | ~(uint32_t)OLEDEMU_PIN_DC;
        event.value &= event.mask;
        if (!event.mask)
            return OLEDEMU_OK;
    }
    oledemu_status_t status = session_apply(session, &event, reply, &live->error);
    live->failed = status < 0;
    return status;
}

static void replay_queue(live_t *live, session_t *session)
{
    const queued_finding_t *finding = live->findings, *end = finding + live->finding_count;
    for (size_t i = 0; i <= live->queue.count && !live->failed; i++) {
        for (; finding < end && finding->events_before == i; finding++)
            inspect_report(session->oled, finding->rule, finding->detail, finding->message, finding->fix);
        if (i < live->queue.count)
            apply_to(live, session, live->queue.events[i], NULL);
    }
}

static void start_session(live_t *live)
{
    live->failed = live->failed || !session_start(&live->session, &live->config, &live->error) ||
                   !begin_trace(live, &live->to_recording, live->recording.file) ||
                   !begin_trace(live, &live->to_viewer, live->viewer.trace);
    replay_queue(live, &live->session);
    event_queue_clear(&live->queue);
    if (!live->failed) {
        session_close(&live->trial);
        live->trial.stopped = false;
    }
}

/* The old instance goes only once there is a new one, so that there is always one to answer. */
static bool start_trial(live_t *live, oledemu_bus_t bus)
{
    oledemu_config_t config = live->config;
    config.bus = bus;
    config.panel = TRIAL_PANEL;
    session_t trial;
    session_init(&trial, &live->trial_options);
    live->failed = live->failed || !session_start(&trial, &config, &live->error);
    session_close(live->failed ? &trial : &live->trial);
    if (!live->failed)
        live->trial = trial;
    replay_queue(live, &live->trial);
    return !live->failed;
}

oledemu_bus_t live_choose_bus(live_t *live, oledemu_bus_t bus)
{
    if (live->config.bus)
        return live->config.bus;
    live->config.bus = bus;
    if (live->config.panel)
        start_session(live);
    else if (bus != inspect_config(live->trial.oled)->bus)
        start_trial(live, bus);
    return bus;
}

static void guess_and_start(live_t *live)
{
    oledemu_config_t config = session_config(live->options, &live->config);
    live->config.panel = guess_panel(&live->queue, &config, live->session.guess, sizeof live->session.guess);
    start_session(live);
}

void live_choose_panel(live_t *live)
{
    if (!live->config.panel && live->config.bus && inspect_moment(live->trial.oled).byte_index)
        guess_and_start(live);
}

static void queue_event(live_t *live, const event_t *event)
{
    if (!event_queue_add(&live->queue, event))
        live->failed = !fail(&live->error, "not enough memory");
    uint64_t bytes = inspect_moment(live->trial.oled).byte_index;
    bool is_full = live->queue.count >= MAX_QUEUED_EVENTS;
    if (bytes && !live->first_byte_ps)
        live->first_byte_ps = live->now_ps;
    if (bytes || is_full)
        live_choose_bus(live, inspect_config(live->trial.oled)->bus);
    if (!live->config.panel && (bytes >= BYTES_TO_GUESS_FROM || is_full))
        guess_and_start(live);
}

void live_end_line(live_t *live)
{
    if (live->is_mid_line)
        fputc('\n', live->console);
    live->is_mid_line = false;
}

oledemu_status_t live_apply(live_t *live, event_t event, uint8_t *reply)
{
    if (live_is_over(live))
        return OLEDEMU_OK;
    event.time_ps = live->now_ps;
    oledemu_status_t status = apply_to(live, live->trial.oled ? &live->trial : &live->session, event, reply);
    if ((ps_t)oledemu_now(live_module(live)) > live->now_ps)
        live->now_ps = (ps_t)oledemu_now(live_module(live));
    if (event.kind != EVENT_WAIT)
        live->traffic_ps = live->now_ps;
    if (live->trial.oled)
        queue_event(live, &event);
    return status;
}

void live_report(live_t *live, rule_id_t rule, uint32_t detail, const char *message, const char *fix)
{
    live_apply(live, (event_t){.kind = EVENT_WAIT}, NULL);
    if (live_is_over(live))
        return;
    inspect_report(live_module(live), rule, detail, message, fix);
    if (live->trial.oled && live->finding_count < MAX_QUEUED_FINDINGS) {
        queued_finding_t *finding = &live->findings[live->finding_count++];
        *finding = (queued_finding_t){live->queue.count, rule, detail, .fix = fix};
        snprintf(finding->message, sizeof finding->message, "%s", message);
    }
}

static bool check_taps(const options_t *options, const panel_t *panel, error_text_t *error)
{
    if (options->tap_count && !options->config.panel)
        return fail(error, "--touch needs --panel; 'oledemu panels' lists them");
    if (options->tap_count && !panel->has_touch)
        return fail(error, "--touch: the %s has no touch panel", panel->name);
    for (const tap_t *tap = options->taps; tap < options->taps + options->tap_count; tap++)
        if (tap->x >= panel->width || tap->y >= panel->height)
            return fail(error, "--touch: %u, %u is off the glass, which is %u x %u", tap->x, tap->y, panel->width,
                        panel->height);
    return true;
}

/* I2C is the only bus on which the display has to answer before it is known to be there. */
static bool start_first_trial(live_t *live, const panel_t *panel, error_text_t *error)
{
    oledemu_bus_t bus = (oledemu_bus_t)__builtin_ctz(panel->buses & ~1U);
    live->trial_options = *live->options;
    live->trial_options.gif = live->trial_options.frames = NULL;
    live->trial_options.average_ps = 0;
    if (start_trial(live, bus) && (live->options->reading.bus || panel->buses == 1U << bus))
        live_choose_bus(live, inspect_config(live->trial.oled)->bus);
    if (live->failed)
        *error = live->error;
    return !live->failed;
}

bool live_open(live_t *live, const options_t *options, const pin_map_t *pin_map, bool unknown_gaps, error_text_t *error)
{
    *live = (live_t){.options = options, .pin_map = pin_map, .console = report_page(options).file};
    live->config = (oledemu_config_t){
        .panel = options->config.panel, .unknown_gaps = unknown_gaps, .rails = pin_map->wired >> PIN_RAIL_SHIFT};
    live->real_start_ps = live_real_ps(live);
    session_init(&live->session, options);
    panel_t panel;
    if (options->record && is_standard_stream(options->record))
        return fail(error, "--record needs a file, because the program has standard output");
    return find_panel(options->config.panel ? options->config.panel : TRIAL_PANEL, &panel, error) &&
           timed_goldens_parse(&live->goldens, options, error) && check_taps(options, &panel, error) &&
           (!options->record || output_open(&live->recording, options->record, error)) &&
           (!options->view || viewer_open(&live->viewer, options, error)) && start_first_trial(live, &panel, error);
}

void live_discard(live_t *live)
{
    output_abandon(&live->recording);
    event_queue_clear(&live->queue);
    session_close(&live->trial);
    session_close(&live->session);
    free(live->to_recording);
    free(live->to_viewer);
}

exit_status_t live_abandon(live_t *live, const error_text_t *error)
{
    viewer_close(&live->viewer, false);
    live_discard(live);
    return complain(error);
}

static void describe_wiring(live_t *live)
{
    session_t *session = &live->session;
    bool has_touch = inspect_panel(session->oled)->has_touch, on_spi4 = live->config.bus == OLEDEMU_SPI4;
    uint32_t pins = live->driven | (on_spi4 ? OLEDEMU_PIN_DC : 0) | (has_touch ? OLEDEMU_PIN_TOUCH_INT : 0);
    pins |= live->is_wired_by_movement ? live->pin_map->wired : 0;
    snprintf(session->choices, sizeof session->choices, "%s%s", bus_in_words(live->config.bus),
             pins & live->pin_map->wired ? "," : "");
    pin_map_describe(live->pin_map, pins, session->choices, sizeof session->choices);
    size_t used = strlen(session->choices);
    if (live->is_wired_by_movement)
        snprintf(session->choices + used, sizeof session->choices - used, ", by how they move");

    error_text_t warning;
    fail(&warning, "nothing drives D/C#, which is wired to %s; --pins dc=... says where it is",
         pin_map_name_of(live->pin_map, OLEDEMU_PIN_DC));
    if (on_spi4 && live->has_used_spi && !(live->driven & OLEDEMU_PIN_DC))
        session_warn(session, warning.text);
}

static bool end_traces(live_t *live)
{
    ps_t at_ps = live->options->at_ps, end_ps = at_ps >= 0 ? at_ps : live->now_ps;
    write_to_traces(live, &(event_t){.kind = EVENT_WAIT, .time_ps = end_ps});
    if (!live->session.stopped)
        oledemu_wait_until(live->session.oled, (uint64_t)end_ps);
    inspect_tap(live->session.oled, NULL, NULL);
    if (live->to_viewer)
        trace_writer_end(live->to_viewer);
    if (!live->to_recording)
        return true;
    trace_writer_end(live->to_recording);
    return output_commit(&live->recording, &live->error);
}

bool live_stop(live_t *live)
{
    /* With --for, the module outlives a program that has ended. */
    if (live->goldens.compared < live->goldens.count && !*live->session.failure)
        live_advance(live, longer(live->now_ps, live->options->at_ps));
    if (!live->config.bus) {
        bool has_spi = inspect_panel(live->trial.oled)->buses >> OLEDEMU_SPI4 & 1;
        bool meant_spi = has_spi && live->has_used_spi && !live->has_used_i2c;
        live_choose_bus(live, meant_spi ? OLEDEMU_SPI4 : inspect_config(live->trial.oled)->bus);
    }
    if (!live->config.panel)
        guess_and_start(live);
    live_end_line(live);
    if (live->viewer.closed && !viewer_close(&live->viewer, true))
        live->failed = !fail(&live->error, "--view: the window failed");
    if (live->viewer.closed) {
        free(live->to_viewer);
        live->to_viewer = NULL;
    }
    if (live->failed || !end_traces(live))
        return false;
    describe_wiring(live);
    return true;
}

exit_status_t live_finish(live_t *live)
{
    if (!live_stop(live))
        return live_abandon(live, &live->error);
    timed_goldens_judge(&live->goldens, &live->session);
    exit_status_t status = session_finish(&live->session, true);
    if (!viewer_close(&live->viewer, true))
        status = EXIT_UNUSABLE;
    live_discard(live);
    return status;
}
