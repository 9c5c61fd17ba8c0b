/* Boards, --input and --serial, with no chip. */
#include "frontend/board/inputs.h"
#include "frontend/board/serial_input.h"
#include "tests/suite.h"

static board_t board;
static inputs_t inputs;
static error_text_t error;

/* This chip has only the pins PB0 to PB7. */
static int find_pin(void *context, const char *word, error_text_t *refusal)
{
    const char *name = board_pin(context, word);
    if (strncmp(name, "PB", 2) == 0)
        return name[2] - '0';
    fail(refusal, "no pin '%s'", word);
    return NOWHERE;
}

static bool parse_on_joypad(repeated_t values)
{
    return board_find("TinyJoypad", &board, &error) && inputs_parse(&inputs, &board, &values, find_pin, &board, &error);
}

START_TEST(every_builtin_board_loads)
{
    for (const builtin_board_t *row = builtin_boards; row->name; row++)
        ck_assert_msg(board_find(row->name, &board, &error) && *board.title && *board.mcu, "%s", error.text);
    ck_assert(board_find("nano", &board, &error));
    ck_assert_str_eq(board_pin(&board, "d13"), "PB5");
    ck_assert_str_eq(board_pin(&board, "A7"), "ADC7");
    ck_assert_str_eq(board_pin(&board, "A8"), "A8");
}
END_TEST

START_TEST(a_bad_board_names_the_place)
{
    const char *const cases[][2] = {
        {"{\"format\": 1,\n\"mcu\" \"x\"}", "mine.json:2: this is not valid JSON"},
        {"{\"format\": 1, \"base\": \"due\"}", "there is no board 'due'"},
        {"{\"format\": 1, \"pullups\": []}", "pullups"},
        {"{\"format\": 1, \"supply\": \"12V\"}", "1 V to 6 V"},
        {"{\"format\": 1, \"buttons\": [{\"name\": \"a=b\", \"pin\": \"1\"}]}", "only letters"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert(!board_find(scratch_text("mine.json", cases[i][0]), &board, &error));
        assert_contains(error.text, cases[i][1]);
    }
}
END_TEST

START_TEST(the_latest_input_counts_until_it_ends)
{
    ck_assert(parse_on_joypad((repeated_t){{"left@2s", "A0=1V@1s+5s", "4=high@3s"}, 3}));
    const int32_t expected[][2] = {{0, 3000}, {1000, 1000}, {2000, 2400}, {2100, 1000}, {3000, 1000}, {6000, 3000}};
    ps_t time_ps = 0;
    for (size_t i = 0; i < LENGTH(expected); i++, time_ps = inputs_next_change_ps(&inputs, time_ps)) {
        ck_assert_int_eq(time_ps, expected[i][0] * PS_MS);
        ck_assert_int_eq(inputs_millivolts(&inputs, 5, time_ps), expected[i][1]);
        ck_assert_int_eq(inputs_millivolts(&inputs, 4, time_ps), time_ps < 3 * PS_S ? UNDRIVEN : 3000);
    }
    ck_assert(time_ps == PS_FOREVER);
}
END_TEST

START_TEST(a_tap_of_a_key_lasts_long_enough_to_be_seen)
{
    ck_assert(parse_on_joypad((repeated_t){.count = 0}));
    inputs_take_key(&inputs, "z", true, PS_S);
    inputs_take_key(&inputs, "z", false, PS_S);
    ck_assert_int_eq(inputs_millivolts(&inputs, 1, PS_S + 49 * PS_MS), 0);
    ck_assert_int_eq(inputs_millivolts(&inputs, 1, PS_S + 50 * PS_MS), 3000);
}
END_TEST

START_TEST(a_bad_input_names_the_cause)
{
    const char *const cases[][2] = {
        {"A0=2", "not 0, 1 or a voltage"}, {"A0=5V", "0 V to 3 V"}, {"up=1", "up=pressed"}, {"9=1", "no pin '9'"},
        {"1=0@1s+0s", "longer than 0"},    {"1=0@soon", "soon"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert(!parse_on_joypad((repeated_t){{cases[i][0]}, 1}));
        assert_contains(error.text, cases[i][1]);
    }
}
END_TEST

START_TEST(serial_text_comes_in_the_order_of_time)
{
    static serial_input_t serial;
    char sent[16] = "";
    ck_assert(serial_input_parse(&serial, &(repeated_t){{"c\\@\\\\@1s", "a\\x41", "b\\r\\n"}, 3}, &error));
    while (serial_input_next_ps(&serial) == 0)
        APPEND(sent, "%c", serial_input_take(&serial));
    while (serial_input_next_ps(&serial) == PS_S)
        APPEND(sent, "%c", serial_input_take(&serial));
    ck_assert_str_eq(sent, "aAb\r\nc@\\");
    const char *const bad[] = {"me@home", "a\\", "\\x4", "@1s"};
    for (size_t i = 0; i < LENGTH(bad); i++)
        ck_assert(!serial_input_parse(&serial, &(repeated_t){{bad[i]}, 1}, &error));
}
END_TEST

SUITE(board, every_builtin_board_loads, a_bad_board_names_the_place, the_latest_input_counts_until_it_ends,
      a_tap_of_a_key_lasts_long_enough_to_be_seen, a_bad_input_names_the_cause, serial_text_comes_in_the_order_of_time)
