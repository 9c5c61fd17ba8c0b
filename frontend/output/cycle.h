/* Finds out whether the scan repeats a few pictures so quickly that an eye sees their mean. */
#ifndef OLEDEMU_CYCLE_H
#define OLEDEMU_CYCLE_H

#include "frontend/output/sweeps.h"

typedef struct {
    unsigned period; /* in sweeps; 0 if there is no cycle */
    unsigned count;  /* of the sweeps to take the mean of: a whole number of periods that are alike */
} cycle_t;

/* Looks back from the sweep of that age. */
cycle_t cycle_find(sweeps_t *sweeps, unsigned age);

#endif
