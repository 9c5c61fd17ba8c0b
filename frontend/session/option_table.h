/* One row for each verb and each option. The rows drive the parsing, the help, the man page and the completions. */
#ifndef OLEDEMU_OPTION_TABLE_H
#define OLEDEMU_OPTION_TABLE_H

#include "frontend/session/options.h"

typedef struct {
    const char *name;
    const char *operand; /* in brackets if it is optional */
    const char *does;
    const char *details;
    const char *examples[2]; /* what follows "oledemu NAME" */
    const char *statuses;    /* ends the sentence "The exit status is" */
} verb_row_t;

/* A row takes its value by `parse`, or else puts it in the member at `offset`: a string, or true if there is none. */
typedef struct {
    const char *name;
    const char *value; /* as the help shows it, or NULL for a flag. PANEL, RULES, FILE, DIR and a|b are completed. */
    unsigned verbs;    /* a bit for each verb_t that takes it */
    const char *does;
    size_t offset;
    bool (*parse)(options_t *options, const char *value, error_text_t *error);
    char letter;
    const char *heading; /* The row begins a group of options with this title. */
} option_row_t;

extern const verb_row_t verb_table[VERB_COUNT];
extern const option_row_t option_table[]; /* up to a row with no name */

static inline bool verb_takes(verb_t verb, const option_row_t *row)
{
    return row->verbs >> verb & 1;
}

#endif
