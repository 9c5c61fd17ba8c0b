/* Expressions. */
#include "frontend/input/code/interpreter.h"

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
    return token->kind == TOKEN_INTEGER ? converted(integer(token->integer), token->type)
                                        : unknown(token->symbol->text, "is not a number");
}

static value_t evaluate_element(interpreter_t *interpreter, const node_t *node)
{
    bool wanted_value = interpreter->wants_value;
    interpreter->wants_value = true;
    value_t value = evaluate(interpreter, node);
    interpreter->wants_value = wanted_value;
    value.line = value.line || value.kind == VALUE_LIST ? value.line : node->token->line;
    if (node->kind <= NODE_NAME && node->words & WORD_DELAY && !(node->words & WORD_LOWER_CASE) && !value.tag)
        value.tag = TAG_DELAY_MARK;
    return value;
}

static bool is_designated(const node_t *item)
{
    return item && item->kind == NODE_ASSIGN && item->first->kind == NODE_MEMBER && !item->first->first && item->second;
}

/* {.opcode = 0xAE}. Where the struct's definition is not at hand, its fields are kept as members. */
static value_t evaluate_designated(interpreter_t *interpreter, const node_t *node)
{
    value_t fields = new_list(interpreter, node->token->line, node->first->first->token->symbol->field.count);
    for (const node_t *item = node->first; is_designated(item); item = item->next) {
        const symbol_t *name = item->first->token->symbol;
        value_t value = evaluate_element(interpreter, item->second);
        value_t *place = name->field.is_ambiguous ? NULL : item_of(fields, (int64_t)name->field.number - 1);
        if (place)
            *place = value;
        else
            declare_member(interpreter, item->first->token, value);
    }
    fields.type = TYPE_STRUCT;
    return fields.count ? fields : unknown("a struct", "has no definition here");
}

static value_t evaluate_list(interpreter_t *interpreter, const node_t *node)
{
    if (is_designated(node->first))
        return evaluate_designated(interpreter, node);
    int64_t count = 0, total = 0;
    for (const node_t *item = node->first; item; item = item->next)
        count++;
    value_t parts = new_list(interpreter, node->token->line, count), *part = parts.items;
    bool has_splices = false;
    for (const node_t *item = node->first; item; item = item->next, part++) {
        *part = evaluate_element(interpreter, item);
        has_splices |= part->is_spliced;
        total += part->is_spliced ? (int64_t)length_of(*part) : 1;
    }
    parts.type = (uint8_t)node->type;
    if (!has_splices)
        return parts;
    value_t list = new_list(interpreter, node->token->line, total), *end = list.items;
    for (part = parts.items; part < parts.items + count; part++)
        for (size_t i = 0; i < (part->is_spliced ? length_of(*part) : 1); i++)
            *end++ = part->is_spliced ? part->items[part->offset + i] : *part;
    return list;
}

static value_t evaluate_comprehension(interpreter_t *interpreter, const node_t *node)
{
    value_t from = elements_of(interpreter, node->token->line, evaluate(interpreter, node->first));
    value_t list = new_list(interpreter, node->token->line, (int64_t)length_of(from));
    const node_t *filter = node->second->kind == NODE_IF ? node->second : NULL;
    list.count = 0;
    list.type = (uint8_t)node->type;
    for (size_t i = 0; i < length_of(from); i++) {
        assign(interpreter, node->third, from.items[from.offset + i]);
        value_t is_kept = filter ? evaluate_condition(interpreter, filter->first) : integer(1);
        if (is_kept.kind == VALUE_UNKNOWN)
            return is_kept;
        if (truth_of(is_kept))
            list.items[list.count++] = evaluate_element(interpreter, filter ? filter->second : node->second);
    }
    return from.kind == VALUE_UNKNOWN ? from : list;
}

