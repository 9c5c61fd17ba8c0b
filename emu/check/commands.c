/* Follows the bytes of each command, and hands the whole command to the rules that are about it. */
#include "emu/check/shared.h"

#include <string.h>

void check_opening(checker_t *checker, bool dc, const uint8_t *bytes, size_t count)
{
    whole_run_t *run = &checker->run;
    size_t used = (size_t)(run->commands + run->data), room = sizeof run->opening - used;
    memcpy(run->opening + used, bytes, count < room ? count : room);
    if (used)
        return;
    run->opens_with_data = dc;
    run->first_at = next_byte(checker);
}

void check_opcode_comes(checker_t *checker, uint8_t opcode)
{
    const chip_t *chip = chip_of(checker);
    const parser_t *parser = &chip->parser;
    since_reset_t *memory = &checker->since_reset;
    /* If the same command starts again, nothing is lost. */
    bool is_restart = parser->count == 1 && opcode == parser->bytes[0];
    if (parser->command)
        report(checker,
               ABOUT(RULE_PARAMETER_AS_COMMAND, .detail = parser->bytes[0], .as = is_restart ? AS_NOTE : AS_WARNING,
                     .at = &memory->command_at),
               "%02X (%s) needs a parameter, but %02X was sent with D/C# low, so it is taken as a new command.\n"
               "Send parameters with D/C# high, as data.",
               parser->bytes[0], parser->command->name, opcode);
    if (chip->port.has_half)
        report(checker, ABOUT(RULE_ODD_BYTE),
               "An odd number of data bytes was sent, so the last one is dropped.\n"
               "Send two bytes, which is four pixels, for each column address.");
    if (memory->stream.length) {
        check_burst_end(checker);
        check_stream_end(checker);
        memory->stream = (stream_t){0};
    }
    if (!memory->window_length)
        return;
    const command_t *command = command_find(chip->controller, opcode);
    if (command && command->action == ACTION_WINDOW && !chip->settings.reg[REG_LOCKED])
        check_window_end(checker);
}

static void check_while_locked(checker_t *checker, uint8_t opcode)
{
    const command_t *command = command_find(controller_of(checker), opcode);
    settings_t after = {0};
    if (command && !command->params)
        settings_load(&after, controller_of(checker), command, &opcode, 0, 0);
    if (after.reg[REG_DISPLAY_ON])
        checker->since_reset.ignored_on = occasion_now(checker);
    if (is_repeat(checker, ABOUT(RULE_LOCKED)))
        return;
    advice_t advice = advise_value_before(checker, moment_now(checker), REG_LOCKED, 0);
    report_anew(checker, ABOUT(RULE_LOCKED, .edit = &advice.edit),
                "The chip is locked, so it ignores %02X.\nUnlock the chip first: %s.", opcode, advice.bytes.text);
}

static void note_opcode(checker_t *checker, uint8_t opcode, bool is_undefined)
{
    since_reset_t *memory = &checker->since_reset;
    /* Blank pixels that are run as commands are a long row of zeros. */
    checker->run.pixel_like_commands += is_undefined || (!opcode && !memory->opcode);
    memory->undefined_before = memory->opcode_is_undefined ? memory->opcode : 0;
    memory->opcode_is_undefined = is_undefined;
    memory->opcode = opcode;
    memory->command_at = moment_now(checker);
}

static void note_registers(checker_t *checker, const command_t *command, const settings_t *before)
{
    since_reset_t *memory = &checker->since_reset;
    register_id_t previous = REG_NONE;
    for (const field_t *field = command->fields; field_exists(field); field++) {
        register_id_t id = field->target;
        if (!id || id == previous)
            continue;
        setter_t *setter = &memory->set_by[id];
        bool is_unknown = setter->is_unknown && setter->at.byte_index == memory->command_at.byte_index;
        *setter = (setter_t){memory->command_at, (uint8_t)(1 + command->params), .is_unknown = is_unknown};
        if (before->reg[id] != registers_of(checker)[id] && !command_moves_pointer(command))
            note_register_change(checker, id, before->reg[id]);
        previous = id;
    }
}

/* An init sends these, and a running program does not. */
static void note_init(checker_t *checker, const command_t *command)
{
    since_reset_t *memory = &checker->since_reset;
    bool sets_scan = command_sets(command, REG_MULTIPLEX) || command_sets(command, REG_OSCILLATOR);
    memory->is_configured |= sets_scan || (command_sets(command, REG_PUMP) && registers_of(checker)[REG_PUMP]);
    if (sets_scan)
        memory->init_data = checker->run.data + 1;
}

