#include "frontend/live/rig.h"

#include "frontend/input/names.h"
#include "frontend/session/reports.h"

#include <stdlib.h>
#include <string.h>

/* A program that does this much without a word to the display is taken to be on the trial's bus. */
enum { MAX_HELD_EVENTS = 1 << 18 };

oledemu_t *rig_module(const rig_t *rig)
{
    return rig->trial.oled ? rig->trial.oled : rig->session.oled;
}

bool rig_is_over(const rig_t *rig)
{
    return rig->failed || rig->viewer.closed || rig->session.stopped || rig->trial.stopped;
}

/* The trace has one time for a whole I2C transfer, so a pause inside one is not kept. */
static void write_to_traces(void *context, const event_t *event)
{
    rig_t *rig = context;
    if (rig->is_only_looking)
        return;
    if (rig->to_recording)
        trace_writer_event(rig->to_recording, event);
    if (rig->to_viewer)
        trace_writer_event(rig->to_viewer, event);
}

static bool begin_trace(rig_t *rig, trace_writer_t **writer, FILE *file)
{
    if (!file)
        return true;
    *writer = malloc(sizeof **writer);
    if (!*writer)
        return fail(&rig->problem, "not enough memory");
    trace_writer_begin(*writer, file, rig->options->config.panel, inspect_config(rig->session.oled), 0);
    inspect_tap(rig->session.oled, write_to_traces, rig);
    return true;
}

oledemu_bus_t rig_choose_bus(rig_t *rig, oledemu_bus_t bus)
{
    if (rig->config.bus)
        return rig->config.bus;
    rig->config.bus = bus;
    rig->failed = rig->failed || !session_start(&rig->session, &rig->config, &rig->problem) ||
                  !begin_trace(rig, &rig->to_recording, rig->recording.file) ||
                  !begin_trace(rig, &rig->to_viewer, rig->viewer.trace);
    for (size_t i = 0; i < rig->held.count && !rig->failed; i++)
        rig->failed = session_apply(&rig->session, &rig->held.events[i], NULL, &rig->problem) < 0;
    event_queue_clear(&rig->held);
    if (!rig->failed) {
        session_close(&rig->trial);
        rig->trial.stopped = false;
    }
    return bus;
}

static void hold(rig_t *rig, const event_t *event)
{
    oledemu_t *trial = rig->trial.oled;
    if (!event_queue_add(&rig->held, event))
        rig->failed = !fail(&rig->problem, "not enough memory");
    if (inspect_moment(trial).byte_index || rig->held.count >= MAX_HELD_EVENTS)
        rig_choose_bus(rig, inspect_config(trial)->bus);
}

oledemu_status_t rig_apply(rig_t *rig, event_t event, uint8_t *reply)
{
    if (rig_is_over(rig))
        return OLEDEMU_OK;
    event.time_ps = rig->now_ps;
    oledemu_status_t status =
        session_apply(rig->config.bus ? &rig->session : &rig->trial, &event, reply, &rig->problem);
    rig->failed = status < 0;
    if ((ps_t)oledemu_now(rig_module(rig)) > rig->now_ps)
        rig->now_ps = (ps_t)oledemu_now(rig_module(rig));
    if (!rig->config.bus)
        hold(rig, &event);
    return status;
}

static bool check_taps(const options_t *options, const panel_t *panel, problem_t *problem)
{
    if (options->tap_count && !panel->has_touch)
        return fail(problem, "--touch: the %s has no touch panel", panel->name);
    for (const tap_t *tap = options->taps; tap < options->taps + options->tap_count; tap++)
        if (tap->x >= panel->width || tap->y >= panel->height)
            return fail(problem, "--touch: %u, %u is off the glass, which is %u x %u", tap->x, tap->y, panel->width,
                        panel->height);
    return true;
}

/* I2C is the only bus on which the display has to answer before it is known to be there. */
static bool start_trial(rig_t *rig, const panel_t *panel, problem_t *problem)
{
    oledemu_config_t config = rig->config;
    config.bus = (oledemu_bus_t)__builtin_ctz(panel->buses & ~1U);
    rig->trial_options = *rig->options;
    rig->trial_options.gif = rig->trial_options.frames = NULL;
    rig->trial_options.average_ps = 0;
    session_init(&rig->trial, &rig->trial_options);
    if (!session_start(&rig->trial, &config, problem))
        return false;
    if (rig->options->reading.bus || panel->buses == 1U << config.bus)
        rig_choose_bus(rig, inspect_config(rig->trial.oled)->bus);
    if (rig->failed)
        *problem = rig->problem;
    return !rig->failed;
}

