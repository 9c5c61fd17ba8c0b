/* The glass, and what joins it to the GDDRAM beside it. */
#include "frontend/view/screen.h"

#include <stdlib.h>

enum { GAP_POINTS = 6, READOUT_POINTS = 26, CHROME_POINTS = 48, BEZEL_POINTS = 3 };

/* The picture has rows of bare glass between its zones, and several to a pixel if those are tall. */
static SDL_Point size_in_dots(const panel_t *panel)
{
    return (SDL_Point){panel->width, (int)(glass_row_position(panel, panel->height) * glass_row_pixels(panel, 1))};
}

static SDL_Rect dots_of(const panel_t *panel, int32_t pixel)
{
    unsigned down = glass_row_pixels(panel, 1), y = glass_row_position(panel, (unsigned)pixel / panel->width);
    return (SDL_Rect){pixel % panel->width, (int)(y * down), 1, (int)down};
}

static int32_t nearest_pixel(const panel_t *panel, SDL_Point dot)
{
    int32_t pixel = dot.x;
    while (pixel + panel->width < panel->width * panel->height && dots_of(panel, pixel + panel->width).y <= dot.y)
        pixel += panel->width;
    return pixel;
}

/* A narrow window has it on two lines. */
static int readout_height(const canvas_t *canvas, SDL_Rect box)
{
    return points(canvas, READOUT_POINTS) + (box.w < points(canvas, 860) ? line_height(canvas, FONT_SMALL) : 0);
}

int pictures_height(const screen_t *screen, SDL_Rect box)
{
    const canvas_t *canvas = &screen->canvas;
    const oledemu_t *oled = debugger_module(screen->debugger);
    SDL_Point dots = size_in_dots(inspect_panel(oled));
    int rows = SDL_max(dots.y, inspect_chip(oled)->coms);
    int chrome = points(canvas, CHROME_POINTS) + readout_height(canvas, box), most = box.h * 2 / 3;
    int scale = SDL_max(1, SDL_min((box.w / 2 - points(canvas, 32)) / dots.x, (most - chrome) / rows));
    return SDL_clamp(scale * rows + chrome, box.h * 2 / 5, most);
}

static void find_pointed(screen_t *screen)
{
    const panel_t *panel = inspect_panel(debugger_module(screen->debugger));
    SDL_Point dot;
    screen->pixel = screen->dot = -1;
    if (viewport_dot_at(&screen->glass, screen->mouse.at, &dot)) {
        screen->pixel = nearest_pixel(panel, dot);
        screen->dot = screen->map.dot_of_pixel[screen->pixel];
    } else if (viewport_dot_at(&screen->ram, screen->mouse.at, &dot)) {
        screen->dot = dot.y * (int)screen->map.width + dot.x;
        screen->pixel = screen->map.pixel_of_dot[screen->dot];
    }
}

static void be_the_finger(screen_t *screen, const panel_t *panel)
{
    SDL_Point dot;
    if (viewport_dot_at(&screen->glass, screen->mouse.at, &dot) && screen->mouse.clicked) {
        screen->drag = DRAG_FINGER;
        screen->finger = -1;
    }
    int32_t pixel = screen->mouse.buttons & SDL_BUTTON_LMASK ? nearest_pixel(panel, dot) : -1;
    if (screen->drag != DRAG_FINGER || pixel == screen->finger)
        return;
    screen->finger = pixel;
    debugger_touch(screen->debugger, pixel >= 0, (unsigned)pixel % panel->width, (unsigned)pixel / panel->width);
}

