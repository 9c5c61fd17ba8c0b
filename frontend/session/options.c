#include "frontend/session/options.h"

#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/glass.h"
#include "frontend/session/option_table.h"
#include "frontend/session/spelling.h"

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

static bool refuse_option(const char *word, size_t length, verb_t verb, error_text_t *error)
{
    spelling_t spelling = {.typed = word, .length = length};
    bool has_verb = verb != VERB_COUNT;
    for (const option_row_t *row = option_table; row->name; row++)
        if (!has_verb || verb_takes(verb, row))
            spelling_compare(&spelling, row->name);
    return fail(error, "there is no option '%.60s'.%s 'oledemu %s --help' lists the options.", word,
                spelling_suggestion(&spelling, "--"), has_verb ? verb_table[verb].name : "COMMAND");
}

static bool refuse_verb(const char *word, error_text_t *error)
{
    spelling_t spelling = {.typed = word, .length = strlen(word)};
    for (verb_t verb = 0; verb < VERB_COUNT; verb++)
        spelling_compare(&spelling, verb_table[verb].name);
    return fail(error, "there is no command '%.200s'.%s", word,
                spelling.count ? spelling_suggestion(&spelling, "")
                               : " To replay a file, use 'oledemu run FILE'. 'oledemu --help' lists the commands.");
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
        return refuse_option(word, length, options->verb, error);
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
    return strcmp(word, "help") == 0 || refuse_verb(word, error);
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
                unfit[verb] = verb_takes(verb, row) ? unfit[verb] : row;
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
