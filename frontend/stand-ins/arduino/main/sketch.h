/* What the runner of a sketch has beyond that of firmware: a board, the search for the wiring, and --serial. */
#ifndef OLEDEMU_STAND_INS_ARDUINO_SKETCH_H
#define OLEDEMU_STAND_INS_ARDUINO_SKETCH_H

#include "frontend/board/probe.h"
#include "frontend/stand-ins/arduino/core.h"
#include "frontend/stand-ins/runner/runner.h"

/* pinout.c. A place is a GPIO, and the context is the runner. */
int runner_find_pin(void *context, const char *word, error_text_t *error);
words_t runner_name_pin(void *context, int place);

/* search.c. The program starts a second copy of itself, which runs the sketch with a probe on every pin. */
bool runner_run_copy(void *context, probe_t *probe, error_text_t *error);
bool runner_is_copy(void);
bool runner_prepare_copy(runner_t *runner, const wiring_choice_t *choice, error_text_t *error);
void runner_start_copy(runner_t *runner);

/* place.c. Puts the sketch's own lines into `board.failure`, in place of their addresses. */
void runner_name_failing_lines(void);

#endif
