#include "frontend/input/code/tokens.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "frontend/input/text.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define DIRECTIVES " define undef include if ifdef ifndef elif else endif error warning pragma line "

typedef struct {
    program_t *program;
    const char *at, *line_start;
    uint32_t line;
    unsigned brackets;
    bool starts_line, is_in_directive, keeps_comments;
} lexer_t;

/* Word processors and OCR leave a multiplication sign in 0xAE. */
static size_t copy_as_ascii(char *to, const char *from)
{
    size_t length = 0;
    for (const uint8_t *at = (const uint8_t *)from; *at; at++) {
        if (at[0] == 0xC3 && at[1] == 0x97) {
            to[length++] = 'x';
            at++;
        } else {
            to[length++] = (char)*at;
        }
    }
    return length;
}

const char *load_text(program_t *program, source_t *source)
{
    if (source->size > LIMIT_CODE_BYTES)
        program_fail(program, 0, "code may be at most %d MiB long", LIMIT_CODE_BYTES >> 20);
    size_t room = 3 * (size_t)source->size + 2, length = 0;
    char *text = program_allocate(program, room, 1);
    for (const char *line; (line = text_line(source)) && length + strlen(line) + 2 <= room;) {
        if (strncmp(line, "```", 3) != 0) /* a forum's fence */
            length += copy_as_ascii(text + length, line);
        text[length++] = '\n';
    }
    return text;
}

static void advance(lexer_t *lexer, size_t count)
{
    for (; count && *lexer->at; count--) {
        if (*lexer->at++ == '\n') {
            lexer->line++;
            lexer->line_start = lexer->at;
        }
    }
}

/* Outside a directive, a hash sign starts a comment in C too, since a few lines of Python can pass for C. */
static bool starts_hash_comment(const lexer_t *lexer)
{
    if (*lexer->at != '#' || lexer->is_in_directive)
        return false;
    const char *word = lexer->at + 1 + strspn(lexer->at + 1, " \t");
    char name[16] = "";
    for (size_t i = 0; i < sizeof name - 1 && isalpha((uint8_t)word[i]); i++)
        name[i] = word[i];
    return lexer->program->is_python || !lexer->starts_line || !is_among(name, DIRECTIVES);
}

static void keep_comment(const lexer_t *lexer)
{
    if (lexer->keeps_comments && !lexer->program->comments[lexer->line])
        lexer->program->comments[lexer->line] = lexer->at;
}

static void skip_space(lexer_t *lexer)
{
    for (bool is_c = !lexer->program->is_python;;) {
        const char *at = lexer->at;
        if (*at == '\n') {
            lexer->starts_line |= is_c || !lexer->brackets;
            lexer->is_in_directive = false;
            advance(lexer, 1);
        } else if (isspace((uint8_t)*at)) {
            advance(lexer, 1);
        } else if (*at == '\\' && at[1 + strspn(at + 1, " \t")] == '\n') {
            advance(lexer, strcspn(at, "\n") + 1);
        } else if (starts_hash_comment(lexer) || (is_c && starts_with(at, "//"))) {
            keep_comment(lexer);
            advance(lexer, strcspn(at, "\n"));
        } else if (is_c && starts_with(at, "/*")) {
            const char *end = strstr(at + 2, "*/");
            keep_comment(lexer);
            if (!end)
                program_doubt(lexer->program, lexer->line, DOUBT_GAP, NULL,
                              "this comment never ends, so it hides the rest of the file");
            advance(lexer, end ? (size_t)(end + 2 - at) : SIZE_MAX);
        } else {
            return;
        }
    }
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (isalnum((uint8_t)text[length]) || text[length] == '_' || text[length] & 0x80)
        length++;
    return length;
}

/* 0 if no string starts here, or it has no end, as after an apostrophe in prose. */
static size_t string_length(lexer_t *lexer)
{
    const char *start = lexer->at, *quote = start + strspn(start, "bBrfu");
    if (quote - start > 2 || (*quote != '"' && *quote != '\''))
        return 0;
    size_t quotes = lexer->program->is_python && quote[1] == *quote && quote[2] == *quote ? 3 : 1;
    for (const char *at = quote + quotes; *at && (*at != '\n' || quotes == 3); at += *at == '\\' && at[1] ? 2 : 1) {
        program_work(lexer->program, lexer->line, 1);
        if (!strncmp(at, quote, quotes))
            return (size_t)(at - start) + quotes;
    }
    return 0;
}

