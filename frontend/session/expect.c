/* A PNG golden is either the levels, one gray pixel a dot, or the glass as --png draws it, at any scale. */
#include "frontend/session/expect.h"

#include "frontend/common/output_file.h"
#include "frontend/output/pictures.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

/* Of 255. The dimmest setting of a lit dot is drawn at 39, and powf() may round differently elsewhere. */
enum { DARKEST_LIT = 16, COLOR_SLACK = 1 };

typedef struct {
    oledemu_t *oled;
    const glow_t *seen;   /* under --compare light; else NULL */
    unsigned glass_scale; /* of the golden that was read; 0 unless it shows the glass */
    error_text_t error;
    float cd_m2[MAX_PIXELS];
} expecting_t;

static unsigned brightest(const uint8_t *rgb)
{
    unsigned most = rgb[0] > rgb[1] ? rgb[0] : rgb[1];
    return most > rgb[2] ? most : rgb[2];
}

static bool is_neutral(const image_t *image)
{
    for (size_t i = 0; i < (size_t)3 * image->width * image->height; i += 3)
        if (image->rgb[i] != image->rgb[i + 1] || image->rgb[i] != image->rgb[i + 2])
            return false;
    return true;
}

/* 0 if the glass has that size at no scale. */
static unsigned glass_scale_of(const panel_t *panel, unsigned width, unsigned height)
{
    unsigned scale = width / panel->width;
    bool fits = scale && scale <= MAX_SCALE && width == scale * panel->width &&
                height == glass_row_position(panel, panel->height) * glass_row_pixels(panel, scale);
    return fits ? scale : 0;
}

static glow_t compared_glow(expecting_t *expecting)
{
    return expecting->seen ? *expecting->seen : glass_glow(expecting->oled, expecting->cd_m2);
}

/* How bright each level is drawn under the present contrast and gray table. */
static void shades_of_levels(expecting_t *expecting, unsigned max_level, unsigned *shades)
{
    const panel_t *panel = inspect_panel(expecting->oled);
    const uint8_t *widths = inspect_settings(expecting->oled)->gray;
    float full_cd_m2 = compared_glow(expecting).full_cd_m2, cd_m2;
    glow_t glow = {panel, &cd_m2, full_cd_m2 > 0 ? full_cd_m2 : panel->cd_m2};
    for (unsigned level = 0; level <= max_level; level++) {
        uint8_t rgb[3], top = expecting->seen ? UINT8_MAX : widths[GRAY_LEVELS - 1];
        cd_m2 = top ? glow.full_cd_m2 * (float)(expecting->seen ? level : widths[level]) / (float)top : 0;
        glass_color(&glow, 0, 0, rgb);
        shades[level] = brightest(rgb);
    }
}

static uint8_t nearest_level(const unsigned *shades, unsigned max_level, unsigned shade)
{
    uint8_t nearest = 0;
    for (unsigned level = 1; level <= max_level; level++)
        if (abs((int)shades[level] - (int)shade) < abs((int)shades[nearest] - (int)shade))
            nearest = (uint8_t)level;
    return nearest;
}

/* Two levels can look alike, so a dot that looks as it does now has the level that it has now. */
static void read_glass(expecting_t *expecting, const image_t *image, const picture_t *actual, picture_t *expected)
{
    glow_t glow = compared_glow(expecting);
    unsigned scale = expecting->glass_scale, down = glass_row_pixels(glow.panel, scale), shades[UINT8_MAX + 1];
    shades_of_levels(expecting, actual->max_level, shades);
    for (unsigned i = 0; i < actual->width * actual->height; i++) {
        unsigned x = i % actual->width, y = i / actual->width;
        size_t corner = (size_t)glass_row_position(glow.panel, y) * down * image->width + x * scale;
        unsigned shade = brightest(image->rgb + 3 * corner);
        uint8_t now[3];
        glass_color(&glow, x, y, now);
        if (abs((int)shade - (int)brightest(now)) <= COLOR_SLACK)
            expected->levels[i] = actual->levels[i];
        else
            expected->levels[i] =
                actual->max_level == 1 ? shade >= DARKEST_LIT : nearest_level(shades, actual->max_level, shade);
    }
}

