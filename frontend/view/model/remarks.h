/* Findings that own their text, so that they outlast the module's state. */
#ifndef OLEDEMU_VIEW_REMARKS_H
#define OLEDEMU_VIEW_REMARKS_H

#include "emu/inspect.h"

enum { MAX_REMARKS = 2 * RULE_COUNT };

typedef struct {
    oledemu_finding_t finding; /* of its strings, only `rule` is set */
    char message[320], fix[240];
    words_t source;
    bool explains_dark;
    uint64_t step;       /* where the debugger stops for it */
    uint64_t rows_above; /* in the listing */
} remark_t;

typedef struct {
    remark_t items[MAX_REMARKS];
    unsigned count;
} remarks_t;

remark_t remark_of(const oledemu_finding_t *finding);

/* Adds the module's findings, but for those of the rules that are `allowed`. */
void remarks_gather(remarks_t *remarks, oledemu_t *oled, const bool allowed[RULE_COUNT]);

#endif
