/* The look of the glass: its dots, its colours and its brightness, in sRGB. */
#ifndef OLEDEMU_GLASS_IMAGE_H
#define OLEDEMU_GLASS_IMAGE_H

#include "emu/inspect.h"
#include "frontend/output/palette.h"

enum { MAX_SCALE = 32, DEFAULT_SCALE = 6 };

/* Light as the emulator gives it. `full_cd_m2` is what the top level has, which sets the exposure. */
typedef struct {
    const panel_t *panel;
    const float *cd_m2;
    float full_cd_m2;
} glow_t;

typedef struct {
    unsigned width, height;
    uint8_t *rgb; /* the caller frees it; NULL if memory was short */
} image_t;

typedef struct {
    unsigned width, height;
    uint8_t *indexes; /* the caller frees them; NULL if memory was short */
    palette_t palette;
} indexed_image_t;

/* The present state, with the light in the caller's buffer of MAX_PIXELS. */
glow_t glass_glow(oledemu_t *oled, float *cd_m2);

/* The colour of one dot. */
void glass_color(const glow_t *glow, unsigned x, unsigned y, uint8_t rgb[3]);

/* `scale` is picture pixels to a pitch. From 3 up, the dots have their real share of it. */
image_t glass_render(const glow_t *glow, unsigned scale);
indexed_image_t glass_render_indexed(const glow_t *glow, unsigned scale);

/* Where a row is, in pitches from the top, with the gaps between zones. The height gives the whole. */
unsigned glass_row_position(const panel_t *panel, unsigned y);
unsigned glass_row_pixels(const panel_t *panel, unsigned scale); /* picture pixels to a vertical pitch */

#endif
