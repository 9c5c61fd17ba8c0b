/* Each rule fires on its own example, and not once one thing in that example is put right. The rules that need
 * edges have the same in timing.c and buses.c. */
#include "tests/bench.h"

#include <stdio.h>
#include <string.h>

#define PANEL "ssd1306-128x64"

/* A rule, a piece of its example, and what to put in its place. */
static const char *const cures[][3] = {
    {"timing.clock-cycle", "12MHz", "10MHz"},
    {"timing.clock-high", "10MHz", "8.33MHz"},
    {"power.no-logic-supply", "off", "on"},
    {"power.held-in-reset", "cmd", "pin res 1; cmd"},
    {"power.init-undone", "cmd A5", "cmd 8D 14 A1 C8 A5"},
    {"power.no-panel-supply", "off", "7V"},
    {"power.pump-off", "AF", "AF AE 8D 14 AF"},
    {"power.signals-while-off", "cmd AE", "pin res 0"},
    {"power.vcc-order", "rail vcc on; wait 1ms; rail vdd on", "rail vdd on; pin res 0; wait 3us; rail vcc on"},
    {"power.vbat-order", "rail vbat on; wait 1ms; rail vdd on", "rail vdd on; rail vbat on"},
    {"power.vcc-early", "50ms", "100ms"},
    {"power.reset-missing", "pin res 1", "pin res 0; wait 3us; pin res 1"},
    {"power.reset-early", "10us", "100us"},
    {"power.reset-width", "1us", "3us"},
    {"power.reset-recovery", "500ns", "1us"},
    {"power.write-in-reset", "pin res 0; cmd 81 FF", "cmd 81 FF; pin res 0"},
    {"power.command-early", "10ms", "300ms"},
    {"power.on-before-supply", "cmd AF", "cmd AE"},
    {"power.on-early", "50ms", "100ms"},
    {"power.pump-order", "AF 8D 14", "8D 14 AF 8D 14"},
    {"power.pump-with-external", "8D 14", "8D 14 8D 10"},
    {"power.pump-supply", "3.3V", "3.8V"},
    {"power.off-while-lit", "1s", "1s; cmd AE"},
    {"power.off-order", "1s", "1s; rail vbat off"},
    {"power.pump-left-on", "8D 14", "8D 14 8D 10"},
    {"power.vdd-off-early", "50ms", "100ms"},
    {"power.vbat-off-early", "1ms", "100ms"},
    {"power.voltage-range", "3.6V", "3.3V"},
    {"power.voltage-absolute", "5V", "4V"},
    {"power.regulator-off", "AB 00", "AB 00 AB 01"},
    {"power.regulator-supply", "cmd AF", "cmd AB 00 AF"},
    {"power.pump-voltage", "95", "14"},
    {"power.over-maximum", "81 FF", "81 20"},
    {"power.sleep-current", "AE", "AE AB 00"},
    {"bus.no-traffic", "27", "3D"},
    {"bus.address-form", "78", "77"},
    {"bus.control-alone", "3C AF", "3C 00 AF"},
    {"bus.control-byte", "3C AE", "3C 80 AE 00"},
    {"bus.dc-stuck", "data AE", "cmd AE"},
    {"bus.bit-order", "75 AB 01 15", "AE D5 80 A8"},
    {"bus.read-unsupported", "spi4", "8080"},
    {"bus.read-undocumented", "bus", "panel sh1106-128x64; bus"},
    {"command.mistyped", "E1", "A1"},
    {"command.wrong-base", "63", "3F"},
    {"command.parameter-missing", "81", "81 7F"},
    {"command.parameter-extra", " 00 7F", ""},
    {"command.sent-as-data", "data", "cmd"},
    {"command.undefined", "cmd", "panel ssd1309-128x64; cmd"},
    {"command.reserved", "2E", "E3"},
    {"command.undocumented", "cmd", "panel ssd1315-128x64; cmd"},
    {"command.range", "03", "02"},
    {"command.unlisted-value", "40", "30"},
    {"command.spare-bits", "FF", "07"},
    {"command.incomplete", "81", "81; cmd 7F"},
    {"command.parameter-as-data", "81", "81 7F"},
    {"command.parameter-as-command", "C1 20", "C1; data 20"},
    {"command.locked", "16", "16 FD 12"},
    {"command.while-on", "AF", "AF AE"},
    {"command.conflict", "DA 02", "DA 12"},
    {"command.gray-table", "07 06", "07 08"},
    {"command.gray-table-unused", "cmd AF", "cmd 00 AF"},
    {"ram.no-write-command", "data", "cmd 5C; data"},
    {"ram.odd-byte", "FF", "FF FF"},
    {"ram.out-of-range", "B5", "B4"},
    {"ram.window-reversed", "40 10", "40 40"},
    {"ram.window-in-pixels", "10 6F", "08 37"},
    {"ram.frame-length", "1025", "1024"},
    {"ram.old-picture", "01*16", "01*16; cmd 20 00 21 00 7F 22 00 07; data 00*1024"},
    {"ram.mode-mismatch", "20 00", "20 02"},
    {"ram.page-overrun", "1024", "128"},
    {"ram.window-unfinished", "992", "1024"},
    {"ram.frame-misaligned", "AF", "AF 21 00 7F 22 00 07"},
    {"ram.off-glass", "22 04 07", "22 00 03"},
    {"ram.remap-stale", "A0 C0", "A0 C0; data 01*1024"},
    {"ram.unwritten", "cmd AF", "cmd AF 20 00; data 00*1024"},
    {"ram.noise-shown", "200ms", "99ms"},
    {"scroll.ram-access", "2F", "2F 2E"},
    {"scroll.setup-while-active", "2F", "2F 2E"},
    {"scroll.no-setup", "2F", "26 00 00 00 07 00 FF 2E 2F"},
    {"scroll.area", "07 00 00", "07 00 07"},
    {"scroll.dummy-byte", "01 FF", "00 FF"},
    {"scroll.too-soon", "1ms", "20ms"},
    {"scroll.not-rewritten", "cmd 2E", "cmd 2E; data 00*1024"},
    {"panel.wrong-driver", "21 00 7F 22 00 07", "8D 14 20 00 2E"},
    {"panel.no-init", "cmd", "set assume-init; cmd"},
    {"panel.display-off", "C8", "C8 AF AE"},
    {"panel.all-off", "A6", "A6 A4"},
    {"panel.blank", "data FF", "cmd FD 12; data FF"},
    {"panel.all-on", "A5", "A5 A4"},
    {"panel.effect-on", "A7", "A7 A6"},
    {"panel.multiplex", "1F", "3F"},
    {"panel.pad-layout", "02", "12"},
    {"panel.offset", "10", "00"},
    {"panel.start-line", "7F", "40"},
    {"panel.column-offset", "B0 00 10; data 55*128; cmd B1 00", "B0 02 10; data 55*128; cmd B1 02"},
    {"panel.mirrored", "C8", "C0"},
    {"panel.upside-down", "cmd", "set rotate 180; cmd"},
    {"panel.no-iref", "AF", "AD 30 AF"},
    {"panel.dim", "81 01", "81 20"},
    {"panel.slow-frame", "83", "81"},
    {"panel.flicker", "00*1024; data FF*1024; data 00*1024",
     "00*1024; wait 500ms; data FF*1024; data 00*1024; wait 500ms"},
    {"panel.tearing", "data 02*1024; data 04*1024", "data 01*1024; data 01*1024"},
    {"panel.vcomh", "DB 00", "DB 35"},
    {"panel.init-differs", "D9 22", "E3"},
    {"panel.burn-in", "31s", "29s"},
    {"touch.address-form", "70", "38"},
    {"touch.reset-width", "1ms", "5ms"},
    {"touch.not-ready", "5ms", "300ms"},
    {"touch.asleep", "03", "01"},
    {"touch.read-only", "02", "80"},
    {"touch.clock-slow", "5kHz", "10kHz"},
};

