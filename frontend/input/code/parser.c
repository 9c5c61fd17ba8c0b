/* What the parsers of C and Python share, but for expressions. */
#include "frontend/input/code/syntax.h"

node_t *new_node(parser_t *parser, node_kind_t kind, const token_t *token, node_t *first, node_t *second)
{
    node_t *node = NEW(parser->program, node_t);
    *node = (node_t){kind, .token = token, .first = first, .second = second};
    node->words = token->words | (first ? first->words : 0) | (second ? second->words : 0);
    node->words |= kind == NODE_CALL || kind == NODE_ASSIGN ? WORD_EFFECT : 0;
    parser->exits += kind == NODE_RETURN || kind == NODE_BREAK || kind == NODE_LEAVE;
    return node;
}

void add_node(nodes_t *nodes, node_t *node)
{
    if (!node)
        return;
    *(nodes->last ? &nodes->last->next : &nodes->first) = node;
    nodes->last = node;
}

token_t *take(parser_t *parser)
{
    token_t *token = parser->token;
    parser->token = token->next;
    return token;
}

static bool is_in_sight(const parser_t *parser)
{
    bool is_on_next_line = parser->token->starts_line && parser->token != parser->statement_start;
    return !parser->stumbled && !(parser->program->is_python && is_on_next_line);
}

bool is_next(const parser_t *parser, const char *list)
{
    return is_in_sight(parser) && token_among(parser->token, list);
}

bool accept(parser_t *parser, const char *text)
{
    return is_in_sight(parser) && token_is(parser->token, text) && take(parser);
}

void stumble(parser_t *parser)
{
    if (!parser->stumbled)
        parser->stumbled = parser->token;
}

void expect(parser_t *parser, const char *text)
{
    if (!accept(parser, text))
        stumble(parser);
}

token_t *after_brackets(parser_t *parser, token_t *open)
{
    token_t *token = open->next;
    for (size_t depth = 1; depth && token->kind != TOKEN_END; token = token->next) {
        program_work(parser->program, open->line, 1);
        depth += token->symbol == open->symbol;
        depth -= token_is(token, token_is(open, "(")   ? ")"
                                 : token_is(open, "[") ? "]"
                                 : token_is(open, "{") ? "}"
                                                       : ">");
    }
    return token;
}

type_t type_of(const token_t *first, const token_t *end)
{
    type_t type = TYPE_UNSTATED;
    bool is_unsigned = false, is_signed = false;
    for (const token_t *token = first; token != end && token->kind != TOKEN_END; token = token->next) {
        if (token_is(token, "*"))
            return TYPE_POINTER;
        is_signed |= token_is(token, "signed");
        is_unsigned |= token_is(token, "unsigned");
        if (token_is(token, "long") && token_is(token->next, "long"))
            type = TYPE_INT64;
        else if (!type && !token_is(token, "unsigned"))
            type = token->symbol->type;
    }
    type = !type && (is_signed || is_unsigned) ? TYPE_INT32 : type;
    if (is_signed && type == TYPE_UINT8)
        return TYPE_INT8;
    return is_unsigned && (type == TYPE_INT16 || type == TYPE_INT32 || type == TYPE_INT64) ? type + 1 : type;
}

node_t *unreadable(parser_t *parser, const token_t *first, const token_t *cause)
{
    node_t *node = new_node(parser, NODE_UNREADABLE, cause, NULL, NULL);
    for (const token_t *token = first; token != parser->token && token->kind != TOKEN_END; token = token->next) {
        program_work(parser->program, token->line, 1);
        node->words |= token->words;
    }
    return node;
}

function_t *begin_function(parser_t *parser, const token_t *name)
{
    function_t *function = NEW(parser->program, function_t);
    function->name = name->symbol;
    function->line = name->line;
    function_t **place = &name->symbol->function;
    for (; *place; place = &(*place)->next_of_name)
        program_work(parser->program, name->line, 1);
    *place = function;
    parser->command_calls = 0;
    parser->is_in_function = true;
    return function;
}

void end_function(parser_t *parser, function_t *function, node_t *body)
{
    function->body = body;
    function->last_line = parser->token->line;
    function->calls_command_writer = parser->command_calls > 0;
    for (const node_t *parameter = function->parameters; parameter; parameter = parameter->next)
        function->parameter_count++;
    parser->is_in_function = false;
}
