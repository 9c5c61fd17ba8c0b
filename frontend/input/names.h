/* The words for buses, pins and rails that traces and the command line share. All take any letter case. */
#ifndef OLEDEMU_INPUT_NAMES_H
#define OLEDEMU_INPUT_NAMES_H

#include "emu/event.h"
#include "frontend/common/error.h"

/* i2c, spi4 (or spi), spi3, 8080 or 6800. The error has the cause but no place. */
bool parse_bus(const char *text, oledemu_bus_t *bus, error_text_t *error);

/* "I2C", "4-wire SPI" and so on. */
const char *bus_in_words(oledemu_bus_t bus);

/* The mask of a pin such as "sck" or "d3", of all eight for "d", or of a rail's PIN_VDD and its like; else 0. */
uint32_t pin_named(const char *name);
const char *name_of_pin(uint32_t pin);

/* Whether the first `length` bytes of `word` are one of the words in a list, which spaces separate. */
bool is_in_list(const char *word, size_t length, const char *list);

#endif
