/* What the command does with code that it can read only in part. */
#include "tests/frontend/session/command.h"

static outcome_t run_code(const char *code, const char *options)
{
    char arguments[200];
    snprintf(arguments, sizeof arguments, "run %s %s", scratch_text("init.c", code), options);
    return oledemu("", arguments);
}

START_TEST(a_partial_reading_is_never_blamed)
{
    outcome_t outcome = run_code("cmd(0xAE); cmd(K2); cmd(0x14); cmd(0xAF);", "--panel ssd1306-128x64");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "-D K2=VALUE");
    ck_assert_str_eq(outcome.out, "");
    outcome = run_code("cmd(0xAE); cmd(K2); cmd(0x14); cmd(0xAF);", "--panel ssd1306-128x64 -DK2=0x8D");
    ck_assert_int_eq(outcome.status, 0);
    assert_contains(outcome.out, "0 errors, 0 warnings");
}
END_TEST

START_TEST(only_the_right_picture_is_shown)
{
    const char *code = "cmd(0x8D, 0x14); extra(); cmd(0xA8, 63); cmd(0xAF);";
    outcome_t outcome = run_code(code, "--panel ssd1306-128x64");
    ck_assert_int_eq(outcome.status, 0);
    assert_contains(outcome.out, "2 warnings about the input. The input could be read only in part");
    ck_assert_int_eq(run_code(code, "--panel ssd1306-128x32").status, 2);
}
END_TEST

START_TEST(code_is_never_told_to_assume_an_init)
{
    outcome_t outcome = run_code("cmd(0xB0); write_data(1);", "--panel ssd1306-128x64");
    ck_assert_int_eq(outcome.status, 1);
    ck_assert_ptr_null(strstr(outcome.out, "assume-init"));
}
END_TEST

START_TEST(a_swallowed_af_is_not_assumed)
{
    outcome_t outcome = run_code("void init(void) { cmd(0xAE); cmd(0x8D); cmd(0x14); cmd(0xA1); cmd(0xC8);\n"
                                 "cmd(0x81);\ncmd(0xAF); }",
                                 "--panel ssd1306-128x64");
    ck_assert_int_eq(outcome.status, 1);
    assert_contains(outcome.out, "81 (contrast) needs a parameter");
}
END_TEST

SUITE(doubt, a_swallowed_af_is_not_assumed, a_partial_reading_is_never_blamed, only_the_right_picture_is_shown,
      code_is_never_told_to_assume_an_init)
