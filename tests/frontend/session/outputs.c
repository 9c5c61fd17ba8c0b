/* What the command refuses to write. */
#include "tests/frontend/session/command.h"

START_TEST(the_input_is_not_overwritten)
{
    static const char *const commands[] = {"run t.oled --png t.oled", "run - --json ./t.oled <t.oled",
                                           "convert t.oled -o t.oled"};
    for (size_t i = 0; i < LENGTH(commands); i++) {
        outcome_t outcome = oledemu("cmd AF", commands[i]);
        ck_assert_int_eq(outcome.status, 2);
        assert_contains(outcome.err, "is an input");
        ck_assert_str_eq(read_scratch("t.oled", NULL), "cmd AF\n");
    }
}
END_TEST

START_TEST(frames_need_a_folder)
{
    assert_contains(oledemu("cmd AF", "run t.oled --frames -").err, "--frames needs a folder");
}
END_TEST

START_TEST(a_line_end_in_a_name_starts_no_line_of_the_report)
{
    scratch_text("a\nerror.oled", "cmd 81\n");
    const char *report = oledemu("", "run 'a\nerror.oled'").out;
    assert_contains(report, "a\\nerror.oled:1");
    ck_assert_ptr_null(strstr(report, "\nerror.oled"));
}
END_TEST

SUITE(outputs, the_input_is_not_overwritten, frames_need_a_folder, a_line_end_in_a_name_starts_no_line_of_the_report)
