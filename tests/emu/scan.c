/* Frame rates, scrolling, fading and tearing, against the figures and examples of the datasheets. */
#include "tests/bench.h"

#include <string.h>

START_TEST(frame_rates)
{
    static const struct {
        const char *chip, *lines;
        double hz;
    } cases[] = {
        {"ssd1306", "", 107.06},
        {"ssd1306", "cmd D9 F1", 87.59},
        {"ssd1306", "cmd D9 F1 A8 1F", 175.19},
        {"ssd1306", "cmd D5 F0 D9 F1", 126.66},
        {"ssd1306", "set oscillator slow; cmd D9 F1", 78.84},
        {"ssd1306", "set oscillator fast; cmd D9 F1", 96.35},
        {"ssd1309", "", 101.90},
        {"ssd1309", "cmd D5 C0 D9 F1", 111.54},
        {"ssd1315", "", 104.37},
        {"ssd1316", "", 100.90},
        {"ssd1316", "cmd A8 1F", 122.97},
        {"ssd1316", "set oscillator slow; cmd A8 1F", 110.53},
        {"ssd1316", "set oscillator fast; cmd A8 1F", 135.42},
        {"ssd1316", "cmd A8 1F D5 80", 201.78},
        {"ssd1327", "", 113.38},
        {"ssd1327", "set oscillator slow", 101.94},
        {"ssd1327", "set oscillator fast", 124.81},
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
        ck_assert_double_eq_tol(oledemu_frame_hz(bare_chip(cases[i].chip, cases[i].lines)), cases[i].hz, 0.011);
}

static void wait_frames(oledemu_t *oled, unsigned count)
{
    while (count--)
        ck_assert_int_eq(oledemu_wait_until(oled, oledemu_next_frame(oled)), OLEDEMU_OK);
}

/* Lit, and at the very start of a frame. */
static oledemu_t *scanning(const char *chip, const char *lines)
{
    oledemu_t *oled = bare_chip(chip, lines);
    play(oled, "cmd AF");
    wait_frames(oled, 1);
    return oled;
}

START_TEST(light_comes_after_the_delay_and_fr_as_a_frame_ends)
{
    ck_assert_uint_eq(oledemu_next_frame(bare_chip("ssd1327", "wait 1ms; cmd AF")), 201 * OLEDEMU_MS);
    oledemu_t *oled = bare_chip("ssd1306", "");
    ck_assert_uint_eq(oledemu_next_frame(oled), UINT64_MAX);
    play(oled, "cmd AF; wait 50ms; cmd AF; at 100ms");
    ck_assert(!(oledemu_pins(oled) & OLEDEMU_PIN_FR));
    play(oled, "at 109.340ms"); /* a frame is 64 * 54 / 370 kHz = 9.3405 ms */
    ck_assert(!(oledemu_pins(oled) & OLEDEMU_PIN_FR));
    play(oled, "at 109.341ms");
    ck_assert(oledemu_pins(oled) & OLEDEMU_PIN_FR);
}

START_TEST(scroll_examples)
{
    static const struct {
        const char *chip, *draw, *scroll;
        unsigned frames;
        const char *before, *after;
    } cases[] = {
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
        oledemu_t *oled = scanning(cases[i].chip, cases[i].draw);
        play(oled, "cmd %s", cases[i].scroll);
        wait_frames(oled, cases[i].frames - 1);
        ck_assert_str_eq(lit_pixels(oled), cases[i].before);
        wait_frames(oled, 1);
        ck_assert_str_eq(lit_pixels(oled), cases[i].after);
    }
}

START_TEST(scroll_intervals)
{
    static const struct {
        const char *chip, *before, *after;
        unsigned frames[8];
    } cases[] = {
        {"ssd1306", "26 00 00", "07 00 FF", {5, 64, 128, 256, 3, 4, 25, 2}},
        {"ssd1309", "26 00 00", "07 00 00 7F", {5, 64, 128, 256, 2, 3, 4, 1}},
        {"ssd1315", "26 00 00", "07 00 7F", {6, 32, 64, 128, 3, 4, 5, 2}},
        {"ssd1316", "DA 02 26 00 00", "04 00 00 7F", {6, 32, 64, 128, 3, 4, 5, 2}},
        {"ssd1327", "26 00 00", "7F 00 3F 00", {6, 32, 64, 256, 3, 4, 5, 2}},
    };
    for (size_t i = 0; i < LENGTH(cases) * 8; i++) {
        oledemu_t *oled = scanning(cases[i / 8].chip, "data 01");
        play(oled, "cmd %s %02zX %s 2F", cases[i / 8].before, i % 8, cases[i / 8].after);
        wait_frames(oled, 3 * cases[i / 8].frames[i % 8] - 1);
        ck_assert_int_eq(oledemu_pixel(oled, 2, 0), 1);
        wait_frames(oled, 1);
        ck_assert_int_eq(oledemu_pixel(oled, 3, 0), 1);
    }
}

START_TEST(stopping_keeps_the_columns_and_drops_the_rows)
{
    oledemu_t *oled = scanning("ssd1306", "cmd DA 02 B1; data 01");
    play(oled, "cmd 29 00 00 07 07 01 2F");
    wait_frames(oled, 6);
    ck_assert_str_eq(lit_pixels(oled), "3,5");
    play(oled, "cmd AE; wait 10s; cmd AF 2E");
    ck_assert_str_eq(lit_pixels(oled), "3,8");
}

/* An hour is 3600 * 370000 / 3456 = 385416 whole frames, so 77083 steps of five, which is 27 more than 602 turns. */
START_TEST(an_hour_of_scrolling_lands_on_its_column)
{
    oledemu_t *oled = scanning("ssd1306", "data 01");
    play(oled, "cmd 26 00 00 00 07 00 FF 2F; wait 3600s");
    ck_assert_str_eq(lit_pixels(oled), "27,0");
}

static float first_light(oledemu_t *oled)
{
    static float light[MAX_PIXELS];
    oledemu_light(oled, light, MAX_PIXELS);
    return light[0];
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
        oledemu_t *oled = scanning(cases[i].chip, "data 01");
        float full = first_light(oled);
        play(oled, "cmd %s", cases[i].command);
        for (size_t n = 0; n < 5; n++, wait_frames(oled, 8 * 16))
            ck_assert_float_eq_tol(first_light(oled) / full, cases[i].shares[n], 1e-5);
        play(oled, "cmd 23 00");
        ck_assert_float_eq(first_light(oled), full);
    }
}

