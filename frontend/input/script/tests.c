/* The conditions of if, while and until, as far as the script itself decides them. */
#include "frontend/input/script/script.h"

#include <stdlib.h>
#include <string.h>

static test_result_t compare(const char *left, const shell_token_t *relation, const char *right)
{
    if (strstr(left, UNKNOWN_VALUE) || strstr(right, UNKNOWN_VALUE))
        return TEST_UNKNOWN;
    if (is_one_of(relation, "= == !="))
        return (strcmp(left, right) == 0) == (*relation->text == '=') ? TEST_TRUE : TEST_FALSE;
    char *left_end, *right_end;
    long one = strtol(left, &left_end, 10), other = strtol(right, &right_end, 10);
    if (!is_one_of(relation, "-eq -ne -lt -le -gt -ge") || *left_end != ' ' || *right_end != ' ')
        return TEST_UNKNOWN;
    return is_one_of(relation, one < other   ? "-ne -lt -le"
                               : one > other ? "-ne -gt -ge"
                                             : "-eq -le -ge")
               ? TEST_TRUE
               : TEST_FALSE;
}

static test_result_t evaluate_comparison(script_t *script, const shell_token_t *first)
{
    expansion_t *left = expansion_new(script), *right = expansion_new(script);
    bool is_expanded = left && right && expand_word(script, first->text, first->length, left) &&
                       expand_word(script, first[2].text, first[2].length, right);
    test_result_t result = is_expanded ? compare(left->text, first + 1, right->text) : TEST_UNKNOWN;
    free(left);
    free(right);
    return result;
}

test_result_t evaluate_test(script_t *script, span_t span)
{
    const shell_token_t *token = span.first;
    while (span.end > token && is_one_of(span.end - 1, ";"))
        span.end--;
    int64_t value;
    if (span.end - token == 1 && token->length > 4 && *token->text == '(')
        return evaluate_arithmetic(script, token->text + 2, token->length - 4, &value) && value ? TEST_TRUE
                                                                                                : TEST_FALSE;
    if (span.end - token == 5 && is_one_of(token, "[ [["))
        return evaluate_comparison(script, token + 1);
    /* A script may ask whether the tools are installed. */
    if (span.end - token >= 2 && is_one_of(token, "command which type"))
        return is_one_of(token + 1 + (span.end - token > 2 && *token[1].text == '-'), "i2cset i2ctransfer")
                   ? TEST_TRUE
                   : TEST_UNKNOWN;
    return TEST_UNKNOWN;
}
