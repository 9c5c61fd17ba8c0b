/* Why something could not be done, in words for the user. */
#ifndef OLEDEMU_ERROR_H
#define OLEDEMU_ERROR_H

#include "emu/text.h"

#include <stdbool.h>

/* Starts with the place ("init.oled:12: "), gives the cause, and may go on over more lines with what to try. */
typedef struct {
    char text[2048];
} error_text_t;

/* Always false, so that a caller can `return fail(...)`. */
bool fail(error_text_t *error, const char *format, ...) PRINTF_LIKE(2);

#endif
