/* What a run of steps amounts to for a chip. It tells an init from a picture, and a good reading from a bad one. */
#ifndef OLEDEMU_CODE_SENSE_H
#define OLEDEMU_CODE_SENSE_H

#include "frontend/input/code/program.h"

typedef struct {
    unsigned commands;   /* that the chip knows */
    unsigned settings;   /* different commands among them, not counting those that move the pointer */
    unsigned strays;     /* bytes that are no command, or that look like counts and flags */
    unsigned bad_values; /* parameters that the datasheet rules out */
    uint32_t first_stray_line;
    settings_t result;
    bool is_set[REG_COUNT];
} sense_t;

/* Of the steps from `first` on. */
sense_t sense_for(program_t *program, size_t first, const controller_t *chip);

/* The same for the chip that understands them best, since code for the wrong chip is still an init. */
sense_t best_sense(program_t *program, size_t first);

/* A slip in the code gives a stray or two among many settings. A wrong reading gives more. */
bool makes_sense(const sense_t *sense);

/* What an unknown parameter is written as: a byte that sets what the panel recommends, or else what a reset does.
 * `owed` counts it and the parameters after it. */
uint8_t likely_parameter(program_t *program, uint8_t opcode, unsigned owed);

/* Whether it only says where the next data goes. */
bool is_for_drawing(const command_t *command);

#endif
