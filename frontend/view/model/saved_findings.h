/* Findings that own their text, so that they outlast the module's state. */
#ifndef OLEDEMU_VIEW_SAVED_FINDINGS_H
#define OLEDEMU_VIEW_SAVED_FINDINGS_H

#include "emu/inspect.h"

enum { MAX_SAVED_FINDINGS = 2 * RULE_COUNT };

typedef struct {
    oledemu_finding_t finding; /* of its strings, only `rule` is set, and it has no `cause` */
    char message[400], fix[300];
    words_t source;
    words_t option; /* that the fix advises, or empty */
    bool explains_dark;
    bool is_typed;       /* it is about a line that was typed */
    bool is_consequence; /* of the nearest finding above it that is not one */
    uint64_t step;       /* where the debugger stops for it */
    uint64_t rows_above; /* in the listing */
} saved_finding_t;

typedef struct {
    saved_finding_t items[MAX_SAVED_FINDINGS];
    unsigned count;
} saved_findings_t;

saved_finding_t save_finding(const oledemu_finding_t *finding);

/* Adds the module's findings, but for those of the rules that are `allowed`. */
void save_findings(saved_findings_t *findings, oledemu_t *oled, const bool allowed[RULE_COUNT]);

/* The rules that the input cannot show. Those with the same reason stand together. */
typedef struct {
    struct {
        const char *rule, *reason;
    } items[RULE_COUNT];
    unsigned count;
} unchecked_t;

void save_unchecked(unchecked_t *unchecked, oledemu_t *oled);

#endif
