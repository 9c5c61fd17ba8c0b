/* What the page has in place of the outputs that need a library or a terminal. */
#include "frontend/output/animation.h"
#include "frontend/output/pictures.h"
#include "frontend/session/progress.h"
#include "frontend/web/script.h"

/* The image becomes the member of the reply that `path` names, and the browser makes a PNG of it. */
bool write_png(const char *path, const image_t *image, error_text_t *error)
{
    if (!image->rgb)
        return fail(error, "not enough memory for the picture");
    reply_image(path, image->width, image->height, image->rgb);
    return true;
}

animation_t *animation_start(sweeps_t *sweeps, const animation_options_t *options, error_text_t *error)
{
    (void)sweeps, (void)options;
    fail(error, "the page writes no animation");
    return NULL;
}

bool animation_end(animation_t *animation, error_text_t *error)
{
    (void)animation, (void)error;
    return true;
}

void progress_show(progress_t *progress, double fraction)
{
    (void)progress;
    script_progress(fraction);
}

void progress_clear(progress_t *progress)
{
    (void)progress;
}
