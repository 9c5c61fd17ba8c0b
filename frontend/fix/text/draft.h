/* The user's text with the changes so far, which remembers the line that each character came from. */
#ifndef OLEDEMU_FIX_DRAFT_H
#define OLEDEMU_FIX_DRAFT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    char *text;      /* it ends with a zero */
    uint32_t *lines; /* for each character: its line in the first draft, or 0 if it is new */
    size_t size;
} draft_t;

typedef struct {
    uint32_t start, end;
    const char *text;
} replacement_t;

/* Each of these gives false if memory is short. */
bool draft_start(draft_t *draft, const char *text, size_t size);

/* It sorts the replacements, and gives false too if they overlap. With none, it makes a copy. */
bool draft_replace(draft_t *draft, const draft_t *from, replacement_t *replacements, size_t count);

void draft_free(draft_t *draft);

/* Writes a unified diff, or nothing if the two are the same. For a terminal, the text is made safe. */
bool draft_write_diff(FILE *file, const char *path, const draft_t *first, const draft_t *last, bool is_terminal,
                      bool has_color);

#endif
