/* A cause in words. */
#include "emu/cause/cause.h"
#include "emu/wording.h"

#include <string.h>

bool cause_is_named_by(const cause_t *cause, const finding_t *finding)
{
    const slip_t *slip = &cause->slip;
    if (!cause_clears(cause, finding))
        return false;
    if (slip->kind == SLIP_AS_FOUND)
        return has_key(finding, slip->finding);
    return (slip->kind == SLIP_PARAMETER_AS_DATA && finding->rule == RULE_PARAMETER_AS_DATA) ||
           (slip->kind == SLIP_PARAMETER_AS_COMMAND && finding->rule == RULE_PARAMETER_AS_COMMAND);
}

/* "8D (charge pump)" */
static words_t named(const controller_t *controller, uint8_t opcode)
{
    const command_t *command = command_find(controller, opcode);
    return command ? words_of("%02X (%s)", opcode, command->name) : words_of("%02X", opcode);
}

static words_t bytes_of(const command_bytes_t *command)
{
    return hex_words(command->bytes, command->count);
}

static bool sets_one_value(const command_t *command)
{
    return command->fields[0].target && !field_exists(&command->fields[1]);
}

/* What a whole command sets: "64", or "first column 0, last column 127". */
static words_t value_of(const controller_t *controller, const command_bytes_t *bytes)
{
    const command_t *command = command_find(controller, bytes->bytes[0]);
    settings_t settings;
    settings_reset(&settings, controller);
    settings_run(&settings, controller, (bytes_t){bytes->bytes, bytes->count});
    if (sets_one_value(command))
        return register_words(controller, &settings, command->fields[0].target);
    words_t words;
    command_words(words.text, sizeof words.text, controller, &settings, command);
    return words;
}

/* "set the multiplex ratio to 64: A8 3F". A command that does more than set one value is only named. */
static words_t instruction_for(const controller_t *controller, const command_bytes_t *bytes)
{
    const command_t *command = command_find(controller, bytes->bytes[0]);
    if (bytes->count == 1 || !sets_one_value(command))
        return words_of("send the \"%s\" command: %s", command->name, bytes_of(bytes).text);
    return words_of("set the %s to %s: %s", command->name, value_of(controller, bytes).text, bytes_of(bytes).text);
}

static void explain_missing(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    unsigned params = slip->meant.count - 1U, given = params - slip->edit.count;
    const char *missing = slip->edit.count == 1 ? "the missing parameter" : "the missing parameters";
    words_t effect = words_of("The chip is still waiting for %s.", missing);
    if (slip->sent.count > 1 + given)
        effect = words_of("The chip takes the next %s, %s, instead.", slip->sent.count > 2 + given ? "bytes" : "byte",
                          hex_words(slip->sent.bytes + 1 + given, slip->sent.count - 1 - given).text);
    words_t need = params == 1 ? words_of("a parameter") : words_of("%u parameters", params);
    words_t supply = given ? words_of("only %u %s", given, given == 1 ? "is" : "are") : words_of("none is");
    finding_text_format(text, "%s needs %s, but %s given. %s%s\nAdd %s. For example, %s.",
                        named(controller, slip->sent.bytes[0]).text, need.text, supply.text, effect.text,
                        slip->other ? words_of(" The shorter form is right for the %s.", slip->other->name).text : "",
                        missing, instruction_for(controller, &slip->meant).text);
}

static void explain_mistyped_opcode(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    const command_bytes_t *sent = &slip->sent;
    words_t effect = {""};
    if (!command_find(controller, sent->bytes[0]))
        effect = words_of(" The %s has no command %02X.", controller->name, sent->bytes[0]);
    else if (sent->count > slip->meant.count)
        effect = words_of(" It takes %s as its parameter%s.", hex_words(sent->bytes + 1, sent->count - 1U).text,
                          sent->count > 2 ? "s" : "");
    finding_text_format(text, "%s is probably a mistyped %s.%s\nChange %02X to %02X, to %s.",
                        named(controller, sent->bytes[0]).text, named(controller, slip->meant.bytes[0]).text,
                        effect.text, sent->bytes[0], slip->meant.bytes[0],
                        instruction_for(controller, &slip->meant).text);
}

static void explain_mistyped_parameter(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    finding_text_format(
        text, "%s sets the %s to %s. It is probably a mistyped %s, which sets it to %s.\nChange %02X to %02X, to %s.",
        bytes_of(&slip->sent).text, command_find(controller, slip->sent.bytes[0])->name,
        value_of(controller, &slip->sent).text, bytes_of(&slip->meant).text, value_of(controller, &slip->meant).text,
        slip->sent.bytes[slip->position], slip->meant.bytes[slip->position],
        instruction_for(controller, &slip->meant).text);
}