/* A byte that a function puts in a variable or a buffer is written on that line, wherever it is sent. */
static value_t with_line(const interpreter_t *interpreter, const node_t *assignment, value_t value)
{
    bool is_constant = !interpreter->frame && assignment->first->kind == NODE_NAME;
    if (!value.line && value.kind != VALUE_LIST && !is_constant && !assignment->token->is_included)
        value.line = assignment->token->line;
    return value;
}

static value_t evaluate_assignment(interpreter_t *interpreter, const node_t *node)
{
    value_t value = node->second ? evaluate(interpreter, node->second) : integer(1);
    if (assign_pin(interpreter, node, value))
        return value;
    if (!node->operation) {
        if (interpreter->is_making_defaults && node->second)
            value = default_for_panel(interpreter, node->first->token, node->second, value);
        assign(interpreter, node->first, with_line(interpreter, node, value));
        return value;
    }
    bool is_variable = node->first->kind == NODE_NAME || node->first->kind == NODE_MEMBER;
    value_t *place = is_variable ? NULL : locate(interpreter, node->first);
    value_t before = place ? *place : evaluate(interpreter, node->first);
    value = with_line(interpreter, node, apply_binary(interpreter, node, before, value));
    if (place)
        store(interpreter, place, value);
    else
        assign(interpreter, node->first, value);
    return node->is_postfix ? before : interpreter->program->is_python ? value : converted(value, before.type);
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
    bool is_whole = place->kind == VALUE_LIST || place->type == TYPE_STRUCT;
    return is_whole ? *place : (value_t){VALUE_LIST, .items = place, .count = 1};
}

/* A number of a type that is not known counts as one byte, which is right for what goes to a display. */
static value_t size_of(const node_t *operand, value_t value)
{
    uint64_t size = 1;
    for (int depth = 0; depth < LIMIT_NESTING; depth++) {
        if (value.type == TYPE_POINTER || value.type == TYPE_STRUCT || value.type == TYPE_REAL)
            return unknown("a size", "depends on the compiler");
        if (value.kind != VALUE_LIST)
            break;
        size *= length_of(value);
        value = length_of(value) ? value.items[value.offset] : integer(0);
        operand = NULL;
    }
    if (operand && value.kind == VALUE_UNKNOWN && !size_of_type(value.type))
        return unknown(value.name, value.cause);
    return converted(integer((int64_t)(size * (size_of_type(value.type) ? size_of_type(value.type) : 1))), TYPE_UINT32);
}

/* (uint8_t[]){1, 2} */
static value_t compound_literal(value_t list, type_t type)
{
    for (size_t i = 0; i < length_of(list) && size_of_type(type); i++)
        list.items[i] = converted(list.items[i], type);
    return list;
}

static value_t evaluate_unary(interpreter_t *interpreter, const node_t *node)
{
    if (node->operation == '&')
        return address_of(interpreter, node->first);
    if (node->operation == OPERATION_SIZE)
        return size_of(node->first,
                       node->first ? evaluate(interpreter, node->first) : converted(integer(0), node->type));
    if (node->operation == '*' && !interpreter->program->is_python)
        return *locate(interpreter, node);
    value_t operand = (node->operation == '!' ? evaluate_condition : evaluate)(interpreter, node->first);
    if (node->operation == OPERATION_CAST)
        return node->first->kind == NODE_LIST ? compound_literal(operand, node->type) : converted(operand, node->type);
    if (node->operation != '*')
        return apply_unary(node->operation, operand);
    operand.is_spliced = operand.kind == VALUE_LIST;
    operand.tag = operand.is_spliced ? operand.tag : TAG_BUFFER;
    return operand;
}

static bool is_size(const node_t *node)
{
    return node->kind == NODE_UNARY && node->operation == OPERATION_SIZE;
}

