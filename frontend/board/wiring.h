/* Decides which of a board's pins the module is on, for any chip that can run its firmware a second time. */
#ifndef OLEDEMU_BOARD_WIRING_H
#define OLEDEMU_BOARD_WIRING_H

#include "emu/text.h"
#include "frontend/board/board.h"
#include "frontend/live/live.h"

typedef struct probe probe_t;

/* What the search for the wiring has found. */
typedef struct {
    oledemu_bus_t bus;
    uint32_t pins;
    bool does_cs_move;
    error_text_t doubt; /* or empty */
} found_wiring_t;

typedef struct {
    const board_t *board;
    const options_t *options;
    const char *port_pins; /* the chip's own SPI and I2C pins, written like --pins */

    void *context;
    find_place_fn find;
    words_t (*name)(void *context, int place);

    /* Runs the firmware from its start, and shows the probe all that its pins do. */
    bool (*run)(void *context, probe_t *probe, error_text_t *error);

    /* The result. */
    pin_map_t *pin_map;
    found_wiring_t *found;
} wiring_choice_t;

bool wiring_choose(const wiring_choice_t *choice, error_text_t *error);

/* Puts what was found into the report, and its doubt among the warnings. */
void wiring_report(const found_wiring_t *found, live_t *live);

/* Pins that are being set up can clock in a byte or two, which is no init yet. */
enum { STRAY_BYTES = 2 };

/* An LED or a relay can move like RES# before the init. So a RES# that was only guessed is not believed when it goes
 * low again after that. This says so in a warning, and takes it out of `found`. */
void wiring_drop_guessed_reset(found_wiring_t *found, live_t *live, ps_t time_ps);

#endif
