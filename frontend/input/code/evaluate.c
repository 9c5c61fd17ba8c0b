/* Expressions and variables. The members of all objects share one namespace, as there is only one display. */
#include "frontend/input/code/interpreter.h"

static variable_t *new_variable(interpreter_t *interpreter, const token_t *name)
{
    variable_t *variable = NEW(interpreter->program, variable_t);
    *variable = (variable_t){unknown(name->symbol->text, "has no value here"), name->symbol, .line = name->line};
    return variable;
}

variable_t *declare(interpreter_t *interpreter, const token_t *name, value_t value)
{
    frame_t *frame = interpreter->frame;
    variable_t **place = frame ? &name->symbol->state.local : &name->symbol->state.global;
    if (!*place || (*place)->frame != frame) {
        variable_t *variable = new_variable(interpreter, name);
        variable->frame = frame;
        variable->shadowed = *place;
        *place = variable;
        if (frame) {
            variable->next_in_frame = frame->variables;
            frame->variables = variable;
        }
    }
    (*place)->value = value;
    (*place)->is_byte = false;
    return *place;
}

/* `self.height` falls back on `height`, and in C++ `height` on `this->height`. */
static variable_t *find_variable(const interpreter_t *interpreter, const node_t *node)
{
    symbol_t *symbol = node->token->symbol;
    variable_t *local = symbol->state.local, *global = symbol->state.global, *attribute = symbol->state.attribute;
    symbol->state.is_reached |= interpreter->frame != NULL;
    if (node->kind == NODE_MEMBER)
        return attribute && (attribute->value.kind != VALUE_UNKNOWN || !global) ? attribute : global;
    return local && local->frame == interpreter->frame ? local : global ? global : attribute;
}

static value_t evaluate_string(interpreter_t *interpreter, const node_t *node)
{
    size_t room = 0, count = 0;
    for (const node_t *part = node; part; part = part->first)
        room += strlen(part->token->symbol->text);
    value_t list = new_list(interpreter, node->token->line, (int64_t)room);
    uint8_t *bytes = program_allocate(interpreter->program, room, 1);
    for (const node_t *part = node; part; part = part->first) {
        for (size_t end = count + string_bytes(part->token->symbol->text, bytes + count); count < end; count++) {
            list.items[count].integer = bytes[count];
            list.items[count].line = part->token->line;
        }
    }
    list.count = (uint32_t)count;
    return list;
}

static value_t evaluate_literal(interpreter_t *interpreter, const node_t *node)
{
    const token_t *token = node->token;
    if (token->kind == TOKEN_STRING)
        return evaluate_string(interpreter, node);
    if (token->kind == TOKEN_REAL)
        return (value_t){VALUE_REAL, .real = token->real};
    return token->kind == TOKEN_INTEGER ? integer(token->integer) : unknown(token->symbol->text, "is not a number");
}

static value_t evaluate_list(interpreter_t *interpreter, const node_t *node)
{
    int64_t count = 0, total = 0;
    for (const node_t *item = node->first; item; item = item->next)
        count++;
    value_t parts = new_list(interpreter, node->token->line, count), *part = parts.items;
    bool has_splices = false;
    for (const node_t *item = node->first; item; item = item->next, part++) {
        *part = evaluate(interpreter, item);
        part->line = part->line ? part->line : item->token->line;
        has_splices |= part->is_spliced;
        total += part->is_spliced ? (int64_t)length_of(*part) : 1;
    }
    if (!has_splices)
        return parts;
    value_t list = new_list(interpreter, node->token->line, total), *end = list.items;
    for (part = parts.items; part < parts.items + count; part++)
        for (size_t i = 0; i < (part->is_spliced ? length_of(*part) : 1); i++)
            *end++ = part->is_spliced ? part->items[part->offset + i] : *part;
    return list;
}

static value_t *scratch_value(interpreter_t *interpreter, value_t value)
{
    return memcpy(NEW(interpreter->program, value_t), &value, sizeof value);
}

static value_t *locate_item(interpreter_t *interpreter, const node_t *node, value_t list, value_t index)
{
    if (index.kind == VALUE_INTEGER && index.integer < 0 && interpreter->program->is_python)
        index.integer += (int64_t)length_of(list);
    value_t *item = index.kind == VALUE_INTEGER ? item_of(list, index.integer) : NULL;
    if (item)
        return item;
    value_t outside = unknown(node->first->token->symbol->text, "has no element of that index");
    return scratch_value(interpreter, list.kind == VALUE_UNKNOWN    ? list
                                      : index.kind == VALUE_UNKNOWN ? index
                                                                    : outside);
}

static value_t *locate_field(interpreter_t *interpreter, const node_t *node)
{
    unsigned number = node->token->symbol->field_number;
    if (node->kind != NODE_MEMBER || !number || !node->first)
        return NULL;
    value_t object = evaluate(interpreter, node->first), *pointed = item_of(object, 0);
    bool is_pointer = pointed && pointed->kind == VALUE_LIST && node->first->kind != NODE_INDEX;
    return item_of(is_pointer ? *pointed : object, number - 1);
}

