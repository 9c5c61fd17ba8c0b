/* Formatting of text, since the core has no stdio. */
#ifndef OLEDEMU_TEXT_H
#define OLEDEMU_TEXT_H

#include "emu/event.h"

#include <stdarg.h>

/* To MinGW's GCC, plain `printf` means Microsoft's old one, which has no %zu. */
#if defined __MINGW32__ && !defined __clang__
#define FORMAT_LIKE(index, first) __attribute__((format(gnu_printf, index, first)))
#elif defined __GNUC__
#define FORMAT_LIKE(index, first) __attribute__((format(printf, index, first)))
#else
#define FORMAT_LIKE(index, first)
#endif
#define PRINTF_LIKE(index) FORMAT_LIKE(index, (index) + 1)
#define VPRINTF_LIKE(index) FORMAT_LIKE(index, 0)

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
