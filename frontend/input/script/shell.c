/* Commands, assignments, functions and for loops. Commands other than i2cset, i2ctransfer and sleep are passed over. */
#include "frontend/input/names.h"
#include "frontend/input/number.h"
#include "frontend/input/readers.h"
#include "frontend/input/script/script.h"
#include "frontend/input/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SNIFFED_LINES = 2000 };

/* The tokens from `first` up to `end`. */
typedef struct {
    const shell_token_t *first, *end;
} span_t;

typedef struct {
    script_t script;
    char text[SCRIPT_BYTES + 2];
    shell_token_t *tokens;
    struct {
        const shell_token_t *name;
        span_t body;
    } functions[SCRIPT_NAMES];
    size_t function_count;
    unsigned steps;
    bool has_exited, has_returned;
} shell_t;

/* ---- Tokens ---- */

static size_t word_length(const char *text)
{
    size_t at = 0;
    int depth = 0;
    for (char quote = '\0'; text[at]; at++) {
        char character = text[at];
        bool opens = (character == '(' && (depth || (at && text[at - 1] == '$') || (!at && text[1] == '('))) ||
                     (character == '{' && (depth || (at && text[at - 1] == '$')));
        if (quote)
            quote = (char)(character == quote ? '\0' : quote);
        else if (strchr("\"'`", character))
            quote = character;
        else if (opens || (depth && strchr(")}", character)))
            depth += opens ? 1 : -1;
        else if (!depth && strchr(" \t\n;()|&", character) && !(character == '&' && at && text[at - 1] == '>'))
            break;
    }
    return at;
}

/* Gives the number of tokens, and stores them unless `tokens` is NULL. */
static size_t split(const char *text, shell_token_t *tokens)
{
    size_t count = 0;
    for (uint32_t line = 1; *text;) {
        bool is_skipped = *text == ' ' || *text == '\t' || *text == '#' || (text[0] == '\\' && text[1] == '\n');
        size_t length = *text == '#'                  ? strcspn(text, "\n")
                        : *text == '\\' && is_skipped ? 2
                        : is_skipped                  ? 1
                                                      : word_length(text);
        shell_token_t token = {text, length, line};
        if (!length) {
            length = strchr("&|", *text) && text[1] == *text ? 2 : 1;
            token = (shell_token_t){*text == '(' || *text == ')' || *text == '|' ? text : ";",
                                    *text == '|' ? length : 1, line};
        }
        if (!is_skipped && tokens)
            tokens[count] = token;
        count += !is_skipped;
        for (; length; length--)
            line += *text++ == '\n';
    }
    return count;
}

static bool is_one_of(const shell_token_t *token, const char *words)
{
    return is_in_list(token->text, token->length, words);
}

static const shell_token_t *end_of_command(const shell_token_t *token, const shell_token_t *end)
{
    while (token < end && !is_one_of(token, ";"))
        token++;
    return token;
}

/* The word that closes the block which `token` opens. Such words count only at the start of a command. */
static const shell_token_t *end_of_block(shell_t *shell, const shell_token_t *token, const shell_token_t *end)
{
    bool starts_command = true;
    for (int depth = 0; token < end; token++) {
        if (starts_command || is_one_of(token, "{"))
            depth += is_one_of(token, "for while until if case {") - is_one_of(token, "done fi esac }");
        if (!depth)
            return token;
        starts_command = is_one_of(token, "; do then else { ) ||");
    }
    source_fail_at_line(shell->script.source, shell->script.line, "this block has no end");
    return NULL;
}

/* ---- Commands ---- */

static bool run_span(shell_t *shell, span_t span);

static bool refuse(shell_t *shell, const char *what)
{
    return source_fail_at_line(
        shell->script.source, shell->script.line,
        "%s can be followed only by running the script.\nRun it with 'oledemu exec -- sh SCRIPT'.", what);
}

