/* Expected, actual and difference side by side. */
#include "emu/host/golden.h"

#include <stdlib.h>
#include <string.h>

enum { PANE_EXPECTED, PANE_ACTUAL, PANE_DIFFERENCE, PANE_COUNT };
enum { PANE_ZOOM = 3, PANE_BORDER = 6, PANE_BORDER_GRAY = 96 };

typedef struct {
    uint8_t rgb[3];
} dot_color_t;

static dot_color_t gray_color(const picture_t *picture, unsigned index, unsigned white)
{
    uint8_t gray = (uint8_t)(picture->levels[index] * white / picture->max_level);
    return (dot_color_t){{gray, gray, gray}};
}

/* Red and cyan stay apart for a colour-blind reader, and in a gray copy. */
static dot_color_t difference_color(const picture_t *expected, const picture_t *actual, unsigned index, bool ignored)
{
    if (ignored)
        return (dot_color_t){{0, 0, 110}};
    if (expected->levels[index] == actual->levels[index])
        return gray_color(actual, index, 56);
    return expected->levels[index] > actual->levels[index] ? (dot_color_t){{255, 64, 64}}
                                                           : (dot_color_t){{64, 255, 255}};
}

static void draw_dot(const drawing_t *drawing, unsigned left, unsigned top, dot_color_t color)
{
    for (size_t y = top; y < top + PANE_ZOOM; y++)
        for (size_t x = left; x < left + PANE_ZOOM; x++)
            memcpy(drawing->rgb + 3 * (y * drawing->width + x), color.rgb, sizeof color.rgb);
}

drawing_t golden_draw(const oledemu_golden_t *golden, const picture_t *expected, const picture_t *actual)
{
    unsigned pitch = actual->width * PANE_ZOOM + PANE_BORDER;
    drawing_t drawing = {PANE_COUNT * pitch + PANE_BORDER, actual->height * PANE_ZOOM + 2 * PANE_BORDER, NULL};
    size_t size = (size_t)3 * drawing.width * drawing.height;
    drawing.rgb = malloc(size);
    if (!drawing.rgb)
        return drawing;
    memset(drawing.rgb, PANE_BORDER_GRAY, size);
    for (unsigned i = 0; i < actual->width * actual->height; i++) {
        unsigned x = i % actual->width, y = i / actual->width;
        dot_color_t colors[PANE_COUNT] = {
            [PANE_EXPECTED] = gray_color(expected, i, 255),
            [PANE_ACTUAL] = gray_color(actual, i, 255),
            [PANE_DIFFERENCE] = difference_color(expected, actual, i, golden_ignores(golden, x, y)),
        };
        for (unsigned pane = 0; pane < PANE_COUNT; pane++)
            draw_dot(&drawing, PANE_BORDER + pane * pitch + x * PANE_ZOOM, PANE_BORDER + y * PANE_ZOOM, colors[pane]);
    }
    return drawing;
}
