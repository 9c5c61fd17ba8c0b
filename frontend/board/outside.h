/* All that is outside the chip, for `avr` and `arduino`: the board, --input and --serial. */
#ifndef OLEDEMU_BOARD_OUTSIDE_H
#define OLEDEMU_BOARD_OUTSIDE_H

#include "frontend/board/inputs.h"
#include "frontend/board/serial_input.h"
#include "frontend/live/live.h"

typedef struct {
    board_t board;
    inputs_t inputs;
    serial_input_t serial;
    char keys[KEY_LIST_BYTES];
} outside_t;

/* Reads --input and --serial, once `board` is known. */
bool outside_parse(outside_t *outside, const options_t *options, find_place_fn find, void *context,
                   error_text_t *error);

/* Fills in what the command line leaves to the board and to the inputs. The options then point into `outside`. */
void outside_complete_options(outside_t *outside, options_t *options);

/* Each warns of an input that has no effect, at the start of the run and at its end. */
void outside_check_start(const outside_t *outside, live_t *live);
void outside_check_end(const outside_t *outside, live_t *live);

#endif
