/* Expressions and variables. The members of all objects share one namespace, as there is only one display. */
#include "frontend/input/code/machine.h"

static variable_t *new_variable(machine_t *machine, const token_t *name)
{
    variable_t *variable = NEW(machine->program, variable_t);
    *variable = (variable_t){unknown(name->symbol->text, "has no value here"), name->symbol, .line = name->line};
    return variable;
}

variable_t *declare(machine_t *machine, const token_t *name, value_t value)
{
    frame_t *frame = machine->frame;
    variable_t **place = frame ? &name->symbol->state.local : &name->symbol->state.global;
    if (!*place || (*place)->frame != frame) {
        variable_t *variable = new_variable(machine, name);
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
static variable_t *find_variable(const machine_t *machine, const node_t *node)
{
    symbol_t *symbol = node->token->symbol;
    variable_t *local = symbol->state.local, *global = symbol->state.global, *attribute = symbol->state.attribute;
    symbol->state.is_reached |= machine->frame != NULL;
    if (node->kind == NODE_MEMBER)
        return attribute && (attribute->value.kind != VALUE_UNKNOWN || !global) ? attribute : global;
    return local && local->frame == machine->frame ? local : global ? global : attribute;
}

static value_t evaluate_string(machine_t *machine, const node_t *node)
{
    size_t room = 0, count = 0;
    for (const node_t *part = node; part; part = part->first)
        room += strlen(part->token->symbol->text);
    value_t list = new_list(machine, node->token->line, (int64_t)room);
    uint8_t *bytes = program_allocate(machine->program, room, 1);
    for (const node_t *part = node; part; part = part->first) {
        for (size_t end = count + string_bytes(part->token->symbol->text, bytes + count); count < end; count++) {
            list.items[count].integer = bytes[count];
            list.items[count].line = part->token->line;
        }
    }
    list.count = (uint32_t)count;
    return list;
}

static value_t evaluate_literal(machine_t *machine, const node_t *node)
{
    const token_t *token = node->token;
    if (token->kind == TOKEN_STRING)
        return evaluate_string(machine, node);
    if (token->kind == TOKEN_REAL)
        return (value_t){VALUE_REAL, .real = token->real};
    return token->kind == TOKEN_INTEGER ? integer(token->integer) : unknown(token->symbol->text, "is not a number");
}

static value_t evaluate_list(machine_t *machine, const node_t *node)
{
    int64_t count = 0, total = 0;
    for (const node_t *item = node->first; item; item = item->next)
        count++;
    value_t parts = new_list(machine, node->token->line, count), *part = parts.items;
    bool has_splices = false;
    for (const node_t *item = node->first; item; item = item->next, part++) {
        *part = evaluate(machine, item);
        part->line = part->line ? part->line : item->token->line;
        has_splices |= part->is_spliced;
        total += part->is_spliced ? (int64_t)length_of(*part) : 1;
    }
    if (!has_splices)
        return parts;
    value_t list = new_list(machine, node->token->line, total), *end = list.items;
    for (part = parts.items; part < parts.items + count; part++)
        for (size_t i = 0; i < (part->is_spliced ? length_of(*part) : 1); i++)
            *end++ = part->is_spliced ? part->items[part->offset + i] : *part;
    return list;
}

static value_t *scratch_value(machine_t *machine, value_t value)
{
    return memcpy(NEW(machine->program, value_t), &value, sizeof value);
}

static value_t *locate_item(machine_t *machine, const node_t *node, value_t list, value_t index)
{
    if (index.kind == VALUE_INTEGER && index.integer < 0 && machine->program->is_python)
        index.integer += (int64_t)length_of(list);
    value_t *item = index.kind == VALUE_INTEGER ? item_of(list, index.integer) : NULL;
    if (item)
        return item;
    value_t outside = unknown(node->first->token->symbol->text, "has no element of that index");
    return scratch_value(machine, list.kind == VALUE_UNKNOWN ? list : index.kind == VALUE_UNKNOWN ? index : outside);
}

static value_t *locate_field(machine_t *machine, const node_t *node)
{
    unsigned number = node->token->symbol->field_number;
    if (node->kind != NODE_MEMBER || !number || !node->first)
        return NULL;
    value_t object = evaluate(machine, node->first), *pointed = item_of(object, 0);
    bool is_pointer = pointed && pointed->kind == VALUE_LIST && node->first->kind != NODE_INDEX;
    return item_of(is_pointer ? *pointed : object, number - 1);
}

/* Where the value of an expression is kept; NULL for a name that has none, and for what is no place. */
static value_t *locate(machine_t *machine, const node_t *node)
{
    if (node->kind == NODE_INDEX && node->second) {
        value_t list = evaluate(machine, node->first);
        return locate_item(machine, node, list, evaluate(machine, node->second));
    }
    if (node->kind == NODE_UNARY && node->operation == '*')
        return locate_item(machine, node, evaluate(machine, node->first), integer(0));
    if (node->kind != NODE_NAME && node->kind != NODE_MEMBER)
        return NULL;
    value_t *field = node->token->symbol->state.attribute ? NULL : locate_field(machine, node);
    variable_t *variable = field ? NULL : find_variable(machine, node);
    return variable ? &variable->value : field;
}

static void unpack(machine_t *machine, const node_t *targets, value_t list)
{
    int64_t index = 0;
    program_enter(machine->program, targets->token->line);
    for (const node_t *target = targets->first; target; target = target->next) {
        if (target->kind == NODE_UNARY && target->operation == '*' && index <= (int64_t)length_of(list) &&
            list.kind == VALUE_LIST) {
            value_t rest = {VALUE_LIST, .items = list.items, .count = list.count,
                            .offset = list.offset + (uint32_t)index};
            assign(machine, target->first, rest);
            break;
        }
        const value_t *item = item_of(list, index++);
        assign(machine, target, item ? *item : list.kind == VALUE_UNKNOWN ? list : unknown("a list", "is too short"));
    }
    program_leave(machine->program);
}

void assign(machine_t *machine, const node_t *target, value_t value)
{
    symbol_t *symbol = target->token->symbol;
    variable_t *variable = target->kind == NODE_NAME ? find_variable(machine, target) : NULL;
    program_work(machine->program, target->token->line, 1);
    if (target->kind == NODE_LIST) {
        unpack(machine, target, value);
    } else if (target->kind == NODE_NAME && (!variable || machine->program->is_python)) {
        declare(machine, target->token, value);
    } else if (variable) {
        variable->value = variable->is_byte ? apply_unary(OPERATION_BYTE_CAST, value) : value;
    } else if (target->kind == NODE_MEMBER) {
        if (!symbol->state.attribute)
            symbol->state.attribute = new_variable(machine, target->token);
        symbol->state.attribute->value = value;
    } else if (target->kind == NODE_SLICE) {
        assign(machine, target->first, unknown(target->first->token->symbol->text, "was changed through a slice"));
    } else {
        value_t *place = locate(machine, target);
        if (place)
            *place = value;
    }
}

static value_t evaluate_assignment(machine_t *machine, const node_t *node)
{
    value_t value = node->second ? evaluate(machine, node->second) : integer(1);
    if (assign_pin(machine, node, value))
        return value;
    if (!node->operation) {
        assign(machine, node->first, value);
        return value;
    }
    value_t *place = locate(machine, node->first);
    value_t before = place ? *place : unknown(node->token->symbol->text, "is not defined");
    value = apply_binary(machine, node, before, value);
    if (node->first->kind == NODE_NAME || node->first->kind == NODE_MEMBER)
        assign(machine, node->first, value);
    else if (place)
        *place = value;
    return node->is_postfix ? before : value;
}

static value_t address_of(machine_t *machine, const node_t *node)
{
    if (node->kind == NODE_INDEX && node->second) {
        value_t list = evaluate(machine, node->first);
        return apply_binary(machine, &(node_t){.operation = '+', .token = node->token}, list,
                            evaluate(machine, node->second));
    }
    value_t *place = locate(machine, node);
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

static value_t evaluate_unary(machine_t *machine, const node_t *node)
{
    if (node->operation == '&')
        return address_of(machine, node->first);
    if (node->operation == OPERATION_SIZE)
        return node->first ? size_of(evaluate(machine, node->first)) : integer(1);
    value_t operand = evaluate(machine, node->first);
    if (node->operation != '*')
        return apply_unary(node->operation, operand);
    if (!machine->program->is_python)
        return *locate_item(machine, node, operand, integer(0));
    operand.is_spliced = operand.kind == VALUE_LIST;
    return operand;
}

static bool is_size(const node_t *node)
{
    return node->kind == NODE_UNARY && node->operation == OPERATION_SIZE;
}

static value_t evaluate_binary(machine_t *machine, const node_t *node)
{
    if (node->operation == '/' && is_size(node->first) && is_size(node->second) && node->first->first) {
        value_t list = evaluate(machine, node->first->first);
        return list.kind == VALUE_UNKNOWN ? list : integer((int64_t)length_of(list));
    }
    value_t left = evaluate(machine, node->first);
    bool is_or = node->operation == PAIR('|', '|');
    if (!is_or && node->operation != PAIR('&', '&'))
        return apply_binary(machine, node, left, evaluate(machine, node->second));
    bool is_settled = left.kind != VALUE_UNKNOWN && truth_of(left) == is_or;
    value_t value = is_settled ? left : evaluate(machine, node->second);
    if (value.kind == VALUE_UNKNOWN || (left.kind == VALUE_UNKNOWN && truth_of(value) != is_or))
        return left.kind == VALUE_UNKNOWN ? left : value;
    return machine->program->is_python ? value : integer(truth_of(value));
}

static bool slice_bound(machine_t *machine, const node_t *node, int64_t length, int64_t *bound)
{
    value_t value = node ? evaluate(machine, node) : integer(*bound);
    if (value.kind != VALUE_INTEGER)
        return false;
    int64_t index = value.integer < 0 ? value.integer + length : value.integer;
    *bound = index < 0 ? 0 : index > length ? length : index;
    return true;
}

static value_t evaluate_slice(machine_t *machine, const node_t *node)
{
    value_t list = evaluate(machine, node->first);
    int64_t length = (int64_t)length_of(list), start = 0, end = length;
    if (list.kind != VALUE_LIST || !slice_bound(machine, node->second, length, &start) ||
        !slice_bound(machine, node->third, length, &end))
        return list.kind == VALUE_UNKNOWN ? list : unknown("a slice", "has unknown bounds");
    return (value_t){VALUE_LIST, .items = list.items + list.offset + start,
                     .count = end > start ? (uint32_t)(end - start) : 0};
}

static value_t evaluate_place(machine_t *machine, const node_t *node)
{
    const value_t *place = machine->is_in_directive ? NULL : locate(machine, node);
    value_t value = place ? *place : well_known(machine, node->token->symbol->text);
    if (value.kind == VALUE_UNKNOWN)
        value = panel_size(machine->program, node->token->symbol, value);
    if (!machine->is_in_directive || value.kind != VALUE_UNKNOWN)
        return value;
    if (!node->token->is_included)
        program_warn(machine->program, node->token->line, "'%.60s' is not defined, so this #if takes it as 0",
                     value.name);
    return integer(0);
}

static value_t evaluate_kind(machine_t *machine, const node_t *node)
{
    switch (node->kind) {
    case NODE_LITERAL:
        return evaluate_literal(machine, node);
    case NODE_NAME:
    case NODE_MEMBER:
    case NODE_INDEX:
        return evaluate_place(machine, node);
    case NODE_LIST:
        return evaluate_list(machine, node);
    case NODE_UNARY:
        return evaluate_unary(machine, node);
    case NODE_BINARY:
        if (token_is(node->token, "__name__")) /* the test for being the main module */
            return integer(node->operation == PAIR('=', '='));
        return evaluate_binary(machine, node);
    case NODE_CHOICE:
        return evaluate(machine, holds(machine, node->first, false) ? node->second : node->third);
    case NODE_ASSIGN:
        return machine->is_in_directive ? integer(0) : evaluate_assignment(machine, node);
    case NODE_CALL:
        return machine->is_in_directive ? evaluate_place(machine, node) : evaluate_call(machine, node);
    case NODE_KEYWORD:
        return evaluate(machine, node->first);
    case NODE_SLICE:
        return evaluate_slice(machine, node);
    default:
        return unknown("a dictionary", "is not evaluated");
    }
}

value_t evaluate(machine_t *machine, const node_t *node)
{
    program_enter(machine->program, node->token->line);
    value_t value = evaluate_kind(machine, node);
    program_leave(machine->program);
    return value;
}

bool holds(machine_t *machine, const node_t *condition, bool may_be_error_check)
{
    value_t value = evaluate(machine, condition);
    if (value.kind != VALUE_UNKNOWN)
        return truth_of(value);
    if (!may_be_error_check || value.cause != cause_is_status)
        program_warn(machine->program, condition->token->line, "%s %s, so this condition is taken as false",
                     quoted(value.name).text, value.cause);
    return false;
}

bool directive_holds(program_t *program, const node_t *condition)
{
    return holds(&(machine_t){program, .is_in_directive = true}, condition, false);
}
