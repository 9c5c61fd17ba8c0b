/* What a comparison with a golden says and writes, for each way in which it can end. */
#include "emu/host/golden.h"
#include "tests/emu/host/scene.h"
#include "tests/frontend/session/command.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static oledemu_difference_t difference;

#define COMPARE(oled, run, ...) \
    golden_compare(oled, &(oledemu_golden_t){.path = __VA_ARGS__}, &netpbm_format, run, &difference)
#define NO_RUN (&(golden_run_t){0})

/* A glass of 3 x 2 or of 10 x 2 pixels, which shows the bytes from its top left corner. */
static oledemu_t *small_panel(const char *controller, unsigned width, const char *init, const char *data)
{
    char json[300] = "";
    APPEND(json,
           "{\"name\": \"small\", \"controller\": \"%s\", \"supply\": \"external\", \"init\": \"%s\","
           "\"x\": {\"pads\": \"seg\", \"runs\": [[0, %u]]}, \"y\": {\"pads\": \"com\", \"runs\": [[0, 1]]}}",
           controller, init, width - 1);
    ck_assert_int_eq(chdir(scratch_path("")), 0);
    oledemu_t *oled = oledemu_new(
        &(oledemu_config_t){.panel = scratch_text("small.json", json), .assume_init = true, .filled = true});
    oledemu_write(oled, OLEDEMU_DATA, (const uint8_t *)data, strlen(data));
    return oled;
}

/* 1 0 1
 * 0 1 1 */
static oledemu_t *mono(void)
{
    return small_panel("ssd1306", 3, "DA 02 AF", "\1\2\3");
}

static const char *golden_file(const char *name, const char *text)
{
    scratch_text(name, text);
    return name;
}

START_TEST(each_verdict_has_its_message)
{
    static const struct {
        const char *golden;
        verdict_t verdict;
        const char *message;
    } cases[] = {
        {"P1 3 2 010 100", GOLDEN_SAME, "the picture matches."},
        {"P2 3 2 65535 65535 0 32768 32767 40000 65535", GOLDEN_SAME, "the picture matches."},
        {"P1 3 2 110 100", GOLDEN_DIFFERS, "1 pixel differs, in an area of 1 x 1 at x 0, y 0."},
        {"P1 3 2 010 001", GOLDEN_DIFFERS, "2 pixels differ, in an area of 3 x 1 at x 0, y 1."},
        {"P1 3 1 010", GOLDEN_DIFFERS, "the golden is 3 x 1 pixels, but the panel is 3 x 2."},
        {"P1 2 2 01 10", GOLDEN_DIFFERS, "the golden is 2 x 2 pixels, but the panel is 3 x 2."},
        {"P1 3 2 010 10", GOLDEN_UNUSABLE, "it ends before its last pixel."},
        {"P4 3 2 \x40", GOLDEN_UNUSABLE, "it ends before its last pixel."},
        {"P5 1 1 256 \1", GOLDEN_UNUSABLE, "it ends before its last pixel."},
        {"P2 1 1 1 2", GOLDEN_UNUSABLE, "a pixel is not from 0 to its maxval."},
        {"P1 1 1 2 ", GOLDEN_UNUSABLE, "a pixel is not from 0 to its maxval."},
        {"P2 1 1 65536 0", GOLDEN_UNUSABLE, "its width, height or maxval is not a number from 1 to 65535."},
        {"P2 1 1 655350 0", GOLDEN_UNUSABLE, "its width, height or maxval is not a number from 1 to 65535."},
        {"P1 0 1 ", GOLDEN_UNUSABLE, "its width, height or maxval is not a number from 1 to 65535."},
        {"P1 1 0 ", GOLDEN_UNUSABLE, "its width, height or maxval is not a number from 1 to 65535."},
        {"P1 1x 1 0", GOLDEN_UNUSABLE, "its width, height or maxval is not a number from 1 to 65535."},
        {"P3 1 1 1 0 0 0", GOLDEN_UNUSABLE, "it is not a PBM or a PGM."},
    };
    oledemu_t *oled = mono();
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert_int_eq(COMPARE(oled, NO_RUN, golden_file("a.pbm", cases[i].golden)), cases[i].verdict);
        ck_assert_str_eq(difference.message, words_of("a.pbm: %s", cases[i].message).text);
    }
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "none.pbm"), GOLDEN_MISSING);
    assert_contains(difference.message, "none.pbm: there is no such golden. To make it, run again");
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "a.pbm/b.pbm"), GOLDEN_UNUSABLE);
    ck_assert_str_eq(difference.message, "a.pbm/b.pbm: Not a directory.");
    oledemu_free(oled);
}

