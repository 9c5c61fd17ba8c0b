/* A picture whose pixels follow from the SSD1306's datasheet, and files made from it without the library. */
#ifndef OLEDEMU_TESTS_SCENE_H
#define OLEDEMU_TESTS_SCENE_H

#include "emu/oledemu.h"

enum { SCENE_WIDTH = 128, SCENE_HEIGHT = 64 };

/* Bytes 01, 03 and 81 from column 5 of page 1, with bit 0 at the top. */
#define SCENE_COMMANDS 0x8D, 0x14, 0xA1, 0xC8, 0xB1, 0x05, 0x10, 0xAF
#define SCENE_DATA 0x01, 0x03, 0x81
#define SCENE_TRACE "set fill 00\ncmd 8D 14 A1 C8 B1 05 10 AF\ndata 01 03 81\n"

bool scene_is_lit(unsigned x, unsigned y);
oledemu_t *scene_new(void);

/* `kind` is the digit after the P. */
const char *scene_file(const char *name, char kind, unsigned max_value);

#endif
