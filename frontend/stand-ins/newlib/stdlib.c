#include "frontend/stand-ins/newlib/stdlib.h"

char *utoa(unsigned value, char *text, int base)
{
    *text = '\0';
    if (base < 2 || base > 36)
        return NULL;
    size_t length = 1;
    for (unsigned rest = value; rest /= (unsigned)base;)
        length++;
    for (text[length] = '\0'; length--; value /= (unsigned)base)
        text[length] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % (unsigned)base];
    return text;
}

/* Only a decimal number has a sign. */
char *itoa(int value, char *text, int base)
{
    if (base != 10 || value >= 0)
        return utoa((unsigned)value, text, base);
    *text = '-';
    utoa(-(unsigned)value, text + 1, base);
    return text;
}
