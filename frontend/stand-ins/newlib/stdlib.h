/* The host's <stdlib.h>, with the conversions that newlib adds to it. */
#pragma GCC system_header
#include_next <stdlib.h>

#ifndef OLEDEMU_STDLIB_H
#define OLEDEMU_STDLIB_H

#ifdef __cplusplus
extern "C" {
#endif

char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);

#ifdef __cplusplus
}
#endif
#endif
