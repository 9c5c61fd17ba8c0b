/* The search for causes. It tries the slips that people make on a spare module, and takes the likeliest ones whose
 * undoing clears findings. So each cause comes with a fix that has been tried. */
#ifndef OLEDEMU_CAUSE_H
#define OLEDEMU_CAUSE_H

#include "emu/cause/odds.h"

enum { MAX_CAUSES = 6, MAX_SOUGHT = 24, MAX_PROMISING = 24 };

typedef struct {
    slip_t slip;
    unsigned cleared_count;
    finding_key_t cleared[MAX_SOUGHT];
} cause_t;

typedef struct {
    slip_t slip;
    int points;
} promising_t;

/* Only search.c looks inside. */
typedef struct {
    trial_t trial;
    suspects_t suspects;
    line_habits_t habits;
    bool was_scanning, was_lit, must_be_lit;

    /* The findings that the real module and the trial agree on, and those that only the trial has. */
    unsigned sought_count;
    finding_t sought[MAX_SOUGHT];
    uint32_t open_mask; /* the sought ones that have no cause yet */
    bool is_ignored[RULE_COUNT], was_error[RULE_COUNT];

    const edit_t *edits[MAX_TRIAL_EDITS];
    unsigned edit_count;
    unsigned promising_count;
    promising_t promising[MAX_PROMISING];
} search_t;

typedef struct {
    bool is_known; /* clear this when the module is put into another state */
    uint64_t signature;
    unsigned count;
    cause_t items[MAX_CAUSES];
    search_t search;
} causes_t;

/* Finds the causes of the module's findings, which have to include the diagnosis. It searches again only if those
 * findings have changed. */
void causes_find(causes_t *causes, const module_t *module, const traffic_log_t *log);

bool cause_clears(const cause_t *cause, const finding_t *finding);

/* ---- explain.c ---- */

/* Whether that finding says all that there is to say of the cause, so that no other is needed. */
bool cause_is_named_by(const cause_t *cause, const finding_t *finding);

/* Writes the message and the fix of a cause that no finding names, and gives its rule. */
rule_id_t cause_explain(const cause_t *cause, const controller_t *controller, finding_text_t *text);

#endif
