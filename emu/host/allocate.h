/* What the library's other conveniences need to know of an instance on the heap. */
#ifndef OLEDEMU_ALLOCATE_H
#define OLEDEMU_ALLOCATE_H

#include "emu/oledemu.h"

/* The JSON file that the instance's panel came from, or NULL if the panel is built in. */
const char *panel_file_of(const oledemu_t *oled);

#endif
