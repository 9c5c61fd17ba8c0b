/* Values, and the operators on them. Python's integers have 64 bits here, and C's int has 32. */
#include <math.h>

#include "frontend/input/code/interpreter.h"

const char cause_is_status[] = "gives a result that only the hardware knows";

quoted_t quoted(const char *name)
{
    quoted_t result;
    bool is_description = starts_with(name, "a ") || starts_with(name, "an ") || strpbrk(name, "'\"");
    snprintf(result.text, sizeof result.text, is_description ? "%.60s" : "'%.60s'", name);
    return result;
}

value_t unknown(const char *name, const char *cause)
{
    return (value_t){VALUE_UNKNOWN, .name = name, .cause = cause};
}

value_t integer(int64_t number)
{
    return (value_t){VALUE_INTEGER, .integer = number};
}

value_t boolean(bool truth)
{
    return (value_t){VALUE_INTEGER, .type = TYPE_BOOL, .integer = truth};
}

value_t none(void)
{
    return (value_t){VALUE_INTEGER, .type = TYPE_NONE};
}

static value_t real(double number)
{
    return (value_t){VALUE_REAL, .real = number};
}

value_t new_list(interpreter_t *interpreter, uint32_t line, int64_t count)
{
    size_t size = count > 0 ? (size_t)count : 0;
    program_work(interpreter->program, line, size + 1);
    value_t *items = program_allocate(interpreter->program, size, sizeof *items);
    for (size_t i = 0; i < size; i++)
        items[i] = integer(0);
    return (value_t){VALUE_LIST, .items = items, .count = (uint32_t)size};
}

value_t copy_of(interpreter_t *interpreter, uint32_t line, value_t list)
{
    value_t copy = new_list(interpreter, line, (int64_t)length_of(list));
    for (size_t i = 0; i < copy.count; i++)
        copy.items[i] = list.items[list.offset + i];
    return copy;
}

size_t length_of(value_t list)
{
    return list.kind == VALUE_LIST ? list.count - list.offset : 0;
}

value_t *item_of(value_t list, int64_t index)
{
    bool is_inside = list.kind == VALUE_LIST && index >= -(int64_t)list.offset && index < (int64_t)length_of(list);
    return is_inside ? &list.items[list.offset + index] : NULL;
}

bool is_number(value_t value)
{
    return value.kind == VALUE_INTEGER || value.kind == VALUE_REAL;
}

double real_of(value_t number)
{
    return number.kind == VALUE_REAL ? number.real : (double)number.integer;
}

bool truth_of(value_t known)
{
    return is_number(known) ? real_of(known) != 0 : known.count > 0;
}

unsigned size_of_type(type_t type)
{
    if (type >= TYPE_INT8 && type <= TYPE_UINT64)
        return 1U << (type - TYPE_INT8) / 2;
    return type == TYPE_BOOL ? 1 : 0;
}

static bool is_unsigned(type_t type)
{
    return (type - TYPE_INT8) % 2 == 1;
}

value_t converted(value_t value, type_t type)
{
    unsigned spare_bits = 64 - 8 * size_of_type(type);
    if (value.kind == VALUE_LIST) {
        value.type = type == TYPE_POINTER && value.type != TYPE_STRUCT ? TYPE_POINTER : value.type;
        return value;
    }
    if (value.kind == VALUE_REAL && size_of_type(type)) {
        value.integer = type == TYPE_BOOL ? value.real != 0 : fabs(value.real) < 1e18 ? (int64_t)value.real : 0;
        value.kind = VALUE_INTEGER;
    }
    if (value.kind == VALUE_INTEGER && type == TYPE_REAL) {
        value.real = (double)value.integer;
        value.kind = VALUE_REAL;
    } else if (value.kind == VALUE_INTEGER && type == TYPE_BOOL) {
        value.integer = value.integer != 0;
    } else if (value.kind == VALUE_INTEGER && size_of_type(type)) {
        uint64_t bits = (uint64_t)value.integer << spare_bits;
        value.integer = is_unsigned(type) ? (int64_t)(bits >> spare_bits) : (int64_t)bits >> spare_bits;
    }
    value.type = (uint8_t)type;
    return value;
}

