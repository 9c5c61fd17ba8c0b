/* A chip with no panel, bus or checker around it. It is driven by statements that are split by "; ":
 *
 *   cmd HH HH*N   bytes with D/C# low
 *   data HH HH*N  bytes with D/C# high
 *   res 0, res 1  the level of RES#
 *   frames N      waits until that many frames have begun
 *   us N          waits that many microseconds
 */
#ifndef OLEDEMU_TESTS_BARE_CHIP_H
#define OLEDEMU_TESTS_BARE_CHIP_H

#include "controllers/chip.h"
#include "tests/suite.h"

/* Each call replaces the chip that the last one gave. The RAM starts blank, and VCC comes from outside. */
chip_t *bare_chip(const char *id, const char *format, ...) __attribute__((format(printf, 2, 3)));

void play(chip_t *chip, const char *format, ...) __attribute__((format(printf, 2, 3)));
void write_bytes(chip_t *chip, bool dc, const uint8_t *bytes, size_t count);
int64_t chip_time_ps(void);

register_id_t register_named(const chip_t *chip, const char *name);

/* `expected` is like "contrast=0x7F column=0". */
void check_registers(const chip_t *chip, const char *expected);

/* The level that one frame gives the pixel between these two pads. */
unsigned level_at(const chip_t *chip, unsigned seg_pad, unsigned com_pad);

/* The lit pixels, as "SEG,COM" or "SEG,COM=level", in the order of the COM pads and split by spaces. */
const char *lit_pads(const chip_t *chip);

#endif
