/* What an eye sees of the glass now: the mean light if the picture is made of a cycle, and else the present state. */
#ifndef OLEDEMU_APPEARANCE_H
#define OLEDEMU_APPEARANCE_H

#include "frontend/output/cycle.h"
#include "frontend/output/glass.h"

#define MAX_AVERAGE_PS PS_S

/* It must not be copied, because the glow points into it. */
typedef struct {
    glow_t glow;
    bool lit;
    double frame_hz;
    double power_mw; /* negative if the module gives no figures */
    ps_t mean_ps;    /* the time that the light is the mean of; 0 for the present state */
    unsigned period; /* frames in a cycle; 0 if there is none */
    float cd_m2[MAX_PIXELS];
} appearance_t;

/* With an `average_ps` above 0, it is the mean of about that time, if any frame has been scanned. */
void appearance_now(appearance_t *appearance, sweeps_t *sweeps, ps_t average_ps);

void appearance_of_state(appearance_t *appearance, oledemu_t *oled);
void appearance_of_frame(appearance_t *appearance, const sweeps_t *sweeps, const frame_t *frame, ps_t length_ps);

/* The mean of the cycle's sweeps, from that age back. */
void appearance_of_cycle(appearance_t *appearance, sweeps_t *sweeps, unsigned age, cycle_t cycle);

/* The light of each pixel as a share of the top level's, from 0 to 255. */
void appearance_shares(const appearance_t *appearance, uint8_t *shares);

/* A sentence that says what the mean is of; empty for the present state. */
words_t appearance_words(const appearance_t *appearance);

#endif
