/* The rules about how the picture changes with time. */
#include "tests/emu/check/cases.h"

/* A whole picture takes 23 ms on this bus, and a frame takes 9.34 ms. */
#define SLOW "bus i2c 400kHz; " LIT "wait 1s; "
#define FAST "bus spi4 8MHz; " LIT "wait 1s; "
#define BLINK "data 00*1024; data FF*1024; "
#define OFF_AND_ON "cmd AE; wait 99ms; cmd AF; wait 1s; "
#define RESET "pin res 0; wait 1ms; pin res 1; "

START_TEST(flicker)
{
    static const rule_case_t cases[] = {
        {SLOW "data FF*1024; " BLINK BLINK, "panel.flicker",
         "warning L10 B* x1: The whole picture is erased and then drawn again"},
        {SLOW "data FF*1024; " BLINK, "panel.flicker", NULL},
        {SLOW BLINK BLINK, "panel.flicker", NULL},
        {SLOW "data FF*1024; data 00*1024; wait 39ms; data FF*1024; " BLINK, "panel.flicker", "warning"},
        {SLOW "data FF*1024; data 00*1024; wait 41ms; data FF*1024; " BLINK, "panel.flicker", NULL},
        {SLOW "cmd AE; data FF*1024; " BLINK BLINK, "panel.flicker", NULL},
        {SLOW "data 01 00*1023; data 00*512 01 00*511; data 00*1023 01", "panel.flicker", NULL},
        {SLOW "data 00*200 01 00*823; data 00*1024; data 00*200 01 00*823; data 00*1024; data 00*200 01 00*823",
         "panel.flicker", "warning"},
        {LIT "wait 1s; data FF*1024; " BLINK BLINK, "panel.flicker", NULL},
        {LIT "wait 1s; " OFF_AND_ON OFF_AND_ON OFF_AND_ON, "panel.flicker",
         "warning L13 B1038 x1: The display is switched off with AE and straight on again"},
        {LIT "wait 1s; " OFF_AND_ON OFF_AND_ON, "panel.flicker", NULL},
        {LIT "wait 1s; " OFF_AND_ON OFF_AND_ON "cmd AE; wait 100ms; cmd AF", "panel.flicker", NULL},
        {LIT "wait 1s; " OFF_AND_ON OFF_AND_ON RESET LIT OFF_AND_ON, "panel.flicker", NULL},
        {LIT "cmd AE AF AE AF AE AF", "panel.flicker", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(tearing)
{
    static const rule_case_t cases[] = {
        {SLOW "data 01*1024; data 02*1024; data 04*1024", "panel.tearing",
         "note L8 B* x1: An update takes 23.0* ms and a frame takes 9.34 ms."},
        {SLOW "data 01*1024; data 02*1024", "panel.tearing", NULL},
        {SLOW "data 01*1024; data 01*1024; data 01*1024; data 01*1024", "panel.tearing", NULL},
        {SLOW "cmd AE; data 01*1024; data 02*1024; data 04*1024", "panel.tearing", NULL},
        {SLOW "cmd A8 3E; data 01*1024; data 02*1024; data 04*1024", "panel.tearing", NULL},
        {LIT "wait 1s; data 01*1024; data 02*1024; data 04*1024", "panel.tearing", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(burn_in)
{
    static const rule_case_t cases[] = {
        {"panel tod9m0041; cmd AF 02; data 01; wait 31s", "panel.burn-in",
         "note L4 B3 x1: The same picture has been shown for 31 s. The module allows 30 s*with AE when*[TOD9M0041, "
         "Precautions"},
        {"panel tod9m0041; cmd AF 02; data 01; wait 30s", "panel.burn-in", NULL},
        {"panel tod9m0041; cmd AF 02; data 01; wait 20s; data 01; wait 20s", "panel.burn-in", NULL},
        {"panel tod9m0041; cmd AF 02; data 01; wait 20s; cmd A7; wait 20s", "panel.burn-in", NULL},
        {"panel tod9m0041; cmd AF 02; data 01; wait 20s; cmd 41; wait 20s", "panel.burn-in", NULL},
        {"panel tod9m0041; cmd AF 02; data 01; wait 20s; cmd 81 20; wait 20s", "panel.burn-in", "note"},
        {"panel tod9m0041; cmd 02; data 01; wait 20s; cmd AF; wait 20s", "panel.burn-in", NULL},
        {"panel tod9m0041; cmd AF; wait 31s", "panel.burn-in", NULL},
        {LIT "data 01; wait 3601s", "panel.burn-in", "note *3601 s. Module makers advise against that"},
        {LIT "data 01; wait 3600s", "panel.burn-in", NULL},
        {LIT "data 01; cmd 29 00 00 00 07 01 2F; wait 3601s", "panel.burn-in", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

/* An update begins at a point of the frame, given in sixteenths, and takes some sixteenths of a frame. It is out of
 * the scan's way if it stays ahead of this frame's scan, or behind it and ahead of the next. */
START_TEST(an_update_tears_only_if_the_scan_crosses_it)
{
    static const struct {
        unsigned start, length;
        bool tears;
    } cases[] = {{1, 2, false},  {3, 2, true},   {8, 5, true},   {8, 7, false},   {8, 20, false},
                 {8, 25, false}, {8, 27, true},  {1, 34, true},  {15, 30, false}, {15, 34, false},
                 {15, 36, true}, {13, 22, true}, {13, 20, false}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench("ssd1306-128x64", LIT "wait 1s");
        uint64_t sixteenth_ps = inspect_state(oled).frame_ps / 16;
        for (unsigned update = 1; update <= 3; update++) {
            oledemu_wait_until(oled, oledemu_next_frame(oled) + cases[i].start * sixteenth_ps);
            play(oled, "data %02X*512", update);
            oledemu_wait(oled, cases[i].length * sixteenth_ps);
            play(oled, "data %02X*512", update);
        }
        ck_assert_msg(oledemu_found(oled, "panel.tearing") == cases[i].tears, "case %zu", i);
    }
}

START_TEST(an_update_has_to_reach_all_four_corners)
{
    static const char *const windows[] = {"21 01 7F", "21 00 7E", "22 01 07", "22 00 06", "E3"};
    for (size_t i = 0; i < LENGTH(windows); i++) {
        oledemu_t *oled = bench("ssd1306-128x64", LIT "wait 1s");
        play(oled, "cmd %s; data 01*1024; wait 1s; data 01*1024", windows[i]);
        ck_assert_double_eq_tol(oledemu_update_hz(oled), i == 4, 1e-9);
    }
    for (unsigned first = 4; first <= 5; first++) {
        oledemu_t *oled = bench("ssd1305-128x32", "cmd A1 C8 20 00 21 04 83 AF");
        for (int i = 0; i < 2; i++)
            play(oled, "wait 1s; cmd 22 00 00; data 01*128; cmd 22 %02X 07; data 01*512", first);
        ck_assert_double_eq_tol(oledemu_update_hz(oled), first == 4, 1e-9);
    }
    ck_assert_double_eq(oledemu_update_hz(bench("ssd1306-128x64", "cmd 20 00; data 00*1024; wait 1s; data 00*1024")),
                        0);
}

SUITE(motion_rules, flicker, tearing, burn_in, an_update_tears_only_if_the_scan_crosses_it,
      an_update_has_to_reach_all_four_corners)
