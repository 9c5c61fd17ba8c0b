#include "tests/emu/host/scene.h"
#include "tests/frontend/session/command.h"

#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static oledemu_difference_t difference;

#define COMPARE(oled, ...) oledemu_compare(oled, &(oledemu_golden_t){.path = __VA_ARGS__}, &difference)

/* Puts out 7,15 and lights 8,10. */
static oledemu_t *changed_scene(void)
{
    oledemu_t *oled = scene_new();
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0x07);
    oledemu_write(oled, OLEDEMU_DATA, (const uint8_t[]){0x01, 0x04}, 2);
    return oled;
}

START_TEST(reads_every_kind_and_maxval)
{
    oledemu_t *oled = scene_new();
    for (const char *kind = "1245"; *kind; kind++)
        for (unsigned max_value = 1; max_value <= 65535; max_value = 2 * max_value + 1)
            ck_assert(oledemu_matches(oled, scene_file("any", *kind, max_value)));
    oledemu_free(oled);
}

START_TEST(counts_bounds_and_ignores)
{
    oledemu_t *oled = changed_scene();
    const char *path = scene_file("a.pbm", '4', 1);
    ck_assert_int_eq(COMPARE(oled, path), OLEDEMU_DIFFERS);
    ck_assert_uint_eq(difference.count, 2);
    ck_assert_mem_eq(&difference.bounds, (&(oledemu_region_t){7, 10, 2, 6}), sizeof difference.bounds);

    oledemu_region_t regions[] = {{0, 0, 8, 15}, {8, 10, UINT32_MAX, 1}, {7, 15, 1, 1}, {128, 0, 1, 1}};
    for (size_t count = 1; count <= 3; count++) {
        ck_assert_int_eq(COMPARE(oled, path, regions, count), count < 3 ? OLEDEMU_DIFFERS : OLEDEMU_OK);
        ck_assert_uint_eq(difference.count, 3 - count);
    }
    ck_assert_int_eq(COMPARE(oled, path, regions, 4), OLEDEMU_INVALID);
    ck_assert_int_eq(COMPARE(oled, path, NULL, 1), OLEDEMU_INVALID);
    ck_assert_int_eq(COMPARE(oled, scratch_text("small.pbm", "P1 2 1 01")), OLEDEMU_DIFFERS);
    assert_contains(difference.message, "is 2 x 1 pixels, but the panel is 128 x 64");
    oledemu_free(oled);
}

static void assert_color(const char *rgb, unsigned pane, unsigned x, unsigned y, const char *color)
{
    ck_assert_mem_eq(rgb + 3 * ((6 + 3 * y) * 1176 + 6 + 390 * pane + 3 * x), color, 3);
}

START_TEST(says_and_draws_what_differs)
{
    static const char header[] = "P6\n1176 204\n255\n";
    oledemu_t *oled = changed_scene();
    ck_assert_ptr_nonnull(freopen(scratch_path("errors"), "w", stderr));
    ck_assert(!oledemu_matches(oled, scene_file("menu.pbm", '1', 1)));
    fflush(stderr);
    assert_contains(read_scratch("errors", NULL), "2 pixels differ, in an area of 2 x 6 at x 7, y 10");
    const char *drawing = read_scratch("menu.diff.ppm", NULL), *rgb = drawing + strlen(header);
    ck_assert_mem_eq(drawing, header, strlen(header));
    assert_color(rgb, 0, 7, 15, "\xFF\xFF\xFF");
    assert_color(rgb, 1, 7, 15, "\0\0\0");
    assert_color(rgb, 2, 7, 15, "\xFF\x40\x40");
    assert_color(rgb, 2, 8, 10, "\x40\xFF\xFF");
    oledemu_free(oled);
}

START_TEST(refuses_what_is_malformed)
{
    static const char *const texts[] = {
        "",           "P6 1 1 255 abc", "P5 128",           "P5 128 64 0 ",       "P5 128 64 65536 ", "P2 -1 1 1 0",
        "P2 1 1 1 2", "P1 2 1 02",      "P4 65535 65535 x", "P5 99999999999 1 1", "P5 128 64 1\n\1",  "P2 # no end"};
    oledemu_t *oled = scene_new();
    for (size_t i = 0; i < LENGTH(texts); i++)
        ck_assert_msg(COMPARE(oled, scratch_text("bad.pgm", texts[i])) == OLEDEMU_FILE, "%s", texts[i]);
    ck_assert_int_eq(COMPARE(oled, scratch_path(".")), OLEDEMU_FILE);
    oledemu_free(oled);
}

