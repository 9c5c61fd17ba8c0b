/* Values that the code does not give: the names of common SDKs, and the settings that a caller or a build supplies. */
#include <stdlib.h>

#include "frontend/input/code/interpreter.h"

value_t well_known(const interpreter_t *interpreter, const char *name)
{
    size_t length = strlen(name);
    if (is_among(name, " true True false False "))
        return boolean(name[1] == 'r');
    if (interpreter->is_in_directive) /* what a compiler defines is not missed */
        return *name == '_' || !strcmp(name, "ARDUINO") ? integer(0) : unknown(name, "is not defined");
    if (is_among(name, " NULL nullptr None "))
        return none();
    if (is_among(name, " TRUE HIGH SET GPIO_PIN_SET Bit_SET portTICK_PERIOD_MS portTICK_RATE_MS SSD1306_EXTERNALVCC "))
        return integer(1);
    if (is_among(name, " FALSE LOW RESET GPIO_PIN_RESET Bit_RESET I2C_MASTER_WRITE I2C_WRITE TW_WRITE "))
        return integer(0);
    if (is_among(name, " SSD1306_SWITCHCAPVCC SSD1306_SEGREMAP ")) /* Adafruit's, which their words do not give */
        return integer(strstr(name, "VCC") ? 2 : 0xA0);
    if (length == 9 && *name == 'B' && strspn(name + 1, "01") == 8) /* Arduino's B00101101 */
        return integer(strtoll(name + 1, NULL, 2));
    if (length == 3 && strspn(name, "0123456789ABCDEF") == 2 && strchr("hH", name[2])) /* a datasheet's AEh */
        return integer(strtoll(name, NULL, 16));
    value_t value = unknown(name, "is not defined");
    value.is_name = strpbrk(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != NULL;
    return value;
}

static unsigned panel_size(const program_t *program, const symbol_t *name)
{
    const input_options_t *options = program->source->options;
    return name->words & WORD_HEIGHT ? options->height : name->words & WORD_WIDTH ? options->width : 0;
}

value_t settled(interpreter_t *interpreter, const symbol_t *name, uint32_t line, value_t value)
{
    program_t *program = interpreter->program;
    name_words_t words = name->words;
    unsigned size = panel_size(program, name);
    /* A size of 0 is waiting for a function that has not been read. */
    if (size &&
        (value.kind == VALUE_UNKNOWN || (value.kind == VALUE_INTEGER && !value.integer && value.type != TYPE_NONE))) {
        program->has_taken_panel = true;
        return integer(size);
    }
    if (value.kind != VALUE_UNKNOWN || value.is_name || !(words & WORD_OPTION) || !(words & WORD_LOWER_CASE))
        return value;
    program_warn(program, line, "%s has no value here, so it is taken as off", quoted(name->text).text);
    return integer(0);
}

int agreement_of(name_words_t words)
{
    return words & WORD_MISFITS ? -1 : (words & WORD_FITS) != 0;
}

bool yields_to_panel(program_t *program, const token_t *name, int64_t size)
{
    unsigned wanted = panel_size(program, name->symbol);
    if (!wanted || size == wanted)
        return false;
    if (size)
        program_warn(program, name->line, "'%.60s' is %lld unless it is set elsewhere; the panel's %u is used",
                     name->symbol->text, (long long)size, wanted);
    return true;
}

value_t default_for_panel(interpreter_t *interpreter, const token_t *name, const node_t *node, value_t value)
{
    bool yields = (node->kind <= NODE_MEMBER && agreement_of(node->token->words) < 0) ||
                  (value.kind == VALUE_INTEGER && yields_to_panel(interpreter->program, name, value.integer));
    return yields ? unknown(name->symbol->text, "has a default for another panel") : value;
}
