#include "frontend/input/code/syntax.h"

#define ASSIGNMENTS " = += -= *= /= //= %= &= |= ^= <<= >>= "

enum { NOT_PRECEDENCE = 3, PYTHON_COMPARISON = 4, POWER_PRECEDENCE = 12 };

/* Python compares after its bitwise operators, and C before them. 0 is for a language that lacks the operator. */
static const struct {
    const char *marks;
    int in_c, in_python;
} precedences[] = {
    {" || or ", 1, 1}, {" && and ", 2, 2}, {" in not is ", 0, 4},  {" | ", 4, 5},
    {" ^ ", 5, 6},     {" & ", 6, 7},      {" == != ", 7, 4},      {" < > <= >= ", 8, 4},
    {" << >> ", 9, 9}, {" + - ", 10, 10},  {" * / % // ", 11, 11}, {" ** ", 0, 12},
};

static node_t *parse_binary(parser_t *parser, int lowest);

static int operation_of(const char *text, size_t length)
{
    return length > 1 ? PAIR(text[0], text[1]) : length ? text[0] : 0;
}

static node_t *operation_node(parser_t *parser, node_kind_t kind, const token_t *token, int operation, node_t *first,
                              node_t *second)
{
    node_t *node = new_node(parser, kind, token, first, second);
    node->operation = operation;
    return node;
}

node_t *parse_targets(parser_t *parser)
{
    nodes_t targets = {0};
    do
        add_node(&targets, parse_operand(parser));
    while (accept(parser, ","));
    expect(parser, "in");
    return targets.first == targets.last ? targets.first
                                         : new_node(parser, NODE_LIST, targets.first->token, targets.first, NULL);
}

static node_t *parse_comprehension(parser_t *parser, node_t *item)
{
    node_t *targets = parse_targets(parser), *list = parse_binary(parser, 1);
    if (accept(parser, "if"))
        item = new_node(parser, NODE_IF, item->token, parse_binary(parser, 1), item);
    node_t *node = new_node(parser, NODE_COMPREHENSION, item->token, list, item);
    node->third = targets;
    return node;
}

static node_t *parse_item(parser_t *parser)
{
    const token_t *token = parser->token;
    if (!parser->program->is_python)
        return parse_expression(parser);
    if (token->kind == TOKEN_NAME && token_is(token->next, "=")) {
        parser->token = token->next->next;
        return new_node(parser, NODE_KEYWORD, token, parse_expression(parser), NULL);
    }
    node_t *item = parse_expression(parser);
    if (accept(parser, ":")) { /* of a dictionary */
        item->next = parse_expression(parser);
        item = new_node(parser, NODE_LIST, token, item, NULL);
    }
    return accept(parser, "for") ? parse_comprehension(parser, item) : item;
}

/* Up to and with the closing bracket, which a pasted piece may lack at its end, as it may a comma between numbers. */
static node_t *parse_items(parser_t *parser, const token_t *open, const char *close, bool *has_comma)
{
    nodes_t items = {0};
    name_words_t words = 0;
    while (!parser->stumbled && !accept(parser, close)) {
        if (items.first && (parser->token->kind == TOKEN_END || is_next(parser, " ; ")))
            break;
        add_node(&items, parse_item(parser));
        words |= items.last->words;
        if (accept(parser, ",") || parser->token->kind == TOKEN_INTEGER)
            *has_comma = true;
        else if (!token_is(parser->token, close) && !token_is(parser->token, ";") && parser->token->kind != TOKEN_END)
            stumble(parser);
    }
    node_t *list = new_node(parser, NODE_LIST, open, items.first, NULL);
    list->words |= words;
    return list;
}

static node_t *parse_brackets(parser_t *parser)
{
    bool has_comma = false;
    token_t *open = take(parser);
    node_t *list = parse_items(parser, open, token_is(open, "(") ? ")" : token_is(open, "[") ? "]" : "}", &has_comma);
    bool is_lone = list->first && !has_comma;
    node_t *node = is_lone && (token_is(open, "(") || list->first->kind == NODE_COMPREHENSION) ? list->first : list;
    node->is_postfix &= node->kind != NODE_BINARY; /* a comparison in brackets is no part of a chain */
    if (token_is(open, "{") && parser->program->is_python &&
        (!list->first || list->first->kind == NODE_LIST || node != list))
        node->type = TYPE_DICTIONARY;
    return node;
}