bool rig_open(rig_t *rig, const options_t *options, const hookup_t *hookup, bool unknown_gaps, problem_t *problem)
{
    *rig = (rig_t){.options = options, .hookup = hookup, .console = report_page(options).file};
    rig->config = (oledemu_config_t){.unknown_gaps = unknown_gaps, .rails = hookup->wired >> PIN_RAIL_SHIFT};
    rig->real_start_ps = rig_real_ps(rig);
    session_init(&rig->session, options);
    panel_t panel;
    if (!options->config.panel)
        return fail(problem, "--panel is needed; 'oledemu panels' lists them");
    if (options->record && is_standard_stream(options->record))
        return fail(problem, "--record needs a file, because the program has standard output");
    return find_panel(options->config.panel, &panel, problem) && check_taps(options, &panel, problem) &&
           (!options->record || output_open(&rig->recording, options->record, problem)) &&
           (!options->view || viewer_open(&rig->viewer, options, problem)) && start_trial(rig, &panel, problem);
}

static void release(rig_t *rig)
{
    output_abandon(&rig->recording);
    event_queue_clear(&rig->held);
    session_close(&rig->trial);
    session_close(&rig->session);
    free(rig->to_recording);
    free(rig->to_viewer);
}

exit_status_t rig_abandon(rig_t *rig, const problem_t *problem)
{
    viewer_close(&rig->viewer, false);
    release(rig);
    return complain(problem);
}

static void describe_wiring(rig_t *rig)
{
    session_t *session = &rig->session;
    bool has_touch = inspect_panel(session->oled)->has_touch, on_spi4 = rig->config.bus == OLEDEMU_SPI4;
    uint32_t pins = rig->driven | (on_spi4 ? OLEDEMU_PIN_DC : 0) | (has_touch ? OLEDEMU_PIN_TOUCH_INT : 0);
    snprintf(session->choices, sizeof session->choices, "%s%s", bus_in_words(rig->config.bus),
             pins & rig->hookup->wired ? "," : "");
    hookup_describe(rig->hookup, pins, session->choices, sizeof session->choices);

    problem_t warning;
    fail(&warning, "nothing drives D/C#, which is wired to %s; --pins dc=... says where it is",
         hookup_name_of(rig->hookup, OLEDEMU_PIN_DC));
    if (on_spi4 && rig->has_used_spi && !(rig->driven & OLEDEMU_PIN_DC))
        session_warn(session, warning.text);
}

static bool end_traces(rig_t *rig)
{
    ps_t at_ps = rig->options->at_ps, end_ps = at_ps >= 0 ? at_ps : rig->now_ps;
    write_to_traces(rig, &(event_t){.kind = EVENT_WAIT, .time_ps = end_ps});
    if (!rig->session.stopped)
        oledemu_wait_until(rig->session.oled, (uint64_t)end_ps);
    inspect_tap(rig->session.oled, NULL, NULL);
    if (rig->to_viewer)
        trace_writer_end(rig->to_viewer);
    if (!rig->to_recording)
        return true;
    trace_writer_end(rig->to_recording);
    return output_commit(&rig->recording, &rig->problem);
}

exit_status_t rig_finish(rig_t *rig)
{
    if (!rig->config.bus) {
        bool has_spi = inspect_panel(rig->trial.oled)->buses >> OLEDEMU_SPI4 & 1;
        bool meant_spi = has_spi && rig->has_used_spi && !rig->has_used_i2c;
        rig_choose_bus(rig, meant_spi ? OLEDEMU_SPI4 : inspect_config(rig->trial.oled)->bus);
    }
    if (rig->viewer.closed && !viewer_close(&rig->viewer, true))
        rig->failed = !fail(&rig->problem, "--view: the window failed");
    if (rig->viewer.closed) {
        free(rig->to_viewer);
        rig->to_viewer = NULL;
    }
    if (rig->failed || !end_traces(rig))
        return rig_abandon(rig, &rig->problem);
    describe_wiring(rig);
    exit_status_t status = session_finish(&rig->session, true);
    if (!viewer_close(&rig->viewer, true))
        status = EXIT_UNUSABLE;
    release(rig);
    return status;
}
