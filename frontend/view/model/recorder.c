#include "frontend/view/model/recorder.h"
#include "frontend/common/events.h"

#include <errno.h>
#include <libdeflate.h>
#include <string.h>

enum { FASTEST_COMPRESSION = 1 };

void recorder_open(recorder_t *recorder)
{
    store_open(&recorder->store);
    recorder->compressor = libdeflate_alloc_compressor(FASTEST_COMPRESSION);
}

void recorder_close(recorder_t *recorder)
{
    store_close(&recorder->store);
    libdeflate_free_compressor(recorder->compressor);
}

int recorder_error(const recorder_t *recorder)
{
    return recorder->compressor ? store_error(&recorder->store) : ENOMEM;
}

static uint64_t stored_rows(const recorder_t *recorder)
{
    return (store_end(&recorder->store, STORE_ROWS) - recorder->recording.rows_offset) / sizeof(stored_row_t);
}

/* A volume begins with a checkpoint and has its own texts, so it needs nothing of the one before it. */
static void begin_volume(recorder_t *recorder)
{
    recording_t *recording = &recorder->recording;
    store_begin_volume(&recorder->store);
    memset(recorder->texts, 0, sizeof recorder->texts);
    recording->can_be_played_again = false;
    recording->start = recorder->newer.place;
    recording->first_checkpoint = recorder->newer.checkpoint;
    recording->first_row = recorder->newer.row;
    recorder->newer.place = recorder->last.after;
    recorder->newer.checkpoint = recording->checkpoint_end;
    recorder->newer.row = stored_rows(recorder);
}

static void add_checkpoint(recorder_t *recorder)
{
    store_t *store = &recorder->store;
    if (recorder->volume_bytes && store_newer_bytes(store) >= recorder->volume_bytes && !store_error(store))
        begin_volume(recorder);
    stepper_save(&recorder->stepper, &recorder->snapshot);
    size_t size = libdeflate_deflate_compress(recorder->compressor, &recorder->snapshot, snapshot_size(),
                                              recorder->deflated, sizeof recorder->deflated);
    checkpoint_t checkpoint = {recorder->last, store_end(store, STORE_STEPS),
                               store_add(store, STORE_SNAPSHOTS, recorder->deflated, size), size};
    store_add(store, STORE_CHECKPOINTS, &checkpoint, sizeof checkpoint);
    recorder->recording.checkpoint_end++;
}

static uint64_t store_text(recorder_t *recorder, const entry_t *entry)
{
    const char *text = (const char *)entry + offsetof(entry_t, bytes);
    unsigned hash = 0;
    for (const char *at = entry->bytes; *at; at++)
        hash = hash * 31 + (unsigned char)*at;
    hash %= REMEMBERED_TEXTS;
    if (memcmp(recorder->texts[hash].text, text, ROW_TEXT_BYTES) != 0) {
        memcpy(recorder->texts[hash].text, text, ROW_TEXT_BYTES);
        recorder->texts[hash].offset = store_add(&recorder->store, STORE_TEXTS, text, ROW_TEXT_BYTES);
    }
    return recorder->texts[hash].offset;
}

/* The listing gives up a folded entry only when the next one begins, some steps after its own last. */
static void store_row(void *context, const entry_t *entry)
{
    recorder_t *recorder = context;
    stored_row_t row = {entry->at, entry->last_byte, recorder->open_step ? recorder->open_step : recorder->step,
                        store_text(recorder, entry), entry->kind};
    store_add(&recorder->store, STORE_ROWS, &row, sizeof row);
    recorder->open_step = 0;
}

static void follow_open_entry(recorder_t *recorder)
{
    uint64_t size = recorder->listing.count + recorder->listing.probes;
    if (recorder->listing.fold && (!recorder->open_step || size != recorder->open_size)) {
        recorder->open_step = recorder->step;
        recorder->open_size = size;
    }
}

void recorder_start(recorder_t *recorder, const oledemu_t *oled)
{
    uint64_t checkpoint = recorder->recording.checkpoint_end;
    if (checkpoint)
        begin_volume(recorder);
    recorder->recording = (recording_t){.store = &recorder->store,
                                        .number = recorder->recording.number + 1,
                                        .can_be_played_again = true,
                                        .first_checkpoint = checkpoint,
                                        .checkpoint_end = checkpoint,
                                        .rows_offset = store_end(&recorder->store, STORE_ROWS),
                                        .bin_ps = PS_NS};
    recorder->last = (step_t){.byte = 0};
    recorder->newer.place = recorder->last.after;
    recorder->step = recorder->open_step = recorder->newer.row = 0;
    stepper_init(&recorder->stepper);
    oledemu_snapshot(oled, recorder->snapshot.module, sizeof recorder->snapshot.module);
    stepper_restore(&recorder->stepper, &recorder->snapshot);
    listing_init(&recorder->listing, recorder->stepper.oled, store_row, recorder);
    recorder->stepper.listing = &recorder->listing;
    add_checkpoint(recorder);
}

static void count_activity(recording_t *recording, ps_t time_ps)
{
    uint32_t *bins = recording->activity;
    for (; time_ps >= recording->bin_ps * ACTIVITY_BINS; recording->bin_ps *= 2)
        for (size_t i = 0; i < ACTIVITY_BINS; i++)
            bins[i] = i < ACTIVITY_BINS / 2 ? bins[2 * i] + bins[2 * i + 1] : 0;
    bins[time_ps / recording->bin_ps]++;
}

static void add_step(recorder_t *recorder, event_t *event)
{
    stepper_t *stepper = &recorder->stepper;
    ps_t now_ps = (ps_t)oledemu_now(stepper->oled);
    event->time_ps = event->time_ps > now_ps ? event->time_ps : now_ps;
    stepper_apply(stepper, event, stamp_of(++recorder->step, false));
    follow_open_entry(recorder);

    uint8_t packed[MAX_PACKED_STEP];
    step_t step = step_after(&recorder->last, event, inspect_moment(stepper->oled));
    store_add(&recorder->store, STORE_STEPS, packed, step_pack(&recorder->last, &step, packed));
    recorder->last = step;
    recorder->recording.bytes_take_time |= step.fields[STEP_DURATION] != 0;
    count_activity(&recorder->recording, step.after.time_ps);
    if (recorder->step % CHECKPOINT_STEPS == 0)
        add_checkpoint(recorder);
}

void recorder_take(recorder_t *recorder, const event_t *event)
{
    event_t piece = *event;
    if (event->kind == EVENT_WAIT) {
        stepper_apply(&recorder->stepper, event, stamp_of(recorder->step, false));
    } else if (!carries_bytes(event)) {
        add_step(recorder, &piece);
    } else {
        for (piece.count = 1; piece.bytes < event->bytes + event->count; piece.bytes++, piece.continued = true)
            add_step(recorder, &piece);
    }
}

static void keep_open_row(void *context, const entry_t *entry)
{
    recorder_t *recorder = context;
    recorder->recording.open_row = (row_t){*entry, recorder->open_step ? recorder->open_step : recorder->step};
}

const recording_t *recorder_flush(recorder_t *recorder)
{
    recording_t *recording = &recorder->recording;
    listing_t copy = recorder->listing;
    copy.emit = keep_open_row;
    recording->last_row_is_open = copy.fold;
    listing_flush(&copy);

    store_flush(&recorder->store);
    recording->end = recorder->last.after;
    recording->end.time_ps = (ps_t)oledemu_now(recorder->stepper.oled);
    recording->steps_end = store_end(&recorder->store, STORE_STEPS);
    recording->row_count = stored_rows(recorder) + recording->last_row_is_open;
    return recording;
}