/* The type of a result. What is narrower than an int becomes one. */
static type_t common_type(type_t left, type_t right)
{
    left = left >= TYPE_INT32 && left <= TYPE_UINT64 ? left : TYPE_UNSTATED;
    right = right >= TYPE_INT32 && right <= TYPE_UINT64 ? right : TYPE_UNSTATED;
    return left > right ? left : right;
}

value_t apply_unary(int operation, value_t operand)
{
    operand.is_name = false;
    if (operand.kind == VALUE_UNKNOWN)
        return operand;
    if (operation == '!')
        return boolean(!truth_of(operand));
    if (operand.kind == VALUE_LIST)
        return unknown("a list", "is used as a number");
    if (operand.kind == VALUE_REAL)
        return operation == '~' ? unknown("a fraction", "is used as an integer")
                                : real(operation == '-' ? -operand.real : operand.real);
    uint64_t bits = (uint64_t)operand.integer;
    return converted(integer((int64_t)(operation == '-'   ? 0 - bits
                                       : operation == '~' ? ~bits
                                                          : bits)),
                     common_type(operand.type, TYPE_UNSTATED));
}

/* Negative if the operation is no comparison. */
static int compare(int operation, double left, double right)
{
    switch (operation) {
    case PAIR('=', '='):
        return left == right;
    case PAIR('!', '='):
        return left != right;
    case '<':
        return left < right;
    case '>':
        return left > right;
    case PAIR('<', '='):
        return left <= right;
    case PAIR('>', '='):
        return left >= right;
    default:
        return -1;
    }
}

static value_t on_reals(int operation, double left, double right)
{
    switch (operation) {
    case '+':
        return real(left + right);
    case '-':
        return real(left - right);
    case '*':
        return real(left * right);
    case '/':
        return right != 0 ? real(left / right) : unknown("a divisor", "is 0");
    case PAIR('*', '*'):
        return real(pow(left, right));
    default:
        return unknown("a fraction", "is used as an integer");
    }
}

/* C rounds a quotient towards zero, and Python downwards. */
static value_t divide(int operation, int64_t left, int64_t right, bool is_python)
{
    if (right == 0 || left == INT64_MIN)
        return unknown("a divisor", "is 0");
    bool rounds_down = is_python && left % right != 0 && (left < 0) != (right < 0);
    return integer(operation == '%' ? left % right + (rounds_down ? right : 0) : left / right - rounds_down);
}

static value_t on_integers(int operation, int64_t left, int64_t right, bool is_python)
{
    uint64_t a = (uint64_t)left, b = (uint64_t)right;
    switch (operation) {
    case '+':
        return integer((int64_t)(a + b));
    case '-':
        return integer((int64_t)(a - b));
    case '*':
        return integer((int64_t)(a * b));
    case '&':
        return integer(left & right);
    case '|':
        return integer(left | right);
    case '^':
        return integer(left ^ right);
    case PAIR('<', '<'):
    case PAIR('>', '>'):
        if (b >= 64)
            return unknown("a shift", "is out of range");
        return integer(operation == PAIR('<', '<') ? (int64_t)(a << b) : left >> b);
    default:
        if (operation == PAIR('*', '*') && right >= 0 && fabs(pow((double)left, (double)right)) < 1e15)
            return integer((int64_t)pow((double)left, (double)right));
        if (operation == PAIR('*', '*') || (operation == '/' && is_python))
            return on_reals(operation, (double)left, (double)right);
        return divide(operation, left, right, is_python);
    }
}

