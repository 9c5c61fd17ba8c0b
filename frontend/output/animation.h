/* The frames as they are scanned: into a folder, into a GIF, and averaged over the last of them. */
#ifndef OLEDEMU_ANIMATION_H
#define OLEDEMU_ANIMATION_H

#include "frontend/common/error.h"
#include "frontend/output/glass.h"

#define MAX_AVERAGE_PS PS_S

typedef struct animation animation_t;

typedef struct {
    const char *folder, *gif; /* each may be NULL */
    ps_t average_ps;          /* or 0 */
    unsigned scale;
} animation_options_t;

/* Takes the instance's frame callback. */
animation_t *animation_start(oledemu_t *oled, const animation_options_t *options, error_text_t *error);

/* The mean light of the last average_ps, in a buffer of MAX_PIXELS. False if no frame has been scanned. */
bool animation_average(animation_t *animation, float *cd_m2, glow_t *glow);

/* Finishes the files, or with a null error abandons them. If nothing was scanned, they show the final state. */
bool animation_end(animation_t *animation, error_text_t *error);

#endif
