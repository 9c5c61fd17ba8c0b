/* A place in terms that outlast an edit of the file. */
#ifndef OLEDEMU_VIEW_BOOKMARK_H
#define OLEDEMU_VIEW_BOOKMARK_H

#include "frontend/view/model/recording.h"

typedef struct {
    bool is_at_end;
    uint64_t rows_begun;
    row_t row; /* the last of those */
    place_t place;
} bookmark_t;

bookmark_t bookmark_at(const recording_t *recording, place_t place);

/* Gives the step of the same command in another recording, and the time that is as far from that command. */
place_t bookmark_find(const recording_t *recording, const bookmark_t *mark);

#endif
