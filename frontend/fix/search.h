/* The search for the smallest list of changes that clears the faults. Every change is proven by a whole replay. */
#ifndef OLEDEMU_FIX_SEARCH_H
#define OLEDEMU_FIX_SEARCH_H

#include "frontend/fix/prover.h"

/* `faults` are those of the traffic as it is, and become those that are left. It gives false if the search was ended
 * by its limit of replays or of changes, so that more might have been found. */
bool search_changes(prover_t *prover, const traffic_t *traffic, changes_t *changes, faults_t *faults);

#endif
