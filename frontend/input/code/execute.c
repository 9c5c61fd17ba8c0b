/* Statements. */
#include "frontend/input/code/interpreter.h"

static flow_t execute_all(interpreter_t *interpreter, const node_t *first)
{
    flow_t flow = FLOW_ON;
    for (const node_t *node = first; node && flow == FLOW_ON; node = node->next)
        flow = execute(interpreter, node);
    return flow;
}

static flow_t execute_block(interpreter_t *interpreter, const node_t *block)
{
    frame_t *frame = interpreter->frame;
    if (!frame || block->operation != '{')
        return execute_all(interpreter, block->first);
    const variable_t *outer = frame->variables;
    frame->scope++;
    flow_t flow = execute_all(interpreter, block->first);
    frame->scope--;
    drop_variables(frame, outer);
    return flow;
}

/* Outside a function, it is most likely prose or a declaration, unless it has bytes or a writer in it. */
static void warn_unreadable(interpreter_t *interpreter, const node_t *statement, const char *cause)
{
    const token_t *first = statement->token;
    char text[48] = "";
    if (first->is_included && !interpreter->frame)
        return;
    for (const token_t *token = first; strlen(text) < sizeof text - 1; token = token->next) {
        APPEND(text, sizeof text, "%s%s", *text && token->follows_space ? " " : "", token->symbol->text);
        if (token->next->starts_line)
            break;
    }
    bool may_send = statement->words & (WORD_HEX | WORD_COMMAND) ||
                    (interpreter->frame && statement->kind != NODE_EXPRESSION && !(statement->words & WORD_HARMLESS)) ||
                    (statement->kind == NODE_EXPRESSION && statement->words & WORD_DISPLAY &&
                     !(statement->words & (WORD_OTHER_PIN | WORD_DELAY)));
    interpreter->wires.gaps += may_send;
    program_doubt(interpreter->program, first->line, may_send ? DOUBT_GAP : DOUBT_NONE, NULL,
                  "'%s' %s, so the statement is left out", text, cause);
}

/* ---- Declarations ---- */

/* Gives a value the type and the sizes that it was declared with; what has no initialiser is zero. */
static value_t shaped(interpreter_t *interpreter, const node_t *size_node, type_t type, value_t value)
{
    if (!size_node && value.kind == VALUE_LIST && type == TYPE_STRUCT)
        value.type = TYPE_STRUCT;
    if (!size_node && size_of_type(type) && length_of(value) == 1 && value.type != TYPE_POINTER) /* bool is_on{false} */
        value = value.items[value.offset];
    if (!size_node || value.kind != VALUE_LIST)
        return size_node ? value : converted(value, type);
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
        for (uint32_t i = 0; i < list.count; i++) {
            value_t blank = i >= given && size_node->next ? new_list(interpreter, line, 0) : integer(0);
            list.items[i] =
                shaped(interpreter, size_node->next, type, i < given ? value.items[value.offset + i] : blank);
        }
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
    symbol_t *name = node->token->symbol;
    if (node->first)
        value = evaluate(interpreter, node->first);
    else if (node->operation == '+')
        value = next_enumerator(interpreter, node);
    else if (node->second && node->second->kind != NODE_OPAQUE)
        value = new_list(interpreter, node->token->line, 0);
    else if (!interpreter->frame && (node->operation == '.' ? name->state.attribute : name->state.global))
        return; /* an extern, or a second declaration */
    if (node->operation == '.' && node->first)
        value = default_for_panel(interpreter, node->token, node->first, value);
    value = shaped(interpreter, node->second, node->type, value);
    if (interpreter->frame && !value.line && value.kind == VALUE_INTEGER && !node->token->is_included)
        value.line = node->token->line;
    if (node->operation == '.') {
        declare_member(interpreter, node->token, value);
        return;
    }
    declare(interpreter, node->token, value);
    if (!interpreter->frame && value.kind == VALUE_LIST) /* it may be the definition of a static member */
        name->state.attribute = NULL;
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
        warn_unreadable(interpreter, statement, node->kind == NODE_NAME ? "is not defined" : "does nothing");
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
    value_t condition = loop->first ? evaluate(interpreter, loop->first) : integer(1);
    return condition.kind != VALUE_UNKNOWN && truth_of(condition);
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
    if (is_empty(loop->second) && loop->third && loop->third->kind == NODE_ASSIGN &&
        !(loop->first && loop->first->kind == NODE_INDEX)) {
        program_warn(interpreter->program, loop->token->line,
                     "this loop is a delay of unknown length, so it is left out");
        return FLOW_ON;
    }
    size_t settings = interpreter->wires.settings;
    for (bool is_forced = loop->is_postfix;; is_forced = false) {
        value_t condition = is_forced || !loop->first ? integer(1) : evaluate(interpreter, loop->first);
        /* As in `ok && i < count`: it would go on after a success, unlike a loop that retries. */
        if (condition.kind == VALUE_UNKNOWN && settings != interpreter->wires.settings &&
            loop->first->operation == PAIR('&', '&'))
            send_gap(interpreter, loop->token->line, condition, "the rest of this loop is left out");
        else if (condition.kind == VALUE_UNKNOWN)
            skip_unknown(interpreter, loop->second, loop->token->line, condition, "this loop is left out");
        if (condition.kind == VALUE_UNKNOWN || !truth_of(condition))
            return FLOW_ON;
        program_work(interpreter->program, loop->token->line, 1);
        flow_t flow = execute(interpreter, loop->second);
        if (flow >= FLOW_BREAK)
            return after_loop(flow);
        if (loop->third)
            evaluate(interpreter, loop->third);
    }
}

