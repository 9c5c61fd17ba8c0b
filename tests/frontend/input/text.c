/* What all readers share: sources, text and numbers. */
#include "frontend/input/limits.h"
#include "frontend/input/number.h"
#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char large[LIMIT_LINE_BYTES + 100];

static const recording_t *record_bytes(const void *bytes, size_t count)
{
    return record_file(scratch_file("input.oled", bytes, count), NULL);
}
#define RECORD_LITERAL(literal) record_bytes(literal, sizeof(literal) - 1)

START_TEST(every_encoding_and_line_end_gives_the_same_text)
{
    const char *expected = "cmd AE; wait 5000000; ";
    ck_assert_str_eq(RECORD_LITERAL("\xEF\xBB\xBF"
                                    "cmd AE\r\nwait 5\xC2\xB5s\r\n")
                         ->events,
                     expected);
    ck_assert_str_eq(RECORD_LITERAL("cmd\xA0"
                                    "AE # \xE9"
                                    "cran\rwait 5\xB5s\r")
                         ->events,
                     expected);
    ck_assert_str_eq(RECORD_LITERAL("cmd\xC2\xA0"
                                    "AE\nwait 5us\n\0")
                         ->events,
                     expected);

    ck_assert_str_eq(RECORD_LITERAL("```\n\033[0;32mcmd ＡＥ，\033[0m\nwait 5us\n```")->events, expected);

    const uint16_t text[] = u"\uFEFFcmd AE # \U0001F600\r\nwait 5\u03BCs";
    for (size_t form = 0; form < 4; form++) {
        size_t count = 0, is_big = form & 1;
        for (const uint16_t *unit = text + form / 2; *unit; unit++, count += 2) {
            large[count + is_big] = (char)*unit;
            large[count + !is_big] = (char)(*unit >> 8);
        }
        ck_assert_str_eq(record_bytes(large, count)->events, expected);
    }
}
END_TEST

START_TEST(lines_are_counted_across_blocks)
{
    size_t length = 0;
    for (int line = 0; line < 100000; line++)
        length += (size_t)sprintf(large + length, "#\r\n");
    length += (size_t)sprintf(large + length, "cmd XX\r\n");
    assert_contains(record_bytes(large, length)->error.text, "input.oled:100001: ");
}
END_TEST

START_TEST(what_cannot_be_read_gets_its_cause)
{
    assert_refused("", "input: the file is empty");
    assert_refused(" \r\n\n", "empty");
    assert_contains(record_file(scratch_path("missing\033"), NULL)->error.text, "missing?: the file cannot be opened");
    assert_contains(RECORD_LITERAL("\1\2\3\4\5\6\0\0\x80\x90")->error.text, "not in a known format");
    assert_contains(RECORD_LITERAL("cmd AE\ncmd A\0F\n")->error.text, ":2: the line holds a zero byte");
    memset(large, '#', sizeof large);
    assert_contains(record_bytes(large, sizeof large)->error.text, ":1: the line is longer than the limit");
}
END_TEST

START_TEST(a_pipe_is_read_like_a_file)
{
    int ends[2], saved = dup(STDIN_FILENO);
    ck_assert(pipe(ends) == 0 && write(ends[1], "cmd AF\n", 7) == 7 && close(ends[1]) == 0);
    dup2(ends[0], STDIN_FILENO);
    ck_assert_str_eq(record_file("-", NULL)->events, "cmd AF; ");
    dup2(saved, STDIN_FILENO);
}
END_TEST

START_TEST(times_are_exact)
{
    static const struct {
        const char *text;
        instant_t instant;
    } cases[] = {
        {"0.101022500000000", {0, 101022500000}}, {"1,05E-05", {0, 10500000}}, {"-0.25", {-1, 750000000000}},
        {"31536000.000001", {31536000, 1000000}}, {".9999999999995", {1, 0}},  {"0e999999999999", {0, 0}},
    };
    instant_t instant;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert(parse_instant(cases[i].text, 0, &instant));
        ck_assert(instant.seconds == cases[i].instant.seconds && instant.ps == cases[i].instant.ps);
    }
    static const char *const others[] = {"", ".", "1e", "1.2.3", "0x10", "1e18", "nan"};
    for (size_t i = 0; i < LENGTH(others); i++)
        ck_assert_msg(!parse_instant(others[i], 0, &instant), "%s", others[i]);
}
END_TEST

START_TEST(quantities_take_their_units)
{
    error_text_t error;
    ps_t duration_ps;
    uint32_t hertz;
    ck_assert(parse_duration("720h", &duration_ps, &error) && duration_ps == PS_LIMIT);
    ck_assert(!parse_duration("2592000.000000000001s", &duration_ps, &error));
    ck_assert(parse_frequency("12.5 MHz", &hertz, &error) && hertz == 12500000);
    ck_assert(parse_frequency("400k", &hertz, &error) && hertz == 400000);
    ck_assert(!parse_frequency("5GHz", &hertz, &error) && !parse_frequency("0", &hertz, &error));
}
END_TEST

SUITE(text, every_encoding_and_line_end_gives_the_same_text, lines_are_counted_across_blocks,
      what_cannot_be_read_gets_its_cause, a_pipe_is_read_like_a_file, times_are_exact, quantities_take_their_units)
