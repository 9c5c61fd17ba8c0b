/* The GDDRAM as a picture, laid out by its addresses: columns to the right, and pages or rows downward. */
#ifndef OLEDEMU_VIEW_RAM_MAP_H
#define OLEDEMU_VIEW_RAM_MAP_H

#include "emu/inspect.h"

enum { MAX_RAM_DOTS = 2 * MAX_RAM_BYTES };

/* A bit, or on a gray chip a nibble. */
typedef struct {
    unsigned page, column; /* its address */
    unsigned cell;
    uint8_t mask;
} ram_dot_t;

/* A dot's index is y * width + x, and so is a pixel's on the glass. */
typedef struct {
    const controller_t *chip;
    unsigned width, height;
    unsigned dots_across, dots_down;    /* at one address */
    bool flips_x, flips_y;              /* the remap makes the addresses run against the stored order */
    int32_t pixel_of_dot[MAX_RAM_DOTS]; /* -1 if it does not reach the glass */
    int32_t dot_of_pixel[MAX_PIXELS];   /* -1 if the scan does not reach it */
} ram_map_t;

void ram_map_build(ram_map_t *map, oledemu_t *oled);
ram_dot_t ram_map_dot(const ram_map_t *map, unsigned x, unsigned y);

static inline unsigned ram_dot_level(const uint8_t *ram, ram_dot_t dot)
{
    return (ram[dot.cell] & dot.mask) / mask_unit(dot.mask);
}

#endif
