/* Variables, members and elements. The members of all objects share one namespace, as there is only one display. */
#include "frontend/input/code/interpreter.h"

enum { UNDECLARED_LENGTH = 256 };

static void overwrite(interpreter_t *interpreter, value_t *place, value_t value)
{
    if (interpreter->trial_depth) {
        change_t *change = NEW(interpreter->program, change_t);
        *change = (change_t){place, *place, interpreter->changes};
        interpreter->changes = change;
    }
    *place = value;
}

void store(interpreter_t *interpreter, value_t *place, value_t value)
{
    overwrite(interpreter, place, interpreter->program->is_python ? value : converted(value, place->type));
}

static variable_t *new_variable(interpreter_t *interpreter, const token_t *name)
{
    variable_t *variable = NEW(interpreter->program, variable_t);
    *variable = (variable_t){unknown(name->symbol->text, "has no value here"), name->symbol, .line = name->line};
    return variable;
}

variable_t *declare(interpreter_t *interpreter, const token_t *name, value_t value)
{
    const variable_t *local = name->symbol->state.local;
    frame_t *frame = local && local->frame == interpreter->frame && local->is_global ? NULL : interpreter->frame;
    variable_t **place = frame ? &name->symbol->state.local : &name->symbol->state.global;
    if (!*place || (*place)->frame != frame || (frame && (*place)->scope != frame->scope)) {
        variable_t *variable = new_variable(interpreter, name);
        variable->frame = frame;
        variable->shadowed = *place;
        *place = variable;
        if (frame) {
            variable->scope = frame->scope;
            variable->next_in_frame = frame->variables;
            frame->variables = variable;
        }
    }
    overwrite(interpreter, &(*place)->value, value);
    return *place;
}

variable_t *declare_member(interpreter_t *interpreter, const token_t *name, value_t value)
{
    variable_t **place = &name->symbol->state.attribute;
    *place = *place ? *place : new_variable(interpreter, name);
    overwrite(interpreter, &(*place)->value, value);
    return *place;
}

void drop_variables(frame_t *frame, const variable_t *kept)
{
    for (; frame->variables != kept; frame->variables = frame->variables->next_in_frame)
        frame->variables->symbol->state.local = frame->variables->shadowed;
}

/* `self.height` falls back on `height`, and in C++ `height` on `this->height`. */
static variable_t *find_variable(const interpreter_t *interpreter, const node_t *node)
{
    symbol_t *symbol = node->token->symbol;
    variable_t *local = symbol->state.local, *global = symbol->state.global, *attribute = symbol->state.attribute;
    symbol->state.is_reached |= interpreter->frame != NULL;
    if (node->kind == NODE_MEMBER)
        return attribute && (attribute->value.kind != VALUE_UNKNOWN || !global) ? attribute : global;
    return local && local->frame == interpreter->frame && !local->is_global ? local : global ? global : attribute;
}

static value_t *scratch_value(interpreter_t *interpreter, value_t value)
{
    return memcpy(NEW(interpreter->program, value_t), &value, sizeof value);
}

static value_t *locate_item(interpreter_t *interpreter, const node_t *node, value_t list, value_t index)
{
    value_t *item = NULL;
    if (list.type == TYPE_DICTIONARY)
        item = look_up(interpreter, node->token->line, list, index);
    else if (index.kind == VALUE_INTEGER)
        item = item_of(list, index.integer +
                                 (index.integer < 0 && interpreter->program->is_python ? (int64_t)length_of(list) : 0));
    if (item)
        return item;
    value_t outside = unknown(node->first->token->symbol->text, "has no element of that index");
    value_t cause = list.kind == VALUE_UNKNOWN ? list : index.kind == VALUE_UNKNOWN ? index : outside;
    return scratch_value(interpreter, unknown(cause.name, cause.cause));
}

static value_t *locate_field(interpreter_t *interpreter, const node_t *node)
{
    const symbol_t *name = node->token->symbol;
    if (node->kind != NODE_MEMBER || !name->field.number || !node->first)
        return NULL;
    value_t object = evaluate(interpreter, node->first), *pointed = item_of(object, 0);
    if (object.type != TYPE_STRUCT && pointed && pointed->kind == VALUE_LIST && node->first->kind != NODE_INDEX)
        object = *pointed;
    if (object.kind != VALUE_LIST || name->field.is_ambiguous)
        return NULL;
    value_t *field = item_of(object, name->field.number - 1);
    const variable_t *attribute = name->state.attribute;
    bool is_left_out =
        !field && node->first->kind == NODE_INDEX && (!attribute || attribute->value.kind == VALUE_UNKNOWN);
    return is_left_out ? scratch_value(interpreter, integer(0)) : field;
}

value_t *locate(interpreter_t *interpreter, const node_t *node)
{
    if (node->kind == NODE_INDEX && node->second) {
        value_t list = evaluate(interpreter, node->first);
        return locate_item(interpreter, node, list, evaluate(interpreter, node->second));
    }
    if (node->kind == NODE_UNARY && node->operation == '*')
        return locate_item(interpreter, node, evaluate(interpreter, node->first), integer(0));
    if (node->kind != NODE_NAME && node->kind != NODE_MEMBER)
        return NULL;
    value_t *field = locate_field(interpreter, node);
    variable_t *variable = field ? NULL : find_variable(interpreter, node);
    return variable ? &variable->value : field;
}

