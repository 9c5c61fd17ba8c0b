/* An input as the debugger keeps it: its steps, a checkpoint every so many, and the rows of its listing. All of that is
 * in temporary files, so memory does not grow with the input, and neither does the time that a seek takes. */
#ifndef OLEDEMU_VIEW_RECORDING_H
#define OLEDEMU_VIEW_RECORDING_H

#include "frontend/output/listing.h"
#include "frontend/view/model/step.h"
#include "frontend/view/model/store.h"

enum { CHECKPOINT_STEPS = 1 << 15, ACTIVITY_BINS = 1024 };

#define STREAM_TOO_LONG "This stream is too long to be played again with other options. Give them on the command line."

typedef struct {
    step_t last;
    uint64_t steps_offset; /* of the step after it */
    uint64_t snapshot_offset, snapshot_bytes;
} checkpoint_t;

typedef struct {
    entry_t entry;
    uint64_t last_step;
} row_t;

/* Rows that read alike share their text: an entry_t from `bytes` on. */
typedef struct {
    moment_t at;
    uint64_t last_byte, last_step, text_offset;
    entry_kind_t kind;
} stored_row_t;

#define ROW_TEXT_BYTES (sizeof(entry_t) - offsetof(entry_t, bytes))

/* The part of a store that was complete at some moment. The store may have grown since. */
typedef struct {
    store_t *store;
    unsigned number;          /* among those that the store has had */
    place_t start, end;       /* the start moves on when a long stream drops its older half */
    bool can_be_played_again; /* all of it is in one volume, so there is room for a second recording */
    uint64_t steps_end;       /* an offset */
    uint64_t first_checkpoint, checkpoint_end;
    uint64_t first_row, row_count; /* the count includes the rows that have been dropped */
    uint64_t rows_offset;          /* of row 0 */
    bool last_row_is_open;         /* it may still grow, so it is here and not in the store */
    row_t open_row;
    bool bytes_take_time;
    ps_t bin_ps;
    uint32_t activity[ACTIVITY_BINS]; /* the steps in each bin of time */
} recording_t;

/* Reads steps in order. */
typedef struct {
    step_t last;
    uint64_t offset; /* of the buffer */
    size_t used, filled;
    uint8_t buffer[(1 << 14) + MAX_PACKED_STEP];
} tape_t;

void tape_wind(tape_t *tape, const checkpoint_t *checkpoint);

/* Takes the next step if that ends within every member of the limit. False if it does not, or at the end. */
bool tape_advance(tape_t *tape, const recording_t *recording, place_t limit);

/* When the next step starts, or PS_FOREVER. */
ps_t tape_next_start_ps(tape_t *tape, const recording_t *recording);

static inline place_t up_to_step(uint64_t step)
{
    return (place_t){step, UINT64_MAX, PS_FOREVER};
}

static inline place_t up_to_time(ps_t time_ps)
{
    return (place_t){UINT64_MAX, UINT64_MAX, time_ps};
}

static inline bool place_is_within(place_t place, place_t limit)
{
    return place.step <= limit.step && place.byte_index <= limit.byte_index && place.time_ps <= limit.time_ps;
}

/* The last that is within the limit, or else the first. */
checkpoint_t recording_checkpoint(const recording_t *recording, place_t limit);

place_t recording_place_of_step(const recording_t *recording, uint64_t step);

/* The step that brings that byte to the controller; 0 for byte 0, and the last step if there is no such byte. */
uint64_t recording_step_of_byte(const recording_t *recording, uint64_t byte_index);

/* The step to stop at for a finding: never one in the middle of a command. */
uint64_t recording_step_of_moment(const recording_t *recording, moment_t moment);

row_t recording_row(const recording_t *recording, uint64_t index);

/* The number of rows that are complete after that step. */
uint64_t recording_rows_done(const recording_t *recording, uint64_t step);

/* The number of rows that have begun at that place. */
uint64_t recording_rows_begun(const recording_t *recording, place_t place);

#endif
