/* What an input cannot show is listed as not checked, with the reason. */
#include "tests/emu/check/cases.h"

#define PANEL "ssd1306-128x64"
#define NO_VDD "the input does not show the logic supply"
#define NO_VBAT "the input does not show VBAT"
#define NO_VCC "the input does not show the panel supply"
#define NO_RES "the input does not show RES#"
#define UNTIMED "the input is untimed"
#define NO_EDGES "the input has bytes, and no edges"
#define NO_CLOCK "the input has no edges and declares no bus clock"
#define UNWRITTEN "the input does not have all that was written"
#define UNKNOWN "the input does not have the value of a parameter"

static const char *why_unchecked(oledemu_t *oled, const char *wanted)
{
    const char *rule, *why;
    for (size_t i = 0; (rule = oledemu_unchecked(oled, i, &why)); i++)
        if (strcmp(rule, wanted) == 0)
            return why;
    return "";
}

START_TEST(rails_reset_time_and_edges)
{
    static const char *const cases[][3] = {
        {"cmd AE", "power.reset-width", NO_RES},
        {"pin res 0; pin res 1; cmd AE", "power.reset-width", UNTIMED},
        {"pin res 0; wait 1ms; pin res 1", "power.reset-width", ""},
        {"cmd AE", "power.reset-recovery", ""},
        {"panel tod9m0041; cmd AE", "power.reset-recovery", NO_RES},
        {"pin res 1", "power.reset-missing", NO_VDD},
        {"rail vdd on", "power.reset-missing", NO_RES},
        {"rail vdd on; pin res 1", "power.reset-missing", ""},
        {"panel ssd1327-128x128; rail vdd on; pin res 1", "power.reset-early", UNTIMED},
        {"panel ssd1327-128x128; rail vdd on; wait 1s", "power.reset-early", NO_RES},
        {"panel ssd1327-128x128; rail vdd on", "power.command-early", UNTIMED},
        {"panel ssd1327-128x128; wait 1s", "power.command-early", NO_VDD},
        {"cmd AE", "power.voltage-range", NO_VDD},
        {"set rails vdd", "power.voltage-range", ""},
        {"rail vbat 9V; wait 1ms", "power.voltage-absolute", ""},
        {"rail vdd on", "power.vdd-off-early", UNTIMED},
        {"wait 1s", "power.vdd-off-early", NO_VDD},
        {"panel rex012864a; rail vdd on", "power.vcc-order", NO_VCC},
        {"panel rex012864a; rail vcc on", "power.vcc-order", NO_VDD},
        {"panel rex012864a; rail vdd on", "power.vbat-order", ""},
        {"panel tod9m0041; rail vdd on; rail vcc on", "power.vcc-early", UNTIMED},
        {"panel tod9m0041; rail vdd on; wait 1s", "power.vcc-early", NO_VCC},
        {"panel tod9m0041; rail vcc on", "power.on-early", UNTIMED},
        {"panel tod9m0041; wait 1s", "power.on-early", NO_VCC},
        {"rail vdd on", "power.vcc-order", ""},
        {"rail vdd on", "power.vbat-order", NO_VBAT},
        {"rail vbat on", "power.vbat-off-early", UNTIMED},
        {"wait 1s", "power.vbat-off-early", NO_VBAT},
        {"cmd AE", "panel.flicker", UNTIMED},
        {"bus spi4 1MHz", "panel.flicker", ""},
        {"bus spi4", "timing.clock-cycle", NO_CLOCK},
        {"bus spi4", "timing.clock-high", NO_CLOCK},
        {"bus spi4 1MHz", "timing.clock-cycle", ""},
        {"bus spi4 1MHz", "timing.clock-high", ""},
        {"bus spi4 1MHz; pins res=1", "timing.cs-hold", NO_EDGES},
        {"bus spi4 1MHz", "timing.bus-idle", ""},
        {"panel sh1106-128x64; bus i2c 100kHz", "timing.clock-high", NO_EDGES},
        {"bus spi4; pins sck=1; pins sck=0", "timing.clock-high", "some edges follow each other with no wait"},
        {"bus spi4; pins sck=1", "timing.clock-high", ""},
        {"bus spi4; pins sck=1", "timing.cs-setup", "the input has no CS#"},
        {"bus spi4; pins sck=1", "timing.cs-hold", "the input has no CS#"},
        {"bus spi4; pins sck=1 cs=1", "timing.cs-hold", ""},
        {"bus spi4; set resolution 20ns; pins sck=1", "timing.clock-high",
         "one sample of the capture is as long as the limit"},
        {"bus spi4; set resolution 19ns; pins sck=1", "timing.clock-high", ""},
        {"bus spi4 1MHz", "timing.rise-and-fall", "only an oscilloscope's volts show it"},
        {"set assume-init", "ram.unwritten", UNWRITTEN},
        {"bus i2c; i2c-start 3C; i2c-send 40; i2c-lost 1", "ram.unwritten", UNWRITTEN},
        {"cmd AE", "ram.unwritten", ""},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *why = why_unchecked(bench(PANEL, cases[i][0]), cases[i][1]);
        ck_assert_msg(strcmp(why, cases[i][2]) == 0, "%s: %s gives '%s'", cases[i][0], cases[i][1], why);
    }
}

