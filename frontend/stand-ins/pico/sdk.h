/* What the parts of the Pico stand-in share. Not installed. */
#ifndef OLEDEMU_STAND_INS_SDK_H
#define OLEDEMU_STAND_INS_SDK_H

#include "frontend/stand-ins/board.h"
#include "frontend/stand-ins/pico/oledemu_pico.h"

enum { SYSTEM_CLOCK_HZ = 125000000 };

void board_reset_ports(void);

#endif
