/* Which slips are suggested for some traffic. The opcodes that a wrong bit can reach come from table 9-1 of the
 * SSD1306's datasheet, and the counts of parameters from each chip's table of commands. */
#include "tests/emu/cause/replay.h"

#define SSD1322 "panel ssd1322-256x64; "

typedef struct {
    slip_kind_t kind;
    unsigned count;
    uint64_t first_index, last_index;
    char text[2048];
} collection_t;

/* A slip is like "L1 A8 3F {L2 B2-1 d3F}". It has its line and the command that was meant. Its edit has a line, a first
 * byte, the number of bytes that it takes out, and those that it puts in, with a d before data. */
static void collect(void *context, const slip_t *slip)
{
    collection_t *all = context;
    const edit_t *edit = &slip->edit;
    if (slip->kind != all->kind)
        return;
    ck_assert_int_eq(edit->kind, EDIT_BYTES);
    all->first_index = all->count ? all->first_index : slip->at.byte_index;
    all->last_index = slip->at.byte_index;
    APPEND(all->text, "%sL%u %s%s{L%u B%u-%u", all->count++ ? ", " : "", slip->at.line,
           hex_words(slip->meant.bytes, slip->meant.count).text, slip->meant.count ? " " : "", edit->at.line,
           (unsigned)edit->at.byte_index, edit->removed);
    for (unsigned i = 0; i < edit->count; i++)
        APPEND(all->text, " %s%02X", edit->data_mask >> i & 1 ? "d" : "", edit->bytes[i]);
    APPEND(all->text, "}%s%s", slip->other ? " as " : "", slip->other ? slip->other->name : "");
}

static const collection_t *suggested(slip_kind_t kind)
{
    static suspects_t suspects;
    static collection_t all;
    all = (collection_t){.kind = kind};
    slips_suggest(&suspects, &trial, collect, &all);
    return &all;
}

static void check_suggestions(slip_kind_t kind, const char *const (*cases)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        replay_lines(cases[i][0]);
        ck_assert_str_eq(suggested(kind)->text, cases[i][1]);
    }
}

#define CHECK_SUGGESTIONS(kind, ...)                         \
    do {                                                     \
        static const char *const cases[][2] = {__VA_ARGS__}; \
        check_suggestions(kind, cases, LENGTH(cases));       \
    } while (0)

START_TEST(one_wrong_bit)
{
    CHECK_SUGGESTIONS(SLIP_MISTYPED_OPCODE, {"cmd A8 3F", "L1 A0 {L1 B1-1 A0}"},
                      {"cmd E1; cmd 7F",
                       "L1 E3 {L1 B1-1 E3}, L1 A1 {L1 B1-1 A1}, L1 61 {L1 B1-1 61}, "
                       "L2 7E {L2 B2-1 7E}, L2 7D {L2 B2-1 7D}, L2 7B {L2 B2-1 7B}, L2 77 {L2 B2-1 77}, "
                       "L2 6F {L2 B2-1 6F}, L2 5F {L2 B2-1 5F}"},
                      {"cmd 9D FC", "L1 8D FC {L1 B1-1 8D}, L1 1D {L1 B1-1 1D}, L1 7C {L1 B2-1 7C}"},
                      {"cmd 9D; data FC", "L1 8D {L1 B1-1 8D}, L1 1D {L1 B1-1 1D}"});
    CHECK_SUGGESTIONS(SLIP_MISTYPED_PARAMETER,
                      {"cmd 81; cmd F0", "L2 81 F1 {L2 B2-1 F1}, L2 81 F2 {L2 B2-1 F2}, L2 81 F4 {L2 B2-1 F4}, "
                                         "L2 81 F8 {L2 B2-1 F8}, L2 81 E0 {L2 B2-1 E0}, L2 81 D0 {L2 B2-1 D0}, "
                                         "L2 81 B0 {L2 B2-1 B0}, L2 81 70 {L2 B2-1 70}"},
                      {"panel ssd1327-128x128; cmd B8 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F", ""});
}

