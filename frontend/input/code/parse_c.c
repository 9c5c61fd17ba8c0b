/* The statements of C and Arduino's C++. The parser forgives what pasting and OCR do: a lost brace or semicolon, and
 * a space for an underscore. */
#include "frontend/input/code/parse_c.h"

static node_t *parse_statement(parser_t *parser);

node_t *parse_block(parser_t *parser)
{
    nodes_t statements = {0};
    const token_t *first = parser->token;
    while (parser->token->kind != TOKEN_END && !accept(parser, "}") &&
           !(parser->is_in_function && is_at_function(parser)))
        add_node(&statements, parse_statement(parser));
    node_t *block = new_node(parser, NODE_BLOCK, first, statements.first, NULL);
    block->operation = '{';
    return block;
}

static node_t *parse_condition(parser_t *parser)
{
    expect(parser, "(");
    node_t *condition = parse_expression(parser);
    expect(parser, ")");
    return condition;
}

static node_t *with_body(parser_t *parser, node_t *node)
{
    unsigned exits = parser->exits;
    node->second = parser->stumbled ? NULL : parse_statement(parser);
    node->has_exit = parser->exits != exits;
    return node;
}

static node_t *parse_for(parser_t *parser, const token_t *keyword)
{
    expect(parser, "(");
    head_t head = scan_head(parser);
    if (!parser->stumbled && head.count > 1 && token_is(head.after, ":")) {
        parser->token = head.after->next;
        node_t *each = new_node(parser, NODE_EACH, keyword, parse_expression(parser), NULL);
        each->third = new_node(parser, NODE_NAME, head.last_name, NULL, NULL);
        expect(parser, ")");
        return with_body(parser, each);
    }
    nodes_t parts = {0};
    add_node(&parts, parser->stumbled || accept(parser, ";") ? NULL : parse_simple(parser));
    node_t *loop = new_node(parser, NODE_LOOP, keyword, is_next(parser, " ; ") ? NULL : parse_expression(parser), NULL);
    expect(parser, ";");
    loop->third = is_next(parser, " ) ") ? NULL : parse_expressions(parser);
    expect(parser, ")");
    add_node(&parts, with_body(parser, loop));
    node_t *block = new_node(parser, NODE_BLOCK, keyword, parts.first, NULL);
    block->operation = '{';
    return block;
}

static node_t *parse_control(parser_t *parser)
{
    const token_t *keyword = take(parser);
    if (token_is(keyword, "for"))
        return parse_for(parser, keyword);
    if (token_is(keyword, "do")) {
        node_t *loop = with_body(parser, new_node(parser, NODE_LOOP, keyword, NULL, NULL));
        expect(parser, "while");
        loop->first = parse_condition(parser);
        loop->is_postfix = true;
        accept(parser, ";");
        return loop;
    }
    node_kind_t kind = token_is(keyword, "if") ? NODE_IF : token_is(keyword, "while") ? NODE_LOOP : NODE_SWITCH;
    node_t *node = with_body(parser, new_node(parser, kind, keyword, parse_condition(parser), NULL));
    if (kind == NODE_IF && accept(parser, "else"))
        node->third = parse_statement(parser);
    return node;
}

static node_t *parse_jump(parser_t *parser)
{
    const token_t *keyword = take(parser);
    bool is_label = token_among(keyword, " case default ");
    node_kind_t kind = token_is(keyword, "return")  ? NODE_RETURN
                       : token_is(keyword, "goto")  ? NODE_LEAVE
                       : token_is(keyword, "break") ? NODE_BREAK
                                                    : NODE_CONTINUE;
    bool has_value = token_among(keyword, " return case goto ") && !is_next(parser, " ; } ");
    node_t *node =
        new_node(parser, is_label ? NODE_CASE : kind, keyword, has_value ? parse_expression(parser) : NULL, NULL);
    if (is_label)
        expect(parser, ":");
    else
        end_statement(parser);
    return node;
}

static node_t *parse_any(parser_t *parser)
{
    /* A listing may have its line numbers. */
    if (parser->token->kind == TOKEN_INTEGER && parser->token->starts_line && !parser->token->next->starts_line &&
        (parser->token->next->kind == TOKEN_NAME || token_among(parser->token->next, " { } ")))
        take(parser);
    if (parser->is_in_type && !parser->is_in_function) {
        accept(parser, "virtual");
        if (is_next(parser, " ~ ") && parser->token->next->kind == TOKEN_NAME) /* a destructor is no constructor */
            join_names(parser, parser->token, parser->token->next)->kind = TOKEN_NAME;
    }
    if (accept(parser, ";") || is_next(parser, " } "))
        return NULL;
    if (is_next(parser, " { ") && parser->token->next->kind != TOKEN_INTEGER &&
        !token_is(parser->token->next->next, ","))
        return take(parser), parse_block(parser);
    if (is_next(parser, " if for while do switch "))
        return parse_control(parser);
    if (is_next(parser, " return break continue case default goto "))
        return parse_jump(parser);
    if (parser->token->kind == TOKEN_NAME && token_is(parser->token->next, ":")) /* a label, or public: */
        return take(parser), take(parser), NULL;
    if (is_next(parser, " template ") && after_template_arguments(parser->token->next) != parser->token->next)
        parser->token = after_template_arguments(parser->token->next);
    if (is_next(parser, " else "))
        return stumble(parser), NULL;
    node_t *type = parse_type(parser);
    if (type)
        return type;
    return !parser->is_in_function && is_at_function(parser) ? parse_function(parser) : parse_simple(parser);
}

/* Goes on after the line or the semicolon, and after any braces that the statement opened. */
static void recover(parser_t *parser, token_t *start)
{
    size_t depth = 0;
    bool is_past = false;
    parser->token = start;
    for (bool has_ended = false; !has_ended && parser->token->kind != TOKEN_END;) {
        const token_t *token = take(parser);
        program_work(parser->program, token->line, 1);
        is_past |= token == parser->stumbled;
        depth += token_is(token, "{");
        depth -= depth && token_is(token, "}");
        bool is_line_end = parser->token->starts_line && !token_is(token, ",");
        has_ended = !depth && (is_past || parser->token == parser->stumbled) &&
                    (is_line_end || token_is(token, ";") || token_is(parser->token, "}"));
    }
}

static node_t *parse_statement(parser_t *parser)
{
    token_t *start = parser->token;
    program_enter(parser->program, start->line);
    node_t *node = parse_any(parser);
    if (parser->stumbled) {
        const token_t *cause = parser->stumbled;
        bool is_next_line = cause->starts_line && cause->line <= start->line + 1;
        recover(parser, start);
        node = unreadable(parser, start, is_next_line || cause->kind == TOKEN_END ? start : cause);
        parser->stumbled = NULL;
    }
    program_leave(parser->program);
    return node;
}

node_t *parse_c(program_t *program, token_t *tokens)
{
    parser_t parser = {.program = program, .token = tokens};
    nodes_t statements = {0};
    while (parser.token->kind != TOKEN_END)
        if (!accept(&parser, "}")) /* of a block whose start was not pasted */
            add_node(&statements, parse_statement(&parser));
    return new_node(&parser, NODE_BLOCK, tokens, statements.first, NULL);
}
