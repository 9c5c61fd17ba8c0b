/* The light of one frame, in a form that is small enough to keep many of. */
#ifndef OLEDEMU_FRAME_H
#define OLEDEMU_FRAME_H

#include "panels/panel.h"

/* The light of a pixel is charge * width[level], spread over its frame in picoseconds. */
typedef struct {
    float charge;
    uint8_t width[GRAY_LEVELS];
} row_light_t;

/* Each row is as it was when the scan reached it. */
typedef struct {
    row_light_t rows[MAX_COMS];
    uint8_t levels[MAX_PIXELS];
} frame_t;

/* Adds the frame's light, in cd/m2 times picoseconds, times `weight`, to each pixel. */
void frame_add_light(const frame_t *frame, const panel_t *panel, float weight, float *light);

#endif
