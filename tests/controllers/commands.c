/* Each chip's opcodes and parameter counts, and what another chip's init does to it. */
#include "tests/controllers/bare_chip.h"

#include <stdlib.h>
#include <string.h>

#define SSD1306_INIT "cmd AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 DB 40 2E A4 A6 AF"

/* Like "00-1F 20+1": every opcode that the chip takes, with its parameters. */
static void check_opcodes(const char *id, const char *list)
{
    int params[256];
    memset(params, -1, sizeof params);
    for (char *at = (char *)list; *at;) {
        long first = strtol(at, &at, 16), last = *at == '-' ? strtol(at + 1, &at, 16) : first;
        long count = *at == '+' ? strtol(at + 1, &at, 10) : 0;
        while (first <= last)
            params[first++] = (int)count;
    }
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        const command_t *command = command_find(controller_find(id), opcode);
        ck_assert_msg((command ? command->params : -1) == params[opcode], "%s: opcode %02X", id, opcode);
    }
}

#define MONO "00-1F 81+1 A0-A1 A4-A7 A8+1 AE-AF D3+1 D5+1 D9+1 DB+1 E3 "
#define SOLOMON MONO "20+1 21-22+2 2E-2F 40-7F A3+2 B0-B7 C0 C8 DA+1 "
#define SINO MONO "AD+1 B0-CF E0 EE "

START_TEST(opcodes_and_parameter_counts)
{
    check_opcodes("ssd1305", SOLOMON "26-27+4 29-2A+5 82+1 91-93+4 AA AB+3 AC AD+1 D8+1 E0 EE");
    check_opcodes("ssd1306", SOLOMON "23+1 26-27+6 29-2A+5 2C-2D+6 8D+1 AD+1 D6+1");
    check_opcodes("ssd1309", SOLOMON "26-27+7 29-2A+7 2C-2D+7 DC+1 FD+1");
    check_opcodes("ssd1315", SOLOMON "23+1 26-27+6 29-2A+7 2C-2D+6 8D+1 AD+1 D6+1");
    check_opcodes("ssd1316", SOLOMON "23+1 26-27+7 29-2A+7 2C-2D+7 8D+1 AD+1 D6+1");
    check_opcodes("sh1101a", SINO "24 26 2E-2F 40-7F DA+1");
    check_opcodes("sh1106", SINO "30-33 40-7F DA+1");
    check_opcodes("sh1107", SINO "20-21 DC+1");
    check_opcodes("ssd1327",
                  "15+2 26-27+7 2E-2F 75+2 81+1 84-86 A0-A2+1 A4-A7 A8+1 AB+1 AE-AF B1+1 B2 B3+1 B5-B6+1 B8+15 "
                  "B9 BB BC+1 BE+1 D5+1 FD+1");
    check_opcodes("ssd1322",
                  "00 15+2 5C-5D 75+2 A0+2 A1-A2+1 A4-A7 A8+2 A9 AB+1 AE-AF B1+1 B3+1 B4+2 B5-B6+1 B8+15 B9 BB+1 "
                  "BE+1 C1+1 C7+1 CA+1 D1+2 FD+1");
}

START_TEST(reset_and_sleep_leave_the_ram_alone)
{
    ck_assert_str_eq(lit_pads(bare_chip("ssd1306", "cmd 05; data 01; cmd AF; res 0; res 1; cmd AF")), "5,0");
    ck_assert_str_eq(lit_pads(bare_chip("ssd1327", "data 03; cmd AF AE AB 00 AB 01 AF")), "0,0=3");
}

