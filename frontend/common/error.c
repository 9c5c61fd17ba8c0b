#include "frontend/common/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool fail(error_text_t *error, const char *format, ...)
{
    /* An argument may be the error's own text, when a caller adds a place to it. */
    char text[sizeof error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(error->text, text, strlen(text) + 1);
    return false;
}
