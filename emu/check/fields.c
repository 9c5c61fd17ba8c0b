/* What can be wrong with the parameters of one command, going by its table row. */
#include "emu/check/shared.h"

#include <string.h>

static words_t sent_words(const checker_t *checker)
{
    return hex_words(chip_of(checker)->parser.bytes, chip_of(checker)->parser.count);
}

static about_t about_command(const checker_t *checker, rule_id_t rule)
{
    return (about_t){rule, chip_of(checker)->parser.bytes[0], .at = &checker->since_reset.command_at};
}

/* The same command with other bits in one field. */
static advice_t advise_bits(const checker_t *checker, const field_t *field, unsigned bits)
{
    const parser_t *parser = &chip_of(checker)->parser;
    uint8_t bytes[1 + MAX_PARAMS];
    memcpy(bytes, parser->bytes, sizeof bytes);
    bytes[field->byte] = (uint8_t)((bytes[field->byte] & ~field->mask) | bits * mask_unit(field->mask));
    return advise_instead(checker, bytes, parser->count);
}

static void report_range(checker_t *checker, const command_t *command, const field_t *field, unsigned bits)
{
    const controller_t *controller = controller_of(checker);
    about_t about = about_command(checker, RULE_RANGE);
    about.as = field->is_lenient ? AS_NOTE : AS_WARNING;
    if (is_repeat(checker, &about))
        return;
    unsigned most = field->max ? field->max : field_of_byte(field, UINT8_MAX);
    unsigned usual = field_bits(field, settings_encode_command(recommended_of(checker), command).bytes);
    bool has_usual = field->target && field_in_range(field, usual);
    advice_t advice = advise_bits(checker, field, has_usual ? usual : bits < field->min ? field->min : most);
    about.edit = &advice.edit;
    report_anew(
        checker, &about, "%s (%s) sets %s to %u, but the %s takes %u to %u.\nSend a value in that range, such as %s.%s",
        sent_words(checker).text, command->name,
        field->target ? words_of("the %s", register_label(controller, field->target).text).text : "its low bits", bits,
        controller->name, field->min, most, advice.bytes.text,
        field->is_lenient ? " Nothing is needed if the firmware does this on purpose, to hold the scan on one row."
                          : "");
}

static void report_dummy(checker_t *checker, const command_t *command, const field_t *field)
{
    bool is_column = false;
    for (const field_t *other = command->fields; field_exists(other); other++)
        is_column |= other->byte == field->byte && other->target;
    uint8_t byte = chip_of(checker)->parser.bytes[field->byte];
    advice_t advice = advise_bits(checker, field, field->min);
    about_t about = about_command(checker, RULE_SCROLL_DUMMY_BYTE);
    about.detail = field->byte;
    about.edit = &advice.edit;
    /* A column has seven bits, so the top bit makes no difference. */
    about.as = is_column && (byte ^ field->min) == 0x80 ? AS_NOTE : AS_WARNING;
    report(checker, &about,
           "Parameter %u of %s is %02X. It is a dummy byte%s.\nSend %02X for it: %s. On the %s this command has %u "
           "parameters.",
           field->byte, sent_words(checker).text, byte, is_column ? ", and real parts take it as a column limit" : "",
           field->min, advice.bytes.text, controller_of(checker)->name, command->params);
}

/* Some opcodes switch the pump on one chip, and do something else on another. */
static void note_foreign_pump(checker_t *checker, const uint8_t *bytes, unsigned count)
{
    const controller_t *other;
    for (size_t i = 0; (other = controller_at(i)) && !checker->since_reset.pump_command_of; i++) {
        const command_t *command = command_for(other, REG_PUMP);
        if (!command || command->opcode != bytes[0] || command->params + 1U != count)
            continue;
        settings_t settings = {.reg[REG_PUMP] = 1};
        if (memcmp(settings_encode_command(&settings, command).bytes, bytes, count) == 0)
            checker->since_reset.pump_command_of = other;
    }
}

static void report_spare_bits(checker_t *checker, const command_t *command, const uint8_t *proper)
{
    const chip_t *chip = chip_of(checker);
    for (const field_t *field = command->fields; field_exists(field); field++)
        checker->since_reset.set_by[field->target].has_spare_bits = true;
    about_t about = about_command(checker, RULE_SPARE_BITS);
    if (is_repeat(checker, &about))
        return;
    note_foreign_pump(checker, chip->parser.bytes, chip->parser.count);
    char meaning[160];
    command_words(meaning, sizeof meaning, chip->controller, &chip->settings, command);
    advice_t advice = advise_instead(checker, proper, chip->parser.count);
    about.edit = &advice.edit;
    report_anew(
        checker, &about,
        "%s has bits that the command does not use, so it acts as %s (%s: %s).\nSend %s, if that is what you mean.",
        sent_words(checker).text, advice.bytes.text, command->name, meaning, advice.bytes.text);
}

static void check_gray_table(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    const uint8_t *sent = chip->parser.bytes, *widths = chip->settings.next_gray;
    unsigned level = 1, most = chip->controller->gray.max_clocks;
    while (level < GRAY_LEVELS && sent[level] <= most && (level == 1 || widths[level] > widths[level - 1]))
        level++;
    if (level == GRAY_LEVELS)
        return;
    uint8_t linear = command_doing(chip->controller, ACTION_GRAY_LINEAR)->opcode;
    advice_t advice = advise_instead(checker, &linear, 1);
    about_t about = about_command(checker, RULE_GRAY_TABLE);
    about.edit = &advice.edit;
    words_t fault = sent[level] > most
                        ? words_of("Level %u of the gray table is %u clocks wide; the %s takes at most %u", level,
                                   sent[level], chip->controller->name, most)
                        : words_of("The gray table does not rise: level %u is %u clocks wide, and level %u is %u",
                                   level - 1, widths[level - 1], level, widths[level]);
    report(checker, &about, "%s.\nSend exactly 15 rising widths after %02X, or select the linear table: %s.",
           fault.text, sent[0], advice.bytes.text);
}

void check_fields(checker_t *checker, const command_t *command)
{
    const parser_t *parser = &chip_of(checker)->parser;
    const uint8_t *bytes = parser->bytes;
    uint8_t proper[1 + MAX_PARAMS] = {bytes[0]};
    if (command->action == ACTION_GRAY_TABLE) {
        check_gray_table(checker);
        return;
    }
    for (const field_t *field = command->fields; field_exists(field); field++) {
        unsigned bits = field_bits(field, bytes);
        proper[field->byte] |= field->kind == FIELD_FIXED ? field->min : bytes[field->byte] & field->mask;
        if (field->kind == FIELD_DUMMY && bytes[field->byte] != field->min) {
            report_dummy(checker, command, field);
        } else if (field->kind <= FIELD_GUARDED && !field_in_range(field, bits)) {
            report_range(checker, command, field, bits);
        } else if (field->listed && !(field->listed >> bits & 1)) {
            about_t about = about_command(checker, RULE_UNLISTED_VALUE);
            report(checker, &about,
                   "%s (%s) is not among the values that the %s's datasheet lists.\n"
                   "Nothing is needed if the glass looks right. Otherwise use a listed value.",
                   sent_words(checker).text, command->name, controller_of(checker)->name);
        }
    }
    if (memcmp(proper, bytes, parser->count) != 0)
        report_spare_bits(checker, command, proper);
}
