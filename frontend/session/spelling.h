/* Finds the known names that are nearest to one that is misspelt. */
#ifndef OLEDEMU_SPELLING_H
#define OLEDEMU_SPELLING_H

#include <stddef.h>

enum { MAX_SUGGESTIONS = 4 };

/* Set `typed` and `length`, and leave the rest at zero. */
typedef struct {
    const char *typed;
    size_t length;
    const char *nearest[MAX_SUGGESTIONS];
    unsigned count, distance;
    char sentence[400];
} spelling_t;

/* The name must stay valid until the suggestion is made. */
void spelling_compare(spelling_t *spelling, const char *name);

/* Gives " Did you mean --color?", with `prefix` before each name, or "" if no name was near. */
const char *spelling_suggestion(spelling_t *spelling, const char *prefix);

#endif
