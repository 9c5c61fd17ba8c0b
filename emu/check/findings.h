/* Where findings are kept. Repeats are folded into one, so the room that they take is fixed.
 *
 * There are two kinds of finding. An event is recorded when it occurs. A diagnosis is worked out from the current
 * state, and is dropped when anything more happens. */
#ifndef OLEDEMU_FINDINGS_H
#define OLEDEMU_FINDINGS_H

#include "emu/check/rules.h"
#include "emu/edit.h"

/* A rule can have this many findings with different details, while there are spare slots. Then they are folded too. */
enum { DETAILS_PER_RULE = 3, SPARE_SLOTS = 24, FINDING_SLOTS = RULE_COUNT + SPARE_SLOTS };

typedef struct {
    rule_id_t rule;
    oledemu_severity_t severity;
    uint32_t detail;
    bool is_diagnosis;
    bool needs_time; /* it means nothing if the input turns out to be untimed */
    bool is_mixed;   /* its count includes other details than the one that its text tells of */
    uint64_t count;
    moment_t at;
    ps_t measured_ps, limit_ps; /* negative unless it is about an interval */
    edit_t edit;                /* its fix, where a machine can apply that */
} finding_t;

/* No input has come near this many findings. Any more get their rule's general text. */
enum { TEXT_SLOTS = 64 };

typedef struct {
    char text[600]; /* the message, and then the fix */
    uint16_t fix_offset;
    words_t source;
    char option[46]; /* see about_t */
} finding_text_t;

typedef struct {
    unsigned count, spares_used;
    bool is_diagnosing, has_untimed;
    bool is_closed; /* the input is in doubt from here on, so nothing more is recorded */
    bool has_happened[RULE_COUNT];
    finding_t items[FINDING_SLOTS];
} findings_t;

typedef enum { AS_USUAL, AS_NOTE, AS_WARNING, AS_ERROR } severity_choice_t;

typedef struct {
    rule_id_t rule;
    uint32_t detail;
    severity_choice_t as;
    const moment_t *at; /* NULL for now */
    const char *source; /* NULL for what the rule cites */
    const edit_t *edit; /* may be NULL */
    const char *option; /* that the text advises, as inspect_advised_option() gives it; or NULL */
    uint64_t count;     /* 0 for once */
    bool is_interval, needs_time;
    ps_t measured_ps, limit_ps;
} about_t;

/* Counts a repeat that is no worse than before, and otherwise gives false. */
bool findings_repeat(findings_t *findings, const about_t *about);

/* Adds a finding, or makes an earlier one worse. Gives its index. */
unsigned findings_add(findings_t *findings, const about_t *about, moment_t now, bool is_timed);

/* The first finding of that rule, among the events and the diagnosis so far; or NULL. */
const finding_t *findings_find(const findings_t *findings, rule_id_t rule);

static inline void findings_drop_diagnosis(findings_t *findings)
{
    while (findings->count && findings->items[findings->count - 1].is_diagnosis)
        findings->count--;
}

/* The text is the message, a newline, and the fix. */
void finding_text_set(finding_text_t *text, const char *format, va_list arguments);
void finding_text_format(finding_text_t *text, const char *format, ...) PRINTF_LIKE(2);

#endif