static node_t *parse_primary(parser_t *parser)
{
    const token_t *token = parser->token;
    if (is_next(parser, " ( [ { "))
        return parse_brackets(parser);
    if (token->next->kind == TOKEN_NAME && accept(parser, "."))
        return new_node(parser, NODE_MEMBER, take(parser), NULL, NULL);
    if (token->next->kind == TOKEN_NAME && accept(parser, "::"))
        token = parser->token;
    if (token->kind == TOKEN_END || token->kind == TOKEN_MARK || parser->stumbled ||
        (parser->program->is_python && token->starts_line && token != parser->statement_start)) {
        stumble(parser);
        return new_node(parser, NODE_OPAQUE, token, NULL, NULL);
    }
    node_t *node = new_node(parser, token->kind == TOKEN_NAME ? NODE_NAME : NODE_LITERAL, take(parser), NULL, NULL);
    for (node_t *last = node; token->kind == TOKEN_STRING && parser->token->kind == TOKEN_STRING; last = last->first) {
        if (parser->program->is_python && parser->token->starts_line)
            break;
        last->first = new_node(parser, NODE_LITERAL, take(parser), NULL, NULL); /* strings that touch are one */
    }
    return node;
}

static node_t *parse_subscript(parser_t *parser, node_t *list)
{
    const token_t *open = take(parser);
    node_t *node = new_node(parser, NODE_INDEX, open, list, is_next(parser, " : ") ? NULL : parse_expression(parser));
    if (accept(parser, ":")) {
        node->kind = NODE_SLICE;
        node->third = is_next(parser, " ] ") ? NULL : parse_expression(parser);
    }
    expect(parser, "]");
    return node;
}

static bool is_bit(const node_t *node)
{
    return node->kind <= NODE_NAME &&
           (node->token->kind == TOKEN_INTEGER ? !(node->token->integer & ~1) && !(node->token->words & WORD_HEX)
                                               : token_among(node->token, " true false True False "));
}

/* An argument that is the same in every call, or that is always 0 or 1, is unlikely to be a byte for the display. */
static void count_call(symbol_t *name, const node_t *arguments)
{
    const node_t *first = name->calls.first = name->calls.count++ ? name->calls.first : arguments;
    for (unsigned bit = 1; arguments && first; arguments = arguments->next, first = first->next, bit <<= 1) {
        bool is_same = arguments->kind <= NODE_MEMBER && arguments->token->symbol == first->token->symbol;
        name->calls.varying |= is_same ? 0 : bit;
        name->calls.not_bits |= is_bit(arguments) ? 0 : bit;
    }
    name->calls.differ_in_length |= arguments || first;
}

static node_t *parse_call(parser_t *parser, node_t *callee)
{
    bool has_comma = false;
    const token_t *open = take(parser);
    node_t *arguments = parse_items(parser, open, ")", &has_comma)->first;
    /* I2C_Cmd() and i2c_cmd_link() are part of a writer, and no writers themselves. */
    name_words_t words = callee->token->words;
    bool is_bus_function = words & (WORD_I2C | WORD_SPI) && !(words & WORD_WRITE);
    count_call(callee->token->symbol, arguments);
    parser->command_calls += names_command_writer(words) && !is_bus_function;
    return new_node(parser, NODE_CALL, callee->token, callee, arguments);
}

