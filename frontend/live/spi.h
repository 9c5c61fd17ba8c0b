/* A host's SPI port. Words go to the module as bytes where the chip takes them as meant, and otherwise as the edges
 * that would be on the wires, so that it makes of them what real glass would. */
#ifndef OLEDEMU_LIVE_SPI_H
#define OLEDEMU_LIVE_SPI_H

#include "frontend/live/live.h"

/* A port's output follows its clock by a little, so the chip samples the old bit on an edge that shifts a new one. */
#define OUTPUT_DELAY_PS (2 * PS_NS)

typedef struct {
    uint32_t clock_hz;
    unsigned bits; /* in a word: 1 to 32 */
    bool cpol, cpha, lsb_first;
} spi_format_t;

/* Sends whole words, from now until their last clock. */
void spi_send(live_t *live, const spi_format_t *format, const uint32_t *words, size_t count);

/* One word under way, for a host that may move other pins in the middle of it. */
typedef struct {
    spi_format_t format;
    uint32_t word;
    ps_t start_ps;
    unsigned step; /* of those made so far */
} spi_shift_t;

/* Makes the word's edges that come by that time; PS_FOREVER finishes it. */
void spi_shift_until(live_t *live, spi_shift_t *shift, ps_t time_ps);

#endif
