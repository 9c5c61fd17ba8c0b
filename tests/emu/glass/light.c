/* Brightness, gray levels and power, against the modules' figures and the chips' current formulas. */
#include "frontend/output/glass.h"
#include "tests/bench.h"

#include <stdlib.h>

static float light[MAX_PIXELS];

static float light_after(const char *panel, const char *lines)
{
    oledemu_light(bench(panel, words_of("set assume-init; set fill FF; %s", lines).text), light, MAX_PIXELS);
    return light[127];
}

START_TEST(brightness_follows_the_drive)
{
    static const struct {
        const char *panel, *lines;
        float cd_m2;
    } cases[] = {
        {"ts012832-a04", "", 150},
        {"vgm128064c9a06", "", 100},
        {"ie-b-150128128w2", "", 90},
        {"tod9m0041", "", 60},
        {"rex012864a", "", 120},
        {"ts012832-a04", "cmd 81 A6", 300}, /* twice 53 */
        {"ts012832-a04", "cmd 81 00", 0},
        {"ts012832-a04", "cmd 8D 15", 150 * 2.5F / 4}, /* 7.5 V and 9 V, less 5 V, across the resistor */
        {"ts012832-a04", "cmd D5 80", 150},            /* the clock does not enter */
        {"ts012832-a04", "cmd D9 F1", 150 * 54.0F / 66},
        {"tod9m0041", "cmd A8 1F C0 D3 20", 120}, /* half the lines */
        {"rex012864a", "rail vcc 7.75V", 60},     /* (7.75 - 3) / (12.5 - 3) */
        {"ssd1315-128x64", "cmd AD 10", 100 * 19.0F / 30},
        {"ssd1322-256x64", "cmd C7; data 07", 40},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        light_after(cases[i].panel, cases[i].lines);
        float most = 0;
        for (size_t n = 0; n < 128 * 32; n++)
            most = light[n] > most ? light[n] : most;
        for (size_t n = 128 * 32; n < 128 * 64 && most == 0 && cases[i].cd_m2 > 0; n++)
            most = light[n];
        ck_assert_msg(most > cases[i].cd_m2 - 0.01 && most < cases[i].cd_m2 + 0.01, "%s %s: %f", cases[i].panel,
                      cases[i].lines, most);
    }
    ck_assert_float_gt(light_after("vgm128064c9a06", "cmd 81 00"), 1);
}

START_TEST(gray_levels_are_pulse_widths)
{
    static const uint8_t table[] = {0, 0, 1, 2, 3, 6, 8, 12, 16, 20, 26, 32, 39, 46, 54, 63};
    oledemu_t *oled = bench("ie-b-150128128w2", "set assume-init; data 01 23 45 67 89 AB CD EF");
    oledemu_light(oled, light, MAX_PIXELS);
    for (int level = 0; level < 16; level++)
        ck_assert_float_eq_tol(light[level], level ? 90.0 * (level - 1) / 14 : 0, 0.001);
    play(oled, "cmd B8 %s", hex_words(table + 1, 15).text);
    oledemu_light(oled, light, MAX_PIXELS);
    for (int level = 0; level < 16; level++)
        ck_assert_float_eq_tol(light[level], 90.0 * table[level] / 28 * 46 / 81,
                               0.001); /* a row grows from 46 clocks to 81 */

    oled = bench("ssd1322-256x64", "set assume-init; cmd B8; data 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 70");
    ck_assert_uint_eq(inspect_settings(oled)->gray[2], 8);
    play(oled, "cmd 00");
    ck_assert_uint_eq(inspect_settings(oled)->gray[2], 2);
}

START_TEST(flipping_frames_makes_three_levels)
{
    oledemu_t *oled = bench("ssd1306-128x64", "set assume-init");
    oledemu_wait_until(oled, oledemu_next_frame(oled) - OLEDEMU_US);
    play(oled, "data 01 01; wait 1us");
    oledemu_exposure_begin(oled, light, MAX_PIXELS);
    for (unsigned frame = 0; frame < 20; frame++) {
        oledemu_wait_until(oled, oledemu_next_frame(oled) - OLEDEMU_US);
        play(oled, "cmd 00; data 01 %02X; wait 1us", frame % 2);
    }
    ck_assert_int_eq(oledemu_exposure_end(oled), OLEDEMU_OK);
    ck_assert_float_eq_tol(light[0], 100, 0.01);
    ck_assert_float_eq_tol(light[1], 50, 0.01);
    ck_assert_float_eq(light[2], 0);
}

