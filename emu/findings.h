/* Where findings are kept. Repeats fold, so the room that they take is fixed. */
#ifndef OLEDEMU_FINDINGS_H
#define OLEDEMU_FINDINGS_H

#include "emu/inspect.h"

/* A rule can have this many findings with different details, while there are spare slots. Then they fold too. */
enum { DETAILS_PER_RULE = 3, SPARE_SLOTS = 24, FINDING_SLOTS = RULE_COUNT + SPARE_SLOTS };

typedef struct {
    oledemu_finding_t finding;
    rule_id_t rule;
    uint32_t detail;
    bool standing;   /* part of the diagnosis, which is made afresh each time */
    bool needs_time; /* it means nothing if the input turns out to be untimed */
    char text[480];  /* the message, and then the fix */
    uint16_t fix_offset;
    words_t source;
} slot_t;

typedef struct {
    slot_t slots[FINDING_SLOTS];
    unsigned count, spares_used;
    uint8_t order[FINDING_SLOTS];
    unsigned listed;
    bool fresh, diagnosing, has_held;
    bool announced[RULE_COUNT]; /* standing findings that the callback has had */
    bool happened[RULE_COUNT];
} findings_t;

typedef enum { AS_USUAL, AS_NOTE, AS_WARNING, AS_ERROR } severity_choice_t;

typedef struct {
    rule_id_t rule;
    uint32_t detail;
    severity_choice_t as;
    const moment_t *at; /* NULL for now */
    const char *source; /* NULL for what the rule cites */
    uint64_t count;     /* 0 for once */
    bool is_interval, needs_time;
    ps_t measured_ps, limit_ps;
} about_t;

#define ABOUT(...) (&(const about_t){.rule = __VA_ARGS__})

/* report(oled, ABOUT(rule, ...), format, ...), where the text is the message, a newline, and the fix. The text's
 * arguments are not evaluated for a repeat, which is why this is a macro. */
#define report(oled, about, ...) (report_repeat(oled, about) ? (void)0 : report_anew(oled, about, __VA_ARGS__))

/* Counts a repeat that is no worse than before, and otherwise gives false. */
bool report_repeat(oledemu_t *oled, const about_t *about);
void report_anew(oledemu_t *oled, const about_t *about, const char *format, ...) PRINTF_LIKE(3);

/* Among what has happened, or in the diagnosis so far. */
bool findings_have(const oledemu_t *oled, rule_id_t rule);

/* Drops the diagnosis, because something is about to happen. */
void findings_outdate(oledemu_t *oled);

/* Time has passed, so what was held for an untimed input counts. */
void findings_release(oledemu_t *oled);

#endif
