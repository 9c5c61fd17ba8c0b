#include "frontend/session/known_names.h"
#include "frontend/session/option_table.h"
#include "tests/frontend/session/command.h"

START_TEST(the_help_of_a_command_has_its_own_options_and_no_others)
{
    for (verb_t verb = 0; verb < VERB_COUNT; verb++) {
        outcome_t run = oledemu("", words_of("%s --help", verb_table[verb].name).text);
        ck_assert_int_eq(run.status, 0);
        for (const option_row_t *row = option_table; row->name; row++) {
            words_t start =
                row->letter ? words_of("\n  -%c, --%s ", row->letter, row->name) : words_of("\n  --%s ", row->name);
            ck_assert_msg(!!strstr(run.out, start.text) == verb_takes(verb, row), "%s --%s", verb_table[verb].name,
                          row->name);
        }
        ck_assert((strstr(run.out, "INPUT") != NULL) == (verb <= VERB_VIEW));
        for (const char *line = run.out; *line; line += strcspn(line, "\n") + 1)
            ck_assert_uint_le(strcspn(line, "\n"), 100);
    }
}

START_TEST(the_first_help_lists_the_commands_and_not_their_options)
{
    const char *help = oledemu("", "--help").out;
    for (verb_t verb = 0; verb < VERB_COUNT; verb++)
        assert_contains(help, words_of("\n  %s ", verb_table[verb].name).text);
    assert_contains(help, "Examples:\n  oledemu run ");
    ck_assert_ptr_null(strstr(help, "--assume-init"));
}

START_TEST(every_example_is_a_valid_command_line)
{
    for (const verb_row_t *row = verb_table; row < verb_table + VERB_COUNT; row++) {
        for (size_t i = 0; i < LENGTH(row->examples); i++) {
            char line[200], *words[16];
            int count = 0;
            snprintf(line, sizeof line, "oledemu %s %.*s", row->name, (int)strcspn(row->examples[i], ">"),
                     row->examples[i]);
            for (char *word = strtok(line, " "); word; word = strtok(NULL, " "))
                words[count++] = word;
            words[count] = NULL;
            options_t options;
            error_text_t error;
            ck_assert_msg(options_parse(count, words, &options, &error), "%s: %s", row->examples[i], error.text);
        }
    }
}

/* Scripts depend on these, so a new panel must not take the place of one. */
START_TEST(a_chip_stands_for_its_commonest_panel)
{
    static const char *const pairs[][2] = {{"SSD1305", "ssd1305-128x64"},  {"ssd1306", "ssd1306-128x64"},
                                           {"ssd1309", "ssd1309-128x64"},  {"ssd1315", "ssd1315-128x64"},
                                           {"ssd1316", "ssd1316-128x32"},  {"ssd1322", "ssd1322-256x64"},
                                           {"ssd1327", "ssd1327-128x128"}, {"sh1101a", "tod9m0041"},
                                           {"sh1106", "sh1106-128x64"},    {"sh1107", "sh1107-128x128"}};
    for (size_t i = 0; i < LENGTH(pairs); i++)
        ck_assert_str_eq(panel_named(pairs[i][0])->name, pairs[i][1]);
    assert_contains(oledemu("cmd AF", "run t.oled --panel sh1106").out, "Panel sh1106-128x64 (SH1106, 128 x 64).");
}

START_TEST(a_misspelt_name_gets_the_nearest_ones)
{
    static const char *const cases[][2] = {
        {"panels sdd1306", "Did you mean ssd1306?"},
        {"panels sh1160", "Did you mean sh1106?"},
        {"panels SSD1306_128X32", "Did you mean ssd1306-128x32?"},
        {"run t.oled -p ssd1306-128", "Did you mean ssd1306-128x32 or ssd1306-128x64?"},
        {"panels 128x32", "ssd1305-128x32, ssd1306-128x32 or ssd1316-128x32?"},
        {"panels st7565", "'st7565'. 'oledemu panels'"},
        {"rules pump-off", "Did you mean power.pump-off?"},
        {"run t.oled --allow timing,panel.mirored", "Did you mean panel.mirrored?"},
        {"veiw", "Did you mean view?"},
        {"run t.oled --colour", "Did you mean --color?"},
        {"run t.oled -z", "'-z'. 'oledemu run --help'"},
        {"panels --pannel", "'--pannel'. 'oledemu panels --help'"},
        {"completions fish", "none for 'fish'"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        outcome_t run = oledemu("cmd AF", cases[i][0]);
        ck_assert_int_eq(run.status, 2);
        assert_contains(run.err, cases[i][1]);
    }
}

SUITE(help, the_help_of_a_command_has_its_own_options_and_no_others,
      the_first_help_lists_the_commands_and_not_their_options, every_example_is_a_valid_command_line,
      a_chip_stands_for_its_commonest_panel, a_misspelt_name_gets_the_nearest_ones)
