/* Changing the options while the window is open. */
#include "frontend/view/model/debugger.h"

#include "frontend/input/names.h"

#include <string.h>

options_t debugger_options(const debugger_t *debugger)
{
    options_t options = debugger->options;
    error_text_t unwanted;
    overrides_apply(&debugger->overrides, &options, &unwanted);
    return options;
}

/* A stream goes on only if the new module can be made, so that is tried first. */
static bool suits_stream(const debugger_t *debugger, const options_t *options, error_text_t *error)
{
    const oledemu_t *oled = debugger_module(debugger);
    if (!oled || !debugger->summary.is_stream || debugger->incoming)
        return fail(error, "This input cannot be read again, so its options cannot be changed.");
    if (!debugger->summary.recording.can_be_played_again)
        return fail(error, STREAM_TOO_LONG);
    oledemu_config_t heading = debugger->summary.heading;
    heading.panel = debugger->summary.heading_panel;
    session_t trial;
    session_init(&trial, options);
    trial.name = debugger->name;
    bool suits = session_start(&trial, &heading, error);
    session_close(&trial);
    return suits;
}

static bool take_overrides(debugger_t *debugger, const overrides_t *overrides, error_text_t *error)
{
    options_t options = debugger->options;
    input_options_t unwanted;
    if (!overrides_apply(overrides, &options, error) || !session_reading(&options, &unwanted, error))
        return false;
    if (!debugger_can_read_again(debugger) && !suits_stream(debugger, &options, error))
        return false;
    debugger->last_overrides = debugger->overrides;
    debugger->overrides = *overrides;
    debugger->has_changed_options = true;
    debugger_reload_changed(debugger);
    return true;
}

static bool add_to_old_pins(const debugger_t *debugger, override_t *pins, error_text_t *error)
{
    if (!debugger->channels.table.present)
        return fail(error, "This input has bytes and no channels, so it has no pins to choose.");
    error_text_t merged = merge_pins(&debugger->channels, debugger_options(debugger).reading.pins, pins->value);
    pins->is_cleared = !*merged.text;
    return snprintf(pins->value, sizeof pins->value, "%s", merged.text) < OPTION_LINE_BYTES ||
           fail(error, "The list of pins is too long.");
}

bool debugger_change_options(debugger_t *debugger, const char *line, const char **unanswered, error_text_t *error)
{
    overrides_t changes, overrides = debugger->overrides;
    bool has_change = false;
    if (!overrides_parse(line, &changes, error))
        return false;
    for (override_t *change = changes.items; change < changes.items + changes.count; change++) {
        if (unanswered && override_lacks_value(change)) {
            *unanswered = change->row->name;
            continue;
        }
        if (override_is(change, "pins") && *change->value && !add_to_old_pins(debugger, change, error))
            return false;
        if (!overrides_add(&overrides, change, error))
            return false;
        has_change = true;
    }
    return !has_change || take_overrides(debugger, &overrides, error);
}

bool debugger_undo_change(debugger_t *debugger, error_text_t *error)
{
    overrides_t overrides = debugger->last_overrides;
    if (!debugger->has_changed_options)
        return fail(error, "No option has been changed.");
    return take_overrides(debugger, &overrides, error);
}

error_text_t debugger_command_line(const debugger_t *debugger)
{
    options_t options = debugger_options(debugger);
    const overrides_t *overrides = &debugger->overrides;
    error_text_t line = {""};
    if (options.config.panel)
        append_option(&line, "panel", options.config.panel);
    if (options.has_rotation)
        append_option(&line, "rotate", options.config.rotated ? "180" : "0");
    if (options.config.assume_init)
        append_option(&line, "assume-init", "");
    if (options.config.address)
        append_option(&line, "address", words_of("%02X", options.config.address).text);
    if (options.reading.bus)
        append_option(&line, "bus", bus_option_value(options.reading.bus));
    if (options.reading.pins)
        append_option(&line, "pins", options.reading.pins);
    for (const override_t *other = overrides->items; other < overrides->items + overrides->count; other++) {
        const char *name = other->row->name;
        if (!other->is_cleared && !is_in_list(name, strlen(name), "panel rotate assume-init address bus pins"))
            append_option(&line, name, other->value);
    }
    return line;
}
