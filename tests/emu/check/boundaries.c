/* Each rule at the very edge of what it reports, with its place, its count and its edit. */
#include "emu/check/check.h"
#include "tests/emu/check/cases.h"

#define SSD1309 "panel ssd1309-128x64; "
#define SSD1322 "panel ssd1322-256x64; "
#define SSD1327 "panel ssd1327-128x128; "
#define SH1106 "panel sh1106-128x64; "
#define NARROW "panel ssd1306-64x48; cmd 8D 14 A8 2F A1 C8 AF; "
#define RESET "pin res 0; wait 1ms; pin res 1; wait 1ms; "

/* A command that is added goes where the init ends: before AF, or before the commands that lead to the first pixels. */
START_TEST(where_a_missing_command_goes)
{
    static const rule_case_t cases[] = {
        {"cmd 8D 14 C8 B0 00 10; data 00; cmd AF", "panel.mirrored", "*{B4-0 A1}"},
        {"cmd 8D 14 B0 C8 00 10; data 00; cmd AF", "panel.mirrored", "*{B5-0 A1}"},
        {SSD1322 "cmd A0; data 14 11; cmd 15; data 1C 5B; cmd 5C; data 00 00; cmd AF", "panel.multiplex",
         "*{B4-0 CA d3F}"},
        {"cmd 8D 14 B0 C8; data 00; cmd AF", "panel.mirrored", "*{B5-0 A1}"},
        {"cmd 8D 14 AF C0 A0 E3", "panel.upside-down", "*{B6-0 A1 C8}"},
        {"cmd 8D 14 AF E3 A0 E3", "panel.upside-down", "*{B6-0 A1 C8}"},
        {"cmd 8D 14 A0 E3 AF", "panel.upside-down", "*{B5-0 A1 C8}"},
        {"cmd 81 10 B3 05 23 30; data 01", "panel.no-init", "*{B1-0 81 CF 8D 14 20 00 A1 C8 D9 F1 23 00 AF}"},
        {SSD1322 "cmd A0; data 34 11; cmd AF", "command.conflict", "*{B4-0 CA d3F A0 d14 d11}"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(windows_and_lengths)
{
    static const rule_case_t cases[] = {
        /* The last address that a window in pixels can come to is the chip's last. */
        {SSD1327 "cmd 75 00 06 15 60 7F; data FF*112", "ram.window-in-pixels", "*{B4-3 15 30 3F}"},
        {SSD1327 "cmd 75 00 06 15 60 81; data FF*119", "ram.window-in-pixels", NULL},
        {SSD1327 "cmd 75 00 06 15 02 02 15 10 2F; data FF*112", "ram.window-in-pixels", "*{B7-3 15 08 17}"},
        {SSD1327 "cmd 75 00 06 15 50 50; data FF*7 FF", "ram.window-in-pixels", NULL},
        {SSD1327 "cmd 75 00 06; data FF*7", "ram.window-in-pixels", NULL},
        {SSD1327 "cmd 75 00 00 15 00 43; data FF*34", "ram.window-in-pixels", "*{B4-3 15 00 21}"},
        {SSD1327 "cmd 75 00 1F 15 00 01; data FF*32", "ram.window-in-pixels", "*{B4-3 15 00 00}"},
        {SSD1327 "cmd 75 00 02 15 08 47; data FF*96", "ram.window-in-pixels", "*{B4-3 15 04 23}"},
        {"cmd 20 00 21 00 01 22 00 1F; data FF*8", "ram.window-in-pixels", "*{B6-3 22 00 03}"},
        {"cmd 20 00 21 00 03 22 00 3E; data FF*32", "ram.window-in-pixels", "*{B6-3 22 00 07}"},
        {"cmd 20 00 21 00 03 22 00 3E; data FF*32", "ram.frame-length", NULL},
        {"cmd 20 00 21 00 3F 22 00 06; data FF*64", "ram.window-in-pixels", NULL},
        {SSD1322 "cmd 15; data 20 2F; cmd 75; data 00 03; cmd 5C; data FF*126; cmd 15; data 20 2F", "ram.frame-length",
         "warning L7 B8 x1: *2 bytes*128 bytes*{B134-0 d00 d00}"},
        {"cmd 20 00 21 00 7F 22 00 07; data FF*512; cmd E3; data FF*511", "ram.frame-length", "* L1 B6 x1: *{none}"},
        {"cmd 20 00 21 00 7F 22 00 07; data FF*2047", "ram.frame-length", "*1 byte *"},
        {"cmd 20 00 21 10 1F 22 00 01; data FF*28", "ram.frame-length", "*4 bytes*32 bytes"},
        {"cmd 20 00; data FF*1025; cmd E3; data FF*1000", "ram.frame-length", NULL},
        {"cmd 20 00; data FF*1025; cmd 21 00 7F 22 00 07 B0 01; data FF*1024", "ram.frame-length", NULL},
        {"cmd 20 02 21 00 3F 22 00 00; data FF*65; cmd E3; data FF*65", "ram.frame-length", NULL},
        /* A pause has to be longer than 2 ms and the three bytes that open a transfer. */
        {"bus i2c 90kHz; cmd 20 00; data FF*1023; wait 2ms; data FF*1024", "ram.frame-length", NULL},
        {"bus i2c 90kHz; cmd 20 00; data FF*1023; wait 2.01ms; data FF*1024", "ram.frame-length", "warning"},
        {"cmd 21 00 80 22 00 08", "command.range", "warning L1 B4 x1: *{B4-3 22 00 07}"},
        {"cmd 21 05 01 22 05 01", "ram.window-reversed", "warning L1 B4 x1: *{B4-3 22 05 05}"},
        {"cmd 21 70 10", "ram.window-reversed", "*{B1-3 21 70 7F}"},
        {"cmd 21 70 0F", "ram.window-reversed", "*{B1-3 21 70 7E}"},
        {"cmd 20 00 21 70 0F 22 00 01; data FF*40", "ram.window-unfinished", "*64 bytes*40"},
        {"panel ssd1306-128x32; cmd A8 1F DA 02 20 00 21 00 7F 22 00 07; data FF*513", "ram.window-unfinished",
         "warning"},
        {NARROW "cmd 20 00 21 20 5F 22 00 05; data FF*96", "ram.window-unfinished", "warning"},
        {NARROW "cmd 20 00 21 21 5F 22 00 05; data FF*190", "ram.window-unfinished", NULL},
        {NARROW "cmd 20 00 21 21 5E 22 00 04; data FF*124", "ram.window-unfinished", "warning"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(streams_of_pixels)
{
    static const rule_case_t cases[] = {
        {NARROW "cmd 20 00 21 00 3F; data 00*63; cmd 21 00 3F; data 00*63", "panel.column-offset", NULL},
        {NARROW "cmd 20 00 21 00 3F; data 00*64; cmd 21 00 3F; data 00*64", "panel.column-offset", "warning L6 B80 x1"},
        {NARROW "cmd 20 00 21 00 3E; data 00*128", "panel.column-offset", NULL},
        {NARROW "cmd 20 00 21 00 3F; data 00*65; cmd 21 00 3F; data 00*65; cmd E3", "panel.column-offset",
         "warning L4 B13 x2"},
        {NARROW "cmd 20 01 21 00 3F; data 00*65", "panel.column-offset", "*{B13-0 21 20 5F}"},
        {NARROW "cmd 20 00 B0 00 10; data 00*64; cmd B1 00 10; data 00*64", "panel.column-offset", "*{B80-0 00 12}"},
        {"panel sh1107-128x128; cmd AF 21 B0 05; data 00*16; cmd B0 06; data 00*16", "panel.column-offset", NULL},
        {SSD1322 "cmd A0; data 14 11; cmd CA; data 3F; cmd 15; data 00 3F; cmd 5C; data 00*256", "panel.column-offset",
         "*{B10-0 15 d1C d5B}"},
        {"cmd D5 80 20 00; data 00*300; cmd E3; data FF*1024; cmd E3; data FF*1024; cmd E3", "ram.frame-misaligned",
         "warning L4 B306 x2"},
        {"cmd D5 80 20 01; data 00*3; cmd E3; data FF*1024", "ram.frame-misaligned", "warning"},
        {"cmd D5 80; data 00*3; cmd E3; data FF*1024", "ram.frame-misaligned", NULL},
        {"cmd B3; data FF*129; cmd B4; data FF*130; cmd E3", "ram.page-overrun", "warning L2 B2 x2: 129 "},
        {SH1106 "cmd B0; data FF*136", "ram.page-overrun", "*132*132*{none}"},
        {"cmd 20 01 B2; data FF", "ram.mode-mismatch", "note L1 B3 x1"},
        {SSD1309 "cmd 8D 14 B0; data 01", "panel.column-offset", "warning L2 B3 x1: *64*8D"},
        {SSD1309 "cmd 8D 04; data 01", "panel.column-offset", "warning L2 B2 x1: *4*8D"},
        {SSD1309 "cmd 8D E3 14; data 01", "panel.column-offset", NULL},
        {"panel ssd1316-128x32; cmd B5; data FF; cmd B0", "ram.out-of-range", "warning L3 B1 x1"},
        {SSD1309 "cmd FD 16; data AE D5 80 A8", "bus.no-traffic", NULL},
        {SSD1322 "data AE B3 91 CA", "bus.dc-stuck", "error L2 B1 x1"},
    };
    check_cases(cases, LENGTH(cases));
}

/* This glass shows columns 32 to 95 of pages 0 to 5. */
START_TEST(what_the_ram_holds)
{
    static const rule_case_t cases[] = {
        {NARROW "cmd 0F 11; data 01", "panel.column-offset", "warning *31*32*95"},
        {NARROW "cmd 00 16; data 01", "panel.column-offset", "warning *96*32*95"},
        {NARROW "cmd 0F 15; data 01; cmd 00 12; data 01", "panel.column-offset", NULL},
        {NARROW "cmd 0F 11; data 01*64", "panel.column-offset", "warning"},
        {NARROW "cmd 0F 11; data 01; cmd 00 16; data 01", "panel.column-offset", NULL},
        {NARROW "cmd 0F 11; data 01; cmd 00 16; data 01", "ram.off-glass", "note"},
        {NARROW "cmd 0F 11; data 01", "ram.off-glass", NULL},
        {NARROW "cmd B6 00 12; data 01", "ram.off-glass", "note"},
        {NARROW "cmd 20 00; data 00*1024; cmd 20 02 0F 11; data 01", "ram.off-glass", "error"},
        {NARROW "cmd 20 00; data 01*1024; cmd A0", "ram.remap-stale", "warning * 384 "},
        {NARROW "cmd 20 01; data 00*1024", "ram.unwritten", NULL},
        {NARROW "cmd 20 01 21 20 5F 22 00 04; data 00*320", "ram.unwritten", "warning *: 64 *384"},
        {NARROW "cmd 20 00 21 21 5E 22 00 05; data 00*372", "ram.unwritten", "warning *: 12 *384"},
        {"set fill FF; " NARROW "cmd 00 12; data 01", "ram.off-glass", NULL},
        {"panel sh1107-64x128; cmd A8 3F D3 60 AF 00 14; data 01", "panel.column-offset", NULL},
        {"cmd 8D 14 20 00 B7 0F 17; data 01; " RESET "cmd 8D 14 AF", "ram.old-picture", "warning * 1 "},
        {"cmd 8D 14 20 00; data 01; " RESET "cmd 8D 14 AF", "ram.old-picture", "warning * 1 "},
        {SSD1327 "cmd A0 50; data 01*8192; cmd A0 53 AF", "ram.remap-stale", "warning"},
        {SSD1327 "cmd A0 52; data 01*8192; cmd A0 51 AF", "ram.remap-stale", "warning"},
        {SSD1309 "cmd 20 00; data 00*1024; cmd AF A5 FD 16; data FF", "panel.blank", NULL},
        {SSD1309 "cmd 20 00 FD 16; data FF; " RESET "cmd 20 00; data 00*1024; cmd AF", "panel.blank", NULL},
        {SSD1309 "cmd 20 00; data 00*1000; cmd AF FD 16; data FF", "panel.blank", NULL},
        /* The written cells move with a scroll, so those that it brings onto the glass are still unwritten. */
        {NARROW "cmd 20 00 21 20 5F 22 00 05; data 00*384; cmd 2C 00 00 01 07 00 7F", "ram.unwritten", "warning *: 6 "},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(commands_and_their_fields)
{
    static const rule_case_t cases[] = {
        {"cmd 26 01 00 00 07 01 FF", "scroll.dummy-byte", "warning L1 B1 x1: *{B1-7 26 00 00 00 07 01 FF}"},
        {"cmd 26 01 00 00 07 01 FF", "scroll.dummy-byte", "warning L1 B1 x1: *{B1-7 26 01 00 00 07 00 FF}"},
        {"cmd 26 00 00 00 07 80 FF", "scroll.dummy-byte", "note"},
        {SSD1327 "cmd B8 40 01 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 3F", "command.gray-table", "warning *Level 1 *64"},
        {"cmd 20 03 20 03", "command.range", "warning L1 B1 x2"},
        {"cmd 20 03 20 07", "command.spare-bits", "note L1 B3 x1: *{B3-2 20 03}"},
        {SSD1327 "cmd 86", "command.undefined", NULL},
        {"cmd FE", "panel.wrong-driver", NULL},
        {"cmd FC FE FF", "panel.wrong-driver", NULL},
        {SSD1327 "cmd D3 DA", "panel.wrong-driver", NULL},
        {SSD1327 "cmd FF D3 DA D9", "panel.wrong-driver", "warning L2 B1 x1: *D3 D9 DA"},
        {SSD1309 "cmd FD 16 81 A6", "command.locked", "warning L2 B3 x2: *81"},
        {SSD1309 "cmd FD 16 AE", "panel.display-off", "error *{none}"},
        {"cmd AD 8B 8D 10 AF", "power.pump-off", "error *SH1106"},
        {"panel sh1106-128x64; cmd AD 8A 8D 14 AF", "power.pump-off", "error L2 B1 x1: *{B1-2 AD 8B}"},
        {"cmd 2F", "scroll.area", NULL},
        {SSD1309 "cmd 26 00 02 00 03 00 05 06; " RESET "cmd 2F", "scroll.no-setup", "*{B9-0 26 00 00 00 07 00 00 7F}"},
        {"cmd A3 01 40 26 00 03 00 02 00 FF 29 00 00 00 07 02 2F", "scroll.area", "warning L1 B17 x1"},
        {"data A8 3F D5 80", "bus.dc-stuck", "error"},
        {"data 8D 14 AF FE", "bus.dc-stuck", "error"},
        {"data A1*15 AF", "bus.dc-stuck", "error"},
        {"data A1*16 AF", "bus.dc-stuck", NULL},
        {"data A1; data AF", "bus.dc-stuck", "error L1 B1 x1"},
        {"data 75 AB 01 15; cmd FE", "bus.bit-order", NULL},
        {"cmd 75 65 25 15", "bus.bit-order", "error"},
        {"cmd 75 15 00 F5", "bus.bit-order", "error"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(supplies_and_resets)
{
    static const rule_case_t cases[] = {
        {"pin res 0; wait 1us; pin res 1; cmd AE; rail vbat on; cmd AE", "power.reset-width", "error L3 B0 x1"},
        {"rail vdd on; pin res 0; wait 1us; pin res 1; cmd AE; rail vdd off", "power.reset-width", "error L4 B0 x1"},
        {"rail vdd on; cmd AE; rail vbat on; cmd AE; pin res 1", "power.reset-missing", "warning L2 B0 x1"},
        {"rail vdd off; rail vbat on; wait 1ms; pin res 0; rail vdd on", "power.vbat-order", "error L2 B0 x1"},
        {"rail vdd off; rail vbat on; cmd AE; rail vdd on", "power.vbat-order", "error L2 B0 x1"},
        {"rail vdd off; rail vbat on; wait 1ms; cmd AE; cmd AE", "power.vbat-order", "error L2 B0 x1"},
        {"rail vdd on; rail vbat on; wait 1s; rail vdd off; rail vbat off; wait 1s", "power.off-order", NULL},
        {"rail vdd on; rail vcc on; rail vbat on; wait 1s; rail vdd off", "power.off-order", "error L5 B0 x2"},
        {"rail vdd on; wait 1ms; rail vcc on; wait 1s; rail vdd off; wait 1s; rail vdd on; pin res 0",
         "power.vcc-order", NULL},
        {"rail vdd 3.4V; rail vbat 3V", "power.voltage-range", "error L2 B0 x1: *3 V"},
        {"rail vdd 5V; rail vbat 6V", "power.voltage-absolute", "error L1 B0 x1: *5 V"},
        {"rail vbat on; cmd 8D 14 AF; wait 1s; cmd AE 8D 10 A6; wait 100ms; cmd 8D 10; rail vbat off",
         "power.vbat-off-early", NULL},
        {"panel vgm128064c9a06; cmd 8D 95 AF 81 7F A6", "power.pump-voltage", "error L2 B1 x1"},
        {"set gaps unknown; panel tod9m0041; pin res 0; wait 1ms; pin res 1; cmd AE", "power.reset-recovery", NULL},
        {"set gaps unknown; " SSD1327 "rail vdd on; wait 1ms; cmd AE", "power.command-early", "warning"},
        {"set gaps unknown; pin res 0; wait 1us; pin res 1", "power.reset-width", "warning"},
        {SSD1327 "pin res 0; rail vdd on; wait 1ms; pin res 1; pin res 0; wait 200us; pin res 1", "power.reset-early",
         NULL},
        {"panel vgm128064c9a06; rail vcc off; cmd AF", "power.on-before-supply", "error *[VGM128064C9A06"},
        {"rail vdd off; pin res 0; wait 1us; pin res 1", "power.reset-width", NULL},
        {"cmd 8D 14 AF AE 8D 10 AF AE", "power.pump-off", NULL},
        {"set assume-init; cmd AE 8D 10; cmd AF", "power.pump-off", "*{B4-0 8D 14}"},
        {"set assume-init; " RESET, "panel.display-off", "error L2"},
        {"bus i2c; i2c 27", "bus.no-traffic", "error L2 B0 x1: *27"},
        {"bus i2c; " RESET "i2c-start 3C; i2c-nack; i2c-send 00 A1; i2c-stop; i2c 3C 40 01", "panel.no-init", NULL},
        {"bus i2c; i2c-start 3C; i2c-nack; i2c-stop; cmd E3; i2c-start 3C; i2c-nack; i2c-send 00 A1; i2c-stop;"
         "i2c-start 3C; i2c-nack; i2c-send 00 A1; i2c-stop",
         "bus.no-ack", "* L8 B2 x3"},
    };
    check_cases(cases, LENGTH(cases));
}

/* At D5 81, the SSD1306 gives 370000 / (2 x 64 x the clocks of a row) frames a second. */
START_TEST(rates)
{
    static const rule_case_t cases[] = {
        {"cmd 8D 14 D5 81 D9 44 AF", "panel.slow-frame", "warning *49 "},
        {"cmd 8D 14 D5 81 D9 34 AF", "panel.slow-frame", NULL},
        {"panel rex012864a; bus spi4 5MHz; cmd AE", "timing.clock-high", NULL},
        {"panel ts012832-a04; bus spi4 8333333Hz; cmd AE", "timing.clock-high", NULL},
        {"panel ts012832-a04; bus spi4 8.4MHz; cmd AE", "timing.clock-high", "error *{clock 8333333}"},
        {"panel sh1106-128x64; bus i2c 399kHz; cmd AE", "timing.clock-low", NULL},
        {"panel sh1106-128x64; bus i2c 401kHz; cmd AE", "timing.clock-cycle", "error *{clock 400000}"},
        {"bus i2c 991kHz; cmd AE", "timing.clock-cycle", "error *--overclock 1MHz"},
        {"bus i2c 1001kHz; cmd AE", "timing.clock-cycle", "error *--overclock 1100kHz"},
        {"set overclock 1MHz; bus i2c 1MHz; cmd AE", "timing.clock-cycle", NULL},
        {"panel ssd1327-128x128; bus spi4 6MHz; rail vdd off; rail vdd on; cmd AE", "timing.clock-cycle", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(an_edit_takes_no_more_than_it_has_room_for)
{
    edit_t edit = {.count = MAX_EDIT_BYTES - 2};
    edit_add_command(&edit, &ssd1306, (command_bytes_t){3, {0x21, 0x00, 0x7F}});
    ck_assert_uint_eq(edit.count, MAX_EDIT_BYTES - 2);
    edit_add_command(&edit, &ssd1306, (command_bytes_t){2, {0x81, 0x7F}});
    ck_assert_uint_eq(edit.count, MAX_EDIT_BYTES);
}

START_TEST(a_wait_is_given_with_its_figures)
{
    static const struct {
        const char *lines, *rule;
        int64_t measured_us, limit_us;
    } cases[] = {
        {"panel rex012864a; pin touch-res 0; wait 4ms; pin touch-res 1", "touch.reset-width", 4000, 5000},
        {"pin res 0; wait 2us; pin res 1", "power.reset-width", 2, 3},
        {SSD1309 "cmd AF; wait 1s; cmd 2D 00 00 01 07 00 00 7F; wait 1ms; data FF", "scroll.too-soon", 1000, 19626},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const oledemu_finding_t *finding = finding_of(bench("ssd1306-128x64", cases[i].lines), cases[i].rule);
        ck_assert(finding->measured_ps / PS_US == cases[i].measured_us &&
                  finding->limit_ps / PS_US == cases[i].limit_us);
    }
    check_finding(bench("ssd1309-128x64", "cmd 2D 00 00 01 07 00 00 7F; data FF"), "scroll.too-soon", NULL);
    check_finding(bench("rex012864a", "rail vdd on; i2c-read 38 1"), "touch.not-ready", NULL);
}

SUITE(rule_boundaries, rates, an_edit_takes_no_more_than_it_has_room_for, where_a_missing_command_goes,
      windows_and_lengths, streams_of_pixels, what_the_ram_holds, commands_and_their_fields, supplies_and_resets,
      a_wait_is_given_with_its_figures)
