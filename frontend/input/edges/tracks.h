/* Merges channels that a format stores one by one. */
#ifndef OLEDEMU_EDGES_TRACKS_H
#define OLEDEMU_EDGES_TRACKS_H

#include "frontend/input/edges/capture.h"

/* A reader makes this the first member of its own state. */
typedef struct track {
    /* Moves to a time no earlier than now, and the level from then on, which may be the same. Past the last, it sets
     * `has_ended` and the time at which the channel's record ends. False only if the source has failed. */
    bool (*advance)(struct track *track);
    double (*fraction_read)(const struct track *track);
    capture_t *capture;
    int channel;
    ps_t time_ps;
    bool level, has_ended;
    bool is_cut_off; /* nothing is known of it after its end, so the whole capture ends there */
} track_t;

/* Advances each track from before its start, and gives the time at which the capture ends. */
ps_t merge_tracks(capture_t *capture, track_t **tracks, size_t count);

#endif
