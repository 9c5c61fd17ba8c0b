#include "frontend/output/terminal.h"

#include <string.h>

enum { HALF_LIT = 128 };

typedef struct {
    FILE *out;
    const glow_t *glow;
    const uint8_t *levels;
} canvas_t;

static unsigned level_at(const canvas_t *canvas, unsigned x, unsigned y)
{
    const panel_t *panel = canvas->glow->panel;
    return x < panel->width && y < panel->height ? canvas->levels[y * panel->width + x] : 0;
}

static void color_line(const canvas_t *canvas, unsigned y)
{
    const panel_t *panel = canvas->glow->panel;
    uint8_t pair[6] = {0}, last[6];
    for (unsigned x = 0; x < panel->width; x++) {
        memcpy(last, pair, sizeof pair);
        glass_color(canvas->glow, x, y, pair);
        if (y + 1 < panel->height)
            glass_color(canvas->glow, x, y + 1, pair + 3);
        if (!x || memcmp(pair, last, sizeof pair) != 0)
            fprintf(canvas->out, "\033[38;2;%u;%u;%u;48;2;%u;%u;%um", pair[0], pair[1], pair[2], pair[3], pair[4],
                    pair[5]);
        fputs("▀", canvas->out);
    }
    fputs("\033[0m", canvas->out);
}

/* Two pixels that are alike are one shade. Where they differ, the edge matters more. */
static void plain_line(const canvas_t *canvas, unsigned y)
{
    static const char *const shades[] = {" ", "░", "▒", "▓", "█"};
    for (unsigned x = 0; x < canvas->glow->panel->width; x++) {
        unsigned upper = level_at(canvas, x, y), lower = level_at(canvas, x, y + 1);
        if (upper >= lower + HALF_LIT || lower >= upper + HALF_LIT)
            fputs(upper > lower ? "▀" : "▄", canvas->out);
        else
            fputs(shades[(upper + lower + 96) / 128], canvas->out);
    }
}

static void braille_line(const canvas_t *canvas, unsigned y, bool color)
{
    static const uint8_t dots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    for (unsigned x = 0; x < canvas->glow->panel->width; x += 2) {
        unsigned pattern = 0, most = 0;
        uint8_t rgb[3] = {0};
        for (unsigned i = 0; i < 8; i++) {
            unsigned level = level_at(canvas, x + i % 2, y + i / 2);
            pattern |= level >= HALF_LIT / 4 ? dots[i / 2][i % 2] : 0;
            if (level > most)
                glass_color(canvas->glow, x + i % 2, y + i / 2, rgb);
            most = level > most ? level : most;
        }
        if (color)
            fprintf(canvas->out, "\033[38;2;%u;%u;%u;48;2;0;0;0m", rgb[0], rgb[1], rgb[2]);
        fprintf(canvas->out, "\xE2%c%c", 0xA0 | pattern >> 6, 0x80 | (pattern & 0x3F));
    }
    fputs(color ? "\033[0m" : "", canvas->out);
}

static void ruled_line(FILE *out, const char *left, const char *fill, const char *right, unsigned width)
{
    fputs(left, out);
    while (width--)
        fputs(fill, out);
    fprintf(out, "%s\n", right);
}

void terminal_picture(FILE *out, const glow_t *glow, const uint8_t *levels, bool color, unsigned columns)
{
    const panel_t *panel = glow->panel;
    canvas_t canvas = {out, glow, levels};
    bool is_narrow = columns && columns < panel->width + 2U;
    unsigned width = is_narrow ? (panel->width + 1U) / 2 : panel->width, rows = is_narrow ? 4 : 2;
    ruled_line(out, "┌", "─", "┐", width);
    for (unsigned y = 0; y < panel->height; y += rows) {
        if (color && !is_narrow && y && glass_row_position(panel, y) - glass_row_position(panel, y - 2) >= 4)
            ruled_line(out, "│\033[48;2;0;0;0m", " ", "\033[0m│", width);
        fputs("│", out);
        if (is_narrow)
            braille_line(&canvas, y, color);
        else if (color)
            color_line(&canvas, y);
        else
            plain_line(&canvas, y);
        fputs("│\n", out);
    }
    ruled_line(out, "└", "─", "┘", width);
}
