/* What an eye makes of the scan: the frames blended at full speed, and single rows in slow motion. */
#ifndef OLEDEMU_VIEW_EYE_H
#define OLEDEMU_VIEW_EYE_H

#include "frontend/output/glass.h"

/* About 60 ms, and a whole number of cycles for gray that is made of two frames or of three. */
enum { BLENDED_FRAMES = 6 };

typedef enum {
    SEES_STATE, /* the present state, as if it were scanned once */
    SEES_FRAME, /* the last whole frame */
    SEES_BLEND, /* the mean of the last frames */
    SEES_ROWS,  /* the row that is being driven, and the afterglow of the others */
} sight_t;

/* Start from zero. */
typedef struct {
    oledemu_t *oled;
    sight_t sight;
    uint64_t frame_count;
    float frames[BLENDED_FRAMES][MAX_PIXELS];
    float cd_m2[MAX_PIXELS];
} eye_t;

/* Watching slows the module down, so it pays to see only the state during a long seek. */
void eye_watch(eye_t *eye, oledemu_t *oled, sight_t sight);

/* It is good until the next call. With no scan to see, it shows the state. */
glow_t eye_glow(eye_t *eye);

#endif