static bool mentions_bus(const shell_t *shell, span_t span)
{
    for (const shell_token_t *token = span.first; token < span.end; token++) {
        if (memmem(token->text, token->length, "i2cset", 6) || memmem(token->text, token->length, "i2ctransfer", 11) ||
            (*token->text == '$' && is_one_of(token - 1, "; do then else {")))
            return true;
        for (size_t i = 0; i < shell->function_count; i++)
            if (token->length == shell->functions[i].name->length &&
                !memcmp(token->text, shell->functions[i].name->text, token->length))
                return true;
    }
    return false;
}

/* Stops at a redirection or a pipe. */
static bool expand_span(script_t *script, span_t span, expansion_t *out)
{
    for (const shell_token_t *token = span.first; token < span.end; token++) {
        if (strchr("<>|", token->text[token->length > 1 && strchr("12", *token->text)]))
            break;
        if (!is_one_of(token, "( ) ;") && !expand_word(script, token->text, token->length, out))
            return false;
    }
    return true;
}

static bool run_sleep(script_t *script, const char *words, const char *unit)
{
    char text[48];
    size_t length = strcspn(words, " ");
    event_t event = {.kind = EVENT_WAIT, .line = script->line};
    error_text_t error;
    snprintf(text, sizeof text, "%.*s%s", length < 32 ? (int)length : 32, words,
             length && words[length - 1] == 's' ? "" : unit);
    if (!parse_duration(text, &event.duration_ps, &error))
        return source_fail_at_line(script->source, script->line, "sleep: %s", error.text);
    return source_emit(script->source, &event);
}

static bool call(shell_t *shell, span_t body, const char *arguments)
{
    const char *outer = shell->script.arguments;
    shell->script.arguments = arguments;
    bool goes_on = run_span(shell, body);
    shell->script.arguments = outer;
    shell->has_returned = false;
    return goes_on;
}

static bool run_words(shell_t *shell, char *words)
{
    script_t *script = &shell->script;
    const char *name;
    size_t length;
    do { /* A line that was copied from a terminal begins with the prompt. */
        words += strspn(words, " ");
        length = strcspn(words, " ");
        const char *slash = memrchr(words, '/', length);
        name = slash ? slash + 1 : words;
        words += length;
        length = (size_t)(words - name);
    } while (is_in_list(name, length, "sudo busybox command") ||
             (length && (name[length - 1] == '$' || memchr(name, '@', length))));
    words += strspn(words, " ");

    for (size_t i = shell->function_count; i-- > 0;)
        if (length == shell->functions[i].name->length && !memcmp(name, shell->functions[i].name->text, length))
            return call(shell, shell->functions[i].body, words);
    if (is_in_list(name, length, "i2cset"))
        return run_i2cset(script, words);
    if (is_in_list(name, length, "i2ctransfer"))
        return run_i2ctransfer(script, words);
    if (is_in_list(name, length, "sleep usleep"))
        return run_sleep(script, words, *name == 'u' ? "us" : "s");
    if (is_in_list(name, length, "break continue shift eval source . " UNKNOWN_VALUE))
        return refuse(shell, "this command");
    shell->has_exited |= is_in_list(name, length, "exit");
    shell->has_returned |= is_in_list(name, length, "return");
    return true;
}

/* NAME=VALUE, NAME+=VALUE or NAME=(WORDS). Gives the token after it, or NULL after a failure. */
static const shell_token_t *assign(shell_t *shell, span_t span, size_t length, expansion_t *value)
{
    const shell_token_t *name = span.first, *next = name + 1;
    bool appends = name->text[length] == '+', is_array = next < span.end && is_one_of(next, "(");
    const variable_t *old = appends ? find_variable(&shell->script, name->text, length) : NULL;
    if (old && !expand_word(&shell->script, old->value, strlen(old->value), value))
        return NULL;
    size_t start = length + 1 + appends;
    value->length -= old && !is_array;
    while (is_array && next < span.end && !is_one_of(next, ")"))
        next++;
    bool goes_on = is_array ? expand_span(&shell->script, (span_t){name + 1, next}, value)
                            : expand_word(&shell->script, name->text + start, name->length - start, value);
    return goes_on && set_variable(&shell->script, name->text, length, value->text)
               ? next + (is_array && next < span.end)
               : NULL;
}

