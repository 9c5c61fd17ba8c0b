/* Picture files. */
#ifndef OLEDEMU_PICTURES_H
#define OLEDEMU_PICTURES_H

#include "frontend/common/error.h"
#include "frontend/output/glass.h"

bool write_png(const char *path, const image_t *image, error_text_t *error);
bool write_glass_png(const char *path, const glow_t *glow, unsigned scale, error_text_t *error);

/* A binary PGM of the levels that oledemu_pixels() gives. */
bool write_levels(const char *path, oledemu_t *oled, error_text_t *error);

#endif
