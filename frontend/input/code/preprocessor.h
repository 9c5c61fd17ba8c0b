/* What the three parts of the C preprocessor share. */
#ifndef OLEDEMU_CODE_PREPROCESSOR_H
#define OLEDEMU_CODE_PREPROCESSOR_H

#include "frontend/input/code/tokens.h"

enum { MOST_HEADERS = 64 };

/* From `first` up to `end`, which is left out. */
typedef struct {
    token_t *first, *end;
} span_t;

typedef struct {
    token_t *first, *last;
} list_t;

/* An #if, with its #elif and #else. */
typedef struct {
    uint32_t line;
    bool is_on, is_settled;
    bool may_send;            /* one of its groups has bytes or a writer in it */
    unsigned tests;           /* of names that are not defined */
    const char *name;         /* the first of those names */
    bool has_unknown_value;   /* the value of such a name was needed, and not only whether it is defined */
    const symbol_t *fallback; /* the name of an #ifndef */
} conditional_t;

typedef struct {
    program_t *program;
    token_t *end;
    conditional_t conditionals[LIMIT_NESTING];
    size_t depth;
    bool has_variant; /* the code has chosen a size or a chip itself */
    struct {
        const char *path;
        file_info_t file;
    } headers[MOST_HEADERS];
    size_t header_count;
} preprocessor_t;

/* ---- macros.c ---- */

token_t *append_token(list_t *list, token_t *token);
token_t *append_copy(preprocessor_t *state, list_t *list, const token_t *token);
token_t *joined(list_t list, token_t *rest);

void define_macro(preprocessor_t *state, span_t line);
token_t *skip_macro_ends(token_t *token);

/* Moves one token to the output, or puts a macro's expansion in its place. Gives what is left to read. */
token_t *expand_next(preprocessor_t *state, token_t *token, list_t *output);
token_t *expand_span(preprocessor_t *state, span_t span);

/* ---- headers.c ---- */

/* Gives the tokens of the header, followed by what comes after the line. All are on the line of the #include. */
token_t *include_header(preprocessor_t *state, span_t line);

#endif
