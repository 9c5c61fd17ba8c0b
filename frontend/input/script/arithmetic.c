/* The shell's arithmetic, as in $(( )) and for (( )). */
#include "frontend/input/script/script.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    script_t *script;
    const char *at;
    bool failed;
    int depth;
} formula_t;

static int64_t evaluate_above(formula_t *formula, int precedence);

static bool accept(formula_t *formula, const char *symbol)
{
    formula->at += strspn(formula->at, " ");
    bool is_there = strncmp(formula->at, symbol, strlen(symbol)) == 0;
    formula->at += is_there ? strlen(symbol) : 0;
    return is_there;
}

static int64_t evaluate_name(formula_t *formula, size_t length)
{
    const char *name = formula->at;
    const variable_t *variable = find_variable(formula->script, name, length);
    char *end = NULL, text[32];
    int64_t old = variable ? (int32_t)strtoll(variable->value, &end, 0) : 0, value = old;
    formula->at += length;
    bool is_step = false;
    if (accept(formula, "++") || accept(formula, "--")) {
        value += formula->at[-1] == '+' ? 1 : -1;
        is_step = true;
    } else if (accept(formula, "+=") || accept(formula, "-=")) {
        int64_t sign = formula->at[-2] == '+' ? 1 : -1;
        value += sign * evaluate_above(formula, 0);
    } else if (strncmp(formula->at, "==", 2) != 0 && accept(formula, "=")) {
        value = evaluate_above(formula, 0);
    } else {
        formula->failed |= end && *end;
        return old;
    }
    snprintf(text, sizeof text, "%" PRId64, value);
    formula->failed |= !set_variable(formula->script, name, length, text);
    return is_step ? old : value;
}

static int64_t evaluate_operand(formula_t *formula)
{
    if (accept(formula, "(")) {
        int64_t value = evaluate_above(formula, 0);
        formula->failed |= !accept(formula, ")");
        return value;
    }
    if (accept(formula, "-") || accept(formula, "~")) {
        bool negates = formula->at[-1] == '-';
        int64_t value = evaluate_above(formula, INT32_MAX);
        return negates ? -value : ~value;
    }
    size_t length = name_length(formula->at, strlen(formula->at));
    if (length)
        return evaluate_name(formula, length);
    char *end;
    int64_t value = (int32_t)strtoll(formula->at, &end, 0);
    formula->failed |= end == formula->at;
    formula->at = end;
    return value;
}

/* Values are kept to 32 bits, so that nothing overflows. */
static int64_t apply_operator(formula_t *formula, const char *symbol, int64_t left, int64_t right)
{
    switch (symbol[0] + (symbol[1] == symbol[0] ? 128 : 0)) {
    case '<' + 128:
        return (int64_t)((uint64_t)left << (right & 31));
    case '>' + 128:
        return left >> (right & 31);
    case '=' + 128:
        return left == right;
    case '!':
        return left != right;
    case '<':
        return left < right + (symbol[1] == '=');
    case '>':
        return left > right - (symbol[1] == '=');
    case '|':
        return left | right;
    case '^':
        return left ^ right;
    case '&':
        return left & right;
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    default:
        formula->failed |= !right;
        return !right ? 0 : *symbol == '/' ? left / right : left % right;
    }
}

static int64_t evaluate_above(formula_t *formula, int precedence)
{
    static const struct {
        const char *symbol;
        int precedence;
    } operators[] = {{"<<", 6}, {">>", 6}, {"<=", 5}, {">=", 5}, {"==", 4}, {"!=", 4}, {"<", 5}, {">", 5},
                     {"|", 1},  {"^", 2},  {"&", 3},  {"+", 7},  {"-", 7},  {"*", 8},  {"/", 8}, {"%", 8}};
    formula->failed |= ++formula->depth > LIMIT_NESTING;
    int64_t value = formula->failed ? 0 : (int32_t)evaluate_operand(formula);
    for (size_t i = 0; i < LENGTH(operators) && !formula->failed;) {
        const char *before = formula->at;
        if (!accept(formula, operators[i].symbol)) {
            i++;
        } else if (operators[i].precedence <= precedence) {
            formula->at = before;
            break;
        } else {
            value = (int32_t)apply_operator(formula, operators[i].symbol, value,
                                            evaluate_above(formula, operators[i].precedence));
            i = 0;
        }
    }
    formula->depth--;
    return value;
}

bool evaluate_arithmetic(script_t *script, const char *text, size_t length, int64_t *value)
{
    expansion_t *expanded = expansion_new(script);
    bool goes_on = expanded && expand_word(script, text, length, expanded);
    if (goes_on) {
        formula_t formula = {.script = script, .at = expanded->text};
        *value = evaluate_above(&formula, 0);
        if (formula.failed || formula.at[strspn(formula.at, " ")])
            goes_on = source_fail_at_line(script->source, script->line,
                                          "the expression '%.*s' cannot be calculated here.\n"
                                          "Run the script with 'oledemu exec -- sh SCRIPT'.",
                                          length < 40 ? (int)length : 40, text);
    }
    free(expanded);
    return goes_on;
}
