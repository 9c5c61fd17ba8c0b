/* Init code as source. */
#include "tests/frontend/view/desk.h"

#define CODE                                                                       \
    "/* two\r\n   lines */\r\nvoid oled_init(void) {\r\n\toled_command(0xAE);\r\n" \
    "\toled_command(0x8D); oled_command(0x14); oled_command(0xA1); // \xB5\r\n"    \
    "\toled_command(0xC8); oled_command(0xA6); oled_command(0xA4); oled_command(0xAF);\r\n}\r\n"

START_TEST(a_line_leads_to_each_of_its_commands)
{
    debugger_t *debugger = desk_open("init.c", CODE);
    const source_text_t *source = &debugger->summary.source;
    ck_assert_uint_eq(source->count, 7);
    ck_assert(source->lines[1].begins_in_comment && !source->lines[2].begins_in_comment);
    ck_assert_str_eq(source->lines[3].text, "    oled_command(0xAE);");
    assert_contains(source->lines[4].text, "// µ");
    const char *commands[] = {"8D 14", "A1", "8D 14"};
    for (size_t i = 0; i < LENGTH(commands); i++) {
        debugger_go_to_line(debugger, 5);
        ck_assert(is_at_command(debugger, commands[i]));
    }
    debugger_go_to_line(debugger, 1);
    debugger_go_to_line(debugger, 99);
    ck_assert(is_at_command(debugger, "8D 14"));
    debugger_free(debugger);
}
END_TEST

/* Each character becomes the first letter of its kind. */
static words_t kinds_of(const char *text)
{
    words_t kinds = {""};
    bool is_in_comment = false;
    syntax_t syntax;
    for (size_t at = 0, length; text[at]; at += length) {
        length = source_text_piece(text + at, &is_in_comment, &syntax);
        memset(kinds.text + at, "pcns"[syntax], length);
    }
    return kinds;
}

START_TEST(comments_numbers_and_strings_are_told_apart)
{
    const char *cases[][2] = {{"a1(0x8D)/*1*/2", "pppnnnnpcccccn"},
                              {"\"/*\\\"\"1//", "ssssssncc"},
                              {"#if 1", "ppppn"},
                              {"1 # it's", "npcccccc"},
                              {"/*/", "ccc"},
                              {"'\\", "sp"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        words_t kinds = kinds_of(cases[i][0]);
        ck_assert_str_eq(kinds.text, cases[i][1]);
    }
}
END_TEST

SUITE(view_source_text, a_line_leads_to_each_of_its_commands, comments_numbers_and_strings_are_told_apart)
