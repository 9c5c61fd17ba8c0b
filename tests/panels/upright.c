/* Each panel shows an upright picture from the bytes that a driver for it sends. They are written out here, from the
 * modules' datasheets and from what public drivers do, so that a panel whose wiring is wrong fails. */
#include "tests/bench.h"

/* The picture is an F in the top left corner, and one pixel in the bottom right corner. */
static const char *const letter[] = {"####", "#...", "###.", "#...", "#..."};

#define F_IN_COLUMNS "data 1F 05 05 01; "
#define F_IN_NIBBLES "data FF FF F0 00 FF F0 F0 00 F0 00; "

#define FROM_COLUMN_0(last_page) "cmd B0 00 10; " F_IN_COLUMNS "cmd " last_page " 0F 17; data 80"
#define FROM_COLUMN_2 "cmd B0 02 10; " F_IN_COLUMNS "cmd B7 01 18; data 80"
#define SSD1327_PICTURE "cmd 15 00 01 75 00 04; " F_IN_NIBBLES "cmd 15 3F 3F 75 7F 7F; data 0F"

/* clang-format off */
static const struct {
    const char *panel;
    unsigned width, height;
    const char *lines;
} drivers[] = {
    {"ie-b-150128128w2", 128, 128, "cmd A0 51 AF; " SSD1327_PICTURE},
    {"rex012864a", 128, 64, "cmd A1 C8 DA 12 AF; " FROM_COLUMN_0("B7")},
    {"sh1106-128x64", 128, 64, "cmd A1 C8 DA 12 AF; " FROM_COLUMN_2},
    {"sh1107-128x128", 128, 128, "cmd A0 C0 AF B0 00 10; " F_IN_COLUMNS "cmd BF 0F 17; data 80"},
    {"sh1107-64x128", 64, 128, "cmd A0 C0 A8 3F D3 60 AF B0 00 10; " F_IN_COLUMNS "cmd BF 0F 13; data 80"},
    /* Adafruit's driver, U8g2's, and the one for CircuitPython. */
    {"ssd1305-128x32", 128, 32, "cmd A1 C8 A8 3F D3 40 DA 12 AF B4 10 04; " F_IN_COLUMNS "cmd B7 18 03; data 80"},
    {"ssd1305-128x32", 128, 32, "cmd A1 C8 A8 3F D3 20 DA 12 AF 10 04 B0; " F_IN_COLUMNS "cmd 18 03 B3; data 80"},
    {"ssd1305-128x32", 128, 32, "cmd A1 C8 A8 1F DA 12 20 00 AF 21 04 83 22 00 03; " F_IN_COLUMNS "data 00*507 80"},
    /* U8g2's 128X64_ADAFRUIT, Adafruit's own driver, and U8g2's 128X64_RAYSTAR. */
    {"ssd1305-128x64", 128, 64, "cmd A1 C8 A8 3F D3 40 DA 12 AF; " FROM_COLUMN_2},
    {"ssd1305-128x64-col0", 128, 64, "cmd A1 C8 A8 3F D3 40 DA 12 AF; " FROM_COLUMN_0("B7")},
    {"ssd1305-128x64-col4", 128, 64, "cmd A1 C8 A8 3F D3 40 DA 12 AF B0 04 10; " F_IN_COLUMNS "cmd B7 03 18; data 80"},
    {"ssd1306-128x32", 128, 32, "cmd 8D 14 A1 C8 A8 1F DA 02 AF; " FROM_COLUMN_0("B3")},
    {"ssd1306-128x64", 128, 64, "cmd 8D 14 A1 C8 DA 12 AF; " FROM_COLUMN_0("B7")},
    {"ssd1306-64x32", 64, 32, "cmd 8D 14 A1 C8 A8 1F DA 12 AF B0 00 12; " F_IN_COLUMNS "cmd B3 0F 15; data 80"},
    {"ssd1306-64x48", 64, 48, "cmd 8D 14 A1 C8 A8 2F DA 12 AF B0 00 12; " F_IN_COLUMNS "cmd B5 0F 15; data 80"},
    {"ssd1306-72x40", 72, 40, "cmd 8D 14 A1 C8 A8 27 DA 12 AF B0 0C 11; " F_IN_COLUMNS "cmd B4 03 16; data 80"},
    {"ssd1306-96x16", 96, 16, "cmd 8D 14 A1 C8 A8 0F DA 02 AF B0 00 10; " F_IN_COLUMNS "cmd B1 0F 15; data 80"},
    {"ssd1309-128x64", 128, 64, "cmd A1 C8 DA 12 AF; " FROM_COLUMN_0("B7")},
    {"ssd1315-128x64", 128, 64, "cmd 8D 14 A1 C8 DA 12 AF; " FROM_COLUMN_0("B7")},
    {"ssd1316-128x32", 128, 32, "cmd 8D 14 A0 C8 A8 1F DA 12 AF; " FROM_COLUMN_0("B3")},
    {"ssd1322-256x64", 256, 64, "cmd A0; data 14 11; cmd CA; data 3F; cmd AF 15; data 1C 1C; cmd 75; data 00 04; "
        "cmd 5C; " F_IN_NIBBLES "cmd 15; data 5B 5B; cmd 75; data 3F 3F; cmd 5C; data 00 0F"},
    {"ssd1327-128x128", 128, 128, "cmd A0 51 AF; " SSD1327_PICTURE},
    {"tod9m0041", 128, 64, "cmd A1 C8 DA 12 AF; " FROM_COLUMN_2},
    {"ts012832-a04", 128, 32, "cmd 8D 14 A0 C8 A8 1F DA 12 AF; " FROM_COLUMN_0("B3")},
    {"vgm128064c9a06", 128, 64, "cmd 8D 14 A1 C8 DA 12 AF; " FROM_COLUMN_0("B7")},
};
/* clang-format on */

START_TEST(each_panel_shows_its_driver_s_picture)
{
    static uint8_t wanted[MAX_PIXELS], got[MAX_PIXELS];
    for (size_t i = 0; i < LENGTH(drivers); i++) {
        oledemu_t *oled = bench(drivers[i].panel, drivers[i].lines);
        unsigned width = drivers[i].width, count = width * drivers[i].height;
        memset(wanted, 0, count);
        for (unsigned y = 0; y < LENGTH(letter); y++)
            for (unsigned x = 0; letter[y][x]; x++)
                wanted[y * width + x] = letter[y][x] == '#' ? oledemu_max_level(oled) : 0;
        wanted[count - 1] = oledemu_max_level(oled);
        oledemu_pixels(oled, got, sizeof got);
        ck_assert(oledemu_width(oled) == width && oledemu_height(oled) == drivers[i].height);
        ck_assert_msg(memcmp(got, wanted, count) == 0, "%s shows %s", drivers[i].panel, lit_pixels(oled));
    }
}

START_TEST(no_panel_is_left_out)
{
    const char *name;
    for (size_t n = 0; (name = oledemu_panel_name(n)); n++) {
        size_t i = 0;
        while (i < LENGTH(drivers) && strcmp(drivers[i].panel, name) != 0)
            i++;
        ck_assert_msg(i < LENGTH(drivers), "%s needs a row in this file", name);
    }
}

SUITE(upright, each_panel_shows_its_driver_s_picture, no_panel_is_left_out)
