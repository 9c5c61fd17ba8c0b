/* The declarations of C and C++: variables, functions and types. There is no table of types, so they go by their shape.
 */
#include "frontend/input/code/parse_c.h"

token_t *after_template_arguments(token_t *open)
{
    int depth = 0, length = 0;
    for (token_t *token = open; token_is(open, "<") && length < LIMIT_NESTING; token = token->next, length++) {
        if (token->kind == TOKEN_END || (token->kind == TOKEN_MARK && !token_among(token, " < > >> , :: * = ... ")))
            break;
        depth += token_is(token, "<") - token_is(token, ">") - 2 * token_is(token, ">>");
        if (depth <= 0)
            return token->next;
    }
    return open;
}

head_t scan_head(parser_t *parser)
{
    head_t head = {.after = parser->token};
    for (token_t *token = parser->token; token->kind == TOKEN_NAME; token = head.after) {
        program_work(parser->program, token->line, 1);
        if (head.count++)
            head.type_words |= head.last_name->words;
        head.owner = NULL;
        for (head.after = after_template_arguments(token->next); token_is(head.after, "::");) {
            token_t *member = token_is(head.after->next, "~") ? head.after->next->next : head.after->next;
            if (member->kind != TOKEN_NAME)
                break;
            head.owner = member == head.after->next ? token->symbol : NULL; /* a destructor is nobody's method */
            token = member;
            head.after = after_template_arguments(token->next);
        }
        head.last_name = token;
        token_t *name = head.after;
        while (token_among(name, " * & "))
            name = name->next;
        if (name->kind != TOKEN_NAME || (name->starts_line && !(token->words & WORD_TYPE)))
            break;
        head.is_pointer |= name != head.after;
        head.after = name;
    }
    return head;
}

/* NULL if it is the start of no function's body. */
static token_t *body_after(parser_t *parser, token_t *open)
{
    token_t *token = after_brackets(parser, open);
    while (token_among(token, " const override noexcept "))
        token = token->next;
    for (bool is_type = token_is(token, "->");
         is_type && (token->kind == TOKEN_NAME || token_among(token, " -> :: * "));)
        token = after_template_arguments(token->next);
    while (token_among(token, " : , ") && token->next->kind == TOKEN_NAME && token_among(token->next->next, " ( { "))
        token = after_brackets(parser, token->next->next);
    return token_is(token, "{") ? token : NULL;
}

bool is_at_function(parser_t *parser)
{
    if (token_among(parser->token, " if else for while do switch return case "))
        return false;
    head_t head = scan_head(parser);
    if (!head.count || !token_is(head.after, "("))
        return false;
    if (body_after(parser, head.after))
        return head.count > 1 || !parser->is_in_function;
    return head.type_words & WORD_TYPE && !token_among(after_brackets(parser, head.after), " ; = , const override ( ");
}

token_t *join_names(parser_t *parser, token_t *first, const token_t *last)
{
    char name[128] = "";
    for (const token_t *token = first; token != last->next; token = token->next)
        snprintf(name + strlen(name), sizeof name - strlen(name), "%s%s", token == first ? "" : "_",
                 token->symbol->text);
    first->symbol = program_symbol(parser->program, name, strlen(name));
    first->words = first->symbol->words;
    first->next = last->next;
    return first;
}

static node_t *parse_default(parser_t *parser)
{
    parser_t ahead = *parser;
    node_t *value = parse_expression(&ahead);
    return ahead.stumbled ? NULL : value;
}

static node_t *parse_parameters(parser_t *parser)
{
    nodes_t parameters = {0};
    const token_t *end = after_brackets(parser, take(parser)), *first = parser->token, *name = NULL;
    while (parser->token != end && parser->token->kind != TOKEN_END) {
        token_t *token = take(parser);
        if (token->kind == TOKEN_NAME && !token_is(token, "void"))
            name = token;
        if (token_is(token, "(") && parser->token != end)
            parser->token = after_brackets(parser, token);
        parser->token = parser->token == end ? parser->token : after_template_arguments(parser->token);
        if (name && token_among(token, " , ) = [ ")) {
            add_node(&parameters,
                     new_node(parser, NODE_KEYWORD, name, token_is(token, "=") ? parse_default(parser) : NULL, NULL));
            parameters.last->type = token_is(token, "[") ? TYPE_POINTER : type_of(first, name);
            for (const token_t *before = first; before != name && before->kind != TOKEN_END; before = before->next)
                parameters.last->operation = token_is(before, "&") ? '&' : parameters.last->operation;
            name = NULL;
        }
        while (token_among(token, " = [ ") && parser->token != end && parser->token->kind != TOKEN_END &&
               !token_is(parser->token, ","))
            take(parser);
        first = token_is(token, ",") ? parser->token : first;
    }
    return parameters.first;
}