bool are_equal(interpreter_t *interpreter, uint32_t line, value_t left, value_t right)
{
    if (is_number(left) && is_number(right))
        return real_of(left) == real_of(right) &&
               (!interpreter->program->is_python || (left.type == TYPE_NONE) == (right.type == TYPE_NONE));
    bool is_equal = left.kind == VALUE_LIST && right.kind == VALUE_LIST && length_of(left) == length_of(right);
    program_enter(interpreter->program, line);
    for (uint32_t i = 0; is_equal && i < length_of(left); i++) {
        program_work(interpreter->program, line, 1);
        is_equal = are_equal(interpreter, line, left.items[left.offset + i], right.items[right.offset + i]);
    }
    program_leave(interpreter->program);
    return is_equal;
}

value_t *look_up(interpreter_t *interpreter, uint32_t line, value_t dictionary, value_t key)
{
    program_work(interpreter->program, line, length_of(dictionary));
    for (size_t i = length_of(dictionary); i--;) {
        value_t pair = dictionary.items[dictionary.offset + i];
        if (length_of(pair) == 2 && are_equal(interpreter, line, *item_of(pair, 0), key))
            return item_of(pair, 1);
    }
    return NULL;
}

value_t elements_of(interpreter_t *interpreter, uint32_t line, value_t list)
{
    if (list.kind != VALUE_LIST || list.type != TYPE_DICTIONARY)
        return list;
    value_t keys = copy_of(interpreter, line, list);
    for (value_t *key = keys.items; key < keys.items + keys.count; key++)
        *key = length_of(*key) ? *item_of(*key, 0) : *key;
    return keys;
}

const value_t *unknown_within(interpreter_t *interpreter, uint32_t line, value_t list)
{
    const value_t *found = NULL;
    program_enter(interpreter->program, line);
    for (size_t i = 0; i < length_of(list) && !found; i++) {
        const value_t *item = &list.items[list.offset + i];
        found = item->kind == VALUE_UNKNOWN ? item : unknown_within(interpreter, line, *item);
    }
    program_leave(interpreter->program);
    return found;
}

/* Python's ==, in and is. */
static value_t test_objects(interpreter_t *interpreter, const node_t *node, value_t left, value_t right)
{
    uint32_t line = node->token->line;
    int operation = node->operation;
    bool is_true = false,
         is_negated = operation == PAIR('!', '=') || operation == OPERATION_NOT_IN || operation == OPERATION_IS_NOT;
    if (operation == OPERATION_IS || operation == OPERATION_IS_NOT) {
        is_true = left.kind == right.kind && left.type == right.type &&
                  (left.kind == VALUE_LIST ? left.items == right.items : real_of(left) == real_of(right));
        return boolean(is_true != is_negated);
    }
    bool is_search = operation == OPERATION_IN || operation == OPERATION_NOT_IN;
    right = is_search ? elements_of(interpreter, line, right) : right;
    for (uint32_t i = 0; i < (is_search ? length_of(right) : 1) && !is_true; i++)
        is_true = are_equal(interpreter, line, left, is_search ? right.items[right.offset + i] : right);
    const value_t *doubt = unknown_within(interpreter, line, left);
    doubt = doubt ? doubt : unknown_within(interpreter, line, right);
    return doubt && !is_true ? apply_unary('!', *doubt) : boolean(is_true != is_negated);
}

static value_t on_pointer(int operation, value_t list, value_t right)
{
    if (right.kind == VALUE_LIST && right.items == list.items)
        return operation == '-' ? integer((int64_t)list.offset - right.offset)
                                : integer(compare(operation, list.offset, right.offset) > 0);
    if (operation == PAIR('=', '=') || operation == PAIR('!', '='))
        return integer(operation == PAIR('!', '='));
    if (right.kind != VALUE_INTEGER || (operation != '+' && operation != '-'))
        return unknown("a pointer", "is used as a number");
    int64_t offset = on_integers(operation, list.offset, right.integer, false).integer;
    if (offset < 0 || offset > list.count)
        return unknown("a pointer", "leaves its array");
    list.offset = (uint32_t)offset;
    return list;
}

