#include "frontend/fix/text/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define HEX_LETTERS "abcdefABCDEF"
#define HEX_DIGITS "0123456789" HEX_LETTERS

typedef struct {
    tokens_t *tokens;
    token_t *next, *bracket;
    uint32_t line;
} scanner_t;

static bool is_word_character(char character)
{
    return isalnum((uint8_t)character) || character == '_';
}

static token_t *add_token(scanner_t *scanner, token_kind_t kind, const char *start, size_t length)
{
    uint32_t offset = (uint32_t)(start - scanner->tokens->text);
    *scanner->next = (token_t){kind, offset, offset + (uint32_t)length, scanner->line, .bracket = scanner->bracket};
    return scanner->next++;
}

static void read_digits(scanner_t *scanner, token_t *token, uint8_t base, uint8_t prefix_length)
{
    const char *digits = scanner->tokens->text + token->start + prefix_length;
    size_t count = strspn(digits, base == 16 ? HEX_DIGITS : base == 2 ? "01" : "0123456789");
    size_t room = token->end - token->start - prefix_length;
    count = count < room ? count : room;
    if (!count || count > 16)
        return;
    words_t alone = words_of("%.*s", (int)count, digits);
    token->kind = TOKEN_NUMBER;
    token->base = base;
    token->prefix_length = prefix_length;
    token->digit_count = (uint8_t)count;
    token->value = (uint32_t)strtoul(alone.text, NULL, base);
    if (base == 16 && strpbrk(alone.text, HEX_LETTERS) && token->value <= UINT8_MAX)
        scanner->tokens->has_lower_hex = strpbrk(alone.text, "abcdef");
}

static const char *scan_word(scanner_t *scanner, const char *start)
{
    syntax_t syntax = scanner->tokens->syntax;
    bool is_bare = syntax == SYNTAX_TRACE || syntax == SYNTAX_PLAIN_HEX;
    size_t length = 0, hex_length = strspn(start, HEX_DIGITS);
    while (is_word_character(start[length]) || (start[length] == '.' && isdigit((uint8_t)*start)))
        length++;
    token_t *token = add_token(scanner, TOKEN_NAME, start, length);
    if (strncasecmp(start, "0x", 2) == 0)
        read_digits(scanner, token, 16, 2);
    else if (is_bare && (hex_length == length || (hex_length + 1 == length && strchr("hH", start[hex_length]))))
        read_digits(scanner, token, is_mark(scanner->tokens, token - 1, "*") ? 10 : 16, 0);
    else if (strncasecmp(start, "0b", 2) == 0)
        read_digits(scanner, token, 2, 2);
    else if (isdigit((uint8_t)*start))
        read_digits(scanner, token, 10, 0);
    return start + length;
}

/* Each \xAE in a string is a number, since Python keeps bytes that way. */
static const char *scan_string(scanner_t *scanner, const char *start)
{
    const char *at = start + 1;
    add_token(scanner, TOKEN_STRING, start, 1);
    for (; *at && *at != *start && *at != '\n'; at++) {
        if (strncmp(at, "\\x", 2) == 0 && strspn(at + 2, HEX_DIGITS) >= 2)
            read_digits(scanner, add_token(scanner, TOKEN_NAME, at, 4), 16, 2);
        at += *at == '\\' && at[1] && at[1] != '\n';
    }
    if (*at == *start)
        add_token(scanner, TOKEN_STRING, at++, 1);
    return at;
}

static void scan_mark(scanner_t *scanner, const char *at)
{
    token_t *token = add_token(scanner, TOKEN_MARK, at, 1);
    if (strchr("([{", *at))
        scanner->bracket = token;
    else if (strchr(")]}", *at) && scanner->bracket)
        scanner->bracket = scanner->bracket->bracket;
    for (token_t *around = *at == ';' ? scanner->bracket : NULL; around && !around->is_block; around = around->bracket)
        around->is_block = true;
}

/* Gives the end of the comment that starts here, or the same place. Of C's directives, only #define is kept. */
static const char *skip_comment(syntax_t syntax, const char *at)
{
    bool has_slashes = syntax == SYNTAX_C || syntax == SYNTAX_PLAIN_HEX;
    bool is_long = has_slashes ? strncmp(at, "/*", 2) == 0 : syntax == SYNTAX_PYTHON && strncmp(at, "\"\"\"", 3) == 0;
    if (is_long) {
        const char *close = has_slashes ? "*/" : "\"\"\"", *end = strstr(at + strlen(close), close);
        return end ? end + strlen(close) : at + strlen(at);
    }
    bool is_short = (has_slashes && strncmp(at, "//", 2) == 0) || (*at == ';' && syntax == SYNTAX_PLAIN_HEX) ||
                    (*at == '#' && (syntax != SYNTAX_C || strncmp(at + 1 + strspn(at + 1, " \t"), "define", 6) != 0));
    return is_short ? at + strcspn(at, "\n") : at;
}

bool tokens_read(tokens_t *tokens, const char *text, size_t size, syntax_t syntax)
{
    token_t *all = calloc(size + 2, sizeof *all);
    if (!all)
        return false;
    *tokens = (tokens_t){text, (uint32_t)size, syntax, .first = all + 1};
    scanner_t scanner = {tokens, tokens->first, .line = 1};
    for (const char *at = text; *at;) {
        const char *end = skip_comment(syntax, at);
        if (end > at || (uint8_t)*at <= ' ' || (uint8_t)*at > '~') {
            for (end += end == at; at < end; at++)
                scanner.line += *at == '\n';
        } else if (is_word_character(*at)) {
            at = scan_word(&scanner, at);
        } else if (*at == '"' || *at == '\'') {
            at = scan_string(&scanner, at);
        } else {
            scan_mark(&scanner, at++);
        }
    }
    tokens->end = scanner.next;
    return true;
}

