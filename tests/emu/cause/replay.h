/* A trial of the traffic that a module on the bench has had, for the tests of the parts of the search. */
#ifndef OLEDEMU_TESTS_REPLAY_H
#define OLEDEMU_TESTS_REPLAY_H

#include "emu/instance.h"
#include "tests/bench.h"

extern trial_t trial;

/* Replays a part of the module's log with no edits. That has to end with the module's own settings and supplies. */
void replay(oledemu_t *oled, const log_part_t *part);

/* The same for trace lines, on an ssd1306-128x64 unless they name a panel. */
oledemu_t *replay_lines(const char *lines);

/* Sends one byte whose value the input does not have. */
void send_unknown(oledemu_t *oled, oledemu_dc_t dc);

#endif
