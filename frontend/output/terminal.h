/* The picture in a terminal: colour half-blocks, or plain ones; braille where the window is too narrow for those. */
#ifndef OLEDEMU_TERMINAL_H
#define OLEDEMU_TERMINAL_H

#include "frontend/output/glass.h"

#include <stdio.h>

/* `levels` are shares of 255, for the plain forms. `columns` is 0 where there is no limit. */
void terminal_picture(FILE *out, const glow_t *glow, const uint8_t *levels, bool color, unsigned columns);

#endif
