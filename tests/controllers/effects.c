/* Frame rates, scrolling, fading and the current of the drive, against the figures and examples of the datasheets. */
#include "tests/controllers/bare_chip.h"

START_TEST(frame_rates)
{
    static const struct {
        const char *chip, *lines;
        double hz;
    } cases[] = {
        {"ssd1305", "", 104.17},
        {"ssd1305", "cmd D8 30", 82.72},
        {"ssd1305", "cmd 91 1F 3F 3F 3F", 156.25},
        {"ssd1305", "cmd D8 30 91 1F 3F 3F 3F", 82.72},
        {"ssd1306", "cmd D9 00", 111.18},
        {"ssd1306", "", 107.06},
        {"ssd1306", "cmd D9 F1", 87.59},
        {"ssd1306", "cmd D9 F1 A8 1F", 175.19},
        {"ssd1306", "cmd D5 F0 D9 F1", 126.66},
        {"ssd1309", "", 101.90},
        {"ssd1309", "cmd D5 C0 D9 F1", 111.54},
        {"ssd1315", "", 104.37},
        {"ssd1316", "", 100.90},
        {"ssd1316", "cmd A8 1F", 122.97},
        {"ssd1316", "cmd A8 1F D5 80", 201.78},
        {"ssd1327", "", 113.38},
        {"ssd1327", "cmd B1 F1", 101.05},
        {"ssd1327", "cmd B1 11", 145.26},
        {"ssd1327", "cmd B1 51 B3 01", 64.56},
        {"ssd1327", "cmd B1 55 B3 01", 58.11},
        {"ssd1327", "cmd B8 00 01 02 03 06 08 0C 10 14 1A 20 27 2E 36 3F", 61.16},
        {"ssd1322", "", 109.83},
        {"ssd1322", "cmd CA; data 3F", 219.66},
        {"ssd1322", "cmd B3; data 52", 27.46},
        {"sh1101a", "cmd D9 23", 102.27},
        {"sh1101a", "cmd D5 A0", 130.21},
        {"sh1106", "", 104.17},
        {"sh1106", "cmd D5 80 D9 F1", 98.01},
        {"sh1107", "", 104.17},
        {"sh1107", "cmd D5 51 A8 3F", 104.17},
        {"sh1107", "cmd D9 20", 104.17},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_double_eq_tol(1e12 / chip_frame_ps(bare_chip(cases[i].chip, "%s", cases[i].lines)), cases[i].hz,
                                0.011);
}

START_TEST(scroll_examples)
{
    static const struct {
        const char *chip, *draw, *scroll;
        unsigned frames;
        const char *before, *after;
    } cases[] = {
        {"ssd1305", "cmd DA 02 01 18; data 01; cmd B1; data 01", "26 04 00 00 00 2F", 6, "129,0 130,8", "1,0 130,8"},
        {"ssd1305", "cmd DA 02; data 01", "27 02 00 06 07 2F", 2, "0,0", "130,0"},
        {"ssd1305", "cmd DA 02; data 02", "29 00 00 04 07 01 2F", 3, "0,1", "0,0"},
        {"ssd1305", "cmd DA 02 A8 27 B5; data 01", "29 01 00 00 05 01 2F", 6, "", "1,39"}, /* figure 10-13 */
        {"ssd1306", "cmd DA 02 B4; data 01; cmd B5 0F 17; data 01", "26 00 05 00 07 00 FF 2F", 5, "0,32 127,40",
         "0,32 0,40"},
        {"ssd1306", "cmd DA 02; data 02", "29 00 00 00 07 01 2F", 5, "0,1", "1,0"},
        {"ssd1306", "cmd DA 02; data 01", "2A 00 00 07 07 01 2F", 2, "0,0", "127,63"},
        {"ssd1306", "cmd A1; data 01 01", "26 00 00 00 07 01 FF 2F", 5, "126,0 127,0", "125,0 127,0"},
        {"ssd1309", "cmd DA 02; data 02", "29 00 00 00 00 01 00 7F 2F", 5, "0,1", "0,0"},
        {"ssd1309", "cmd DA 02; data 01; cmd B5; data 01", "A3 00 28 29 00 00 01 00 01 00 7F 2F", 64, "0,0 1,40",
         "0,39 1,40"},
        {"ssd1309", "cmd DA 02 B2 07; data 01 00 01", "2D 00 02 01 05 00 08 78", 1, "7,16 9,16", "7,16 8,16"},
        {"ssd1315", "cmd DA 02 B5 08 17; data 01 01", "2D 00 02 01 05 08 78", 1, "120,40 121,40", "119,40 121,40"},
        {"ssd1316", "cmd DA 02; data 01", "29 01 00 00 04 01 00 FF 2F", 6, "0,0", "1,38"},
        {"ssd1316", "cmd DA 02 B3 09; data 01", "2D 00 00 01 03 00 08 78", 1, "9,24", "8,24"},
        {"ssd1327", "cmd 75 4F 7F; data 01 00*63 02 00*62 30", "26 00 50 00 7F 00 3F 00 2F", 6,
         "0,79=1 0,80=2 127,80=3", "0,79=1 0,80=3 1,80=2"},
        {"ssd1327", "data 01", "27 00 00 07 7F 00 01 00 2F", 2, "0,0=1", "3,0=1"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        chip_t *chip = bare_chip(cases[i].chip, "%s; cmd AF; frames 1", cases[i].draw);
        play(chip, "cmd %s", cases[i].scroll);
        play(chip, "frames %u", cases[i].frames - 1);
        ck_assert_str_eq(lit_pads(chip), cases[i].before);
        play(chip, "frames 1");
        ck_assert_str_eq(lit_pads(chip), cases[i].after);
    }
}

START_TEST(scroll_intervals)
{
    static const struct {
        const char *chip, *before, *after;
        unsigned frames[8];
    } cases[] = {
        {"ssd1305", "26 01 00", "07", {6, 32, 64, 128, 3, 4, 2, 6}}, /* Code 7 is not valid, and leaves code 0. */
        {"ssd1306", "26 00 00", "07 00 FF", {5, 64, 128, 256, 3, 4, 25, 2}},
        {"ssd1309", "26 00 00", "07 00 00 7F", {5, 64, 128, 256, 2, 3, 4, 1}},
        {"ssd1315", "26 00 00", "07 00 7F", {6, 32, 64, 128, 3, 4, 5, 2}},
        {"ssd1316", "DA 02 26 00 00", "04 00 00 7F", {6, 32, 64, 128, 3, 4, 5, 2}},
        {"ssd1327", "26 00 00", "7F 00 3F 00", {6, 32, 64, 256, 3, 4, 5, 2}},
    };
    for (size_t i = 0; i < LENGTH(cases) * 8; i++) {
        chip_t *chip = bare_chip(cases[i / 8].chip, "data 01; cmd AF; frames 1");
        play(chip, "cmd %s %02zX %s 2F", cases[i / 8].before, i % 8, cases[i / 8].after);
        play(chip, "frames %u", 3 * cases[i / 8].frames[i % 8] - 1);
        ck_assert_int_eq(level_at(chip, 2, 0), 1);
        play(chip, "frames 1");
        ck_assert_int_eq(level_at(chip, 3, 0), 1);
    }
}

START_TEST(stopping_keeps_the_columns_and_drops_the_rows)
{
    chip_t *chip = bare_chip("ssd1306", "cmd DA 02 B1; data 01; cmd AF; frames 1");
    play(chip, "cmd 29 00 00 07 07 01 2F");
    play(chip, "frames 6");
    ck_assert_str_eq(lit_pads(chip), "3,5");
    play(chip, "cmd AE; us 10000000; cmd AF 2E");
    ck_assert_str_eq(lit_pads(chip), "3,8");
}

/* An hour is 3600 * 370000 / 3456 = 385416 whole frames, so 77083 steps of five, which is 27 more than 602 turns. */
START_TEST(an_hour_of_scrolling_lands_on_its_column)
{
    chip_t *chip = bare_chip("ssd1306", "data 01; cmd AF; frames 1");
    play(chip, "cmd 26 00 00 00 07 00 FF 2F; us 3600000000");
    ck_assert_str_eq(lit_pads(chip), "27,0");
}

START_TEST(fade_and_blink)
{
    static const struct {
        const char *chip, *command;
        float shares[5]; /* after 0, 8, 16, 24 and 32 steps */
    } cases[] = {{"ssd1306", "23 21", {1, 0.5F, 0, 0, 0}},
                 {"ssd1306", "23 31", {1, 0.5F, 0, 0.5F, 1}},
                 {"ssd1316", "23 11", {0, 0.5F, 1, 1, 1}}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        chip_t *chip = bare_chip(cases[i].chip, "data 01; cmd AF; frames 1");
        play(chip, "cmd %s", cases[i].command);
        for (size_t n = 0; n < 5; n++, play(chip, "frames 128"))
            ck_assert_float_eq_tol(chip_fade(chip), cases[i].shares[n], 1e-5);
        play(chip, "cmd 23 00");
        ck_assert_float_eq(chip_fade(chip), 1);
    }
}

START_TEST(a_scroll_counts_its_frames_from_its_set_up)
{
    chip_t *chip = bare_chip("ssd1306", "data 01; cmd AF; frames 1; cmd 26 00 00 00 07 00 FF 2F; frames 4");
    ck_assert(chip_is_animating(chip));
    play(chip, "cmd 26 00 00 00 07 00 FF; frames 4; cmd 2E 2F; frames 4");
    ck_assert_str_eq(lit_pads(chip), "0,0");
    play(chip, "frames 1; cmd 2E");
    ck_assert_str_eq(lit_pads(chip), "1,0");
    ck_assert(!chip_is_animating(chip));
}

START_TEST(a_reset_ends_every_effect)
{
    chip_t *chip = bare_chip("ssd1306", "cmd B1; data 01; cmd 29 00 00 07 07 01 2F 23 20 AF; frames 3");
    play(chip, "cmd 2C 00 00 01 07 00 7F 81; res 0; res 1; cmd DA 02 2F AF; frames 20");
    ck_assert_str_eq(lit_pads(chip), "1,8");
    ck_assert(!chip_is_animating(chip) && chip_fade(chip) == 1);
}

START_TEST(rows_above_and_below_the_scroll_area_stay)
{
    chip_t *chip =
        bare_chip("ssd1309", "cmd DA 02; data 02 04 40 80; cmd A3 02 05 29 00 00 07 07 02 00 7F 2F AF; frames 2");
    ck_assert_str_eq(lit_pads(chip), "0,1 2,4 1,5 3,7");
}

START_TEST(a_content_scroll_waits_for_the_frame_only_while_there_is_one)
{
    const char *shift = "cmd 2C 00 00 01 07 00 00 7F";
    chip_t *chip = bare_chip("ssd1309", "data 01; %s AF; %s", shift, shift);
    ck_assert_str_eq(lit_pads(chip), "2,0");
    play(chip, "frames 1; %s; %s", shift, shift);
    ck_assert_str_eq(lit_pads(chip), "3,0");
    ck_assert(chip_is_animating(chip));
    play(chip, "frames 3; cmd 2C 00 00 01 07 00 05 03; frames 1");
    ck_assert_str_eq(lit_pads(chip), "4,0");
}

START_TEST(a_fade_starts_with_its_command_and_ends_after_16_steps)
{
    chip_t *chip = bare_chip("ssd1306", "cmd AF; frames 21; cmd 23 20; frames 127");
    ck_assert(chip_is_animating(chip) && chip_fade(chip) == 1.0F / 16);
    play(chip, "frames 1");
    ck_assert(!chip_is_animating(chip) && chip_fade(chip) == 0);
}

static float current_after(const char *id, const char *lines)
{
    const chip_t *chip = bare_chip(id, "%s", lines);
    return segment_current(chip->controller, &chip->settings, 10000);
}

START_TEST(the_current_follows_contrast_and_reference)
{
    static const struct {
        const char *chip, *lines;
        float share; /* of the current at reset, with 10 uA from outside */
    } cases[] = {
        {"ssd1305", "cmd 81 40 82 FF", 0.5F},
        {"ssd1305", "cmd AB 00 20 FF AF", 1},
        {"ssd1305", "cmd AB 00 20 FF AC", 0.25F},
        {"ssd1305", "cmd AB 00 20 FF AC AE AC 81 FF", 0.25F},
        {"ssd1305", "cmd AB 00 20 FF AC AF", 1},
        {"ssd1309", "cmd 81 00", (1.0F + 2) / (128 + 2)}, /* The contrast plus 1, and two clocks of precharge. */
        {"ssd1315", "cmd AD 10", 1.9F},
        {"ssd1315", "cmd AD 30", 3},
        {"ssd1316", "cmd 81 FE", 2},
        {"ssd1322", "cmd C7; data 03", 0.25F},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_float_eq_tol(current_after(cases[i].chip, cases[i].lines) / current_after(cases[i].chip, ""),
                               cases[i].share, 1e-5);
}

START_TEST(the_width_of_the_pulse)
{
    static const struct {
        const char *chip, *lines;
        unsigned width;
    } cases[] = {{"ssd1305", "", 50},
                 {"ssd1305", "cmd D8 30 91 27 3F 3F 3F", 40},
                 {"ssd1306", "cmd D9 02", 50},
                 {"sh1107", "cmd D9 20", 52},
                 {"ssd1327", "", 28}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const chip_t *chip = bare_chip(cases[i].chip, "%s", cases[i].lines);
        pulses_t pulses = row_pulses(chip->controller, &chip->settings);
        ck_assert_uint_eq(pulses.width[0], 0);
        ck_assert_uint_eq(pulses.width[chip->controller->layout->max_level], cases[i].width);
    }
}

SUITE(effects, frame_rates, scroll_examples, scroll_intervals, stopping_keeps_the_columns_and_drops_the_rows,
      an_hour_of_scrolling_lands_on_its_column, fade_and_blink, a_scroll_counts_its_frames_from_its_set_up,
      a_reset_ends_every_effect, rows_above_and_below_the_scroll_area_stay,
      a_content_scroll_waits_for_the_frame_only_while_there_is_one,
      a_fade_starts_with_its_command_and_ends_after_16_steps, the_current_follows_contrast_and_reference,
      the_width_of_the_pulse)
