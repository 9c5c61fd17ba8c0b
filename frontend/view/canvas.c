#include "frontend/view/canvas.h"

static int at_most(int wanted, int room)
{
    return SDL_max(0, SDL_min(wanted, room));
}

SDL_Rect cut_top(SDL_Rect *box, int height)
{
    SDL_Rect strip = {box->x, box->y, box->w, at_most(height, box->h)};
    box->y += strip.h;
    box->h -= strip.h;
    return strip;
}

SDL_Rect cut_bottom(SDL_Rect *box, int height)
{
    height = at_most(height, box->h);
    box->h -= height;
    return (SDL_Rect){box->x, box->y + box->h, box->w, height};
}

SDL_Rect cut_left(SDL_Rect *box, int width)
{
    SDL_Rect strip = {box->x, box->y, at_most(width, box->w), box->h};
    box->x += strip.w;
    box->w -= strip.w;
    return strip;
}

SDL_Rect cut_right(SDL_Rect *box, int width)
{
    width = at_most(width, box->w);
    box->w -= width;
    return (SDL_Rect){box->x + box->w, box->y, width, box->h};
}

SDL_Rect inset(SDL_Rect box, int across, int down)
{
    return (SDL_Rect){box.x + across, box.y + down, SDL_max(0, box.w - 2 * across), SDL_max(0, box.h - 2 * down)};
}

void fill(canvas_t *canvas, SDL_Rect box, color_t color)
{
    if (SDL_RectEmpty(&box))
        return;
    SDL_SetRenderDrawBlendMode(canvas->renderer, color >> 24 ? SDL_BLENDMODE_BLEND : SDL_BLENDMODE_NONE);
    SDL_SetRenderDrawColor(canvas->renderer, (Uint8)(color >> 16), (Uint8)(color >> 8), (Uint8)color,
                           (Uint8)(255 - (color >> 24)));
    SDL_RenderFillRect(canvas->renderer, &box);
}

void outline(canvas_t *canvas, SDL_Rect box, int thickness, color_t color)
{
    fill(canvas, cut_top(&box, thickness), color);
    fill(canvas, cut_bottom(&box, thickness), color);
    fill(canvas, cut_left(&box, thickness), color);
    fill(canvas, cut_right(&box, thickness), color);
}

void clip(canvas_t *canvas, const SDL_Rect *box)
{
    SDL_RenderSetClipRect(canvas->renderer, box);
}
