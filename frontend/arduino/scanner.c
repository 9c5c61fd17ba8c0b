#include "frontend/arduino/scanner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_DELIMITER = 16 }; /* of a raw string */

bool spans_match(span_t one, span_t other)
{
    return one.length == other.length && (!one.length || memcmp(one.start, other.start, one.length) == 0);
}

bool span_is(span_t span, const char *text)
{
    return spans_match(span, (span_t){text, strlen(text)});
}

static bool is_line_end(char letter)
{
    return letter == '\n' || letter == '\r';
}

static bool is_in_name(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_' || letter == '$' || (unsigned char)letter >= 0x80;
}

/* Takes CR LF as one character, and a backslash with the line end after it too. */
static void step(scanner_t *scanner)
{
    const char *at = scanner->at;
    if (*at == '\\' && is_line_end(at[1 + strspn(at + 1, " \t")]))
        at += 1 + strspn(at + 1, " \t");
    scanner->line += is_line_end(*at);
    scanner->at = at + (*at != '\0') + (at[0] == '\r' && at[1] == '\n');
}

static void skip_past(scanner_t *scanner, const char *end)
{
    const char *found = strstr(scanner->at, end);
    while (*scanner->at && (!found || scanner->at < found + strlen(end)))
        step(scanner);
}

static bool skip_comment(scanner_t *scanner)
{
    if (scanner->at[0] != '/' || (scanner->at[1] != '*' && scanner->at[1] != '/'))
        return false;
    scanner->at += 2;
    if (scanner->at[-1] == '*')
        skip_past(scanner, "*/");
    else
        while (*scanner->at && !is_line_end(*scanner->at))
            step(scanner);
    return true;
}

/* A quote that is not closed, as in the prose under an `#if 0`, ends with its line. */
static void skip_quoted(scanner_t *scanner)
{
    char quote = *scanner->at++;
    while (*scanner->at && *scanner->at != quote && !is_line_end(*scanner->at)) {
        if (*scanner->at == '\\' && (scanner->at[1] == quote || scanner->at[1] == '\\'))
            scanner->at += 2;
        else
            step(scanner);
    }
    scanner->at += *scanner->at == quote;
}

static void skip_raw_string(scanner_t *scanner)
{
    char end[LONGEST_DELIMITER + 3] = ")";
    size_t length = 0;
    for (const char *at = ++scanner->at; length < LONGEST_DELIMITER && *at && *at != '('; at++)
        end[++length] = *at;
    end[length + 1] = '"';
    skip_past(scanner, end);
}

static void take_directive(scanner_t *scanner)
{
    const char *at = scanner->at + 1 + strspn(scanner->at + 1, " \t");
    at += strncmp(at, "line ", 5) == 0 ? 5 : 0;
    if (isdigit((unsigned char)*at)) {
        char *end;
        scanner->line = (unsigned)strtoul(at, &end, 10) - 1;
        scanner->at = at = end + strspn(end, " \t");
        if (*at == '"') {
            skip_quoted(scanner);
            scanner->file = (span_t){at, (size_t)(scanner->at - at)};
        }
    }
    while (*scanner->at && !is_line_end(*scanner->at)) {
        if (*scanner->at == '"' || *scanner->at == '\'')
            skip_quoted(scanner);
        else if (!skip_comment(scanner))
            step(scanner);
    }
}

static void skip_to_token(scanner_t *scanner)
{
    while (*scanner->at) {
        if (*scanner->at == '#' && !scanner->is_mid_line) {
            take_directive(scanner);
        } else if (isspace((unsigned char)*scanner->at) || *scanner->at == '\\') {
            scanner->is_mid_line &= !is_line_end(*scanner->at);
            step(scanner);
        } else if (!skip_comment(scanner)) {
            return;
        }
    }
}

static bool opens_raw_string(span_t prefix)
{
    return prefix.start[prefix.length] == '"' &&
           (span_is(prefix, "R") || span_is(prefix, "LR") || span_is(prefix, "uR") || span_is(prefix, "UR") ||
            span_is(prefix, "u8R"));
}

lexeme_t scan(scanner_t *scanner)
{
    skip_to_token(scanner);
    const char *start = scanner->at;
    lexeme_t token = {.file = scanner->file, .line = scanner->line};
    bool is_number = isdigit((unsigned char)*start);
    if (is_in_name(*start)) {
        while (is_in_name(*scanner->at) || (is_number && *scanner->at == '\'' && is_in_name(scanner->at[1])))
            scanner->at++;
        if (opens_raw_string((span_t){start, (size_t)(scanner->at - start)}))
            skip_raw_string(scanner);
        else
            token.is_name = !is_number;
    } else if (*start == '"' || *start == '\'') {
        skip_quoted(scanner);
    } else if (*start) {
        scanner->at += strncmp(start, "::", 2) == 0 || strncmp(start, "->", 2) == 0 ? 2 : 1;
    }
    scanner->is_mid_line = true;
    token.text = (span_t){start, (size_t)(scanner->at - start)};
    return token;
}
