#include "frontend/view/model/overrides.h"

#include "frontend/input/names.h"

#include <string.h>

#define FIXED_OPTIONS "at color help keys reply-fd scale version"
#define REPEATED_OPTIONS "allow define include"
#define CLEARED_OPTIONS "address assume-init bus overclock panel pins rotate"

#define SPACES " \t"

static bool is_among(const option_row_t *row, const char *names)
{
    return is_in_list(row->name, strlen(row->name), names);
}

bool override_is(const override_t *override, const char *name)
{
    return strcmp(override->row->name, name) == 0;
}

bool override_lacks_value(const override_t *override)
{
    return override->row->value && !override->is_cleared && !*override->value;
}

/* Copies a word without its quotes, and moves on to the next. */
static bool take_word(const char **line, char word[OPTION_LINE_BYTES], error_text_t *error)
{
    const char *at = *line;
    char quote = '\0';
    for (; *at && (quote || !strchr(SPACES, *at)); at++) {
        if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else
            *word++ = *at;
    }
    *word = '\0';
    *line = at + strspn(at, SPACES);
    return !quote || fail(error, "The closing quotation mark is missing.");
}

static const option_row_t *find_row(const char *name, char letter)
{
    for (const option_row_t *row = option_table; row->name; row++)
        if (verb_takes(VERB_VIEW, row) && (name ? strcmp(row->name, name) == 0 : letter && row->letter == letter))
            return row;
    return NULL;
}

/* The word is "--name", "--name=value", "--no-name", "-D" or "-Dvalue". The row is NULL if there is no such option. */
static void read_option(char *word, override_t *override)
{
    const char *value = "";
    *override = (override_t){.row = NULL};
    if (word[0] == '-' && word[1] == '-') {
        char *end = word + strcspn(word, "=");
        value = end + (*end == '=');
        *end = '\0';
        override->row = find_row(word + 2, '\0');
        override->is_cleared = !override->row && strncmp(word, "--no-", strlen("--no-")) == 0;
        if (override->is_cleared)
            override->row = find_row(word + strlen("--no-"), '\0');
    } else if (word[0] == '-' && word[1]) {
        override->row = find_row(NULL, word[1]);
        value = word + 2;
    }
    snprintf(override->value, sizeof override->value, "%s", value);
}

/* Reads one option with its value, and moves on to the next. */
static bool take_option(const char **line, override_t *override, error_text_t *error)
{
    char word[OPTION_LINE_BYTES];
    if (!take_word(line, word, error))
        return false;
    read_option(word, override);
    if (!override->row || (override->is_cleared && !is_among(override->row, CLEARED_OPTIONS)))
        return fail(error, "The debugger has no option '%.60s'.", word);
    if (is_among(override->row, FIXED_OPTIONS))
        return fail(error, "--%s can be given only on the command line.", override->row->name);
    if (*override->value && (!override->row->value || override->is_cleared))
        return fail(error, "%.60s takes no value.", word);
    return !override_lacks_value(override) || **line == '-' || take_word(line, override->value, error);
}

static bool fail_as_full(error_text_t *error)
{
    return fail(error, "At most %d options can be changed in the window.", MAX_OVERRIDES);
}

bool overrides_parse(const char *line, overrides_t *overrides, error_text_t *error)
{
    overrides->count = 0;
    if (strlen(line) >= OPTION_LINE_BYTES)
        return fail(error, "The line is too long.");
    for (line += strspn(line, SPACES); *line; overrides->count++) {
        if (overrides->count == MAX_OVERRIDES)
            return fail_as_full(error);
        if (!take_option(&line, &overrides->items[overrides->count], error))
            return false;
    }
    return true;
}

bool overrides_add(overrides_t *overrides, const override_t *override, error_text_t *error)
{
    unsigned index = is_among(override->row, REPEATED_OPTIONS) ? overrides->count : 0;
    while (index < overrides->count && overrides->items[index].row != override->row)
        index++;
    if (index == MAX_OVERRIDES)
        return fail_as_full(error);
    overrides->items[index] = *override;
    overrides->count += index == overrides->count;
    return true;
}

static void clear(const override_t *override, options_t *options)
{
    if (override_is(override, "address"))
        options->config.address = 0;
    else if (override_is(override, "assume-init"))
        options->config.assume_init = false;
    else if (override_is(override, "bus"))
        options->reading.bus = OLEDEMU_DIRECT;
    else if (override_is(override, "overclock"))
        options->config.overclock_hz = 0;
    else if (override_is(override, "panel"))
        options->config.panel = NULL;
    else if (override_is(override, "pins"))
        options->reading.pins = NULL;
    else
        options->has_rotation = options->config.rotated = false;
}

bool overrides_apply(const overrides_t *overrides, options_t *options, error_text_t *error)
{
    for (const override_t *override = overrides->items; override < overrides->items + overrides->count; override++) {
        const option_row_t *row = override->row;
        const char *value = override->value;
        if (override_lacks_value(override))
            return fail(error, "--%s needs a value: %s", row->name, row->value);
        if (override->is_cleared)
            clear(override, options);
        else if (row->parse && !row->parse(options, value, error))
            return fail(error, "--%s: %s", row->name, error->text);
        else if (!row->parse && row->value)
            memcpy((char *)options + row->offset, (const void *)&value, sizeof value);
        else if (!row->parse)
            *((bool *)options + row->offset) = true;
    }
    return true;
}

void append_option(error_text_t *line, const char *name, const char *value)
{
    const char *quote = strchr(value, '\'') ? "\"" : strpbrk(value, SPACES "!\"#$&()*;<>?[\\]`{|}~") ? "'" : "";
    fail(line, "%s%s--%s%s%s%s%s", line->text, *line->text ? " " : "", name, *value ? " " : "", quote, value, quote);
}

const char *bus_option_value(oledemu_bus_t bus)
{
    static const char *const values[] = {"", "i2c", "spi4", "spi3", "8080", "6800"};
    return values[bus];
}
