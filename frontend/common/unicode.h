/* UTF-8, as far as reading users' text needs it. */
#ifndef OLEDEMU_UNICODE_H
#define OLEDEMU_UNICODE_H

#include <stddef.h>
#include <stdint.h>

/* Gives the length of the character at the start of a string, or 0 if that is not UTF-8. */
size_t unicode_decode(const char *text, uint32_t *code);

/* Writes up to four bytes, and gives how many. */
size_t unicode_encode(uint32_t code, char *text);

/* Copies a line as UTF-8, and gives its new length, which is at most twice the old. A byte that is not UTF-8 is taken
 * for Windows-1252. What word processors and East Asian keyboards make of ASCII becomes ASCII again, and a terminal's
 * colour codes go. */
size_t unicode_normalise(const char *line, char *normal);

/* Puts '?' for all that could steer a terminal. Keeps line ends. */
void unicode_make_printable(char *text);

#endif
