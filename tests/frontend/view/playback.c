#include "tests/frontend/view/desk.h"

#include <stdlib.h>

static void play_for(debugger_t *debugger, double seconds)
{
    for (int tick = 0; tick < seconds * 100; tick++)
        debugger_tick(debugger, 0.01);
}

START_TEST(play_stops_at_the_end_and_starts_over)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "wait 1s\ndata FF\nwait 1s\n");
    ck_assert(!debugger_is_moving(debugger));
    debugger_toggle_play(debugger);
    play_for(debugger, 0.5);
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    play_for(debugger, 1);
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    play_for(debugger, 1);
    ck_assert(!debugger_is_moving(debugger));
    debugger_free(debugger);
}
END_TEST

START_TEST(a_scroll_runs_on_past_the_end_of_an_untimed_trace)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "data 01\ncmd 26 00 00 07 07 00 FF 2F\n");
    ck_assert(eye_glow(&debugger->eye).cd_m2[0] > 0);
    play_for(debugger, 0.5);
    ck_assert(debugger_is_moving(debugger));
    ck_assert(eye_glow(&debugger->eye).cd_m2[0] == 0);
    ck_assert_uint_gt(glowing_pixels(debugger), 0);
    debugger_free(debugger);
}
END_TEST

START_TEST(frames_that_flip_look_gray)
{
    const char *path = scratch_path("flip.oled");
    FILE *file = fopen(path, "w");
    fputs(MONO LIGHT_UP "wait 105ms\n", file);
    for (unsigned frame = 0; frame < 100; frame++)
        fprintf(file, "cmd 21 00 01 22 00 00\ndata FF %s\nwait 9340541ns\n", frame % 2 ? "FF" : "00");
    fclose(file);
    debugger_t *debugger = desk_open_path(path);
    debugger_toggle_play(debugger);
    play_for(debugger, 0.4);
    for (int i = 0; i < 10; i++) {
        play_for(debugger, 0.01);
        glow_t glow = eye_glow(&debugger->eye);
        ck_assert_float_eq_tol(glow.cd_m2[1] / glow.cd_m2[0], 0.5, 0.01);
    }
    debugger_free(debugger);
}
END_TEST

START_TEST(gray_by_planes_is_gray_wherever_it_is_paused)
{
    char command[1024];
    snprintf(command, sizeof command, "examples/gray.sh >'%s'", scratch_path("gray.oled"));
    ck_assert_int_eq(system(command), 0);
    debugger_t *debugger = desk_open_path(scratch_path("gray.oled"));
    for (int ms = 0; ms < 20; ms += 3) {
        glow_t glow = eye_glow(&debugger->eye);
        ck_assert_uint_eq(debugger->eye.appearance.period, 3);
        ck_assert_float_eq_tol(glow.cd_m2[60 * 128 + 48] / glow.full_cd_m2, 1.0 / 3, 0.01);
        debugger_go(debugger, up_to_time((250 - ms) * PS_MS));
    }
    debugger_free(debugger);
}
END_TEST

static int brightest_row(debugger_t *debugger)
{
    glow_t glow = eye_glow(&debugger->eye);
    int brightest = 0;
    for (int y = 1; y < 64; y++)
        brightest = glow.cd_m2[y * 128] > glow.cd_m2[brightest * 128] ? y : brightest;
    return brightest;
}

START_TEST(slow_motion_shows_one_row_after_another)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "data FF*1024\nwait 1s\n");
    debugger_go(debugger, up_to_time(500 * PS_MS));
    for (int i = 0; i < 20; i++)
        debugger_change_speed(debugger, -1);
    debugger_step_frame(debugger, 1);
    ck_assert_uint_eq(glowing_pixels(debugger), 128 * 64);
    int first = brightest_row(debugger);
    debugger_toggle_play(debugger);
    play_for(debugger, 1);
    ck_assert_int_eq(abs(brightest_row(debugger) - first), 1);
    debugger_free(debugger);
}
END_TEST

SUITE(view_playback, play_stops_at_the_end_and_starts_over, a_scroll_runs_on_past_the_end_of_an_untimed_trace,
      frames_that_flip_look_gray, gray_by_planes_is_gray_wherever_it_is_paused, slow_motion_shows_one_row_after_another)
