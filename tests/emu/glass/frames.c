/* The frames as they are handed to those who watch the scan. A frame of the SSD1306 takes 9.34 ms after a reset. */
#include "tests/bench.h"

#define LIT "cmd 8D 14 A1 C8; data 01; cmd AF; wait 100ms"

static char told[512];
static float light[MAX_PIXELS];

/* Each is its number and the count of its kind, when it starts and how long it is in tenths of a millisecond, and the
 * steps that it has. */
static void note_scanned(void *context, const scanned_t *scanned)
{
    ck_assert_int_eq(oledemu_wait(context, 1), OLEDEMU_BUSY);
    APPEND(told, "%ux%u %u+%u %u%s%s, ", (unsigned)scanned->number, (unsigned)scanned->count,
           (unsigned)(scanned->start_ps / (PS_MS / 10)), (unsigned)(scanned->length_ps / (PS_MS / 10)),
           scanned->frame->steps, scanned->differs ? " differs" : "", scanned->is_steered ? " steered" : "");
}

START_TEST(frames_that_are_alike_come_as_a_count)
{
    oledemu_t *oled = bench("ssd1306-128x64", LIT);
    inspect_follow_scan(oled, true, note_scanned, oled);
    play(oled, "wait 100ms; cmd AE");
    ck_assert_str_eq(told, "0x1 1000+93 64 differs, 1x1 1093+93 64, 2x8 1186+93 64, 10x1 1934+65 46, "
                           "10x1 2000+0 0 differs, ");
}

START_TEST(a_follower_can_ask_for_modulated_frames_only)
{
    oledemu_t *oled = bench("ssd1306-128x64", LIT);
    inspect_follow_scan(oled, false, note_scanned, oled);
    play(oled, "wait 20ms; cmd 81 10; wait 20ms");
    ck_assert_str_eq(told, "");
    play(oled, "cmd 81 FF; wait 5ms; cmd 81 10; wait 5ms; cmd 81 FF; wait 5ms; cmd 81 10; wait 5ms");
    assert_contains(told, "differs steered");
    play(oled, "wait 1s");
    *told = '\0';
    play(oled, "wait 20ms; wait 20ms");
    ck_assert_str_eq(told, "");
}

static void note_frame(void *context, const oledemu_frame_t *frame)
{
    ck_assert_int_eq(oledemu_frame_light(context, light, MAX_PIXELS), OLEDEMU_OK);
    APPEND(told, "%u:%.0f%s ", (unsigned)frame->number, light[0], frame->repeat ? "=" : "");
}

/* Gives the light of the first pixel in each frame that differs. With these settings, the panel's stated 100 cd/m2
 * becomes 100 x (127 + 2) / (207 + 15) x 66 / 54, which is 71. */
static const char *changes(const char *before, const char *lines)
{
    oledemu_t *oled = bench("ssd1306-128x64", words_of(LIT "; %s", before).text);
    *told = '\0';
    oledemu_on_frame(oled, OLEDEMU_CHANGED_FRAMES, note_frame, oled);
    play(oled, "%s; wait 50ms", lines);
    return told;
}

START_TEST(a_frame_differs_when_its_light_does)
{
    changes("cmd E3", "wait 20ms; cmd 81 FF");
    assert_contains(told, " 3:141 ");
    ck_assert_str_eq(changes("cmd E3", "wait 20ms; cmd 81 7F DB 30"), "0:71 ");
    changes("cmd E3", "wait 20ms; cmd 8D 10");
    assert_contains(told, " 3:0 ");
    changes("cmd E3", "wait 20ms; cmd 23 20; wait 50ms");
    assert_contains(told, "0:71 10:67 ");
    ck_assert_str_eq(changes("wait 5ms", "cmd E3"), "0:71 ");
}

/* A row is 54 clocks of 2.7 us. Here the current stops after the 27th. */
START_TEST(a_change_inside_a_row_counts_for_the_rest_of_it)
{
    ck_assert_str_eq(changes("cmd E3", "wait 72us; cmd 8D 10"), "0:36 1:0 ");
    ck_assert_str_eq(changes("cmd E3", "wait 72us; cmd 8D 10; wait 36us; cmd 8D 14"), "0:54 1:71 ");
}

START_TEST(a_dark_picture_does_not_differ_in_a_shorter_frame)
{
    ck_assert_str_eq(changes("cmd 00; data 00", "wait 20ms; cmd A8 1F"), "");
}

START_TEST(a_frame_that_is_cut_short_is_as_bright_as_it_was_and_then_dark)
{
    ck_assert_str_eq(changes("cmd E3", "wait 12ms; cmd AE"), "0:71 1:0 ");
    ck_assert_str_eq(changes("cmd E3", "wait 12ms; cmd AE AF; wait 100ms"), "0:71 1:0 1:71 ");
}

START_TEST(a_watcher_that_comes_back_starts_from_the_present_state)
{
    oledemu_t *oled = bench("ssd1306-128x64", LIT);
    inspect_follow_scan(oled, true, note_scanned, oled);
    play(oled, "wait 12ms");
    inspect_follow_scan(oled, true, NULL, NULL);
    play(oled, "cmd 8D 10; wait 7ms");
    *told = '\0';
    inspect_follow_scan(oled, true, note_scanned, oled);
    ck_assert(!inspect_scanned(oled)->levels[0]);
    play(oled, "wait 10ms");
    ck_assert_str_eq(told, "2x1 1186+93 64, ");
}

SUITE(frames, a_dark_picture_does_not_differ_in_a_shorter_frame,
      a_frame_that_is_cut_short_is_as_bright_as_it_was_and_then_dark,
      a_watcher_that_comes_back_starts_from_the_present_state, frames_that_are_alike_come_as_a_count,
      a_follower_can_ask_for_modulated_frames_only, a_frame_differs_when_its_light_does,
      a_change_inside_a_row_counts_for_the_rest_of_it)
