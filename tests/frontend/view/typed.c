/* Lines that are typed at the prompt. */
#include "tests/frontend/view/desk.h"

#define NO_PUMP MONO "cmd A1 C8\ndata FF\ncmd AF\n"

static unsigned contrast(const debugger_t *debugger)
{
    return inspect_settings(debugger_module(debugger))->reg[REG_CONTRAST];
}

START_TEST(a_typed_line_survives_a_step_back)
{
    debugger_t *debugger = desk_open("a.oled", NO_PUMP);
    debugger_step_command(debugger, -1);
    desk_type(debugger, "cmd 8D 14");
    assert_contains(debugger->typed.lines[0].meaning, "charge pump");
    ck_assert(!has_finding(debugger, "power.pump-off"));
    debugger_go(debugger, up_to_step(0));
    ck_assert_uint_eq(inspect_settings(debugger_module(debugger))->reg[REG_PUMP], 0);
    ck_assert(!has_finding(debugger, "power.pump-off"));
    debugger_go_to_end(debugger);
    ck_assert_uint_eq(glowing_pixels(debugger), 8);

    debugger_remove_typed(debugger, 0);
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    ck_assert(has_finding(debugger, "power.pump-off"));
    debugger_free(debugger);
}
END_TEST

START_TEST(typed_lines_act_in_the_order_of_their_places)
{
    debugger_t *debugger = desk_open("a.oled", NO_PUMP);
    desk_type(debugger, "cmd 81 30");
    debugger_go(debugger, up_to_step(1));
    desk_type(debugger, "cmd 81 10");
    desk_type(debugger, "cmd 81 20");
    ck_assert_uint_eq(contrast(debugger), 0x20);
    debugger_go_to_end(debugger);
    ck_assert_uint_eq(contrast(debugger), 0x30);
    debugger_step_byte(debugger, -1);
    ck_assert_uint_eq(contrast(debugger), 0x20);
    debugger_free(debugger);
}
END_TEST

START_TEST(a_reload_keeps_a_typed_line_after_its_command)
{
    debugger_t *debugger = desk_open("a.oled", NO_PUMP);
    desk_type(debugger, "cmd 81 30");
    debugger_go(debugger, up_to_step(2));
    desk_type(debugger, "cmd 81 10");
    desk_save(debugger, MONO "cmd E3 E3 E3 A1 C8\ndata FF\ncmd AF 81 77\n");
    ck_assert(is_at_command(debugger, "C8"));
    ck_assert_uint_eq(contrast(debugger), 0x10);
    debugger_step_command(debugger, -1);
    ck_assert_uint_eq(contrast(debugger), 0x7F);
    debugger_go_to_end(debugger);
    ck_assert_uint_eq(contrast(debugger), 0x30);

    desk_change(debugger, "--panel ssd1309-128x64");
    ck_assert_uint_eq(contrast(debugger), 0x30);
    debugger_open(debugger, scratch_text("b.oled", NO_PUMP), "b.oled");
    AWAIT(debugger, !debugger_is_loading(debugger));
    ck_assert_uint_eq(contrast(debugger), 0x7F);
    debugger_free(debugger);
}
END_TEST

START_TEST(a_refused_line_changes_nothing)
{
    debugger_t *debugger = desk_open("a.oled", NO_PUMP);
    error_text_t error;
    const char *refused[] = {"cmd GG", "hello", "touch 1 1", "panel tod9m0041", "data 00*9999999", "wait 9999h"};
    for (size_t i = 0; i < LENGTH(refused); i++)
        ck_assert_msg(!debugger_type(debugger, refused[i], &error) && !debugger->typed.count, "%s", refused[i]);
    for (unsigned i = 0; i < MAX_TYPED_LINES; i++)
        ck_assert(debugger_type(debugger, "cmd E3", &error));
    ck_assert(!debugger_type(debugger, "cmd 81 01", &error));
    ck_assert_uint_eq(contrast(debugger), 0x7F);
    debugger_free(debugger);
}
END_TEST

/* If the wait took the time of what follows it, the pulse on RES# would have no width. */
START_TEST(findings_keep_their_places_after_typed_bytes_and_waits)
{
    debugger_t *debugger =
        desk_open("a.oled", MONO "cmd AE\npin res 0\nwait 1ms\npin res 1\nwait 1ms\ncmd 8D 14 20 00 A1 C8 DA 02 AF\n"
                                 "data 55*1024\n");
    uint64_t step = find_finding(debugger, "panel.pad-layout")->step;
    debugger_go(debugger, up_to_step(1));
    desk_type(debugger, "cmd E3 E3 E3");
    desk_type(debugger, "wait 1s");
    desk_type(debugger, "cmd FF");
    ck_assert(!has_finding(debugger, rule_table[RULE_RESET_WIDTH].name));
    ck_assert_uint_eq(find_finding(debugger, "panel.pad-layout")->step, step);
    const saved_finding_t *undefined = find_finding(debugger, rule_table[RULE_UNDEFINED].name);
    ck_assert(undefined->is_typed && undefined->step == 1);
    debugger_free(debugger);
}
END_TEST

/* The input is long enough for the waypoints to be thinned out. Each of its lines sets another contrast. */
START_TEST(a_seek_far_after_a_typed_line_has_that_line)
{
    enum { LINES = 20, LINE_STEPS = 2 + 60000 };
    char text[1000] = MONO LIGHT_UP;
    for (unsigned i = 0; i < LINES; i++)
        APPEND(text, "cmd 81 %02X\ndata FF*60000\n", i);
    debugger_t *debugger = desk_open("a.oled", text);
    debugger_go(debugger, up_to_step(7));
    desk_type(debugger, "cmd A7");
    ck_assert_uint_gt(debugger->scout.spacing, CHECKPOINT_STEPS);
    for (unsigned i = LINES; i--;) {
        debugger_go(debugger, up_to_step(7 + i * LINE_STEPS + 2));
        ck_assert_uint_eq(contrast(debugger), i);
        ck_assert_uint_eq(inspect_settings(debugger_module(debugger))->reg[REG_INVERT], 1);
    }
    debugger_free(debugger);
}
END_TEST

SUITE(view_typed, a_typed_line_survives_a_step_back, typed_lines_act_in_the_order_of_their_places,
      a_reload_keeps_a_typed_line_after_its_command, a_refused_line_changes_nothing,
      findings_keep_their_places_after_typed_bytes_and_waits, a_seek_far_after_a_typed_line_has_that_line)
