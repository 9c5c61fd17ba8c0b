/* The command line: options, exit statuses and text. */
#include "tests/frontend/session/command.h"

#include <unistd.h>

#define PANEL "panel ssd1306-128x64; "
#define INIT "cmd 8D 14 A1 C8 20 00; data 00*1024; "
#define LIT PANEL INIT "cmd AF; "

START_TEST(the_picture_in_a_pipe_is_plain_and_in_colour_on_request)
{
    outcome_t run = oledemu(LIT "data 01 02 03", "run t.oled");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "│▀▄█ ");
    assert_contains(run.out, "107.1 frames a second");
    assert_contains(run.out, "0 errors, 0 warnings, 0 notes.");
    ck_assert_ptr_null(strchr(run.out, '\033'));
    assert_contains(oledemu(LIT "data 01", "run - --color always <t.oled").out, ";48;2;0;0;0m▀");
}

START_TEST(exit_statuses)
{
    static const struct {
        const char *trace, *options;
        int status;
    } cases[] = {
        {PANEL "cmd AF", "", 1},
        {PANEL "cmd AF", "--allow power.pump-off", 0},
        {PANEL "cmd AF", "--allow timing,power.*", 0},
        {PANEL "cmd AF", "--allow panel.mirrored", 1},
        {PANEL "cmd AF", "--fail-on never", 0},
        {LIT "cmd A5", "", 0},
        {LIT "cmd A5", "--fail-on warning", 1},
        {LIT "cmd DB 40", "--fail-on=warning", 0},
        {LIT "cmd DB 40", "--fail-on note", 1},
        {PANEL "data FF", "", 1},
        {PANEL "data FF", "--assume-init", 0},
        {PANEL "cmd AF", "--supply external", 0},
        {PANEL "i2c 3D 00 8D 14 AF", "--address 3C", 1},
        {LIT, "--bus spi4 --clock 20MHz", 1},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char arguments[128] = "run t.oled ";
        outcome_t run = oledemu(cases[i].trace, strncat(arguments, cases[i].options, 100));
        ck_assert_msg(run.status == cases[i].status, "%s: %d %s", arguments, run.status, run.err);
    }
}

