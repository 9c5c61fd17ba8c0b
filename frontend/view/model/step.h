/* The debugger's unit of progress: one byte on the bus, or one event that has no bytes. Waits lie between steps. */
#ifndef OLEDEMU_VIEW_STEP_H
#define OLEDEMU_VIEW_STEP_H

#include "emu/inspect.h"

/* Time alone will not do, since in init code everything happens at 0. */
typedef struct {
    uint64_t step;       /* how many have been taken */
    uint64_t byte_index; /* how many bytes the controller has been sent */
    ps_t time_ps;
} place_t;

enum { STEP_FORM, STEP_GAP, STEP_DURATION, STEP_BYTES, STEP_LINE, STEP_VALUE, STEP_OPERAND, STEP_FIELDS };
enum { MAX_PACKED_STEP = 2 + 10 * STEP_FIELDS };

/* Most fields are those of the step before, so a step packs into two bytes, or about five in a capture. */
typedef struct {
    uint64_t fields[STEP_FIELDS];
    uint8_t byte;
    place_t after;
} step_t;

/* The step after `last`, for an event of at most one byte that began at its time_ps and was done at `end`. */
step_t step_after(const step_t *last, const event_t *event, moment_t end);

/* The event points into the step. */
event_t step_event(const step_t *step);
ps_t step_start_ps(const step_t *step);

/* Both give the packed size. Unpacking turns a step into the one after it. */
size_t step_pack(const step_t *last, const step_t *step, uint8_t packed[MAX_PACKED_STEP]);
size_t step_unpack(step_t *step, const uint8_t packed[MAX_PACKED_STEP]);

#endif
