#include "tests/emu/host/scene.h"
#include "tests/frontend/session/command.h"

#include <png.h>
#include <stdarg.h>
#include <stdio.h>

#define MONO "run scene.oled -p ssd1306-128x64 "
#define CHANGED "run changed.oled -p ssd1306-128x64 "

/* Gives the exit status, and leaves what was printed in "out". */
static int status_of(const char *format, ...)
{
    char arguments[256];
    va_list list;
    va_start(list, format);
    vsnprintf(arguments, sizeof arguments, format, list);
    va_end(list);
    scratch_text("scene.oled", SCENE_TRACE);
    scratch_text("changed.oled", SCENE_TRACE "cmd 07\ndata 01 04\n");
    outcome_t outcome = oledemu("", arguments);
    scratch_text("out", outcome.out);
    return outcome.status;
}

static bool holds(const char *name, const char *text)
{
    return strstr(read_scratch(name, NULL), text);
}

START_TEST(reports_the_verdict_everywhere)
{
    scene_file("scene.pbm", '4', 1);
    ck_assert_int_eq(status_of(MONO "--expect scene.pbm --json r.json --junit r.xml"), 0);
    ck_assert(holds("out", "matches") && holds("r.json", "\"same\"") && holds("r.xml", "name=\"golden\"/>"));
    ck_assert_int_eq(status_of(CHANGED "--expect scene.pbm --json r.json --junit r.xml --fail-on never"), 1);
    ck_assert(holds("out", "2 pixels differ, in an area of 2 x 6 at x 7, y 10") && holds("scene.diff.png", "PNG"));
    ck_assert(holds("r.json", "\"passed\":\tfalse") && holds("r.json", "\"differs\"") && holds("r.json", "\"y\":\t10"));
    ck_assert(holds("r.xml", "failures=\"1\"") && holds("r.xml", "2 pixels differ"));
    ck_assert_int_eq(status_of(CHANGED "--expect scene.pbm --ignore 7,15,1,1 --diff d.ppm"), 1);
    ck_assert(holds("out", "1 pixel differs") && holds("d.ppm", "P6"));
    ck_assert_int_eq(status_of(CHANGED "--expect scene.pbm --ignore 7,15,1,1 --ignore 8,0,500,11"), 0);
}

START_TEST(tells_missing_from_unusable)
{
    ck_assert_int_eq(status_of(MONO "--expect none.pgm --pixels none.pgm"), 1);
    ck_assert(holds("out", "--update-goldens"));
    scratch_text("cut.pgm", "P5 128 64 1\n");
    scratch_text("cut.png", "\x89PNG\r\n\x1A\nxxxx");
    static const char *const misuses[] = {"--expect cut.pgm",
                                          "--expect cut.png",
                                          "--expect .",
                                          "--expect -",
                                          "--update-goldens",
                                          "--expect none.pgm --ignore 1,2,3",
                                          "--expect none.pgm --ignore 1,2,3,-4",
                                          "--expect none.pgm --ignore 0,64,1,1",
                                          "--expect nowhere/a.png --update-goldens"};
    for (size_t i = 0; i < LENGTH(misuses); i++)
        ck_assert_msg(status_of(MONO "%s", misuses[i]) == 2, "%s", misuses[i]);
}

START_TEST(reads_a_png_of_levels)
{
    uint8_t grays[SCENE_WIDTH * SCENE_HEIGHT];
    for (unsigned i = 0; i < sizeof grays; i++)
        grays[i] = scene_is_lit(i % SCENE_WIDTH, i / SCENE_WIDTH) ? 200 : 60;
    png_image png = {.version = PNG_IMAGE_VERSION, .width = SCENE_WIDTH, .height = SCENE_HEIGHT};
    ck_assert(png_image_write_to_file(&png, scratch_path("levels.png"), 0, grays, 0, NULL));
    ck_assert_int_eq(status_of(MONO "--expect levels.png"), 0);
    ck_assert_int_eq(status_of(CHANGED "--expect levels.png"), 1);
    ck_assert_int_eq(status_of(CHANGED "--expect levels.png --update-goldens"), 0);
    ck_assert_int_eq(status_of(CHANGED "--expect levels.png"), 0);
}

START_TEST(reads_the_glass_at_any_scale)
{
    scratch_text("dim.oled", SCENE_TRACE "cmd 81 00\n");
    static const char *const panels[] = {"ssd1306-128x64", "vgm128064c9a06"};
    for (unsigned i = 0; i < 8; i++) {
        const char *panel = panels[i % 2];
        ck_assert_int_eq(status_of("run dim.oled -p %s --png glass.png --scale %u", panel, 1 + i / 2 * 3), 0);
        ck_assert_int_eq(status_of("run scene.oled -p %s --expect glass.png", panel), 0);
        ck_assert_int_eq(status_of("run changed.oled -p %s --expect glass.png", panel), 1);
        ck_assert(holds("out", "2 pixels differ, in an area of 2 x 6 at x 7, y 10"));
    }
    ck_assert_int_eq(status_of("run changed.oled -p vgm128064c9a06 --expect glass.png --update-goldens"), 0);
    ck_assert_mem_eq(read_scratch("glass.png", NULL) + 16, "\0\0\5\0", 4); /* still 1280 wide */
}

START_TEST(tells_neighbouring_grays_apart)
{
    scratch_text("ramp.oled", "panel ssd1327-128x128\nset assume-init\ndata 01 23 45 67 89 AB CD EF\n");
    scratch_text("step.oled", "panel ssd1327-128x128\nset assume-init\ndata 01 23 45 67 89 AB CD FF\n");
    ck_assert_int_eq(status_of("run ramp.oled --png look.png --expect ramp.png --update-goldens"), 0);
    for (unsigned i = 0; i < 2; i++) {
        ck_assert_int_eq(status_of("run ramp.oled --expect %s.png", i ? "look" : "ramp"), 0);
        ck_assert_int_eq(status_of("run step.oled --expect %s.png", i ? "look" : "ramp"), 1);
        ck_assert(holds("out", "1 pixel differs"));
    }
}

SUITE(golden_command_line, reports_the_verdict_everywhere, tells_missing_from_unusable, reads_a_png_of_levels,
      reads_the_glass_at_any_scale, tells_neighbouring_grays_apart)