static bool run_for_each(shell_t *shell, const shell_token_t *name, span_t body, char *list)
{
    for (char *word; (word = strsep(&list, " ")) && !shell->has_exited && !shell->has_returned;) {
        if (strcmp(word, UNKNOWN_VALUE) == 0 && mentions_bus(shell, body))
            return refuse(shell, "this loop");
        if (*word && !(set_variable(&shell->script, name->text, name->length, word) && run_span(shell, body)))
            return false;
    }
    return true;
}

static bool run_counted_loop(shell_t *shell, const shell_token_t *head, span_t body)
{
    script_t *script = &shell->script;
    const char *start = head->text + 2, *end = head->text + head->length - 2;
    const char *test = memchr(start, ';', (size_t)(end - start));
    const char *step = test ? memchr(test + 1, ';', (size_t)(end - test - 1)) : NULL;
    int64_t value;
    if (!step)
        return refuse(shell, "this loop");
    if (!evaluate_arithmetic(script, start, (size_t)(test - start), &value))
        return false;
    while (!shell->has_exited && !shell->has_returned &&
           evaluate_arithmetic(script, test + 1, (size_t)(step - test - 1), &value) && value)
        if (!run_span(shell, body) || !evaluate_arithmetic(script, step + 1, (size_t)(end - step - 1), &value))
            return false;
    return !script->source->failed;
}

/* The span runs from "for" up to "done". */
static bool run_for(shell_t *shell, span_t span, expansion_t *list)
{
    const shell_token_t *head = span.first + 1, *keyword = head;
    while (keyword < span.end && !is_one_of(keyword, "do"))
        keyword++;
    if (keyword == span.end || keyword == head)
        return refuse(shell, "this loop");
    span_t body = {keyword + 1, span.end};
    if (head->length > 4 && *head->text == '(')
        return run_counted_loop(shell, head, body);
    bool has_list = is_one_of(head + 1, "in");
    return (has_list ? expand_span(&shell->script, (span_t){head + 2, keyword}, list)
                     : expand_word(&shell->script, "$@", 2, list)) &&
           run_for_each(shell, head, body, list->text);
}

static const shell_token_t *define_function(shell_t *shell, const shell_token_t *name, const shell_token_t *end)
{
    const shell_token_t *brace = name + 1;
    while (brace < end && is_one_of(brace, "( ) ;"))
        brace++;
    if (brace >= end || !is_one_of(brace, "{") || shell->function_count == SCRIPT_NAMES) {
        refuse(shell, "this function");
        return NULL;
    }
    const shell_token_t *last = end_of_block(shell, brace, end);
    shell->functions[shell->function_count].name = name;
    shell->functions[shell->function_count++].body = (span_t){brace + 1, last};
    return last ? last + 1 : NULL;
}

/* A condition that guards nothing on the bus, such as a check of the arguments, is passed over. */
static const shell_token_t *run_block(shell_t *shell, span_t rest, expansion_t *words)
{
    span_t block = {rest.first, end_of_block(shell, rest.first, rest.end)};
    if (!block.end || !script_spend(&shell->script, (size_t)(block.end - block.first)))
        return NULL;
    bool goes_on = is_one_of(block.first, "for") ? run_for(shell, block, words)
                   : is_one_of(block.first, "{")
                       ? run_span(shell, (span_t){block.first + 1, block.end})
                       : !mentions_bus(shell, (span_t){block.first + 1, block.end}) || refuse(shell, "this condition");
    return goes_on ? block.end + 1 : NULL;
}