static void check_traits(checker_t *checker, const command_t *command, const settings_t *before)
{
    const chip_t *chip = chip_of(checker);
    uint8_t opcode = chip->parser.bytes[0];
    const moment_t *at = &checker->since_reset.command_at;
    if (command->action == ACTION_RESERVED) {
        advice_t advice = advise_instead(checker, NULL, 0);
        note_undefined(checker, opcode);
        report(checker, ABOUT(RULE_RESERVED, .detail = opcode, .at = at, .edit = &advice.edit),
               "%02X is reserved on the %s, and its datasheet does not say what it does.\nLeave it out.", opcode,
               chip->controller->name);
    }
    if (command->undocumented)
        report(checker, ABOUT(RULE_UNDOCUMENTED, .detail = opcode, .at = at),
               "%02X (%s) is not in the %s's datasheet, but most parts that are sold under that name have it.\n"
               "Nothing is needed, unless the firmware must run on early parts.",
               opcode, command->name, chip->controller->name);
    if (!command->while_off || !before->reg[REG_DISPLAY_ON])
        return;
    advice_t advice = advise_while_off(checker);
    report(checker, ABOUT(RULE_WHILE_ON, .detail = opcode, .at = at, .edit = &advice.edit),
           "%s (%s) is sent while the display is on.\nSwitch the display off with %s before it, and on with %s "
           "after it.",
           hex_words(chip->parser.bytes, chip->parser.count).text, command->name,
           value_bytes(checker, REG_DISPLAY_ON, 0).text, value_bytes(checker, REG_DISPLAY_ON, 1).text);
}

static void note_drawing(checker_t *checker, const command_t *command)
{
    since_reset_t *memory = &checker->since_reset;
    if (!command_draws(command) || !memory->drawing_began.has_come)
        memory->drawing_began = (occasion_t){command_draws(command), memory->command_at};
}

static void check_whole_command(checker_t *checker, const command_t *command, const settings_t *before)
{
    note_registers(checker, command, before);
    check_fields(checker, command);
    note_drawing(checker, command);
    if (command_moves_pointer(command)) {
        note_pointer_command(checker, command);
        return;
    }
    if (command_sets(command, REG_ADDRESSING))
        checker->since_reset.stream.mixes_modes = false;
    if (memcmp(before->reg + FIRST_MAPPING_REGISTER, registers_of(checker) + FIRST_MAPPING_REGISTER,
               LAST_MAPPING_REGISTER + 1 - FIRST_MAPPING_REGISTER) != 0 ||
        before->reg[REG_INVERT] != registers_of(checker)[REG_INVERT])
        checker->since_power_up.picture_changed_ps = time_now(checker);
    check_traits(checker, command, before);
    note_init(checker, command);
    check_scroll_command(checker, command, before);
    check_switching(checker, command, before);
}

void check_command_byte(checker_t *checker, uint8_t byte, parsed_t parsed, const settings_t *before)
{
    checker->run.commands++;
    if (parsed.outcome == PARSED_LOCKED) {
        check_while_locked(checker, byte);
        return;
    }
    if (chip_of(checker)->parser.count <= 1)
        note_opcode(checker, byte, !parsed.command);
    if (!parsed.command)
        check_undefined(checker, byte);
    else if (parsed.outcome == PARSED_WHOLE)
        check_whole_command(checker, parsed.command, before);
}

void check_unknown_parameter(checker_t *checker)
{
    const parser_t *parser = &chip_of(checker)->parser;
    since_reset_t *memory = &checker->since_reset;
    for (const field_t *field = parser->command->fields; field_exists(field); field++)
        if (field->target && field->byte == parser->count)
            memory->set_by[field->target] = (setter_t){.at = memory->command_at, .is_unknown = true};
    checker->run.lacks_pixels |= command_moves_pointer(parser->command);
}

void check_read_on_serial_bus(checker_t *checker, bool dc)
{
    report(checker, ABOUT(RULE_READ_UNSUPPORTED),
           "The host reads the %s, but the %s does not allow that on this bus.\n"
           "Keep a copy of the picture in the host, or use the 8080 or 6800 bus.",
           dc ? "RAM" : "status", controller_of(checker)->name);
}
