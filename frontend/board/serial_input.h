/* --serial: the text that a terminal sends to the board, and when. */
#ifndef OLEDEMU_BOARD_SERIAL_INPUT_H
#define OLEDEMU_BOARD_SERIAL_INPUT_H

#include "frontend/session/options.h"

typedef struct {
    const char *next, *end; /* in the command line, with the escapes still in it */
    ps_t time_ps;
} serial_text_t;

typedef struct {
    serial_text_t texts[MAX_REPEATS]; /* in the order of time */
    unsigned count, sent;
} serial_input_t;

bool serial_input_parse(serial_input_t *input, const repeated_t *values, error_text_t *error);

/* The time from which the next byte may be sent, or PS_FOREVER if none is left. */
ps_t serial_input_next_ps(const serial_input_t *input);

/* Gives that byte and moves past it. */
uint8_t serial_input_take(serial_input_t *input);

#endif
