/* The rules about settings that do not suit the glass, and about why it is dark. */
#include "tests/emu/check/cases.h"

#define UPRIGHT "cmd 8D 14 A1 C8; "
#define SSD1322 "panel ssd1322-256x64; "
#define SSD1327 "panel ssd1327-128x128; "
#define SH1106 "panel sh1106-128x64; "
#define SSD1305 "panel ssd1305-128x32; cmd A1 C8 20 00 21 04 83; "
#define RESET "pin res 0; wait 1ms; pin res 1; "

START_TEST(the_scan)
{
    static const rule_case_t cases[] = {
        {UPRIGHT "cmd A8 1F; cmd AF", "panel.multiplex",
         "warning L2 B5 x1: The multiplex ratio is 32, but this glass has 64 lines, so some stay dark. Set the "
         "multiplex ratio to 64: A8 3F. [the wiring and init of ssd1306-128x64] {B5-2 A8 3F}"},
        {"panel ssd1306-128x32; cmd 8D 14 DA 02 C8; cmd AF", "panel.multiplex",
         "warning L3 B6 x1: *ratio is 64, *32 lines, so the picture is shifted*{B6-0 A8 1F}"},
        {"panel ssd1306-128x32; cmd 8D 14 DA 02 AF", "panel.multiplex",
         "warning *so it is dimmer and its frame is slower"},
        {"panel sh1107-64x128; cmd A8 1F AF", "panel.multiplex", "error"},
        {UPRIGHT "cmd A8 1F A8 3F AF", "panel.multiplex", NULL},
        {UPRIGHT "cmd A8 1F", "panel.multiplex", NULL},
        {UPRIGHT "cmd DA 02 AF", "panel.pad-layout",
         "warning L2 B5 x1: The COM pad layout *its rows are interleaved*{B5-2 DA 12}"},
        {UPRIGHT "cmd DA 32 AF", "panel.pad-layout", "warning *its rows are swapped*{B5-2 DA 12}"},
        {UPRIGHT "cmd DA 22 AF", "panel.pad-layout", "warning *interleaved*{B5-2 DA 12}"},
        {"panel ssd1316-128x32; cmd DA 02 AF", "panel.pad-layout",
         "warning L2 B1 x1: The SEG pad layout *its columns are interleaved"},
        {"panel ssd1316-128x32; cmd DA 32 AF", "panel.pad-layout", "warning *SEG *columns are swapped"},
        {UPRIGHT "cmd AF", "panel.pad-layout", NULL},
        {UPRIGHT "cmd D3 10 AF", "panel.offset",
         "warning L2 B5 x1: With a display offset of 16, the picture is shifted on this glass. Set the display offset "
         "to 0*{B5-2 D3 00}"},
        {"panel ssd1306-128x32; cmd A8 1F DA 02 C8 D3 04 AF", "panel.offset",
         "warning *offset of 4, *and 4 of its lines are dark"},
        {"panel sh1107-64x128; cmd A8 3F D3 20 AF", "panel.offset", "error *64 of its lines are dark*D3 60"},
        {"panel sh1107-64x128; cmd A8 3F C8 D3 60 AF", "panel.offset", "error *Set the display offset to 32"},
        {"panel sh1107-64x128; cmd A8 3F C8 D3 20 AF", "panel.offset", NULL},
        {UPRIGHT "cmd D3 10 DA 02 AF", "panel.offset", NULL},
        {UPRIGHT "cmd A8 1F AF", "panel.offset", NULL},
        {UPRIGHT "cmd A8 1F D3 10 AF", "panel.offset", "warning"},
        {SSD1322 "cmd CA; data 3F; cmd A2; data 08; cmd A8; data 00 10; cmd AF", "panel.offset", NULL},
        {UPRIGHT "cmd 48 AF", "panel.start-line",
         "note L2 B5 x1: The start line is 8, *set the start line to 0: 40.*{B5-1 40}"},
        {UPRIGHT "cmd 48 40 AF", "panel.start-line", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(a_longer_scan_that_the_driver_draws_to_fit)
{
    static const rule_case_t cases[] = {
        {SSD1305 "cmd 22 04 07; data 55*512; cmd AF", "panel.multiplex", "note *so it is dimmer"},
        {SSD1305 "cmd D3 20 22 00 03; data 55*512; cmd AF", "panel.multiplex", "note"},
        {SSD1305 "cmd 22 00 03; data 55*512; cmd AF", "panel.multiplex", "warning *the picture is shifted"},
        {SSD1305 "cmd 22 03 07; data 55*640; cmd AF", "panel.multiplex", "warning"},
        {SSD1305 "cmd D5 71 22 04 07; data 55*512; cmd AF", "panel.multiplex", "warning *so it is dimmer"},
        {SSD1305 "cmd D3 20 22 00 03; data 55*512; cmd AF", "panel.offset", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(which_way_up)
{
    static const rule_case_t cases[] = {
        {"cmd 8D 14 C8; cmd A0; cmd AF", "panel.mirrored",
         "warning L2 B4 x1: The picture is mirrored left to right. Reverse the segment remap before drawing: A1. *send "
         "C0 instead.*{B4-1 A1}"},
        {"cmd 8D 14 A1; cmd AF", "panel.mirrored",
         "warning L2 B4 x1: *mirrored top to bottom. Reverse the COM scan direction before drawing: C8. *send A0 "
         "instead.*{B4-0 C8}"},
        {"panel sh1107-128x128; cmd A1 AF", "panel.mirrored",
         "warning *mirrored top to bottom. Reverse the segment remap"},
        {"panel sh1107-128x128; cmd 21 A1 AF", "panel.mirrored", "note *if the driver swaps x and y"},
        {SSD1327 "cmd A0 52 AF", "panel.mirrored", "warning *before drawing: A0 51. *send A0 42 instead"},
        {"set rotate 180; cmd 8D 14 A1 AF", "panel.mirrored", "warning *left to right*drawing: A0. *send C8 instead"},
        {"cmd 8D 14 AF", "panel.mirrored", NULL},
        {"cmd 8D 14 C0 A0; cmd AF", "panel.upside-down",
         "note L1 B4 x1: *drawing: A1 C8. *add --rotate 180 instead.*{B5-0 A1 C8}"},
        {"cmd 8D 14 AF A0 C0 E3", "panel.upside-down", "note *{B6-0 A1 C8}"},
        {"set rotate 180; " UPRIGHT "cmd AF", "panel.upside-down", "note *A0 C0. *leave out --rotate 180"},
        {"set rotate 180; cmd 8D 14 AF", "panel.upside-down", NULL},
        {UPRIGHT "cmd AF", "panel.upside-down", NULL},
        {SSD1327 "cmd A0 53 AF", "panel.mirrored", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(the_drive)
{
    static const rule_case_t cases[] = {
        {"panel ssd1306-72x40; cmd 8D 14; cmd AF", "panel.no-iref",
         "warning L3 B3 x1: *in the init: AD 30.*{B3-0 AD 30}"},
        {"panel ssd1306-72x40; cmd 8D 14 AD 10 AF", "panel.no-iref", NULL},
        {"panel ssd1315-128x64; cmd 8D 14; cmd 81 0F AF", "panel.dim",
         "note L3 B3 x1: With the contrast at 0F, the glass gives 9% of its stated luminance. Unless it is meant to be "
         "dim, change the contrast: 81 9F.*{B3-2 81 9F}"},
        {"panel ssd1315-128x64; cmd 8D 14 81 10 AF", "panel.dim", NULL},
        {"panel ssd1315-128x64; cmd 8D 14 81 00 AF", "panel.dim", "warning *gets no current"},
        {"panel sh1107-128x128; cmd 81 00 AF", "panel.dim", "note *With the contrast at 00"},
        {"panel ssd1305-128x64; cmd AB 00 01 01 AC", "panel.dim",
         "note *With the dim mode at on*change the dim mode: AF"},
        {SSD1327 "cmd B8 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 AF", "panel.dim",
         "warning *With this gray table and supply*use wider pulses*{none}"},
        {SSD1322 "cmd C7; data 00; cmd C1; data 05; cmd CA; data 3F; cmd AF", "panel.dim",
         "note *With the master current at 0*change the *: C1 9F C7 0F"},
        {"cmd 81 00 AF", "panel.dim", NULL},
        {UPRIGHT "cmd D5 82 AF", "panel.slow-frame",
         "warning L2 B5 x1: The clock settings give 35 frames a second*Set a faster display clock*: D5 80.*{B5-2 D5 "
         "80}"},
        {UPRIGHT "cmd D5 71 AF", "panel.slow-frame", NULL},
        {UPRIGHT "cmd D5 61 AF", "panel.slow-frame", "warning *give 48 frames"},
        {SH1106 "cmd AE; cmd DB 0D AF", "panel.vcomh",
         "warning L3 B2 x1: The VCOMH level is 51% of the supply, and this panel's init has 77%.*{B2-2 DB 35}"},
        {SH1106 "cmd DB 0E AF", "panel.vcomh", NULL},
        {"panel ssd1305-128x64; cmd DB 00 AF", "panel.vcomh", "warning *is 43% *has 77%"},
        {"panel ssd1305-128x64; cmd DB 40 AF", "panel.vcomh", NULL},
        {"panel ssd1305-128x64; cmd DB 40 DB 00 AF", "panel.vcomh", "warning"},
        {UPRIGHT "cmd A7 AF", "panel.effect-on", "note L2 B5 x1: The picture is inverted.*{B5-1 A6}"},
        {UPRIGHT "cmd A7 D6 01 AF", "panel.effect-on", "note L2 B6 x1: Zoom is on*{B6-2 D6 00}"},
        {UPRIGHT "cmd D6 01 23 21 AF", "panel.effect-on", "note L2 B7 x1: Fade-out is on*{B7-2 23 01}"},
        {UPRIGHT "cmd 23 31 AF", "panel.effect-on", NULL},
        {UPRIGHT "cmd A5 AF", "panel.all-on", "warning L2 B5 x1: The last display mode was A5*{B5-1 A4}"},
        {SSD1322 "cmd A5 AF", "panel.all-on", "warning *{B1-1 A6}"},
        {UPRIGHT "cmd A5 A4 AF", "panel.all-on", NULL},
        {SSD1327 "cmd AE; cmd A6 AF", "panel.all-off",
         "error L3 B2 x1: A6 switches every pixel off on the SSD1327*{B2-1 A4}"},
        {SSD1322 "cmd A4 AF", "panel.all-off", "error L2 B1 x1: A4 *{B1-1 A6}"},
        {SSD1327 "cmd AF; data 01; wait 1s; cmd A6", "panel.all-off", NULL},
        {SSD1327 "cmd AF; data 01; wait 100ms; cmd A6", "panel.all-off", "error"},
        {SSD1327 "cmd AF; wait 1s; cmd A6", "panel.all-off", "error"},
        {SSD1327 "cmd AF; wait 1s; cmd A6; wait 1ms; data 01", "panel.all-off", "error"},
        {SSD1327 "cmd AF; data 01; wait 1s; cmd A6 AF", "panel.all-off", "error"},
        {"panel vgm128064c9a06; cmd 8D 14 DB 40; cmd D9 22 AF", "panel.init-differs",
         "note L3 B5 x1: *differ from it: D9 22. Send the module's values: D9 F1. [VGM128064C9A06, 9.6] {B5-2 D9 F1}"},
        {"panel vgm128064c9a06; cmd 8D 14 DB 40 D9 F1 81 D0 AF", "panel.init-differs",
         "note *differ from it: 81 D0. *81 CF"},
        {"panel vgm128064c9a06; cmd 8D 14 DB 40 D9 F1 AD 10 AF", "panel.init-differs", "note *AD 10. *AD 00"},
        {"panel vgm128064c9a06; cmd 8D 14 DB 40 D9 F1 D5 90 AF", "panel.init-differs", "note *D5 90. *D5 80"},
        {"panel vgm128064c9a06; cmd 8D 14 DB 40 D9 F1 81 CE 20 00 AF", "panel.init-differs", NULL},
        {"cmd 8D 14 D9 22 AF", "panel.init-differs", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(a_display_that_is_off)
{
    static const rule_case_t cases[] = {
        {"cmd 8D 14 A1 C8", "panel.display-off",
         "error L1 B4 x1: The display is never switched on: no AF (display on) reached the chip. *init: AF. [*{B5-0 "
         "AF}"},
        {"cmd A1 C8", "panel.display-off", "error *init: AF. If the capture began after the init, add --assume-init."},
        {"cmd 8D 10", "panel.display-off", "error *add --assume-init"},
        {RESET "cmd A1", "panel.display-off", "error *init: AF. ["},
        {"rail vdd on; cmd A1", "panel.display-off", "error *init: AF. ["},
        {"cmd 8D 14 81", "panel.display-off", "error *{none}"},
        {"cmd AF AE 8D 14; data 00", "panel.display-off",
         "error L1 B2 x1: The display is left off: no AF (display on) follows the last AE (display off).*{B6-0 AF}"},
        {LIT "cmd AE", "panel.display-off", NULL},
        {"set assume-init; cmd AE", "panel.display-off", NULL},
        {"set assume-init; cmd AE A8 3F; data 01", "panel.display-off", "error *left off"},
        {LIT "cmd AE; data 01", "panel.display-off", NULL},
        {LIT "cmd AE A8 3F", "panel.display-off", NULL},
        {LIT "cmd AE A8 3F; data 01", "panel.display-off", "error L4 B1034 x1: The display is left off"},
        {LIT "cmd A8 3F AE; data 01", "panel.display-off", NULL},
        {LIT RESET, "panel.display-off",
         "error L4 B1033 x1: The display is off, because the chip was reset after the init. Send the whole init again, "
         "and end it with AF"},
        {LIT RESET "cmd D5 80", "panel.display-off", "error *never switched on"},
        {LIT "cmd AE; " RESET, "panel.display-off", NULL},
        {LIT "cmd AE; " RESET "data 01", "panel.display-off", "error L5 *reset after the init"},
        {LIT "cmd AE; " RESET "cmd AE; data 01", "panel.display-off", NULL},
        {"rail vdd on; " LIT "rail vdd off", "panel.display-off", NULL},
        {"rail vdd on; " LIT "rail vdd off; rail vdd on; data 01", "panel.display-off",
         "error L6 *reset after the init"},
        {"panel rex012864a; cmd FD 16; cmd AF", "panel.display-off",
         "error L3 B3 x1: The display is off, because AF (display on) came while the chip was locked.*{B3-0 FD 12}"},
        {"panel rex012864a; cmd AF AE FD 16 AF", "panel.display-off", "error *while the chip was locked"},
        {"panel rex012864a; cmd FD 16 AF FD 12 AF AE", "panel.display-off", NULL},
        {"panel rex012864a; cmd FD 16 A6", "panel.display-off", "error *never switched on*{none}"},
        {"panel rex012864a; bus i2c; i2c 3C 01 AF AE", "panel.display-off", "error *left off"},
        {"", "panel.display-off", NULL},
        {"cmd B0; data FF", "panel.no-init",
         "error L1 B1 x1: Pixels are sent, but there is no init and no AF*Otherwise send the init. ["},
        {"data 7E 11", "panel.no-init", "error L1 B1 x1: *send the init, and check that D/C# goes low for it."},
        {"cmd D5 80; data FF", "panel.no-init", NULL},
        {RESET "data FF", "panel.no-init", NULL},
        {"set assume-init; data FF", "panel.no-init", NULL},
        {"cmd B0; data FF", "panel.no-init", "*{B1-0 81 CF 8D 14 20 00 A1 C8 D9 F1 AF}"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(a_display_that_sleeps_is_judged_by_what_it_showed)
{
    static const rule_case_t cases[] = {
        {LIT "cmd A0 AE", "panel.mirrored", "warning"},
        {LIT "cmd A0 AE; " RESET, "panel.mirrored", NULL},
        {LIT "cmd D5 8F AE", "panel.slow-frame", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

SUITE(panel_rules, the_scan, a_longer_scan_that_the_driver_draws_to_fit, which_way_up, the_drive, a_display_that_is_off,
      a_display_that_sleeps_is_judged_by_what_it_showed)