static value_t on_sequence(interpreter_t *interpreter, const node_t *node, value_t left, value_t right)
{
    uint32_t line = node->token->line;
    bool repeats = node->operation == '*' && right.kind == VALUE_INTEGER;
    if (left.kind != VALUE_LIST || !(repeats || (node->operation == '+' && right.kind == VALUE_LIST)))
        return unknown("a list", "is used as a number");
    int64_t length = (int64_t)length_of(left);
    int64_t times = !repeats || right.integer < 0     ? 0
                    : right.integer < LIMIT_CODE_WORK ? right.integer
                                                      : LIMIT_CODE_WORK;
    value_t list = new_list(interpreter, line, repeats ? length * times : length + (int64_t)length_of(right));
    for (uint32_t i = 0; i < list.count; i++)
        list.items[i] =
            repeats || i < length ? left.items[left.offset + i % length] : right.items[right.offset + i - length];
    return list;
}

/* An undefined name stays one when bits are added to it. */
static value_t on_unknown(int operation, value_t left, value_t right)
{
    value_t value = left.kind == VALUE_UNKNOWN ? left : right, other = left.kind == VALUE_UNKNOWN ? right : left;
    value.is_name &= (operation == '|' || operation == '+') && other.kind == VALUE_INTEGER && !(other.integer & ~0xFF);
    value.has_bits = value.is_name;
    value.bits = value.is_name ? (uint8_t)(value.bits | other.integer) : 0;
    return value;
}

static value_t on_numbers(int operation, value_t left, value_t right, bool is_python)
{
    bool is_shift = operation == PAIR('<', '<') || operation == PAIR('>', '>');
    bool has_real = left.kind == VALUE_REAL || right.kind == VALUE_REAL;
    type_t type = has_real ? TYPE_REAL : common_type(left.type, is_shift ? TYPE_UNSTATED : right.type);
    bool keeps_bool = is_python && left.type == TYPE_BOOL && right.type == TYPE_BOOL &&
                      (operation == '&' || operation == '|' || operation == '^');
    type = type || is_python ? type : TYPE_INT32;
    left = converted(left, type);
    right = converted(right, type);
    int comparison = compare(operation, real_of(left), real_of(right));
    if (comparison >= 0)
        return boolean(comparison);
    if (has_real)
        return on_reals(operation, left.real, right.real);
    return converted(on_integers(operation, left.integer, right.integer, is_python), keeps_bool ? TYPE_BOOL : type);
}

value_t apply_binary(interpreter_t *interpreter, const node_t *node, value_t left, value_t right)
{
    int operation = node->operation;
    bool is_python = interpreter->program->is_python;
    if (left.kind == VALUE_UNKNOWN || right.kind == VALUE_UNKNOWN) {
        value_t value = on_unknown(operation, left, right);
        value.tag = left.kind == VALUE_LIST || right.kind == VALUE_LIST ? TAG_BUFFER : TAG_NONE;
        return value;
    }
    if ((operation >= OPERATION_IN && operation <= OPERATION_IS_NOT) ||
        (is_python && (operation == PAIR('=', '=') || operation == PAIR('!', '='))))
        return test_objects(interpreter, node, left, right);
    if (is_number(left) && is_number(right))
        return on_numbers(operation, left, right, is_python);
    if (is_number(left) &&
        (operation == '+' || operation == '*' || operation == PAIR('=', '=') || operation == PAIR('!', '=')))
        return apply_binary(interpreter, node, right, left);
    /* A few lines of Python can pass for C, where a pointer has no product and two have no sum. */
    bool is_sequence = is_python || operation == '*' || (operation == '+' && right.kind == VALUE_LIST);
    return left.kind == VALUE_LIST && !is_sequence ? on_pointer(operation, left, right)
                                                   : on_sequence(interpreter, node, left, right);
}