static const char *decode_png(expecting_t *expecting, png_image *png, const picture_t *actual, picture_t *expected)
{
    unsigned scale = glass_scale_of(inspect_panel(expecting->oled), png->width, png->height);
    bool is_dot_for_dot = png->width == actual->width && png->height == actual->height;
    expected->width = scale ? actual->width : png->width;
    expected->height = scale ? actual->height : png->height;
    if (!scale && !is_dot_for_dot)
        return NULL;
    png->format = PNG_FORMAT_RGB;
    png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    image_t image = {png->width, png->height, calloc(png->height, (size_t)3 * png->width)};
    if (!image.rgb || !png_image_finish_read(png, NULL, image.rgb, 0, NULL)) {
        fail(&expecting->error, "%s", image.rgb ? png->message : "not enough memory");
        free(image.rgb);
        return expecting->error.text;
    }
    expecting->glass_scale = is_dot_for_dot && is_neutral(&image) ? 0 : scale;
    if (expecting->glass_scale)
        read_glass(expecting, &image, actual, expected);
    else
        for (size_t i = 0; i < (size_t)actual->width * actual->height; i++)
            expected->levels[i] = scale_level(brightest(image.rgb + 3 * i), UINT8_MAX, actual->max_level);
    free(image.rgb);
    return NULL;
}

static bool is_png_file(const char *path)
{
    uint8_t signature[8];
    FILE *file = fopen(path, "rb");
    bool is_png = file && fread(signature, sizeof signature, 1, file) && !png_sig_cmp(signature, 0, sizeof signature);
    if (file)
        fclose(file);
    return is_png;
}

static const char *read_golden(void *context, const char *path, const picture_t *actual, picture_t *expected)
{
    expecting_t *expecting = context;
    if (!is_png_file(path)) {
        const char *why = netpbm_format.read(NULL, path, actual, expected);
        return why && has_extension(path, ".png") ? "it is not a PNG" : why;
    }
    png_image png = {.version = PNG_IMAGE_VERSION};
    const char *why = expecting->error.text;
    if (png_image_begin_read_from_file(&png, path))
        why = decode_png(expecting, &png, actual, expected);
    else
        fail(&expecting->error, "%s", png.message);
    png_image_free(&png);
    return why;
}

/* The comparison names the file itself. */
static const char *cause_of(const expecting_t *expecting, const char *path)
{
    const char *text = expecting->error.text;
    return strncmp(text, path, strlen(path)) == 0 ? text + strlen(path) + strspn(text + strlen(path), ": ") : text;
}

static image_t image_of_levels(const picture_t *picture)
{
    size_t size = (size_t)3 * picture->width * picture->height;
    image_t image = {picture->width, picture->height, malloc(size)};
    for (size_t i = 0; image.rgb && i < size; i++)
        image.rgb[i] = scale_level(picture->levels[i / 3], picture->max_level, UINT8_MAX);
    return image;
}

/* A picture of the glass stays one, at its scale. */
static const char *write_golden(void *context, const char *path, const picture_t *picture)
{
    expecting_t *expecting = context;
    if (!has_extension(path, ".png"))
        return netpbm_format.write(NULL, path, picture);
    glow_t glow = compared_glow(expecting);
    image_t image = expecting->glass_scale ? glass_render(&glow, expecting->glass_scale) : image_of_levels(picture);
    bool written = write_png(path, &image, &expecting->error);
    free(image.rgb);
    return written ? NULL : cause_of(expecting, path);
}