static node_t *parse_suffixes(parser_t *parser, node_t *node)
{
    /* A line that lacks its semicolon must not call or index the next. */
    while (!parser->stumbled &&
           !(parser->token->starts_line && node->kind != NODE_NAME && !is_next(parser, " . -> "))) {
        if (is_next(parser, " ( ")) {
            node = parse_call(parser, node);
        } else if (is_next(parser, " [ ")) {
            node = parse_subscript(parser, node);
        } else if (is_next(parser, " . -> :: ") && parser->token->next->kind == TOKEN_NAME) {
            take(parser);
            node = new_node(parser, NODE_MEMBER, take(parser), node, NULL);
        } else if (is_next(parser, " ++ -- ")) {
            const token_t *token = take(parser);
            node = operation_node(parser, NODE_ASSIGN, token, *token->symbol->text, node, NULL);
            node->is_postfix = true;
        } else {
            break;
        }
    }
    return node;
}

/* Skips "(uint8_t)", "(const byte *)" or "static_cast<int>", if that comes next. */
static bool take_cast(parser_t *parser, type_t *type)
{
    bool is_named = is_next(parser, " static_cast reinterpret_cast const_cast ");
    if (parser->program->is_python || !(is_named || is_next(parser, " ( ")))
        return false;
    token_t *first = is_named ? parser->token->next->next : parser->token->next, *token = first;
    bool is_pointer = false, is_type = first->words & WORD_TYPE || first->symbol->type;
    for (; (token->kind == TOKEN_NAME || (is_named && token_is(token, "::"))) && !token->starts_line;
         token = token->next)
        program_work(parser->program, token->line, 1);
    for (; token_is(token, "*") || (is_type && token_is(token, "[")); is_pointer = true)
        token = token_is(token, "*") ? token->next : after_brackets(parser, token);
    if (first->kind != TOKEN_NAME || !token_is(token, is_named ? ">" : ")"))
        return false;
    /* `byte` names variables too, as in (byte) & 1. */
    bool is_before_operand =
        token->next->kind != TOKEN_MARK && !token->next->starts_line && !token_among(token->next, " and or ");
    bool is_before_prefix = token_among(token->next, token_is(first, "byte") ? " ( ~ " : " ( ~ - + * & ! ++ -- { ");
    if (!is_named && !is_pointer && !is_before_operand && !(is_type && is_before_prefix))
        return false;
    parser->token = token->next;
    *type = type_of(first, token);
    return true;
}

static node_t *parse_size(parser_t *parser, const token_t *token)
{
    const token_t *inside = parser->token->next;
    if (!is_next(parser, " ( ") || !(inside->words & WORD_TYPE || inside->symbol->type))
        return operation_node(parser, NODE_UNARY, token, OPERATION_SIZE, parse_operand(parser), NULL);
    parser->token = after_brackets(parser, parser->token);
    node_t *node = operation_node(parser, NODE_UNARY, token, OPERATION_SIZE, NULL, NULL);
    node->type = type_of(inside, parser->token);
    return node;
}

node_t *parse_operand(parser_t *parser)
{
    const token_t *token = parser->token;
    program_enter(parser->program, token->line);
    type_t type;
    node_t *node;
    if (take_cast(parser, &type)) {
        node = operation_node(parser, NODE_UNARY, token, OPERATION_CAST, parse_operand(parser), NULL);
        node->type = type;
    } else if (is_next(parser, " - + ~ ! * & ** ")) {
        int operation = (uint8_t)*take(parser)->symbol->text;
        node = operation_node(parser, NODE_UNARY, token, operation, parse_binary(parser, POWER_PRECEDENCE), NULL);
    } else if (is_next(parser, parser->program->is_python ? " await " : " new ") && token->next->kind == TOKEN_NAME) {
        take(parser);
        while (parser->token->words & WORD_TYPE && parser->token->next->words & WORD_TYPE) /* new unsigned char[n] */
            take(parser);
        node = parse_operand(parser);
    } else if (is_next(parser, " ++ -- ")) {
        take(parser);
        node = operation_node(parser, NODE_ASSIGN, token, *token->symbol->text, parse_operand(parser), NULL);
    } else if (accept(parser, "not")) {
        node = operation_node(parser, NODE_UNARY, token, '!', parse_binary(parser, NOT_PRECEDENCE), NULL);
    } else if (accept(parser, "sizeof")) {
        node = parse_size(parser, token);
    } else {
        node = parse_suffixes(parser, parse_primary(parser));
    }
    program_leave(parser->program);
    return node;
}

