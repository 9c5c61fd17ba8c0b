/* A cause in words. */
#include "emu/cause/cause.h"
#include "emu/wording.h"

bool cause_is_named_by(const cause_t *cause, const finding_t *finding)
{
    const slip_t *slip = &cause->slip;
    if (!cause_clears(cause, finding))
        return false;
    if (slip->kind == SLIP_AS_FOUND)
        return finding->rule == slip->finding.rule && finding->detail == slip->finding.detail;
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

static void explain_missing(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    unsigned params = slip->meant.count - 1U, given = params - slip->edit.count;
    words_t effect = words_of("The chip is still waiting for %s.", slip->edit.count == 1 ? "it" : "them");
    if (slip->sent.count > 1 + given)
        effect = words_of("So the chip takes the next %s, %s, for %s.", slip->sent.count > 2 + given ? "bytes" : "byte",
                          hex_words(slip->sent.bytes + 1 + given, slip->sent.count - 1 - given).text,
                          slip->edit.count == 1 ? "it" : "them");
    words_t lack = params == 1
                       ? words_of("needs a parameter, but none is given")
                       : words_of("needs %u parameters, but %u %s given", params, given, given == 1 ? "is" : "are");
    finding_text_format(text, "%s %s. %s%s\nSend the whole command, such as %s.",
                        named(controller, slip->sent.bytes[0]).text, lack.text, effect.text,
                        slip->other ? words_of(" The shorter form is right for the %s.", slip->other->name).text : "",
                        bytes_of(&slip->meant).text);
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
    finding_text_format(text, "%s is probably a mistyped %s.%s\nChange %02X to %02X.",
                        named(controller, sent->bytes[0]).text, named(controller, slip->meant.bytes[0]).text,
                        effect.text, sent->bytes[0], slip->meant.bytes[0]);
}

/* "first column 0, last column 127" */
static words_t meaning_of(const controller_t *controller, const command_bytes_t *command)
{
    words_t words;
    settings_t settings;
    settings_reset(&settings, controller);
    settings_run(&settings, controller, (bytes_t){command->bytes, command->count});
    command_words(words.text, sizeof words.text, controller, &settings, command_find(controller, command->bytes[0]));
    return words;
}

static void explain_mistyped_parameter(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    finding_text_format(text, "%s means: %s. It is probably a mistyped %s, which means: %s.\nChange %02X to %02X.",
                        bytes_of(&slip->sent).text, meaning_of(controller, &slip->sent).text,
                        bytes_of(&slip->meant).text, meaning_of(controller, &slip->meant).text,
                        slip->sent.bytes[slip->position], slip->meant.bytes[slip->position]);
}

static void explain_undone(const slip_t *slip, const controller_t *controller, finding_text_t *text)
{
    if (slip->kind == SLIP_UNDONE_BY_POWER)
        finding_text_format(text,
                            "%s goes off here, so the chip loses its init, and the init is not sent again.\n"
                            "Send the whole init again after the power comes back: %s.",
                            rail_name(controller, RAIL_VDD), hex_words(slip->edit.bytes, slip->edit.count).text);
    else
        finding_text_format(text,
                            "RES# goes low here, and that reset undoes the commands before it.\n"
                            "Pulse RES# before the init, or send these commands again after the pulse: %s.",
                            hex_words(slip->edit.bytes, slip->edit.count).text);
}

rule_id_t cause_explain(const cause_t *cause, const controller_t *controller, finding_text_t *text)
{
    const slip_t *slip = &cause->slip;
    uint8_t sent = slip->sent.bytes[slip->position], meant = slip->meant.bytes[slip->position];
    words_t command = named(controller, slip->meant.bytes[0]), whole = bytes_of(&slip->meant);
    switch (slip->kind) {
    case SLIP_MISTYPED_OPCODE:
        explain_mistyped_opcode(slip, controller, text);
        return RULE_MISTYPED;
    case SLIP_DECIMAL_FOR_HEX:
        finding_text_format(
            text, "%s is sent with %02X, which is %u in decimal. The 0x was probably left out.\nWrite 0x%02X: %s.",
            command.text, sent, sent, meant, whole.text);
        return RULE_WRONG_BASE;
    case SLIP_HEX_FOR_DECIMAL:
        finding_text_format(
            text, "%s is sent with %02X, but the decimal number %u was probably meant.\nWrite %u without 0x: %s.",
            command.text, sent, meant, meant, whole.text);
        return RULE_WRONG_BASE;
    case SLIP_PARAMETER_MISSING:
        explain_missing(slip, controller, text);
        return RULE_PARAMETER_MISSING;
    case SLIP_PARAMETER_EXTRA:
        finding_text_format(
            text,
            "%s is given %u parameters, as on the %s, but the %s takes %u. The rest are run as commands.\n"
            "Send only %s.",
            command.text, slip->sent.count - 1U, slip->other->name, controller->name, slip->meant.count - 1U,
            whole.text);
        return RULE_PARAMETER_EXTRA;
    case SLIP_SENT_AS_DATA:
    case SLIP_PARAMETER_AS_DATA:
        finding_text_format(text,
                            "%s is sent as data, so it goes to the RAM and is not executed.\n"
                            "Send %s as a command: with D/C# low, or after the control byte 00 on I2C.",
                            command.text, hex_words(slip->edit.bytes, slip->edit.count).text);
        return RULE_SENT_AS_DATA;
    case SLIP_UNDONE_BY_RESET:
    case SLIP_UNDONE_BY_POWER:
        explain_undone(slip, controller, text);
        return RULE_INIT_UNDONE;
    default:
        explain_mistyped_parameter(slip, controller, text);
        return RULE_MISTYPED;
    }
}
