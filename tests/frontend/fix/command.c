/* `oledemu fix` as a user meets it: its words, its statuses and its output. */
#include "tests/frontend/session/command.h"

#include <unistd.h>

#define MONO "panel ssd1306-128x64; set fill 00; "
#define DRAWN "cmd 20 00 A1 C8; data 55*1024; "
#define PUMP_OFF MONO "cmd AE; cmd 8D 10; " DRAWN "cmd AF"

static void assert_same_picture(const char *repaired, const char *working)
{
    static char expected[1 << 16];
    size_t size;
    ck_assert_int_eq(oledemu(working, "run t.oled --pixels a.pgm").status, 0);
    const char *picture = read_scratch("a.pgm", &size);
    memcpy(expected, picture, size);
    char arguments[100];
    snprintf(arguments, sizeof arguments, "run %s --pixels b.pgm", repaired);
    ck_assert_int_eq(oledemu("", arguments).status, 0);
    ck_assert_mem_eq(read_scratch("b.pgm", NULL), expected, size);
}

START_TEST(the_change_is_said_and_written)
{
    outcome_t run = oledemu(PUMP_OFF, "fix t.oled -o fixed.oled");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "Line 4: Change 8D 10 to 8D 14.\n  It clears power.pump-off");
    assert_contains(run.out, "No error or warning is left.");
    assert_contains(read_scratch("t.oled", NULL), "8D 10");
    assert_same_picture("fixed.oled", MONO "cmd 8D 14; " DRAWN "cmd AF");
}

START_TEST(deliberate_choices_stay)
{
    outcome_t run = oledemu(MONO "cmd 81 01 A7 8D 10 20 00 A0 C0; data 55*1024; cmd AF", "fix t.oled -o - -q");
    assert_contains(run.out, "81 01 A7 8D 14 20 00 A0 C0");
    run = oledemu(MONO "cmd 81 01 8D 14 20 00 A0 C0; data 55*1024; cmd AF", "fix t.oled -o same.oled");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "There is nothing to fix");
    assert_contains(read_scratch("same.oled", NULL), "81 01 8D 14 20 00 A0 C0");
}

START_TEST(an_allowed_rule_is_not_repaired)
{
    outcome_t run = oledemu(MONO "bus i2c 1MHz; cmd 8D 10; " DRAWN "cmd AF", "fix t.oled --allow timing -o -");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "bus i2c 1MHz");
    assert_contains(run.out, "8D 14");
}

START_TEST(what_is_left_fails_the_run)
{
    outcome_t run = oledemu(MONO "rail vdd 5V; cmd 8D 10; " DRAWN "cmd AF", "fix t.oled -o part.oled");
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.out, "+ cmd 8D 14");
    assert_contains(strstr(run.out, "No fix was found for what is left"), "power.voltage");
    assert_contains(read_scratch("part.oled", NULL), "8D 14");
    run = oledemu(MONO "pin res 0; cmd 8D 14 AF", "fix t.oled");
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.out, "No fix was found");
    ck_assert_ptr_null(strstr(run.out, "+++"));
}

START_TEST(a_hidden_fault_is_repaired_too)
{
    ck_assert_int_eq(oledemu(MONO "cmd AE D5 80 DA 02; " DRAWN, "fix t.oled -o fixed.oled").status, 0);
    assert_same_picture("fixed.oled", MONO "cmd 8D 14; " DRAWN "cmd AF");
}

START_TEST(a_lone_control_byte_is_joined_to_its_payload)
{
    outcome_t run = oledemu(MONO "i2c 3C 00; i2c 3C AE; i2c 3C 00; i2c 3C 8D 14 20; i2c 3C 00; i2c 3C 00; i2c 3C 00; "
                                 "i2c 3C A1 C8 AF; i2c 3C 40; i2c 3C 55*1024",
                            "fix t.oled -o fixed.oled");
    assert_contains(run.out, "in one transfer with what follows it, each of the 5 times.");
    assert_same_picture("fixed.oled", MONO "cmd 8D 14; " DRAWN "cmd AF");
}

/* No transfer has a control byte. New commands could light the glass, but they would only hide that. */
START_TEST(a_garbled_bus_is_not_patched_over)
{
    outcome_t run = oledemu(MONO "i2c 3C AE; i2c 3C 8D 14; i2c 3C A1; i2c 3C C8; i2c 3C AF", "fix t.oled");
    assert_contains(run.out, "No fix was found for what follows");
    assert_contains(run.out, "bus.control-byte");
}

