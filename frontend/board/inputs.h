/* What the world does to a board's pins over time: its pull-ups, --input, and the buttons on the keyboard. */
#ifndef OLEDEMU_BOARD_INPUTS_H
#define OLEDEMU_BOARD_INPUTS_H

#include "frontend/board/board.h"
#include "frontend/live/pin_map.h"
#include "frontend/session/options.h"

enum { UNDRIVEN = -1 };

/* A pin has this voltage from one time until just before another. */
typedef struct {
    int place;
    int32_t millivolts;
    ps_t from_ps, until_ps;
} input_t;

typedef struct {
    const board_t *board;
    input_t list[MAX_BOARD_PINS + MAX_REPEATS + MAX_BUTTONS]; /* the pull-ups, the keys, and then --input */
    unsigned count;
    input_t *keys; /* one for each button, with its latest press on the keyboard */
} inputs_t;

/* `find` is given every pin's name as the board or the user wrote it. */
bool inputs_parse(inputs_t *inputs, const board_t *board, const repeated_t *values, find_place_fn find, void *context,
                  error_text_t *error);

/* Of the inputs that are on a pin at that time, the one that began last counts. Gives UNDRIVEN if there is none. */
int32_t inputs_millivolts(const inputs_t *inputs, int place, ps_t time_ps);

/* The first time after that one at which an input begins or ends, or PS_FOREVER. */
ps_t inputs_next_change_ps(const inputs_t *inputs, ps_t time_ps);

/* The time at which the last input begins. */
ps_t inputs_last_start_ps(const inputs_t *inputs);

/* Writes the board's keys as `view --keys` takes them; empty if it has none. */
enum { KEY_LIST_BYTES = MAX_BUTTONS * 2 * BOARD_NAME_BYTES + 1 };
void inputs_list_keys(const board_t *board, char list[KEY_LIST_BYTES]);

/* A key in the window went down or up. */
void inputs_take_key(inputs_t *inputs, const char *key, bool is_down, ps_t time_ps);

#endif
