/* From RAM to pads, against the tables and drawings of the datasheets. */
#include "tests/controllers/bare_chip.h"

#include <stdio.h>
#include <stdlib.h>

/* The RAM row on a COM pad, or -1 if it is dark. */
static int row_on(const chip_t *chip, unsigned pad)
{
    for (unsigned step = 0, pads[2]; step < scan_steps(chip->controller, &chip->settings); step++)
        for (unsigned i = scan_com_pads(chip->controller, &chip->settings, step, pads); i--;)
            if (pads[i] == pad)
                return (int)scan_ram_row(chip->controller, &chip->settings, step, 0);
    return -1;
}

/* Spans are like "0..55=8..63 56..63=-" or "35=0": pads, and the rows that they show. */
static void check_rows(const chip_t *chip, const char *spans)
{
    for (char *at = (char *)spans; *at;) {
        long pad = strtol(at, &at, 10), last_pad = *at == '.' ? strtol(at + 2, &at, 10) : pad;
        bool dark = at[1] == '-';
        long row = dark ? (at += 2, -1) : strtol(at + 1, &at, 10),
             last_row = *at == '.' ? strtol(at + 2, &at, 10) : row;
        for (; pad <= last_pad; pad++, row += (last_row > row) - (last_row < row))
            if (row_on(chip, pad) != row)
                ck_abort_msg("%s, %s: COM%ld has %d", chip->controller->name, spans, pad, row_on(chip, pad));
    }
}

static const char *const solomon_chips[] = {"ssd1305", "ssd1306", "ssd1309", "ssd1315"};

START_TEST(solomon_64_row_tables)
{
    static const char *const cases[][2] = {
        {"A8 3F C0", "0..63=0..63"},
        {"A8 3F C0 D3 08", "0..55=8..63 56..63=0..7"},
        {"A8 3F C0 48", "0..55=8..63 56..63=0..7"},
        {"A8 37 C0", "0..55=0..55 56..63=-"},
        {"A8 37 C0 D3 08", "0..47=8..55 48..55=- 56..63=0..7"},
        {"A8 37 C0 48", "0..55=8..63 56..63=-"},
        {"A8 3F C8", "0..63=63..0"},
        {"A8 3F C8 D3 08", "0..7=7..0 8..63=63..8"},
        {"A8 3F C8 48", "0..7=7..0 8..63=63..8"},
        {"A8 2F C8", "0..47=47..0 48..63=-"},
        {"A8 2F C8 D3 08", "0..7=- 8..55=47..0 56..63=-"},
        {"A8 2F C8 48", "0..47=55..8 48..63=-"},
        {"A8 2F C8 D3 08 50", "0..7=- 8..55=63..16 56..63=-"},
    };
    for (size_t i = 0; i < LENGTH(cases) * LENGTH(solomon_chips); i++)
        check_rows(bare_chip(solomon_chips[i % 4], "cmd DA 02 %s", cases[i / 4][0]), cases[i / 4][1]);
}

START_TEST(solomon_com_pad_drawings)
{
    static const unsigned steps[] = {0, 1, 2, 31, 32, 61, 62, 63};
    static const struct {
        const char *commands;
        unsigned pads[8];
    } cases[] = {
        {"cmd DA 02 C0", {0, 1, 2, 31, 32, 61, 62, 63}},  {"cmd DA 22 C0", {32, 33, 34, 63, 0, 29, 30, 31}},
        {"cmd DA 02 C8", {63, 62, 61, 32, 31, 2, 1, 0}},  {"cmd DA 22 C8", {31, 30, 29, 0, 63, 34, 33, 32}},
        {"cmd DA 12 C0", {0, 32, 1, 47, 16, 62, 31, 63}}, {"cmd DA 32 C0", {32, 0, 33, 15, 48, 30, 63, 31}},
        {"cmd DA 12 C8", {63, 31, 62, 16, 47, 1, 32, 0}}, {"cmd DA 32 C8", {31, 63, 30, 48, 15, 33, 0, 32}},
    };
    for (size_t i = 0; i < LENGTH(solomon_chips) * LENGTH(cases); i++) {
        chip_t *chip = bare_chip(solomon_chips[i % 4], "%s", cases[i / 4].commands);
        for (size_t n = 0; n < LENGTH(steps); n++)
            ck_assert_int_eq(row_on(chip, cases[i / 4].pads[n]), steps[n]);
    }
}

