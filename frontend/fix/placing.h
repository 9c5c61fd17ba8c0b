/* Turns the edit of a finding, which counts the display's bytes, into a change of the traffic. */
#ifndef OLEDEMU_FIX_PLACING_H
#define OLEDEMU_FIX_PLACING_H

#include "frontend/fix/prover.h"

/* An edit can be read in more than one way. Bytes change at their one place, or wherever the same bytes are sent.
 * A wait goes before the move of a pin or a rail, or before a byte.
 * No edit can say that two I2C transfers are to be joined, so that is done for the rule that asks for it. */
enum { WAYS_TO_PLACE = 2 };

/* The fault is one of that version. It gives false, and leaves nothing to free, if this way does not apply. */
bool place_edit(prover_t *prover, version_t version, const fault_t *fault, unsigned way, change_t *change);

#endif
