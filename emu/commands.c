/* Gathers command bytes, and executes each command when it is whole. */
#include "emu/machine.h"

#include <string.h>

enum { OPCODE_DISPLAY_ON = 0xAF };

void commands_reset(oledemu_t *oled)
{
    scan_stop(oled);
    settings_reset(&oled->settings, oled->chip);
    oled->parser = (parser_t){0};
    oled->effects = (effects_t){.shift_ps = PS_NEVER};
    oled->view.stale = true;
    oled->history.stream = (stream_t){0};
    oled->history.window_open = false;
    scan_retime(oled);
}

static bool changed_between(const settings_t *before, const settings_t *after, register_id_t first, register_id_t last)
{
    return memcmp(before->reg + first, after->reg + first, last - first + 1U) != 0;
}

static void note_pointer_move(oledemu_t *oled, const command_t *command)
{
    history_t *history = &oled->history;
    bool sets_line = command->fields[0].target == REG_LINE || command->fields[0].also == REG_LINE;
    /* The capture has missed the init, and a driver that sets windows will have selected a mode that has them. */
    if (command->action == ACTION_WINDOW && is_mode_assumed(oled) && oled->settings.reg[REG_ADDRESSING] == ADDRESS_PAGE)
        oled->settings.reg[REG_ADDRESSING] = ADDRESS_HORIZONTAL;
    history->stream.line_chosen |= sets_line;
    history->stream.column_chosen |= !sets_line;
    if (!sets_line && (oled->parser.undefined_before || command->fields[0].into != 0x0F))
        history->stream.stray_of = command->action == ACTION_POINTER ? oled->parser.undefined_before : 0;
    history->window_open = command->action == ACTION_WINDOW;
    history->window_length = 0;
    history->window_at = oled->parser.at;
}

static void read_modify_write(oledemu_t *oled, bool begin)
{
    parser_t *parser = &oled->parser;
    uint8_t *reg = oled->settings.reg;
    if (begin) {
        parser->modify_column = reg[REG_COLUMN];
        parser->modify_line = reg[REG_LINE];
    } else if (parser->modifying && reg[REG_ADDRESSING] == ADDRESS_COLUMN) {
        reg[REG_LINE] = parser->modify_line;
    } else if (parser->modifying) {
        reg[REG_COLUMN] = parser->modify_column;
    }
    parser->modifying = begin;
}

static void follow_settings(oledemu_t *oled, const command_t *command, const settings_t *before)
{
    const settings_t *after = &oled->settings;
    for (const field_t *field = command->fields; field_exists(field); field++)
        oled->history.set_at[field->target] = oled->parser.at;
    if (command->action == ACTION_POINTER || command->action == ACTION_WINDOW) {
        note_pointer_move(oled, command);
        return;
    }
    if (memcmp(before, after, sizeof *after) == 0)
        return;
    oled->scan.still_frames = 0;
    oled->view.stale |= changed_between(before, after, REG_SEGMENT_REMAP, REG_SEG_SWAP);
    scan_retime(oled);
}

/* These are what an init sends and a running program does not. */
static void note_set_up(oledemu_t *oled, const command_t *command)
{
    register_id_t first = command->fields[0].target;
    if (first == REG_MULTIPLEX || first == REG_OSCILLATOR || (first == REG_PUMP && oled->settings.reg[REG_PUMP])) {
        oled->history.configured = true;
        if (first != REG_PUMP)
            oled->history.reinit_data = oled->history.data + 1;
    }
}

