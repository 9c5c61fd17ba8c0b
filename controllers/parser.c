/* Gathers the bytes of a command, and executes it when it is whole. */
#include "controllers/parts.h"

#include <string.h>

static void execute(chip_t *chip, int64_t now_ps, const command_t *command, unsigned first_byte)
{
    parser_t *parser = &chip->parser;
    settings_t before = chip->settings;
    settings_load(&chip->settings, chip->controller, command, parser->bytes, first_byte, parser->count - 1);
    if (command_moves_pointer(command))
        return;
    if (memcmp(&before, &chip->settings, sizeof before) != 0)
        chip_follow_settings(chip, now_ps);
    if (command->action == ACTION_MODIFY_BEGIN || command->action == ACTION_MODIFY_END)
        ram_modify(chip, command->action == ACTION_MODIFY_BEGIN);
    effects_command(chip, command->action);
}

static parsed_t take_byte_of(chip_t *chip, int64_t now_ps, const command_t *command, uint8_t byte)
{
    parser_t *parser = &chip->parser;
    unsigned index = parser->count++;
    bool is_whole = index == command->params;
    parser->bytes[index] = byte;
    parser->command = is_whole ? NULL : command;
    if (command->eager && index)
        execute(chip, now_ps, command, index == 1 ? 0 : index);
    else if (is_whole)
        execute(chip, now_ps, command, 0);
    return (parsed_t){is_whole ? PARSED_WHOLE : PARSED_PART, command};
}

parsed_t chip_write_command(chip_t *chip, int64_t now_ps, bool dc, uint8_t byte)
{
    parser_t *parser = &chip->parser;
    if (chip_takes_as_parameter(chip, dc))
        return take_byte_of(chip, now_ps, parser->command, byte);

    /* An opcode ends a command that has too few parameters, and drops half of a column. */
    parser->command = NULL;
    chip->port.has_half = chip->port.has_read_half = false;
    const command_t *command = command_find(chip->controller, byte);
    if (chip->settings.reg[REG_LOCKED] && !(command && command->action == ACTION_LOCK))
        return (parsed_t){PARSED_LOCKED, NULL};
    parser->last_action = command ? command->action : ACTION_NONE;
    parser->count = 0;
    return command ? take_byte_of(chip, now_ps, command, byte) : (parsed_t){PARSED_UNDEFINED, NULL};
}