START_TEST(fails_until_the_golden_is_made)
{
    oledemu_t *oled = scene_new();
    const char *path = scratch_path("new.pbm");
    setenv("OLEDEMU_UPDATE_GOLDENS", "0", 1);
    ck_assert_int_eq(COMPARE(oled, path), OLEDEMU_FILE);
    assert_contains(difference.message, "OLEDEMU_UPDATE_GOLDENS=1");
    ck_assert_int_ne(access(path, F_OK), 0);

    setenv("OLEDEMU_UPDATE_GOLDENS", "1", 1);
    ck_assert(COMPARE(oled, path) == OLEDEMU_OK && difference.updated);
    ck_assert(COMPARE(oled, path) == OLEDEMU_OK && !difference.updated);
    unsetenv("OLEDEMU_UPDATE_GOLDENS");
    const char *contents = read_scratch("new.pbm", NULL);
    ck_assert_mem_eq(contents, "P4\n128 64\n", 10);
    ck_assert_mem_eq(contents + 10 + 8 * 16, "\xF8\xFF", 2);
    oledemu_free(oled);
}

static oledemu_t *after_commands(const char *bytes)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .filled = true});
    oledemu_write(oled, OLEDEMU_COMMAND, (const uint8_t *)bytes, strlen(bytes));
    return oled;
}

START_TEST(dead_firmware_neither_passes_nor_writes)
{
    oledemu_t *cleared = after_commands("\x8D\x14\xAF"), *silent = after_commands(""), *dark = after_commands("\xAF");
    const char *path = scratch_path("blank.pbm");
    ck_assert_int_eq(COMPARE(silent, path, .update = true), OLEDEMU_FILE);
    assert_contains(difference.message, "not updated, because nothing has reached the display");
    ck_assert_int_eq(COMPARE(dark, path, .update = true), OLEDEMU_FILE);
    ck_assert_int_ne(access(path, F_OK), 0);

    ck_assert_int_eq(COMPARE(cleared, path, .update = true), OLEDEMU_OK);
    assert_contains(difference.message, "it is blank");
    ck_assert_int_eq(COMPARE(cleared, path), OLEDEMU_OK);
    ck_assert_int_eq(COMPARE(silent, path), OLEDEMU_DIFFERS);
    ck_assert_int_eq(COMPARE(dark, path), OLEDEMU_DIFFERS);
    assert_contains(difference.message, "power.pump-off");

    ck_assert_int_eq(COMPARE(cleared, scene_file("lit.pbm", '4', 1), .update = true), OLEDEMU_DIFFERS);
    assert_contains(difference.message, "delete the golden first");
    oledemu_free(cleared);
    oledemu_free(silent);
    oledemu_free(dark);
}

START_TEST(updates_whole_or_not_at_all)
{
    oledemu_t *oled = scene_new();
    const char *path = scratch_text("kept.pgm", "P2 1 1 1 0"), *source = scratch_text("main.c", "int main;");
    ck_assert_int_eq(COMPARE(oled, source, .update = true), OLEDEMU_FILE);
    ck_assert_str_eq(read_scratch("main.c", NULL), "int main;");

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, usual.rlim_max});
    oledemu_status_t status = COMPARE(oled, path, .update = true);
    setrlimit(RLIMIT_FSIZE, &usual);
    ck_assert_int_eq(status, OLEDEMU_FILE);
    ck_assert_str_eq(read_scratch("kept.pgm", NULL), "P2 1 1 1 0");
    glob_t parts;
    ck_assert_int_eq(glob(scratch_path("kept*.part"), 0, NULL, &parts), GLOB_NOMATCH);
    oledemu_free(oled);
}

START_TEST(a_file_that_another_run_is_writing_is_left_alone)
{
    oledemu_t *oled = scene_new();
    scratch_text("busy.pbm.0.part", "theirs");
    ck_assert_int_eq(COMPARE(oled, scratch_path("busy.pbm"), .update = true), OLEDEMU_OK);
    ck_assert_str_eq(read_scratch("busy.pbm.0.part", NULL), "theirs");
    ck_assert_int_eq(COMPARE(oled, scratch_path("busy.pbm")), OLEDEMU_OK);
    oledemu_free(oled);
}