/* Where the value of an expression is kept; NULL for a name that has none, and for what is no place. */
static value_t *locate(interpreter_t *interpreter, const node_t *node)
{
    if (node->kind == NODE_INDEX && node->second) {
        value_t list = evaluate(interpreter, node->first);
        return locate_item(interpreter, node, list, evaluate(interpreter, node->second));
    }
    if (node->kind == NODE_UNARY && node->operation == '*')
        return locate_item(interpreter, node, evaluate(interpreter, node->first), integer(0));
    if (node->kind != NODE_NAME && node->kind != NODE_MEMBER)
        return NULL;
    value_t *field = node->token->symbol->state.attribute ? NULL : locate_field(interpreter, node);
    variable_t *variable = field ? NULL : find_variable(interpreter, node);
    return variable ? &variable->value : field;
}

static void unpack(interpreter_t *interpreter, const node_t *targets, value_t list)
{
    int64_t index = 0;
    program_enter(interpreter->program, targets->token->line);
    for (const node_t *target = targets->first; target; target = target->next) {
        if (target->kind == NODE_UNARY && target->operation == '*' && index <= (int64_t)length_of(list) &&
            list.kind == VALUE_LIST) {
            value_t rest = {VALUE_LIST, .items = list.items, .count = list.count,
                            .offset = list.offset + (uint32_t)index};
            assign(interpreter, target->first, rest);
            break;
        }
        const value_t *item = item_of(list, index++);
        assign(interpreter, target,
               item                         ? *item
               : list.kind == VALUE_UNKNOWN ? list
                                            : unknown("a list", "is too short"));
    }
    program_leave(interpreter->program);
}

void assign(interpreter_t *interpreter, const node_t *target, value_t value)
{
    symbol_t *symbol = target->token->symbol;
    variable_t *variable = target->kind == NODE_NAME ? find_variable(interpreter, target) : NULL;
    program_work(interpreter->program, target->token->line, 1);
    if (target->kind == NODE_LIST) {
        unpack(interpreter, target, value);
    } else if (target->kind == NODE_NAME && (!variable || interpreter->program->is_python)) {
        declare(interpreter, target->token, value);
    } else if (variable) {
        variable->value = variable->is_byte ? apply_unary(OPERATION_BYTE_CAST, value) : value;
    } else if (target->kind == NODE_MEMBER) {
        if (!symbol->state.attribute)
            symbol->state.attribute = new_variable(interpreter, target->token);
        symbol->state.attribute->value = value;
    } else if (target->kind == NODE_SLICE) {
        assign(interpreter, target->first, unknown(target->first->token->symbol->text, "was changed through a slice"));
    } else {
        value_t *place = locate(interpreter, target);
        if (place)
            *place = value;
    }
}

static value_t evaluate_assignment(interpreter_t *interpreter, const node_t *node)
{
    value_t value = node->second ? evaluate(interpreter, node->second) : integer(1);
    if (assign_pin(interpreter, node, value))
        return value;
    if (!node->operation) {
        assign(interpreter, node->first, value);
        return value;
    }
    value_t *place = locate(interpreter, node->first);
    value_t before = place ? *place : unknown(node->token->symbol->text, "is not defined");
    value = apply_binary(interpreter, node, before, value);
    if (node->first->kind == NODE_NAME || node->first->kind == NODE_MEMBER)
        assign(interpreter, node->first, value);
    else if (place)
        *place = value;
    return node->is_postfix ? before : value;
}

static value_t address_of(interpreter_t *interpreter, const node_t *node)
{
    if (node->kind == NODE_INDEX && node->second) {
        value_t list = evaluate(interpreter, node->first);
        return apply_binary(interpreter, &(node_t){.operation = '+', .token = node->token}, list,
                            evaluate(interpreter, node->second));
    }
    value_t *place = locate(interpreter, node);
    if (!place)
        return unknown(node->token->symbol->text, "is not defined");
    return place->kind == VALUE_LIST ? *place : (value_t){VALUE_LIST, .items = place, .count = 1};
}

/* Every number counts as one byte, which is right for what goes to a display. */
static value_t size_of(value_t value)
{
    uint64_t size = 1;
    for (int depth = 0; value.kind == VALUE_LIST && depth < LIMIT_NESTING; depth++) {
        size *= length_of(value);
        value =
            length_of(value) && value.items[value.offset].kind == VALUE_LIST ? value.items[value.offset] : integer(0);
    }
    return value.kind == VALUE_UNKNOWN ? value : integer((int64_t)size);
}

static value_t evaluate_unary(interpreter_t *interpreter, const node_t *node)
{
    if (node->operation == '&')
        return address_of(interpreter, node->first);
    if (node->operation == OPERATION_SIZE)
        return node->first ? size_of(evaluate(interpreter, node->first)) : integer(1);
    value_t operand = evaluate(interpreter, node->first);
    if (node->operation != '*')
        return apply_unary(node->operation, operand);
    if (!interpreter->program->is_python)
        return *locate_item(interpreter, node, operand, integer(0));
    operand.is_spliced = operand.kind == VALUE_LIST;
    return operand;
}

