#include "frontend/view/model/ram_map.h"

#include <string.h>

static unsigned flipped(bool flips, unsigned at, unsigned size)
{
    return flips ? size - 1 - at : at;
}

ram_dot_t ram_map_dot(const ram_map_t *map, unsigned x, unsigned y)
{
    ram_dot_t dot = {.page = y / map->dots_down, .column = x / map->dots_across};
    x = flipped(map->flips_x, x, map->width);
    y = flipped(map->flips_y, y, map->height);
    if (is_gray(map->chip)) {
        dot.cell = y * page_bytes(map->chip) + x / 2;
        dot.mask = x % 2 ? 0xF0 : 0x0F;
    } else {
        dot.cell = y / 8 * page_bytes(map->chip) + x;
        dot.mask = (uint8_t)(1U << y % 8);
    }
    return dot;
}

static unsigned index_of(const ram_map_t *map, const pixel_source_t *source)
{
    unsigned x = source->cell % page_bytes(map->chip), y = source->cell / page_bytes(map->chip);
    if (is_gray(map->chip))
        x = 2 * x + (source->mask == 0xF0);
    else
        y = 8 * y + (unsigned)__builtin_ctz(source->mask);
    return flipped(map->flips_y, y, map->height) * map->width + flipped(map->flips_x, x, map->width);
}

void ram_map_build(ram_map_t *map, oledemu_t *oled)
{
    const controller_t *chip = map->chip = inspect_chip(oled);
    const panel_t *panel = inspect_panel(oled);
    map->dots_across = chip->layout->column_pixels;
    map->dots_down = chip->layout->page_pixels;
    map->width = chip->columns * map->dots_across;
    map->height = chip->pages * map->dots_down;
    map->flips_x = inspect_cell(oled, 0, 0) > inspect_cell(oled, 0, 1);
    map->flips_y = inspect_cell(oled, 0, 0) > inspect_cell(oled, 1, 0);
    memset(map->pixel_of_dot, -1, sizeof *map->pixel_of_dot * map->width * map->height);
    for (unsigned pixel = 0; pixel < (unsigned)panel->width * panel->height; pixel++) {
        pixel_source_t source;
        bool is_scanned = inspect_pixel(oled, pixel % panel->width, pixel / panel->width, &source);
        map->dot_of_pixel[pixel] = is_scanned ? (int32_t)index_of(map, &source) : -1;
        if (is_scanned)
            map->pixel_of_dot[map->dot_of_pixel[pixel]] = (int32_t)pixel;
    }
}