static size_t take_digits(const char *text, size_t most, int base, uint8_t *byte)
{
    char digits[4] = "";
    for (size_t i = 0; i < most && isxdigit((uint8_t)text[i]); i++)
        digits[i] = text[i];
    char *end;
    *byte = (uint8_t)strtol(digits, &end, base);
    return (size_t)(end - digits);
}

size_t string_bytes(const char *spelling, uint8_t *bytes)
{
    static const char letters[] = "abtnvfr"; /* 7 to 13 */
    const char *at = strpbrk(spelling, "'\"");
    size_t quotes = strlen(at) >= 6 && at[1] == *at && at[2] == *at ? 3 : 1, count = 0;
    const char *end = at + strlen(at) - quotes;
    for (at += quotes; at < end; count++) {
        bytes[count] = (uint8_t)*at++;
        if (bytes[count] != '\\')
            continue;
        if (*at == 'x') {
            at += 1 + take_digits(at + 1, 2, 16, &bytes[count]);
        } else if (*at >= '0' && *at <= '7') {
            at += take_digits(at, 3, 8, &bytes[count]);
        } else {
            const char *letter = strchr(letters, *at);
            bytes[count] = (uint8_t)(letter ? 7 + letter - letters : *at);
            count -= *at++ == '\n';
        }
    }
    return count;
}

static size_t number_length(const char *text)
{
    size_t length = name_length(text);
    if (text[length] == '.')
        length += 1 + name_length(text + length + 1);
    bool has_exponent = tolower((uint8_t)text[length - 1]) == 'e' && strspn(text, "0123456789.") == length - 1;
    if (has_exponent && text[length] == '-' && isdigit((uint8_t)text[length + 1]))
        length += 1 + name_length(text + length + 1);
    return length;
}

/* OCR reads 0 as O and 1 as I, which in a two-digit hex number can mean nothing else. */
static bool is_scanned_byte(const char *text, size_t length)
{
    return length == 4 && strchr("0Oo", text[0]) && tolower((uint8_t)text[1]) == 'x' &&
           strspn(text + 2, HEX_DIGITS "OoI") == 2;
}

/* A signed number is left without a type, since it cannot wrap. */
static uint8_t literal_type(uint64_t number, bool is_decimal, const char *suffix)
{
    bool is_long = number > UINT32_MAX || strstr(suffix, "ll");
    if (strchr(suffix, 'u'))
        return is_long ? TYPE_UINT64 : TYPE_UINT32;
    return is_long || (is_decimal && number > INT32_MAX) ? TYPE_INT64
           : number > INT32_MAX                          ? TYPE_UINT32
                                                         : TYPE_UNSTATED;
}

static void read_number(token_t *token, bool is_python)
{
    char digits[80], *end;
    const char *text = token->symbol->text;
    size_t length = 0;
    for (bool is_scanned = is_scanned_byte(text, strlen(text)); *text && length < sizeof digits - 1; text++)
        if (*text != '_')
            digits[length++] =
                (char)(is_scanned && strchr("OoI", *text) ? '0' + (*text == 'I') : tolower((uint8_t)*text));
    digits[length] = '\0';

    const char *start = digits, *suffixes = "ul";
    int base = is_python ? 10 : 0;
    if (length && digits[length - 1] == 'h') {
        base = 16;
        suffixes = "h";
    } else if (length > 2 && digits[0] == '0' && strchr("xbo", digits[1])) {
        base = digits[1] == 'x' ? 16 : digits[1] == 'b' ? 2 : 8;
        start += 2;
    }
    errno = 0;
    token->kind = TOKEN_INTEGER;
    token->integer = (int64_t)strtoull(start, &end, base);
    if (start == digits && base != 16 && (strchr(digits, '.') || (*end == 'e' && length > 3))) {
        token->kind = TOKEN_REAL;
        token->real = strtod(digits, &end);
        suffixes = "f";
    }
    if (errno || *text || end == start || end[strspn(end, suffixes)])
        token->kind = TOKEN_BAD_NUMBER;
    token->words = base == 16 ? WORD_HEX : 0;
    token->type = is_python ? TYPE_UNSTATED : literal_type((uint64_t)token->integer, *digits != '0', end);
}

