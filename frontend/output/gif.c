/* Nearly all the time goes into compression, so a frame holds only the band of lines that has changed. libcgif cannot
 * be told where a frame goes, and its own search for changes takes longer than it saves. So it makes a GIF of each
 * band, and the frames of those are joined here. The blocks are as in the GIF89a specification, sections 17 to 27. */
#include "frontend/output/gif.h"

#include "frontend/common/platform.h"

#include <cgif.h>

enum { HEADER_BYTES = 13, DESCRIPTOR_BYTES = 10, PLACE_OF_TOP = 3 };
enum { EXTENSION = 0x21, GRAPHIC_CONTROL = 0xF9, IMAGE = 0x2C, TRAILER = 0x3B };

typedef struct {
    unsigned top, height;
} band_t;

/* A frame must have at least one line. */
static band_t changed_band(const indexed_image_t *before, const indexed_image_t *image)
{
    size_t width = image->width;
    unsigned top = 0, last = image->height - 1;
    if (before->indexes && memcmp(&before->palette, &image->palette, sizeof image->palette) == 0) {
        while (top < last && memcmp(before->indexes + top * width, image->indexes + top * width, width) == 0)
            top++;
        while (top < last && memcmp(before->indexes + last * width, image->indexes + last * width, width) == 0)
            last--;
    }
    return (band_t){top, last - top + 1};
}

static int write_to_file(void *file, const uint8_t *bytes, const size_t count)
{
    return fwrite(bytes, 1, count, file) == count ? 0 : -1;
}

static bool encode_band(indexed_image_t *image, band_t band, uint16_t delay, FILE *file)
{
    CGIF *encoder = cgif_newgif(&(CGIF_Config){.attrFlags = CGIF_ATTR_IS_ANIMATED | CGIF_ATTR_NO_GLOBAL_TABLE,
                                               .width = (uint16_t)image->width,
                                               .height = (uint16_t)band.height,
                                               .pWriteFn = write_to_file,
                                               .pContext = file});
    CGIF_FrameConfig frame = {.pLocalPalette = image->palette.rgb,
                              .pImageData = image->indexes + (size_t)band.top * image->width,
                              .attrFlags = CGIF_FRAME_ATTR_USE_LOCAL_TABLE,
                              .delay = delay,
                              .numLocalPaletteEntries = (uint16_t)image->palette.count};
    bool is_added = encoder && cgif_addframe(encoder, &frame) == CGIF_OK;
    return encoder && cgif_close(encoder) == CGIF_OK && is_added;
}

/* Copies the one frame of a GIF, with its delay. The first frame is whole, and brings the header with it. */
static bool copy_frame(gif_t *gif, uint8_t *bytes, size_t size, unsigned top)
{
    size_t at = HEADER_BYTES, control = 0;
    for (; at + DESCRIPTOR_BYTES < size && bytes[at] == EXTENSION; at++) {
        control = bytes[at + 1] == GRAPHIC_CONTROL ? at : control;
        for (at += 2; at < size && bytes[at];)
            at += 1U + bytes[at];
    }
    if (!control || at + DESCRIPTOR_BYTES >= size || bytes[at] != IMAGE || bytes[size - 1] != TRAILER)
        return false;
    bytes[at + PLACE_OF_TOP] = (uint8_t)top;
    bytes[at + PLACE_OF_TOP + 1] = (uint8_t)(top >> 8);
    size_t first = gif->has_header ? control : 0;
    gif->has_header = true;
    return write_to_file(gif->output.file, bytes + first, size - 1 - first) == 0;
}

static bool add_frame(gif_t *gif, indexed_image_t *image, band_t band, uint16_t delay)
{
    memory_file_t memory;
    FILE *file = memory_file_open(&memory);
    if (!file)
        return false;
    bool is_encoded = encode_band(image, band, delay, file);
    uint8_t *bytes = (uint8_t *)memory_file_close(&memory);
    bool is_added = is_encoded && bytes && copy_frame(gif, bytes, memory.size, band.top);
    free(bytes);
    return is_added;
}

void gif_add(gif_t *gif, indexed_image_t image, uint64_t centiseconds)
{
    gif->failed |= !image.indexes;
    /* A delay has 16 bits, so a picture that stands for over ten minutes is repeated. */
    for (uint16_t delay; centiseconds && !gif->failed; centiseconds -= delay) {
        delay = centiseconds < UINT16_MAX ? (uint16_t)centiseconds : UINT16_MAX;
        gif->failed = !add_frame(gif, &image, changed_band(&gif->last, &image), delay);
    }
    free(gif->last.indexes);
    gif->last = image;
}

bool gif_close(gif_t *gif, error_text_t *error)
{
    bool is_whole = error && gif->has_header && !gif->failed && fputc(TRAILER, gif->output.file) != EOF;
    free(gif->last.indexes);
    gif->last.indexes = NULL;
    if (is_whole)
        return output_commit(&gif->output, error);
    if (error)
        fail(error, "%s: the GIF cannot be written", gif->output.path);
    output_abandon(&gif->output);
    return false;
}
