#include "frontend/common/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool fail(problem_t *problem, const char *format, ...)
{
    /* An argument may be the problem's own text, when a caller adds a place to it. */
    char text[sizeof problem->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(problem->text, text, strlen(text) + 1);
    return false;
}