START_TEST(a_logic_analyser_shows_no_voltages)
{
    oledemu_t *oled = bench(PANEL, "bus spi4; set rails vdd");
    instance_apply(oled, &(event_t){.kind = EVENT_EDGES, .mask = PIN_VDD, .edges = &(edge_t){0, PIN_VDD}, .count = 1},
                   NULL);
    assert_contains(why_unchecked(oled, "power.voltage-range"), "only whether a rail is on");
    assert_contains(why_unchecked(oled, "power.voltage-absolute"), "only whether a rail is on");
    ck_assert_str_eq(why_unchecked(oled, "power.off-order"), "");
}

static void send_unknown(oledemu_t *oled, bool dc, size_t count)
{
    static const uint8_t bytes[1024];
    instance_apply(oled, &(event_t){.kind = EVENT_WRITE, .value = dc, .bytes = bytes, .count = count, .unknown = true},
                   NULL);
}

START_TEST(an_unknown_parameter_gets_the_panel_s_value_and_no_verdict)
{
    oledemu_t *oled = bench(PANEL, "cmd A1 C8 81 10 D9");
    send_unknown(oled, false, 1);
    ck_assert_int_eq(oledemu_register(oled, "precharge"), 15);
    ck_assert_str_eq(why_unchecked(oled, "panel.slow-frame"), UNKNOWN);
    ck_assert_str_eq(why_unchecked(oled, "command.range"), UNKNOWN);
    ck_assert_str_eq(why_unchecked(oled, "panel.dim"), "");
    ck_assert_str_eq(why_unchecked(oled, "ram.unwritten"), "");
    play(oled, "cmd D9 F1 20 00 21 10");
    ck_assert_str_eq(why_unchecked(oled, "panel.slow-frame"), "");
    send_unknown(oled, false, 1);
    play(oled, "cmd 22 00 01; data 01*50");
    ck_assert_str_eq(why_unchecked(oled, "ram.unwritten"), UNWRITTEN);
    check_finding(oled, "ram.window-unfinished", NULL);
    play(oled, "pin res 0; pin res 1");
    ck_assert_str_eq(why_unchecked(oled, "command.range"), "");

    oled = bench(PANEL, "set supply external; cmd 8D");
    send_unknown(oled, false, 1);
    ck_assert_int_eq(oledemu_register(oled, "charge_pump"), 0);
}

START_TEST(unknown_pixels_move_the_pointer)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 A1 C8 20 00 AF");
    send_unknown(oled, true, 130);
    play(oled, "data 01");
    ck_assert_str_eq(lit_pixels(oled), "2,8");
    ck_assert_uint_eq(inspect_moment(oled).byte_index, 138);
    check_finding(oled, "ram.unwritten", NULL);
}

START_TEST(no_finding_is_made_after_a_gap)
{
    for (int is_byte = 0; is_byte < 2; is_byte++) {
        oledemu_t *oled = bench(PANEL, "cmd FE");
        ck_assert(!inspect_has_gap(oled));
        if (is_byte)
            send_unknown(oled, false, 1);
        else
            instance_apply(oled, &(event_t){.kind = EVENT_GAP}, NULL);
        play(oled, "cmd 20 03");
        ck_assert(inspect_has_gap(oled) && oledemu_found(oled, "command.undefined") && !oledemu_finding(oled, 1));
        ck_assert_str_eq(why_unchecked(oled, "panel.display-off"), "the code was read only in part");
        ck_assert_str_eq(why_unchecked(oled, "touch.read-only"), "");
    }
}

START_TEST(what_is_unfinished_where_a_capture_ends_is_no_fault)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 AF 81");
    check_finding(oled, "command.incomplete", "warning");
    inspect_cut_short(oled);
    check_finding(oled, "command.incomplete", NULL);
    check_finding(oled, "ram.unwritten", NULL);
    ck_assert_str_eq(why_unchecked(oled, "ram.unwritten"), UNWRITTEN);
    play(oled, "cmd 7F");
    check_finding(oled, "ram.unwritten", "warning");
}

START_TEST(source_code_cannot_have_missed_the_init)
{
    oledemu_t *oled = bench(PANEL, "data FF");
    check_finding(oled, "panel.no-init", "error");
    inspect_is_source_code(oled);
    check_finding(oled, "panel.no-init", NULL);
    check_finding(oled, "panel.display-off", "error *never switched on");
}

SUITE(unchecked, rails_reset_time_and_edges, a_logic_analyser_shows_no_voltages,
      an_unknown_parameter_gets_the_panel_s_value_and_no_verdict, unknown_pixels_move_the_pointer,
      no_finding_is_made_after_a_gap, what_is_unfinished_where_a_capture_ends_is_no_fault,
      source_code_cannot_have_missed_the_init)