/* Gives the token after the command, or NULL to stop. */
static const shell_token_t *run_command(shell_t *shell, span_t rest, expansion_t *words)
{
    const shell_token_t *token = rest.first, *end = end_of_command(token, rest.end);
    size_t length = name_length(token->text, token->length);
    int64_t unused;
    if (is_one_of(token, "; local export readonly declare typeset -a -i -r"))
        return token + 1;
    if (is_one_of(token, "for while until if case {"))
        return run_block(shell, rest, words);
    if (length && length < token->length && (token->text[length] == '=' || !strncmp(token->text + length, "+=", 2)))
        return assign(shell, rest, length, words);
    if (token + 1 < end && (is_one_of(token, "function") || is_one_of(token + 1, "(")))
        return define_function(shell, token + is_one_of(token, "function"), rest.end);
    if (token->length > 4 && *token->text == '(')
        return evaluate_arithmetic(&shell->script, token->text + 2, token->length - 4, &unused) ? end : NULL;
    /* What follows || runs only after a failure, and what follows a test may not run at all. */
    if (is_one_of(token, "[ [[ test") && end < rest.end && end + 1 < rest.end && end[1].line == token->line) {
        const shell_token_t *last =
            is_one_of(end + 1, "{") ? end_of_block(shell, end + 1, rest.end) : end_of_command(end + 1, rest.end);
        return last && (!mentions_bus(shell, (span_t){end + 1, last}) || refuse(shell, "this condition")) ? last : NULL;
    }
    for (const shell_token_t *other = token; other + 1 < end; other++)
        if (is_one_of(other, "||") && is_one_of(other + 1, "{") && !(end = end_of_block(shell, other + 1, rest.end)))
            return NULL;
    return expand_span(&shell->script, (span_t){token, end}, words) && run_words(shell, words->text) ? end : NULL;
}

static bool run_span(shell_t *shell, span_t span)
{
    script_t *script = &shell->script;
    if (++script->depth > LIMIT_NESTING)
        return source_fail_at_line(script->source, script->line, "the script nests deeper than the limit of %d",
                                   LIMIT_NESTING);
    expansion_t *words = expansion_new(script);
    while (words && span.first && span.first < span.end && !shell->has_exited && !shell->has_returned) {
        script->line = span.first->line;
        words->length = 0;
        words->text[0] = '\0';
        if (++shell->steps > SCRIPT_STEPS)
            source_fail_at_line(script->source, script->line, "the script runs more than the limit of %d commands",
                                SCRIPT_STEPS);
        span.first = script->source->failed ? NULL : run_command(shell, span, words);
    }
    script->depth--;
    free(words);
    return !script->source->failed && !script->source->stopped;
}

/* ---- The file ---- */

static bool load(shell_t *shell)
{
    source_t *source = shell->script.source;
    size_t length = 0;
    for (const char *line; (line = text_line(source));) {
        if (strlen(line) >= SCRIPT_BYTES - length)
            return source_fail_here(source, "the script is longer than the limit of %d MiB", SCRIPT_BYTES >> 20);
        length += (size_t)sprintf(shell->text + length, "%s\n", line);
    }
    return !source->failed;
}

static void read_script(source_t *source)
{
    shell_t *shell = source_allocate(source, sizeof *shell);
    if (!shell)
        return;
    shell->script.source = source;
    shell->script.arguments = UNKNOWN_VALUE;
    size_t count = load(shell) ? split(shell->text, NULL) : 0;
    shell->tokens = source_allocate(source, (count + 1) * sizeof *shell->tokens);
    input_info_t info = {.format = "shell script", .config = {.bus = OLEDEMU_I2C, .unknown_gaps = true}};
    if (shell->tokens && source_begin(source, &info))
        run_span(shell, (span_t){shell->tokens, shell->tokens + split(shell->text, shell->tokens)});
    free_variables(&shell->script);
    free(shell->tokens);
    free(shell);
}

/* One of the tools is named as a command or as a variable's value, and no line is from C or Python. */
static bool sniff(source_t *source)
{
    bool has_tool = false;
    for (char *line; text_line_number(source) < SNIFFED_LINES && (line = text_line(source));) {
        line += strspn(line, " \t");
        if (is_in_list(line, strcspn(line, " (<\""), "#include #define import from def void static /* /** //"))
            return false;
        const char *tool = strstr(line, "i2cset");
        tool = tool ? tool : strstr(line, "i2ctransfer");
        has_tool |=
            tool && !memchr(line, '#', (size_t)(tool - line)) && (tool == line || strchr(" \t/=\"';", tool[-1]));
    }
    return has_tool;
}

const reader_t script_reader = {.is_text = true, .sniff = sniff, .read = read_script};
