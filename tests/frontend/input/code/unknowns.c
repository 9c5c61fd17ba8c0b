/* What is not known costs only the checks that depend on it, and is never judged as if it were absent. */
#include "tests/frontend/input/code/sent.h"

#define TALL "ssd1306-128x64"
#define GRAY "ssd1322-256x64"
#define SINO "sh1106-128x64"

START_TEST(an_unknown_parameter_keeps_its_command)
{
    assert_reads(TALL, "cmd(0x81); cmd(level); cmd(0xAF);", "81 ?? AF");
    assert_reads(TALL, "void init(int n) { cmd(0xDA); if (n > 3) cmd(0x12); else cmd(0x02); cmd(0xAF); }", "DA ?? AF");
    assert_reads(TALL, "void init(int n) { int pads = 2; if (n) pads = 0x12; cmd(0xDA); cmd(pads); }", "DA ??");
    assert_reads(TALL,
                 "void init(int n) {\n"
                 " int i = 0;\n"
                 " out[i++] = 0xDA;\n"
                 " if (n) out[i++] = 2; else out[i++] = 0x12;\n"
                 " out[i++] = 0xAF;\n"
                 " cmd_list(out, i); }\n",
                 "DA ?? AF");
    assert_reads(GRAY,
                 "struct clock { int a : 4, b : 4; };\n"
                 "void init() { struct clock c = {1, 9}; put(0xB3, &c, 1); put(0xAF, NULL, 0); }\n",
                 "B3 data ?? cmd AF");
    assert_reads(TALL, "void init() { cmd(0xAE); oled_set_contrast(7); oled_display_on(); }", "AE 81 ?? AF");
}
END_TEST

START_TEST(what_may_send_is_a_gap)
{
    assert_reads_in_part(TALL, "cmd(0xAE); cmd(K2); cmd(0x3F); cmd(0xAF);", "AE AF");
    assert_contains(sent_for(TALL, "cmd(0xAE); cmd(K2); cmd(K3);")->warnings, "-D K2=VALUE -D K3=VALUE");
    assert_reads_in_part(TALL, "void init() { cmd(0xAE); boost(); cmd(0xAF); }", "AE AF");
    assert_reads_in_part(TALL, "void init(int n) { cmd(0xAE); if (n) { cmd(0x8D); cmd(0x14); } cmd(0xAF); }", "AE AF");
    assert_reads_in_part(TALL, "void init(int n) { cmd(0xAE); switch (n) { case 1: cmd(0xA1); } cmd(0xAF); }", "AE AF");
    assert_reads_in_part(TALL, "void init(int n) { cmd(0xAE); for (int i = 0; i < n; i++) cmd(more[i]); }", "AE");
    assert_reads_in_part(TALL, "void init() { cmd(0xAE); cmd(0x8D) @ 0x14; cmd(0xAF); }", "AE AF");
    assert_reads_in_part(TALL,
                         "void init() { cmd(0xAE);\n"
                         "#if BOOST\n"
                         " cmd(0x8D, 0x14);\n"
                         "#endif\n"
                         "}\n",
                         "AE");
    assert_reads_in_part(TALL,
                         "void init() { cmd(0xA8);\n"
                         "#if defined(BIG)\n"
                         " cmd(63);\n"
                         "#elif defined(SMALL)\n"
                         " cmd(31);\n"
                         "#endif\n"
                         " cmd(0xAF); }\n",
                         "A8 AF");
    assert_reads_in_part(TALL,
                         "def init():\n"
                         "  steps = [0xAE, 0xAF]\n"
                         "  steps.insert(1, 0xA1)\n"
                         "  cmd(0xE3)\n"
                         "  cmd(steps)\n",
                         "E3");
}
END_TEST

START_TEST(what_cannot_send_is_no_gap)
{
    assert_reads(TALL,
                 "int init(dev_t *dev) {\n"
                 " if (!dev) return -1;\n"
                 " if (cmd(dev, 0xAE) != OK) goto fail;\n"
                 " if (ready(dev)) cmd(dev, 0xAF);\n"
                 " return 0;\n"
                 "fail:\n"
                 " return 1; }\n",
                 "AE AF");
    assert_reads(TALL, "void init() { cmd(0xAF); OLED_Clear(); for (i = 0; i < size; i++) write_data(0); }", "AF");
    assert_reads(TALL,
                 "void wipe_fill() { cmd(0xB0); write_data(frame, n); }\n"
                 "void init() { cmd(0xAF); wipe_fill(); }\n",
                 "AF");
    assert_reads(TALL,
                 "void init() { cmd(0xAF); }\n"
                 "int main() { clocks(); init(); sensor_start(); }\n",
                 "AF");
    assert_reads(TALL, "void init(int fast) { if (fast) cmd(0xAF); else spi_write(0xAF); }", "AF");
    assert_reads(TALL, "void init() { board(); cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); cmd(0xAF); }",
                 "AE 8D 14 A1 C8 AF");
    assert_reads_in_part(TALL, "void init() { board(); cmd(0xAE); cmd(0xA6); cmd(0xA1); cmd(0xC8); cmd(0xAF); }",
                         "AE A6 A1 C8 AF");
    assert_reads(TALL,
                 "void init() { cmd(0xAF); }\n"
                 "void scroll() {\n"
                 "#if SPEED\n"
                 " cmd(0x2F);\n"
                 "#endif\n"
                 "}\n",
                 "AF");
}
END_TEST

