#include "frontend/view/viewport.h"

#include <math.h>

enum { MAX_ZOOM = 6 };

void viewport_zoom(viewport_t *viewport, int notches)
{
    viewport->zoom = SDL_clamp(viewport->zoom + notches, 0, MAX_ZOOM);
}

static float scale_of(const viewport_t *viewport)
{
    float fit =
        fminf((float)viewport->box.w / (float)viewport->dots.x, (float)viewport->box.h / (float)viewport->dots.y);
    float scale = fit < 1 ? fmaxf(fit, 0.01F) : floorf(fit);
    for (int notch = 0; notch < viewport->zoom; notch++)
        scale = ceilf(scale * 1.4F);
    return scale;
}

static void place_axis(float *shift, float scale, int dots, int box_start, int box_size, int *start, int *size)
{
    float slack = fmaxf(0, ((float)dots - (float)box_size / scale) / 2);
    *shift = SDL_clamp(*shift, -slack, slack);
    *size = (int)((float)dots * scale);
    *start = box_start + (box_size - *size) / 2 + (int)lroundf(*shift * scale);
}

/* The dot under the mouse stays there. */
static void zoom_about(viewport_t *viewport, const mouse_t *mouse)
{
    const SDL_Rect *box = &viewport->box;
    float before = scale_of(viewport);
    viewport_zoom(viewport, mouse->wheel);
    float change = 1 / scale_of(viewport) - 1 / before;
    viewport->shift.x += ((float)(mouse->at.x - box->x) - (float)box->w / 2) * change;
    viewport->shift.y += ((float)(mouse->at.y - box->y) - (float)box->h / 2) * change;
}

void viewport_place(viewport_t *viewport, SDL_Rect box, SDL_Point dots, const mouse_t *mouse, uint32_t buttons)
{
    viewport->box = box;
    viewport->dots = dots;
    if (mouse->wheel && is_over(mouse, box))
        zoom_about(viewport, mouse);
    float scale = viewport->scale = scale_of(viewport);
    if (mouse->buttons & buttons && SDL_PointInRect(&mouse->pressed_at, &box)) {
        viewport->shift.x += (float)mouse->moved.x / scale;
        viewport->shift.y += (float)mouse->moved.y / scale;
    }
    place_axis(&viewport->shift.x, scale, dots.x, box.x, box.w, &viewport->picture.x, &viewport->picture.w);
    place_axis(&viewport->shift.y, scale, dots.y, box.y, box.h, &viewport->picture.y, &viewport->picture.h);
}

SDL_Rect viewport_pixels(const viewport_t *viewport, SDL_Rect dots)
{
    float scale = viewport->scale;
    return (SDL_Rect){viewport->picture.x + (int)((float)dots.x * scale),
                      viewport->picture.y + (int)((float)dots.y * scale), (int)ceilf((float)dots.w * scale),
                      (int)ceilf((float)dots.h * scale)};
}

bool viewport_dot_at(const viewport_t *viewport, SDL_Point point, SDL_Point *dot)
{
    int x = (int)((float)(point.x - viewport->picture.x) / viewport->scale);
    int y = (int)((float)(point.y - viewport->picture.y) / viewport->scale);
    *dot = (SDL_Point){SDL_clamp(x, 0, viewport->dots.x - 1), SDL_clamp(y, 0, viewport->dots.y - 1)};
    return SDL_PointInRect(&point, &viewport->picture) && SDL_PointInRect(&point, &viewport->box);
}

static SDL_Rect visible_dots(const viewport_t *viewport)
{
    const SDL_Rect *box = &viewport->box;
    SDL_Point first, last;
    viewport_dot_at(viewport, (SDL_Point){box->x, box->y}, &first);
    viewport_dot_at(viewport, (SDL_Point){box->x + box->w, box->y + box->h}, &last);
    return (SDL_Rect){first.x, first.y, last.x - first.x + 1, last.y - first.y + 1};
}

void viewport_draw(viewport_t *viewport, canvas_t *canvas, const image_t *image)
{
    SDL_Point size = {(int)image->width, (int)image->height};
    if (size.x != viewport->texture_size.x || size.y != viewport->texture_size.y) {
        if (viewport->texture)
            SDL_DestroyTexture(viewport->texture);
        viewport->texture =
            SDL_CreateTexture(canvas->renderer, SDL_PIXELFORMAT_RGB24, SDL_TEXTUREACCESS_STREAMING, size.x, size.y);
        viewport->texture_size = size;
    }
    if (!viewport->texture || !image->rgb)
        return;
    SDL_Rect dots = visible_dots(viewport), pixels = viewport_pixels(viewport, dots);
    SDL_UpdateTexture(viewport->texture, NULL, image->rgb, 3 * size.x);
    SDL_SetTextureScaleMode(viewport->texture, viewport->scale < 1 ? SDL_ScaleModeLinear : SDL_ScaleModeNearest);
    SDL_RenderCopy(canvas->renderer, viewport->texture, &dots, &pixels);
}

/* A gap that covers part of a pixel takes that share of its light, which sRGB encodes with a power of about 1/2.2. */
static void draw_gap(canvas_t *canvas, SDL_Rect strip, SDL_Rect (*cut)(SDL_Rect *, int), float pixels)
{
    fill(canvas, cut(&strip, (int)pixels), COLOR_BLACK);
    fill(canvas, cut(&strip, 1), faded(COLOR_BLACK, 1 - pow(1 - (pixels - floorf(pixels)), 1 / 2.2)));
}

void viewport_draw_gaps(const viewport_t *viewport, canvas_t *canvas, SDL_FPoint cover)
{
    SDL_Rect dots = visible_dots(viewport);
    float scale = viewport->scale;
    for (int x = dots.x; scale >= 3 && x < dots.x + dots.w; x++)
        draw_gap(canvas, viewport_pixels(viewport, (SDL_Rect){x, dots.y, 1, dots.h}), cut_right, scale * (1 - cover.x));
    for (int y = dots.y; scale >= 3 && y < dots.y + dots.h; y++)
        draw_gap(canvas, viewport_pixels(viewport, (SDL_Rect){dots.x, y, dots.w, 1}), cut_bottom,
                 scale * (1 - cover.y));
}

void viewport_mark(const viewport_t *viewport, canvas_t *canvas, SDL_Rect dots)
{
    int line = points(canvas, 1);
    SDL_Rect mark = inset(viewport_pixels(viewport, dots), -2 * line, -2 * line);
    SDL_Rect across = {viewport->picture.x, mark.y + mark.h / 2, viewport->picture.w, line};
    SDL_Rect down = {mark.x + mark.w / 2, viewport->picture.y, line, viewport->picture.h};
    color_t hair = faded(COLOR_MARK, 0.55);
    fill(canvas, cut_right(&across, across.x + across.w - mark.x - mark.w), hair);
    fill(canvas, cut_left(&across, mark.x - across.x), hair);
    fill(canvas, cut_bottom(&down, down.y + down.h - mark.y - mark.h), hair);
    fill(canvas, cut_top(&down, mark.y - down.y), hair);
    outline(canvas, mark, 2 * line, COLOR_MARK);
}
