/* Variables and ranges. Every value is a list of words, so an array is a variable like any other. Quotes
 * are dropped and do not join words, which makes no difference to numbers. */
#include "frontend/input/script/script.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool script_spend(script_t *script, size_t bytes)
{
    script->work += bytes;
    return script->work <= LIMIT_TRACE_BYTES ||
           source_fail_at_line(script->source, script->line,
                               "the script's words and bytes add up to more than the limit of %" PRIu64 " MiB",
                               LIMIT_TRACE_BYTES >> 20);
}

size_t name_length(const char *text, size_t length)
{
    size_t count = 0;
    while (count < length &&
           (isalpha((uint8_t)text[count]) || text[count] == '_' || (count && isdigit((uint8_t)text[count]))))
        count++;
    return count;
}

variable_t *find_variable(script_t *script, const char *name, size_t length)
{
    for (variable_t *variable = script->variables; variable < script->variables + script->variable_count; variable++)
        if (strlen(variable->name) == length && memcmp(variable->name, name, length) == 0)
            return variable;
    return NULL;
}

bool set_variable(script_t *script, const char *name, size_t length, const char *value)
{
    variable_t *variable = find_variable(script, name, length);
    if (!variable && (script->variable_count == SCRIPT_NAMES || length >= sizeof variable->name))
        return source_fail_at_line(
            script->source, script->line,
            "a script may have at most %d variables, and each name must be shorter than %zu characters", SCRIPT_NAMES,
            sizeof variable->name);
    size_t size = strlen(value);
    while (size && value[size - 1] == ' ')
        size--;
    char *copy = source_allocate(script->source, size + 1);
    if (!copy)
        return false;
    memcpy(copy, value, size);
    copy[size] = '\0';
    if (!variable) {
        variable = &script->variables[script->variable_count++];
        memcpy(variable->name, name, length);
    }
    free(variable->value);
    variable->value = copy;
    return true;
}

void free_variables(script_t *script)
{
    for (size_t i = 0; i < script->variable_count; i++)
        free(script->variables[i].value);
}

expansion_t *expansion_new(script_t *script)
{
    expansion_t *expansion = malloc(sizeof *expansion);
    if (!expansion) {
        source_fail(script->source, "there is not enough memory");
        return NULL;
    }
    expansion->length = 0;
    expansion->text[0] = '\0';
    return expansion;
}

static bool append(script_t *script, expansion_t *out, const char *text, size_t length)
{
    if (length >= sizeof out->text - out->length)
        return source_fail_at_line(script->source, script->line, "the command is longer than the limit of %d KiB",
                                   EXPANSION_BYTES >> 10);
    memcpy(out->text + out->length, text, length);
    out->length += length;
    out->text[out->length] = '\0';
    return script_spend(script, length);
}

static bool append_number(script_t *script, expansion_t *out, int64_t number, const char *after)
{
    char text[32];
    return append(script, out, text, (size_t)snprintf(text, sizeof text, "%" PRId64 "%s", number, after));
}

static bool append_range(script_t *script, expansion_t *out, int64_t first, int64_t step, int64_t last)
{
    for (int64_t number = first; step > 0 ? number <= last : step < 0 && number >= last; number += step)
        if (!append_number(script, out, number, " "))
            return false;
    return true;
}

/* Gives word number `index` of a list, from 0, and its length; or the end of the list. */
static const char *word_at(const char *list, int64_t index, size_t *length)
{
    for (;; list += *length) {
        list += strspn(list, " ");
        *length = strcspn(list, " ");
        if (!index-- || !*length)
            return list;
    }
}

static int64_t word_count(const char *list)
{
    int64_t count = 0;
    for (; *list; list++)
        count += *list != ' ' && (!list[1] || list[1] == ' ');
    return count;
}

/* What stands between ${ and }: NAME, 1, @, #, NAME[@], NAME[i], #NAME[@], or one of these with :-DEFAULT. */
static bool append_parameter(script_t *script, expansion_t *out, const char *text, size_t length)
{
    const char *fallback = memmem(text, length, ":-", 2), *end = text + length;
    length = fallback ? (size_t)(fallback - text) : length;
    bool counts = length && *text == '#';
    const char *name = text + counts, *rest = name + name_length(name, length - counts), *value = script->arguments;
    size_t value_length = strlen(value), left = (size_t)(text + length - rest);
    int64_t index;
    if (rest > name) {
        const variable_t *variable = find_variable(script, name, (size_t)(rest - name));
        value = variable ? variable->value : fallback ? "" : UNKNOWN_VALUE;
        value_length = strlen(value);
    }
    if (rest == name && left && strspn(rest, "0123456789") >= left && left < 4) {
        value = word_at(value, strtol(rest, NULL, 10) - 1, &value_length);
    } else if (left > 2 && *rest == '[' && rest[left - 1] == ']' && !strchr("@*", rest[1])) {
        if (!evaluate_arithmetic(script, rest + 1, left - 2, &index))
            return false;
        value = word_at(value, index, &value_length);
    } else if (rest == name ? left && (left > 1 || !strchr("@*", *rest)) : left && !(left == 3 && *rest == '[')) {
        return append(script, out, UNKNOWN_VALUE, 1);
    }
    if (!script_spend(script, strlen(value)))
        return false;
    if (counts && strcmp(value, UNKNOWN_VALUE) != 0)
        return append_number(script, out, word_count(value), "");
    if (fallback && (!value_length || strcmp(value, UNKNOWN_VALUE) == 0))
        return memchr(fallback, '$', (size_t)(end - fallback))
                   ? append(script, out, UNKNOWN_VALUE, 1)
                   : append(script, out, fallback + 2, (size_t)(end - fallback - 2));
    return append(script, out, value, value_length);
}

