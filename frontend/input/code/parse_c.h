/* What the two halves of the C parser share. */
#ifndef OLEDEMU_CODE_PARSE_C_H
#define OLEDEMU_CODE_PARSE_C_H

#include "frontend/input/code/syntax.h"

/* The names that a statement starts with, as in "static const uint8_t *name". */
typedef struct {
    token_t *last_name, *after;
    symbol_t *owner; /* the Class of Class::name */
    size_t count;
    name_words_t type_words; /* of all but the last */
    bool is_pointer;
} head_t;

/* Up to the closing brace, or to the next function if that brace was lost. */
node_t *parse_block(parser_t *parser);

/* ---- parse_declaration.c ---- */

/* The token after <uint8_t, 4>; or this one, if it is a comparison or no angle bracket at all. */
token_t *after_template_arguments(token_t *open);
head_t scan_head(parser_t *parser);
bool is_at_function(parser_t *parser);

/* OCR reads Write_Command as two words. */
token_t *join_names(parser_t *parser, token_t *first, const token_t *last);
node_t *parse_function(parser_t *parser);
void end_statement(parser_t *parser);

/* A declaration or an expression. */
node_t *parse_simple(parser_t *parser);

/* An enum, struct, class or namespace with a body; NULL if none starts here. */
node_t *parse_type(parser_t *parser);

#endif
