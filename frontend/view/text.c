/* Fonts, and text made of cached glyphs. */
#include "frontend/common/unicode.h"
#include "frontend/view/canvas.h"

#include <fontconfig/fontconfig.h>

enum { ELLIPSIS = 0x2026, REPLACEMENT = 0xFFFD, WORD_GAP_POINTS = 10 };

static const struct {
    const char *pattern;
    int size_points;
} font_table[FONT_COUNT] = {
    [FONT_TEXT] = {"DejaVu Sans,sans-serif", 13},
    [FONT_BOLD] = {"DejaVu Sans,sans-serif:bold", 12},
    [FONT_SMALL] = {"DejaVu Sans,sans-serif", 11},
    [FONT_MONO] = {"DejaVu Sans Mono,monospace", 12},
};

static TTF_Font *open_face(FcConfig *config, const char *name, int size)
{
    FcPattern *pattern = FcNameParse((const FcChar8 *)name);
    if (!pattern)
        return NULL;
    FcResult result;
    FcChar8 *path;
    FcConfigSubstitute(config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcPattern *match = FcFontMatch(config, pattern, &result);
    bool is_found = match && FcPatternGetString(match, FC_FILE, 0, &path) == FcResultMatch;
    TTF_Font *face = is_found ? TTF_OpenFont((const char *)path, size) : NULL;
    if (match)
        FcPatternDestroy(match);
    FcPatternDestroy(pattern);
    return face;
}

bool canvas_load_fonts(canvas_t *canvas, float scale, error_text_t *error)
{
    canvas_drop_fonts(canvas);
    canvas->scale = scale;
    FcConfig *config = FcInitLoadConfigAndFonts();
    bool is_loaded = config;
    for (font_id_t id = 0; is_loaded && id < FONT_COUNT; id++) {
        canvas->fonts[id].face = open_face(config, font_table[id].pattern, points(canvas, font_table[id].size_points));
        is_loaded = canvas->fonts[id].face;
    }
    if (config)
        FcConfigDestroy(config);
    return is_loaded || fail(error, "no font can be found; install one, such as fonts-dejavu-core");
}

void canvas_drop_fonts(canvas_t *canvas)
{
    for (font_t *font = canvas->fonts; font < canvas->fonts + FONT_COUNT; font++) {
        for (glyph_t *glyph = font->glyphs; glyph < font->glyphs + CACHED_GLYPHS; glyph++)
            if (glyph->texture)
                SDL_DestroyTexture(glyph->texture);
        if (font->face)
            TTF_CloseFont(font->face);
        SDL_zerop(font);
    }
}

static const glyph_t *glyph_of(canvas_t *canvas, font_id_t id, uint32_t code)
{
    font_t *font = &canvas->fonts[id];
    glyph_t *glyph = &font->glyphs[code % CACHED_GLYPHS];
    if (glyph->code == code)
        return glyph;
    if (glyph->texture)
        SDL_DestroyTexture(glyph->texture);
    *glyph = (glyph_t){.code = code};
    TTF_GlyphMetrics32(font->face, code, &glyph->left, NULL, NULL, NULL, &glyph->advance);
    glyph->left = SDL_min(0, glyph->left);
    SDL_Surface *surface =
        code > ' ' ? TTF_RenderGlyph32_Blended(font->face, code, (SDL_Color){255, 255, 255, 255}) : NULL;
    if (surface) {
        glyph->texture = SDL_CreateTextureFromSurface(canvas->renderer, surface);
        glyph->width = surface->w;
        glyph->height = surface->h;
        SDL_FreeSurface(surface);
    }
    return glyph;
}

static const glyph_t *take_glyph(canvas_t *canvas, font_id_t font, const char **text)
{
    uint32_t code;
    size_t length = unicode_decode(*text, &code);
    *text += length ? length : 1;
    return glyph_of(canvas, font, !length ? REPLACEMENT : code < ' ' ? ' ' : code);
}

/* The end of as much of the text as fits. */
static const char *fitting(canvas_t *canvas, font_id_t font, const char *text, int width)
{
    for (const char *next = text; *text; text = next)
        if ((width -= take_glyph(canvas, font, &next)->advance) < 0)
            break;
    return text;
}

int text_width(canvas_t *canvas, font_id_t font, const char *text)
{
    int width = 0;
    while (*text)
        width += take_glyph(canvas, font, &text)->advance;
    return width;
}

int line_height(const canvas_t *canvas, font_id_t font)
{
    return points(canvas, font_table[font].size_points + 6);
}

static int draw_glyph(canvas_t *canvas, const glyph_t *glyph, color_t color, int x, int y)
{
    if (glyph->texture) {
        SDL_SetTextureColorMod(glyph->texture, (Uint8)(color >> 16), (Uint8)(color >> 8), (Uint8)color);
        SDL_RenderCopy(canvas->renderer, glyph->texture, NULL,
                       &(SDL_Rect){x + glyph->left, y, glyph->width, glyph->height});
    }
    return glyph->advance;
}

/* All fonts share the baseline of the plain one, so that they can stand side by side. */
static int top_of_line(const canvas_t *canvas, font_id_t font, SDL_Rect box)
{
    const TTF_Font *plain = canvas->fonts[FONT_TEXT].face;
    return box.y + (box.h - TTF_FontHeight(plain)) / 2 + TTF_FontAscent(plain) -
           TTF_FontAscent(canvas->fonts[font].face);
}

static int draw_part(canvas_t *canvas, style_t style, SDL_Rect box, const char *text, const char *end)
{
    int width = 0, y = top_of_line(canvas, style.font, box);
    while (text < end)
        width += draw_glyph(canvas, take_glyph(canvas, style.font, &text), style.color, box.x + width, y);
    return width;
}

int draw_text(canvas_t *canvas, style_t style, SDL_Rect box, const char *text)
{
    const char *end = fitting(canvas, style.font, text, box.w);
    if (!*end)
        return draw_part(canvas, style, box, text, end);
    end = fitting(canvas, style.font, text, box.w - glyph_of(canvas, style.font, ELLIPSIS)->advance);
    if (end == text)
        return 0;
    int width = draw_part(canvas, style, box, text, end);
    return width + draw_glyph(canvas, glyph_of(canvas, style.font, ELLIPSIS), style.color, box.x + width,
                              top_of_line(canvas, style.font, box));
}

void draw_centered(canvas_t *canvas, style_t style, SDL_Rect box, const char *text)
{
    cut_left(&box, (box.w - text_width(canvas, style.font, text)) / 2);
    draw_text(canvas, style, box, text);
}

void put_left(canvas_t *canvas, style_t style, SDL_Rect *box, const char *text)
{
    if (*text)
        cut_left(box, draw_text(canvas, style, *box, text) + points(canvas, WORD_GAP_POINTS));
}

void put_right(canvas_t *canvas, style_t style, SDL_Rect *box, const char *text)
{
    draw_text(canvas, style, cut_right(box, text_width(canvas, style.font, text)), text);
    cut_right(box, *text ? points(canvas, WORD_GAP_POINTS) : 0);
}

/* Where the first line of a paragraph ends. It takes one character at least. */
static const char *end_of_line(canvas_t *canvas, font_id_t font, const char *text, int width)
{
    const char *end = fitting(canvas, font, text, width), *newline = memchr(text, '\n', (size_t)(end - text));
    if (newline || !*end)
        return newline ? newline : end;
    for (const char *space = end; space > text; space--)
        if (*space == ' ')
            return space;
    if (end == text)
        take_glyph(canvas, font, &end);
    return end;
}

static const char *after_break(const char *end)
{
    return end + (*end == ' ' || *end == '\n');
}

void put_paragraph(canvas_t *canvas, style_t style, SDL_Rect *box, const char *text)
{
    int height = line_height(canvas, style.font);
    for (const char *end; *text && box->h >= height; text = after_break(end)) {
        SDL_Rect line = cut_top(box, height);
        end = end_of_line(canvas, style.font, text, line.w);
        if (box->h < height)
            draw_text(canvas, style, line, text);
        else
            draw_part(canvas, style, line, text, end);
    }
}

int paragraph_height(canvas_t *canvas, font_id_t font, int width, const char *text)
{
    int height = 0;
    for (; *text; text = after_break(end_of_line(canvas, font, text, width)))
        height += line_height(canvas, font);
    return height;
}
