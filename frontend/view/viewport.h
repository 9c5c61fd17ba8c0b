/* A picture of dots in a box, which the mouse can zoom and drag. */
#ifndef OLEDEMU_VIEW_VIEWPORT_H
#define OLEDEMU_VIEW_VIEWPORT_H

#include "frontend/output/glass.h"
#include "frontend/view/canvas.h"

/* `moved`, `wheel` and `clicked` are since the last drawing. */
typedef struct {
    SDL_Point at, moved, pressed_at;
    int wheel;
    bool clicked;     /* the left button went down */
    uint32_t buttons; /* as SDL_BUTTON() numbers them */
} mouse_t;

static inline bool is_over(const mouse_t *mouse, SDL_Rect box)
{
    return SDL_PointInRect(&mouse->at, &box);
}

/* Start from zero. */
typedef struct {
    int zoom;         /* notches up from the size that fits */
    SDL_FPoint shift; /* of the picture's centre from the box's, in dots */
    SDL_Rect box, picture;
    SDL_Point dots;
    float scale; /* pixels to a dot: a whole number, unless that would be 0 */
    SDL_Texture *texture;
    SDL_Point texture_size;
} viewport_t;

/* Lays the picture out. It can be dragged with any of `buttons`. */
void viewport_place(viewport_t *viewport, SDL_Rect box, SDL_Point dots, const mouse_t *mouse, uint32_t buttons);
void viewport_zoom(viewport_t *viewport, int notches);

/* The image has a pixel for each dot. */
void viewport_draw(viewport_t *viewport, canvas_t *canvas, const image_t *image);

/* Darkens what lies between dots, which cover these shares of their pitch. */
void viewport_draw_gaps(const viewport_t *viewport, canvas_t *canvas, SDL_FPoint cover);

/* Crosshairs round those dots. */
void viewport_mark(const viewport_t *viewport, canvas_t *canvas, SDL_Rect dots);

SDL_Rect viewport_pixels(const viewport_t *viewport, SDL_Rect dots);

/* Gives the nearest dot, and whether the point is on it. */
bool viewport_dot_at(const viewport_t *viewport, SDL_Point point, SDL_Point *dot);

#endif
