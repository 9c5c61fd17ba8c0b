/* The rules of scrolling. */
#include "tests/emu/check/cases.h"

#define SCROLL "cmd 26 00 00 00 07 00 FF; "
#define SSD1309_LIT "panel ssd1309-128x64; cmd AF; wait 1s; "
#define SHIFT "cmd 2D 00 00 01 07 00 00 7F; "
#define RESET "pin res 0; wait 1ms; pin res 1; "

START_TEST(while_it_runs)
{
    static const rule_case_t cases[] = {
        {SCROLL "cmd 2F; data FF", "scroll.ram-access",
         "warning L3 B8 x1: *Stop the scroll (2E) before drawing, and start it again (2F) afterwards. [SSD1306 "
         "datasheet, 10.2] {B9-0 2E}"},
        {SCROLL "cmd 2F; read data 2", "scroll.ram-access", "warning L3 B8 x2"},
        {SCROLL "data FF", "scroll.ram-access", NULL},
        {"cmd 2F; data FF", "scroll.ram-access", NULL},
        {SCROLL "cmd 2F; " RESET "data FF", "scroll.ram-access", NULL},
        {SCROLL RESET "cmd 2F; data FF", "scroll.ram-access", NULL},
        {SCROLL "cmd 2F; " SCROLL, "scroll.setup-while-active",
         "warning L3 B9 x1: *Stop the scroll first: 2E.*{B9-0 2E}"},
        {SCROLL SCROLL, "scroll.setup-while-active", NULL},
        {SCROLL "cmd 2F; " RESET SCROLL, "scroll.setup-while-active", NULL},
        {"cmd 2E; cmd 2F", "scroll.no-setup",
         "warning L2 B2 x1: 2F starts a scroll, but none has been set up. Set up a scroll first*{B2-0 26 00 00 00 07 "
         "00 "
         "FF}"},
        {SCROLL "cmd 2F 2E 2F", "scroll.no-setup", NULL},
        {SCROLL RESET "cmd 2F", "scroll.no-setup", "warning L5 B8 x1"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(areas_and_dummy_bytes)
{
    static const rule_case_t cases[] = {
        {"cmd AE; cmd 26 00 03 00 02 00 FF", "scroll.area",
         "warning L2 B2 x1: The scroll's first page, 3, is after its last, 2, *this command has 6 parameters."},
        {"cmd 26 00 03 00 03 05 05", "scroll.area", NULL},
        {"panel ssd1309-128x64; cmd 26 00 00 00 07 00 09 08", "scroll.area",
         "warning L2 B1 x1: The scroll's first column, 9, is after its last, 8, *has 7 parameters."},
        {"panel ssd1309-128x64; cmd 2C 00 05 01 04 00 00 7F", "scroll.area",
         "warning L2 B1 x1: The scroll's first page, 5, is after its last, 4,"},
        {"panel ssd1327-128x128; cmd 26 00 09 00 08 00 3F 00", "scroll.area",
         "warning L2 B1 x1: The scroll's first row, 9,"},
        {"cmd A3 01 40 29 00 00 00 07 02; cmd 2F", "scroll.area",
         "warning L2 B10 x1: The vertical scroll has 1 fixed and 64 moving rows. 64 rows are scanned, the step is 2, "
         "and the start line is 0. Set the vertical scroll area (A3)"},
        {"cmd A3 01 3F 29 00 00 00 07 3E 7E 2F", "scroll.area", NULL},
        {"cmd A3 00 08 29 00 00 00 07 08 2F", "scroll.area", "warning L1 B10 x1: *the step is 8"},
        {"cmd A3 00 08 29 00 00 00 07 01 48 2F", "scroll.area", "warning L1 B11 x1: *the start line is 8"},
        {"cmd A8 1F; " SCROLL "cmd 2F", "scroll.area", NULL},
        {"cmd AE; cmd 26 00 00 00 07 01 FF", "scroll.dummy-byte",
         "warning L2 B2 x1: Parameter 5 of 26 00 00 00 07 01 FF is 01. It is a dummy byte, and real parts take it as a "
         "column limit. Send 00 for it*has 6 parameters*{B2-7 26 00 00 00 07 00 FF}"},
        {"cmd 26 00 00 00 07 00 7F", "scroll.dummy-byte", "note L1 B1 x1: Parameter 6 *Send FF for it"},
        {"cmd 26 80 00 00 07 00 FF", "scroll.dummy-byte", "warning L1 B1 x1: Parameter 1 *It is a dummy byte. Send 00"},
        {SCROLL, "scroll.dummy-byte", NULL},
        {"panel ssd1309-128x64; cmd 26 00 03 00 02 00 09 08", "scroll.area", "*{B1-8 26 00 02 00 03 00 08 09}"},
        {"panel ssd1309-128x64; cmd 26 00 02 00 03 00 09 08", "scroll.area", "*{B1-8 26 00 02 00 03 00 08 09}"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(after_it)
{
    static const rule_case_t cases[] = {
        {SSD1309_LIT SHIFT "wait 1ms; data FF", "scroll.too-soon",
         "warning L6 B9 x1: The RAM is accessed 1 ms after a content scroll. The scroll can take two frames, which is "
         "19.626 ms.*{B10 wait 18.626 ms}"},
        {SSD1309_LIT SHIFT "wait 19.6ms; " SHIFT, "scroll.too-soon",
         "warning L6 B17 x1: Another content scroll comes 19.6 ms after*{B10 wait 26.6*us}"},
        {SSD1309_LIT SHIFT "wait 19.7ms; " SHIFT "wait 19.7ms; data FF", "scroll.too-soon", NULL},
        {SSD1309_LIT SHIFT RESET "data FF", "scroll.too-soon", NULL},
        {LIT SCROLL "cmd 2F; wait 1s; cmd 2E; wait 1ms", "scroll.not-rewritten",
         "note L7 B1042 x1: *Draw the picture again after 2E"},
        {LIT SCROLL "cmd 2F; wait 1s", "scroll.not-rewritten", NULL},
        {LIT SCROLL "cmd 2F; wait 1ms; cmd 2E", "scroll.not-rewritten", NULL},
        {LIT SCROLL "cmd 2F; wait 1s; cmd 2E; data 00*1024", "scroll.not-rewritten", NULL},
        {LIT "cmd 2C 00 00 01 07 00 7F; wait 1s", "scroll.not-rewritten", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

SUITE(scroll_rules, while_it_runs, areas_and_dummy_bytes, after_it)
