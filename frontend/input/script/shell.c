/* Commands, assignments, functions, loops and conditions. Commands other than i2cset, i2ctransfer and sleep are passed
 * over. */
#include "frontend/input/names.h"
#include "frontend/input/number.h"
#include "frontend/input/script/script.h"
#include "frontend/input/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
        const char *slash = find_last(words, '/', length);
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
    int64_t unused;
    if (is_in_list(name, length, "let"))
        return evaluate_arithmetic(script, words, strlen(words), &unused);
    if (is_in_list(name, length, "sleep usleep"))
        return run_sleep(script, words, *name == 'u' ? "us" : "s");
    if (is_in_list(name, length, "break continue shift eval source . " UNKNOWN_VALUE))
        return refuse(shell, "this command");
    shell->has_exited |= is_in_list(name, length, "exit");
    shell->has_returned |= is_in_list(name, length, "return");
    return true;
}

/* The length of the name, if the token is an assignment; else 0. */
static size_t assigned_length(const shell_token_t *token)
{
    size_t length = name_length(token->text, token->length);
    return length < token->length && (token->text[length] == '=' || !strncmp(token->text + length, "+=", 2)) ? length
                                                                                                             : 0;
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
    const shell_token_t *last = end_of_block(&shell->script, brace, end);
    shell->functions[shell->function_count].name = name;
    shell->functions[shell->function_count++].body = (span_t){brace + 1, last};
    return last ? last + 1 : NULL;
}

/* Code that may or may not run is passed over if it sends nothing, as a check of the arguments does. What it assigns is
 * unknown from then on. */
static bool pass_over(shell_t *shell, span_t span)
{
    if (mentions_bus(shell, span))
        return refuse(shell, "this condition");
    for (const shell_token_t *token = span.first; token < span.end; token++) {
        size_t length = assigned_length(token);
        if (length && !set_variable(&shell->script, token->text, length, UNKNOWN_VALUE))
            return false;
    }
    return !shell->script.source->failed;
}

/* The span runs from "if" up to "fi". */
static bool run_if(shell_t *shell, span_t span)
{
    script_t *script = &shell->script;
    while (span.first < span.end && !is_one_of(span.first, "else")) {
        const shell_token_t *then = find_keyword(script, (span_t){span.first + 1, span.end}, "then");
        test_result_t result = then < span.end ? evaluate_test(script, (span_t){span.first + 1, then}) : TEST_UNKNOWN;
        if (result == TEST_UNKNOWN)
            return pass_over(shell, (span_t){span.first + 1, span.end});
        span.first = find_keyword(script, (span_t){then + 1, span.end}, "elif else");
        if (result == TEST_TRUE)
            return run_span(shell, (span_t){then + 1, span.first});
    }
    return run_span(shell, (span_t){span.first + (span.first < span.end), span.end});
}

/* The span runs from "while" or "until" up to "done". */
static bool run_while(shell_t *shell, span_t span)
{
    script_t *script = &shell->script;
    const shell_token_t *keyword = find_keyword(script, (span_t){span.first + 1, span.end}, "do");
    while (!shell->has_exited && !shell->has_returned) {
        test_result_t result =
            keyword < span.end ? evaluate_test(script, (span_t){span.first + 1, keyword}) : TEST_UNKNOWN;
        if (result == TEST_UNKNOWN)
            return pass_over(shell, (span_t){span.first + 1, span.end});
        if ((result == TEST_TRUE) != is_one_of(span.first, "while"))
            break;
        if (!run_span(shell, (span_t){keyword + 1, span.end}))
            return false;
    }
    return !script->source->failed;
}

