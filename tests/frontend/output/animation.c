/* The command's outputs for light that changes over time. */
#include "tests/frontend/session/command.h"

#include <stdint.h>
#include <stdlib.h>

#define LIT "panel ssd1306-128x64; cmd 8D 14 A1 C8 20 00; data 00*1024; cmd AF; "

static void make_gray_trace(void)
{
    char command[1024];
    snprintf(command, sizeof command, "examples/gray.sh >'%s'", scratch_path("gray.oled"));
    ck_assert_int_eq(system(command), 0);
}

/* The delays of a GIF89a's graphic control extensions, in centiseconds, split by spaces. */
static const char *gif_delays(const char *name)
{
    static char delays[4096];
    size_t size;
    const uint8_t *gif = (const uint8_t *)read_scratch(name, &size);
    *delays = '\0';
    for (size_t at = 1; at + 8 < size; at++)
        if (!gif[at - 1] && memcmp(gif + at, "\x21\xF9\x04", 3) == 0 && gif[at + 8] == ',')
            APPEND(delays, "%s%u", *delays ? " " : "", gif[at + 4] | gif[at + 5] << 8);
    return delays;
}

START_TEST(the_reports_say_that_the_picture_is_a_mean)
{
    make_gray_trace();
    outcome_t run = oledemu("", "run gray.oled --fail-on warning --json r.json");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "The scan repeats every 3 frames");
    assert_contains(run.out, "▒▓▓");
    assert_contains(run.out, "153.2 frames a second"); /* a plane takes 5.5 ms, and 1028 bytes at 8 MHz */
    assert_contains(read_scratch("r.json", NULL), "\"cycle_frames\":\t3");
}

START_TEST(a_gif_of_planes_does_not_flicker)
{
    make_gray_trace();
    oledemu("", "run gray.oled --gif a.gif --scale 1");
    ck_assert_int_ge(strtol(strrchr(gif_delays("a.gif"), ' '), NULL, 10), 30);
}

START_TEST(the_last_picture_drawn_ends_an_animation)
{
    oledemu(LIT "wait 503ms; data FF*1024", "run t.oled --gif a.gif --frames f --scale 1");
    ck_assert_str_eq(gif_delays("a.gif"), "51 50");
    assert_contains(read_scratch("f/frames.tsv", NULL), "\t503000000\t0\n");
}

START_TEST(a_picture_that_was_never_scanned_is_dated_at_the_end)
{
    oledemu(LIT "wait 50ms; data FF*1024", "run t.oled --gif a.gif --frames f --scale 1");
    ck_assert_str_eq(gif_delays("a.gif"), "5 100");
    assert_contains(read_scratch("f/frames.tsv", NULL), "frame-000001.png\t0\t50000000\t0\n");
}

START_TEST(a_golden_of_the_light_holds_at_any_stop_time)
{
    make_gray_trace();
    ck_assert_int_eq(oledemu("", "run gray.oled --compare light --expect g.pgm --update-goldens --png g.png").status,
                     0);
    const char *header = "P5\n128 64\n255\n", *last_row = read_scratch("g.pgm", NULL) + strlen(header) + 63 * 128;
    for (size_t bar = 0; bar < 4; bar++)
        ck_assert_uint_eq((uint8_t)last_row[32 * bar], 85 * bar);
    ck_assert_int_eq(oledemu("", "run gray.oled --compare light --expect g.pgm --at 301ms").status, 0);
    ck_assert_int_eq(oledemu("", "run gray.oled --compare light --expect g.png --at 307ms").status, 0);
    ck_assert_int_eq(oledemu(LIT "data FF*1024", "run t.oled --compare light --expect g.pgm").status, 1);
    ck_assert_int_eq(oledemu(LIT "data FF*1024", "run t.oled --compare light --expect g.png").status, 1);
    assert_contains(oledemu("", "run gray.oled --expect g.pgm").out, "add --compare light");
}

SUITE(animation, the_reports_say_that_the_picture_is_a_mean, a_gif_of_planes_does_not_flicker,
      the_last_picture_drawn_ends_an_animation, a_picture_that_was_never_scanned_is_dated_at_the_end,
      a_golden_of_the_light_holds_at_any_stop_time)
