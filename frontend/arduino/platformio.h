/* What platformio.ini says of the build. */
#ifndef OLEDEMU_ARDUINO_PLATFORMIO_H
#define OLEDEMU_ARDUINO_PLATFORMIO_H

#include "frontend/arduino/texts.h"

/* Reads the default environment, or else the first that names a board. Adds the -D and -I of its build_flags, and
 * gives the built-in board that is nearest to its own, or NULL. */
const char *platformio_read(const char *text, const char *folder, texts_t *flags);

#endif
