#include "frontend/session/options.h"

#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/glass.h"
#include "frontend/session/option_table.h"

#include <string.h>

exit_status_t complain(const error_text_t *error)
{
    error_text_t printable = *error;
    unicode_make_printable(printable.text);
    fprintf(stderr, "oledemu: %s\n", printable.text);
    return EXIT_UNUSABLE;
}

static const option_row_t *find_option(const char *word, size_t length)
{
    for (const option_row_t *row = option_table; row->name; row++) {
        bool is_long =
            word[1] == '-' && strlen(row->name) == length - 2 && strncmp(row->name, word + 2, length - 2) == 0;
        if (is_long || (length == 2 && word[1] == row->letter))
            return row;
    }
    return NULL;
}

/* Takes the option at **words, and moves past its value if that is a word of its own. */
static bool take_option(char ***words, options_t *options, const option_row_t **taken, error_text_t *error)
{
    const char *word = **words, *value = strchr(word, '=');
    size_t length = value ? (size_t)(value++ - word) : strlen(word);
    if (strchr("DI", word[1]) && word[2] && word[2] != '=') { /* -DNAME and -IDIR, as a compiler takes them */
        length = 2;
        value = word + length;
    }
    const option_row_t *row = *taken = find_option(word, length);
    if (!row)
        return fail(error, "there is no option '%.60s'; 'oledemu --help' lists them", word);
    if (!row->value && value)
        return fail(error, "--%s takes no value", row->name);
    if (row->value && !value && (*words)[1])
        value = *++*words;
    if (row->value && (!value || !*value))
        return fail(error, "--%s needs a value: %s", row->name, row->value);
    if (row->parse)
        return row->parse(options, value, error) || fail(error, "--%s: %s", row->name, error->text);
    if (row->value)
        memcpy((char *)options + row->offset, &value, sizeof value);
    else
        *((bool *)options + row->offset) = true;
    return true;
}

static bool take_operand(const char *word, options_t *options, error_text_t *error)
{
    if (options->verb != VERB_COUNT) {
        if (options->input)
            return fail(error, "'%s' takes one %s, and '%.200s' is a second", verb_table[options->verb].name,
                        options->verb >= VERB_PANELS ? "name" : "input", word);
        options->input = word;
        return true;
    }
    for (options->verb = 0; options->verb < VERB_COUNT; options->verb++)
        if (strcmp(verb_table[options->verb].name, word) == 0)
            return true;
    options->help |= strcmp(word, "help") == 0;
    return options->help || fail(error, "there is no command '%.200s'; to replay a file, use 'oledemu run FILE'", word);
}

static bool check_outputs_spare_inputs(const options_t *options, error_text_t *error)
{
    const char *inputs[] = {options->input, options->config.panel, options->program ? options->program[0] : NULL};
    const char *outputs[] = {options->pixels, options->png,   options->gif,
                             options->json,   options->junit, options->output,
                             options->record, options->diff,  options->update_goldens ? options->expect : NULL};
    for (size_t input = 0; input < LENGTH(inputs); input++)
        for (size_t output = 0; output < LENGTH(outputs); output++)
            if (!output_spares(outputs[output], inputs[input], error))
                return false;
    return true;
}

static bool check_whole(const options_t *options, error_text_t *error)
{
    if (options->verb == VERB_COUNT)
        return fail(error, "a command is needed, as in 'oledemu run capture.sr'; 'oledemu --help' lists them");
    const verb_row_t *verb = &verb_table[options->verb];
    bool has_operand = options->verb == VERB_EXEC ? options->program && *options->program : options->input != NULL;
    if ((!has_operand && *verb->operand != '[') || (options->verb == VERB_CONVERT && !options->output))
        return fail(error, "usage: oledemu %s [OPTION]... %s", verb->name, verb->operand);
    bool has_golden = options->expect || options->expect_at.count;
    if ((!options->expect && options->diff) || (!has_golden && (options->ignored_count || options->update_goldens)))
        return fail(error, "--diff, --ignore and --update-goldens need --expect");
    if (is_standard_stream(options->expect) || is_standard_stream(options->diff))
        return fail(error, "--expect and --diff need files");
    if (is_standard_stream(options->frames))
        return fail(error, "--frames needs a folder, and cannot write to standard output");
    if (!check_outputs_spare_inputs(options, error))
        return false;
    const char *outputs[] = {options->pixels, options->png, options->gif, options->json, options->junit};
    unsigned to_standard_output = 0;
    for (size_t i = 0; i < LENGTH(outputs); i++)
        to_standard_output += is_standard_stream(outputs[i]);
    return to_standard_output <= 1 || fail(error, "only one output can go to standard output");
}

bool options_parse(int argc, char **argv, options_t *options, error_text_t *error)
{
    *options = (options_t){
        .verb = VERB_COUNT, .reading.resolution_ps = -1, .at_ps = -1, .scale = DEFAULT_SCALE, .fail_on = OLEDEMU_ERROR};
    const option_row_t *unfit[VERB_COUNT] = {NULL}, *row;
    bool only_operands = false;
    for (char **word = argv + 1; word < argv + argc && !options->program; word++) {
        bool is_option = !only_operands && **word == '-' && (*word)[1];
        if (is_option && strcmp(*word, "--") == 0) {
            only_operands = true;
        } else if (is_option) {
            if (!take_option(&word, options, &row, error))
                return false;
            for (verb_t verb = 0; verb < VERB_COUNT; verb++)
                unfit[verb] = row->verbs >> verb & 1 ? unfit[verb] : row;
        } else if (options->verb == VERB_EXEC) {
            options->program = word;
        } else if (!take_operand(*word, options, error)) {
            return false;
        }
    }
    if (options->help || options->version)
        return true;
    if (options->verb != VERB_COUNT && unfit[options->verb])
        return fail(error, "'%s' does not take --%s", verb_table[options->verb].name, unfit[options->verb]->name);
    return check_whole(options, error);
}

void options_help(FILE *out, verb_t verb)
{
    char left[64];
    if (verb != VERB_COUNT) {
        fprintf(out, "usage: oledemu %s [OPTION]... %s\n\n%s.\n", verb_table[verb].name, verb_table[verb].operand,
                verb_table[verb].does);
    } else {
        fputs("usage: oledemu COMMAND [OPTION]...\n\n"
              "Shows what an OLED module would show for the traffic on its bus, and says what is wrong.\n\nCommands:\n",
              out);
        for (const verb_row_t *row = verb_table; row < verb_table + VERB_COUNT; row++) {
            snprintf(left, sizeof left, "%s %s", row->name, row->operand);
            fprintf(out, "  %-22s %s\n", left, row->does);
        }
    }
    fputs("\nOptions:\n", out);
    for (const option_row_t *row = option_table; row->name; row++) {
        int used = row->letter ? snprintf(left, sizeof left, "-%c, ", row->letter) : 0;
        snprintf(left + used, sizeof left - (size_t)used, "--%s %s", row->name, row->value ? row->value : "");
        if (verb == VERB_COUNT || row->verbs >> verb & 1)
            fprintf(out, "  %-31s %s\n", left, row->does);
    }
    fputs("\nINPUT is a file of any format, which is told by its content; - is standard input.\n"
          "Exit status: 0 fine; 1 a failing finding, or a picture that differs; 2 unusable input or usage.\n",
          out);
}
