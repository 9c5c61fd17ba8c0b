/* PNG files, by libpng. The page has the browser write them instead. */
#include "frontend/common/output_file.h"
#include "frontend/output/pictures.h"

#include <png.h>

bool write_png(const char *path, const image_t *image, error_text_t *error)
{
    output_t output;
    if (!image->rgb)
        return fail(error, "%s: not enough memory for the picture", path);
    if (!output_open(&output, path, error))
        return false;
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = image->width, .height = image->height, .format = PNG_FORMAT_RGB};
    if (png_image_write_to_stdio(&png, output.file, 0, image->rgb, 0, NULL))
        return output_commit(&output, error);
    output_abandon(&output);
    return fail(error, "%s: cannot be written: %s", path, png.message);
}
