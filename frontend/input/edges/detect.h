/* Proposes a bus and its pins. Options come first, then a saved analyzer, then names, then movement. */
#ifndef OLEDEMU_EDGES_DETECT_H
#define OLEDEMU_EDGES_DETECT_H

#include "frontend/input/edges/label.h"
#include "frontend/input/edges/survey.h"
#include "frontend/input/edges/wiring.h"

typedef struct {
    window_t window;
    ps_t sample_ps;
    oledemu_bus_t bus; /* as asked for, or OLEDEMU_DIRECT */
    channels_t present;
    bool is_design;     /* a simulated circuit, most of whose signals are not pins */
    bool is_sampled;    /* by an analyser, at a known rate */
    bool is_whole;      /* the window is all of the capture */
    bool is_for_module; /* the traffic will be replayed on a module, and not just converted */
    label_t labels[LIMIT_CHANNELS];
    activity_t activity[LIMIT_CHANNELS];
} evidence_t;

/* Completes what --pins began. The bus stays OLEDEMU_DIRECT if there is none. */
wiring_t detect_wiring(const evidence_t *evidence, const wiring_t *given);

/* The same, but it finds only an I2C bus whose channels have their names. */
wiring_t detect_named_i2c(const evidence_t *evidence, const wiring_t *given);

bool allows_bus(const evidence_t *evidence, oledemu_bus_t bus);
int take_likeliest_clock(const evidence_t *evidence, channels_t *candidates);

/* BY_MOVEMENT, unless the channel has the name of one of the pins. */
reason_t reason_for(const evidence_t *evidence, int channel, uint32_t pins);

/* The steps of it, in roles.c. Each leaves a pin alone that is settled already. */

void connect_by_name(const evidence_t *evidence, wiring_t *wiring, uint32_t pin, uint32_t label);
void connect_mosi(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_data_bus(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_cs(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_dc(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_stuck_dc(const evidence_t *evidence, wiring_t *wiring);

/* Positive if the channel could be serial data. */
int64_t mosi_score(const relation_t *relation);

/* Those that move, have no pin yet, and have no name that says what they are. */
channels_t unexplained_channels(const evidence_t *evidence, const wiring_t *wiring);

/* Those of them that could be this control pin. */
channels_t control_candidates(const evidence_t *evidence, const wiring_t *wiring, uint32_t pin);

#endif
