/* Evidence from the waveform: how well channels behave as the pins of a bus. */
#ifndef OLEDEMU_EDGES_SURVEY_H
#define OLEDEMU_EDGES_SURVEY_H

#include "frontend/input/edges/window.h"

/* A channel slower than this is taken for a clock only if its name says so. */
#define SLOWEST_PERIOD_PS (2 * PS_MS)

typedef struct {
    uint32_t good_clocks, bad_clocks; /* in transfers of whole bytes, and in others */
    bool reaches_display;
    ps_t period_ps; /* of the first good transfer */
} i2c_survey_t;

i2c_survey_t survey_i2c(const window_t *window, int scl, int sda);

/* Where in a clock's period another channel toggles. Edges that share a sample are a class of their own. */
enum { AT_FALL, WHILE_LOW, AT_RISE, WHILE_HIGH, PHASE_COUNT };

/* How a channel looks from a clock's latching edges. */
typedef struct {
    uint32_t high;    /* edges at which it is high */
    uint32_t inside;  /* it differs from one edge to the next, in mid-byte */
    uint32_t between; /* the same, between bytes */
    uint32_t tied;    /* of the latter, those where it toggled close to the clock */
    uint32_t stray;   /* it toggled three times or more from one edge to the next */
    uint32_t phases[PHASE_COUNT];
} relation_t;

typedef struct {
    int channel;
    int gate; /* edges count only while it is low; or NO_CHANNEL */
    bool is_strobe, latches_falling;
} clock_trial_t;

/* A run is a burst of evenly spaced edges. On a serial bus only runs count, which leaves out power-up chatter. */
typedef struct {
    clock_trial_t trial;
    uint32_t edges, runs;
    uint32_t fragments;                        /* stretches of edges that are in no run */
    uint32_t runs_of_8, runs_of_9;             /* whose length is a multiple of that */
    uint32_t frames_of_8, frames_of_9, frames; /* the same for stretches with the gate low */
    ps_t period_ps;                            /* the shortest that a run begins with */
    relation_t of[LIMIT_CHANNELS];
} clock_survey_t;

void survey_clock(const window_t *window, clock_trial_t trial, clock_survey_t *survey);

#endif