/* Of the commands in $( ), only seq is known. */
static bool append_output(script_t *script, expansion_t *out, const char *text, size_t length)
{
    size_t start = out->length, count = 0;
    int64_t numbers[3];
    if (length < 4 || memcmp(text, "seq ", 4) != 0)
        return append(script, out, UNKNOWN_VALUE, 1);
    if (!expand_word(script, text + 4, length - 4, out))
        return false;
    char *at = out->text + start;
    for (char *end;
         count < LENGTH(numbers) &&
         (numbers[count] = (int32_t)strtol(at, &end, strncasecmp(at + strspn(at, " "), "0x", 2) ? 10 : 16), end > at);
         at = end)
        count++;
    bool is_known = count && !at[strspn(at, " ")];
    out->length = start;
    if (!is_known)
        return append(script, out, UNKNOWN_VALUE, 1);
    return append_range(script, out, count > 1 ? numbers[0] : 1, count > 2 ? numbers[1] : 1, numbers[count - 1]);
}

/* The index of the bracket that closes the one at the start, or `length`. */
static size_t closing(const char *text, size_t length)
{
    char close = (char)(*text == '(' ? ')' : *text == '{' ? '}' : *text);
    size_t at = 1;
    for (int depth = 1; at < length; at++) {
        depth += text[at] == close ? -1 : text[at] == *text;
        if (!depth)
            break;
    }
    return at;
}

/* `text` follows a $, or begins with a backquote. `used` gets how much of it belongs to the expansion. */
static bool append_expansion(script_t *script, expansion_t *out, const char *text, size_t length, size_t *used)
{
    if (!strchr("({`", *text)) {
        *used = name_length(text, length) ? name_length(text, length) : 1;
        return append_parameter(script, out, text, *used);
    }
    size_t end = closing(text, length);
    *used = end + 1;
    if (*text == '{')
        return append_parameter(script, out, text + 1, end - 1);
    int64_t value;
    if (end >= 3 && text[0] == '(' && text[1] == '(')
        return evaluate_arithmetic(script, text + 2, end - 3, &value) && append_number(script, out, value, "");
    return append_output(script, out, text + 1, end - 1);
}

static bool is_brace_range(const char *text, size_t length, int64_t *first, int64_t *last)
{
    char *end;
    if (length < 6 || *text != '{' || !isdigit((uint8_t)text[1]))
        return false;
    *first = (int32_t)strtol(text + 1, &end, 10);
    if (end[0] != '.' || end[1] != '.' || !isdigit((uint8_t)end[2]))
        return false;
    *last = (int32_t)strtol(end + 2, &end, 10);
    return end == text + length - 1 && *end == '}';
}

static bool expand_characters(script_t *script, const char *text, size_t length, expansion_t *out)
{
    for (size_t at = 0; at < length; at++) {
        size_t used = 0, dollar = text[at] == '$' && at + 1 < length;
        if (dollar || text[at] == '`') {
            if (!append_expansion(script, out, text + at + dollar, length - at - dollar, &used))
                return false;
            at += dollar + used - 1;
        } else if (!strchr("\"'\\", text[at]) &&
                   !append(script, out, isspace((uint8_t)text[at]) ? " " : text + at, 1)) {
            return false;
        }
    }
    return append(script, out, " ", 1);
}

bool expand_word(script_t *script, const char *text, size_t length, expansion_t *out)
{
    int64_t first, last;
    if (is_brace_range(text, length, &first, &last))
        return append_range(script, out, first, first <= last ? 1 : -1, last);
    if (++script->depth > LIMIT_NESTING)
        return source_fail_at_line(script->source, script->line, "the script nests deeper than the limit of %d",
                                   LIMIT_NESTING);
    bool goes_on = expand_characters(script, text, length, out);
    script->depth--;
    return goes_on;
}
