/* From text to tokens: the lexer, for C and Python alike, and the C preprocessor. */
#ifndef OLEDEMU_CODE_TOKENS_H
#define OLEDEMU_CODE_TOKENS_H

#include <string.h>

#include "frontend/input/code/program.h"

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_BAD_NUMBER,
    TOKEN_STRING,
    TOKEN_MARK,
    TOKEN_END_OF_MACRO, /* only inside the preprocessor */
} token_kind_t;

/* A list ends with a TOKEN_END, which starts a line and is its own successor. */
typedef struct token {
    struct token *next;
    symbol_t *symbol; /* as it is spelt */
    union {
        int64_t integer;
        double real;
    };
    token_kind_t kind;
    name_words_t words; /* of its name, and of the macros it came from */
    uint32_t line;
    uint16_t column;
    bool starts_line; /* a logical line: not after a backslash, nor inside Python's brackets */
    bool follows_space;
    bool is_included; /* a header's quirks get no warnings */
} token_t;

static inline bool token_is(const token_t *token, const char *text)
{
    return !strcmp(token->symbol->text, text);
}

static inline bool token_among(const token_t *token, const char *list)
{
    return is_among(token->symbol->text, list);
}

/* The rest of a source's text, with '\n' after each line. */
const char *load_text(program_t *program, source_t *source);

bool looks_like_python(const char *text, const char *path);

token_t *lex(program_t *program, const char *text);

/* Undoes the escapes of a TOKEN_STRING. `bytes` has room for its spelling. */
size_t string_bytes(const char *spelling, uint8_t *bytes);

token_t *preprocess(program_t *program, token_t *tokens);

#endif
