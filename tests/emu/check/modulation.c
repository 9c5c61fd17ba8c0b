/* Registers and pixels that the host keeps changing, and what the diagnosis makes of them. */
#include "tests/emu/check/cases.h"

static oledemu_t *scanning(const char *lines)
{
    oledemu_t *oled = bench("ssd1306-128x64", LIT "wait 1s");
    play(oled, "%s", lines);
    return oled;
}

#define DRAW "cmd 21 00 7F 22 00 07; data 01*8; "
#define DRAW_AND_WAIT DRAW "wait 28ms; "

START_TEST(what_counts_as_modulation)
{
    static const struct {
        const char *lines;
        bool is_modulated;
    } cases[] = {
        {"cmd 81 FF; wait 50ms; cmd 81 10; wait 50ms; cmd 81 FF; wait 50ms", true},
        {"cmd 81 FF; wait 50ms; cmd 81 10; wait 50ms; cmd 81 FF; wait 51ms", false},
        {"cmd 81 FF; wait 51ms; cmd 81 10; wait 50ms; cmd 81 FF", false},
        {"cmd 81 FF; wait 5ms; cmd 81 10", false},
        {"cmd 81 FF 81 10 81 FF 81 10", false},
        {"cmd 81 80; wait 5ms; cmd 81 90; wait 5ms; cmd 81 A0; wait 5ms; cmd 81 B0", false},
        {"cmd 81 FF; wait 5ms; cmd 81 FF; wait 5ms; cmd 81 10; wait 5ms; cmd 81 10", false},
        {"cmd 05; wait 5ms; cmd 00; wait 5ms; cmd 05; wait 5ms; cmd 00", false},
        {"cmd 81 FF; wait 5ms; cmd 81 10; wait 5ms; cmd 81 FF AE", false},
        {"cmd AE AF 81 FF; wait 5ms; cmd 81 10; wait 5ms; cmd 81 FF; wait 91ms", false},
        {DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT, true},
        {DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT "wait 1us", false},
        {DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT, false},
        {DRAW_AND_WAIT DRAW_AND_WAIT "wait 1ms; " DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT DRAW_AND_WAIT, false},
        {DRAW DRAW DRAW DRAW DRAW DRAW, false},
        {"data 01; wait 1ms; data 01; wait 1ms; data 01; wait 1ms; data 01; wait 1ms; data 01; wait 1ms; data 01",
         false},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_msg(inspect_is_modulated(scanning(cases[i].lines)) == cases[i].is_modulated, "%s", cases[i].lines);
}

#define MOSTLY_UPRIGHT "cmd C0; wait 1ms; cmd C8; wait 9ms; "
#define MOSTLY_MIRRORED "cmd C0; wait 6ms; cmd C8; wait 4ms; "
#define PARKED_BRIEFLY "cmd A8 00; wait 1ms; cmd A8 3F; wait 9ms; "
#define NEVER_ALL_ROWS "cmd A8 2F; wait 1ms; cmd A8 2E; wait 1ms; "

START_TEST(the_diagnosis_takes_the_value_that_lasts_longest)
{
    check_finding(scanning(MOSTLY_UPRIGHT MOSTLY_UPRIGHT "cmd C0"), "panel.mirrored", NULL);
    check_finding(scanning(MOSTLY_UPRIGHT MOSTLY_UPRIGHT "cmd C0; wait 1s"), "panel.mirrored", "warning");
    check_finding(scanning(MOSTLY_MIRRORED MOSTLY_MIRRORED), "panel.mirrored", "warning");
    check_finding(scanning(PARKED_BRIEFLY PARKED_BRIEFLY "cmd A8 00"), "panel.multiplex", NULL);
    check_finding(scanning("cmd A8 2E; wait 1s; " NEVER_ALL_ROWS NEVER_ALL_ROWS), "panel.multiplex",
                  "warning *ratio is 48");
}

START_TEST(an_old_lead_is_forgotten)
{
    oledemu_t *oled = scanning("");
    for (int i = 0; i < 50; i++)
        play(oled, MOSTLY_UPRIGHT);
    for (int i = 0; i < 20; i++)
        play(oled, MOSTLY_MIRRORED);
    check_finding(oled, "panel.mirrored", NULL);
    for (int i = 0; i < 10; i++)
        play(oled, MOSTLY_MIRRORED);
    check_finding(oled, "panel.mirrored", "warning");
}

START_TEST(a_parked_scan_may_take_a_frame_in_parts)
{
    check_finding(scanning("cmd A8 0F; data 00*5; cmd E3; data 00*1024"), "ram.frame-misaligned", NULL);
    check_finding(scanning("cmd A8 10; data 00*5; cmd E3; data 00*1024"), "ram.frame-misaligned", "warning");
}

SUITE(modulation_rules, what_counts_as_modulation, the_diagnosis_takes_the_value_that_lasts_longest,
      an_old_lead_is_forgotten, a_parked_scan_may_take_a_frame_in_parts)