static value_t evaluate_logical(interpreter_t *interpreter, const node_t *node)
{
    value_t left = evaluate_condition(interpreter, node->first);
    bool is_or = node->operation == PAIR('|', '|'), is_settled = left.kind != VALUE_UNKNOWN && truth_of(left) == is_or;
    value_t value = is_settled ? left : evaluate_condition(interpreter, node->second);
    if (value.kind == VALUE_UNKNOWN || (left.kind == VALUE_UNKNOWN && truth_of(value) != is_or))
        return apply_unary('!', left.kind == VALUE_UNKNOWN ? left : value);
    return interpreter->program->is_python ? value : boolean(truth_of(value));
}

/* Compares a setting that is not known with a constant such as GEOMETRY_128_64, for which the panel answers.
 * Two undefined constants are equal if they are spelt the same. Negative if there is no answer. */
static int compare_by_name(interpreter_t *interpreter, const node_t *node, value_t left, value_t right)
{
    bool are_constants =
        left.is_name && right.is_name && !left.has_bits && !right.has_bits && !interpreter->is_in_directive;
    if (are_constants && left.name == right.name)
        return 1;
    bool is_left_open = left.kind == VALUE_UNKNOWN && left.cause != cause_is_status;
    int agreement = is_left_open ? agreement_of(node->second->token->words) : 0;
    if (!agreement && right.kind == VALUE_UNKNOWN && right.cause != cause_is_status)
        agreement = agreement_of(node->first->token->words);
    interpreter->program->has_taken_panel |= agreement && interpreter->program->source->options->chip;
    return agreement ? agreement > 0 : -1;
}

static value_t evaluate_binary(interpreter_t *interpreter, const node_t *node)
{
    if (token_is(node->token, "__name__")) /* the test for being the main module */
        return boolean(node->operation == PAIR('=', '='));
    if (node->operation == PAIR('|', '|') || node->operation == PAIR('&', '&'))
        return evaluate_logical(interpreter, node);
    value_t left = evaluate(interpreter, node->first), right = evaluate(interpreter, node->second);
    value_t value = apply_binary(interpreter, node, left, right);
    if (value.kind != VALUE_UNKNOWN)
        return value;
    if (node->operation == '/' && is_size(node->first) && is_size(node->second) && node->first->first) {
        value_t table = evaluate(interpreter, node->first->first); /* of structs */
        return table.kind == VALUE_LIST && table.type != TYPE_POINTER ? integer((int64_t)length_of(table)) : value;
    }
    bool asks_equal = node->operation == PAIR('=', '=');
    int is_equal =
        asks_equal || node->operation == PAIR('!', '=') ? compare_by_name(interpreter, node, left, right) : -1;
    return is_equal < 0 ? value : boolean(is_equal == asks_equal);
}

static value_t evaluate_slice(interpreter_t *interpreter, const node_t *node)
{
    value_t list = evaluate(interpreter, node->first);
    size_t start, end;
    if (list.kind != VALUE_LIST || !slice_bounds(interpreter, node, length_of(list), &start, &end)) {
        list = list.kind == VALUE_UNKNOWN ? unknown(list.name, list.cause) : unknown("a slice", "has unknown bounds");
        list.tag = TAG_BUFFER;
        return list;
    }
    list.count = list.offset + (uint32_t)end;
    list.offset += (uint32_t)start;
    return copy_of(interpreter, node->token->line, list);
}

/* -D overrides all but a local variable that has a value. */
static value_t evaluate_name(interpreter_t *interpreter, const node_t *node)
{
    const symbol_t *name = node->token->symbol;
    const value_t *place = interpreter->is_in_directive ? NULL : locate(interpreter, node);
    bool is_local = place && name->state.local && place == &name->state.local->value && place->kind != VALUE_UNKNOWN;
    if (name->given && !is_local)
        return evaluate(interpreter, name->given);
    value_t value = settled(interpreter, name, node->token->line, place ? *place : well_known(interpreter, name->text));
    return value.kind == VALUE_UNKNOWN && interpreter->takes_undefined_as_zero ? integer(0) : value;
}

