/* --view: one window stays open, and the sketch is built and started again whenever one of its files is saved. */
#ifndef OLEDEMU_ARDUINO_WATCH_H
#define OLEDEMU_ARDUINO_WATCH_H

#include "frontend/arduino/build.h"

/* `build` is the first build, which may have failed. It holds the last one afterwards. Gives the status of the last
 * run, once the window has been closed. */
exit_status_t watch_sketch(build_t *build, char **argv);

#endif
