#include "frontend/output/glass.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

glow_t glass_glow(oledemu_t *oled, float *cd_m2)
{
    oledemu_light(oled, cd_m2, MAX_PIXELS);
    return (glow_t){inspect_panel(oled), cd_m2, inspect_state(oled).full_cd_m2};
}

/* The eye adapts, and a monitor has less range than the glass. So the top level is compressed: the stated luminance
 * is 0.8 of white, and the dimmest setting can still be read. The levels under it stay linear. */
static float exposure(const glow_t *glow)
{
    float share = glow->full_cd_m2 / glow->panel->cd_m2;
    if (share <= 0)
        return 0;
    float top = share <= 1 ? 0.02F + 0.78F * powf(share, 0.8F) : 1 - 0.2F / share;
    return top / glow->full_cd_m2;
}

/* CIE 1931 x, y to linear sRGB (IEC 61966-2-1), as bright as it goes. What lies outside the gamut is clipped. */
static void tint_of_row(const panel_t *panel, unsigned y, float tint[3])
{
    const zone_t *zone = panel->zones;
    for (; y >= zone->rows; zone++)
        y -= zone->rows;
    float x = zone->cie_x / zone->cie_y, z = (1 - zone->cie_x - zone->cie_y) / zone->cie_y;
    tint[0] = fmaxf(0, 3.2406F * x - 1.5372F - 0.4986F * z);
    tint[1] = fmaxf(0, -0.9689F * x + 1.8758F + 0.0415F * z);
    tint[2] = fmaxf(0, 0.0557F * x - 0.2040F + 1.0570F * z);
    float most = fmaxf(tint[0], fmaxf(tint[1], tint[2]));
    for (int i = 0; i < 3; i++)
        tint[i] /= most;
}

static void encode(const float tint[3], float light, uint8_t rgb[3])
{
    for (int i = 0; i < 3; i++) {
        float linear = tint[i] * fminf(1, light);
        rgb[i] =
            (uint8_t)lroundf(255 * (linear <= 0.0031308F ? 12.92F * linear : 1.055F * powf(linear, 1 / 2.4F) - 0.055F));
    }
}

void glass_color(const glow_t *glow, unsigned x, unsigned y, uint8_t rgb[3])
{
    float tint[3];
    tint_of_row(glow->panel, y, tint);
    encode(tint, glow->cd_m2[y * glow->panel->width + x] * exposure(glow), rgb);
}

unsigned glass_row_position(const panel_t *panel, unsigned y)
{
    unsigned position = y;
    for (unsigned i = 0, end = 0; i + 1 < panel->zone_count; i++)
        if (y >= (end += panel->zones[i].rows))
            position += panel->zones[i].gap_rows;
    return position;
}

unsigned glass_row_pixels(const panel_t *panel, unsigned scale)
{
    float ratio = fminf(4, panel->pitch_mm[1] / panel->pitch_mm[0]);
    return (unsigned)fmaxf(1, roundf((float)scale * ratio));
}

/* How much of each picture pixel in a pitch the dot covers. */
static float coverage(const panel_t *panel, int axis, unsigned scale, unsigned pixel)
{
    float dot = scale < 3 ? (float)scale : (float)scale * panel->dot_mm[axis] / panel->pitch_mm[axis];
    return fminf(1, fmaxf(0, dot - (float)pixel));
}

/* A picture has few amounts of light, and working out a colour takes long. So the recent ones are remembered. */
enum { KNOWN_BITS = 8 };

typedef struct {
    float light;
    uint8_t pixel[3];
} known_color_t;

typedef struct {
    const glow_t *glow;
    unsigned scale;
    palette_t *palette; /* NULL for RGB */
    size_t pixel_bytes;
    float coverages[MAX_SCALE]; /* across a dot */
    float tint[3];
    known_color_t known[1 << KNOWN_BITS]; /* in that tint. An empty one is right as it is: no light is all zero */
} painter_t;

static const uint8_t *pixel_of_light(painter_t *painter, float light)
{
    uint32_t bits;
    memcpy(&bits, &light, sizeof bits);
    known_color_t *known = &painter->known[bits * UINT32_C(0x9E3779B1) >> (32 - KNOWN_BITS)];
    if (known->light != light) {
        known->light = light;
        encode(painter->tint, light, known->pixel);
        if (painter->palette)
            known->pixel[0] = palette_index(painter->palette, known->pixel);
    }
    return known->pixel;
}

static void take_tint_of_row(painter_t *painter, unsigned y)
{
    float tint[3];
    tint_of_row(painter->glow->panel, y, tint);
    if (tint[0] == painter->tint[0] && tint[1] == painter->tint[1] && tint[2] == painter->tint[2])
        return;
    memcpy(painter->tint, tint, sizeof tint);
    memset(painter->known, 0, sizeof painter->known);
}

static void paint_line(painter_t *painter, unsigned y, float gain, uint8_t *out)
{
    const unsigned width = painter->glow->panel->width;
    const size_t pixel_bytes = painter->pixel_bytes, dot_bytes = painter->scale * pixel_bytes;
    const float *light = painter->glow->cd_m2 + y * width;
    float last_light = 0;
    uint8_t dot[3 * MAX_SCALE];
    for (unsigned x = 0; x < width; x++) {
        if (light[x] <= 0)
            continue;
        for (unsigned i = 0; light[x] != last_light && i < painter->scale; i++)
            memcpy(dot + i * pixel_bytes, pixel_of_light(painter, light[x] * gain * painter->coverages[i]), 3);
        last_light = light[x];
        memcpy(out + x * dot_bytes, dot, dot_bytes);
    }
}

/* With a palette, the image's `rgb` holds one index for each pixel. */
static image_t paint(const glow_t *glow, unsigned scale, palette_t *palette)
{
    const panel_t *panel = glow->panel;
    painter_t painter = {.glow = glow, .scale = scale, .palette = palette, .pixel_bytes = palette ? 1 : 3};
    for (unsigned i = 0; i < MAX_SCALE; i++)
        painter.coverages[i] = coverage(panel, 0, scale, i);
    unsigned down = glass_row_pixels(panel, scale);
    image_t image = {panel->width * scale, glass_row_position(panel, panel->height) * down, NULL};
    size_t stride = painter.pixel_bytes * image.width;
    float gain = exposure(glow);
    image.rgb = calloc(image.height, stride);
    for (unsigned y = 0; y < panel->height && image.rgb; y++) {
        uint8_t *line = image.rgb + stride * glass_row_position(panel, y) * down;
        take_tint_of_row(&painter, y);
        for (unsigned i = 0; i < down; i++, line += stride) {
            float covered = coverage(panel, 1, down, i);
            if (i && covered >= 1)
                memcpy(line, line - stride, stride);
            else
                paint_line(&painter, y, gain * covered, line);
        }
    }
    return image;
}

image_t glass_render(const glow_t *glow, unsigned scale)
{
    return paint(glow, scale, NULL);
}

indexed_image_t glass_render_indexed(const glow_t *glow, unsigned scale)
{
    indexed_image_t indexed = {.palette.count = 1}; /* black, which a zeroed pixel is */
    image_t image = paint(glow, scale, &indexed.palette);
    indexed.width = image.width;
    indexed.height = image.height;
    indexed.indexes = image.rgb;
    return indexed;
}
