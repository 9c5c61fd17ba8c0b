/* Comparing the pixels with a golden picture, for the library and for the command line, which adds PNG. */
#ifndef OLEDEMU_GOLDEN_H
#define OLEDEMU_GOLDEN_H

#include "emu/inspect.h"

typedef enum {
    GOLDEN_SAME,
    GOLDEN_UPDATED,
    GOLDEN_DIFFERS,
    GOLDEN_MISSING,
    GOLDEN_UNUSABLE, /* malformed, or it cannot be read or written */
    GOLDEN_MISUSED,
} verdict_t;

static inline bool verdict_fails(verdict_t verdict)
{
    return verdict > GOLDEN_UPDATED;
}

typedef struct {
    unsigned width, height, max_level;
    uint8_t levels[MAX_PIXELS];
} picture_t;

typedef struct {
    unsigned width, height;
    uint8_t *rgb;
} drawing_t;

/* One kind of file. Each call gives NULL, or why it failed. */
typedef struct {
    void *context;

    /* Scales the file to the levels of `actual`. Of a picture of another size, it fills in the size alone. */
    const char *(*read)(void *context, const char *path, const picture_t *actual, picture_t *expected);
    const char *(*write)(void *context, const char *path, const picture_t *picture);
    const char *(*draw)(void *context, const char *path, const drawing_t *drawing);
    const char *how_to_update;
} golden_format_t;

extern const golden_format_t netpbm_format;

/* What the command line knows of a run, and the library does not. Start from zero. */
typedef struct {
    const char *keep_because; /* if it is not NULL, the golden is not updated: "the program failed" */
    bool may_be_dark;         /* the user has allowed the fault that keeps the glass dark */
    ps_t last_lit_ps;         /* 0 if no pixel is known to have been lit */
    const uint8_t *light;     /* if it is not NULL, it is compared in place of the levels: shares of white, of 255 */
} golden_run_t;

bool golden_wants_update(const oledemu_golden_t *golden);

verdict_t golden_compare(oledemu_t *oled, const oledemu_golden_t *golden, const golden_format_t *format,
                         const golden_run_t *run, oledemu_difference_t *difference);

/* "menu.diff.png" for "menu.pbm" and ".png". The caller frees it; NULL if memory was short. */
char *golden_diff_path(const char *path, const char *extension);

bool golden_ignores(const oledemu_golden_t *golden, unsigned x, unsigned y);

/* Expected, actual and difference side by side. The caller frees `rgb`, which is NULL if memory was short. */
drawing_t golden_draw(const oledemu_golden_t *golden, const picture_t *expected, const picture_t *actual);

/* To the nearest level. */
static inline uint8_t scale_level(unsigned value, unsigned max_value, unsigned max_level)
{
    return (uint8_t)((2UL * value * max_level + max_value) / (2UL * max_value));
}

#endif