static void draw_finger(screen_t *screen, const panel_t *panel)
{
    canvas_t *canvas = &screen->canvas;
    const marks_t *marks = &screen->debugger->player.stepper.marks;
    if (!marks->is_touched)
        return;
    unsigned column = marks->touch_x, row = marks->touch_y;
    debugger_turn_touch(screen->debugger, &column, &row);
    SDL_Rect dot = viewport_pixels(&screen->glass, dots_of(panel, (int32_t)(row * panel->width + column)));
    int radius = points(canvas, 14);
    for (int y = -radius; y < radius; y++) {
        int half = (int)SDL_lround(SDL_sqrt(radius * radius - (y + 0.5) * (y + 0.5)));
        fill(canvas, (SDL_Rect){dot.x + dot.w / 2 - half, dot.y + dot.h / 2 + y, 2 * half, 1},
             faded(COLOR_ACCENT, 0.6));
    }
}

static int darkness_height(canvas_t *canvas, const darkness_t *darkness, font_id_t font, int width)
{
    return line_height(canvas, FONT_BOLD) + paragraph_height(canvas, font, width, darkness->cause.text) +
           paragraph_height(canvas, font, width, darkness->fix.text);
}

/* On the glass itself, which has nothing else to show; or in its place, if it is too small for the words. */
static void draw_darkness(screen_t *screen, const glow_t *glow, SDL_Rect glass)
{
    canvas_t *canvas = &screen->canvas;
    darkness_t darkness = describe_darkness(screen->debugger, glow);
    SDL_Rect box = screen->glass.box;
    int margin = points(canvas, 12), bezel = points(canvas, BEZEL_POINTS);
    if (!darkness.is_fault) {
        draw_centered(canvas, STYLE(SMALL, COLOR_DIM), box, darkness.cause.text);
        return;
    }
    if (darkness_height(canvas, &darkness, FONT_TEXT, glass.w - 2 * margin) <= glass.h) {
        box = glass;
    } else {
        fill(canvas, inset(box, -bezel, -bezel), COLOR_BLACK);
        outline(canvas, inset(box, -bezel, -bezel), points(canvas, 1), COLOR_LINE);
    }
    box = inset(box, SDL_max(margin, (box.w - points(canvas, 420)) / 2), 0);
    font_id_t font = darkness_height(canvas, &darkness, FONT_TEXT, box.w) <= box.h ? FONT_TEXT : FONT_SMALL;
    int spare = box.h - darkness_height(canvas, &darkness, font, box.w);
    int button_height = advice_height(canvas, &darkness.advice, box.w) + margin / 2;
    bool has_button = darkness.advice.count && button_height <= spare;
    cut_top(&box, (spare - (has_button ? button_height : 0)) / 2);
    put_paragraph(canvas, STYLE(BOLD, COLOR_ERROR), &box, "Why the glass is dark");
    put_paragraph(canvas, (style_t){font, COLOR_TEXT}, &box, darkness.cause.text);
    put_paragraph(canvas, (style_t){font, COLOR_DIM}, &box, darkness.fix.text);
    cut_top(&box, margin / 2);
    if (has_button)
        draw_advice(screen, box, box, &darkness.advice);
}

static void draw_glass(screen_t *screen, const glow_t *glow)
{
    canvas_t *canvas = &screen->canvas;
    const panel_t *panel = glow->panel;
    viewport_t *viewport = &screen->glass;
    int bezel = points(canvas, BEZEL_POINTS);
    SDL_Rect visible;
    SDL_IntersectRect(&viewport->picture, &viewport->box, &visible);
    fill(canvas, inset(visible, -bezel, -bezel), COLOR_BLACK);
    outline(canvas, inset(visible, -bezel, -bezel), points(canvas, 1), COLOR_LINE);

    clip(canvas, &viewport->box);
    image_t image = glass_render(glow, 1);
    viewport_draw(viewport, canvas, &image);
    free(image.rgb);
    float cover_down = glass_row_pixels(panel, 1) > 1 ? 1 : panel->dot_mm[1] / panel->pitch_mm[1];
    viewport_draw_gaps(viewport, canvas, (SDL_FPoint){panel->dot_mm[0] / panel->pitch_mm[0], cover_down});
    clip(canvas, NULL);
    draw_darkness(screen, glow, visible);
    clip(canvas, &viewport->box);
    draw_finger(screen, panel);
    if (screen->pixel >= 0 && screen->drag != DRAG_FINGER)
        viewport_mark(viewport, canvas, dots_of(panel, screen->pixel));
    clip(canvas, NULL);
}

