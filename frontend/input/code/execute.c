/* Statements. */
#include <stdio.h>

#include "frontend/input/code/interpreter.h"

static flow_t execute_all(interpreter_t *interpreter, const node_t *first)
{
    flow_t flow = FLOW_ON;
    for (const node_t *node = first; node && flow == FLOW_ON; node = node->next)
        flow = execute(interpreter, node);
    return flow;
}

static void warn_unreadable(interpreter_t *interpreter, const token_t *first, const char *cause)
{
    char text[48] = "";
    if (first->is_included && !interpreter->frame)
        return;
    for (const token_t *token = first; strlen(text) < sizeof text - 1; token = token->next) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%s", *text && token->follows_space ? " " : "",
                 token->symbol->text);
        if (token->next->starts_line)
            break;
    }
    program_warn(interpreter->program, first->line, "'%s' %s, so the statement is left out", text, cause);
}

static const char *why_unreadable(const interpreter_t *interpreter, const token_t *token)
{
    if (token_among(token, " raise goto "))
        return "is reached, but is not followed";
    return interpreter->program->is_python ? "cannot be read as Python" : "cannot be read as C";
}

/* ---- Declarations ---- */

/* Gives an array the sizes that it was declared with; what has no initialiser is zero. */
static value_t shaped(interpreter_t *interpreter, const node_t *size_node, value_t value)
{
    if (!size_node || value.kind != VALUE_LIST)
        return value;
    uint32_t line = size_node->token->line;
    program_enter(interpreter->program, line);
    value_t size =
        size_node->kind == NODE_OPAQUE ? integer((int64_t)length_of(value)) : evaluate(interpreter, size_node);
    if (size.kind != VALUE_INTEGER && length_of(value) < 2) {
        value = size.kind == VALUE_UNKNOWN ? size : unknown("a size", "is no integer");
    } else {
        int64_t given = (int64_t)length_of(value);
        value_t list =
            new_list(interpreter, line, size.kind == VALUE_INTEGER && size.integer > given ? size.integer : given);
        for (uint32_t i = 0; i < list.count && (i < given || size_node->next); i++)
            list.items[i] = shaped(interpreter, size_node->next,
                                   i < given ? value.items[value.offset + i] : new_list(interpreter, line, 0));
        value = list;
    }
    program_leave(interpreter->program);
    return value;
}

static value_t next_enumerator(interpreter_t *interpreter, const node_t *node)
{
    if (!node->third)
        return integer(0);
    value_t before = evaluate(interpreter, &(node_t){NODE_NAME, .token = node->third->token});
    return apply_binary(interpreter, node, before, integer(1));
}

static void execute_declaration(interpreter_t *interpreter, const node_t *node)
{
    value_t value = unknown(node->token->symbol->text, "has no value here");
    const variable_t *global = node->token->symbol->state.global;
    if (node->first)
        value = evaluate(interpreter, node->first);
    else if (node->operation == '+')
        value = next_enumerator(interpreter, node);
    else if (node->second && node->second->kind != NODE_OPAQUE)
        value = new_list(interpreter, node->token->line, 0);
    else if (global && !interpreter->frame)
        return; /* an extern, or a member that the user has given a value above */
    bool is_byte = node->operation == OPERATION_BYTE_CAST && !node->second;
    value = is_byte ? apply_unary(OPERATION_BYTE_CAST, value) : shaped(interpreter, node->second, value);
    declare(interpreter, node->token, value)->is_byte = is_byte;
}

/* ---- Expressions that stand alone ---- */

/* The inside of an array, pasted without its declaration. A lone decimal number is more likely a page number. */
static bool is_loose_bytes(const node_t *node)
{
    const node_t *first = node->kind == NODE_LIST ? node->first : node;
    const char *spelling = first ? first->token->symbol->text : "";
    if (!first || first->words & WORD_EFFECT)
        return !strncmp(spelling, "U8X8_", 5);
    if (first->token->kind == TOKEN_STRING)
        return strstr(spelling, "\\x") && spelling[1] != spelling[0];
    return node->kind == NODE_LIST || (first->token->kind == TOKEN_INTEGER && strpbrk(spelling, "xXhH"));
}

static void execute_expression(interpreter_t *interpreter, const node_t *statement)
{
    const node_t *node = statement->first;
    uint32_t line = node->token->line;
    if (node->kind == NODE_NAME && call_pin(interpreter, &(call_t){node->token->symbol, node->words, .line = line}))
        return;
    value_t value = evaluate(interpreter, node);
    bool is_idle = node->token->kind == TOKEN_STRING || (node->kind == NODE_UNARY && node->operation == OPERATION_CAST);
    if (!interpreter->frame && is_loose_bytes(node))
        send_sequence(interpreter, line, value);
    else if (!is_idle && !(node->words & WORD_EFFECT) &&
             !(node->kind == NODE_LIST && node->first && node->first->words & WORD_EFFECT))
        warn_unreadable(interpreter, statement->token, node->kind == NODE_NAME ? "is not defined" : "does nothing");
}

/* ---- Control ---- */

static bool is_empty(const node_t *body)
{
    return !body || (body->kind == NODE_BLOCK && !body->first);
}

static flow_t after_loop(flow_t flow)
{
    return flow == FLOW_RETURN ? flow : FLOW_ON;
}