static bool slice_bound(interpreter_t *interpreter, const node_t *node, int64_t length, size_t *bound)
{
    value_t value = node ? evaluate(interpreter, node) : none();
    if (value.kind != VALUE_INTEGER || value.type == TYPE_NONE)
        return value.kind == VALUE_INTEGER;
    int64_t index = value.integer < 0 ? value.integer + length : value.integer;
    *bound = (size_t)(index < 0 ? 0 : index > length ? length : index);
    return true;
}

bool slice_bounds(interpreter_t *interpreter, const node_t *slice, size_t length, size_t *start, size_t *end)
{
    *start = 0;
    *end = length;
    bool are_known = slice_bound(interpreter, slice->second, (int64_t)length, start) &&
                     slice_bound(interpreter, slice->third, (int64_t)length, end);
    *end = *end < *start ? *start : *end;
    return are_known;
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

static void assign_slice(interpreter_t *interpreter, const node_t *slice, value_t value)
{
    value_t list = evaluate(interpreter, slice->first);
    size_t start, end;
    if (!slice_bounds(interpreter, slice, length_of(list), &start, &end) || value.kind != VALUE_LIST ||
        list.kind != VALUE_LIST) {
        assign(interpreter, slice->first, unknown(slice->first->token->symbol->text, "was changed through a slice"));
        return;
    }
    value = copy_of(interpreter, slice->token->line, value);
    if (value.count == end - start) {
        for (size_t i = start; i < end; i++)
            store(interpreter, &list.items[list.offset + i], value.items[i - start]);
        return;
    }
    const node_t sum = {.operation = '+', .token = slice->token};
    value_t head = list, tail = list;
    head.count = list.offset + (uint32_t)start;
    tail.offset += (uint32_t)end;
    assign(interpreter, slice->first,
           apply_binary(interpreter, &sum, apply_binary(interpreter, &sum, head, value), tail));
}

/* A write to an unknown index may have changed any element. */
static void assign_item(interpreter_t *interpreter, const node_t *target, value_t value)
{
    uint32_t line = target->token->line;
    value_t list = evaluate(interpreter, target->first), index = evaluate(interpreter, target->second);
    bool is_undeclared =
        list.kind == VALUE_UNKNOWN && target->first->kind <= NODE_MEMBER && !locate(interpreter, target->first);
    if (is_undeclared && !interpreter->program->is_python) { /* a buffer whose declaration was not pasted */
        value_t cause = unknown(list.name, "has no value at that index");
        list = new_list(interpreter, line, UNDECLARED_LENGTH);
        for (size_t i = 0; i < list.count; i++)
            list.items[i] = cause;
        declare_member(interpreter, target->first->token, list);
    }
    if (index.kind == VALUE_UNKNOWN) {
        program_work(interpreter->program, line, length_of(list));
        for (size_t i = 0; i < length_of(list); i++)
            store(interpreter, &list.items[list.offset + i], unknown(index.name, index.cause));
    } else if (list.type == TYPE_DICTIONARY && !look_up(interpreter, line, list, index)) {
        value_t entry = new_list(interpreter, line, 1);
        entry.items[0] = new_list(interpreter, line, 2);
        entry.items[0].items[0] = index;
        entry.items[0].items[1] = value;
        list = apply_binary(interpreter, &(node_t){.operation = '+', .token = target->token}, list, entry);
        list.type = TYPE_DICTIONARY;
        assign(interpreter, target->first, list);
    } else {
        store(interpreter, locate_item(interpreter, target, list, index), value);
    }
}

void assign(interpreter_t *interpreter, const node_t *target, value_t value)
{
    bool is_python = interpreter->program->is_python;
    program_enter(interpreter->program, target->token->line);
    if (target->kind == NODE_LIST) {
        unpack(interpreter, target, elements_of(interpreter, target->token->line, value));
    } else if (target->kind == NODE_SLICE) {
        assign_slice(interpreter, target, value);
    } else if (target->kind == NODE_INDEX && target->second) {
        assign_item(interpreter, target, value);
    } else if (target->kind == NODE_NAME && (is_python || !find_variable(interpreter, target))) {
        /* In C, what was never declared is a member or a global from elsewhere. */
        (is_python || !interpreter->frame ? declare : declare_member)(
            interpreter, target->token, is_python ? value : converted(value, TYPE_UNSTATED));
    } else {
        value_t *place = target->kind == NODE_MEMBER ? locate_field(interpreter, target) : locate(interpreter, target);
        variable_t *member = target->token->symbol->state.attribute;
        if (!place && target->kind == NODE_MEMBER)
            place = &(member ? member
                             : declare_member(interpreter, target->token,
                                              unknown(target->token->symbol->text, "has no value here")))
                         ->value;
        if (place)
            store(interpreter, place, value);
    }
    program_leave(interpreter->program);
}