/* A constructor's ": width(w), height(h)" becomes assignments to members. */
static void parse_initialisers(parser_t *parser, const token_t *brace, nodes_t *statements)
{
    while (parser->token != brace && token_among(parser->token, " : , ")) {
        token_t *name = parser->token->next;
        parser->token = name->next->next;
        node_t *value = parse_default(parser), *member = new_node(parser, NODE_MEMBER, name, NULL, NULL);
        if (value)
            add_node(statements,
                     new_node(parser, NODE_EXPRESSION, name, new_node(parser, NODE_ASSIGN, name, member, value), NULL));
        parser->token = after_brackets(parser, name->next);
    }
}

node_t *parse_function(parser_t *parser)
{
    head_t head = scan_head(parser);
    token_t *name = head.last_name, *second = parser->token->next, *brace = body_after(parser, head.after);
    type_t type = type_of(parser->token, name);
    if (!brace && head.count > 2 && second->kind == TOKEN_NAME && !(second->words & WORD_TYPE))
        name = join_names(parser, second, name);
    function_t *function = begin_function(parser, name);
    function->type = type;
    function->owner = head.owner ? head.owner : parser->class_name;
    if (function->owner)
        function->owner->is_class = true;
    parser->token = head.after;
    function->parameters = parse_parameters(parser);
    nodes_t statements = {0};
    if (brace) {
        parse_initialisers(parser, brace, &statements);
        parser->token = brace->next;
    }
    add_node(&statements, parse_block(parser));
    end_function(parser, function, new_node(parser, NODE_BLOCK, name, statements.first, NULL));
    return NULL;
}

void end_statement(parser_t *parser)
{
    if (!accept(parser, ";") && !parser->token->starts_line && !is_next(parser, " } "))
        stumble(parser);
}

static node_t *parse_declarator(parser_t *parser, type_t type)
{
    while (accept(parser, "*"))
        type = TYPE_POINTER;
    if (parser->token->kind != TOKEN_NAME)
        stumble(parser);
    node_t *node = new_node(parser, NODE_DECLARE, parser->stumbled ? parser->token : take(parser), NULL, NULL);
    nodes_t sizes = {0};
    while (accept(parser, "[")) {
        bool is_open = is_next(parser, " ] ");
        add_node(&sizes, is_open ? new_node(parser, NODE_OPAQUE, parser->token, NULL, NULL) : parse_expression(parser));
        expect(parser, "]");
    }
    node->second = sizes.first;
    node->type = type;
    node->operation = parser->is_in_type && !parser->is_in_function ? '.' : 0;
    while (parser->token->kind == TOKEN_NAME && token_is(parser->token->next, "=") && !parser->token->starts_line)
        take(parser); /* such as PROGMEM, under another name */
    if (accept(parser, "=") || is_next(parser, " { "))
        node->first = parse_expression(parser);
    else if (accept(parser, ":"))
        node->third = parse_expression(parser); /* a bit field's width */
    else if (!is_next(parser, " ; , "))
        stumble(parser);
    return node;
}

static node_t *parse_declarators(parser_t *parser, type_t first_type, type_t type)
{
    nodes_t nodes = {0};
    do
        add_node(&nodes, parse_declarator(parser, nodes.first ? type : first_type));
    while (accept(parser, ","));
    end_statement(parser);
    return new_node(parser, NODE_BLOCK, nodes.first->token, nodes.first, NULL);
}

static bool is_prototype(parser_t *parser, head_t head)
{
    const token_t *first = head.after->next;
    bool declares_parameter = first->words & WORD_TYPE ||
                              (first->kind == TOKEN_NAME && first->next->kind == TOKEN_NAME) ||
                              (token_is(first->next, "*") && head.is_pointer);
    return head.type_words & WORD_TYPE || head.is_pointer ||
           ((declares_parameter || parser->is_in_type) && !parser->is_in_function);
}

static node_t *parse_declaration(parser_t *parser, head_t head)
{
    const token_t *first = parser->token, *star = first;
    while (star != head.last_name && !token_is(star, "*"))
        star = star->next;
    parser->token = head.last_name;
    node_t *block = parse_declarators(parser, type_of(first, head.last_name), type_of(first, star));
    if (!token_is(first, "typedef"))
        return block;
    block->first->token->symbol->type = block->first->type;
    return NULL;
}