START_TEST(the_wrong_base)
{
    CHECK_SUGGESTIONS(SLIP_DECIMAL_FOR_HEX, {"cmd 8D 0E", "L1 8D 14 {L1 B2-1 14}"},
                      {"cmd 81 63", "L1 81 99 {L1 B2-1 99}"}, {"cmd 81 64 81 09", ""},
                      {"cmd 14 00", "L1 20 00 {L1 B1-1 20}"}, {SSD1322 "cmd B5; data 0E", "L3 B5 14 {L3 B2-1 d14}"});
    CHECK_SUGGESTIONS(SLIP_HEX_FOR_DECIMAL, {"cmd A8 63", "L1 A8 3F {L1 B2-1 3F}"},
                      {"cmd 21 10 99", "L1 21 0A 99 {L1 B2-1 0A}, L1 21 10 63 {L1 B3-1 63}"},
                      {"cmd 81 A0 81 9A 81 09 40", ""});
}

START_TEST(too_few_parameters)
{
    CHECK_SUGGESTIONS(
        SLIP_PARAMETER_MISSING, {"cmd A8; cmd AF", "L1 A8 3F {L1 B2-0 3F}"},
        {"cmd 21 10; cmd AF", "L1 21 00 10 {L1 B2-0 00}, L1 21 00 7F {L1 B2-0 00 7F}, L1 21 10 7F {L1 B3-0 7F}"},
        {"cmd 21", "L1 21 00 7F {L1 B2-0 00 7F}"}, {SSD1322 "cmd 75; cmd AF", "L2 75 00 7F {L2 B2-0 d00 d7F}"},
        {"panel ssd1309-128x64; cmd 29 00 01 02 03 04", "L2 29 00 00 00 07 00 00 7F {L2 B2-0 00 00 00 07 00 00 7F}, "
                                                        "L2 29 00 01 02 03 04 00 7F {L2 B7-0 00 7F} as SSD1306"});
}

START_TEST(the_parameters_of_another_chip)
{
    CHECK_SUGGESTIONS(SLIP_PARAMETER_EXTRA,
                      {"cmd 29 00 00 00 07 01; cmd 00 7F", "L1 29 00 00 00 07 01 {L2 B7-2} as SSD1309"},
                      {"cmd 29 00 00 00 07 01 00", ""}, {"cmd 29 00 00 00 07 01 2F 7F", ""},
                      {"cmd 29 00 00 00 07 01; data 00 7F", ""}, {"cmd A1 00 81 7F 00", ""});
}

START_TEST(the_wrong_level_of_dc)
{
    CHECK_SUGGESTIONS(SLIP_PARAMETER_AS_DATA, {"cmd AE 21; data 01 7E", "L1 21 01 7E {L2 B3-2 01 7E}"},
                      {"cmd 21; data 01", ""}, {"cmd 21 01 7E AF; data 01", ""});
    CHECK_SUGGESTIONS(SLIP_PARAMETER_AS_COMMAND, {SSD1322 "cmd 75; cmd 01 3E", "L2 75 01 3E {L3 B2-2 d01 d3E}"},
                      {SSD1322 "cmd 75; data 01 3E", ""});
    CHECK_SUGGESTIONS(SLIP_SENT_AS_DATA, {"cmd AE; data 8D 14 A1", "L2 8D 14 {L2 B2-3 8D 14 A1}"},
                      {"data 8D; data 14; data A1", "L1 8D 14 {L1 B1-2 8D 14}, L1 8D 14 {L1 B1-3 8D 14 A1}, "
                                                    "L2 14 {L2 B2-1 14}, L2 14 {L2 B2-2 14 A1}, L3 A1 {L3 B3-1 A1}"},
                      {"data A1 FE", ""}, {"data 8D; cmd 14", ""}, {"data A1*17", ""}, {"data 00 00", ""},
                      {"data 00", "L1 00 {L1 B1-1 00}"});
    replay_lines("data A1*16");
    ck_assert_uint_eq(suggested(SLIP_SENT_AS_DATA)->count, 1);
}

/* With no lines, nothing says where a command that was sent as data would end. */
START_TEST(only_an_input_with_no_lines_has_suspects_without_one)
{
    static const uint8_t bytes[] = {0xA1, 0xC8, 0xFE};
    for (int has_lines = 0; has_lines < 2; has_lines++) {
        oledemu_t *oled = bench("ssd1306-128x64", has_lines ? "cmd A6" : "");
        oledemu_write(oled, OLEDEMU_DATA, bytes, sizeof bytes);
        oledemu_write(oled, OLEDEMU_COMMAND, (const uint8_t[]){0x8D, 0x0E}, 2);
        replay(oled, &oled->log.opening);
        ck_assert_str_eq(suggested(SLIP_SENT_AS_DATA)->text, has_lines ? "" : "L0 A1 {L0 B1-1 A1}");
        ck_assert_uint_eq(suggested(SLIP_DECIMAL_FOR_HEX)->count, !has_lines);
    }
}

