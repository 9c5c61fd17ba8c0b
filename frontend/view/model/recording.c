#include "frontend/view/model/recording.h"

#include <string.h>

void tape_wind(tape_t *tape, const checkpoint_t *checkpoint)
{
    tape->last = checkpoint->last;
    tape->offset = checkpoint->steps_offset;
    tape->used = tape->filled = 0;
}

/* Gives the packed size of the next step, or 0 at the end. */
static size_t peek(tape_t *tape, const recording_t *recording, step_t *next)
{
    if (tape->last.after.step >= recording->end.step)
        return 0;
    if (tape->used + MAX_PACKED_STEP > tape->filled) {
        tape->offset += tape->used;
        uint64_t left = recording->steps_end - tape->offset, room = sizeof tape->buffer - MAX_PACKED_STEP;
        tape->used = 0;
        tape->filled = (size_t)(left < room ? left : room);
        store_read(recording->store, STORE_STEPS, tape->offset, tape->buffer, tape->filled);
    }
    *next = tape->last;
    return step_unpack(next, tape->buffer + tape->used);
}

bool tape_advance(tape_t *tape, const recording_t *recording, place_t limit)
{
    step_t next;
    size_t size = peek(tape, recording, &next);
    if (!size || !place_is_within(next.after, limit))
        return false;
    tape->last = next;
    tape->used += size;
    return true;
}

ps_t tape_next_start_ps(tape_t *tape, const recording_t *recording)
{
    step_t next;
    return peek(tape, recording, &next) ? step_start_ps(&next) : PS_FOREVER;
}

static checkpoint_t checkpoint_at(const recording_t *recording, uint64_t index)
{
    checkpoint_t checkpoint;
    store_read(recording->store, STORE_CHECKPOINTS, index * sizeof checkpoint, &checkpoint, sizeof checkpoint);
    return checkpoint;
}

checkpoint_t recording_checkpoint(const recording_t *recording, place_t limit)
{
    uint64_t within = recording->first_checkpoint;
    for (uint64_t beyond = recording->checkpoint_end; beyond - within > 1;) {
        uint64_t middle = within + (beyond - within) / 2;
        *(place_is_within(checkpoint_at(recording, middle).last.after, limit) ? &within : &beyond) = middle;
    }
    return checkpoint_at(recording, within);
}

static void wind_to_byte(tape_t *tape, const recording_t *recording, uint64_t byte_index)
{
    place_t before = byte_index ? (place_t){UINT64_MAX, byte_index - 1, PS_FOREVER} : up_to_step(0);
    checkpoint_t checkpoint = recording_checkpoint(recording, before);
    tape_wind(tape, &checkpoint);
    while (tape->last.after.byte_index < byte_index && tape_advance(tape, recording, up_to_step(UINT64_MAX)))
        continue;
}

place_t recording_place_of_step(const recording_t *recording, uint64_t step)
{
    tape_t tape;
    checkpoint_t checkpoint = recording_checkpoint(recording, up_to_step(step));
    tape_wind(&tape, &checkpoint);
    while (tape_advance(&tape, recording, up_to_step(step)))
        continue;
    return tape.last.after;
}

uint64_t recording_step_of_byte(const recording_t *recording, uint64_t byte_index)
{
    tape_t tape;
    wind_to_byte(&tape, recording, byte_index);
    return tape.last.after.step;
}

uint64_t recording_step_of_moment(const recording_t *recording, moment_t moment)
{
    tape_t tape;
    wind_to_byte(&tape, recording, moment.byte_index);
    /* Rails and pins move between two bytes, where only the time and the line tell them apart. */
    while ((tape.last.after.time_ps < moment.time_ps || tape.last.fields[STEP_LINE] != moment.line) &&
           tape_advance(&tape, recording, (place_t){UINT64_MAX, moment.byte_index, moment.time_ps}))
        continue;
    uint64_t done = recording_rows_done(recording, tape.last.after.step);
    if (recording_rows_begun(recording, tape.last.after) == done)
        return tape.last.after.step;
    row_t row = recording_row(recording, done);
    return row.entry.kind == ENTRY_COMMAND ? row.last_step : tape.last.after.step;
}

static bool is_open_row(const recording_t *recording, uint64_t index)
{
    return recording->last_row_is_open && index + 1 == recording->row_count;
}

static stored_row_t stored_row(const recording_t *recording, uint64_t index)
{
    stored_row_t stored;
    store_read(recording->store, STORE_ROWS, recording->rows_offset + index * sizeof stored, &stored, sizeof stored);
    return stored;
}

row_t recording_row(const recording_t *recording, uint64_t index)
{
    if (is_open_row(recording, index))
        return recording->open_row;
    if (index < recording->first_row)
        return (row_t){.last_step = recording->start.step};
    stored_row_t stored = stored_row(recording, index);
    row_t row = {{.kind = stored.kind, .at = stored.at, .last_byte = stored.last_byte}, stored.last_step};
    store_read(recording->store, STORE_TEXTS, stored.text_offset, (char *)&row.entry + offsetof(entry_t, bytes),
               ROW_TEXT_BYTES);
    return row;
}

uint64_t recording_rows_done(const recording_t *recording, uint64_t step)
{
    uint64_t done = recording->first_row;
    for (uint64_t beyond = recording->row_count; done < beyond;) {
        uint64_t middle = done + (beyond - done) / 2;
        uint64_t last_step =
            is_open_row(recording, middle) ? recording->open_row.last_step : stored_row(recording, middle).last_step;
        if (last_step <= step)
            done = middle + 1;
        else
            beyond = middle;
    }
    return done;
}

uint64_t recording_rows_begun(const recording_t *recording, place_t place)
{
    uint64_t done = recording_rows_done(recording, place.step);
    if (done == recording->row_count)
        return done;
    entry_t next = recording_row(recording, done).entry;
    return done + (next.kind != ENTRY_OTHER && next.kind != ENTRY_READ && next.at.byte_index <= place.byte_index);
}
