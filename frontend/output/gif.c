#include "frontend/output/gif.h"

#include <stdlib.h>
#include <string.h>

enum { PALETTE_SIZE = 256 };

typedef struct {
    uint8_t rgb[3 * PALETTE_SIZE];
    unsigned count;
} palette_t;

/* A frame has few colours, so they go in as they are. Past 256, the nearest stands in. */
static uint8_t palette_index(palette_t *palette, const uint8_t *rgb)
{
    unsigned nearest = 0, least = UINT32_MAX;
    for (unsigned i = 0; i < palette->count && least; i++) {
        const uint8_t *entry = palette->rgb + 3 * i;
        unsigned distance = (unsigned)(abs(entry[0] - rgb[0]) + abs(entry[1] - rgb[1]) + abs(entry[2] - rgb[2]));
        nearest = distance < least ? i : nearest;
        least = distance < least ? distance : least;
    }
    if (!least || palette->count == PALETTE_SIZE)
        return (uint8_t)nearest;
    memcpy(palette->rgb + 3 * palette->count, rgb, 3);
    return (uint8_t)palette->count++;
}

static int write_to_file(void *file, const uint8_t *bytes, const size_t count)
{
    return fwrite(bytes, 1, count, file) == count ? 0 : -1;
}

void gif_add(gif_t *gif, const image_t *image, uint64_t centiseconds)
{
    if (!gif->encoder)
        gif->encoder = cgif_newgif(&(CGIF_Config){.attrFlags = CGIF_ATTR_IS_ANIMATED | CGIF_ATTR_NO_GLOBAL_TABLE,
                                                  .width = (uint16_t)image->width,
                                                  .height = (uint16_t)image->height,
                                                  .pWriteFn = write_to_file,
                                                  .pContext = gif->output.file});
    size_t count = (size_t)image->width * image->height;
    uint8_t *indexes = malloc(count);
    palette_t palette = {.count = 0};
    gif->failed |= !gif->encoder || !indexes || !image->rgb;
    for (size_t i = 0; i < count && !gif->failed; i++) {
        const uint8_t *rgb = image->rgb + 3 * i;
        indexes[i] = i && memcmp(rgb, rgb - 3, 3) == 0 ? indexes[i - 1] : palette_index(&palette, rgb);
    }
    /* A delay has 16 bits, so a picture that stands for over ten minutes is repeated. */
    for (uint16_t delay; centiseconds && !gif->failed; centiseconds -= delay) {
        delay = centiseconds < UINT16_MAX ? (uint16_t)centiseconds : UINT16_MAX;
        CGIF_FrameConfig frame = {.pLocalPalette = palette.rgb,
                                  .pImageData = indexes,
                                  .attrFlags = CGIF_FRAME_ATTR_USE_LOCAL_TABLE,
                                  .delay = delay,
                                  .numLocalPaletteEntries = (uint16_t)palette.count};
        gif->failed = cgif_addframe(gif->encoder, &frame) != CGIF_OK;
    }
    free(indexes);
}

bool gif_close(gif_t *gif, error_text_t *error)
{
    bool encoded = gif->encoder && cgif_close(gif->encoder) == CGIF_OK && !gif->failed;
    gif->encoder = NULL;
    if (error && encoded)
        return output_commit(&gif->output, error);
    if (error)
        fail(error, "%s: the GIF cannot be written", gif->output.path);
    output_abandon(&gif->output);
    return false;
}
