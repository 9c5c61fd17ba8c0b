/* From tokens to a tree, which is the same for C and Python. A statement that cannot be read becomes a node too. */
#ifndef OLEDEMU_CODE_SYNTAX_H
#define OLEDEMU_CODE_SYNTAX_H

#include "frontend/input/code/tokens.h"

typedef enum {
    NODE_LITERAL,       /* token */
    NODE_NAME,          /* token */
    NODE_MEMBER,        /* first.token; a designator in an initialiser has no `first` */
    NODE_LIST,          /* first, and its successors */
    NODE_UNARY,         /* operation first */
    NODE_BINARY,        /* first operation second */
    NODE_CHOICE,        /* first ? second : third */
    NODE_ASSIGN,        /* first operation= second; with no second, ++ or -- */
    NODE_CALL,          /* first(second, and its successors) */
    NODE_KEYWORD,       /* token=first, among Python's arguments and parameters */
    NODE_INDEX,         /* first[second] */
    NODE_SLICE,         /* first[second:third] */
    NODE_COMPREHENSION, /* [second for third in first]; a condition makes second a NODE_IF */
    NODE_OPAQUE,        /* token starts something that has no value here */

    NODE_EXPRESSION, /* first */
    NODE_BLOCK,      /* first, and its successors; the operation '{' makes it a scope */
    NODE_DECLARE,    /* token[second, and its successors] = first; the operation '.' marks a member */
    NODE_IF,         /* if (first) second else third */
    NODE_LOOP,       /* for (; first; third) second */
    NODE_EACH,       /* for third in first: second */
    NODE_SWITCH,     /* switch (first) second */
    NODE_CASE,       /* case first: or default: */
    NODE_RETURN,     /* first */
    NODE_LEAVE,      /* goto or raise */
    NODE_GLOBAL,     /* Python's global first */
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_UNREADABLE, /* from token on */
} node_kind_t;

/* An operation is its one or two characters, or one of these. */
#define PAIR(first, second) ((first) << 8 | (second))
enum { OPERATION_CAST = 1, OPERATION_SIZE, OPERATION_IN, OPERATION_NOT_IN, OPERATION_IS, OPERATION_IS_NOT };

typedef struct node {
    node_kind_t kind;
    int operation;
    type_t type; /* of a declaration, a parameter, a cast, sizeof or a list */
    name_words_t words;
    bool is_postfix;      /* of ++, --, a loop whose test comes last, and a comparison that Python may chain */
    bool has_exit;        /* of a loop or an `if`: there is a break or a return inside */
    const token_t *token; /* which gives the line, too */
    struct node *first, *second, *third, *next;
} node_t;

typedef struct {
    node_t *first, *last;
} nodes_t;

typedef struct function {
    symbol_t *name;
    symbol_t *owner; /* its class */
    uint32_t line, last_line;
    type_t type;        /* of its result */
    node_t *parameters; /* NODE_KEYWORD, with the operation '*' for one that takes the rest, or '&' for a reference */
    size_t parameter_count;
    node_t *body;
    bool calls_command_writer;
    bool is_active, is_reached; /* in this attempt */
    struct function *next_of_name;
} function_t;

typedef struct {
    program_t *program;
    token_t *token;
    const token_t *stumbled; /* the first token of this statement that made no sense */
    const token_t *statement_start;
    symbol_t *class_name;          /* of the C++ class being read */
    unsigned exits, command_calls; /* counted so far */
    bool is_in_function, is_in_type;
} parser_t;

node_t *parse_c(program_t *program, token_t *tokens);
node_t *parse_python(program_t *program, token_t *tokens);

node_t *parse_expression(parser_t *parser);

/* The same, but commas make a list of several. */
node_t *parse_expressions(parser_t *parser);

/* ---- For the parsers ---- */

node_t *new_node(parser_t *parser, node_kind_t kind, const token_t *token, node_t *first, node_t *second);
void add_node(nodes_t *nodes, node_t *node);

token_t *take(parser_t *parser);

/* In Python, these three do not see past the end of the line. */
bool is_next(const parser_t *parser, const char *list);
bool accept(parser_t *parser, const char *text);
void expect(parser_t *parser, const char *text);

void stumble(parser_t *parser);

/* The token after the bracket that closes this one. */
token_t *after_brackets(parser_t *parser, token_t *open);

/* The type that the names from `first` up to `end` spell. */
type_t type_of(const token_t *first, const token_t *end);

/* A statement from `first` up to the parser's token, which cannot be read from `cause` on. */
node_t *unreadable(parser_t *parser, const token_t *first, const token_t *cause);

/* The names between Python's `for` and `in`. */
node_t *parse_targets(parser_t *parser);

/* One operand with its prefixes and suffixes, as the target of a loop is. */
node_t *parse_operand(parser_t *parser);

/* Makes a function known by its name. Between the two calls, its body is parsed. */
function_t *begin_function(parser_t *parser, const token_t *name);
void end_function(parser_t *parser, function_t *function, node_t *body);

#endif