START_TEST(a_region_has_to_cover_a_pixel)
{
    static const oledemu_region_t regions[] = {{2, 1, 1, 1}, {3, 1, 1, 1}, {2, 2, 1, 1}, {0, 0, 0, 1}, {0, 0, 1, 0}};
    oledemu_t *oled = mono();
    for (size_t i = 0; i < LENGTH(regions); i++)
        ck_assert_int_eq(COMPARE(oled, NO_RUN, golden_file("a.pbm", "P1 3 2 010 101"), &regions[i], 1),
                         i ? GOLDEN_MISUSED : GOLDEN_SAME);
    ck_assert_str_eq(difference.message, "a.pbm: the ignored region 0,0,1,0 covers none of the 3 x 2 pixels.");
    oledemu_golden_t golden = {.ignored = &(oledemu_region_t){1, 2, 3, 4}, .ignored_count = 1};
    for (unsigned i = 0; i < 64; i++)
        ck_assert_int_eq(golden_ignores(&golden, i % 8, i / 8), i % 8 >= 1 && i % 8 <= 3 && i / 8 >= 2 && i / 8 <= 5);
    oledemu_free(oled);
}

START_TEST(light_may_differ_by_12_of_255)
{
    const golden_run_t run = {.light = (const uint8_t[]){100, 100, 100, 100, 100, 100}};
    oledemu_t *oled = mono();
    ck_assert_int_eq(COMPARE(oled, &run, golden_file("a.pgm", "P2 3 2 255 88 112 100 100 112 88")), GOLDEN_SAME);
    ck_assert_int_eq(COMPARE(oled, &run, golden_file("a.pgm", "P2 3 2 255 87 112 100 100 100 113")), GOLDEN_DIFFERS);
    ck_assert_uint_eq(difference.count, 2);
    oledemu_free(oled);
}

static void assert_file(const char *name, const char *bytes, size_t count)
{
    size_t size;
    const char *contents = read_scratch(name, &size);
    ck_assert_uint_eq(size, count);
    ck_assert_mem_eq(contents, bytes, count);
}

#define ASSERT_FILE(name, bytes) assert_file(name, bytes, sizeof(bytes) - 1)

START_TEST(a_golden_is_written_as_netpbm_defines_it)
{
    oledemu_t *oled = small_panel("ssd1306", 10, "DA 02 AF", "\1\2\3\4\4\4\4\1\2\1");
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "new.PBM", .update = true), GOLDEN_UPDATED);
    ck_assert_str_eq(difference.message, "new.PBM: the golden is updated.");
    ASSERT_FILE("new.PBM", "P4\n10 2\n\x5E\x80\x9F\x40");
    oledemu_free(oled);

    oled = small_panel("ssd1327", 3, "AF", "\xF0\x07");
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "new.pgm", .update = true), GOLDEN_UPDATED);
    ASSERT_FILE("new.pgm", "P5\n3 2\n15\n\0\17\7\0\0\0");
    oledemu_free(oled);

    oled = small_panel("ssd1327", 3, "AF", "\x0F");
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "white.pbm", .update = true), GOLDEN_UPDATED);
    ASSERT_FILE("white.pbm", "P4\n3 2\n\x60\xE0");
    oledemu_free(oled);
}

START_TEST(a_golden_that_cannot_be_written_says_why)
{
    static const char *const cases[][2] = {{"nowhere/a.pbm", "No such file"},
                                           {"a.pb", "does not end in"},
                                           {"a.pbmx", "does not end in"},
                                           {"pbm", "does not end in"},
                                           {"folder.pbm", "Is a directory"}};
    oledemu_t *oled = mono();
    mkdir("folder.pbm", 0777);
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert_int_eq(COMPARE(oled, NO_RUN, cases[i][0], .update = true), GOLDEN_UNUSABLE);
        assert_contains(difference.message, cases[i][1]);
        ck_assert(!difference.updated);
    }
    ck_assert_int_eq(COMPARE(oled, &(golden_run_t){.keep_because = "it failed"}, "kept.pbm", .update = true),
                     GOLDEN_MISSING);
    ck_assert_str_eq(difference.message, "kept.pbm: there is no such golden. It is not updated, because it failed.");
    oledemu_free(oled);
}

START_TEST(the_part_file_takes_the_first_of_1000_names_that_is_free)
{
    oledemu_t *oled = mono();
    for (unsigned number = 0; number < 999; number++)
        scratch_text(words_of("many.pbm.%u.part", number).text, "");
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "many.pbm", .update = true), GOLDEN_UPDATED);
    remove("many.pbm");
    scratch_text("many.pbm.999.part", "");
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "many.pbm", .update = true), GOLDEN_UNUSABLE);
    oledemu_free(oled);
}

