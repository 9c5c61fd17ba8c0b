/* Gray that is made of several frames, and animations that must not be taken for it. */
#include "frontend/output/appearance.h"
#include "tests/bench.h"

#include <math.h>

enum { WIDTH = 128, HEIGHT = 64, MIDDLE = HEIGHT / 2 * WIDTH };

typedef bool (*scene_fn)(unsigned picture, unsigned x, unsigned y);

static oledemu_t *oled;
static sweeps_t *sweeps;
static appearance_t seen;

/* A frame takes 64 * 53 clocks at 535 kHz, which is 6.34 ms. */
static void switch_on(const char *commands)
{
    sweeps_free(sweeps);
    oled = bench("ssd1306-128x64", "bus spi4 8MHz; set rotate 180; cmd 8D 14 D5 F0 D9 21 20 00");
    sweeps = sweeps_new(oled, false, false);
    play(oled, "cmd %s; wait 110ms", commands);
}

static void switch_off(void)
{
    sweeps_free(sweeps);
    sweeps = NULL;
}

/* The first page stays dark, since the scan is parked there and leaves it before the page has been written. */
static void draw(scene_fn scene, unsigned picture)
{
    uint8_t bytes[WIDTH * HEIGHT / 8] = {0};
    for (unsigned y = 8; y < HEIGHT; y++)
        for (unsigned x = 0; x < WIDTH; x++)
            bytes[y / 8 * WIDTH + x] |= scene(picture, x, y) << y % 8;
    oledemu_write(oled, OLEDEMU_DATA, bytes, sizeof bytes);
}

static void show_plane(scene_fn scene, unsigned picture)
{
    play(oled, "cmd A8 3F");
    draw(scene, picture);
    play(oled, "cmd A8 00");
}

static void show_planes(scene_fn scene, unsigned count)
{
    for (unsigned picture = 0; picture < count; picture++) {
        show_plane(scene, picture);
        play(oled, "wait 5472us");
    }
}

static void animate(scene_fn scene, unsigned count, unsigned per_second)
{
    for (uint64_t picture = 0, start_ps = oledemu_now(oled); picture < count; picture++) {
        oledemu_wait_until(oled, start_ps + picture * OLEDEMU_S / per_second);
        draw(scene, picture);
    }
}

static float share_at(unsigned x)
{
    return seen.cd_m2[MIDDLE + x] / seen.glow.full_cd_m2;
}

static bool four_bars(unsigned picture, unsigned x, unsigned y)
{
    (void)y;
    return x / 32 > picture % 3;
}

static bool three_bars(unsigned picture, unsigned x, unsigned y)
{
    (void)y;
    return x / 43 > picture % 2;
}

static bool noise(unsigned picture, unsigned x, unsigned y)
{
    uint32_t hash = (picture * 7919 + x * 131 + y) * 2654435761U;
    return (hash ^ hash >> 15) * 2246822519U >> 31;
}

static bool scrolling_noise(unsigned picture, unsigned x, unsigned y)
{
    return noise(0, x + picture, y);
}

static bool spinner(unsigned picture, unsigned x, unsigned y)
{
    return x / 32 == picture % 4 && y < 32;
}

static bool falling_line(unsigned picture, unsigned x, unsigned y)
{
    (void)x;
    return y == picture % HEIGHT;
}

/* Each pixel has a level from 0 to 3, and the whole picture moves by a pixel in each cycle. */
static bool scrolling_grays(unsigned picture, unsigned x, unsigned y)
{
    return noise(0, x + picture / 3, y) + 2U * noise(1, x + picture / 3, y) > picture % 3;
}

START_TEST(planes_are_the_same_gray_at_every_instant)
{
    switch_on("A8 00 AF");
    show_planes(four_bars, 30);
    for (unsigned picture = 0; picture < 3; picture++) {
        show_plane(four_bars, picture);
        for (unsigned step = 0; step < 8; step++) {
            appearance_now(&seen, sweeps, 0);
            ck_assert_uint_eq(seen.period, 3);
            for (unsigned bar = 0; bar < 4; bar++)
                ck_assert_float_eq_tol(share_at(32 * bar), bar / 3.0, 0.001);
            ck_assert_double_eq_tol(seen.frame_hz, 1000 / 6.5, 0.5);
            ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_WARNING), 0);
            play(oled, "wait 684us");
        }
    }
    switch_off();
}

START_TEST(the_time_spent_parked_dims_the_white)
{
    switch_on("AF");
    float steady_cd_m2 = inspect_state(oled).full_cd_m2;
    switch_on("A8 00 AF");
    show_planes(four_bars, 60);
    appearance_now(&seen, sweeps, 0);
    ck_assert_float_eq_tol(seen.glow.full_cd_m2 / steady_cd_m2, 6.34 / 6.5, 0.005);
    switch_off();
}

START_TEST(a_gray_scene_that_moves_gets_one_cycle)
{
    switch_on("A8 00 AF");
    show_planes(scrolling_grays, 60);
    appearance_now(&seen, sweeps, 0);
    ck_assert_uint_eq(seen.period, 3);
    ck_assert_int_lt(seen.mean_ps, 20 * PS_MS);
    switch_off();
}

START_TEST(pictures_that_flip_out_of_step_with_the_scan_are_gray)
{
    static const unsigned rates[] = {60, 100, 120, 200};
    for (size_t i = 0; i < LENGTH(rates); i++) {
        switch_on("AF");
        animate(three_bars, rates[i] / 2, rates[i]);
        appearance_now(&seen, sweeps, 0);
        ck_assert_uint_gt(seen.period, 1);
        ck_assert_float_eq_tol(share_at(64), 0.5, 0.04);
        ck_assert_float_eq_tol(share_at(127), 1, 0.001);
    }
    switch_off();
}

START_TEST(an_animation_is_not_blurred)
{
    static const scene_fn scenes[] = {noise, scrolling_noise, spinner, falling_line};
    for (size_t i = 0; i < LENGTH(scenes); i++) {
        switch_on("AF");
        animate(scenes[i], 30, 60);
        appearance_now(&seen, sweeps, 0);
        ck_assert(inspect_is_modulated(oled));
        ck_assert_msg(!seen.mean_ps, "scene %zu has a period of %u", i, seen.period);
    }
    switch_off();
}

START_TEST(a_fade_is_no_cycle)
{
    switch_on("A5 81 20 AF");
    float last_cd_m2 = inspect_state(oled).full_cd_m2;
    for (unsigned contrast = 0xF0; contrast >= 0x20; contrast -= 8)
        play(oled, "wait 10ms; cmd 81 %02X", contrast);
    appearance_now(&seen, sweeps, 0);
    ck_assert_int_eq(seen.mean_ps, 0);
    ck_assert_float_eq(seen.glow.full_cd_m2, last_cd_m2);
    switch_off();
}

START_TEST(the_mean_ends_when_the_host_stops)
{
    switch_on("A8 00 AF");
    show_planes(four_bars, 30);
    play(oled, "cmd A8 3F; wait 3600s");
    appearance_now(&seen, sweeps, 0);
    ck_assert_int_eq(seen.mean_ps, 0);
    ck_assert(share_at(64) == 0 && fabsf(share_at(96) - 1) < 0.001);
    switch_off();
}

SUITE(appearance, planes_are_the_same_gray_at_every_instant, the_time_spent_parked_dims_the_white,
      a_gray_scene_that_moves_gets_one_cycle, pictures_that_flip_out_of_step_with_the_scan_are_gray,
      an_animation_is_not_blurred, a_fade_is_no_cycle, the_mean_ends_when_the_host_stops)
