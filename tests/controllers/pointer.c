/* Where data bytes land. The figures cited are each chip's datasheet's. */
#include "tests/bench.h"

#include <string.h>

typedef struct {
    const char *chip, *commands;
    struct {
        unsigned nth, page, column; /* from 1 */
    } lands[6];
} pointer_case_t;

static const pointer_case_t pointer_cases[] = {
    {"ssd1306", "cmd B2 03 10", {{1, 2, 3}, {2, 2, 4}}},       /* figure 10-2 */
    {"ssd1306", "cmd B2 00 10", {{128, 2, 127}, {129, 2, 0}}}, /* figure 10-1 */
    {"ssd1306", "cmd 20 00 21 02 7D 22 01 06", {{1, 1, 2}, {124, 1, 125}, {125, 2, 2}, {744, 6, 125}, {745, 1, 2}}},
    {"ssd1306", "cmd 20 01 21 02 7D 22 01 06", {{1, 1, 2}, {6, 6, 2}, {7, 1, 3}, {744, 6, 125}, {745, 1, 2}}},
    {"ssd1306", "cmd 20 00 B3 0E 17", {{1, 3, 126}, {2, 3, 127}, {3, 4, 0}}},
    {"ssd1306", "cmd A1 20 00 22 00 FF", {{1024, 7, 127}, {1025, 0, 0}}},
    {"ssd1306", "cmd 20 10", {{129, 1, 0}}},
    {"ssd1306", "cmd 20 00 20 03", {{129, 1, 0}}},
    {"ssd1306", "cmd 20 00 21 7E 01", {{2, 0, 127}, {3, 0, 0}, {4, 0, 1}, {5, 1, 126}}},
    {"ssd1306", "cmd 1F 03", {{1, 0, 0x73}}},
    {"ssd1306", "cmd 21 10 12", {{3, 0, 18}, {4, 0, 16}}},
    {"ssd1309", "cmd B2 03 10", {{1, 2, 3}, {2, 2, 4}}},
    {"ssd1309", "cmd 20 00 21 02 61 22 01 02", {{1, 1, 2}, {96, 1, 97}, {97, 2, 2}, {192, 2, 97}, {193, 1, 2}}},
    {"ssd1309", "cmd 20 01 21 78 78 22 02 05", {{1, 2, 120}, {2, 3, 120}, {3, 4, 120}, {4, 5, 120}, {5, 2, 120}}},
    {"ssd1309", "cmd 8D 14 20 00", {{1, 0, 64}, {2, 0, 65}}},
    {"ssd1315", "cmd 20 00 21 02 7D 22 01 06", {{1, 1, 2}, {125, 2, 2}, {745, 1, 2}}},
    {"ssd1316", "cmd B2 03 10", {{1, 2, 3}, {2, 2, 4}}},
    {"ssd1316", "cmd 20 00", {{513, 4, 0}, {640, 4, 127}, {641, 0, 0}}},
    {"ssd1316", "cmd 20 01", {{5, 4, 0}, {6, 0, 1}}},
    {"ssd1316", "cmd 20 00 21 02 61 22 01 02", {{1, 1, 2}, {96, 1, 97}, {97, 2, 2}, {192, 2, 97}, {193, 1, 2}}},
    {"ssd1316", "cmd 20 00 22 00 07", {{640, 4, 127}, {1025, 0, 0}}},
    {"ssd1327", "cmd 15 02 3D 75 01 7E", {{1, 1, 2}, {60, 1, 61}, {61, 2, 2}, {7560, 126, 61}, {7561, 1, 2}}},
    {"ssd1327", "cmd A0 04 15 02 03 75 01 02", {{2, 2, 2}, {3, 1, 3}, {5, 1, 2}}},
    {"ssd1327", "cmd A0 53 15 00 7F", {{64, 0, 63}, {65, 1, 0}}},
    {"ssd1322",
     "cmd 15; data 01 76; cmd 75; data 02 7E; cmd 5C",
     {{1, 2, 1}, {236, 2, 118}, {237, 3, 1}, {29500, 126, 118}, {29501, 2, 1}}},
    {"sh1101a", "cmd B3 02 18", {{1, 3, 130}, {2, 3, 131}, {3, 3, 0}}},
    {"sh1106", "cmd 10 05 B7", {{1, 7, 5}, {128, 7, 0}}},
    {"sh1107", "cmd BF 00 16", {{32, 15, 127}, {33, 15, 0}}},
    {"sh1107", "cmd A1 21 BE 05 10", {{2, 15, 5}, {3, 0, 5}}},
};

static void check_landing(const pointer_case_t *test, unsigned index, bool in_one_burst)
{
    static uint8_t bytes[MAX_RAM_BYTES], ram[MAX_RAM_BYTES];
    oledemu_t *oled = bare_chip(test->chip, test->commands);
    const controller_t *chip = inspect_chip(oled);
    unsigned nth = test->lands[index].nth,
             count = (nth + chip->layout->column_bytes - 1) / chip->layout->column_bytes * chip->layout->column_bytes;
    memset(bytes, 0, count);
    bytes[nth - 1] = 0x1D;
    if (in_one_burst)
        oledemu_write(oled, OLEDEMU_DATA, bytes, count);
    for (unsigned i = 0; i < count && !in_one_burst; i++)
        oledemu_write_byte(oled, OLEDEMU_DATA, bytes[i]);
    const uint8_t *found = memchr(ram, 0x1D, oledemu_ram(oled, ram, sizeof ram));
    unsigned wanted = test->lands[index].page * chip->columns + test->lands[index].column;
    ck_assert_msg(found && (found - ram) / chip->layout->column_bytes == wanted, "%s, %s: byte %u", test->chip,
                  test->commands, nth);
}