static void execute(oledemu_t *oled, const command_t *command, unsigned first_byte)
{
    parser_t *parser = &oled->parser;
    settings_t before = oled->settings;
    settings_load(&oled->settings, oled->chip, command, parser->bytes, first_byte, parser->count - 1);
    follow_settings(oled, command, &before);
    if (parser->count <= command->params)
        return;
    parser->command = NULL;
    instance_seen(oled,
                  &(seen_t){.at = parser->at, .command = command, .bytes = parser->bytes, .count = parser->count});
    check_command(oled, command, &before);
    if (command->action == ACTION_POINTER || command->action == ACTION_WINDOW)
        return;
    if (command->action == ACTION_MODIFY_BEGIN || command->action == ACTION_MODIFY_END)
        read_modify_write(oled, command->action == ACTION_MODIFY_BEGIN);
    note_set_up(oled, command);
    effects_command(oled, command, &before);
    power_command(oled, command, &before);
}

static void take_parameter(oledemu_t *oled, uint8_t byte)
{
    parser_t *parser = &oled->parser;
    const command_t *command = parser->command;
    parser->bytes[parser->count++] = byte;
    if (byte == OPCODE_DISPLAY_ON && command->fields[0].target != REG_CONTRAST) {
        oled->history.on_swallowed_by = command;
        oled->history.on_swallowed_at = parser->at;
    }
    if (command->eager)
        execute(oled, command, parser->count == 2 ? 0 : parser->count - 1);
    else if (parser->count > command->params)
        execute(oled, command, 0);
}

static void end_what_was_open(oledemu_t *oled, uint8_t opcode)
{
    parser_t *parser = &oled->parser;
    if (parser->command) {
        report(oled, ABOUT(RULE_PARAMETER_AS_COMMAND, .detail = parser->bytes[0], .at = &parser->at),
               "%02X (%s) is still owed a parameter when %02X comes with D/C# low, and is taken as a new command.\n"
               "Send parameters with D/C# high, as data.",
               parser->bytes[0], parser->command->name, opcode);
        instance_seen(oled, &(seen_t){.kind = SEEN_IGNORED, .at = parser->at, .bytes = parser->bytes, .count = 1});
    }
    if (parser->has_half)
        report(oled, ABOUT(RULE_ODD_BYTE),
               "An odd number of data bytes was sent, and the last is dropped.\n"
               "Send two bytes, which is four pixels, for each column address.");
    parser->command = NULL;
    parser->has_half = parser->read_half = false;
    if (oled->history.stream.length) {
        check_stream(oled);
        oled->history.stream = (stream_t){0};
    }
}

static void refuse_while_locked(oledemu_t *oled, uint8_t opcode)
{
    oled->history.on_ignored |= opcode == OPCODE_DISPLAY_ON;
    instance_seen(oled, &(seen_t){.kind = SEEN_IGNORED, .at = moment_now(oled), .bytes = &opcode, .count = 1});
    report(oled, ABOUT(RULE_LOCKED), "The chip is locked, and ignores %02X.\nSend FD 12 first.", opcode);
}

void commands_take(oledemu_t *oled, uint8_t byte, bool data)
{
    parser_t *parser = &oled->parser;
    oled->history.commands++;
    if (parser->command && data == oled->chip->params_are_data) {
        take_parameter(oled, byte);
        return;
    }
    end_what_was_open(oled, byte);
    const command_t *command = command_find(oled->chip, byte);
    if (oled->settings.reg[REG_LOCKED] && !(command && command->action == ACTION_LOCK)) {
        refuse_while_locked(oled, byte);
        return;
    }
    /* Blank pixels that are run as commands are a row of 00s. */
    oled->history.pixel_like_commands += !command || byte == parser->bytes[0];
    parser->undefined_before = parser->was_undefined ? parser->bytes[0] : 0;
    parser->was_undefined = !command;
    parser->at = moment_now(oled);
    parser->bytes[0] = byte;
    parser->count = 1;
    parser->command = command;
    parser->ram_mode = command ? command->action : ACTION_NONE;
    if (!command) {
        instance_seen(oled, &(seen_t){.at = parser->at, .bytes = &byte, .count = 1});
        check_undefined(oled, byte);
        return;
    }
    if (command->action == ACTION_WINDOW)
        check_window(oled);
    if (!command->params)
        execute(oled, command, 0);
}