static void check_cure(const rule_t *rule)
{
    size_t i = 0;
    while (i < LENGTH(cures) && strcmp(cures[i][0], rule->name) != 0)
        i++;
    ck_assert_msg(i < LENGTH(cures), "%s has no cure to test", rule->name);
    const char *at = strstr(rule->example, cures[i][1]);
    ck_assert_msg(at, "%s has no '%s'", rule->name, cures[i][1]);
    char cured[512];
    snprintf(cured, sizeof cured, "%.*s%s%s", (int)(at - rule->example), rule->example, cures[i][2],
             at + strlen(cures[i][1]));
    ck_assert_msg(!oledemu_found(bench(PANEL, cured), rule->name), "%s fires on: %s", rule->name, cured);
}

START_TEST(each_example_fires_its_rule_and_its_cure_does_not)
{
    for (const rule_t *rule = rule_table; rule < rule_table + RULE_COUNT; rule++) {
        if (*rule->example == '#')
            continue;
        const oledemu_finding_t *finding = finding_of(bench(PANEL, rule->example), rule->name);
        ck_assert_msg(finding, "%s does not fire on its example", rule->name);
        ck_assert_msg(finding->message[strlen(finding->message) - 1] == '.', "%s", finding->message);
        ck_assert_msg(finding->fix != finding->message && finding->fix[strlen(finding->fix) - 1] == '.', "%s",
                      finding->fix);
        ck_assert_str_ne(finding->source, "");
        check_cure(rule);
    }
}

