/* Drives a module's pins from a short script.
 *
 *   S C K D L   with 0 or 1: CS#, D/C#, SCLK, the data (MOSI, SDA or D0), SCL
 *   W R         with 1 or 0: the write or the read strobe, active or idle
 *   _           a pause that is longer than any limit
 *   T h H       the gap under test; its first half; its second
 *   1 to 9      that many slow SCLK pulses; + is one more on 3-wire SPI
 *   xHH         a byte: on I2C with its acknowledge clock, leaving SCL low
 *   [ ]         START and STOP
 */
#ifndef OLEDEMU_TESTS_PINS_H
#define OLEDEMU_TESTS_PINS_H

#include "tests/bench.h"

/* Gives the last byte that the module put on the bus, with the last acknowledge above it: 0x100 for none. */
unsigned drive(oledemu_t *oled, const char *script, unsigned gap_ns);

#endif
