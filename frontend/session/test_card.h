/* A picture that shows at once whether an init leaves the glass mirrored, shifted or interlaced. */
#ifndef OLEDEMU_TEST_CARD_H
#define OLEDEMU_TEST_CARD_H

#include "emu/inspect.h"

/* The card itself, row by row. */
void test_card_paint(unsigned width, unsigned height, unsigned max_level, uint8_t *levels);

/* Emits what a correct driver for the panel would send to draw it, in the addressing mode that is in force. */
void test_card_send(oledemu_t *oled, event_fn emit, void *context);

/* The same for any picture. */
void picture_send(oledemu_t *oled, const uint8_t *levels, event_fn emit, void *context);

#endif
