/* Finds the bus and the pins of a capture. Options come first, then a saved analyzer, then names, then movement. */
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
    bool is_design; /* a simulated circuit, most of whose signals are not pins */
    label_t labels[LIMIT_CHANNELS];
    activity_t activity[LIMIT_CHANNELS];
} evidence_t;

/* Completes what --pins began. The bus stays OLEDEMU_DIRECT if there is none. */
wiring_t detect_wiring(const evidence_t *evidence, const wiring_t *given);

/* The steps of it, in roles.c. Each leaves a pin alone that is settled already. */

void connect_by_name(const evidence_t *evidence, wiring_t *wiring, uint32_t pin, uint32_t label);
void connect_mosi(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_data_bus(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_cs(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_dc(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey);
void connect_stuck_dc(const evidence_t *evidence, wiring_t *wiring);

/* `low_in_traffic` cannot be RES#, and `first_ps` is when the traffic begins. */
void connect_res(const evidence_t *evidence, wiring_t *wiring, channels_t low_in_traffic, ps_t first_ps);

/* Positive if the channel could be serial data. */
int64_t mosi_score(const relation_t *relation);

/* Those that move, have no pin yet, and have no name that says what they are. */
channels_t unexplained_channels(const evidence_t *evidence, const wiring_t *wiring);

#endif
