/* Finds pulses that are far too narrow to be meant: ringing, crosstalk, or a probe's own noise. */
#ifndef OLEDEMU_EDGES_GLITCHES_H
#define OLEDEMU_EDGES_GLITCHES_H

#include "frontend/input/edges/window.h"

/* A change is judged by this many changes before it and after it. */
enum { GLITCH_HISTORY = 8, GLITCH_LOOKAHEAD = 64 };

typedef struct {
    ps_t widest_ps; /* 0 if nothing is filtered */
    ps_t cycle_ps;
    channels_t clocks;   /* any narrow pulse on these is a glitch */
    channels_t controls; /* on these, one is a glitch near an edge of the clock */
    channels_t i2c_data; /* and on these, while the clock is high */
} glitch_filter_t;

/* The pulse lasts from changes[first] up to changes[end]. */
typedef struct {
    int channel;
    size_t first, end;
} glitch_t;

/* Works out from the pace of a clock how narrow a glitch is. The caller adds the channels other than the clock. */
glitch_filter_t glitch_filter_for(const window_t *window, int clock, ps_t sample_ps);

/* Finds the first glitch that begins at an index from `from`, which is at least 1, and before `to`. A channel whose
 * narrow pulses turn out to be its normal pace is taken out of the filter. */
bool find_glitch(glitch_filter_t *filter, const window_t *window, size_t from, size_t to, glitch_t *glitch);

void remove_glitch(change_t *changes, const glitch_t *glitch);

/* Gives a copy of the changes without their glitches, to be freed; or NULL if there are none, or no memory.
 * `habitual` gets the channels that had many. */
change_t *copy_without_glitches(glitch_filter_t filter, const window_t *window, channels_t *habitual);

#endif
