/* Boxes and text, in the pixels of the screen. */
#ifndef OLEDEMU_VIEW_CANVAS_H
#define OLEDEMU_VIEW_CANVAS_H

#include "frontend/common/error.h"

#include <SDL.h>
#include <SDL_ttf.h>

/* 0xRRGGBB, and above that how transparent it is. */
typedef uint32_t color_t;

enum {
    COLOR_BLACK = 0x000000,
    COLOR_WINDOW = 0x0E1014,
    COLOR_PANE = 0x171A21,
    COLOR_RAISED = 0x222732,
    COLOR_LINE = 0x343B4A,
    COLOR_CURRENT = 0x24395A,
    COLOR_ACTION = 0x274B7A,
    COLOR_ACTION_HOVERED = 0x33619D,
    COLOR_COMMENT = 0x8591A6,
    COLOR_FAINT = 0x687285,
    COLOR_DIM = 0x98A2B3,
    COLOR_TEXT = 0xDFE4EC,
    COLOR_ACCENT = 0x6CB2FF,
    COLOR_FRESH = 0x6FDCA0,
    COLOR_WARNING = 0xF0BE5A,
    COLOR_ERROR = 0xFF7B72,
    COLOR_MARK = 0xFF6AD5,
};

static inline color_t faded(color_t color, double opacity)
{
    return color | (color_t)(255 * (1 - opacity)) << 24;
}

typedef enum { FONT_TEXT, FONT_BOLD, FONT_SMALL, FONT_MONO, FONT_COUNT } font_id_t;
enum { CACHED_GLYPHS = 509 };

typedef struct {
    uint32_t code;
    SDL_Texture *texture;
    int left, width, height, advance;
} glyph_t;

typedef struct {
    TTF_Font *face;
    glyph_t glyphs[CACHED_GLYPHS];
} font_t;

/* Start from zero, with a renderer. */
typedef struct {
    SDL_Renderer *renderer;
    float scale; /* pixels to a point of the layout */
    font_t fonts[FONT_COUNT];
} canvas_t;

typedef struct {
    font_id_t font;
    color_t color;
} style_t;

#define STYLE(font, color) ((style_t){FONT_##font, color})

bool canvas_load_fonts(canvas_t *canvas, float scale, error_text_t *error);
void canvas_drop_fonts(canvas_t *canvas);

static inline int points(const canvas_t *canvas, int count)
{
    return (int)((float)count * canvas->scale + 0.25F);
}

/* Each takes a strip off a box, as far as there is room, and gives it. */
SDL_Rect cut_top(SDL_Rect *box, int height);
SDL_Rect cut_bottom(SDL_Rect *box, int height);
SDL_Rect cut_left(SDL_Rect *box, int width);
SDL_Rect cut_right(SDL_Rect *box, int width);
SDL_Rect inset(SDL_Rect box, int across, int down);

void fill(canvas_t *canvas, SDL_Rect box, color_t color);
void outline(canvas_t *canvas, SDL_Rect box, int thickness, color_t color);
void clip(canvas_t *canvas, const SDL_Rect *box); /* NULL for none */

int text_width(canvas_t *canvas, font_id_t font, const char *text);
int line_height(const canvas_t *canvas, font_id_t font);

/* One line, in the middle of the box's height, that ends in an ellipsis if it is too long. Gives its width. */
int draw_text(canvas_t *canvas, style_t style, SDL_Rect box, const char *text);
void draw_centered(canvas_t *canvas, style_t style, SDL_Rect box, const char *text);

/* These take the text, and a gap after it, off that end of the box. */
void put_left(canvas_t *canvas, style_t style, SDL_Rect *box, const char *text);
void put_right(canvas_t *canvas, style_t style, SDL_Rect *box, const char *text);

/* Wraps at spaces, and takes its lines off the top of the box. The last line that fits gets the ellipsis. */
void put_paragraph(canvas_t *canvas, style_t style, SDL_Rect *box, const char *text);
int paragraph_height(canvas_t *canvas, font_id_t font, int width, const char *text);

#endif
