/* Cuts C++ into tokens, as far as finding its functions needs. It follows `#line` and a preprocessor's line markers. */
#ifndef OLEDEMU_ARDUINO_SCANNER_H
#define OLEDEMU_ARDUINO_SCANNER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start;
    size_t length;
} span_t;

typedef struct {
    span_t text; /* a name, a literal, `::`, `->`, or one other character; empty at the end */
    span_t file; /* in its quotes, as the marker has it */
    unsigned line;
    bool is_name;
} lexeme_t;

/* It starts as {.at = text}. */
typedef struct {
    const char *at;
    span_t file;
    unsigned line;
    bool is_mid_line;
} scanner_t;

/* Comments and directives are passed over. */
lexeme_t scan(scanner_t *scanner);

bool spans_match(span_t one, span_t other);
bool span_is(span_t span, const char *text);

#endif