#define LIT "cmd AE D5 80 8D 14 A1 C8 20 00; data 00*1024; cmd AF; "

START_TEST(the_first_finding_names_the_cause)
{
    static const char *const cases[][3] = {
        {"cmd 8D 14 D3 AF", "command.parameter-missing", "D3 (display offset) needs a parameter"},
        {LIT "pin res 0; wait 1ms; pin res 1", "power.init-undone", "RES# goes low"},
        {"cmd A8 3F 8D; data 14; cmd A1 AF", "command.parameter-as-data", "8D (charge pump)"},
        {LIT "cmd AE D5 80; data FF*1024", "panel.display-off", "no AF (display on) follows"},
        {LIT "cmd AE 8D 10; wait 1s; cmd AF", "power.pump-off", "charge pump off"},
        {"cmd AF; wait 1s; cmd AE", "power.pump-off", "charge pump off"},
        {"bus spi4 20MHz; cmd 8D 14 A1 C8 DA 02 20 00 AF; data 00*1024", "panel.pad-layout", "interleaved"},
        {"bus spi4; cmd 8D 14 AF; cmd 00*1024", "bus.dc-stuck", "sent as commands"},
        {"bus spi4; data AE D5 80 8D 14 AF; cmd 00*1024", "bus.dc-stuck", "the pixels as commands"},
        {"data 7E 11 11 11 7E 00 7F 49 49 49 36", "panel.no-init", "no init and no AF"},
        {"bus i2c; i2c 1E", "bus.address-form", "shifted right"},
        {"bus i2c; set address 3D; i2c 3C 00 AF", "bus.no-traffic", "to 3D. The host called 3C"},
        {LIT "cmd 21 00 80; data FF*8", "command.range", "takes that as 0"},
        {LIT "cmd 21 00 7F 22 02 05; data FF*256", "ram.window-unfinished", "512 bytes, but only 256"},
        {LIT "cmd 20 02 B0 02 10; data 01*128; cmd B1 02 10; data 01*128", "panel.column-offset", "an SH1106 driver"},
        {"panel ssd1309-128x64; cmd A1 C8 8D 14 20 00 AF; data 01*1024", "panel.column-offset",
         "does not have command 8D"},
        {"panel ssd1327-128x128; cmd AE D3 00 8D 14 20 00 DA 12 D9 F1 A6 AF", "panel.wrong-driver",
         "an SSD1306 driver"},
        {"panel ts012832-a04; cmd 8D 14 A8 1F A1 C8 20 00 AF; data 00*512", "panel.mirrored", "left to right"},
        {"panel ssd1309-128x64; cmd FD 16 AF", "command.locked", "ignores AF"},
        {"panel sh1106-128x64; cmd AD 8A AF", "power.pump-off", "charge pump off"},
        {"cmd AD 8B A1 C8 AF", "power.pump-off", "an SH1106 driver"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const oledemu_finding_t *first = oledemu_finding(bench(PANEL, cases[i][0]), 0);
        ck_assert_msg(first && strcmp(first->rule, cases[i][1]) == 0 && strstr(first->message, cases[i][2]), "%s: %s",
                      cases[i][0], first ? first->message : "nothing");
    }
}

START_TEST(what_working_firmware_does_gets_no_warning)
{
    static const char *const cases[] = {
        "",
        LIT "cmd AE",
        LIT "wait 1s; cmd 8D 10 AE; data FF*1024; pin res 0",
        LIT "cmd 21 10 7F 22 03 07; data FF*6; cmd 21 00 7F 22 05 05; data FF*30",
        "pin res 0; pin res 1; wait 1ms; pin res 0; wait 3us; pin res 1; " LIT,
        "pin res 0; pin res 1; " LIT,
        "cmd AF; " LIT,
        "panel vgm128064c9a06; set assume-init; cmd 21 00 7F 22 00 07; data 55*1024",
        "bus spi4 8MHz; " LIT "wait 1s; data 01 00*1023; data 00*512 01 00*511; data 00*1023 01",
        "panel ssd1306-128x32; cmd 8D 14 A8 1F DA 02 A1 C8 20 00 22 00 FF 21 00 7F AF; data FF*512; cmd 22 00 FF",
        "panel tod9m0041; cmd AE 40 A1 A4 A6 C8 A8 3F D3 00 D5 50 D9 23 DA 12 DB 35 81 4F AD 8A",
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, cases[i]);
        for (unsigned page = 0; page < 8 && inspect_chip(oled) == &sh1101a; page++)
            play(oled, "cmd AF B%u 00 10; data 00*132", page);
        ck_assert_msg(!oledemu_count(oled, OLEDEMU_WARNING), "%s: %s", cases[i], oledemu_finding(oled, 0)->message);
    }
}

