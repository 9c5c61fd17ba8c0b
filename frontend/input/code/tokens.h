/* From text to tokens: the lexer, for C and Python alike, and the C preprocessor. */
#ifndef OLEDEMU_CODE_TOKENS_H
#define OLEDEMU_CODE_TOKENS_H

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
    uint8_t type; /* type_t, of a number */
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

static inline bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

/* The rest of a source's text, with '\n' after each line. */
const char *load_text(program_t *program, source_t *source);

/* Sets what the program knows of its language, its chip and the library that it calls. */
void identify_code(program_t *program, const char *text);

/* NULL for C, Python and what is not known. */
const char *language_of_extension(const char *path);

token_t *lex(program_t *program, const char *text);

/* The same for the input file itself, whose comments are kept. */
token_t *lex_with_comments(program_t *program, const char *text);

/* Undoes the escapes of a TOKEN_STRING. `bytes` has room for its spelling. */
size_t string_bytes(const char *spelling, uint8_t *bytes);

token_t *preprocess(program_t *program, token_t *tokens);
void define_as_nothing(program_t *program, symbol_t *name);

#endif