static void explain_wrong_base(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    uint8_t sent = slip->sent.bytes[slip->position], meant = slip->meant.bytes[slip->position];
    words_t command = named(controller, slip->meant.bytes[0]), instruction = instruction_for(controller, &slip->meant);
    const char *part = slip->position ? "A parameter" : "The opcode";
    if (slip->kind == SLIP_DECIMAL_FOR_HEX)
        finding_text_format(text,
                            "%s of %s is sent as %02X, which is %u in decimal. The 0x was probably left out.\n"
                            "Write 0x%02X in place of %u, to %s.",
                            part, command.text, sent, sent, meant, sent, instruction.text);
    else
        finding_text_format(text,
                            "%s of %s is sent as 0x%02X, but the decimal number %u was probably meant.\n"
                            "Write %u in place of 0x%02X, to %s.",
                            part, command.text, sent, meant, meant, sent, instruction.text);
}

/* The commands of an edit. It can have more bytes than a words_t has room for. */
typedef struct {
    words_t names; /* the "charge pump" command and 3 more */
    char bytes[3 * MAX_EDIT_BYTES];
} commands_in_words_t;

static commands_in_words_t commands_in_words(const controller_t *controller, const edit_t *edit)
{
    commands_in_words_t words = {0};
    unsigned more = 0;
    const command_t *first = command_find(controller, edit->bytes[0]);
    for (unsigned at = 1U + first->params; at < edit->count; more++)
        at += 1U + command_find(controller, edit->bytes[at])->params;
    words.names = words_of("the \"%s\" command%s", first->name, more ? words_of(" and %u more", more).text : "");
    for (size_t i = 0; i < edit->count; i++)
        text_format(words.bytes + strlen(words.bytes), sizeof " FF", i ? " %02X" : "%02X", edit->bytes[i]);
    return words;
}

static void explain_sent_as_data(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    commands_in_words_t commands = commands_in_words(controller, &slip->edit);
    finding_text_format(text,
                        "%s is sent as data, so the chip stores it as pixels and does not run it.\n"
                        "Send %s with D/C# low, or after the control byte 00 on I2C: %s.",
                        named(controller, slip->meant.bytes[0]).text, commands.names.text, commands.bytes);
}

static rule_id_t explain_parameter_level(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    bool is_data = slip->kind == SLIP_PARAMETER_AS_DATA;
    finding_text_format(text,
                        "The parameters of %s are sent with D/C# %s, but the %s takes them with D/C# %s.\n"
                        "Send the parameters as %s, to %s.",
                        named(controller, slip->meant.bytes[0]).text, is_data ? "high" : "low", controller->name,
                        is_data ? "low" : "high", is_data ? "commands" : "data",
                        instruction_for(controller, &slip->meant).text);
    return is_data ? RULE_PARAMETER_AS_DATA : RULE_PARAMETER_AS_COMMAND;
}

static void explain_undone(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    commands_in_words_t commands = commands_in_words(controller, &slip->edit);
    if (slip->kind == SLIP_UNDONE_BY_POWER)
        finding_text_format(text,
                            "%s goes off here, so the chip loses its settings. The init is not sent again afterwards.\n"
                            "After the power comes back, send the init again. It needs %s: %s.",
                            rail_name(controller, RAIL_VDD), commands.names.text, commands.bytes);
    else
        finding_text_format(text,
                            "RES# goes low here, and that reset undoes the commands before it.\n"
                            "Pulse RES# before the init. Or, after the pulse, repeat %s: %s.",
                            commands.names.text, commands.bytes);
}

rule_id_t cause_explain(const cause_t *cause, const controller_t *controller, finding_text_t *text)
{
    const slip_t *slip = &cause->slip;
    switch (slip->kind) {
    case SLIP_MISTYPED_OPCODE:
        explain_mistyped_opcode(slip, controller, text);
        return RULE_MISTYPED;
    case SLIP_DECIMAL_FOR_HEX:
    case SLIP_HEX_FOR_DECIMAL:
        explain_wrong_base(slip, controller, text);
        return RULE_WRONG_BASE;
    case SLIP_PARAMETER_MISSING:
        explain_missing(slip, controller, text);
        return RULE_PARAMETER_MISSING;
    case SLIP_PARAMETER_EXTRA:
        finding_text_format(text,
                            "%s is given %u parameters, as on the %s, but the %s takes %u. The chip runs the others as "
                            "commands.\nLeave out the extra parameters, and %s.",
                            named(controller, slip->meant.bytes[0]).text, slip->sent.count - 1U, slip->other->name,
                            controller->name, slip->meant.count - 1U, instruction_for(controller, &slip->meant).text);
        return RULE_PARAMETER_EXTRA;
    case SLIP_SENT_AS_DATA:
        explain_sent_as_data(slip, controller, text);
        return RULE_SENT_AS_DATA;
    case SLIP_PARAMETER_AS_DATA:
    case SLIP_PARAMETER_AS_COMMAND:
        return explain_parameter_level(slip, controller, text);
    case SLIP_UNDONE_BY_RESET:
    case SLIP_UNDONE_BY_POWER:
        explain_undone(slip, controller, text);
        return RULE_INIT_UNDONE;
    default:
        explain_mistyped_parameter(slip, controller, text);
        return RULE_MISTYPED;
    }
}