START_TEST(a_capture_is_repaired_in_words)
{
    static const char *const buses[] = {"spi4 1MHz", "i2c 100kHz"};
    for (size_t i = 0; i < LENGTH(buses); i++) {
        char trace[200];
        snprintf(trace, sizeof trace, "bus %s; wait 1ms; cmd AE 8D 10; " DRAWN "cmd AF", buses[i]);
        ck_assert_int_eq(oledemu(trace, "convert t.oled -o c.vcd").status, 0);
        outcome_t run = oledemu("", "fix - -p ssd1306-128x64 --fill 00 -o fixed.oled <c.vcd");
        ck_assert_int_eq(run.status, 0);
        assert_contains(run.out, "\nAt 1.");
        assert_contains(run.out, " ms: Change 8D 10 to 8D 14.");
        assert_same_picture("fixed.oled", MONO "cmd 8D 14; " DRAWN "cmd AF");
    }
}

START_TEST(faults_of_the_edges_stay)
{
    ck_assert_int_eq(oledemu("bus spi4 20MHz; cmd AE 8D 10; " DRAWN "cmd AF", "convert t.oled -o c.vcd").status, 0);
    outcome_t run = oledemu("", "fix c.vcd -p ssd1306-128x64");
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.out, "Change 8D 10 to 8D 14.");
    assert_contains(strstr(run.out, "what is left"), "timing.clock-cycle");
}

START_TEST(a_fault_in_every_frame_is_one_change)
{
    static char trace[40000] = MONO "cmd 8D 14 20 00 A1 C8 AF";
    for (int i = 0; i < 500; i++)
        APPEND(trace, "; cmd 21 00 7F 22 00 07 FF; data 55*1024");
    outcome_t run = oledemu(trace, "fix t.oled -o fixed.oled");
    assert_contains(run.out, "Line 4: Remove FF, each of the 500 times.");
    ck_assert_int_eq(oledemu("", "run fixed.oled --fail-on warning").status, 0);
}

START_TEST(the_ram_is_cleared_without_moving_the_pointer)
{
    static const char *const inits[] = {"cmd 20 00 21 10 1F 22 02 03", "cmd B2 03 11", "cmd 20 00"};
    for (size_t i = 0; i < LENGTH(inits); i++) {
        char trace[200];
        snprintf(trace, sizeof trace, "panel ssd1306-128x64; cmd 8D 14 A1 C8; %s AF; data FF*32", inits[i]);
        assert_contains(oledemu(trace, "fix t.oled -o fixed.oled").out, "with zeros");
        snprintf(trace, sizeof trace, MONO "cmd 8D 14 A1 C8; %s AF; data FF*32", inits[i]);
        assert_same_picture("fixed.oled", trace);
    }
}

START_TEST(unusable_input_writes_nothing)
{
    outcome_t run = oledemu(PUMP_OFF, "fix t.oled -o ./t.oled");
    ck_assert_int_eq(run.status, 2);
    assert_contains(read_scratch("t.oled", NULL), "8D 10");
    ck_assert_int_eq(oledemu(PUMP_OFF, "fix - -o t.oled <t.oled").status, 2);
    assert_contains(read_scratch("t.oled", NULL), "8D 10");
    run = oledemu(PUMP_OFF "; cmd GG", "fix t.oled -o never.oled");
    ck_assert_int_eq(run.status, 2);
    assert_contains(run.err, "t.oled:8");
    ck_assert_int_ne(access(scratch_path("never.oled"), F_OK), 0);
    ck_assert_int_eq(oledemu(PUMP_OFF, "fix t.oled -o out.vcd").status, 2);
}

SUITE(fix_command, the_change_is_said_and_written, deliberate_choices_stay, an_allowed_rule_is_not_repaired,
      what_is_left_fails_the_run, a_hidden_fault_is_repaired_too, a_lone_control_byte_is_joined_to_its_payload,
      a_garbled_bus_is_not_patched_over, a_capture_is_repaired_in_words, faults_of_the_edges_stay,
      a_fault_in_every_frame_is_one_change, the_ram_is_cleared_without_moving_the_pointer,
      unusable_input_writes_nothing)
