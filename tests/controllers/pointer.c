/* Where data bytes land. The figures cited are each chip's datasheet's. */
#include "tests/controllers/bare_chip.h"

#include <string.h>

typedef struct {
    const char *chip, *commands;
    struct {
        unsigned nth, page, column; /* from 1 */
    } lands[6];
} pointer_case_t;

static const pointer_case_t pointer_cases[] = {
    {"ssd1305", "cmd 20 00 21 02 81 22 01 06", {{1, 1, 2}, {128, 1, 129}, {129, 2, 2}, {768, 6, 129}, {769, 1, 2}}},
    {"ssd1305", "cmd A1 B2 02 18", {{2, 2, 131}, {3, 2, 0}}},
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
    static uint8_t bytes[MAX_RAM_BYTES];
    chip_t *chip = bare_chip(test->chip, "%s", test->commands);
    unsigned nth = test->lands[index].nth, size = chip->controller->layout->column_bytes;
    unsigned count = (nth + size - 1) / size * size;
    memset(bytes, 0, count);
    bytes[nth - 1] = 0x99; /* which no remap changes */
    for (unsigned sent = 0; sent < count; sent += in_one_burst ? count : 1)
        write_bytes(chip, true, bytes + sent, in_one_burst ? count : 1);
    const uint8_t *found = memchr(chip->ram, 0x99, ram_bytes(chip->controller));
    address_t at = address_of_cell(chip->controller, &chip->port.map, found ? found - chip->ram : 0);
    ck_assert_msg(found && at.page == test->lands[index].page && at.column == test->lands[index].column,
                  "%s, %s: byte %u", test->chip, test->commands, nth);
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
    ck_assert_str_eq(lit_pads(bare_chip("ssd1305", "cmd 04 18; data FF*124; cmd AF")), "");
    ck_assert_str_eq(lit_pads(bare_chip("ssd1316", "cmd B5; data FF*128; cmd AF")), "");
    ck_assert_str_eq(lit_pads(bare_chip("sh1101a", "cmd B8; data FF; cmd B0 04 18; data FF*4; cmd AF")), "");
    ck_assert_str_eq(lit_pads(bare_chip("ssd1322", "cmd 15; data 78 7F; cmd 5C; data FF*16; cmd AF")), "");
}

START_TEST(a_ram_read_begins_with_a_dummy)
{
    static const char *const cases[][2] = {
        {"ssd1305", "cmd A1 B1 05; data 11 22 33; cmd B1 05"},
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
        chip_t *chip = bare_chip(cases[i][0], "%s", cases[i][1]);
        for (size_t n = 0; n < sizeof got; n++)
            got[n] = chip_read_ram(chip);
        ck_assert_mem_eq(got + 1, "\x11\x22\x33", 3);
    }
    chip_t *chip = bare_chip("ssd1316", "cmd B4; data FF; cmd 00");
    chip_read_ram(chip);
    ck_assert_uint_eq(chip_read_ram(chip), 0x7F);
}

START_TEST(the_status_says_whether_the_display_is_off)
{
    static const struct {
        const char *chip;
        uint8_t on;
    } cases[] = {{"ssd1305", 0x06}, {"ssd1306", 0x06}, {"ssd1309", 0x06}, {"ssd1316", 0x06},
                 {"ssd1327", 0x00}, {"sh1101a", 0x00}, {"sh1106", 0x08},  {"sh1107", 0x07}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        chip_t *chip = bare_chip(cases[i].chip, "cmd");
        ck_assert_uint_eq(chip_read_status(chip), 0x40 | cases[i].on);
        play(chip, "cmd AF");
        ck_assert_uint_eq(chip_read_status(chip), cases[i].on);
        check_registers(chip, "column=0");
    }
    ck_assert_uint_eq(chip_read_status(bare_chip("sh1101a", "res 0")), 0xC0);
    ck_assert_uint_eq(chip_read_status(bare_chip("ssd1306", "res 0")), 0x46);
}

START_TEST(read_modify_write_moves_on_writes_only)
{
    chip_t *chip = bare_chip("sh1101a", "cmd 04; data 01 02; cmd 04 E0");
    for (uint8_t old = 1; old <= 2; old++) {
        chip_read_ram(chip);
        ck_assert_uint_eq(chip_read_ram(chip), old);
        play(chip, "data %02X", old | 0x80);
    }
    check_registers(chip, "column=6");
    play(chip, "cmd EE AF");
    check_registers(chip, "column=4");
    ck_assert_str_eq(lit_pads(chip), "4,0 5,1 4,7 5,7");
    check_registers(bare_chip("sh1107", "cmd 21 B3 E0; data 01 02; cmd EE"), "page=3");
    check_registers(bare_chip("ssd1305", "cmd 20 00 B3 03 18 E0; data 01 02; cmd EE"), "page=3 column=131");
    check_registers(bare_chip("sh1106", "cmd B3 E0 B4; data 01; cmd EE; data 01; cmd EE"), "page=4 column=1");
    check_registers(bare_chip("sh1107", "cmd 21 05 E0 06 EE"), "column=6");
    check_registers(bare_chip("sh1106", "cmd 05 E0; res 0; res 1; cmd 06 EE"), "column=6");
}

/* The speed of a burst rests on this, and the caller learns from it which cells were written. */
START_TEST(one_call_takes_as_much_as_lies_in_one_piece)
{
    static const char *const cases[][3] = {
        {"ssd1306", "cmd 20 00", "1024 bytes, 1024 columns, 8 x 128 from 0 by 1"},
        {"ssd1306", "cmd A1 20 00 21 02 05 22 06 07", "8 bytes, 8 columns, 2 x 4 from 893 by -1"},
        {"ssd1306", "cmd 20 00 03", "125 bytes, 125 columns, 1 x 125 from 3 by 1"},
        {"ssd1306", "cmd 20 01 B2", "6 bytes, 6 columns, 1 x 6 from 256 by 128"},
        {"ssd1316", "cmd 20 00 22 00 05", "128 bytes, 128 columns, 1 x 128 from 0 by 1"},
        {"ssd1322", "cmd A0; data 04 01; cmd 5C", "960 bytes, 480 columns, 4 x 240 from 0 by 1"},
        {"ssd1322", "cmd 5C; data 00", "1 bytes, 1 columns, 1 x 2 from 1 by -1"},
        {"sh1106", "cmd B8", "1 bytes, 1 columns, 0 x 0 from 0 by 0"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        static const uint8_t bytes[1100];
        ram_block_t block;
        char text[64] = "";
        chip_write_ram(bare_chip(cases[i][0], "%s", cases[i][1]), bytes, sizeof bytes, &block);
        APPEND(text, "%u bytes, %u columns, %u x %u from %d by %d", block.bytes, block.columns, block.pages,
               block.length, block.cell, block.stride);
        ck_assert_str_eq(text, cases[i][2]);
    }
    ck_assert_uint_eq(chip_straight_bytes(bare_chip("ssd1322", "cmd 15; data 02 05; cmd 5C; data 00")), 7);
    ck_assert_uint_eq(chip_straight_bytes(bare_chip("sh1106", "cmd B8")), 1);
}

SUITE(pointer, bytes_land_where_the_datasheets_say, addresses_that_the_ram_lacks_take_nothing,
      a_ram_read_begins_with_a_dummy, the_status_says_whether_the_display_is_off,
      read_modify_write_moves_on_writes_only, one_call_takes_as_much_as_lies_in_one_piece)