static void keep_first_column(void *context, const oledemu_frame_t *frame)
{
    for (unsigned y = 0; y < 64; y++)
        ((char *)context)[y] = (char)('0' + frame->levels[y * 128]);
}

/* A row takes 54 / 370 kHz = 145.95 us, so 3 ms into the frame, row 20 has begun and row 21 has not. */
START_TEST(a_write_in_mid_frame_tears_at_the_row_being_scanned)
{
    char column[65] = "";
    oledemu_t *oled = scanning("ssd1306", "cmd DA 02 20 00");
    oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, keep_first_column, column);
    play(oled, "wait 3ms; data FF*1024");
    wait_frames(oled, 1);
    ck_assert_uint_eq(strspn(column, "0"), 21);
    ck_assert_uint_eq(strspn(column + 21, "1"), 43);
    wait_frames(oled, 1);
    ck_assert_uint_eq(strspn(column, "1"), 64);
}

/* Stops at the eighth rise of SCL, which the spike filter still holds. */
static oledemu_t *just_clocked_in(const char *lines, uint8_t command)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    unsigned bits = (0x78U << 1 | 1) << 17 | 1 << 8 | command;
    oledemu_wait(oled, 5 * OLEDEMU_US);
    oledemu_set_pin(oled, OLEDEMU_PIN_SDA, false);
    for (int bit = 25; bit >= 0; bit--) {
        oledemu_wait(oled, 5 * OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SCL, false);
        oledemu_wait(oled, OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SDA, bits >> bit & 1);
        oledemu_wait(oled, 4 * OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SCL, true);
    }
    return oled;
}

START_TEST(the_next_frame_heeds_a_command_that_has_just_been_clocked_in)
{
    oledemu_t *oled = just_clocked_in("bus i2c; cmd 8D 14", 0xAF);
    ck_assert_uint_eq(oledemu_next_frame(oled), oledemu_now(oled) + 100 * OLEDEMU_MS);
    ck_assert_uint_eq(oledemu_next_frame(just_clocked_in("bus i2c; cmd 8D 14 AF; wait 103ms", 0xAE)), UINT64_MAX);
}

/* Gray-scale libraries park the scan by shrinking the multiplex ratio. */
START_TEST(a_counter_past_the_new_ratio_runs_on_to_the_end)
{
    oledemu_t *oled = scanning("ssd1306", "");
    uint64_t end_ps = oledemu_next_frame(oled), row_ps = (end_ps - oledemu_now(oled)) / 64;
    play(oled, "wait 1ms; cmd A8 00");
    ck_assert_uint_eq(oledemu_next_frame(oled), end_ps);
    wait_frames(oled, 1);
    ck_assert_uint_eq(oledemu_next_frame(oled), end_ps + row_ps);
}

START_TEST(the_rate_of_whole_updates)
{
    oledemu_t *oled = bench("sh1106-128x64", "bus spi4 4MHz; cmd A1 C8 AF");
    for (unsigned frame = 1; frame <= 10; frame++) {
        play(oled, "at %ums; cmd B3 00 14; data FF*8", 40 * frame);
        for (unsigned page = 0; page < 8; page++)
            play(oled, "cmd B%u 02 10; data %02X*128", page, frame);
        ck_assert_double_eq_tol(oledemu_update_hz(oled), frame > 1 ? 25 : 0, 1e-6);
    }
}

SUITE(scan, frame_rates, light_comes_after_the_delay_and_fr_as_a_frame_ends, scroll_examples, scroll_intervals,
      stopping_keeps_the_columns_and_drops_the_rows, an_hour_of_scrolling_lands_on_its_column, fade_and_blink,
      a_write_in_mid_frame_tears_at_the_row_being_scanned, the_next_frame_heeds_a_command_that_has_just_been_clocked_in,
      a_counter_past_the_new_ratio_runs_on_to_the_end, the_rate_of_whole_updates)