static bool is_size(const node_t *node)
{
    return node->kind == NODE_UNARY && node->operation == OPERATION_SIZE;
}

static value_t evaluate_binary(interpreter_t *interpreter, const node_t *node)
{
    if (node->operation == '/' && is_size(node->first) && is_size(node->second) && node->first->first) {
        value_t list = evaluate(interpreter, node->first->first);
        return list.kind == VALUE_UNKNOWN ? list : integer((int64_t)length_of(list));
    }
    value_t left = evaluate(interpreter, node->first);
    bool is_or = node->operation == PAIR('|', '|');
    if (!is_or && node->operation != PAIR('&', '&'))
        return apply_binary(interpreter, node, left, evaluate(interpreter, node->second));
    bool is_settled = left.kind != VALUE_UNKNOWN && truth_of(left) == is_or;
    value_t value = is_settled ? left : evaluate(interpreter, node->second);
    if (value.kind == VALUE_UNKNOWN || (left.kind == VALUE_UNKNOWN && truth_of(value) != is_or))
        return left.kind == VALUE_UNKNOWN ? left : value;
    return interpreter->program->is_python ? value : integer(truth_of(value));
}

static bool slice_bound(interpreter_t *interpreter, const node_t *node, int64_t length, int64_t *bound)
{
    value_t value = node ? evaluate(interpreter, node) : integer(*bound);
    if (value.kind != VALUE_INTEGER)
        return false;
    int64_t index = value.integer < 0 ? value.integer + length : value.integer;
    *bound = index < 0 ? 0 : index > length ? length : index;
    return true;
}

static value_t evaluate_slice(interpreter_t *interpreter, const node_t *node)
{
    value_t list = evaluate(interpreter, node->first);
    int64_t length = (int64_t)length_of(list), start = 0, end = length;
    if (list.kind != VALUE_LIST || !slice_bound(interpreter, node->second, length, &start) ||
        !slice_bound(interpreter, node->third, length, &end))
        return list.kind == VALUE_UNKNOWN ? list : unknown("a slice", "has unknown bounds");
    return (value_t){VALUE_LIST, .items = list.items + list.offset + start,
                     .count = end > start ? (uint32_t)(end - start) : 0};
}

static value_t evaluate_place(interpreter_t *interpreter, const node_t *node)
{
    const value_t *place = interpreter->is_in_directive ? NULL : locate(interpreter, node);
    value_t value = place ? *place : well_known(interpreter, node->token->symbol->text);
    if (value.kind == VALUE_UNKNOWN)
        value = panel_size(interpreter->program, node->token->symbol, value);
    if (!interpreter->is_in_directive || value.kind != VALUE_UNKNOWN)
        return value;
    if (!node->token->is_included)
        program_warn(interpreter->program, node->token->line, "'%.60s' is not defined, so this #if takes it as 0",
                     value.name);
    return integer(0);
}

static value_t evaluate_kind(interpreter_t *interpreter, const node_t *node)
{
    switch (node->kind) {
    case NODE_LITERAL:
        return evaluate_literal(interpreter, node);
    case NODE_NAME:
    case NODE_MEMBER:
    case NODE_INDEX:
        return evaluate_place(interpreter, node);
    case NODE_LIST:
        return evaluate_list(interpreter, node);
    case NODE_UNARY:
        return evaluate_unary(interpreter, node);
    case NODE_BINARY:
        if (token_is(node->token, "__name__")) /* the test for being the main module */
            return integer(node->operation == PAIR('=', '='));
        return evaluate_binary(interpreter, node);
    case NODE_CHOICE:
        return evaluate(interpreter, holds(interpreter, node->first, false) ? node->second : node->third);
    case NODE_ASSIGN:
        return interpreter->is_in_directive ? integer(0) : evaluate_assignment(interpreter, node);
    case NODE_CALL:
        return interpreter->is_in_directive ? evaluate_place(interpreter, node) : evaluate_call(interpreter, node);
    case NODE_KEYWORD:
        return evaluate(interpreter, node->first);
    case NODE_SLICE:
        return evaluate_slice(interpreter, node);
    default:
        return unknown("a dictionary", "is not evaluated");
    }
}

value_t evaluate(interpreter_t *interpreter, const node_t *node)
{
    program_enter(interpreter->program, node->token->line);
    value_t value = evaluate_kind(interpreter, node);
    program_leave(interpreter->program);
    return value;
}

bool holds(interpreter_t *interpreter, const node_t *condition, bool may_be_error_check)
{
    value_t value = evaluate(interpreter, condition);
    if (value.kind != VALUE_UNKNOWN)
        return truth_of(value);
    if (!may_be_error_check || value.cause != cause_is_status)
        program_warn(interpreter->program, condition->token->line, "%s %s, so this condition is taken as false",
                     quoted(value.name).text, value.cause);
    return false;
}

bool directive_holds(program_t *program, const node_t *condition)
{
    return holds(&(interpreter_t){program, .is_in_directive = true}, condition, false);
}