START_TEST(a_restart_is_undone_with_the_display_off_and_on)
{
    CHECK_SUGGESTIONS(
        SLIP_UNDONE_BY_RESET, {"cmd A1; pin res 0; pin res 1; cmd A6", "L2 {L4 B2-0 A1}"},
        {"cmd A1 AF; pin res 0; pin res 1", "L2 {L3 B3-0 A1}, L2 {L3 B3-0 A1 AF}"},
        {"cmd A6; pin res 0; pin res 1", ""},
        {"cmd A1; pin res 0; pin res 1; cmd C8; pin res 0; pin res 1", "L2 {L4 B2-0 A1}, L5 {L6 B3-0 C8}"},
        {SSD1322 "cmd CA; data 3F; pin res 0; pin res 1", "L4 {L5 B3-0 CA d3F}"});
    CHECK_SUGGESTIONS(SLIP_UNDONE_BY_POWER, {"rail vdd on; cmd A1; rail vdd off; rail vdd on", "L3 {L4 B2-0 A1}"});
}

/* Of the commands here, only 10 has another form in decimal. */
START_TEST(a_pointer_command_that_is_sent_with_each_picture_is_not_suspected)
{
    CHECK_SUGGESTIONS(
        SLIP_DECIMAL_FOR_HEX, {"cmd 10; data 01; cmd 10; data 01", ""}, {"cmd 10 B0; data 01; cmd 10 B1", ""},
        {"cmd 10 10; data 01", "L1 16 {L1 B1-1 16}, L1 16 {L1 B2-1 16}"},
        {"cmd 10; data 01; cmd B0", "L1 16 {L1 B1-1 16}"}, {"cmd 10 A6 B0; data 01; cmd 10", "L1 16 {L1 B1-1 16}"},
        {"cmd 81 10 B0; data 01; cmd 81 10", "L1 81 16 {L1 B2-1 16}, L3 81 16 {L3 B6-1 16}"});
}

START_TEST(the_number_of_suspects_is_bounded)
{
    replay_lines("cmd 10*20");
    ck_assert_uint_eq(suggested(SLIP_DECIMAL_FOR_HEX)->count, 12);
    replay_lines("cmd 10*20 40*100");
    ck_assert_uint_eq(suggested(SLIP_DECIMAL_FOR_HEX)->count, 12 + 80);
    ck_assert_uint_eq(suggested(SLIP_DECIMAL_FOR_HEX)->last_index, 100);

    oledemu_t *oled = bench("ssd1306-128x64", "");
    for (unsigned i = 0; i < 90; i++)
        play(oled, "cmd A6; data A1");
    replay(oled, &oled->log.opening);
    ck_assert_uint_eq(suggested(SLIP_SENT_AS_DATA)->count, 80);
}

START_TEST(in_recent_traffic_the_last_commands_are_suspected_first)
{
    oledemu_t *oled = bench("ssd1306-128x64", "");
    for (unsigned i = 0; i < 400; i++)
        play(oled, "wait 2ms; cmd 40");
    replay(oled, &oled->log.recent);
    const collection_t *all = suggested(SLIP_DECIMAL_FOR_HEX);
    ck_assert(all->first_index == 400 && all->last_index == 321);
}

START_TEST(a_value_that_the_input_lacks_is_not_suspected)
{
    oledemu_t *oled = bench("ssd1306-128x64", "cmd A8");
    send_unknown(oled, OLEDEMU_COMMAND);
    replay(oled, &oled->log.opening);
    ck_assert_uint_eq(suggested(SLIP_MISTYPED_PARAMETER)->count, 0);
}

SUITE(cause_slips, one_wrong_bit, the_wrong_base, too_few_parameters, the_parameters_of_another_chip,
      the_wrong_level_of_dc, only_an_input_with_no_lines_has_suspects_without_one,
      a_restart_is_undone_with_the_display_off_and_on,
      a_pointer_command_that_is_sent_with_each_picture_is_not_suspected, the_number_of_suspects_is_bounded,
      in_recent_traffic_the_last_commands_are_suspected_first, a_value_that_the_input_lacks_is_not_suspected)
