/* The bytes that clear the RAM which the glass shows, and that leave the pointer where it was. */
#ifndef OLEDEMU_FIX_CLEARING_H
#define OLEDEMU_FIX_CLEARING_H

#include "frontend/fix/splicing.h"

/* They go after that byte. The module must have had the traffic up to there, and is sent them too. */
void splice_clearing(change_t *change, const sent_byte_t *byte, oledemu_t *oled);

#endif