START_TEST(bytes_land_where_the_datasheets_say)
{
    for (const pointer_case_t *test = pointer_cases; test < pointer_cases + LENGTH(pointer_cases); test++) {
        for (unsigned i = 0; test->lands[i].nth; i++) {
            check_landing(test, i, true);
            check_landing(test, i, false);
        }
    }
}

START_TEST(addresses_that_the_ram_lacks_take_nothing)
{
    ck_assert_str_eq(lit_pixels(bare_chip("ssd1316", "cmd B5; data FF*128; cmd AF")), "");
    ck_assert_str_eq(lit_pixels(bare_chip("sh1101a", "cmd B8; data FF; cmd B0 04 18; data FF*4; cmd AF")), "");
    ck_assert_str_eq(lit_pixels(bare_chip("ssd1322", "cmd 15; data 78 7F; cmd 5C; data FF*16; cmd AF")), "");
}

static uint8_t read_byte(oledemu_t *oled, oledemu_dc_t dc)
{
    uint8_t byte;
    ck_assert_int_eq(oledemu_read(oled, dc, &byte, 1), OLEDEMU_OK);
    return byte;
}

START_TEST(a_ram_read_begins_with_a_dummy)
{
    static const char *const cases[][2] = {
        {"ssd1306", "cmd A1 B1 05; data 11 22 33; cmd B1 05"},
        {"ssd1309", "cmd B1 05; data 11 22 33; cmd B1 05"},
        {"ssd1316", "cmd B1 05; data 11 22 33; cmd B1 05"},
        {"ssd1327", "cmd A0 53 15 04 08; data 11 22 33; cmd 15 04 08"},
        {"ssd1322", "cmd 5C; data 11 22 33 44; cmd 15; data 00 77; cmd 5D"},
        {"sh1101a", "cmd B1 05; data 11 22 33; cmd B1 05"},
        {"sh1107", "cmd A1 B1 05; data 11 22 33; cmd B1 05"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        uint8_t got[4];
        oledemu_read(bare_chip(cases[i][0], cases[i][1]), OLEDEMU_DATA, got, 4);
        ck_assert_mem_eq(got + 1, "\x11\x22\x33", 3);
    }
    oledemu_t *oled = bare_chip("ssd1316", "cmd B4; data FF; cmd 00; read data 1");
    ck_assert_uint_eq(read_byte(oled, OLEDEMU_DATA), 0x7F);
}

START_TEST(the_status_says_whether_the_display_is_off)
{
    static const struct {
        const char *chip;
        uint8_t on;
    } cases[] = {{"ssd1306", 0x06}, {"ssd1309", 0x06}, {"ssd1316", 0x06}, {"ssd1327", 0x00},
                 {"sh1101a", 0x00}, {"sh1106", 0x08},  {"sh1107", 0x07}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bare_chip(cases[i].chip, "");
        ck_assert_uint_eq(read_byte(oled, OLEDEMU_COMMAND), 0x40 | cases[i].on);
        play(oled, "cmd AF");
        ck_assert_uint_eq(read_byte(oled, OLEDEMU_COMMAND), cases[i].on);
        ck_assert_int_eq(oledemu_register(oled, "column"), 0);
    }
    ck_assert_uint_eq(read_byte(bare_chip("sh1101a", "pin res 0"), OLEDEMU_COMMAND), 0xC0);
}

START_TEST(read_modify_write_moves_on_writes_only)
{
    oledemu_t *oled = bare_chip("sh1101a", "cmd 04; data 01 02; cmd 04 E0");
    for (uint8_t old = 1; old <= 2; old++) {
        read_byte(oled, OLEDEMU_DATA);
        ck_assert_uint_eq(read_byte(oled, OLEDEMU_DATA), old);
        oledemu_write_byte(oled, OLEDEMU_DATA, old | 0x80);
    }
    ck_assert_int_eq(oledemu_register(oled, "column"), 6);
    play(oled, "cmd EE AF");
    ck_assert_int_eq(oledemu_register(oled, "column"), 4);
    ck_assert_str_eq(lit_pixels(oled), "4,0 5,1 4,7 5,7");
    ck_assert_int_eq(oledemu_register(bare_chip("sh1107", "cmd 21 B3 E0; data 01 02; cmd EE"), "page"), 3);
}

START_TEST(the_sh1106_gives_its_ram_over_i2c)
{
    uint8_t got[2];
    oledemu_t *oled = bare_chip("sh1106", "bus i2c; data 5A; cmd 00; i2c 3C 80 E0 C0");
    oledemu_i2c_read(oled, 0x3C, got, 2);
    ck_assert_uint_eq(got[1], 0x5A);
    play(oled, "i2c 3C C0 01 80 EE 00 AF");
    ck_assert_str_eq(lit_pixels(oled), "0,0");
    oledemu_i2c_read(oled, 0x3C, got, 1);
    ck_assert_uint_eq(got[0], 0x08);
}

SUITE(pointer, bytes_land_where_the_datasheets_say, addresses_that_the_ram_lacks_take_nothing,
      a_ram_read_begins_with_a_dummy, the_status_says_whether_the_display_is_off,
      read_modify_write_moves_on_writes_only, the_sh1106_gives_its_ram_over_i2c)
