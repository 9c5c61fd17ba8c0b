/* An animated GIF, a picture at a time. */
#ifndef OLEDEMU_GIF_H
#define OLEDEMU_GIF_H

#include "frontend/common/output_file.h"
#include "frontend/output/glass.h"

#include <cgif.h>

/* Start from zero, and open `output`. */
typedef struct {
    output_t output;
    CGIF *encoder;
    bool failed;
} gif_t;

/* Every picture has the size of the first. */
void gif_add(gif_t *gif, const image_t *image, uint64_t centiseconds);

/* With a null error, the file is abandoned. */
bool gif_close(gif_t *gif, error_text_t *error);

#endif