START_TEST(a_blank_picture_tells_when_the_glass_was_last_lit)
{
    const golden_run_t run = {.last_lit_ps = 1500 * PS_MS};
    oledemu_t *oled = small_panel("ssd1306", 3, "DA 02 AF", "\4");
    ck_assert_int_eq(COMPARE(oled, &run, "gone.pbm", .update = true), GOLDEN_UPDATED);
    assert_contains(difference.message, "it tests no drawing. The glass was last lit at 1.5 s.");
    ck_assert_int_eq(COMPARE(oled, &run, golden_file("a.pbm", "P1 3 2 011 111"), .update = true), GOLDEN_DIFFERS);
    assert_contains(difference.message, "delete the golden first. The glass was last lit at 1.5 s.");
    oledemu_set_rail(oled, OLEDEMU_VCC, 1000);
    ck_assert_int_eq(COMPARE(oled, NO_RUN, "gone.pbm"), GOLDEN_DIFFERS);
    ck_assert_int_eq(COMPARE(oled, &(golden_run_t){.may_be_dark = true}, "gone.pbm"), GOLDEN_SAME);
    oledemu_free(oled);
}

/* Each pane is 9 x 6 with a border of 6, so the three top left dots are at 6, 21 and 36 in row 6 of 51. */
START_TEST(the_drawing_is_named_and_has_the_grays)
{
    oledemu_t *oled = small_panel("ssd1327", 3, "AF", "\x55");
    const char *golden = golden_file("a.pgm", "P2 3 2 15 5 3 0 0 0 0");
    COMPARE(oled, NO_RUN, golden, .diff_path = "a.diff.pgm");
    assert_contains(difference.message,
                    "at x 1, y 0. a.diff.pgm shows the expected picture, the actual one and the difference.");
    const uint8_t *row = (const uint8_t *)read_scratch("a.diff.pgm", NULL) + strlen("P5\n51 18\n255\n") + 6 * 51;
    ck_assert(row[6] == 85 && row[9] == 51 && row[21] == 85 && row[24] == 85 && row[36] == 56 / 3);
    COMPARE(oled, NO_RUN, golden, .diff_path = "a.txt");
    assert_contains(difference.message, "a.txt: it is not drawn");
    COMPARE(oled, NO_RUN, golden_file("a.pgm", "P2 3 2 15 5 5 0 0 0 0"), .diff_path = "same.pgm");
    ck_assert_int_ne(access("same.pgm", F_OK), 0);
    oledemu_free(oled);

    static const char *const names[][2] = {
        {"a.b.pbm", "a.b.diff.png"}, {"a.b/c", "a.b/c.diff.png"}, {"c", "c.diff.png"}};
    for (size_t i = 0; i < LENGTH(names); i++) {
        char *name = golden_diff_path(names[i][0], ".png");
        ck_assert_str_eq(name, names[i][1]);
        free(name);
    }
}

static const char *printed_by_matches(oledemu_t *oled, const char *path)
{
    ck_assert_ptr_nonnull(freopen(scratch_path("errors"), "w", stderr));
    oledemu_matches(oled, path);
    fflush(stderr);
    return read_scratch("errors", NULL);
}

START_TEST(a_picture_that_differs_comes_with_its_warnings_and_errors)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64"});
    oledemu_write(oled, OLEDEMU_COMMAND, (const uint8_t[]){0xFE, 0xDB, 0x40, 0xAF}, 4);
    const char *text = printed_by_matches(oled, scene_file("a.pbm", '4', 1));
    assert_contains(text, "\n  error power.pump-off: ");
    assert_contains(text, "\n  warning command.undefined: ");
    ck_assert_ptr_null(strstr(text, "command.unlisted-value"));
    ck_assert_ptr_null(strstr(printed_by_matches(oled, scratch_path("none.pbm")), "pump-off: "));
    oledemu_free(oled);

    oled = scene_new();
    ck_assert_str_eq(printed_by_matches(oled, scene_file("a.pbm", '4', 1)), "");
    setenv("OLEDEMU_UPDATE_GOLDENS", "1", 1);
    assert_contains(printed_by_matches(oled, scratch_path("made.pbm")), "the golden is updated");
    unsetenv("OLEDEMU_UPDATE_GOLDENS");
    oledemu_free(oled);
}

START_TEST(the_difference_of_a_later_release_has_zeros_where_this_one_ends)
{
    struct {
        oledemu_difference_t known;
        size_t later;
    } grown = {.later = 1};
    oledemu_t *oled = mono();
    ck_assert_int_eq(oledemu_compare_sized(oled, &(oledemu_golden_t){0}, 0, &grown.known, sizeof grown),
                     OLEDEMU_INVALID);
    ck_assert_uint_eq(grown.later, 0);
    oledemu_free(oled);
}

SUITE(golden_outcomes, each_verdict_has_its_message, a_region_has_to_cover_a_pixel, light_may_differ_by_12_of_255,
      a_golden_is_written_as_netpbm_defines_it, a_golden_that_cannot_be_written_says_why,
      the_part_file_takes_the_first_of_1000_names_that_is_free, a_blank_picture_tells_when_the_glass_was_last_lit,
      the_drawing_is_named_and_has_the_grays, a_picture_that_differs_comes_with_its_warnings_and_errors,
      the_difference_of_a_later_release_has_zeros_where_this_one_ends)
