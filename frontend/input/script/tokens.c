/* Splits a script into words, and finds where its commands and blocks end. */
#include "frontend/input/names.h"
#include "frontend/input/script/script.h"

#include <string.h>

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

size_t split_script(const char *text, shell_token_t *tokens)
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

bool is_one_of(const shell_token_t *token, const char *words)
{
    return is_in_list(token->text, token->length, words);
}

const shell_token_t *end_of_command(const shell_token_t *token, const shell_token_t *end)
{
    while (token < end && !is_one_of(token, ";"))
        token++;
    return token;
}

/* Keywords count only at the start of a command. */
const shell_token_t *end_of_block(script_t *script, const shell_token_t *token, const shell_token_t *end)
{
    bool starts_command = true;
    for (int depth = 0; token < end; token++) {
        if (starts_command || is_one_of(token, "{"))
            depth += is_one_of(token, "for while until if case {") - is_one_of(token, "done fi esac }");
        if (!depth)
            return token;
        starts_command = is_one_of(token, "; do then else { ) ||");
    }
    source_fail_at_line(script->source, script->line, "this block has no end");
    return NULL;
}

const shell_token_t *find_keyword(script_t *script, span_t span, const char *keywords)
{
    for (const shell_token_t *token = span.first; token && token < span.end; token++) {
        if (!is_one_of(token - 1, "; do then else"))
            continue;
        if (is_one_of(token, keywords))
            return token;
        if (is_one_of(token, "for while until if case {") && !(token = end_of_block(script, token, span.end)))
            break;
    }
    return span.end;
}
