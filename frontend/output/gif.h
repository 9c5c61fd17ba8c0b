/* An animated GIF, a picture at a time. */
#ifndef OLEDEMU_GIF_H
#define OLEDEMU_GIF_H

#include "frontend/common/output_file.h"
#include "frontend/output/glass.h"

/* Start from zero, and open `output`. */
typedef struct {
    output_t output;
    indexed_image_t last;
    bool has_header, failed;
} gif_t;

/* Every picture has the size of the first, and lasts for a centisecond or more. The GIF frees its indexes. */
void gif_add(gif_t *gif, indexed_image_t image, uint64_t centiseconds);

/* With a null error, the file is abandoned. */
bool gif_close(gif_t *gif, error_text_t *error);

#endif
