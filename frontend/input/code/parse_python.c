/* Python. A pasted piece may start at any indentation, and may have lost it. */
#include "frontend/input/code/syntax.h"

static node_t *parse_statement(parser_t *parser, symbol_t *owner);

static bool is_at_line_end(const parser_t *parser)
{
    return parser->token->starts_line || token_is(parser->token, ";");
}

static void skip_line(parser_t *parser)
{
    while (!parser->token->starts_line)
        take(parser);
}

static void skip_to_colon(parser_t *parser)
{
    while (!parser->token->starts_line && !token_is(parser->token, ":"))
        parser->token =
            token_among(parser->token, " ( [ ") ? after_brackets(parser, parser->token) : parser->token->next;
}

/* What follows the colon of the statement that began with `keyword`. */
static node_t *parse_suite(parser_t *parser, const token_t *keyword, symbol_t *owner)
{
    nodes_t statements = {0};
    expect(parser, ":");
    if (parser->stumbled)
        return NULL;
    bool is_inline = !parser->token->starts_line;
    if (!is_inline && parser->token->column <= keyword->column && parser->token->kind != TOKEN_END) {
        program_warn(parser->program, keyword->line,
                     "nothing is indented under this line, so the next line is taken as its body");
        add_node(&statements, parse_statement(parser, owner));
    }
    while (parser->token->kind != TOKEN_END &&
           (!parser->token->starts_line || (!is_inline && parser->token->column > keyword->column)))
        add_node(&statements, parse_statement(parser, owner));
    return new_node(parser, NODE_BLOCK, keyword, statements.first, NULL);
}

static node_t *with_suite(parser_t *parser, node_t *node)
{
    unsigned exits = parser->exits;
    node->second = parse_suite(parser, node->token, NULL);
    node->has_exit = parser->exits != exits;
    return node;
}

/* Takes the keyword of a later clause of the same statement. */
static const token_t *take_clause(parser_t *parser, const token_t *keyword, const char *list)
{
    const token_t *token = parser->token;
    return !parser->stumbled && token->column == keyword->column && token_among(token, list) ? take(parser) : NULL;
}

static node_t *parse_if(parser_t *parser, const token_t *keyword)
{
    program_enter(parser->program, keyword->line);
    node_t *node = with_suite(parser, new_node(parser, NODE_IF, keyword, parse_expression(parser), NULL));
    const token_t *clause = take_clause(parser, keyword, " elif else ");
    if (clause)
        node->third = token_is(clause, "elif") ? parse_if(parser, clause) : parse_suite(parser, clause, NULL);
    program_leave(parser->program);
    return node;
}

static node_t *parse_for(parser_t *parser, const token_t *keyword)
{
    node_t *targets = parse_targets(parser),
           *node = new_node(parser, NODE_EACH, keyword, parse_expressions(parser), NULL);
    node->third = targets;
    return with_suite(parser, node);
}

/* Nothing raises an exception here, so `try` and `with` are their bodies. */
static node_t *parse_guarded(parser_t *parser, const token_t *keyword)
{
    nodes_t blocks = {0};
    for (const token_t *clause = keyword; clause;) {
        skip_to_colon(parser);
        node_t *suite = parse_suite(parser, clause, NULL);
        add_node(&blocks, token_is(clause, "except") ? NULL : suite);
        clause = token_is(keyword, "try") ? take_clause(parser, keyword, " except else finally ") : NULL;
    }
    return new_node(parser, NODE_BLOCK, keyword, blocks.first, NULL);
}

static void skip_annotation(parser_t *parser)
{
    while (!parser->token->starts_line && !token_among(parser->token, " , ) = "))
        parser->token = token_is(parser->token, "[") ? after_brackets(parser, parser->token) : parser->token->next;
}

static node_t *parse_parameters(parser_t *parser)
{
    nodes_t parameters = {0};
    expect(parser, "(");
    while (!parser->stumbled && !accept(parser, ")")) {
        bool takes_rest = accept(parser, "*"), takes_keywords = accept(parser, "**");
        if (parser->token->kind == TOKEN_NAME) {
            node_t *parameter = new_node(parser, NODE_KEYWORD, take(parser), NULL, NULL);
            skip_annotation(parser);
            parameter->first = accept(parser, "=") ? parse_expression(parser) : NULL;
            parameter->operation = takes_rest ? '*' : 0;
            add_node(&parameters, takes_keywords || token_among(parameter->token, " self cls ") ? NULL : parameter);
        }
        if (!is_next(parser, " ) "))
            expect(parser, ",");
    }
    return parameters.first;
}

