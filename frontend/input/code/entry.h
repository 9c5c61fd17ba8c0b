/* Finds where the init is in a file: its loose statements, a function, or an array. */
#ifndef OLEDEMU_CODE_ENTRY_H
#define OLEDEMU_CODE_ENTRY_H

#include "frontend/input/code/syntax.h"

/* Leaves the init's steps in the program, and what was chosen in `choices`, in words. */
void read_entry(program_t *program, const node_t *top, char *choices, size_t choices_size);

#endif