static int next_precedence(const parser_t *parser)
{
    for (size_t i = 0; i < LENGTH(precedences); i++)
        if (is_next(parser, precedences[i].marks))
            return parser->program->is_python ? precedences[i].in_python : precedences[i].in_c;
    return 0;
}

static int take_operation(parser_t *parser)
{
    if (accept(parser, "is"))
        return accept(parser, "not") ? OPERATION_IS_NOT : OPERATION_IS;
    if (accept(parser, "not")) {
        expect(parser, "in");
        return OPERATION_NOT_IN;
    }
    const token_t *token = take(parser);
    if (token->kind == TOKEN_NAME)
        return token_is(token, "in") ? OPERATION_IN : token_is(token, "or") ? PAIR('|', '|') : PAIR('&', '&');
    return operation_of(token->symbol->text, strlen(token->symbol->text));
}

static node_t *parse_binary(parser_t *parser, int lowest)
{
    program_enter(parser->program, parser->token->line);
    node_t *left = parse_operand(parser);
    for (int precedence; (precedence = next_precedence(parser)) >= lowest;) {
        /* After a call that lacks its semicolon, *p = 1 is the next statement. */
        if (parser->token->starts_line && left->kind == NODE_CALL && is_next(parser, " * "))
            break;
        int operation = take_operation(parser);
        node_t *right = parse_binary(parser, precedence + (precedence != POWER_PRECEDENCE));
        bool compares = parser->program->is_python && precedence == PYTHON_COMPARISON;
        if (compares && left->kind == NODE_BINARY && left->is_postfix) { /* a < b < c is a < b and b < c */
            node_t *middle = left->operation == PAIR('&', '&') ? left->second->second : left->second;
            right = operation_node(parser, NODE_BINARY, middle->token, operation, middle, right);
            operation = PAIR('&', '&');
        }
        left = operation_node(parser, NODE_BINARY, left->token, operation, left, right);
        left->is_postfix = compares;
    }
    program_leave(parser->program);
    return left;
}

static node_t *parse_choice(parser_t *parser)
{
    node_t *left = parse_binary(parser, 1), *node;
    if (accept(parser, "?")) {
        node = new_node(parser, NODE_CHOICE, left->token, left, parse_expression(parser));
        expect(parser, ":");
    } else if (parser->program->is_python && accept(parser, "if")) {
        node = new_node(parser, NODE_CHOICE, left->token, parse_binary(parser, 1), left);
        expect(parser, "else");
    } else {
        return left;
    }
    node->third = parse_expression(parser);
    node->words |= node->third->words;
    return node;
}

/* In Python an assignment binds less than a comma does, and in C more. */
static node_t *parse_assignment(parser_t *parser, node_t *target)
{
    if (!is_next(parser, ASSIGNMENTS))
        return target;
    const char *mark = take(parser)->symbol->text;
    node_t *value = parser->program->is_python ? parse_expressions(parser) : parse_expression(parser);
    return operation_node(parser, NODE_ASSIGN, target->token, operation_of(mark, strlen(mark) - 1), target, value);
}

node_t *parse_expression(parser_t *parser)
{
    program_enter(parser->program, parser->token->line);
    node_t *node = parse_choice(parser);
    node = parser->program->is_python ? node : parse_assignment(parser, node);
    program_leave(parser->program);
    return node;
}

static bool is_at_end_of_list(const parser_t *parser)
{
    const token_t *token = parser->token;
    return token->kind == TOKEN_END || token_among(token, " ; ) } ] = : ") ||
           (parser->program->is_python && token->starts_line);
}

node_t *parse_expressions(parser_t *parser)
{
    program_enter(parser->program, parser->token->line);
    node_t *node = parse_expression(parser);
    if (is_next(parser, " , ")) {
        nodes_t items = {node, node};
        node = new_node(parser, NODE_LIST, node->token, node, NULL);
        while (accept(parser, ",") && !is_at_end_of_list(parser))
            add_node(&items, parse_expression(parser));
    }
    node = parse_assignment(parser, node);
    program_leave(parser->program);
    return node;
}
