/* A logic analyser on every pin of the chip. What it records is read by the code that finds the bus in a capture. */
#ifndef OLEDEMU_BOARD_PROBE_H
#define OLEDEMU_BOARD_PROBE_H

#include "frontend/board/wiring.h"
#include "frontend/input/edges/reading.h"
#include "frontend/live/spi.h"

enum { PROBE_EDGES = 1 << 19, PROBE_PLACES = 256 };

typedef struct {
    ps_t time_ps;
    uint8_t place;
    bool level;
} pin_edge_t;

/* A pin that the chip does not drive is recorded as high, since that is how an I2C master lets go of it. */
typedef struct {
    ps_t end_ps;
    bool is_low_at_start[PROBE_PLACES];
    bool has_been_output[PROBE_PLACES], has_fallen_as_output[PROBE_PLACES];
    size_t count;
    pin_edge_t edges[PROBE_EDGES]; /* in the order of time */
} probe_record_t;

struct probe {
    const options_t *options;
    pin_map_t given;
    bool is_reserved[PROBE_PLACES];

    /* For the run: a module answers on I2C, since most firmware gives up without one. */
    options_t quiet_options;
    pin_map_t module_pins;

    probe_record_t record;
    bool is_low[PROBE_PLACES], is_high_output[PROBE_PLACES];
    size_t count_at_last_look;
    ps_t last_look_ps;

    /* The result of the last look. */
    int place_of_channel[LIMIT_CHANNELS];
    change_t changes[PROBE_EDGES + 1];
    evidence_t evidence;
    reading_t reading;
    scratch_t scratch;
};

/* ---- search.c ---- */

/* The module is on those two places, unless one is NOWHERE. Gives the probe, for free(), or NULL. */
probe_t *search_new_probe(const wiring_choice_t *choice, int scl, int sda, error_text_t *error);

/* Runs the firmware until the display has shown itself. Gives the probe, for free(), or NULL. */
probe_t *search_with_probe(const wiring_choice_t *choice, const pin_map_t *usual, error_text_t *error);

/* ---- probe.c ---- */

typedef struct {
    int clock, data;
} bus_places_t;

void probe_see_pin(probe_t *probe, ps_t time_ps, int place, bool is_output, bool high);
void probe_see_spi(probe_t *probe, bus_places_t places, const spi_shift_t *word);

/* Each letter is a quarter of a clock period: C or c for SCL high or low, D or d for SDA, and a dot for no change. */
#define I2C_START_STEPS "..d"
#define I2C_RESTART_STEPS "cDCd"
#define I2C_STOP_STEPS "cdCD"
void probe_see_i2c(probe_t *probe, bus_places_t places, ps_t time_ps, uint32_t clock_hz, const char *steps);
void probe_see_i2c_byte(probe_t *probe, bus_places_t places, ps_t time_ps, uint32_t clock_hz, uint8_t byte,
                        bool acknowledged);

/* The run asks this about once a millisecond, and once more as it ends. */
bool probe_has_enough(probe_t *probe, ps_t now_ps);

/* Reads what has been recorded. */
void probe_look(probe_t *probe);

/* The place of a pin in that reading, or NOWHERE. */
int probe_place_of(const probe_t *probe, uint32_t pin);

/* How often the pin at that place moves in what has been read. */
uint32_t probe_toggles(const probe_t *probe, int place);

/* Whether it is high from that time on. */
bool probe_stays_high(const probe_t *probe, int place, ps_t time_ps);

#endif