static size_t mark_length(const char *text, bool is_python)
{
    static const char *const marks[] = {
        "<<=", ">>=", "//=", "...", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "++",
        "--",  "->",  "+=",  "-=",  "*=", "/=", "%=", "&=", "|=", "^=", "##", "//"};
    for (size_t i = 0; i < LENGTH(marks); i++)
        if (starts_with(text, marks[i]))
            return strlen(marks[i]);
    return starts_with(text, is_python ? "**" : "::") ? 2 : 1;
}

static size_t measure(lexer_t *lexer, token_kind_t *kind)
{
    const char *at = lexer->at;
    size_t quoted = string_length(lexer), named = name_length(at);
    bool is_number = isdigit((uint8_t)at[*at == '.']) || is_scanned_byte(at, named);
    *kind = !*at ? TOKEN_END : quoted ? TOKEN_STRING : is_number ? TOKEN_INTEGER : named ? TOKEN_NAME : TOKEN_MARK;
    if (*kind == TOKEN_MARK)
        return mark_length(at, lexer->program->is_python);
    return quoted ? quoted : is_number ? number_length(at) : named;
}

static token_t *next_token(lexer_t *lexer)
{
    const char *before = lexer->at;
    skip_space(lexer);
    token_t *token = NEW(lexer->program, token_t);
    size_t length = measure(lexer, &token->kind);
    if (token->kind != TOKEN_STRING && length > LIMIT_CODE_NAME_BYTES)
        program_fail(lexer->program, lexer->line, "a name or a number may have at most %d characters",
                     LIMIT_CODE_NAME_BYTES);
    token->symbol = program_symbol(lexer->program, lexer->at, length);
    token->words = token->kind == TOKEN_NAME ? token->symbol->words : 0;
    token->line = lexer->line;
    token->starts_line = lexer->starts_line || token->kind == TOKEN_END;
    token->follows_space = lexer->at != before;
    for (const char *at = lexer->line_start; lexer->starts_line && at < lexer->at; at++)
        token->column = (uint16_t)(*at == '\t' ? (token->column | 7) + 1 : token->column + 1);

    uint8_t character[8];
    if (token->kind == TOKEN_INTEGER) {
        read_number(token, lexer->program->is_python);
    } else if (token->kind == TOKEN_STRING && *lexer->at == '\'' && !lexer->program->is_python &&
               length < sizeof character && string_bytes(token->symbol->text, character) == 1) {
        token->kind = TOKEN_INTEGER;
        token->integer = character[0];
    } else if (token->kind == TOKEN_MARK) {
        lexer->brackets += strchr("([{", *lexer->at) != NULL;
        lexer->brackets -= lexer->brackets && strchr(")]}", *lexer->at);
        lexer->is_in_directive |= *lexer->at == '#';
    }
    lexer->starts_line = false;
    advance(lexer, length);
    return token;
}

static token_t *lex_all(lexer_t lexer)
{
    token_t *first = next_token(&lexer), *last = first;
    while (last->kind != TOKEN_END)
        last = last->next = next_token(&lexer);
    last->next = last;
    return first;
}

token_t *lex(program_t *program, const char *text)
{
    return lex_all((lexer_t){program, text, text, .line = 1, .starts_line = true});
}

token_t *lex_with_comments(program_t *program, const char *text)
{
    program->line_count = 1;
    for (const char *at = text; *at; at++)
        program->line_count += *at == '\n';
    program->comments = program_allocate(program, program->line_count + 1, sizeof *program->comments);
    return lex_all((lexer_t){program, text, text, .line = 1, .starts_line = true, .keeps_comments = true});
}
