/* The runner: what makes firmware a command of its own, with the options, reports and statuses of `oledemu run`.
 * It puts one module on the board, which is a live run as `exec` and `avr` have. */
#ifndef OLEDEMU_STAND_INS_RUNNER_H
#define OLEDEMU_STAND_INS_RUNNER_H

#include "frontend/live/live.h"
#include "frontend/stand-ins/board/state.h"

/* live_module.c. The instance is a live_t. */
extern const module_calls_t module_calls_of_live;

/* wiring.c */
int runner_find_gpio(void *context, const char *word, error_text_t *error);
bool runner_wire(const options_t *options, pin_map_t *pin_map, oledemu_wiring_t *wiring, error_text_t *error);
bool runner_is_off_spi(const options_t *options, const oledemu_wiring_t *wiring);

/* False if the firmware used SPI, and the options do not say enough of the pins to give a verdict. */
bool runner_check_spi_wiring(live_t *live, error_text_t *error);

/* inputs.c */
bool runner_schedule_inputs(const options_t *options, error_text_t *error);

#endif