/* Three panes of 384 x 192, with a border of 6. Each is given as expected, actual and difference. */
START_TEST(every_dot_of_the_drawing)
{
    oledemu_t *oled = changed_scene();
    static const struct {
        unsigned x, y;
        uint8_t rgb[3][3];
    } dots[] = {{5, 8, {{255, 255, 255}, {255, 255, 255}, {56, 56, 56}}},
                {7, 15, {{255, 255, 255}, {0, 0, 0}, {255, 64, 64}}},
                {8, 10, {{0, 0, 0}, {255, 255, 255}, {64, 255, 255}}},
                {127, 63, {{0, 0, 0}, {0, 0, 0}, {0, 0, 110}}},
                {0, 0, {{0}}}};
    enum { WIDTH = 1176, HEIGHT = 204 };
    for (size_t size, channels = 1; channels <= 3; channels += 2) {
        const char *name = channels == 3 ? "dots.ppm" : "dots.pgm";
        COMPARE(oled, scene_file("dots.pbm", '4', 1), &(oledemu_region_t){127, 63, 1, 1}, 1,
                .diff_path = scratch_path(name));
        const uint8_t *drawing = (const uint8_t *)read_scratch(name, &size) + strlen("P6\n1176 204\n255\n");
        ck_assert_uint_eq(size, strlen("P6\n1176 204\n255\n") + channels * WIDTH * HEIGHT);
        ck_assert(drawing[0] == 96 && drawing[channels * WIDTH * HEIGHT - 1] == 96 &&
                  drawing[channels * (6 * WIDTH + 390)] == 96);
        for (size_t i = 0; i < LENGTH(dots) * 3 * 9; i++) {
            unsigned pane = i / 9 % 3, x = 6 + 390 * pane + 3 * dots[i / 27].x + i % 3,
                     y = 6 + 3 * dots[i / 27].y + i / 3 % 3;
            const uint8_t *rgb = dots[i / 27].rgb[pane], gray = (rgb[0] + rgb[1] + rgb[2]) / 3;
            ck_assert_mem_eq(drawing + channels * (y * WIDTH + x), channels == 3 ? rgb : &gray, channels);
        }
    }
    oledemu_free(oled);
}

START_TEST(takes_the_structs_of_other_releases)
{
    oledemu_t *oled = changed_scene();
    struct {
        oledemu_golden_t golden;
        size_t later;
    } grown = {.golden.path = scene_file("a.pbm", '4', 1)};
    oledemu_difference_t short_one = {.bounds.x = 99};
    ck_assert_int_eq(oledemu_compare_sized(oled, &grown.golden, sizeof grown, &short_one, sizeof(size_t)),
                     OLEDEMU_DIFFERS);
    ck_assert(short_one.count == 2 && short_one.bounds.x == 99);
    grown.later = 1;
    ck_assert_int_eq(oledemu_compare_sized(oled, &grown.golden, sizeof grown, NULL, 0), OLEDEMU_INVALID);
    oledemu_free(oled);
}

START_TEST(keeps_grays)
{
    static uint8_t golden[15 + 128 * 128] = "P5 128 128 255\n";
    oledemu_t *oled =
        oledemu_new(&(oledemu_config_t){.panel = "ssd1327-128x128", .assume_init = true, .filled = true, .fill = 0x66});
    oledemu_write_byte(oled, OLEDEMU_DATA, 0x66);
    memset(golden + 15, 6 * 17 + 8, 128 * 128);
    ck_assert_int_eq(COMPARE(oled, scratch_file("gray.pgm", golden, sizeof golden)), OLEDEMU_OK);
    memset(golden + 15, 6 * 17 + 9, 128 * 128);
    ck_assert_int_eq(COMPARE(oled, scratch_file("gray.pgm", golden, sizeof golden)), OLEDEMU_DIFFERS);
    ck_assert_int_eq(COMPARE(oled, scratch_path("gray.pbm"), .update = true), OLEDEMU_FILE);
    oledemu_free(oled);
}

START_TEST(a_golden_of_another_kind_or_size_is_named)
{
    oledemu_t *oled = scene_new();
    ck_assert_int_eq(COMPARE(oled, scratch_text("png.pbm", "\x89PNG")), OLEDEMU_FILE);
    assert_contains(difference.message, "it is a PNG");
    ck_assert_int_eq(COMPARE(oled, scratch_text("other.pbm", "XP")), OLEDEMU_FILE);
    assert_contains(difference.message, "it is not a PBM");
    ck_assert_int_eq(COMPARE(oled, scratch_text("small.pbm", "P1 2 1 0 1")), OLEDEMU_DIFFERS);
    assert_contains(difference.message, "the golden is 2 x 1 pixels, but the panel is 128 x 64");
    ck_assert(difference.count == 8192 && !difference.bounds.x && !difference.bounds.y);
    ck_assert(difference.bounds.width == 128 && difference.bounds.height == 64);
    oledemu_free(oled);
}

SUITE(golden_library, reads_every_kind_and_maxval, counts_bounds_and_ignores, says_and_draws_what_differs,
      refuses_what_is_malformed, fails_until_the_golden_is_made, dead_firmware_neither_passes_nor_writes,
      updates_whole_or_not_at_all, a_file_that_another_run_is_writing_is_left_alone, every_dot_of_the_drawing,
      takes_the_structs_of_other_releases, keeps_grays, a_golden_of_another_kind_or_size_is_named)
