#include "frontend/output/pictures.h"

#include "frontend/common/output_file.h"

#include <stdlib.h>

bool write_glass_png(const char *path, const glow_t *glow, unsigned scale, error_text_t *error)
{
    image_t image = glass_render(glow, scale);
    bool written = write_png(path, &image, error);
    free(image.rgb);
    return written;
}

bool write_levels(const char *path, oledemu_t *oled, error_text_t *error)
{
    uint8_t levels[MAX_PIXELS];
    output_t output;
    if (!output_open(&output, path, error))
        return false;
    oledemu_pixels(oled, levels, sizeof levels);
    fprintf(output.file, "P5\n%u %u\n%u\n", oledemu_width(oled), oledemu_height(oled), oledemu_max_level(oled));
    fwrite(levels, oledemu_width(oled), oledemu_height(oled), output.file);
    return output_commit(&output, error);
}