static const shell_token_t *run_block(shell_t *shell, span_t rest, expansion_t *words)
{
    span_t block = {rest.first, end_of_block(&shell->script, rest.first, rest.end)};
    if (!block.end || !script_spend(&shell->script, (size_t)(block.end - block.first)))
        return NULL;
    span_t inside = {block.first + 1, block.end};
    bool goes_on;
    if (is_one_of(block.first, "for"))
        goes_on = run_for(shell, block, words);
    else if (is_one_of(block.first, "if"))
        goes_on = run_if(shell, block);
    else if (is_one_of(block.first, "while until"))
        goes_on = run_while(shell, block);
    else
        goes_on = is_one_of(block.first, "{") ? run_span(shell, inside) : pass_over(shell, inside);
    return goes_on ? block.end + 1 : NULL;
}

/* Gives the token after the command, or NULL to stop. */
static const shell_token_t *run_command(shell_t *shell, span_t rest, expansion_t *words)
{
    const shell_token_t *token = rest.first, *end = end_of_command(token, rest.end);
    size_t length = assigned_length(token);
    int64_t unused;
    if (is_one_of(token, "; local export readonly declare typeset -a -i -r"))
        return token + 1;
    if (is_one_of(token, "for while until if case {"))
        return run_block(shell, rest, words);
    if (length)
        return assign(shell, rest, length, words);
    if (token + 1 < end && (is_one_of(token, "function") || is_one_of(token + 1, "(")))
        return define_function(shell, token + is_one_of(token, "function"), rest.end);
    if (token->length > 4 && *token->text == '(')
        return evaluate_arithmetic(&shell->script, token->text + 2, token->length - 4, &unused) ? end : NULL;
    /* What follows || runs only after a failure, and what follows a test may not run at all. */
    if (is_one_of(token, "[ [[ test") && end < rest.end && end + 1 < rest.end && end[1].line == token->line) {
        const shell_token_t *last = is_one_of(end + 1, "{") ? end_of_block(&shell->script, end + 1, rest.end)
                                                            : end_of_command(end + 1, rest.end);
        return last && pass_over(shell, (span_t){end + 1, last}) ? last : NULL;
    }
    for (const shell_token_t *other = token; other + 1 < end; other++)
        if (is_one_of(other, "||") && is_one_of(other + 1, "{") &&
            !(end = end_of_block(&shell->script, other + 1, rest.end)))
            return NULL;
    return expand_span(&shell->script, (span_t){token, end}, words) && run_words(shell, words->text) ? end : NULL;
}

static bool take_step(shell_t *shell)
{
    source_t *source = shell->script.source;
    if (++shell->steps > SCRIPT_STEPS)
        source_fail_at_line(source, shell->script.line, "the script runs more commands than the limit of %d",
                            SCRIPT_STEPS);
    return !source->failed;
}

static bool run_span(shell_t *shell, span_t span)
{
    script_t *script = &shell->script;
    if (++script->depth > LIMIT_NESTING)
        return source_fail_at_line(script->source, script->line, "the script nests deeper than the limit of %d",
                                   LIMIT_NESTING);
    expansion_t *words = take_step(shell) ? expansion_new(script) : NULL;
    while (words && span.first && span.first < span.end && !shell->has_exited && !shell->has_returned) {
        script->line = span.first->line;
        words->length = 0;
        words->text[0] = '\0';
        span.first = take_step(shell) ? run_command(shell, span, words) : NULL;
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

void read_script(source_t *source)
{
    shell_t *shell = source_allocate(source, sizeof *shell);
    if (!shell)
        return;
    shell->script.source = source;
    shell->script.arguments = UNKNOWN_VALUE;
    size_t count = load(shell) ? split_script(shell->text, NULL) : 0;
    shell->tokens = source_allocate(source, (count + 1) * sizeof *shell->tokens);
    input_info_t info = {.format = "shell script", .config = {.bus = OLEDEMU_I2C, .unknown_gaps = true}};
    if (shell->tokens && source_begin(source, &info))
        run_span(shell, (span_t){shell->tokens, shell->tokens + split_script(shell->text, shell->tokens)});
    free_variables(&shell->script);
    free(shell->tokens);
    free(shell);
}
