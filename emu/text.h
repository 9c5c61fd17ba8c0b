/* Formatting of text, since the core has no stdio. */
#ifndef OLEDEMU_TEXT_H
#define OLEDEMU_TEXT_H

#include "emu/event.h"

#include <stdarg.h>

#ifdef __GNUC__
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#else
#define PRINTF_LIKE(index)
#endif

/* These take the conversions of printf, and cut what does not fit. A real number has at most nine decimals, a half is
 * rounded up, and %a is written as %e is. */
void text_vformat(char *text, size_t size, const char *format, va_list arguments);
void text_format(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* Passed by value, so that `time_words(t).text` can be an argument. */
typedef struct {
    char text[96];
} words_t;

words_t words_of(const char *format, ...) PRINTF_LIKE(1);
words_t time_words(ps_t time_ps);     /* "1.204 ms" */
words_t frequency_words(uint64_t hz); /* "8.33 MHz", rounded down */
words_t voltage_words(int32_t millivolts);
words_t hex_words(const uint8_t *bytes, size_t count); /* "A8 3F" */

#endif
