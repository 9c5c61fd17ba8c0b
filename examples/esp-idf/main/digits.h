#ifndef DIGITS_H
#define DIGITS_H

#include <stdint.h>

enum { WIDTH = 128, HEIGHT = 64 };

/* Draws a time such as 01.5 in seven-segment digits. The frame is in the order of the SSD1306's RAM. */
void draw_time(uint8_t frame[WIDTH * HEIGHT / 8], unsigned tenths);

#endif
