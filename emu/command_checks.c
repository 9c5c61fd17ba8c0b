/* What can be wrong with one command, going by its table row. */
#include "emu/machine.h"

#include <string.h>

bool is_tolerated(const controller_t *chip, uint8_t opcode)
{
    return chip->tolerated.count && memchr(chip->tolerated.bytes, opcode, chip->tolerated.count);
}

bool has_seen_foreign(const oledemu_t *oled, uint8_t opcode)
{
    return oled->history.foreign[opcode / 8] >> opcode % 8 & 1;
}

/* The other chip that has the most of the undefined opcodes seen; and that opcode, unless it is negative. */
const controller_t *likely_chip(const oledemu_t *oled, int opcode, unsigned *votes)
{
    const controller_t *best = NULL, *other;
    *votes = 0;
    for (size_t i = 0; (other = controller_at(i)); i++) {
        const command_t *row = opcode < 0 ? NULL : command_find(other, (uint8_t)opcode);
        if (opcode >= 0 && (!row || row->action == ACTION_RESERVED))
            continue;
        unsigned count = 0;
        for (unsigned seen = 0; seen < 256; seen++)
            count += has_seen_foreign(oled, (uint8_t)seen) && command_find(other, (uint8_t)seen);
        if (count > *votes) {
            *votes = count;
            best = other;
        }
    }
    return best;
}

static void note_foreign(oledemu_t *oled, uint8_t opcode)
{
    history_t *history = &oled->history;
    if (!history->foreign_at.byte_index)
        history->foreign_at = oled->parser.at;
    history->foreign[opcode / 8] |= (uint8_t)(1U << opcode % 8);
}

void check_undefined(oledemu_t *oled, uint8_t opcode)
{
    const controller_t *chip = oled->chip;
    bool tolerated = is_tolerated(chip, opcode);
    const about_t *about = ABOUT(RULE_UNDEFINED, .detail = opcode, .as = tolerated ? AS_NOTE : AS_WARNING);
    note_foreign(oled, opcode);
    if (report_repeat(oled, about))
        return;
    unsigned votes;
    const controller_t *owner = likely_chip(oled, opcode, &votes);
    if (!owner) {
        report(oled, about,
               "%02X is not a command of the %s, or of any chip known here.\n"
               "Check that the command before it has the right number of parameters, and D/C# the right level.",
               opcode, chip->name);
        return;
    }
    const command_t *meant = command_find(owner, opcode);
    report(oled, about,
           "%02X is not a command of the %s; it is the %s's \"%s\".%s\nLeave it out%s, or use a driver for the %s.",
           opcode, chip->name, owner->name, meant->name, meant->params ? " The bytes after it run as commands." : "",
           meant->params ? " with its parameters" : "", chip->name);
}

static words_t sent_words(const oledemu_t *oled)
{
    return hex_words(oled->parser.bytes, oled->parser.count);
}

#define ABOUT_COMMAND(id) ABOUT(id, .detail = oled->parser.bytes[0], .at = &oled->parser.at)

static void report_range(oledemu_t *oled, const command_t *command, const field_t *field, unsigned bits)
{
    unsigned most = field->max ? field->max : field_of_byte(field, UINT8_MAX);
    report(oled, ABOUT_COMMAND(RULE_RANGE),
           "%s (%s) gives %u for %s; the %s takes %u to %u.\nSend a value in that range.", sent_words(oled).text,
           command->name, bits, field->target ? register_name(oled->chip, field->target) : "its low bits",
           oled->chip->name, field->min, most);
}

static void report_dummy(oledemu_t *oled, const command_t *command, const field_t *field)
{
    const char *effect = "";
    for (const field_t *other = command->fields; field_exists(other); other++)
        if (other->byte == field->byte && other->target)
            effect = ", and real parts take it as a column limit";
    uint8_t byte = oled->parser.bytes[field->byte];
    /* 7F and FF are the same last column. */
    severity_choice_t as = *effect && (byte ^ field->min) == 0x80 ? AS_NOTE : AS_WARNING;
    report(oled, ABOUT(RULE_SCROLL_DUMMY_BYTE, .as = as, .detail = field->byte, .at = &oled->parser.at),
           "Parameter %u of %s is %02X; it is a dummy byte%s.\nSend %02X for it. On the %s this command has %u "
           "parameters.",
           field->byte, sent_words(oled).text, byte, effect, field->min, oled->chip->name, command->params);
}

