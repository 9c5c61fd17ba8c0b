/* The colours of a picture whose pixels are indexes. Start from zero. */
#ifndef OLEDEMU_PALETTE_H
#define OLEDEMU_PALETTE_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { PALETTE_SIZE = 256 };

typedef struct {
    uint8_t rgb[3 * PALETTE_SIZE];
    unsigned count;
} palette_t;

/* A picture has few colours, so they go in as they are. When the palette is full, the nearest colour stands in. */
static inline uint8_t palette_index(palette_t *palette, const uint8_t rgb[3])
{
    unsigned nearest = 0, least = UINT32_MAX;
    for (unsigned i = 0; i < palette->count && least; i++) {
        const uint8_t *entry = palette->rgb + 3 * i;
        unsigned distance = (unsigned)(abs(entry[0] - rgb[0]) + abs(entry[1] - rgb[1]) + abs(entry[2] - rgb[2]));
        nearest = distance < least ? i : nearest;
        least = distance < least ? distance : least;
    }
    if (!least || palette->count == PALETTE_SIZE)
        return (uint8_t)nearest;
    memcpy(palette->rgb + 3 * palette->count, rgb, 3);
    return (uint8_t)palette->count++;
}

#endif
