/* What counts as an update, as a blink and as a change of the picture. */
#include "tests/emu/check/cases.h"

#define PANEL "ssd1306-128x64"
#define BLANK_AND_BACK(pause, picture) "data 00*1024; " pause "data " picture "; "

/* The picture is drawn, and then erased and drawn again twice. Bytes take no time, and a row takes 145.9 us. */
static bool flickers(const char *panel, const char *picture, const char *while_blank)
{
    oledemu_t *oled = bench(panel, LIT "wait 1s");
    inspect_skip_causes(oled);
    play(oled, "data %s", picture);
    for (int i = 0; i < 2; i++)
        play(oled, "wait 1s; data 00*1024; %s; data %s", while_blank, picture);
    return oledemu_found(oled, "panel.flicker");
}

START_TEST(a_blink_lasts_from_one_row_to_40_ms)
{
    ck_assert(!flickers(PANEL, "01*1024", "wait 145us") && flickers(PANEL, "01*1024", "wait 146us"));
    ck_assert(flickers(PANEL, "01*1024", "wait 40ms") && !flickers(PANEL, "01*1024", "wait 40001us"));
    ck_assert(flickers(PANEL, "01*1024", "wait 30ms; data 00*1024; wait 30ms"));
    ck_assert(!flickers(PANEL, "01*1024", "wait 41ms; data 00*1024; wait 1ms"));
}

START_TEST(any_lit_byte_on_the_glass_can_blink)
{
    static const char *const pictures[] = {"01 00*1023", "00*127 01 00*896", "00*896 01 00*127", "00*1023 01"};
    for (size_t i = 0; i < LENGTH(pictures); i++)
        ck_assert_msg(flickers(PANEL, pictures[i], "wait 1ms"), "%s", pictures[i]);
    ck_assert(flickers("ssd1306-64x48", "00*416 01 00*607", "wait 1ms"));
    ck_assert(flickers("ssd1306-64x48", "00*479 01 00*544", "wait 1ms"));
    ck_assert(!flickers("ssd1306-64x48", "00*415 01 00*64 01 00*543", "wait 1ms"));
}

START_TEST(a_blink_is_seen_inside_one_long_write_and_after_a_long_blank)
{
    oledemu_t *oled = bench(PANEL, "bus spi4 1MHz; " LIT "wait 1s");
    play(oled, "data 01*1024 00*1024 01*1024 00*1024 01*1024");
    check_finding(oled, "panel.flicker", "warning");
    oled = bench(PANEL, LIT "wait 1s; data 01*1024; " BLANK_AND_BACK("wait 1s; ", "01*1024")
                            BLANK_AND_BACK("wait 1ms; ", "01*1024") BLANK_AND_BACK("wait 1ms; ", "01*1024"));
    check_finding(oled, "panel.flicker", "warning L* x1");
    oled = bench(PANEL, LIT "wait 1s");
    for (int i = 0; i < 5; i++)
        play(oled, "cmd 21 00 7F; data %02X; wait 1ms", !(i % 2));
    check_finding(oled, "panel.flicker", "warning");
}

/* Each update takes four rounds. */
START_TEST(an_update_has_as_many_bytes_as_the_glass_shows)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 20 00 AF");
    for (int i = 0; i < 16; i++)
        play(oled, "wait 250ms; cmd 22 00 00; data 01*128; cmd 22 07 07; data 01*128");
    ck_assert_double_eq_tol(oledemu_update_hz(oled), 1, 1e-9);
}

START_TEST(every_update_counts_however_many_there_are)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 AF 20 01");
    for (int i = 0; i < 20; i++)
        play(oled, "wait 100ms; data 01*1024");
    ck_assert_double_eq_tol(oledemu_update_hz(oled), 10, 1e-9);
}

START_TEST(a_picture_differs_from_the_last_in_any_byte)
{
    static const char *const pictures[] = {"data %02X 00*1023", "data 00*1023 %02X", "data 00*500 %02X 00*523"};
    for (size_t i = 0; i < LENGTH(pictures); i++) {
        oledemu_t *oled = bench(PANEL, "bus i2c 400kHz; " LIT "wait 1s");
        for (unsigned byte = 1; byte <= 4; byte++)
            play(oled, pictures[i], byte << 5);
        check_finding(oled, "panel.tearing", "note L1 B* x1");
    }
}

START_TEST(a_change_of_the_mapping_or_a_scroll_is_a_new_picture)
{
    static const struct {
        const char *commands;
        bool is_new;
    } cases[] = {{"A0", true},     {"C0", true},        {"DA 02", true},  {"D3 01", true},
                 {"D5 90", false}, {"22 01 06", false}, {"20 01", false}, {"2C 00 00 01 07 00 7F", true}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, LIT "data 01*1024; wait 3000s");
        play(oled, "cmd %s; wait 1s; wait 1000s", cases[i].commands);
        ck_assert_msg(oledemu_found(oled, "panel.burn-in") != cases[i].is_new, "%s", cases[i].commands);
    }
}

/* The scan is in its first row when the ratio is first cut, and in row 41 when it is cut the second way. */
START_TEST(a_modulated_multiplex_ratio_counts_the_rows_that_are_scanned)
{
    for (int is_late = 0; is_late < 2; is_late++) {
        oledemu_t *oled = bench(PANEL, LIT "cmd A8 2F; wait 1s");
        oledemu_wait_until(oled, oledemu_next_frame(oled) + is_late * 6 * OLEDEMU_MS);
        play(oled, "cmd A8 1F; wait 1us; cmd A8 27; wait 1us; cmd A8 1F");
        check_finding(oled, "panel.multiplex", is_late ? NULL : "warning * 40,");
    }
}

SUITE(changes, a_blink_lasts_from_one_row_to_40_ms, any_lit_byte_on_the_glass_can_blink,
      a_blink_is_seen_inside_one_long_write_and_after_a_long_blank, an_update_has_as_many_bytes_as_the_glass_shows,
      every_update_counts_however_many_there_are, a_picture_differs_from_the_last_in_any_byte,
      a_change_of_the_mapping_or_a_scroll_is_a_new_picture,
      a_modulated_multiplex_ratio_counts_the_rows_that_are_scanned)