START_TEST(an_exposure_counts_the_dark_and_the_still)
{
    oledemu_t *oled = bench("ssd1306-128x64", "set assume-init; set fill FF");
    oledemu_exposure_begin(oled, light, MAX_PIXELS);
    play(oled, "wait 100s; cmd AE; wait 300s");
    oledemu_exposure_end(oled);
    ck_assert_float_eq_tol(light[0], 25, 0.01);
}

START_TEST(power_follows_the_lit_pixels)
{
    ck_assert_double_eq_tol(oledemu_power_mw(bench("ts012832-a04", "set assume-init; cmd A5")), 81.4, 0.01);
    ck_assert_double_eq_tol(oledemu_power_mw(bench("rex012864a", "set assume-init; set fill AA")), 15 * 12.5, 0.01);
    ck_assert_double_eq_tol(oledemu_power_mw(bench("ie-b-150128128w2", "set assume-init; cmd A5")), 480, 0.01);
    ck_assert_double_eq_tol(oledemu_power_mw(bench("ie-b-150128128w2", "set assume-init; data FF*1638")), 135, 0.1);
    ck_assert_double_eq(oledemu_power_mw(bench("ts012832-a04", "")), 0);
    ck_assert_double_lt(oledemu_power_mw(bench("ssd1306-128x64", "set assume-init")), 0);
}

static const uint8_t *rgb_at(const image_t *image, unsigned x, unsigned y)
{
    return image->rgb + 3 * (y * image->width + x);
}

START_TEST(the_glass_has_its_zones_its_gap_and_its_dots)
{
    for (int turned = 0; turned < 2; turned++) {
        glow_t glow = glass_glow(
            bench("vgm128064c9a06", turned ? "set assume-init; set rotate 180; cmd A5" : "set assume-init; cmd A5"),
            light);
        image_t image = glass_render(&glow, 17); /* so that a pixel is 0.01 mm */
        ck_assert(image.width == 128 * 17 && image.height == 66 * 17);
        const uint8_t *yellow = rgb_at(&image, 0, (turned ? 50 : 15) * 17),
                      *blue = rgb_at(&image, 0, (turned ? 47 : 18) * 17);
        ck_assert(yellow[0] > 200 && yellow[1] > 150 && yellow[2] < 30);
        ck_assert(blue[0] < 30 && blue[1] > 150 && blue[2] > 200);
        ck_assert_mem_eq(rgb_at(&image, 0, (turned ? 48 : 16) * 17 + 20), "\0\0\0", 3);
        ck_assert(rgb_at(&image, 14, 14)[1] > 150 && rgb_at(&image, 15, 0)[1] < 3 && rgb_at(&image, 0, 15)[1] < 3);
        free(image.rgb);
    }
}

static unsigned blue_after(const char *panel, const char *lines, unsigned x)
{
    uint8_t rgb[3];
    glow_t glow = glass_glow(bench(panel, lines), light);
    glass_color(&glow, x, 0, rgb);
    return rgb[2];
}

/* Level 8 has half the light of level 15. Linear 0.8 and 0.4 are 231 and 170 in sRGB. */
START_TEST(gray_reaches_srgb_through_linear_light_and_dim_stays_readable)
{
    ck_assert_uint_eq(blue_after("ie-b-150128128w2", "set assume-init; data F8", 0), 231);
    ck_assert_uint_eq(blue_after("ie-b-150128128w2", "set assume-init; data F8", 1), 170);
    unsigned dim = blue_after("ts012832-a04", "set assume-init; cmd 81 01 A5", 0);
    ck_assert(dim > 40 && dim < 80);
}

SUITE(light, brightness_follows_the_drive, gray_levels_are_pulse_widths, flipping_frames_makes_three_levels,
      an_exposure_counts_the_dark_and_the_still, power_follows_the_lit_pixels,
      the_glass_has_its_zones_its_gap_and_its_dots, gray_reaches_srgb_through_linear_light_and_dim_stays_readable)
