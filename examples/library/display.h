/* A small driver for a 128 x 64 SSD1306 module on I2C. It knows nothing of the emulator. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdbool.h>

/* Both are false if the module does not answer. */
bool display_init(void);
bool display_show_battery(unsigned percent);

#endif