START_TEST(what_cannot_be_used_is_refused_by_name)
{
    static const char *const cases[][3] = {
        {LIT, "run", "usage: oledemu run"},
        {LIT, "t.oled", "no command 't.oled'"},
        {LIT, "run t.oled t.oled", "is a second"},
        {LIT, "run t.oled --colour", "no option '--colour'"},
        {LIT, "run t.oled --png", "--png needs a value"},
        {LIT, "run t.oled --scale 0", "--scale: '0' is not a whole number"},
        {LIT, "run t.oled --address 78", "give 3C"},
        {LIT, "run t.oled --allow power.pump", "no rule 'power.pump'"},
        {LIT, "run t.oled --json - --junit -", "only one output"},
        {LIT, "convert t.oled -o x.oled --png x.png", "'convert' does not take --png"},
        {LIT, "run missing.oled", "missing.oled: "},
        {LIT, "run t.oled --png no/such.png", "no/such.png: the file cannot be written"},
        {LIT, "run t.oled --json /dev/full", "No space left"},
        {LIT, "rules power.nothing", "no rule"},
        {"panel nothing; cmd AF", "run t.oled", "t.oled: there is no panel 'nothing'"},
        {"panel ts012832-a04; bus i2c; cmd AF", "run t.oled",
         "t.oled: the ts012832-a04 has no I2C bus; it has 4-wire SPI"},
        {"panel rex012864a; rail vbat on", "run t.oled", "has no VBAT"},
        {PANEL "cmd AE; touch 1 1", "run t.oled", "t.oled:3: the ssd1306-128x64 has no touch panel"},
        {"panel rex012864a; touch 1 64", "run t.oled", "t.oled:2: 1, 64 is off the glass"},
        {PANEL "bus spi4 1Hz; data 00*1000000", "run t.oled", "t.oled:3: this goes past the limit"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        outcome_t run = oledemu(cases[i][0], cases[i][1]);
        ck_assert_msg(run.status == 2, "%s: %d", cases[i][1], run.status);
        assert_contains(run.err, cases[i][2]);
    }
}

START_TEST(a_refusal_leaves_the_outputs_as_they_were)
{
    scratch_text("old.oled", "kept");
    ck_assert_int_eq(oledemu("cmd AE; cmd 1G", "convert t.oled -o old.oled").status, 2);
    ck_assert_str_eq(read_scratch("old.oled", NULL), "kept");
    ck_assert_int_eq(oledemu(LIT "wait 1s; touch 1 1", "run t.oled --gif none.gif").status, 2);
    ck_assert_int_ne(access(scratch_path("none.gif"), F_OK), 0);
}

static unsigned lit_after(const char *trace, const char *arguments)
{
    size_t size, lit = 0;
    oledemu(trace, arguments);
    const char *file = read_scratch("p.pgm", &size);
    ck_assert_mem_eq(file, "P5\n128 64\n1\n", 12);
    ck_assert_uint_eq(size, 12 + 128 * 64);
    for (size_t i = 12; i < size; i++)
        lit += file[i];
    return lit;
}

START_TEST(at_stops_inside_a_burst_or_waits_past_the_end)
{
    const char *trace = "bus spi4 1MHz; " LIT "at 1s; data 01*1000";
    ck_assert_uint_eq(lit_after(trace, "run t.oled --pixels p.pgm --at 999ms"), 0);
    ck_assert_uint_eq(lit_after(trace, "run t.oled --pixels p.pgm --at 1.00081s"), 101);
    ck_assert_uint_eq(lit_after(trace, "run t.oled --pixels p.pgm --at 1h"), 1000);
    assert_contains(oledemu(trace, "run t.oled --at 1h").out, "3600 s");
}

START_TEST(fill_and_rotation)
{
    ck_assert_uint_eq(lit_after(PANEL "cmd 8D 14 AF", "run t.oled --pixels p.pgm --fill 11"), 2048);
    ck_assert_uint_eq(lit_after(LIT "data 01", "run t.oled --pixels p.pgm --rotate 180"), 1);
    ck_assert_int_eq(read_scratch("p.pgm", NULL)[12 + 128 * 64 - 1], 1);
}

START_TEST(the_panel_is_guessed_and_said_to_be)
{
    static const char *const cases[][2] = {
        {INIT "cmd AF", "ssd1306-128x64"},
        {"cmd A8 1F DA 02 8D 14 A1 C8 AF", "ssd1306-128x32"},
        {"cmd A8 2F 8D 14 A1 C8 AF", "ssd1306-64x48"},
        {"cmd A8 3F 8D 10 A1 C8 AF", "power.pump-off"},
        {"cmd AD 8B 33 A1 C8 AF B0 02 10; data 55*128; cmd B1 02 10; data 55*128", "sh1106-128x64"},
        {"cmd DC 00 A8 7F D3 60 20 AF B0 00 10; data 55*64; cmd B1 00 10; data 55*64", "sh1107-64x128"},
        {"cmd DC 00 A8 7F 20 AF BF", "sh1107-128x128"},
        {"cmd A0 51 A1 00 A2 00 AB 01 B1 F1 BC 08 AF", "ssd1327-128x128"},
        {"cmd FD; data 12; cmd CA; data 3F; cmd A0; data 14 11; cmd AF", "ssd1322-256x64"},
        {"bus i2c; cmd A1 C8 AF; i2c-read 38 5", "rex012864a"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        outcome_t run = oledemu(cases[i][0], "run t.oled --no-picture");
        assert_contains(run.out, cases[i][1]);
        assert_contains(run.out, "guessed from the commands");
    }
    assert_contains(oledemu("cmd A8 3F A1 C8 AF", "run t.oled --no-picture").out, "The init has no 8D 14");
}

START_TEST(init_code_gets_a_test_card_and_its_lines)
{
    scratch_text("init.c", "void init(void)\n{\n  cmd(0x8D); cmd(0x14);\n  cmd(0xDA); cmd(0x02);\n  cmd(0xAF);\n}\n");
    const char *arguments = "run init.c --panel ssd1306-128x64 --fill 00 --pixels p.pgm --no-test-card";
    assert_contains(oledemu("", arguments).out, "panel.pad-layout  init.c:4");
    ck_assert_uint_eq(lit_after("", arguments), 0);
    ck_assert_uint_gt(lit_after("", "run init.c --panel ssd1306-128x64 --fill 00 --pixels p.pgm"), 2 * (128 + 62));
    scratch_text("init.txt", "FD 12 AE CA\n3F A0 14 11 AF\n");
    assert_contains(oledemu("", "run init.txt --panel ssd1322-256x64 --no-picture").out,
                    "0 errors, 0 warnings, 0 notes");
}

START_TEST(calls_with_and_without_an_address_reach_one_display)
{
    scratch_text("init.c", "void init(void)\n{\n  write_cmd(0x8D); write_cmd(0x14); write_cmd(0xA1);\n"
                           "  i2c_write_blocking(i2c0, 0x3D, (uint8_t[]){0x00, 0xC8}, 2, false);\n"
                           "  write_cmd(0xAF);\n}\n");
    outcome_t run = oledemu("", "run init.c --panel ssd1306 --no-picture");
    assert_contains(run.out, "0 errors, 0 warnings, 0 notes.");
    ck_assert_str_eq(run.err, "");
}

START_TEST(decode_lists_commands_with_findings_in_place)
{
    outcome_t run = oledemu(PANEL "bus spi4 1MHz; pin res 0; wait 1ms; pin res 1; cmd A8 1F D5 F1 8D 14 A1 C8 DA 02; "
                                  "data 00*64; data 00*64; cmd AF",
                            "decode t.oled");
    static const char *const in_order[] = {"RES#",
                                           "1.008 ms  line 6     A8 1F",
                                           "multiplex ratio       32",
                                           "warning  panel.multiplex",
                                           "oscillator 15, divider 2",
                                           "DA 02",
                                           "panel.pad-layout",
                                           "00*128",
                                           "128 bytes from page 0, column 0",
                                           "display               on"};
    for (size_t i = 0; i < LENGTH(in_order); i++) {
        assert_contains(run.out, in_order[i]);
        run.out = strstr(run.out, in_order[i]);
    }
}

START_TEST(convert_keeps_every_device_and_needs_no_panel)
{
    outcome_t run =
        oledemu("bus i2c 100kHz; i2c 50 01 02; wait 1500us; cmd AE; i2c-read 38 2; data 07*9", "convert t.oled -o -");
    ck_assert_str_eq(run.out, "bus i2c 100kHz\ni2c 50 01 02\nwait 1.5ms\ncmd AE\ni2c-read 38 2\ndata 07*9\n");
}

START_TEST(the_lists_and_the_help)
{
    assert_contains(oledemu("", "panels").out, "ts012832-a04        SSD1316  128x32");
    assert_contains(oledemu("", "panels tod9m0041").out, "VPP         7 V to 16 V");
    assert_contains(oledemu("", "rules").out, "touch.clock-slow");
    assert_contains(oledemu("", "rules power.reset-width").out, "TS012832-A04, 9.1");
    assert_contains(oledemu("", "run --help").out, "--assume-init");
    assert_contains(oledemu("", "--version").out, "oledemu 1.");
}

SUITE(run, the_picture_in_a_pipe_is_plain_and_in_colour_on_request, exit_statuses,
      what_cannot_be_used_is_refused_by_name, a_refusal_leaves_the_outputs_as_they_were,
      at_stops_inside_a_burst_or_waits_past_the_end, fill_and_rotation, the_panel_is_guessed_and_said_to_be,
      init_code_gets_a_test_card_and_its_lines, calls_with_and_without_an_address_reach_one_display,
      decode_lists_commands_with_findings_in_place, convert_keeps_every_device_and_needs_no_panel,
      the_lists_and_the_help)
