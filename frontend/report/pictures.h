/* Picture files. */
#ifndef OLEDEMU_PICTURES_H
#define OLEDEMU_PICTURES_H

#include "frontend/common/problem.h"
#include "frontend/report/glass.h"

bool write_png(const char *path, const image_t *image, problem_t *problem);
bool write_glass_png(const char *path, const glow_t *glow, unsigned scale, problem_t *problem);

/* A binary PGM of the levels that oledemu_pixels() gives. */
bool write_levels(const char *path, oledemu_t *oled, problem_t *problem);

#endif
