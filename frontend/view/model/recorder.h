/* Makes a recording. It runs a stepper of its own, so that a checkpoint holds just what replaying the steps gives. */
#ifndef OLEDEMU_VIEW_RECORDER_H
#define OLEDEMU_VIEW_RECORDER_H

#include "frontend/view/model/recording.h"
#include "frontend/view/model/stepper.h"

enum { REMEMBERED_TEXTS = 256 };

typedef struct {
    uint64_t volume_bytes; /* the store begins a new volume when its newer one has this much; 0 for never */
    store_t store;
    recording_t recording;
    struct {
        place_t place;
        uint64_t checkpoint, row;
    } newer; /* where the newer volume begins */
    stepper_t stepper;
    step_t last;
    uint64_t step; /* the one under way */

    listing_t listing;
    uint64_t open_step, open_size; /* when the listing's open entry last grew, and to what; step 0 if there is none */
    struct {
        char text[ROW_TEXT_BYTES];
        uint64_t offset;
    } texts[REMEMBERED_TEXTS];

    struct libdeflate_compressor *compressor;
    snapshot_t snapshot;
    uint8_t deflated[2 * sizeof(snapshot_t)];
} recorder_t;

/* Start from zero. */
void recorder_open(recorder_t *recorder);
void recorder_close(recorder_t *recorder);

/* From a module that has had no event. An earlier recording can still be read, as far as it is in the newer volume. */
void recorder_start(recorder_t *recorder, const oledemu_t *oled);

/* Any event but EVENT_EDGES. */
void recorder_take(recorder_t *recorder, const event_t *event);

/* Everything so far, fit to be read on another thread. */
const recording_t *recorder_flush(recorder_t *recorder);

/* An errno, or 0 if all is well. */
int recorder_error(const recorder_t *recorder);

#endif
