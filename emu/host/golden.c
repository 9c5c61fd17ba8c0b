#include "emu/host/golden.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Of 255. Mean light varies a little with the phase of the scan. The steps of a gray panel are 18 apart. */
enum { LIGHT_TOLERANCE = 12 };

typedef struct {
    oledemu_t *oled;
    const oledemu_golden_t *golden;
    const golden_run_t *run;
    const golden_format_t *format;
    oledemu_difference_t *difference;
    picture_t expected, actual;
} comparison_t;

static void add_to_message(oledemu_difference_t *difference, const char *format, ...)
{
    size_t used = strlen(difference->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(difference->message + used, sizeof difference->message - used, format, arguments);
    va_end(arguments);
}

bool golden_ignores(const oledemu_golden_t *golden, unsigned x, unsigned y)
{
    for (size_t i = 0; i < golden->ignored_count; i++) {
        const oledemu_region_t *region = &golden->ignored[i];
        if (x >= region->x && x - region->x < region->width && y >= region->y && y - region->y < region->height)
            return true;
    }
    return false;
}

/* A region may hang over the edge, but one that covers nothing is a slip. */
static bool regions_are_on_glass(const comparison_t *comparison)
{
    const picture_t *actual = &comparison->actual;
    for (size_t i = 0; i < comparison->golden->ignored_count; i++) {
        oledemu_region_t region = comparison->golden->ignored[i];
        if (region.x < actual->width && region.y < actual->height && region.width && region.height)
            continue;
        add_to_message(comparison->difference, "the ignored region %u,%u,%u,%u covers none of the %u x %u pixels",
                       region.x, region.y, region.width, region.height, actual->width, actual->height);
        return false;
    }
    return true;
}

static void forgive_small_differences(picture_t *expected, const picture_t *actual)
{
    for (unsigned i = 0; i < actual->width * actual->height; i++)
        if (abs(expected->levels[i] - actual->levels[i]) <= LIGHT_TOLERANCE)
            expected->levels[i] = actual->levels[i];
}

static void count_differences(const comparison_t *comparison)
{
    const picture_t *expected = &comparison->expected, *actual = &comparison->actual;
    oledemu_difference_t *difference = comparison->difference;
    unsigned left = actual->width, right = 0, top = 0, bottom = 0;
    for (unsigned i = 0; i < actual->width * actual->height; i++) {
        unsigned x = i % actual->width, y = i / actual->width;
        if (expected->levels[i] == actual->levels[i] || golden_ignores(comparison->golden, x, y))
            continue;
        left = x < left ? x : left;
        right = x > right ? x : right;
        top = difference->count++ ? top : y;
        bottom = y;
    }
    if (difference->count)
        difference->bounds = (oledemu_region_t){left, top, right - left + 1, bottom - top + 1};
}

static bool is_missing_file(const char *path)
{
    errno = 0;
    FILE *file = fopen(path, "rb");
    if (file)
        fclose(file);
    return !file && errno == ENOENT;
}

static verdict_t judge_picture(comparison_t *comparison)
{
    const char *path = comparison->golden->path;
    const golden_format_t *format = comparison->format;
    picture_t *expected = &comparison->expected, *actual = &comparison->actual;
    oledemu_difference_t *difference = comparison->difference;
    if (is_missing_file(path)) {
        add_to_message(difference, "there is no such golden");
        if (!golden_wants_update(comparison->golden))
            add_to_message(difference, ". To make it, %s", format->how_to_update);
        return GOLDEN_MISSING;
    }
    const char *why = format->read(format->context, path, actual, expected);
    if (why) {
        add_to_message(difference, "%s", why);
        return GOLDEN_UNUSABLE;
    }
    if (expected->width != actual->width || expected->height != actual->height) {
        difference->count = (size_t)actual->width * actual->height;
        difference->bounds = (oledemu_region_t){0, 0, actual->width, actual->height};
        add_to_message(difference, "the golden is %u x %u pixels, but the panel is %u x %u", expected->width,
                       expected->height, actual->width, actual->height);
        return GOLDEN_DIFFERS;
    }
    if (comparison->run->light)
        forgive_small_differences(expected, actual);
    count_differences(comparison);
    oledemu_region_t bounds = difference->bounds;
    if (difference->count)
        add_to_message(difference, "%lu pixel%s, in an area of %u x %u at x %u, y %u", (unsigned long)difference->count,
                       difference->count == 1 ? " differs" : "s differ", bounds.width, bounds.height, bounds.x,
                       bounds.y);
    else
        add_to_message(difference, "the picture matches");
    return difference->count ? GOLDEN_DIFFERS : GOLDEN_SAME;
}

bool golden_wants_update(const oledemu_golden_t *golden)
{
    const char *variable = getenv("OLEDEMU_UPDATE_GOLDENS");
    return golden->update || (variable && strcmp(variable, "1") == 0);
}

static bool is_blank(const picture_t *picture)
{
    for (size_t i = 0; i < LENGTH(picture->levels); i++)
        if (picture->levels[i])
            return false;
    return true;
}

/* Why the picture says nothing about the firmware, or an empty text. A blank golden matches any dead firmware. */
static words_t why_dead(const comparison_t *comparison)
{
    if (!inspect_moment(comparison->oled).byte_index)
        return words_of("nothing has reached the display");
    const oledemu_finding_t *cause = is_blank(&comparison->actual) ? inspect_why_dark(comparison->oled) : NULL;
    return cause && !comparison->run->may_be_dark ? words_of("a fault keeps the glass dark (%s)", cause->rule)
                                                  : (words_t){""};
}

static void explain_blank(const comparison_t *comparison)
{
    ps_t last_lit_ps = comparison->run->last_lit_ps;
    if (last_lit_ps)
        add_to_message(comparison->difference,
                       ". The glass was last lit at %s. To test that picture, stop the run before then with --for",
                       time_words(last_lit_ps).text);
}

static verdict_t update_golden(const comparison_t *comparison)
{
    const char *path = comparison->golden->path;
    const char *why = comparison->format->write(comparison->format->context, path, &comparison->actual);
    *comparison->difference = (oledemu_difference_t){.updated = !why};
    add_to_message(comparison->difference, "%.300s: %s", path, why ? why : "the golden is updated");
    if (!why && is_blank(&comparison->actual)) {
        add_to_message(comparison->difference, ", but it is blank, so it tests no drawing");
        explain_blank(comparison);
    }
    return why ? GOLDEN_UNUSABLE : GOLDEN_UPDATED;
}

/* False, with the reason added to the message, if the picture is not fit to be the golden. */
static bool may_update(const comparison_t *comparison, const char *why_dead_run)
{
    const char *why = comparison->run->keep_because ? comparison->run->keep_because : why_dead_run;
    bool would_blank = is_blank(&comparison->actual) && !is_blank(&comparison->expected);
    if (*why) {
        add_to_message(comparison->difference, ". It is not updated, because %s", why);
    } else if (would_blank) {
        add_to_message(comparison->difference,
                       ". It is not updated, because the glass is blank. If that is right, delete the golden first");
        explain_blank(comparison);
    }
    return !*why && !would_blank;
}

/* The verdict stands even if this fails. */
static void draw_difference(const comparison_t *comparison)
{
    const char *path = comparison->golden->diff_path;
    const golden_format_t *format = comparison->format;
    drawing_t drawing = golden_draw(comparison->golden, &comparison->expected, &comparison->actual);
    const char *why = drawing.rgb ? format->draw(format->context, path, &drawing) : "not enough memory";
    if (why)
        add_to_message(comparison->difference, " %.300s: %s.", path, why);
    else
        add_to_message(comparison->difference, " %.300s shows the expected picture, the actual one and the difference.",
                       path);
    free(drawing.rgb);
}

static verdict_t run_comparison(comparison_t *comparison)
{
    if (!regions_are_on_glass(comparison))
        return GOLDEN_MISUSED;
    verdict_t verdict = judge_picture(comparison);
    words_t dead = why_dead(comparison);
    if (verdict == GOLDEN_SAME && *dead.text) {
        add_to_message(comparison->difference, ", but the test does not pass, because %s", dead.text);
        return GOLDEN_DIFFERS;
    }
    if (verdict != GOLDEN_SAME && golden_wants_update(comparison->golden) && may_update(comparison, dead.text))
        return update_golden(comparison);
    return verdict;
}

verdict_t golden_compare(oledemu_t *oled, const oledemu_golden_t *golden, const golden_format_t *format,
                         const golden_run_t *run, oledemu_difference_t *difference)
{
    *difference = (oledemu_difference_t){0};
    add_to_message(difference, "%.300s: ", golden->path);
    comparison_t *comparison = calloc(1, sizeof *comparison);
    if (!comparison) {
        add_to_message(difference, "not enough memory.");
        return GOLDEN_UNUSABLE;
    }
    comparison->oled = oled;
    comparison->run = run;
    comparison->golden = golden;
    comparison->format = format;
    comparison->difference = difference;
    picture_t *actual = &comparison->actual;
    actual->width = oledemu_width(oled);
    actual->height = oledemu_height(oled);
    actual->max_level = comparison->expected.max_level = run->light ? UINT8_MAX : oledemu_max_level(oled);
    if (run->light)
        memcpy(actual->levels, run->light, (size_t)actual->width * actual->height);
    else
        oledemu_pixels(oled, actual->levels, sizeof actual->levels);

    verdict_t verdict = run_comparison(comparison);
    add_to_message(difference, ".");
    if (verdict == GOLDEN_DIFFERS && difference->count && golden->diff_path)
        draw_difference(comparison);
    free(comparison);
    return verdict;
}

char *golden_diff_path(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    size_t stem = dot && !strpbrk(dot, "/\\") ? (size_t)(dot - path) : strlen(path);
    size_t size = stem + sizeof ".diff" + strlen(extension);
    char *diff_path = malloc(size);
    if (diff_path)
        snprintf(diff_path, size, "%.*s.diff%s", (int)stem, path, extension);
    return diff_path;
}