void tokens_free(tokens_t *tokens)
{
    if (tokens->first)
        free(tokens->first - 1);
    tokens->first = NULL;
}

span_t tokens_on_line(const tokens_t *tokens, uint32_t line)
{
    span_t span = {tokens->first, tokens->end};
    while (span.first < span.end) {
        const token_t *middle = span.first + (span.end - span.first) / 2;
        if (middle->line < line)
            span.first = middle + 1;
        else
            span.end = middle;
    }
    while (line && span.end->line == line)
        span.end++;
    return span;
}

uint32_t start_of_line(const tokens_t *tokens, uint32_t offset)
{
    while (offset && tokens->text[offset - 1] != '\n')
        offset--;
    return offset;
}

uint32_t start_of_next_line(const tokens_t *tokens, uint32_t offset)
{
    offset += (uint32_t)strcspn(tokens->text + offset, "\n");
    return offset + (offset < tokens->size);
}

bool is_mark(const tokens_t *tokens, const token_t *token, const char *marks)
{
    return token->kind == TOKEN_MARK && token->line && strchr(marks, tokens->text[token->start]);
}

bool is_name_among(const tokens_t *tokens, const token_t *token, const char *names)
{
    size_t length = token->end - token->start;
    return token->kind == TOKEN_NAME && length < 16 &&
           strcasestr(names, words_of(" %.*s ", (int)length, tokens->text + token->start).text);
}

bool is_same_token(const tokens_t *tokens, const token_t *one, const token_t *other)
{
    return one->end - one->start == other->end - other->start &&
           memcmp(tokens->text + one->start, tokens->text + other->start, one->end - one->start) == 0;
}

const token_t *list_around(const token_t *token)
{
    return token->bracket && !token->bracket->is_block ? token->bracket : NULL;
}

span_t element_at(const tokens_t *tokens, const token_t *token)
{
    const token_t *list = list_around(token), *end = token;
    span_t none = {token, token};
    if (token->kind == TOKEN_NUMBER && (tokens->text[token->start] == '\\' || !list))
        return is_mark(tokens, token - 1, "*") || is_mark(tokens, token + 1, "*") ? none : (span_t){token, token + 1};
    if (!list || (token - 1 != list && !is_mark(tokens, token - 1, ",")))
        return none;
    for (; end->bracket != list || !is_mark(tokens, end, ",)]}"); end++)
        if (end->line != token->line || is_mark(tokens, end, ",{") || end->kind == TOKEN_STRING)
            return none;
    return (span_t){token, end};
}

span_t next_element(const tokens_t *tokens, span_t element)
{
    const token_t *next = element.end + is_mark(tokens, element.end, ",");
    return element_at(tokens, next + is_mark(tokens, next, "$"));
}

unsigned count_elements(const tokens_t *tokens, const token_t *bracket)
{
    unsigned count = 0;
    for (const token_t *token = bracket + 1; token->line; token++) {
        if (token->bracket == bracket && is_mark(tokens, token, ")]}"))
            break;
        count += token->bracket == bracket && (token - 1 == bracket || is_mark(tokens, token - 1, ","));
    }
    return count;
}

/* As in `#define NAME 0x10`, `NAME = 0x10` and `NAME = const(0x10)`. */
static const token_t *defined_here(const tokens_t *tokens, const token_t *name)
{
    const token_t *token = name + 1;
    if (name->kind != TOKEN_NAME || !(is_mark(tokens, token, "=") || is_name_among(tokens, name - 1, " define ")))
        return NULL;
    while (is_mark(tokens, token, "=()") || is_name_among(tokens, token, " const uint8_t byte "))
        token++;
    return token->kind == TOKEN_NUMBER && token->line == name->line ? token : NULL;
}

const token_t *definition_of(const tokens_t *tokens, const token_t *name)
{
    for (const token_t *token = tokens->first; name->kind == TOKEN_NAME && token < tokens->end; token++)
        if (is_same_token(tokens, token, name) && defined_here(tokens, token))
            return defined_here(tokens, token);
    return NULL;
}

const token_t *name_for(const tokens_t *tokens, uint32_t value, const token_t *like)
{
    enum { SHARED_CHARACTERS = 3 };
    for (const token_t *token = tokens->first; like->kind == TOKEN_NAME && token < tokens->end; token++) {
        const token_t *number = defined_here(tokens, token);
        if (number && number->value == value &&
            strncmp(tokens->text + token->start, tokens->text + like->start, SHARED_CHARACTERS) == 0)
            return token;
    }
    return NULL;
}

words_t spell_like(const tokens_t *tokens, const token_t *model, uint32_t value)
{
    if (!model || model->kind != TOKEN_NUMBER)
        return words_of(tokens->has_lower_hex ? "0x%02x" : "0x%02X", value);
    const char *prefix = tokens->text + model->start, *suffix = prefix + model->prefix_length + model->digit_count;
    words_t old = words_of("%.*s", model->digit_count, prefix + model->prefix_length);
    bool is_lower = strpbrk(old.text, HEX_LETTERS) ? strpbrk(old.text, "abcdef") != NULL : tokens->has_lower_hex;
    char digits[40] = "", *first = digits + sizeof digits - 1;
    for (int least = model->base == 10 ? 1 : model->digit_count; value || least > 0; value /= model->base, least--)
        *--first = (is_lower ? "0123456789abcdef" : "0123456789ABCDEF")[value % model->base];
    size_t suffix_length = (size_t)(tokens->text + model->end - suffix);
    return words_of("%.*s%s%.*s", model->prefix_length, prefix, first, (int)(suffix_length < 4 ? suffix_length : 0),
                    suffix);
}
