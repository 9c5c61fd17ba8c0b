/* Values, and the operators on them. Integers have 64 bits and wrap. */
#include <math.h>
#include <stdio.h>

#include "frontend/input/code/interpreter.h"

const char cause_is_status[] = "gives a result that only the hardware knows";

quoted_t quoted(const char *name)
{
    quoted_t result;
    snprintf(result.text, sizeof result.text, strncmp(name, "a ", 2) ? "'%.60s'" : "%.60s", name);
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

value_t apply_unary(int operation, value_t operand)
{
    if (operand.kind == VALUE_UNKNOWN || operation == '+' || operation == OPERATION_CAST)
        return operand;
    if (operation == '!')
        return integer(!truth_of(operand));
    if (operand.kind == VALUE_LIST)
        return operation == OPERATION_BYTE_CAST ? operand : unknown("a list", "is used as a number");
    if (operand.kind == VALUE_REAL && operation == '-')
        return real(-operand.real);
    if (operand.kind == VALUE_REAL)
        operand = integer(fabs(operand.real) < 1e18 ? (int64_t)operand.real : 0);
    uint64_t bits = (uint64_t)operand.integer;
    operand.integer = (int64_t)(operation == '-' ? 0 - bits : operation == '~' ? ~bits : bits & 0xFF);
    return operand;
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
        return pow(left, right) < 1e15 && left >= 0 && right >= 0 && left == floor(left) && right == floor(right)
                   ? integer((int64_t)pow(left, right))
                   : real(pow(left, right));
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
        if (operation == PAIR('*', '*') || (operation == '/' && is_python))
            return on_reals(operation, (double)left, (double)right);
        return divide(operation, left, right, is_python);
    }
}

static bool are_equal(interpreter_t *interpreter, uint32_t line, value_t left, value_t right)
{
    if (is_number(left) && is_number(right))
        return real_of(left) == real_of(right);
    bool is_equal = left.kind == VALUE_LIST && right.kind == VALUE_LIST && length_of(left) == length_of(right);
    program_enter(interpreter->program, line);
    for (uint32_t i = 0; is_equal && i < length_of(left); i++) {
        program_work(interpreter->program, line, 1);
        is_equal = are_equal(interpreter, line, left.items[left.offset + i], right.items[right.offset + i]);
    }
    program_leave(interpreter->program);
    return is_equal;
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
    if (node->operation == PAIR('=', '=') || node->operation == PAIR('!', '='))
        return integer(are_equal(interpreter, line, left, right) == (node->operation == PAIR('=', '=')));
    if (node->operation == OPERATION_IN || node->operation == OPERATION_NOT_IN) {
        bool is_found = false;
        program_work(interpreter->program, line, length_of(right));
        for (uint32_t i = 0; i < length_of(right) && !is_found; i++)
            is_found = are_equal(interpreter, line, left, right.items[right.offset + i]);
        return integer(is_found == (node->operation == OPERATION_IN));
    }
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

value_t apply_binary(interpreter_t *interpreter, const node_t *node, value_t left, value_t right)
{
    int operation = node->operation;
    bool is_python = interpreter->program->is_python;
    if (left.kind == VALUE_UNKNOWN || right.kind == VALUE_UNKNOWN)
        return left.kind == VALUE_UNKNOWN ? left : right;
    if (is_number(left) && right.kind == VALUE_LIST && (operation == '+' || operation == '*'))
        return apply_binary(interpreter, node, right, left);
    /* A few lines of Python can pass for C, where a pointer has no product and two have no sum. */
    bool is_sequence = is_python || operation == '*' || (operation == '+' && right.kind == VALUE_LIST);
    if (left.kind == VALUE_LIST && !is_sequence)
        return on_pointer(operation, left, right);
    if (!is_number(left) || !is_number(right) || operation == OPERATION_IN || operation == OPERATION_NOT_IN)
        return on_sequence(interpreter, node, left, right);
    int comparison = compare(operation, real_of(left), real_of(right));
    if (comparison >= 0)
        return integer(comparison);
    if (left.kind == VALUE_REAL || right.kind == VALUE_REAL)
        return on_reals(operation, real_of(left), real_of(right));
    return on_integers(operation, left.integer, right.integer, is_python);
}