static void check_fields(oledemu_t *oled, const command_t *command)
{
    const uint8_t *bytes = oled->parser.bytes;
    uint8_t proper[1 + MAX_PARAMS] = {bytes[0]};
    oled->history.has_sino_pump |= bytes[0] == 0xAD && bytes[1] == 0x8B;
    for (const field_t *field = command->fields; field_exists(field); field++) {
        unsigned bits = field_bits(field, bytes);
        proper[field->byte] |= field->kind == FIELD_FIXED ? field->min : bytes[field->byte] & field->mask;
        if (field->kind == FIELD_DUMMY && bytes[field->byte] != field->min)
            report_dummy(oled, command, field);
        else if (field->kind <= FIELD_GUARDED && !field_in_range(field, bits))
            report_range(oled, command, field, bits);
        else if (field->listed && !(field->listed >> bits & 1))
            report(oled, ABOUT_COMMAND(RULE_UNLISTED_VALUE),
                   "%s (%s) is not among the values that the %s's datasheet lists.\n"
                   "Nothing, if the glass looks right; otherwise use a listed value.",
                   sent_words(oled).text, command->name, oled->chip->name);
    }
    if (command->action == ACTION_GRAY_TABLE || memcmp(proper, bytes, oled->parser.count) == 0 ||
        report_repeat(oled, ABOUT_COMMAND(RULE_SPARE_BITS)))
        return;
    char meaning[160];
    command_words(meaning, sizeof meaning, oled->chip, &oled->settings, command);
    report(oled, ABOUT_COMMAND(RULE_SPARE_BITS),
           "%s has bits outside its fields, and acts as %s: %s.\nSend %s, if that is what is meant.",
           sent_words(oled).text, hex_words(proper, oled->parser.count).text, meaning,
           hex_words(proper, oled->parser.count).text);
}

static void check_gray_table(oledemu_t *oled)
{
    const uint8_t *sent = oled->parser.bytes, *widths = oled->settings.next_gray, *reg = oled->settings.reg;
    for (unsigned level = 1; level < GRAY_LEVELS; level++) {
        if (sent[level] > oled->chip->clocking.max_gray_clocks) {
            report(oled, ABOUT_COMMAND(RULE_GRAY_TABLE),
                   "Level %u of the gray table is %u clocks wide; the %s takes at most %u.\n"
                   "Send exactly 15 rising widths after B8, or use B9 for the linear table.",
                   level, sent[level], oled->chip->name, oled->chip->clocking.max_gray_clocks);
            return;
        }
        if (level > 1 && widths[level] <= widths[level - 1]) {
            report(oled, ABOUT_COMMAND(RULE_GRAY_TABLE),
                   "The gray table does not rise: level %u is %u clocks wide, and level %u is %u.\n"
                   "Send exactly 15 rising widths after B8, or use B9 for the linear table.",
                   level - 1, widths[level - 1], level, widths[level]);
            return;
        }
    }
    if (widths[GRAY_LEVELS - 1] <= reg[REG_DISCHARGE] + reg[REG_PRECHARGE])
        report(oled, ABOUT_COMMAND(RULE_GRAY_TABLE),
               "The widest gray pulse is %u clocks, which is no more than discharge and precharge together.\n"
               "Widen the table, or shorten the phases with B1.",
               widths[GRAY_LEVELS - 1]);
}

static void check_addressing(oledemu_t *oled, const command_t *command)
{
    const uint8_t *reg = oled->settings.reg;
    bool is_window = command->action == ACTION_WINDOW;
    unsigned size = command->fields[0].also == REG_LINE ? oled->chip->lines : oled->chip->columns;
    if (is_window && oled->parser.bytes[2] >= size && reg[command->fields[1].target] < size - 1)
        report(oled, ABOUT_COMMAND(RULE_RANGE),
               "%s ends the %s at %u, which the %s masks to %u.\nSend the last address, which is at most %02X, and not "
               "the size.",
               sent_words(oled).text, command->name, oled->parser.bytes[2], oled->chip->name,
               reg[command->fields[1].target], size - 1);
    else if (is_window && reg[command->fields[0].target] > reg[command->fields[1].target])
        report(oled, ABOUT_COMMAND(RULE_WINDOW_REVERSED),
               "%s sets a %s from %u to %u, which ends before it starts.\n"
               "Send the first and the last address, not a start and a size.",
               sent_words(oled).text, command->name, reg[command->fields[0].target], reg[command->fields[1].target]);
    /* An init may set the window before the mode, so only data shows that the two are mixed. */
    oled->history.stream.mixes_modes = is_window == (reg[REG_ADDRESSING] >= ADDRESS_PAGE);
    oled->history.stream.opcode = oled->parser.bytes[0];
}

void check_command(oledemu_t *oled, const command_t *command, const settings_t *before)
{
    uint8_t opcode = oled->parser.bytes[0];
    check_fields(oled, command);
    if (command->action == ACTION_POINTER || command->action == ACTION_WINDOW)
        check_addressing(oled, command);
    if (command->fields[0].target == REG_ADDRESSING)
        oled->history.stream.mixes_modes = false;
    if (command->action == ACTION_GRAY_TABLE)
        check_gray_table(oled);
    if (command->action == ACTION_RESERVED) {
        note_foreign(oled, opcode);
        report(
            oled, ABOUT_COMMAND(RULE_RESERVED),
            "%02X is reserved on the %s, which has no scrolling; on Solomon chips such opcodes scroll.\nLeave it out.",
            opcode, oled->chip->name);
    }
    if (command->undocumented)
        report(oled, ABOUT_COMMAND(RULE_UNDOCUMENTED),
               "%02X (%s) is not in the %s's datasheet, though most parts sold under that name have it.\n"
               "Nothing, unless the firmware must run on early parts.",
               opcode, command->name, oled->chip->name);
    if (command->while_off && before->reg[REG_DISPLAY_ON])
        report(oled, ABOUT_COMMAND(RULE_WHILE_ON),
               "%s (%s) is sent while the display is on.\nSend AE before it, and AF after.", sent_words(oled).text,
               command->name);
}