START_TEST(an_ssd1306_init_on_other_chips)
{
    chip_t *chip = bare_chip("ssd1327", SSD1306_INIT "; data FF*1024");
    check_registers(chip, "multiplex=64 start_line=72 contrast=0xCF segment_remap=0 display=1 shows=2 row=16 column=0");
    ck_assert_str_eq(lit_pads(chip), "");

    for (int i = 0; i < 2; i++) {
        chip = bare_chip(i ? "sh1106" : "sh1101a", SSD1306_INIT);
        check_registers(chip,
                        "display=1 segment_remap=1 com_scan=1 page=0 column=64 charge_pump=1 precharge=1 discharge=15");
        play(chip, "cmd 22 00 FF 21 00 7F; data FF*1024");
        check_registers(chip, "start_line=63 page=0");
    }
    chip = bare_chip("sh1107", SSD1306_INIT);
    check_registers(chip, "display=1 multiplex=64 addressing=2 column=32");
    play(chip, "cmd 22 00 FF 21 00 7F; data FF*1024");
    check_registers(chip, "addressing=3 column=32");
    chip = bare_chip("ssd1322", SSD1306_INIT "; data FF*1024");
    check_registers(chip, "display=1 shows=0 multiplex=128 start_line=0 partial_display=0");
    ck_assert_str_eq(lit_pads(chip), "");
}

START_TEST(parameter_counts_decide_what_is_swallowed)
{
    check_registers(bare_chip("ssd1309", "cmd 26 00 00 00 07 00 FF 2F"), "scrolling=0 scroll_last_column=0x2F");
    check_registers(bare_chip("ssd1305", "cmd 05 26 00 00 00 07 00 FF 2F"), "scrolling=1 scroll_columns=0 column=0");
    check_registers(bare_chip("ssd1315", "cmd 29 00 00 00 07 01 2F"), "scrolling=0");
    check_registers(bare_chip("ssd1327", "cmd 26 08 00 00 08 2F A4 A4"), "scrolling=0 scroll_first_column=0x2F");
    chip_t *chip = bare_chip("ssd1327", "cmd B8 01 11 22 32 43 54 65 76 B3 00 AB 01 B1 F1 BC");
    ck_assert_mem_eq(chip->settings.gray, ((uint8_t[]){0, 1, 17, 34, 50, 3, 20, 37, 54, 51, 0, 43, 1, 49, 49, 60}), 16);
    play(chip, "cmd B9");
    ck_assert_mem_eq(chip->settings.gray, ((uint8_t[]){0, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28}), 16);
}

START_TEST(data_does_not_end_a_command)
{
    chip_t *chip = bare_chip("ssd1306", "cmd 81; data 01; cmd 33 AF");
    check_registers(chip, "contrast=0x33");
    ck_assert_str_eq(lit_pads(chip), "0,0");
}

START_TEST(the_lock_keeps_everything_out)
{
    for (int i = 0; i < 2; i++) {
        chip_t *chip = bare_chip(i ? "ssd1327" : "ssd1309", "cmd AF FD 16 81 10 AE; data FF");
        check_registers(chip, "lock=1 contrast=0x7F display=1 column=0");
        play(chip, "cmd FD 12 81 10");
        check_registers(chip, "lock=0 contrast=0x10");
    }
}

START_TEST(display_modes)
{
    static const struct {
        const char *chip, *lines;
        int written, blank;
    } cases[] = {
        {"ssd1306", "data 01; cmd A7", 0, 1},
        {"ssd1306", "data 01; cmd A5 A7", 1, 1},
        {"ssd1306", "data 01; cmd A5 A7 A4", 0, 1},
        {"sh1101a", "data 01; cmd A7 A5", 1, 1},
        {"ssd1327", "data 03; cmd A7", 12, 15},
        {"ssd1327", "data 03; cmd A5", 15, 15},
        {"ssd1327", "data 03; cmd A7 A6", 0, 0},
        {"ssd1327", "data 03; cmd A7 A4", 3, 0},
        {"ssd1322", "cmd 5C; data 00 03; cmd A4", 0, 0},
        {"ssd1322", "cmd 5C; data 00 03; cmd A4 A6", 3, 0},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        chip_t *chip = bare_chip(cases[i].chip, "%s", cases[i].lines);
        ck_assert_str_eq(lit_pads(chip), "");
        play(chip, "cmd AF");
        ck_assert_int_eq(level_at(chip, 0, 0), cases[i].written);
        ck_assert_int_eq(level_at(chip, 9, 9), cases[i].blank);
    }
}

SUITE(commands, opcodes_and_parameter_counts, reset_and_sleep_leave_the_ram_alone, an_ssd1306_init_on_other_chips,
      parameter_counts_decide_what_is_swallowed, data_does_not_end_a_command, the_lock_keeps_everything_out,
      display_modes)
