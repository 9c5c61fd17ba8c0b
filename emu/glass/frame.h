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
    unsigned steps; /* how many rows were scanned; the others are all zero */
    float fade;     /* the share of the current that a fade left */
    row_light_t rows[MAX_COMS];
    uint8_t levels[MAX_PIXELS];
} frame_t;

/* One frame, or several that are exactly alike, as the scan has made them. */
typedef struct {
    const frame_t *frame;
    uint64_t number, count;
    int64_t start_ps, length_ps; /* of the first. A length of 0 says that the scan has stopped */
    int64_t uncut_ps;            /* its length if the scan had not stopped inside it */
    bool differs;                /* from the frame before */
    bool is_steered;             /* the host is moving a register back and forth, every frame or so */
} scanned_t;

typedef void (*scanned_fn)(void *context, const scanned_t *scanned);

/* Adds the frame's light, in cd/m2 times picoseconds, times `weight`, to each pixel. */
void frame_add_light(const frame_t *frame, const panel_t *panel, float weight, float *light);

/* An estimate from the sum of all pixels' light. It is negative if the module gives no figures. */
double panel_power_mw(const panel_t *panel, double total_cd_m2);

#endif