static void parse_prototype(parser_t *parser, head_t head)
{
    parser->token = head.after;
    node_t *parameters = parse_parameters(parser);
    for (const node_t *parameter = parameters; parameter; parameter = parameter->next)
        if (parameter->first && !head.last_name->symbol->declared_parameters)
            head.last_name->symbol->declared_parameters = parameters;
    while (!parser->token->starts_line && !accept(parser, ";"))
        take(parser);
}

node_t *parse_simple(parser_t *parser)
{
    head_t head = scan_head(parser);
    bool points_to_function = token_is(head.after, "(") && token_is(head.after->next, "*") &&
                              token_among(after_brackets(parser, head.after), " ( [ ");
    if (head.count && points_to_function) {
        while (parser->token->kind != TOKEN_END && !accept(parser, ";"))
            take(parser);
        return NULL;
    }
    if (head.count && token_is(head.after, "(") && (head.count > 1 || !parser->is_in_function) &&
        is_prototype(parser, head)) {
        parse_prototype(parser, head);
        return NULL;
    }
    if (head.count == 2 && token_is(head.after, "(") && parser->token->symbol->is_class) {
        parser->token->next = head.after; /* Display oled(128, 64) calls the constructor */
    } else if (head.count > 1 && token_is(head.after, "(")) {
        join_names(parser, parser->token, head.last_name);
    } else if (head.count > 1 || (head.count && token_is(head.after, "[") && token_is(head.after->next, "]"))) {
        return parse_declaration(parser, head);
    }
    const token_t *first = parser->token;
    node_t *node = new_node(parser, NODE_EXPRESSION, first, parse_expressions(parser), NULL);
    end_statement(parser);
    return node;
}

/* Each enumerator is declared as the one before it plus 1, which execute.c does for the operation '+'. */
static node_t *parse_enumerators(parser_t *parser)
{
    nodes_t nodes = {0};
    const token_t *first = parser->token;
    while (!parser->stumbled && parser->token->kind == TOKEN_NAME) {
        node_t *node = new_node(parser, NODE_DECLARE, take(parser), NULL, NULL);
        node->first = accept(parser, "=") ? parse_expression(parser) : NULL;
        node->third = nodes.last;
        node->operation = '+';
        add_node(&nodes, node);
        accept(parser, ",");
    }
    expect(parser, "}");
    return new_node(parser, NODE_BLOCK, first, nodes.first, NULL);
}

static void number_fields(const node_t *members)
{
    unsigned count = 0;
    for (int pass = 0; pass < 2; pass++) {
        unsigned number = 0;
        for (const node_t *member = members->first; member; member = member->next) {
            for (const node_t *field = member->kind == NODE_BLOCK ? member->first : NULL; field; field = field->next) {
                symbol_t *name = field->token->symbol;
                if (field->kind != NODE_DECLARE)
                    continue;
                name->field.is_ambiguous |= ++number != name->field.number && name->field.number;
                name->field.number = number;
                name->field.count = count;
            }
        }
        count = number;
    }
}

node_t *parse_type(parser_t *parser)
{
    token_t *token = parser->token;
    while (token_among(token, " typedef static const "))
        token = token->next;
    const token_t *keyword = token;
    if (!token_among(token, " enum struct union class namespace extern "))
        return NULL;
    for (; token->kind == TOKEN_NAME || token->kind == TOKEN_STRING || token_among(token, " : :: , ");
         token = after_template_arguments(token->next))
        program_work(parser->program, token->line, 1);
    if (!token_is(token, "{"))
        return NULL;
    bool is_typedef = is_next(parser, " typedef "), was_in_type = parser->is_in_type;
    parser->is_in_type = !token_among(keyword, " namespace extern ");
    symbol_t *outer_class = parser->class_name;
    type_t type = token_among(keyword, " struct union class ") ? TYPE_STRUCT : TYPE_UNSTATED;
    if (type && keyword->next != token) {
        keyword->next->symbol->type = type;
        parser->class_name = keyword->next->symbol;
        for (const token_t *base = keyword->next->next; base != token && !parser->class_name->base_class;
             base = base->next)
            parser->class_name->base_class =
                base->symbol->is_class && base->symbol != parser->class_name ? base->symbol : NULL;
    }
    parser->token = token->next;
    node_t *members = token_is(keyword, "enum") ? parse_enumerators(parser) : parse_block(parser);
    parser->is_in_type = was_in_type;
    parser->class_name = outer_class;
    if (token_is(keyword, "struct"))
        number_fields(members);
    if (parser->token->kind != TOKEN_NAME || parser->token->starts_line || parser->stumbled)
        return members;
    if (is_typedef)
        parser->token->symbol->type = type;
    node_t *variables = parse_declarators(parser, type, type);
    members->next = is_typedef ? NULL : variables;
    return new_node(parser, NODE_BLOCK, keyword, members, NULL);
}