static const char *write_drawing(void *context, const char *path, const drawing_t *drawing)
{
    expecting_t *expecting = context;
    if (has_extension(path, ".ppm") || has_extension(path, ".pgm"))
        return netpbm_format.draw(NULL, path, drawing);
    image_t image = {drawing->width, drawing->height, drawing->rgb};
    return write_png(path, &image, &expecting->error) ? NULL : cause_of(expecting, path);
}

static bool allows_darkness(const session_t *session)
{
    const oledemu_finding_t *cause = inspect_why_dark(session->oled);
    return cause && !finding_fails(session->options, cause);
}

static golden_format_t format_of(expecting_t *expecting)
{
    return (golden_format_t){expecting, read_golden, write_golden, write_drawing, "run again with --update-goldens"};
}

static verdict_t compare(session_t *session, oledemu_t *oled, const oledemu_golden_t *golden, const golden_run_t *run)
{
    expecting_t expecting = {.oled = oled};
    golden_format_t format = format_of(&expecting);
    return golden_compare(oled, golden, &format, run, &session->difference);
}

static void add_sentence(oledemu_difference_t *difference, const char *sentence)
{
    size_t used = strlen(difference->message);
    snprintf(difference->message + used, sizeof difference->message - used, " %s", sentence);
}

/* A golden of the glass as it is still passes, since 1.0.0 wrote such goldens. */
static verdict_t compare_in_mid_frame(session_t *session, oledemu_t *before_frame, const oledemu_golden_t *golden,
                                      const golden_run_t *run)
{
    oledemu_golden_t without_diff = *golden;
    without_diff.diff_path = NULL;
    if (!golden_wants_update(golden) && compare(session, session->oled, &without_diff, run) == GOLDEN_SAME)
        return GOLDEN_SAME;
    verdict_t verdict = compare(session, before_frame, golden, run);
    add_sentence(&session->difference, "A frame was being sent, so the picture is the one from before it.");
    return verdict;
}

static verdict_t compare_light(session_t *session, const appearance_t *appearance, const oledemu_golden_t *golden,
                               golden_run_t run)
{
    uint8_t shares[MAX_PIXELS];
    appearance_shares(appearance, shares);
    run.light = shares;
    expecting_t expecting = {.oled = session->oled, .seen = &appearance->glow};
    golden_format_t format = format_of(&expecting);
    return golden_compare(session->oled, golden, &format, &run, &session->difference);
}

bool session_expect(session_t *session, error_text_t *error)
{
    const options_t *options = session->options;
    if (!options->expect)
        return true;
    appearance_t *appearance = session_appearance(session);
    if (!appearance)
        return fail(error, "not enough memory");
    char *beside = golden_diff_path(options->expect, ".png");
    oledemu_golden_t golden = {.path = options->expect,
                               .ignored = options->ignored,
                               .ignored_count = options->ignored_count,
                               .update = options->update_goldens,
                               .diff_path = options->diff ? options->diff : beside};
    frames_seen_t seen = frame_watch_look(session->frame_watch);
    golden_run_t run = {.keep_because = *session->failure ? "the run failed" : NULL,
                        .may_be_dark = allows_darkness(session),
                        .last_lit_ps = seen.last_lit_ps};
    if (seen.before_frame && seen.is_first_frame && !run.keep_because)
        run.keep_because = "the first frame is still being sent; give the program more time";
    bool is_in_mid_frame = seen.before_frame && !seen.is_first_frame;
    if (options->compares_light)
        session->verdict = compare_light(session, appearance, &golden, run);
    else if (is_in_mid_frame)
        session->verdict = compare_in_mid_frame(session, seen.before_frame, &golden, &run);
    else
        session->verdict = compare(session, session->oled, &golden, &run);
    if (!options->compares_light && appearance->period > 1)
        add_sentence(&session->difference, "The firmware shows several pictures in turn, so the pixels depend on when "
                                           "the run stops. To compare their mean, add --compare light.");
    free(appearance);
    free(beside);
    return session->verdict < GOLDEN_UNUSABLE || fail(error, "%s", session->difference.message);
}
