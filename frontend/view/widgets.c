/* What the panes have in common. */
#include "frontend/view/screen.h"

#include <string.h>

enum { TITLE_POINTS = 30, PADDING_POINTS = 10, WHEEL_POINTS = 3 * LIST_ROW_POINTS };

SDL_Rect begin_pane(screen_t *screen, SDL_Rect *box, const char *title)
{
    canvas_t *canvas = &screen->canvas;
    fill(canvas, *box, COLOR_PANE);
    *box = inset(*box, points(canvas, PADDING_POINTS), 0);
    cut_bottom(box, points(canvas, PADDING_POINTS / 2));
    SDL_Rect heading = cut_top(box, points(canvas, TITLE_POINTS));
    put_left(canvas, STYLE(BOLD, COLOR_DIM), &heading, title);
    return heading;
}

static bool put_tab(screen_t *screen, SDL_Rect *heading, const char *title, bool is_shown)
{
    canvas_t *canvas = &screen->canvas;
    SDL_Rect tab = cut_left(heading, text_width(canvas, FONT_BOLD, title));
    bool is_hovered = is_over(&screen->mouse, tab);
    cut_left(heading, points(canvas, 14));
    draw_text(canvas, STYLE(BOLD, is_shown || is_hovered ? COLOR_TEXT : COLOR_DIM), tab, title);
    if (is_shown)
        fill(canvas, (SDL_Rect){tab.x, tab.y + tab.h - points(canvas, 5), tab.w, points(canvas, 2)}, COLOR_ACCENT);
    return is_hovered && screen->mouse.clicked;
}

SDL_Rect begin_tabs(screen_t *screen, SDL_Rect *box, const char *first, const char *second, bool *shows_second)
{
    SDL_Rect heading = begin_pane(screen, box, "");
    if (put_tab(screen, &heading, first, !*shows_second))
        *shows_second = false;
    if (put_tab(screen, &heading, second, *shows_second))
        *shows_second = true;
    return heading;
}

bool highlight(screen_t *screen, SDL_Rect line, SDL_Rect visible, bool is_selected)
{
    bool is_hovered = is_over(&screen->mouse, line) && is_over(&screen->mouse, visible);
    if (is_selected || is_hovered)
        fill(&screen->canvas, inset(line, -points(&screen->canvas, 4), 0), is_selected ? COLOR_CURRENT : COLOR_RAISED);
    return is_hovered && screen->mouse.clicked;
}

static bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

void put_typing(canvas_t *canvas, SDL_Rect *box, const char *text, int most_width)
{
    while (continues_character(*text) || (*text && text_width(canvas, FONT_MONO, text) > most_width))
        text++;
    cut_left(box, draw_text(canvas, STYLE(MONO, COLOR_TEXT), *box, text));
    fill(canvas, inset(cut_left(box, points(canvas, 2)), 0, (box->h - points(canvas, 16)) / 2), COLOR_ACCENT);
    cut_left(box, points(canvas, 6));
}

void erase_character(char *text)
{
    size_t length = strlen(text);
    while (length && continues_character(text[--length]))
        continue;
    text[length] = '\0';
}

bool put_button(screen_t *screen, SDL_Rect *box, const char *label, int width_points)
{
    canvas_t *canvas = &screen->canvas;
    SDL_Rect button = cut_left(box, points(canvas, width_points));
    bool is_hovered = is_over(&screen->mouse, button);
    fill(canvas, button, is_hovered ? COLOR_LINE : COLOR_RAISED);
    draw_centered(canvas, STYLE(TEXT, COLOR_TEXT), button, label);
    return is_hovered && screen->mouse.clicked;
}

void put_legend(screen_t *screen, SDL_Rect *box, color_t color, bool is_solid, const char *meaning)
{
    canvas_t *canvas = &screen->canvas;
    int side = points(canvas, 8), gap = points(canvas, 4), width = text_width(canvas, FONT_SMALL, meaning);
    if (box->w < side + gap + width)
        return;
    draw_text(canvas, STYLE(SMALL, COLOR_DIM), cut_right(box, width), meaning);
    cut_right(box, gap);
    SDL_Rect swatch = inset(cut_right(box, side), 0, (box->h - side) / 2);
    outline(canvas, swatch, is_solid ? side : points(canvas, 1), color);
    cut_right(box, 2 * gap);
}

void draw_scroll_bar(screen_t *screen, SDL_Rect box, double from, double to)
{
    canvas_t *canvas = &screen->canvas;
    if (from <= 0 && to >= 1)
        return;
    int height = SDL_max(points(canvas, 16), (int)((to - from) * box.h));
    int y = (int)(SDL_min(1, from / (1 - (to - from))) * (box.h - height));
    fill(canvas, (SDL_Rect){box.x + box.w + points(canvas, 5), box.y + y, points(canvas, 3), height}, COLOR_LINE);
}

SDL_Rect begin_scrolling(screen_t *screen, SDL_Rect box, int content_height, int *scroll)
{
    canvas_t *canvas = &screen->canvas;
    if (is_over(&screen->mouse, box))
        *scroll -= screen->mouse.wheel * points(canvas, WHEEL_POINTS);
    *scroll = SDL_max(0, SDL_min(*scroll, content_height - box.h));
    if (content_height)
        draw_scroll_bar(screen, box, (double)*scroll / content_height, (double)(*scroll + box.h) / content_height);
    SDL_Rect visible = inset(box, -points(canvas, 4), 0);
    clip(canvas, &visible);
    return (SDL_Rect){box.x, box.y - *scroll, box.w, content_height};
}

void scroll_to_show(int *scroll, int height, int top, int bottom)
{
    *scroll = SDL_min(top, SDL_max(*scroll, bottom - height));
}

color_t severity_color(oledemu_severity_t severity)
{
    return severity == OLEDEMU_ERROR ? COLOR_ERROR : severity == OLEDEMU_WARNING ? COLOR_WARNING : COLOR_DIM;
}
