/* What the parts of the Pico stand-in share. Not installed. */
#ifndef OLEDEMU_SHIMS_SDK_H
#define OLEDEMU_SHIMS_SDK_H

#include "frontend/shims/board.h"
#include "frontend/shims/pico/oledemu_pico.h"

enum { SYSTEM_CLOCK_HZ = 125000000 };

void board_reset_ports(void);

#endif
