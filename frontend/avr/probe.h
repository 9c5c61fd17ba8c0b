/* A logic analyser on every pin of the chip. What it records is read by the code that finds the bus in a capture. */
#ifndef OLEDEMU_AVR_PROBE_H
#define OLEDEMU_AVR_PROBE_H

#include "frontend/avr/mcu.h"
#include "frontend/input/edges/reading.h"

enum { PROBE_EDGES = 1 << 19 };

typedef struct {
    ps_t time_ps;
    uint8_t place;
    bool level;
} pin_edge_t;

/* A pin that the chip does not drive is recorded as high, since that is how an I2C master lets go of it. */
struct probe {
    const options_t *options;
    const pin_map_t *given;
    pin_edge_t edges[PROBE_EDGES]; /* in the order of time */
    size_t count, count_at_last_look;
    ps_t last_look_ps;
    bool is_reserved[PORT_PLACES];
    bool is_low_at_start[PORT_PLACES];
    uint8_t low_pins[MAX_PORTS], high_outputs[MAX_PORTS];
    bool has_been_output[PORT_PLACES], has_fallen_as_output[PORT_PLACES];

    /* The result of the last look. */
    int place_of_channel[LIMIT_CHANNELS];
    change_t changes[PROBE_EDGES + 1];
    evidence_t evidence;
    reading_t reading;
    scratch_t scratch;
};

/* ---- search.c ---- */

/* Runs the firmware on a chip of its own until the display has shown itself. Gives the probe, for free(), or NULL. */
probe_t *search_with_probe(const firmware_t *firmware, const options_t *options, const pin_map_t *given,
                           const pin_map_t *usual, error_text_t *error);

/* ---- probe.c ---- */

/* Reads what has been recorded. */
void probe_look(mcu_t *mcu);

/* The place of a pin in that reading, or NOWHERE. */
int probe_place_of(const probe_t *probe, uint32_t pin);

/* How often the pin at that place moves in what has been read. */
uint32_t probe_toggles(const probe_t *probe, int place);

/* Whether it is high from that time on. */
bool probe_stays_high(const probe_t *probe, int place, ps_t time_ps);

#endif