static words_t scan_words(const debugger_t *debugger)
{
    oledemu_t *oled = debugger_module(debugger);
    state_t state = inspect_state(oled);
    ps_t now_ps = debugger->player.place.time_ps, light_ps = player_time(&debugger->player, state.light_ps);
    if (state.lit && light_ps > now_ps && now_ps)
        return words_of("as it will be in %s", time_words(light_ps - now_ps).text);
    if (state.scanning && debugger->eye.sight == SEES_ROWS)
        return words_of("row %u of %u", state.step + 1, scan_steps(inspect_chip(oled), inspect_settings(oled)));
    const appearance_t *seen = &debugger->eye.appearance;
    words_t mean = seen->period > 1 ? words_of("mean of %u frames · ", seen->period)
                                    : words_of("%s", seen->period ? "mean light · " : "");
    return seen->lit ? words_of("%s%u cd/m²", mean.text, (unsigned)(seen->glow.full_cd_m2 + 0.5F)) : words_of("dark");
}

static void draw_glass_frame(screen_t *screen, SDL_Rect box, const panel_t *panel)
{
    canvas_t *canvas = &screen->canvas;
    SDL_Rect heading = begin_pane(screen, &box, "Glass");
    put_right(canvas, STYLE(SMALL, COLOR_DIM), &heading, scan_words(screen->debugger).text);
    put_left(canvas, STYLE(SMALL, COLOR_FAINT), &heading,
             words_of("%u × %u%s", panel->width, panel->height, panel->has_touch ? " · click to touch" : "").text);
    uint32_t buttons = SDL_BUTTON_RMASK | SDL_BUTTON_MMASK | (panel->has_touch ? 0 : SDL_BUTTON_LMASK);
    int bezel = points(canvas, BEZEL_POINTS);
    viewport_place(&screen->glass, inset(box, bezel, bezel), size_in_dots(panel), &screen->mouse, buttons);
}

static void draw_readout(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    fill(canvas, box, COLOR_PANE);
    box = inset(box, points(canvas, 10), 0);
    if (screen->pixel < 0 && screen->dot < 0) {
        draw_text(canvas, STYLE(SMALL, COLOR_FAINT), box,
                  "Point at a pixel to see where it comes from. Turn the wheel to zoom.");
        return;
    }
    sentence_t readout = describe_pixel(screen->debugger, &screen->map, screen->pixel, screen->dot);
    font_id_t font = box.w >= points(canvas, 1000) ? FONT_TEXT : FONT_SMALL;
    cut_top(&box, (box.h - paragraph_height(canvas, font, box.w, readout.text)) / 2);
    put_paragraph(canvas, (style_t){font, COLOR_TEXT}, &box, readout.text);
}

void draw_pictures(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    oledemu_t *oled = debugger_module(screen->debugger);
    const panel_t *panel = inspect_panel(oled);
    SDL_Rect readout = cut_bottom(&box, readout_height(canvas, box));
    cut_bottom(&box, points(canvas, 1));
    ram_map_build(&screen->map, oled);
    glow_t glow = eye_glow(&screen->debugger->eye);
    draw_glass_frame(screen, cut_left(&box, (box.w - points(canvas, GAP_POINTS)) / 2), panel);
    cut_left(&box, points(canvas, GAP_POINTS));
    draw_ram_frame(screen, box);

    find_pointed(screen);
    if (panel->has_touch)
        be_the_finger(screen, panel);
    draw_glass(screen, &glow);
    draw_ram(screen);
    draw_readout(screen, readout);
}