START_TEST(severity_follows_what_is_known)
{
    static const struct {
        const char *lines, *rule;
        oledemu_severity_t severity;
    } cases[] = {
        {"pin res 0; pin res 1; cmd AE; wait 1ms", "power.reset-width", OLEDEMU_WARNING},
        {"bus spi4 1MHz; pin res 0; pin res 1; cmd AE", "power.reset-width", OLEDEMU_ERROR},
        {"set gaps unknown; pin res 0; wait 1us; pin res 1", "power.reset-width", OLEDEMU_WARNING},
        {"panel ssd1327-128x128; rail vdd on; wait 1ms; cmd AE", "power.command-early", OLEDEMU_ERROR},
        {"panel ie-b-150128128w2; rail vdd on; wait 1ms; cmd AE", "power.command-early", OLEDEMU_WARNING},
        {"panel ie-b-150128128w2; rail vdd on; rail vcc on; rail vcc off; wait 79ms; rail vdd off",
         "power.vdd-off-early", OLEDEMU_ERROR},
        {"panel ie-b-150128128w2; rail vdd on; rail vcc on; rail vcc off; wait 80ms; rail vdd off",
         "power.vdd-off-early", OLEDEMU_WARNING},
        {"panel ssd1316-128x32; pin res 0; wait 1ms; rail vcc on", "power.vcc-order", OLEDEMU_ERROR},
        {"panel ts012832-a04; pin res 0; wait 1ms; rail vcc on", "power.vcc-order", OLEDEMU_WARNING},
        {"panel ssd1309-128x64; cmd 8D 14", "command.undefined", OLEDEMU_NOTE},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const oledemu_finding_t *finding = finding_of(bench(PANEL, cases[i].lines), cases[i].rule);
        ck_assert_msg(finding && finding->severity == cases[i].severity, "%s", cases[i].lines);
    }
}

START_TEST(a_million_repeats_are_one_finding)
{
    oledemu_t *oled = bench(PANEL, LIT "cmd FE*1000000");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_NOTE), 1);
    ck_assert_uint_eq(oledemu_finding(oled, 0)->count, 1000000);
}

START_TEST(a_diagnosis_goes_with_its_cause)
{
    oledemu_t *oled = bench(PANEL, "cmd A1 C8 20 00; data 00*1024");
    ck_assert_str_eq(inspect_why_dark(oled)->rule, "panel.no-init");
    play(oled, "cmd 8D 14");
    ck_assert_str_eq(inspect_why_dark(oled)->rule, "panel.display-off");
    play(oled, "cmd AF");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_NOTE), 0);
}

SUITE(rules, each_example_fires_its_rule_and_its_cure_does_not, the_first_finding_names_the_cause,
      what_working_firmware_does_gets_no_warning, severity_follows_what_is_known, a_million_repeats_are_one_finding,
      a_diagnosis_goes_with_its_cause)
