/* The scan over time: each frame into a folder, and what an eye sees into a GIF. */
#ifndef OLEDEMU_ANIMATION_H
#define OLEDEMU_ANIMATION_H

#include "frontend/common/error.h"
#include "frontend/output/appearance.h"

typedef struct animation animation_t;

typedef struct {
    const char *folder, *gif; /* each may be NULL */
    unsigned scale;
} animation_options_t;

/* Becomes the listener of the sweeps, which have to follow the scan always. */
animation_t *animation_start(sweeps_t *sweeps, const animation_options_t *options, error_text_t *error);

/* Finishes the files, or with a null error abandons them. They end on the last picture drawn, scanned or not. */
bool animation_end(animation_t *animation, error_text_t *error);

#endif
