#include "tests/frontend/view/desk.h"

#define PUMP_OFF MONO "cmd 8D 10 20 00 A1 C8 AF\n"

static void toggle(debugger_t *debugger)
{
    ck_assert(debugger_toggle_fix(debugger));
    AWAIT(debugger, !debugger_is_loading(debugger));
}

START_TEST(the_fix_lights_the_glass_and_goes_again)
{
    debugger_t *debugger = desk_open("a.oled", PUMP_OFF "data FF*1024\n");
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    toggle(debugger);
    ck_assert_uint_eq(glowing_pixels(debugger), 128 * 64);
    ck_assert(!has_finding(debugger, "power.pump-off"));
    assert_contains(debugger->summary.fix.text, "Line 3: Change 8D 10 to 8D 14.");
    desk_save(debugger, PUMP_OFF "data 0F*1024\n");
    ck_assert_uint_eq(glowing_pixels(debugger), 128 * 32);
    toggle(debugger);
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    ck_assert(has_finding(debugger, "power.pump-off"));
    ck_assert_str_eq(debugger->summary.fix.text, "");
    debugger_free(debugger);
}

START_TEST(it_says_when_there_is_no_fix)
{
    debugger_t *debugger = desk_open("a.oled", MONO "pin res 0\n" LIGHT_UP);
    toggle(debugger);
    assert_contains(debugger->summary.fix.text, "No fix was found");
    ck_assert(has_finding(debugger, "power.held-in-reset"));
    debugger_free(debugger);
}

START_TEST(a_consequence_is_marked)
{
    debugger_t *debugger =
        desk_open("a.oled", MONO "cmd 81\ncmd 8D 14\ncmd 20 00\ncmd A1\ncmd C8\ncmd AF\ndata FF*1024\n");
    ck_assert_uint_ge(debugger->findings.count, 2);
    ck_assert(!debugger->findings.items[0].is_consequence);
    ck_assert(debugger->findings.items[1].is_consequence);
    debugger_free(debugger);
}

SUITE(view_repaired, a_consequence_is_marked, the_fix_lights_the_glass_and_goes_again, it_says_when_there_is_no_fix)