static bool is_endless(interpreter_t *interpreter, const node_t *loop)
{
    if (loop->has_exit ||
        (loop->first && loop->first->kind != NODE_LITERAL && !token_among(loop->first->token, " true True ")))
        return false;
    return !loop->first || holds(interpreter, loop->first, false);
}

/* A main loop is gone through once, and ends the reading. */
static flow_t execute_endless(interpreter_t *interpreter, const node_t *loop)
{
    size_t bytes = interpreter->wires.bytes;
    execute(interpreter, loop->second);
    if (interpreter->wires.bytes != bytes && !interpreter->has_halted)
        program_warn(interpreter->program, loop->token->line, "this loop never ends, so it is read once");
    interpreter->has_halted = true;
    return FLOW_RETURN;
}

static flow_t execute_loop(interpreter_t *interpreter, const node_t *loop)
{
    if (is_endless(interpreter, loop))
        return execute_endless(interpreter, loop);
    if (is_empty(loop->second) && loop->third && loop->third->kind == NODE_ASSIGN) {
        program_warn(interpreter->program, loop->token->line, "this loop only takes time, and how much is unknown");
        return FLOW_ON;
    }
    for (bool is_forced = loop->is_postfix; is_forced || !loop->first || holds(interpreter, loop->first, true);
         is_forced = false) {
        program_work(interpreter->program, loop->token->line, 1);
        flow_t flow = execute(interpreter, loop->second);
        if (flow >= FLOW_BREAK)
            return after_loop(flow);
        if (loop->third)
            evaluate(interpreter, loop->third);
    }
    return FLOW_ON;
}

static flow_t execute_each(interpreter_t *interpreter, const node_t *loop)
{
    value_t list = evaluate(interpreter, loop->first);
    if (list.kind != VALUE_LIST) {
        list = list.kind == VALUE_UNKNOWN ? list : unknown("a number", "is no list");
        program_warn(interpreter->program, loop->token->line, "%s %s, so this loop is left out", quoted(list.name).text,
                     list.cause);
    }
    flow_t flow = FLOW_ON;
    for (size_t i = 0; i < length_of(list) && flow < FLOW_BREAK; i++) {
        if (loop->third->kind == NODE_NAME)
            declare(interpreter, loop->third->token, list.items[list.offset + i]);
        else
            assign(interpreter, loop->third, list.items[list.offset + i]);
        flow = execute(interpreter, loop->second);
    }
    return after_loop(flow);
}

static flow_t execute_switch(interpreter_t *interpreter, const node_t *node)
{
    value_t value = evaluate(interpreter, node->first);
    if (value.kind == VALUE_UNKNOWN && (node->has_calls || value.cause != cause_is_status))
        program_warn(interpreter->program, node->token->line, "%s %s, so this switch takes its default",
                     quoted(value.name).text, value.cause);
    const node_t *chosen = NULL, *label = node->second && node->second->kind == NODE_BLOCK ? node->second->first : NULL;
    for (; label && !(chosen && chosen->first); label = label->next) {
        program_work(interpreter->program, node->token->line, 1);
        if (label->kind != NODE_CASE || (label->first && value.kind == VALUE_UNKNOWN))
            continue;
        value_t other = label->first ? evaluate(interpreter, label->first) : value;
        if (label->first && other.kind == VALUE_UNKNOWN)
            program_warn(interpreter->program, label->token->line, "%s %s, so this case is left out",
                         quoted(other.name).text, other.cause);
        if (!label->first || (is_number(value) && is_number(other) && real_of(value) == real_of(other)))
            chosen = label;
    }
    flow_t flow = execute_all(interpreter, chosen);
    return flow == FLOW_BREAK ? FLOW_ON : flow;
}

static flow_t execute_return(interpreter_t *interpreter, const node_t *node)
{
    value_t result = node->first ? evaluate(interpreter, node->first) : integer(0);
    if (!interpreter->frame)
        return FLOW_ON; /* of a function whose first line was not pasted */
    interpreter->frame->result = result;
    return FLOW_RETURN;
}

static flow_t execute_kind(interpreter_t *interpreter, const node_t *node)
{
    switch (node->kind) {
    case NODE_EXPRESSION:
        execute_expression(interpreter, node);
        return FLOW_ON;
    case NODE_DECLARE:
        execute_declaration(interpreter, node);
        return FLOW_ON;
    case NODE_UNREADABLE:
        warn_unreadable(interpreter, node->token, why_unreadable(interpreter, node->token));
        return FLOW_ON;
    case NODE_BLOCK:
        return execute_all(interpreter, node->first);
    case NODE_IF:
        return execute(interpreter,
                       holds(interpreter, node->first, !node->has_calls || (node->has_exit && !node->third))
                           ? node->second
                           : node->third);
    case NODE_LOOP:
        return execute_loop(interpreter, node);
    case NODE_EACH:
        return execute_each(interpreter, node);
    case NODE_SWITCH:
        return execute_switch(interpreter, node);
    case NODE_RETURN:
        return execute_return(interpreter, node);
    case NODE_BREAK:
        return FLOW_BREAK;
    default:
        return node->kind == NODE_CONTINUE ? FLOW_CONTINUE : FLOW_ON;
    }
}

flow_t execute(interpreter_t *interpreter, const node_t *node)
{
    if (!node)
        return FLOW_ON;
    program_enter(interpreter->program, node->token->line);
    flow_t flow = execute_kind(interpreter, node);
    program_leave(interpreter->program);
    return interpreter->has_halted ? FLOW_RETURN : flow;
}
