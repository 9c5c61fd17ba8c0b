/* The runner: what makes firmware a command of its own, with the options, reports and statuses of `oledemu run`.
 * It puts one module on the board, which is a live run as `exec` and `avr` have. */
#ifndef OLEDEMU_STAND_INS_RUNNER_H
#define OLEDEMU_STAND_INS_RUNNER_H

#include "frontend/board/outside.h"
#include "frontend/stand-ins/board/state.h"

/* It is on the heap, where spin.c does not hash it. */
typedef struct {
    options_t options;
    char **words; /* of the command line, as the program was given them */
    outside_t outside;
    pin_map_t pin_map;
    live_t live;
    board_timer_t input_timer;
} runner_t;

/* What differs between firmware and a sketch. */
typedef struct {
    verb_t verb;
    bool (*prepare)(runner_t *runner, error_text_t *error); /* fills in `outside`, `pin_map` and the options */
    void (*start)(runner_t *runner);                        /* once the module is on the board; may be NULL */
    void (*finish)(runner_t *runner);                       /* before the report; may be NULL */
} runner_kind_t;

/* The one in firmware.c is weak, so that a stand-in can bring its own. */
extern const runner_kind_t runner_kind;

/* live_module.c. The instance is a live_t. */
extern const module_calls_t module_calls_of_live;

/* wiring.c */
oledemu_wiring_t runner_wiring(const pin_map_t *pin_map);
void runner_add_module(runner_t *runner, const oledemu_wiring_t *wiring);

/* False if the firmware used SPI, and the options do not say enough of the pins to give a verdict. */
bool runner_check_spi_wiring(live_t *live, error_text_t *error);

/* inputs.c. The place of an input is a GPIO, or this and the number of an analog input. */
enum { FIRST_ANALOG_PLACE = BOARD_GPIOS };
void runner_follow_inputs(runner_t *runner);

#endif