static node_t *parse_function(parser_t *parser, const token_t *keyword, symbol_t *owner)
{
    function_t *function = begin_function(parser, take(parser));
    function->owner = owner;
    function->parameters = parse_parameters(parser);
    skip_to_colon(parser);
    end_function(parser, function, parse_suite(parser, keyword, NULL));
    return NULL;
}

static node_t *parse_class(parser_t *parser, const token_t *keyword)
{
    symbol_t *name = take(parser)->symbol;
    name->is_class = true;
    if (is_next(parser, " ( "))
        name->base_class = parser->token->next->symbol;
    skip_to_colon(parser);
    node_t *body = parse_suite(parser, keyword, name);
    name->class_body = body;
    return body;
}

static node_t *parse_simple(parser_t *parser)
{
    token_t *first = parser->token;
    node_t *node = NULL;
    if (is_next(parser, " import from pass nonlocal assert del @ ")) {
        take(parser);
        skip_line(parser);
    } else if (accept(parser, "global")) {
        node = new_node(parser, NODE_GLOBAL, first, parse_expressions(parser), NULL);
    } else if (accept(parser, "raise")) {
        skip_line(parser);
        node = new_node(parser, NODE_LEAVE, first, NULL, NULL);
    } else if (accept(parser, "return")) {
        node = new_node(parser, NODE_RETURN, first, is_at_line_end(parser) ? NULL : parse_expressions(parser), NULL);
    } else if (accept(parser, "break") || accept(parser, "continue")) {
        node = new_node(parser, token_is(first, "break") ? NODE_BREAK : NODE_CONTINUE, first, NULL, NULL);
    } else {
        node_t *value = parse_expressions(parser);
        if (accept(parser, ":")) {
            skip_annotation(parser);
            if (!accept(parser, "="))
                return skip_line(parser), NULL;
            value = new_node(parser, NODE_ASSIGN, first, value, parse_expressions(parser));
        }
        node = new_node(parser, NODE_EXPRESSION, first, value, NULL);
    }
    if (!accept(parser, ";") && !parser->token->starts_line)
        stumble(parser);
    return node;
}

static node_t *parse_any(parser_t *parser, symbol_t *owner)
{
    const token_t *keyword = parser->token;
    accept(parser, "async");
    if (accept(parser, "def"))
        return parse_function(parser, keyword, owner);
    if (accept(parser, "class"))
        return parse_class(parser, keyword);
    if (accept(parser, "if"))
        return parse_if(parser, keyword);
    if (accept(parser, "for"))
        return parse_for(parser, keyword);
    if (accept(parser, "while"))
        return with_suite(parser, new_node(parser, NODE_LOOP, keyword, parse_expression(parser), NULL));
    if (accept(parser, "try") || accept(parser, "with"))
        return parse_guarded(parser, keyword);
    return parse_simple(parser);
}

static node_t *parse_statement(parser_t *parser, symbol_t *owner)
{
    token_t *start = parser->token;
    program_enter(parser->program, start->line);
    parser->statement_start = start;
    node_t *node = parse_any(parser, owner);
    if (parser->stumbled) {
        const token_t *cause = parser->stumbled->starts_line ? start : parser->stumbled;
        parser->stumbled = NULL;
        if (parser->token == start)
            take(parser);
        while (parser->token->kind != TOKEN_END &&
               (!parser->token->starts_line || parser->token->column > start->column))
            take(parser);
        node = unreadable(parser, start, cause);
    }
    program_leave(parser->program);
    return node;
}

node_t *parse_python(program_t *program, token_t *tokens)
{
    parser_t parser = {.program = program, .token = tokens};
    nodes_t statements = {0};
    while (parser.token->kind != TOKEN_END)
        add_node(&statements, parse_statement(&parser, NULL));
    return new_node(&parser, NODE_BLOCK, tokens, statements.first, NULL);
}