/* A key says as much as a name, as in kwargs["height"]. */
static value_t evaluate_index(interpreter_t *interpreter, const node_t *node)
{
    value_t value = *locate(interpreter, node);
    const token_t *key = node->second->token;
    if (value.kind != VALUE_UNKNOWN || key->kind != TOKEN_STRING || strlen(key->symbol->text) > LIMIT_CODE_NAME_BYTES)
        return value;
    return settled(interpreter, &(symbol_t){key->symbol->text, .words = name_words(key->symbol->text)}, key->line,
                   value);
}

static value_t evaluate_choice(interpreter_t *interpreter, const node_t *node)
{
    value_t condition = evaluate_condition(interpreter, node->first);
    if (condition.kind == VALUE_UNKNOWN) {
        if (node->words & WORD_EFFECT && !interpreter->is_in_directive)
            execute_either(interpreter, node, condition);
        return unknown(condition.name, condition.cause);
    }
    const node_t *chosen = truth_of(condition) ? node->second : node->third;
    value_t value = evaluate(interpreter, chosen);
    value.line = value.line || chosen->token->line == node->token->line ? value.line : chosen->token->line;
    return value;
}

static value_t evaluate_kind(interpreter_t *interpreter, const node_t *node)
{
    switch (node->kind) {
    case NODE_LITERAL:
        return evaluate_literal(interpreter, node);
    case NODE_NAME:
    case NODE_MEMBER:
        return evaluate_name(interpreter, node);
    case NODE_INDEX:
        return node->second ? evaluate_index(interpreter, node) : unknown("an index", "is missing");
    case NODE_LIST:
        return evaluate_list(interpreter, node);
    case NODE_COMPREHENSION:
        return evaluate_comprehension(interpreter, node);
    case NODE_UNARY:
        return evaluate_unary(interpreter, node);
    case NODE_BINARY:
        return evaluate_binary(interpreter, node);
    case NODE_CHOICE:
        return evaluate_choice(interpreter, node);
    case NODE_ASSIGN:
        return interpreter->is_in_directive ? integer(0) : evaluate_assignment(interpreter, node);
    case NODE_CALL:
        return interpreter->is_in_directive ? evaluate_name(interpreter, node) : evaluate_call(interpreter, node);
    case NODE_KEYWORD:
        return evaluate(interpreter, node->first);
    case NODE_SLICE:
        return evaluate_slice(interpreter, node);
    default:
        return unknown("an expression", "cannot be read");
    }
}

value_t evaluate(interpreter_t *interpreter, const node_t *node)
{
    program_enter(interpreter->program, node->token->line);
    value_t value = evaluate_kind(interpreter, node);
    program_leave(interpreter->program);
    return value;
}

/* A flag such as is_sh1106 or EXTERNAL_VCC is settled by the panel, and one such as FLIP is off. */
value_t evaluate_condition(interpreter_t *interpreter, const node_t *node)
{
    value_t value = evaluate(interpreter, node);
    name_words_t words = node->token->words;
    if (value.kind != VALUE_UNKNOWN || node->kind > NODE_MEMBER || !(words & (WORD_FITS | WORD_MISFITS | WORD_OPTION)))
        return value;
    interpreter->program->has_taken_panel |= agreement_of(words) && interpreter->program->source->options->chip;
    if (!agreement_of(words) && !node->token->is_included)
        program_warn(interpreter->program, node->token->line, "%s %s, so it is taken as off", quoted(value.name).text,
                     value.cause);
    return boolean(agreement_of(words) > 0);
}

bool directive_holds(program_t *program, const node_t *condition, const char **undefined)
{
    interpreter_t interpreter = {program, .is_in_directive = true};
    value_t value = evaluate_condition(&interpreter, condition);
    *undefined = value.kind == VALUE_UNKNOWN ? value.name : NULL;
    interpreter.takes_undefined_as_zero = true;
    value = *undefined ? evaluate(&interpreter, condition) : value;
    return value.kind != VALUE_UNKNOWN && truth_of(value);
}