START_TEST(a_guess_that_makes_no_sense_is_the_suspect)
{
    assert_reads_in_part(TALL, "uint8_t init[] = {0xAE, 0xFE, 0xF0, 0xAF};", "AE FE F0 AF");
    assert_reads(TALL, "cmd(0xAE); cmd(0xFE); cmd(0xF0); cmd(0xAF);", "AE FE F0 AF");
    assert_reads(TALL, "uint8_t init[] = {0xAE, 0xD5, 0x80, 0xD8, 0x30, 0x8D, 0x14, 0x40, 0xA1, 0xC8, 0xA6, 0xAF};",
                 "AE D5 80 D8 30 8D 14 40 A1 C8 A6 AF");
    assert_refused("void init() { put_cmd(Oled::init_cmds, 25); }",
                   "'init_cmds' is not defined, so these commands are unknown");
    assert_reads_in_part(TALL, "void init() { put_cmd(blob, 25); }", "19");
    assert_reads_in_part(TALL, "cmd(ENABLE_CHARGE_PUMP); cmd(DISPLAY_ON);", "8D ??");
}
END_TEST

START_TEST(opcodes_by_their_words)
{
    assert_reads(
        TALL,
        "cmd(X_DISPLAY_OFF); cmd(SET_MUX_RATIO); cmd(63); cmd(SETSTARTLINE | 3); cmd(SEG_REMAP | 1); cmd(COMSCANDEC);\n"
        "cmd(SET_ENTIRE_ON); cmd(SET_NORM_INV); cmd(CMD_SET_VCOMH); cmd(0x20); cmd(SET_DISP | 1);\n",
        "AE A8 3F 43 A1 C8 A4 A6 DB 20 AF");
    assert_reads(GRAY, "cmd(SET_MUX_RATIO, 63); cmd(SET_CONTRAST_CURRENT, 1); cmd(MODE_NORMAL); cmd(SLEEP_OFF);",
                 "CA data 3F cmd C1 data 01 cmd A6 AF");
    assert_reads(SINO, "cmd(SET_DCDC); cmd(0x8B); cmd(SET_PAGE_ADDRESS | 2);", "AD 8B B2");
    assert_reads(TALL, "cmd(SEGMENT_REMAP); cmd(0xC0);", "A0 C0");
    assert_reads(TALL, "cmd(SEGMENT_REMAP); cmd(COM_SCAN_MODE);", "A1 C8");
    assert_reads(TALL, "cmd(0x20); cmd(PAGE_ADDR_MODE);", "20 ??");
    assert_contains(sent_for(TALL, "cmd(NAP_OFF_DISPLAY_ON);")->warnings,
                    "assumed from their words or comments: NAP_OFF_DISPLAY_ON=AF");
}
END_TEST

START_TEST(opcodes_by_their_comments)
{
    assert_reads(TALL,
                 "cmd(K1); // 0xAE\n"
                 "cmd(K2); cmd(31); /* A8h, rows */\n"
                 "cmd(K3); // 8D\n"
                 "cmd(K4); // 0x14\n",
                 "AE A8 1F 8D 14");
    assert_reads(TALL,
                 "cmd(SET_CONTRAST); cmd(0xA0); // 0xA0\n"
                 "cmd(SEG_REMAP); // 0xA0\n",
                 "81 A0 A0");
    assert_reads_in_part(TALL,
                         "cmd(0xAE);\n"
                         "cmd(K1); // 0xA0 or 0xA1\n",
                         "AE");
}
END_TEST

START_TEST(definitions_fill_what_is_missing)
{
    input_options_t options = {.definitions = {"K=0x81", "level=3+4", "BOOST", "extra", "ROWS=32"},
                               .definition_count = 5};
    const sent_t *sent = sent_with("#define ROWS 64\n"
                                   "void init(int level) { cmd(K); cmd(level); extra(); cmd(0xA8, ROWS - 1);\n"
                                   "#ifdef BOOST\n"
                                   " cmd(0xAF);\n"
                                   "#endif\n"
                                   "}\n",
                                   TALL, options);
    ck_assert_str_eq(sent->traffic, "81 07 A8 1F AF");
    ck_assert_str_eq(sent->warnings, "");
    options = (input_options_t){.definitions = {"K=1+"}, .definition_count = 1};
    assert_contains(sent_with("cmd(K);", TALL, options)->error.text, "-D K=1+: the value is not an expression");
}
END_TEST

SUITE(code_unknowns, an_unknown_parameter_keeps_its_command, what_may_send_is_a_gap, what_cannot_send_is_no_gap,
      a_guess_that_makes_no_sense_is_the_suspect, opcodes_by_their_words, opcodes_by_their_comments,
      definitions_fill_what_is_missing)
