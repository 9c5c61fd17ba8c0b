/* The rules about how pixels are sent, and about what the RAM then holds. */
#include "tests/emu/check/cases.h"

#define SSD1322 "panel ssd1322-256x64; "
#define SSD1327 "panel ssd1327-128x128; "
#define SH1106 "panel sh1106-128x64; "
#define WINDOW "cmd 20 00 21 00 7F 22 00 07; "
#define SMALL "panel ssd1306-128x32; cmd 8D 14 A1 C8 A8 1F DA 02 20 00; "
#define RESET "pin res 0; wait 1ms; pin res 1; "

START_TEST(bytes_that_are_lost)
{
    static const rule_case_t cases[] = {
        {SSD1322 "cmd AE; data FF FF", "ram.no-write-command", "warning L3 B2 x2: *write RAM command*: 5C*{B2-0 5C}"},
        {SSD1322 "cmd 5C AE; data FF FF", "ram.no-write-command", "warning L3 B3"},
        {SSD1322 "cmd 5C; " RESET "data FF FF", "ram.no-write-command", "warning L6 B2"},
        {SSD1322 "cmd 5C; data FF FF", "ram.no-write-command", NULL},
        {SSD1322 "cmd 5C; data FF FF FF; cmd AE AE", "ram.odd-byte", "warning L4 B5 x1: An odd number"},
        {SSD1322 "cmd 5C; data FF; data FF; cmd AE", "ram.odd-byte", NULL},
        {SSD1322 "cmd 5C; data FF; " RESET "cmd AE", "ram.odd-byte", NULL},
        {"panel ssd1316-128x32; cmd B5; data FF FF", "ram.out-of-range",
         "warning L3 B? x2: Pixels are written at page 5, but the last one of the SSD1316 is 4. Keep the page"},
        {SH1106 "cmd 04 18; data FF", "ram.out-of-range",
         "warning L3 B? x1: Pixels are written at column 132, but the last one of the SH1106 is 131. Keep the column"},
        {SH1106 "cmd B7 03 18; data FF", "ram.out-of-range", NULL},
        {SH1106 "cmd 0F 1F 10; data FF", "ram.out-of-range", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(windows)
{
    static const rule_case_t cases[] = {
        {"cmd AE; cmd 21 11 10", "ram.window-reversed",
         "warning L2 B2 x1: 21 11 10 sets a column window from 17 to 16"},
        {"cmd 22 04 03", "ram.window-reversed", "warning L1 B1 x1: 22 04 03 sets a page window from 4 to 3"},
        {"cmd 21 10 10 22 03 03", "ram.window-reversed", NULL},
        {SSD1327 "cmd 75 00 07; cmd 15 10 6F; data FF*384", "ram.window-in-pixels",
         "warning L3 B4 x1: 15 10 6F gives the window in pixels, but each of its addresses is two pixels. Halve both "
         "numbers: 15 08 37.*{B4-3 15 08 37}"},
        {SSD1327 "cmd 75 00 06 15 10 2F; data FF*112", "ram.window-in-pixels", "warning L2 B4 x1: *{B4-3 15 08 17}"},
        {SSD1327 "cmd 75 00 06 15 11 2F; data FF*112", "ram.window-in-pixels", NULL},
        {SSD1327 "cmd 75 00 06 15 10 2E; data FF*112", "ram.window-in-pixels", NULL},
        {SSD1327 "cmd 75 00 07 15 10 6F; data FF*383", "ram.window-in-pixels", NULL},
        {SSD1322 "cmd CA; data 3F; cmd 75; data 00 06; cmd 15; data 00 1F; cmd 5C; data FF*112", "ram.window-in-pixels",
         "warning L6 B6 x1: *is 4 pixels. Divide both numbers by 4, and add 28: 15 1C 23.*{B6-3 15 d1C d23}"},
        {"cmd 20 00 21 00 3F 22 08 1E; data FF*192", "ram.window-in-pixels",
         "warning L1 B6 x1: 22 08 1E *is 8 pixels. Divide both numbers by 8: 22 01 03."},
        {WINDOW "data FF*992; cmd 21 00 7F", "ram.window-unfinished",
         "warning L1 B6 x1: A window holds 1024 bytes, but only 992 were written. Send as many bytes"},
        {WINDOW "data FF*1524", "ram.window-unfinished",
         "warning L1 B6 x1: A window holds 1024 bytes, but only 500 were written in its last pass."},
        {WINDOW "data FF*256", "ram.window-unfinished", "warning"},
        {WINDOW "data FF*255", "ram.window-unfinished", NULL},
        {WINDOW "data FF*2048", "ram.window-unfinished", NULL},
        {WINDOW "data FF*500; cmd 81 7F; data FF*524", "ram.window-unfinished", NULL},
        {WINDOW "data FF*500; cmd B0", "ram.window-unfinished", NULL},
        {WINDOW "data FF*500; read data 1", "ram.window-unfinished", NULL},
        {WINDOW "data FF*500; " RESET "cmd AE", "ram.window-unfinished", NULL},
        {"cmd 21 00 7F 22 00 07; data FF*100", "ram.window-unfinished", NULL},
        {"cmd 20 00 21 10 7F 22 00 07; data FF*500", "ram.window-unfinished", NULL},
        {"cmd 20 00 21 00 7F 22 01 07; data FF*500", "ram.window-unfinished", NULL},
        {"cmd 20 00 21 10 7F 22 03 03; data FF*50", "ram.window-unfinished", NULL},
        {"cmd 20 00 21 10 7F 22 03 04; data FF*50", "ram.window-unfinished", "warning *224 bytes, but only 50"},
        {"cmd 20 00 21 10 1F 22 03 07; data FF*32", "ram.window-unfinished", NULL},
        {"cmd 20 00 21 10 1F 22 03 07; data FF*33", "ram.window-unfinished", "warning *80 bytes, but only 33"},
        {"cmd 20 00 21 10 1F 22 03 06; data FF*32", "ram.window-unfinished", "warning *64 bytes, but only 32"},
        {"cmd 20 01 21 10 1F 22 03 06; data FF*32", "ram.window-unfinished", "warning"},
        {"cmd A8 0F; " WINDOW "data FF*500", "ram.window-unfinished", "warning"},
        {"cmd A8 0E; " WINDOW "data FF*500", "ram.window-unfinished", NULL},
        {SMALL WINDOW "data FF*512", "ram.window-unfinished", NULL},
        {SMALL WINDOW "data FF*384", "ram.window-unfinished", "warning"},
        {SSD1322 "cmd 15; data 20 23; cmd 75; data 00 03; cmd 5C; data FF*10", "ram.window-unfinished",
         "warning *window holds 32 bytes, but only 10"},
        {"cmd 21 40 10", "ram.window-reversed", "*{B1-3 21 40 4F}"},
        {"cmd 21 70 11", "ram.window-reversed", "*{B1-3 21 70 7F}"},
        {"cmd 21 70 00", "ram.window-reversed", "*{B1-3 21 70 7F}"},
        {"panel ssd1316-128x32; cmd 22 05 01", "ram.window-reversed", "*{none}"},
        {"cmd 20 00 21 00 3F 22 00 0F; data FF*128", "ram.window-in-pixels", "*{B6-3 22 00 01}"},
        {SSD1327 "cmd 75 00 00 15 00 41; data FF*33", "ram.frame-length", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(the_buffer_of_arduino_s_wire)
{
    static const rule_case_t cases[] = {
        {"bus i2c; cmd 20 00 21 10 1F 22 00 03; data FF*31", "ram.window-unfinished",
         "warning *Send at most 31 pixel bytes"},
        {"bus i2c; cmd 20 00 21 10 1F 22 00 03; data FF*30", "ram.window-unfinished",
         "warning *Send at most 31 pixel bytes"},
        {"bus i2c; cmd 20 00 21 10 1F 22 00 03; data FF*33", "ram.window-unfinished", "warning *Send as many bytes"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(lengths_of_frames)
{
    static const rule_case_t cases[] = {
        {WINDOW "data FF*1025", "ram.frame-length",
         "warning L? B? x1: This block of pixels is 1 byte too long for its window of 1024 bytes, so its end "
         "overwrites its start.*an extra control byte"},
        {WINDOW "data FF*1028", "ram.frame-length", "warning *4 bytes too long"},
        {WINDOW "data FF*1029", "ram.frame-length", NULL},
        {WINDOW "data FF*1020; cmd 21 00 7F", "ram.frame-length",
         "warning L2 B9 x1: *4 bytes too short *so its end is not drawn.*a loop that ends early"},
        {WINDOW "data FF*1019", "ram.frame-length", NULL},
        {"cmd 20 00 21 10 1F 22 00 01; data FF*33", "ram.frame-length", "warning *window of 32 bytes"},
        {"cmd 20 00 21 10 2E 22 00 00; data FF*32", "ram.frame-length", NULL},
        {"cmd 20 00 21 10 1F 22 00 01; data FF*3", "ram.frame-length", NULL},
        {"cmd 20 00; data FF*1025; wait 10ms; data FF*1025", "ram.frame-length",
         "warning L2 B3 x1: *1 byte too long *every later frame is shifted"},
        {"cmd 20 00; data FF*1023; cmd E3; data FF*1024", "ram.frame-length",
         "warning L2 B3 x1: *1 byte too short *every later frame is shifted"},
        {"cmd 20 00; data FF*1023; wait 2.1ms; data FF*1024; wait 1ms", "ram.frame-length", "warning L2 B3"},
        {"cmd 20 00; data FF*1023; wait 2ms; data FF*1024; wait 1ms", "ram.frame-length", NULL},
        {"cmd 20 00; data FF*1023; wait 10ms; data FF; wait 10ms; data FF*1024", "ram.frame-length", NULL},
        {"cmd 20 00; data FF*1024; wait 10ms; data FF*1024", "ram.frame-length", NULL},
        {"cmd 20 00; data FF*1025; " RESET "cmd 20 00; data FF*7; wait 10ms; data FF*1024", "ram.frame-length", NULL},
        {SSD1322 "cmd 15; data 20 2F; cmd 75; data 00 03; cmd 5C; data FF*130", "ram.frame-length",
         "warning *2 bytes too long for its window of 128 bytes"},
        {"cmd D5 80 20 00; data 00*300; cmd E3; data FF*1024", "ram.frame-misaligned",
         "warning L4 B306 x1: A whole frame starts at page 2, column 44, *{B306-0 21 00 7F 22 00 07}"},
        {"cmd D5 80 20 00; data 00*128; cmd 00; data FF*2048", "ram.frame-misaligned", "warning *page 1, column 0"},
        {"cmd D5 80 20 00; data 00*5; cmd B0; data FF*1024", "ram.frame-misaligned", "warning *page 0, column 5"},
        {"cmd D5 80 20 00; data 00*300; cmd B1 03; data FF*1024", "ram.frame-misaligned", NULL},
        {"cmd D5 80 20 00; data 00*300; cmd E3; data FF*1023", "ram.frame-misaligned", NULL},
        {"cmd 20 00; data 00*300; cmd E3; data FF*1024", "ram.frame-misaligned", NULL},
        {SSD1322 "cmd CA; data 3F; cmd 5C; data 00 00; cmd 5C; data FF*8192", "ram.frame-misaligned",
         "warning *row 0, column 1,*{B7-0 15 d1C d5B 75 d00 d3F 5C}"},
        {WINDOW "data FF*1022; cmd 21 00 7F", "ram.frame-length", "*{B1031-0 d00 d00}"},
        {WINDOW "data FF*1026; cmd 21 00 7F", "ram.frame-length", "*{B9-2}"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(addressing_modes)
{
    static const rule_case_t cases[] = {
        {"cmd 20 00; cmd B2; data FF", "ram.mode-mismatch",
         "note L2 B3 x1: The pointer is set with B2, which is not specified for horizontal addressing. Use the page "
         "and column commands in page addressing (20 02), and the window commands in horizontal addressing (20 00)."},
        {"cmd 21 00 7F; data FF", "ram.mode-mismatch", "note L1 B1 x1: *with 21, *for page addressing"},
        {"cmd 21 00 7F 20 00; data FF", "ram.mode-mismatch", NULL},
        {"cmd 20 00 B2", "ram.mode-mismatch", NULL},
        {"cmd B2; data FF", "ram.mode-mismatch", NULL},
        {"cmd B3; data FF*1024", "ram.page-overrun",
         "warning L2 B2 x1: 1024 bytes are sent to page 3 in page addressing. The page has 128 columns*Select "
         "horizontal addressing: 20 00.*{B1-0 20 00}"},
        {"cmd B3; data FF*132", "ram.page-overrun", "warning *Send at most 128 bytes to a page*{none}"},
        {"cmd B3; data FF*133", "ram.page-overrun", "warning *Select horizontal addressing"},
        {"cmd B3; data FF*128; cmd E3; data FF*128", "ram.page-overrun", NULL},
        {"cmd 21 10 1F; data FF*17", "ram.page-overrun", "warning *The page has 16 columns"},
        {SH1106 "cmd B0; data FF*1024", "ram.page-overrun",
         "warning *Set the page, with B0 to B7, and the column*{none}"},
        {SH1106 "cmd AF B0 00 10; data 00*128; cmd B1 00 10; data 00*128", "panel.column-offset",
         "warning L5 B136 x1: The picture is drawn from column 0, but this glass shows columns 2 to 129. This looks "
         "like an SSD1306 driver, and the SH1106 has 132 columns. Start each page at column 2: 02 10."},
        {SH1106 "cmd AF B0 00 10; data 00*128", "panel.column-offset", NULL},
        {SH1106 "cmd AF B0 00 10; data 00*128; cmd B1 02 10; data 00*128; cmd B2 00 10; data 00*128",
         "panel.column-offset", NULL},
        {SH1106 "cmd AF B0 00 10; data 00*132; cmd B1 00 10; data 00*132", "panel.column-offset", NULL},
        {SH1106 "cmd AF B0 03 10; data 00*128; cmd B1 03 10; data 00*128", "panel.column-offset",
         "warning *columns 2 to 129. Start each"},
        {"cmd D5 80 B0 02 10; data 00*128; cmd B1 02 10; data 00*128", "panel.column-offset",
         "warning *an SH1106 driver, and the SSD1306 has 128 columns"},
        {"cmd B0 02 10; data 00*128; cmd B1 02 10; data 00*128", "panel.column-offset", NULL},
        {"panel ssd1306-64x48; cmd A8 2F A1 20 00 21 00 3F; data 00*128", "panel.column-offset",
         "warning L3 B9 x1: *from column 0, but this glass shows columns 32 to 95. Start each page at column 32: 21 20 "
         "5F."},
        {"panel ssd1306-64x48; cmd A8 2F A1 20 00 21 00 3F; data 00*64", "panel.column-offset", NULL},
        {"panel ssd1306-64x48; cmd A8 2F A1 20 00 21 20 5F; data 00*128", "panel.column-offset", NULL},
        {"panel ssd1309-128x64; cmd AE; cmd 8D 14 00; data 01", "panel.column-offset",
         "warning L3 B4 x1: The picture is drawn from column 64. The SSD1309 does not have command 8D"},
        {"panel ssd1309-128x64; cmd 8D 10; data 01", "panel.column-offset", NULL},
        {"panel ssd1309-128x64; cmd 8D 14 11; data 01", "panel.column-offset", NULL},
        {"panel ssd1309-128x64; cmd 8D 14 21 05 7F; data 01", "panel.column-offset", NULL},
        {SH1106 "cmd AF B0 00 10; data 00*128; cmd B1 00 10; data 00*128", "panel.column-offset", "*{B136-0 02 10}"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(what_is_drawn_beside_the_glass)
{
    static const rule_case_t cases[] = {
        {"panel ssd1306-64x48; cmd 8D 14 A8 2F A1 C8 AF 05 11; data FF*20", "panel.column-offset",
         "warning L3 B10 x1: The picture is drawn from column 21, but this glass shows columns 32 to 95"},
        {"panel ssd1306-64x48; cmd 8D 14 A8 2F A0 C0 AF 0A 15; data FF*20", "panel.column-offset",
         "warning *from column 90,"},
        {"panel ssd1306-64x48; cmd 8D 14 A8 2F A1 C8 AF 00 12; data FF*64", "panel.column-offset", NULL},
        {"panel ssd1306-64x48; cmd 8D 14 A8 2F A1 C8 AF 0F 11; data FF*65", "panel.column-offset", NULL},
        {SMALL "data 00*1023 01; cmd AF", "ram.off-glass",
         "error L4 B1035 x1: All that was drawn lies in RAM that this glass does not show. Draw in columns 0 to 127 of "
         "pages 0 to 3."},
        {SMALL "data 01*1024; cmd AF", "ram.off-glass", "note *Some of what was drawn"},
        {SMALL "data 00*1023 01; cmd A7 AF", "ram.off-glass", "note"},
        {SMALL "data 01*512 00*512; cmd AF", "ram.off-glass", NULL},
        {SMALL "data 01*1024; cmd A8 3F AF", "ram.off-glass", NULL},
        {SMALL "data 01*1024; cmd 26 00 00 07 07 00 FF 2F AF; wait 1s", "ram.off-glass", NULL},
        {SH1106 "cmd A1 C8 AF; data 01*132", "ram.off-glass", "note *columns 2 to 129 of pages 0 to 7"},
        {"cmd 8D 14 20 00; data 01*1000 00*24; cmd A1 AF", "ram.remap-stale",
         "warning L3 B1029 x1: The column remap was changed after 1000 of the bytes shown"},
        {"cmd 8D 14 20 00; data 01*1024; cmd A1 A0 AF", "ram.remap-stale", NULL},
        {"cmd 8D 14 20 00; data 01*1024; cmd A1 AF; data 01*1024", "ram.remap-stale", NULL},
        {SSD1327 "cmd A0 51; data 01*8192; cmd A0 53 AF", "ram.remap-stale", "warning *after 8192 of"},
        {SH1106 "data 01*132; cmd A1 AF", "ram.remap-stale", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(what_was_never_written)
{
    static const rule_case_t cases[] = {
        {"cmd 8D 14 20 00; data 00*1000; cmd AF; wait 1ms", "ram.unwritten",
         "warning L3 B1005 x1: 24 of the 1024 bytes that the glass shows were never written*before AF (display "
         "on).*{B5 clear}"},
        {SMALL "data 00*512; cmd AF", "ram.unwritten", NULL},
        {SH1106 "cmd AF 02; data 00*129", "ram.unwritten", "warning *896 of the 1024 bytes"},
        {"cmd 8D 14 A5 AF", "ram.unwritten", NULL},
        {"cmd AF", "ram.unwritten", NULL},
        {"set assume-init; cmd E3", "ram.unwritten", NULL},
        {LIT RESET "cmd 8D 14 AF", "ram.unwritten", NULL},
        {"rail vdd on; " LIT "cmd AE; rail vdd off; rail vdd on; cmd 8D 14 AF", "ram.unwritten",
         "warning *1024 of the 1024"},
        {"bus i2c; cmd 8D 14 20 00 AF; i2c-start 3C; i2c-send 40; i2c-lost 10; i2c-stop", "ram.unwritten", NULL},
        {"cmd 8D 14 20 00; cmd AF; data 00*1000; wait 100ms; data 00*24", "ram.noise-shown",
         "note L2 B5 x1: The outputs come on 100 ms after*24 of the 1024 bytes*{B5 clear}"},
        {"cmd 8D 14 20 00 AF; wait 99ms; data 00*1024; wait 1s", "ram.noise-shown", NULL},
        {"cmd AF; wait 1s", "ram.noise-shown", NULL},
        {"cmd 20 00; data FF*100 00*924; " RESET "cmd 8D 14 AF; data 01*16", "ram.old-picture",
         "warning L3 B1026 x1: *so 84 bytes of the old picture*{B1029 clear}"},
        {"cmd 20 00; data FF*1024; " RESET RESET "cmd 8D 14 AF", "ram.old-picture", "warning L6 *1024 bytes"},
        {"cmd 20 00; data FF*1024; " RESET LIT, "ram.old-picture", NULL},
        {"rail vdd on; cmd 20 00; data FF*1024; " RESET "rail vdd off; rail vdd on; cmd 8D 14 AF", "ram.old-picture",
         NULL},
        {"set assume-init; cmd B2; data FF", "ram.mode-mismatch", NULL},
        {"set assume-init; cmd 20 00 B2; data FF", "ram.mode-mismatch", "note"},
        {"set assume-init; " RESET "cmd 21 00 7F; data FF", "ram.mode-mismatch", "note"},
        {"data FF*1024", "ram.page-overrun", NULL},
        {"panel rex012864a; set assume-init; cmd 21 00 7F 22 00 07; data FF*1024", "ram.page-overrun", NULL},
        {"panel rex012864a; set assume-init; cmd 20 02 21 00 7F; data FF*1024", "ram.page-overrun", "warning"},
        {"panel ssd1309-128x64; cmd 20 00; data 00*1024; cmd AF FD 16; data FF", "panel.blank",
         "error *Fix the finding command.locked"},
        {"panel ssd1309-128x64; cmd 20 00; data 00*1024; cmd AF A7 FD 16; data FF", "panel.blank", NULL},
        {"panel ssd1309-128x64; cmd 20 00; data 01*1024; data 00*1024; cmd AF FD 16; data FF", "panel.blank", NULL},
        {SSD1327 "data 00*8192; cmd AF AB 00; data FF", "panel.blank", "error *power.regulator-off"},
        {LIT, "panel.blank", NULL},
        {"cmd 8D 14 AF; wait 1s", "ram.noise-shown", "note *before AF (display on)."},
        {"panel ssd1316-128x32; cmd 8D 14 20 00; data 00*640; cmd AF B5; data FF", "panel.blank",
         "error *ram.out-of-range"},
        {"bus i2c; " LIT "i2c 3C 01 E3", "panel.blank", "error *bus.control-byte"},
        {SSD1322 "cmd 5C; data 00*30720; cmd AF; data FF FF", "panel.blank", "error *ram.no-write-command"},
    };
    check_cases(cases, LENGTH(cases));
}

SUITE(ram_rules, bytes_that_are_lost, windows, the_buffer_of_arduino_s_wire, lengths_of_frames, addressing_modes,
      what_is_drawn_beside_the_glass, what_was_never_written)
