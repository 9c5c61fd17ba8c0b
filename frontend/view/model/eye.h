/* What an eye makes of the scan: the mean light of a cycle at full speed, and single rows in slow motion. */
#ifndef OLEDEMU_VIEW_EYE_H
#define OLEDEMU_VIEW_EYE_H

#include "frontend/output/appearance.h"

/* The eye has to watch a modulated picture for this long to find its cycle. */
#define EYE_MEMORY_PS (400 * PS_MS)

typedef enum {
    SEES_STATE, /* the mean light of a cycle; or else the present state, as if it were scanned once */
    SEES_FRAME, /* the last whole pass down the glass */
    SEES_BLEND, /* the mean light of a cycle; or else the last whole frame */
    SEES_ROWS,  /* the row that is being driven, and the afterglow of the others */
} sight_t;

typedef struct {
    oledemu_t *oled;
    sweeps_t *sweeps;
    sight_t sight;
    bool has_frame;
    float frame[MAX_PIXELS];
    appearance_t appearance; /* what eye_glow() last saw */
} eye_t;

/* Start from zero. It sees the state at first. False if memory is short. */
bool eye_open(eye_t *eye, oledemu_t *oled);
void eye_close(eye_t *eye);

/* Watching slows the module down, so it pays to see only the state during a long seek. */
void eye_watch(eye_t *eye, oledemu_t *oled, sight_t sight);

/* It is good until the next call. With no scan to see, it shows the state. */
glow_t eye_glow(eye_t *eye);

#endif
