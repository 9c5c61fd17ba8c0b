/* A driver that draws beside the glass is pointed to the built-in panel that it fits, if there is one. */
#include "tests/bench.h"

START_TEST(the_panel_whose_glass_starts_at_that_column_is_named)
{
    /* The SSD1305's A1 puts column 131 on SEG0, and its A0 puts column 0 there. */
    static const struct {
        const char *panel, *lines, *named;
    } cases[] = {
        {"ssd1305-128x64", "cmd A1 C8 20 00 21 00 7F", "--panel ssd1305-128x64-col0."},
        {"ssd1305-128x64", "cmd A1 C8 20 00 21 04 83", "--panel ssd1305-128x64-col4."},
        {"ssd1305-128x64-col0", "cmd A1 C8 20 00 21 02 81", "--panel ssd1305-128x64."},
        {"ssd1305-128x64", "set rotate 180; cmd A0 C0 20 00 21 00 7F", "--panel ssd1305-128x64-col4."},
        {"ssd1305-128x64", "cmd A1 C8 20 00 21 01 80", NULL},
        {"ssd1305-128x32", "cmd A1 C8 A8 1F 20 00 21 02 81", NULL},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(cases[i].panel, cases[i].lines);
        inspect_skip_causes(oled);
        play(oled, "data 5A*1024; cmd AF");
        const char *message = finding_of(oled, "panel.column-offset")->message;
        if (cases[i].named)
            assert_contains(message, cases[i].named);
        else
            ck_assert_ptr_null(strstr(message, "--panel"));
    }
}

SUITE(other_panels, the_panel_whose_glass_starts_at_that_column_is_named)
