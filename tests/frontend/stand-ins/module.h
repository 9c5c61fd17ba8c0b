/* A module on the board, and the least that lights a pixel of it. */
#ifndef OLEDEMU_TESTS_STAND_INS_MODULE_H
#define OLEDEMU_TESTS_STAND_INS_MODULE_H

#include "frontend/stand-ins/oledemu_board.h"
#include "tests/suite.h"

#define LIGHT_UP 0x8D, 0x14, 0xA1, 0xC8, 0xAF

extern oledemu_t *oled;

/* Both connect `oled` afresh: an SSD1306 with blank RAM at 3C, or the touch module. */
void connect_display(oledemu_bus_t bus, oledemu_wiring_t wiring);
void connect_touch_module(oledemu_wiring_t wiring);

/* Column 0 of the top page as a data byte. */
unsigned first_column(oledemu_t *module);

void assert_no_errors(void);

/* These read what the board has written on standard error since a module was connected. */
void assert_warned(const char *part);
void assert_not_warned(void);

#endif
