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

/* The text is the message, a newline, and the fix. */
void report(oledemu_t *oled, const about_t *about, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Counts a repeat that is no worse than before. False if report() is needed, which is much slower. */
bool report_repeat(oledemu_t *oled, const about_t *about);

/* Drops the diagnosis, because something is about to happen. */
void findings_outdate(oledemu_t *oled);

/* Time has passed, so what was held for an untimed input counts. */
void findings_release(oledemu_t *oled);

#endif
