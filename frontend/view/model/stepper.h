/* A module that is fed a step at a time, and what the debugger remembers beside it. */
#ifndef OLEDEMU_VIEW_STEPPER_H
#define OLEDEMU_VIEW_STEPPER_H

#include "frontend/output/listing.h"

/* Twice the number of a step, plus 1 for what was typed at the prompt after it. So later is greater. */
typedef uint64_t stamp_t;

static inline stamp_t stamp_of(uint64_t step, bool is_typed)
{
    return 2 * step + is_typed;
}

typedef struct {
    stamp_t written[MAX_RAM_BYTES]; /* 0 for never */
    stamp_t burst;                  /* where the latest run of writes began */
    ps_t stored_ps;
    bool in_burst;
    bool is_touched;
    uint16_t touch_x, touch_y;
} marks_t;

typedef struct {
    marks_t marks;
    uint8_t module[OLEDEMU_MEMORY_BYTES];
} snapshot_t;

typedef struct {
    oledemu_t *oled;
    listing_t *listing; /* is told what happens, unless it is NULL */
    stamp_t stamp;
    marks_t marks;
    uint8_t memory[OLEDEMU_MEMORY_BYTES];
} stepper_t;

/* It is of no particular panel until it has been restored. It may not move afterwards. */
void stepper_init(stepper_t *stepper);
void stepper_apply(stepper_t *stepper, const event_t *event, stamp_t stamp);
void stepper_wait_until(stepper_t *stepper, ps_t time_ps);

void stepper_save(const stepper_t *stepper, snapshot_t *snapshot);
void stepper_restore(stepper_t *stepper, const snapshot_t *snapshot);

/* How much of a snapshot_t is in use. */
static inline size_t snapshot_size(void)
{
    return offsetof(snapshot_t, module) + oledemu_size();
}

#endif
