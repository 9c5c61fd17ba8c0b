/* The GDDRAM, with the address window and the pointer. */
#include "frontend/view/screen.h"

#include <stdlib.h>

/* The colours of level 0 and of the top level. */
typedef struct {
    color_t dark, bright;
} ramp_t;

static const ramp_t written_ramp = {0x07080B, 0xC9D1DD}, latest_ramp = {0x0B2417, COLOR_FRESH},
                    unwritten_ramp = {0x241820, 0x6B4458};

/* What does not reach the glass is faded this far into the pane. */
#define OFF_GLASS_FADE 0.68F

static void paint_dot(uint8_t rgb[3], ramp_t ramp, float level, bool is_shown)
{
    for (unsigned i = 0, shift = 16; i < 3; i++, shift -= 8) {
        float dark = (float)(ramp.dark >> shift & 0xFF), bright = (float)(ramp.bright >> shift & 0xFF);
        float value = dark + (bright - dark) * level, pane = (float)(COLOR_RAISED >> shift & 0xFF);
        rgb[i] = (uint8_t)(is_shown ? value : value + (pane - value) * OFF_GLASS_FADE);
    }
}

static image_t paint_ram(const screen_t *screen)
{
    const ram_map_t *map = &screen->map;
    const marks_t *marks = &screen->debugger->player.stepper.marks;
    oledemu_t *oled = debugger_module(screen->debugger);
    const uint8_t *ram = inspect_ram(oled);
    float top = (float)oledemu_max_level(oled);
    image_t image = {map->width, map->height, malloc((size_t)3 * map->width * map->height)};
    for (unsigned y = 0, i = 0; image.rgb && y < map->height; y++) {
        for (unsigned x = 0; x < map->width; x++, i++) {
            ram_dot_t dot = ram_map_dot(map, x, y);
            ramp_t ramp = !inspect_written(oled, dot.cell)           ? unwritten_ramp
                          : marks->written[dot.cell] >= marks->burst ? latest_ramp
                                                                     : written_ramp;
            paint_dot(image.rgb + 3 * i, ramp, (float)ram_dot_level(ram, dot) / top, map->pixel_of_dot[i] >= 0);
        }
    }
    return image;
}

static SDL_Rect pixels_of_addresses(const screen_t *screen, int column, int page, int last_column, int last_page)
{
    int across = (int)screen->map.dots_across, down = (int)screen->map.dots_down;
    return viewport_pixels(&screen->ram, (SDL_Rect){column * across, page * down, (last_column - column + 1) * across,
                                                    (last_page - page + 1) * down});
}

/* In page mode the pointer keeps to its page, so that is all the window there is. */
static void draw_addresses(screen_t *screen)
{
    canvas_t *canvas = &screen->canvas;
    const controller_t *chip = screen->map.chip;
    const uint8_t *reg = inspect_settings(debugger_module(screen->debugger))->reg;
    bool is_paged = reg[REG_ADDRESSING] == ADDRESS_PAGE;
    int line = points(canvas, 1), last_page = reg[is_paged ? REG_PAGE : REG_PAGE_END];
    SDL_Rect window =
        pixels_of_addresses(screen, reg[REG_COLUMN_START], reg[is_paged ? REG_PAGE : REG_PAGE_START],
                            SDL_min(reg[REG_COLUMN_END], chip->columns - 1), SDL_min(last_page, chip->pages - 1));
    if (!SDL_RectEmpty(&window))
        outline(canvas, inset(window, -line, -line), line, COLOR_ACCENT);
    SDL_Rect pointer = pixels_of_addresses(screen, reg[REG_COLUMN], reg[REG_PAGE], reg[REG_COLUMN], reg[REG_PAGE]);
    if (reg[REG_COLUMN] < chip->columns && reg[REG_PAGE] < chip->pages)
        outline(canvas, inset(pointer, -2 * line, -2 * line), 2 * line, COLOR_WARNING);
}

void draw_ram_frame(screen_t *screen, SDL_Rect box)
{
    SDL_Rect heading = begin_pane(screen, &box, "GDDRAM");
    int margin = points(&screen->canvas, 3);
    bool is_narrow = heading.w < points(&screen->canvas, 400);
    put_legend(screen, &heading, unwritten_ramp.bright, true, is_narrow ? "unwritten" : "never written");
    put_legend(screen, &heading, COLOR_FRESH, true, "latest");
    put_legend(screen, &heading, COLOR_WARNING, false, "pointer");
    put_legend(screen, &heading, COLOR_ACCENT, false, "window");
    put_legend(screen, &heading, COLOR_LINE, true, "off the glass");
    viewport_place(&screen->ram, inset(box, margin, margin),
                   (SDL_Point){(int)screen->map.width, (int)screen->map.height}, &screen->mouse,
                   SDL_BUTTON_LMASK | SDL_BUTTON_MMASK | SDL_BUTTON_RMASK);
}

void draw_ram(screen_t *screen)
{
    canvas_t *canvas = &screen->canvas;
    viewport_t *viewport = &screen->ram;
    int width = (int)screen->map.width, margin = points(canvas, 2);
    SDL_Rect visible = inset(viewport->box, -margin, -margin);
    clip(canvas, &viewport->box);
    image_t image = paint_ram(screen);
    viewport_draw(viewport, canvas, &image);
    free(image.rgb);
    for (int page = 1; screen->map.dots_down > 1 && viewport->scale >= 2 && page < screen->map.chip->pages; page++) {
        SDL_Rect pixels = pixels_of_addresses(screen, 0, page, width - 1, page);
        fill(canvas, cut_top(&pixels, 1), faded(COLOR_FAINT, 0.35));
    }
    clip(canvas, &visible);
    draw_addresses(screen);
    if (screen->dot >= 0)
        viewport_mark(viewport, canvas, (SDL_Rect){screen->dot % width, screen->dot / width, 1, 1});
    clip(canvas, NULL);
}
