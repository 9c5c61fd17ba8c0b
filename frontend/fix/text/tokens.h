/* The numbers, names and brackets of a trace or of code, with their places in the text. It knows no grammar: it only
 * has to suggest rewrites, which the real reader then checks. */
#ifndef OLEDEMU_FIX_TOKENS_H
#define OLEDEMU_FIX_TOKENS_H

#include "emu/text.h"
#include "frontend/common/platform.h"

typedef enum { SYNTAX_C, SYNTAX_PYTHON, SYNTAX_TRACE, SYNTAX_PLAIN_HEX, SYNTAX_SHELL } syntax_t;

typedef enum { TOKEN_MARK, TOKEN_NAME, TOKEN_NUMBER, TOKEN_STRING } token_kind_t;

typedef struct token token_t;

struct token {
    token_kind_t kind;
    uint32_t start, end, line;
    uint32_t value;
    uint8_t base, prefix_length, digit_count;
    bool is_block;    /* a brace that has statements in it */
    token_t *bracket; /* the opening one that is around it, or NULL; for a closing one, its partner */
};

/* The tokens are followed and preceded by an empty mark, whose line is 0. */
typedef struct {
    const char *text;
    uint32_t size;
    syntax_t syntax;
    token_t *first, *end;
    bool has_lower_hex;
} tokens_t;

/* The text must end with a zero. It gives false if memory is short. */
bool tokens_read(tokens_t *tokens, const char *text, size_t size, syntax_t syntax);
void tokens_free(tokens_t *tokens);

/* Some tokens in a row. `end` is past the last. */
typedef struct {
    const token_t *first, *end;
} span_t;

span_t tokens_on_line(const tokens_t *tokens, uint32_t line);
uint32_t start_of_line(const tokens_t *tokens, uint32_t offset);
uint32_t start_of_next_line(const tokens_t *tokens, uint32_t offset);

bool is_mark(const tokens_t *tokens, const token_t *token, const char *marks);
bool is_name_among(const tokens_t *tokens, const token_t *token, const char *names); /* " if for ", in any case */
bool is_same_token(const tokens_t *tokens, const token_t *one, const token_t *other);

/* The bracket of the array or the call that a token is in, or NULL. */
const token_t *list_around(const token_t *token);

/* The element of an array or the argument that starts at this token and ends on its line. It is empty if there is none,
 * or if it has a list of its own. In a list without brackets, each number is an element. */
span_t element_at(const tokens_t *tokens, const token_t *token);
span_t next_element(const tokens_t *tokens, span_t element);
unsigned count_elements(const tokens_t *tokens, const token_t *bracket);

/* The number that a name is defined as, or NULL. */
const token_t *definition_of(const tokens_t *tokens, const token_t *name);

/* A name that is defined as that value, and that starts as `like` does; or NULL. */
const token_t *name_for(const tokens_t *tokens, uint32_t value, const token_t *like);

/* A value in the spelling of another number; with no model, as 0x1F. */
words_t spell_like(const tokens_t *tokens, const token_t *model, uint32_t value);

#endif