START_TEST(ssd1316_row_tables)
{
    static const char *const cases[][2] = {
        {"cmd C0", "0..38=0..38"},
        {"cmd C0 D3 04", "0..34=4..38 35..38=0..3"},
        {"cmd C0 44", "0..34=4..38 35..38=0..3"},
        {"cmd A8 1F C0", "0..31=0..31 32..38=-"},
        {"cmd A8 1F C0 D3 04", "0..27=4..31 28..34=- 35..38=0..3"},
        {"cmd A8 1F C0 44", "0..31=4..35 32..38=-"},
        {"cmd C8", "0..38=38..0"},
        {"cmd C8 D3 04", "0..3=3..0 4..38=38..4"},
        {"cmd C8 44", "0..3=3..0 4..38=38..4"},
        {"cmd A8 1F C8", "0..31=31..0 32..38=-"},
        {"cmd A8 1F C8 D3 04", "0..3=- 4..35=31..0 36..38=-"},
        {"cmd A8 1F C8 44", "0..31=35..4 32..38=-"},
        {"cmd A8 1F C8 D3 04 48", "0..3=- 4=0 5..35=38..8 36..38=-"},
        {"cmd A8 3F 68", "0..37=1..38 38=0"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        check_rows(bare_chip("ssd1316", "%s", cases[i][0]), cases[i][1]);
}

START_TEST(ssd1316_seg_pad_drawings)
{
    static const unsigned columns[] = {0, 1, 2, 63, 64, 126, 127};
    static const struct {
        const char *commands;
        unsigned pads[7];
    } cases[] = {
        {"DA 02 A0", {0, 1, 2, 63, 64, 126, 127}},   {"DA 22 A0", {64, 65, 66, 127, 0, 62, 63}},
        {"DA 02 A1", {127, 126, 125, 64, 63, 1, 0}}, {"DA 22 A1", {63, 62, 61, 0, 127, 65, 64}},
        {"DA 12 A0", {0, 64, 1, 95, 32, 63, 127}},   {"DA 32 A0", {64, 0, 65, 31, 96, 127, 63}},
        {"DA 12 A1", {127, 63, 126, 32, 95, 64, 0}}, {"DA 32 A1", {63, 127, 62, 96, 31, 0, 64}},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        for (size_t n = 0; n < LENGTH(columns); n++) {
            char wanted[16];
            snprintf(wanted, sizeof wanted, "%u,0", cases[i].pads[n]);
            ck_assert_str_eq(lit_pads(bare_chip("ssd1316", "cmd %s %02X %02X AF; data 01", cases[i].commands,
                                                columns[n] & 15, 16 | columns[n] >> 4)),
                             wanted);
        }
    }
}

START_TEST(gray_row_figures)
{
    static const struct {
        unsigned multiplex, start, offset;
        const char *spans;
    } cases[] = {
        {128, 0, 0, "0..127=0..127"},
        {128, 40, 0, "0..87=40..127 88..127=0..39"},
        {90, 0, 0, "0..89=0..89 90..127=-"},
        {90, 40, 0, "0..87=40..127 88..89=0..1 90..127=-"},
        {128, 0, 40, "0..87=40..127 88..127=0..39"},
        {90, 0, 40, "0..49=40..89 50..87=- 88..127=0..39"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        unsigned last = cases[i].multiplex - 1, start = cases[i].start, offset = cases[i].offset;
        check_rows(bare_chip("ssd1327", "cmd A8 %02X A1 %02X A2 %02X", last, start, offset), cases[i].spans);
        check_rows(bare_chip("ssd1322", "cmd CA; data %02X; cmd A1; data %02X; cmd A2; data %02X", last, start, offset),
                   cases[i].spans);
    }
    check_rows(bare_chip("ssd1327", "cmd A0 40"), "0=0 64=1 1=2 65=3 63=126 127=127");
    check_rows(bare_chip("ssd1327", "cmd A8 5F A2 60 A0 02"), "0..31=- 32..127=0..95");
    check_rows(bare_chip("ssd1327", "cmd A8 5F A2 20 A0 11"), "0..31=- 32..127=95..0");
    check_rows(bare_chip("ssd1327", "cmd A8 5F A2 10 A0 11"), "0..15=- 16..111=95..0 112..127=-");
    check_rows(bare_chip("ssd1322", "cmd CA; data 3F; cmd A0; data 00 11"), "0..63=0..63 64..127=0..63");
    check_rows(bare_chip("ssd1322", "cmd A8; data 10 1F"), "0..15=- 16..31=16..31 32..127=-");
}

START_TEST(sino_wealth_rows)
{
    for (int i = 0; i < 2; i++) {
        const char *id = i ? "sh1106" : "sh1101a";
        check_rows(bare_chip(id, "cmd 5D"), "0=29 34=63 35=0 63=28");
        check_rows(bare_chip(id, "cmd D3 10"), "0=16 48=0 63=15");
        check_rows(bare_chip(id, "cmd D3 30"), "16=0 0=48");
        check_rows(bare_chip(id, "cmd A8 1F C8"), "0..31=31..0 32..63=-");
        check_rows(bare_chip(id, "cmd DA 02"), "0=0 2=1 62=31 1=32 63=63");
    }
    check_rows(bare_chip("sh1106", "cmd A8 27 C8 D3 0C"), "12..51=39..0");
    check_rows(bare_chip("sh1106", "cmd A8 27 C0 D3 34"), "12..51=0..39");
    check_rows(bare_chip("sh1107", "cmd A8 3F D3 60 C0"), "0..31=- 32..95=0..63");
    check_rows(bare_chip("sh1107", "cmd A8 3F D3 20 C8"), "32..95=63..0");
    check_rows(bare_chip("sh1107", "cmd A8 7F D3 60 C8"), "32..95=63..0");
    check_rows(bare_chip("sh1107", "cmd A8 4F D3 68 C0"), "24..103=0..79");
}

START_TEST(segments_and_nibbles)
{
    static const char *const cases[][3] = {
        {"ssd1306", "cmd DA 02 A0 B0 00 10; data 01; cmd A1 AF", "0,0"},
        {"ssd1306", "cmd DA 02 A0 B0 00 10; data 01; cmd A1 00 10 AF; data 01", "0,0 127,0"},
        {"ssd1306", "cmd DA 12 D6 01 AF; data 02", "0,1 0,33"},
        {"ssd1305", "data 01; cmd A1 00 10; data 01; cmd 03 18 AF; data 02", "131,0 0,32"},
        {"sh1101a", "data 01; cmd A1 AF", "131,0"},
        {"sh1107", "data 01; cmd BF 0F 17 AF; data 80", "0,0 127,127"},
        {"sh1107", "cmd A1 C8 BF AF; data 80", "0,127"},
        {"ssd1322", "cmd AF 5C; data 12 34", "0,0=4 1,0=3 2,0=2 3,0=1"},
        {"ssd1322", "cmd A0; data 04 01; cmd AF 5C; data 12 34", "0,0=1 1,0=2 2,0=3 3,0=4"},
        {"ssd1322", "cmd A0; data 02 01; cmd AF 5C; data 12 34", "476,0=1 477,0=2 478,0=3 479,0=4"},
        {"ssd1322", "cmd A0; data 06 01; cmd AF 5C; data 12 34", "476,0=4 477,0=3 478,0=2 479,0=1"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(lit_pads(bare_chip(cases[i][0], "%s", cases[i][1])), cases[i][2]);
}

/* SSD1327 datasheet, tables 7-6 to 7-10. A cell is 2 * byte, plus 1 for its high nibble; -1 is untouched. */
#define L(byte) (2 * (byte))
#define H(byte) (2 * (byte) + 1)
static const struct {
    const char *commands;
    unsigned bytes, com;
    int cells[8];
} gddram_maps[] = {
    {"A0 00", 8192, 0, {L(0), H(0), L(1), H(1), L(62), H(62), L(63), H(63)}},
    {"A0 00", 8192, 1, {L(64), H(64), L(65), H(65), L(126), H(126), L(127), H(127)}},
    {"A0 00", 8192, 126, {L(8064), H(8064), L(8065), H(8065), L(8126), H(8126), L(8127), H(8127)}},
    {"A0 00", 8192, 127, {L(8128), H(8128), L(8129), H(8129), L(8190), H(8190), L(8191), H(8191)}},
    {"A0 04", 8192, 0, {L(0), H(0), L(128), H(128), L(7936), H(7936), L(8064), H(8064)}},
    {"A0 04", 8192, 1, {L(1), H(1), L(129), H(129), L(7937), H(7937), L(8065), H(8065)}},
    {"A0 04", 8192, 126, {L(126), H(126), L(254), H(254), L(8062), H(8062), L(8190), H(8190)}},
    {"A0 04", 8192, 127, {L(127), H(127), L(255), H(255), L(8063), H(8063), L(8191), H(8191)}},
    {"A0 03", 8192, 0, {H(63), L(63), H(62), L(62), H(1), L(1), H(0), L(0)}},
    {"A0 03", 8192, 1, {H(127), L(127), H(126), L(126), H(65), L(65), H(64), L(64)}},
    {"A0 03", 8192, 126, {H(8127), L(8127), H(8126), L(8126), H(8065), L(8065), H(8064), L(8064)}},
    {"A0 03", 8192, 127, {H(8191), L(8191), H(8190), L(8190), H(8129), L(8129), H(8128), L(8128)}},
    {"A0 10 A1 78", 8192, 119, {L(0), H(0), L(1), H(1), L(62), H(62), L(63), H(63)}},
    {"A0 10 A1 78", 8192, 118, {L(64), H(64), L(65), H(65), L(126), H(126), L(127), H(127)}},
    {"A0 10 A1 78", 8192, 121, {L(8064), H(8064), L(8065), H(8065), L(8126), H(8126), L(8127), H(8127)}},
    {"A0 10 A1 78", 8192, 120, {L(8128), H(8128), L(8129), H(8129), L(8190), H(8190), L(8191), H(8191)}},
    {"A0 00 15 01 3E 75 01 7E", 7812, 0, {-1, -1, -1, -1, -1, -1, -1, -1}},
    {"A0 00 15 01 3E 75 01 7E", 7812, 1, {-1, -1, L(0), H(0), L(61), H(61), -1, -1}},
    {"A0 00 15 01 3E 75 01 7E", 7812, 126, {-1, -1, L(7750), H(7750), L(7811), H(7811), -1, -1}},
    {"A0 00 15 01 3E 75 01 7E", 7812, 127, {-1, -1, -1, -1, -1, -1, -1, -1}},
};

/* Each nibble is sent its own number plus one, a hex digit in each of four passes. */
START_TEST(ssd1327_gddram_maps)
{
    uint8_t bytes[8192];
    static const unsigned segs[] = {0, 1, 2, 3, 124, 125, 126, 127};
    for (size_t i = 0; i < LENGTH(gddram_maps) * 4; i++) {
        unsigned shift = i % 4 * 4;
        chip_t *chip = bare_chip("ssd1327", "cmd %s AF", gddram_maps[i / 4].commands);
        for (unsigned byte = 0; byte < sizeof bytes; byte++)
            bytes[byte] = ((H(byte) + 1) >> shift & 15) << 4 | ((L(byte) + 1) >> shift & 15);
        write_bytes(chip, true, bytes, gddram_maps[i / 4].bytes);
        for (size_t n = 0; n < LENGTH(segs); n++)
            ck_assert_int_eq(level_at(chip, segs[n], gddram_maps[i / 4].com),
                             (gddram_maps[i / 4].cells[n] + 1) >> shift & 15);
    }
}

SUITE(mapping, solomon_64_row_tables, solomon_com_pad_drawings, ssd1316_row_tables, ssd1316_seg_pad_drawings,
      gray_row_figures, sino_wealth_rows, segments_and_nibbles, ssd1327_gddram_maps)