static flow_t execute_each(interpreter_t *interpreter, const node_t *loop)
{
    interpreter->wants_value = true;
    value_t list = elements_of(interpreter, loop->token->line, evaluate(interpreter, loop->first));
    interpreter->wants_value = false;
    if (list.kind != VALUE_LIST) {
        list = list.kind == VALUE_UNKNOWN ? unknown(list.name, list.cause) : unknown("a number", "is no list");
        assign(interpreter, loop->third, list);
        skip_unknown(interpreter, loop->second, loop->token->line, list, "this loop is left out");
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

/* If the value is not known, the case that is named for the panel is taken, or else one that is named for the init. */
static const node_t *case_by_name(interpreter_t *interpreter, const node_t *first)
{
    const node_t *init = NULL, *fallback = NULL;
    bool are_all_others = true;
    for (const node_t *label = first; label; label = label->next) {
        program_work(interpreter->program, label->token->line, 1);
        name_words_t words = label->kind == NODE_CASE && label->first ? label->first->token->words : 0;
        if (agreement_of(words) > 0)
            return interpreter->program->has_taken_panel = true, label;
        init = words & WORD_INIT ? label : init;
        fallback = label->kind == NODE_CASE && !label->first ? label : fallback;
        are_all_others &= label->kind != NODE_CASE || !label->first || agreement_of(words) < 0;
    }
    return are_all_others ? fallback : init;
}

static const node_t *case_by_value(interpreter_t *interpreter, const node_t *first, value_t value)
{
    const node_t *fallback = NULL;
    value_t doubt = value;
    for (const node_t *label = first; label; label = label->next) {
        program_work(interpreter->program, label->token->line, 1);
        if (label->kind != NODE_CASE || !label->first) {
            fallback = label->kind == NODE_CASE ? label : fallback;
            continue;
        }
        value_t other = evaluate(interpreter, label->first);
        if (are_equal(interpreter, label->token->line, value, other) ||
            (value.is_name && other.is_name && value.name == other.name))
            return label;
        doubt = other.kind == VALUE_UNKNOWN && value.kind != VALUE_UNKNOWN ? other : doubt;
    }
    const node_t *named = doubt.kind == VALUE_UNKNOWN ? case_by_name(interpreter, first) : NULL;
    if (doubt.kind != VALUE_UNKNOWN || named)
        return named ? named : fallback;
    for (const node_t *part = first; part; part = part->next)
        if (part->kind != NODE_CASE && part->kind != NODE_BREAK)
            skip_unknown(interpreter, part, first->token->line, doubt, "this switch is left out");
    return NULL;
}

static flow_t execute_switch(interpreter_t *interpreter, const node_t *node)
{
    value_t value = evaluate(interpreter, node->first);
    const node_t *first = node->second && node->second->kind == NODE_BLOCK ? node->second->first : NULL;
    flow_t flow = execute_all(interpreter, case_by_value(interpreter, first, value));
    return flow == FLOW_BREAK ? FLOW_ON : flow;
}

static flow_t execute_if(interpreter_t *interpreter, const node_t *node)
{
    value_t condition = evaluate_condition(interpreter, node->first);
    if (condition.kind == VALUE_UNKNOWN)
        return execute_either(interpreter, node, condition);
    return execute(interpreter, truth_of(condition) ? node->second : node->third);
}

/* In a trial, it is only the way out after an error. */
static flow_t execute_leave(interpreter_t *interpreter, const node_t *node)
{
    if (!interpreter->trial_depth)
        warn_unreadable(interpreter, node, "is reached, but cannot be followed");
    return FLOW_RETURN;
}

static void execute_global(interpreter_t *interpreter, const node_t *node)
{
    for (const node_t *name = node->first->kind == NODE_LIST ? node->first->first : node->first;
         name && interpreter->frame; name = name->next) {
        const variable_t *local = name->token->symbol->state.local;
        if (!local || local->frame != interpreter->frame)
            declare(interpreter, name->token, none())->is_global = true;
    }
}

static flow_t execute_return(interpreter_t *interpreter, const node_t *node)
{
    value_t result = node->first ? evaluate(interpreter, node->first) : none();
    if (!interpreter->frame)
        return FLOW_ON; /* of a function whose first line was not pasted */
    store(interpreter, &interpreter->frame->result, result);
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
        warn_unreadable(interpreter, node,
                        interpreter->program->is_python ? "cannot be read as Python" : "cannot be read as C");
        return FLOW_ON;
    case NODE_BLOCK:
        return execute_block(interpreter, node);
    case NODE_IF:
        return execute_if(interpreter, node);
    case NODE_LEAVE:
        return execute_leave(interpreter, node);
    case NODE_GLOBAL:
        execute_global(interpreter, node);
        return FLOW_ON;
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
        if (node->kind < NODE_EXPRESSION)
            evaluate(interpreter, node);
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
