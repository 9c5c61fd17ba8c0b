/* One slip is put into a working init. The first finding has to name it, at its own line, and its edit has to undo it.
 */
#include "emu/instance.h"
#include "tests/bench.h"

#include <stdio.h>
#include <string.h>

#define PANEL "ssd1306-128x64"

/* The line with the number n is init[n - 1]. */
static const char *const init[] = {
    "cmd AE", "cmd D5 80", "cmd A8 3F", "cmd D3 00", "cmd 40", "cmd 8D 14",    "cmd 20 00",    "cmd A1",
    "cmd C8", "cmd DA 12", "cmd 81 9F", "cmd A6",    "cmd AF", "cmd 21 00 7F", "cmd 22 00 07", "data 5A*1024",
};

static oledemu_t *with_line(unsigned number, const char *instead)
{
    char lines[512] = "";
    for (unsigned i = 0; i < LENGTH(init); i++)
        snprintf(lines + strlen(lines), sizeof lines - strlen(lines), "%s; ", i + 1 == number ? instead : init[i]);
    return bench(PANEL, lines);
}

static const char *edit_in_words(const edit_t *edit)
{
    static char text[200];
    ck_assert(edit && edit->kind == EDIT_BYTES);
    snprintf(text, sizeof text, "%u:-%u+%s", (unsigned)edit->at.byte_index, edit->removed,
             hex_words(edit->bytes, edit->count).text);
    return text;
}

START_TEST(each_kind_of_slip_is_named_at_its_line)
{
    static const struct {
        unsigned line;
        const char *instead, *rule, *consequence, *edit;
    } cases[] = {
        {6, "cmd 8D 10", "power.pump-off", NULL, "9:-2+8D 14"},
        {7, "cmd 20 02", "ram.page-overrun", "ram.unwritten", "11:-2+20 00"},
        {6, "cmd 8D", "command.parameter-missing", "power.pump-off", "10:-0+14"},
        {6, "data 8D 14", "command.sent-as-data", "power.pump-off", "9:-2+8D 14"},
        {13, "data AF", "command.sent-as-data", "panel.display-off", "20:-1+AF"},
        {13, "cmd AE", "command.mistyped", "panel.display-off", "20:-1+AF"},
        {8, "cmd E1", "command.mistyped", "panel.mirrored", "13:-1+A1"},
        {8, "cmd 81", "command.mistyped", "panel.upside-down", "13:-1+A1"},
        {10, "cmd DA 0C", "command.wrong-base", "panel.pad-layout", "16:-1+12"},
        {3, "cmd A8 63", "command.wrong-base", "panel.multiplex", "5:-1+3F"},
        {14, "cmd 21 00", "command.parameter-missing", NULL, "23:-0+7F"},
        {6, "cmd 8D; data 14", "command.parameter-as-data", "power.pump-off", "10:-1+14"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = with_line(cases[i].line, cases[i].instead);
        const oledemu_finding_t *first = oledemu_finding(oled, 0);
        ck_assert_msg(first && strcmp(first->rule, cases[i].rule) == 0 && first->line == cases[i].line,
                      "%s: %s at line %u", cases[i].instead, first ? first->rule : "nothing", first ? first->line : 0);
        ck_assert_ptr_null(first->cause);
        ck_assert_str_eq(edit_in_words(inspect_fix(oled, 0)), cases[i].edit);
        if (cases[i].consequence)
            ck_assert_ptr_eq(finding_of(oled, cases[i].consequence)->cause, first);
    }
}

START_TEST(a_command_that_was_left_out_is_not_blamed_on_another)
{
    static const struct {
        unsigned line;
        const char *rule, *bytes;
    } cases[] = {{6, "power.pump-off", "8D 14"}, {8, "panel.mirrored", "A1"}, {13, "panel.display-off", "AF"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const oledemu_finding_t *first = oledemu_finding(with_line(cases[i].line, "wait 1us"), 0);
        ck_assert_str_eq(first->rule, cases[i].rule);
        ck_assert_ptr_nonnull(strstr(first->fix, cases[i].bytes));
    }
}

/* Changing 2F to 2E would clear the finding too. */
START_TEST(a_fault_that_is_what_it_says_gets_no_other_cause)
{
    oledemu_t *oled = with_line(13, "cmd AF 26 00 00 00 07 00 FF 2F");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "scroll.ram-access");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_NOTE), 1);
    ck_assert_uint_eq(oledemu_count(with_line(0, ""), OLEDEMU_NOTE), 0);
}

/* Changing A1 to A3 would swallow C8 and DA, and so hide two findings at once. */
START_TEST(a_good_command_is_not_blamed_for_wrong_values_after_it)
{
    oledemu_t *oled = bench("ssd1305-128x32", "cmd AE A8 1F 20 00 A1 C8 DA 02 21 00 7F 22 00 03; data 5A*512; cmd AF");
    ck_assert(oledemu_found(oled, "panel.pad-layout") && !oledemu_found(oled, "command.mistyped"));
}

/* Changing A1 to B1 would bring back the earlier A0. */
START_TEST(a_wrong_setting_is_not_taken_for_a_typo_of_another_command)
{
    oledemu_t *oled =
        bench("sh1107-128x128", "cmd AE; cmd A0; cmd AF; cmd C0; cmd A1; cmd B0; cmd 00; cmd 10; data 5A*128");
    ck_assert(oledemu_found(oled, "panel.mirrored") && !oledemu_found(oled, "command.mistyped"));
}

START_TEST(the_parameter_count_of_another_chip_is_named)
{
    oledemu_t *oled = with_line(16, "data 5A*1024; cmd 29 00 00 00 07 01 00 7F");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "command.parameter-extra");
    ck_assert_str_eq(edit_in_words(inspect_fix(oled, 0)), "1057:-2+");
    oled = bench("ssd1309-128x64", "set assume-init; cmd 81 7F; cmd D5 80; cmd A8 3F; cmd 29 00 00 00 07 01; cmd 2F");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "command.parameter-missing");
    ck_assert_ptr_nonnull(strstr(oledemu_finding(oled, 0)->message, "right for the SSD1306"));
}

START_TEST(two_slips_get_two_causes)
{
    oledemu_t *oled =
        bench(PANEL, "cmd 8D 14; cmd 20 00; data A1; cmd C8; cmd DA 0C; cmd AF; cmd 21 00 7F; data 5A*1024");
    ck_assert_ptr_eq(finding_of(oled, "panel.mirrored")->cause, finding_of(oled, "command.sent-as-data"));
    ck_assert_ptr_eq(finding_of(oled, "panel.pad-layout")->cause, finding_of(oled, "command.wrong-base"));
}

START_TEST(a_slip_is_found_after_a_long_run)
{
    for (unsigned fades = 0; fades <= 1; fades++) {
        oledemu_t *oled = with_line(0, "");
        for (unsigned frame = 0; frame < 1000; frame++)
            play(oled, "%s; cmd 21 00 7F; cmd 22 00 07; data 5A*1024; wait 1s", fades ? "cmd 81 80" : "wait 1ms");
        play(oled, "cmd AE; wait 1s; pin res 0; wait 1ms; pin res 1; wait 1ms; cmd AF");
        ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "power.init-undone");
        ck_assert_ptr_nonnull(strstr(oledemu_finding(oled, 0)->fix, "8D 14"));
    }
}

START_TEST(a_slip_in_the_init_is_still_found_after_a_long_run)
{
    oledemu_t *oled = with_line(8, "data A1");
    for (unsigned frame = 0; frame < 1000; frame++)
        play(oled, "cmd 81 80; cmd 21 00 7F; cmd 22 00 07; data 5A*1024; wait 1s");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "command.sent-as-data");
}

START_TEST(a_cause_is_as_bad_as_its_worst_consequence_that_is_not_allowed)
{
    oledemu_t *oled = with_line(6, "data 8D 14");
    ck_assert_int_eq(oledemu_finding(oled, 0)->severity, OLEDEMU_ERROR);
    ck_assert_int_eq(oledemu_allow(oled, "power.pump-off,power.no-such-rule"), OLEDEMU_INVALID);
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_ERROR), 2);
    ck_assert_int_eq(oledemu_allow(oled, "power.*"), OLEDEMU_OK);
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_WARNING), 0);
    ck_assert(finding_of(oled, "power.pump-off")->allowed && finding_of(oled, "command.sent-as-data")->allowed);
}

START_TEST(a_fault_of_the_bus_accounts_for_what_it_garbles)
{
    oledemu_t *oled = bench(PANEL, "bus i2c; i2c-start 3C; i2c-nack; i2c-send 00 8D 14 A1 C8; i2c-stop; cmd AF");
    const oledemu_finding_t *first = oledemu_finding(oled, 0);
    ck_assert(strcmp(first->rule, "bus.no-ack") == 0 && first->severity == OLEDEMU_ERROR);
    ck_assert_ptr_eq(finding_of(oled, "power.pump-off")->cause, first);
    oled = bench("sh1106-128x64", "cmd 8D 14 20 00 A1 C8 AF 21 00 7F 22 00 07; data 5A*1024");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "panel.wrong-driver");
    ck_assert_ptr_eq(finding_of(oled, "command.undefined")->cause, oledemu_finding(oled, 0));
}

/* A8 5F would put the picture in its place, but the multiplex ratio would still be wrong. */
START_TEST(a_value_is_not_corrected_to_another_wrong_one)
{
    oledemu_t *oled = bench("sh1107-64x128", "cmd AE; cmd A1; cmd C8; cmd A8 7F; cmd D3 00; cmd D5 51; cmd AF");
    for (unsigned page = 0; page < 16; page++)
        play(oled, "cmd %02X 00 10; data 5A*64", 0xB0 + page);
    ck_assert(oledemu_found(oled, "panel.multiplex") && !oledemu_found(oled, "command.mistyped"));
}

START_TEST(a_command_that_is_sent_as_one_more_parameter_is_found)
{
    oledemu_t *oled =
        bench("ssd1322-256x64", "cmd A0; data 14 11; cmd CA; data 3F; cmd B8; data 00 02 08 0D 14 1A 20 28;"
                                "data 30; data 38; data 40; data 48 50 60 70; data 00; cmd AF");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "command.sent-as-data");
    ck_assert_str_eq(edit_in_words(inspect_fix(oled, 0)), "22:-1+00");
}

START_TEST(a_reset_that_only_changes_the_look_is_a_cause_too)
{
    oledemu_t *oled = bench(PANEL, "cmd A1; pin res 0; pin res 1; cmd 8D 14; cmd C8; cmd 20 00; data 5A*1024; cmd AF");
    ck_assert_ptr_eq(finding_of(oled, "panel.mirrored")->cause, finding_of(oled, "power.init-undone"));
    ck_assert_int_eq(oledemu_finding(oled, 0)->severity, OLEDEMU_WARNING);
}

/* A search works out the habits of the input, so it would set this one again. */
static bool searches_again(oledemu_t *oled, const char *lines)
{
    ck_assert_ptr_nonnull(oledemu_finding(oled, 0));
    oled->causes.search.habits.keeps_commands_whole = false;
    play(oled, "%s", lines);
    oledemu_finding(oled, 0);
    return oled->causes.search.habits.keeps_commands_whole;
}

START_TEST(the_search_runs_again_only_when_the_findings_change)
{
    oledemu_t *oled = with_line(13, "data AF");
    ck_assert(!searches_again(oled, "cmd 21 00 7F; cmd 22 00 07; data 5A*1024"));
    ck_assert(searches_again(oled, "cmd 81 10"));
    ck_assert(searches_again(oled, "cmd FE"));
    oled = with_line(8, "data A1");
    ck_assert(!searches_again(oled, "cmd 81 80"));
    ck_assert(searches_again(oled, "cmd AE AF"));
    ck_assert(!searches_again(oled, "cmd A1; cmd 21 00 7F; cmd 22 00 07; data 5A*1024"));
    ck_assert_uint_eq(oled->causes.count, 0);
}

START_TEST(a_snapshot_does_not_keep_the_causes_of_another_state)
{
    static uint8_t snapshot[OLEDEMU_MEMORY_BYTES];
    oledemu_snapshot(with_line(13, "cmd AE"), snapshot, sizeof snapshot);
    oledemu_t *oled = with_line(13, "data AF");
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "command.sent-as-data");
    oledemu_restore(oled, snapshot, sizeof snapshot);
    ck_assert_str_eq(oledemu_finding(oled, 0)->rule, "command.mistyped");
}

START_TEST(a_snapshot_does_not_keep_a_diagnosis)
{
    static uint8_t snapshot[OLEDEMU_MEMORY_BYTES];
    oledemu_t *oled = with_line(13, "data AF");
    ck_assert(oledemu_found(oled, "panel.display-off"));
    oledemu_snapshot(oled, snapshot, sizeof snapshot);
    oledemu_restore(oled, snapshot, sizeof snapshot);
    play(oled, "cmd AF");
    ck_assert(!oledemu_found(oled, "panel.display-off"));
}

START_TEST(nothing_is_replayed_without_a_reason)
{
    static const char *const cases[] = {"cmd A6", "cmd A0 C0; data 5A*1024", "rail vdd 3.6V"};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, "cmd 8D 14 20 00; data 5A*1024; cmd AF");
        play(oled, "%s", cases[i]);
        oledemu_finding(oled, 0);
        ck_assert_msg(!oled->causes.search.suspects.log, "%s", cases[i]);
    }
    oledemu_t *oled = with_line(6, "data 8D 14");
    instance_apply(oled, &(event_t){.kind = EVENT_GAP}, NULL);
    ck_assert(!oledemu_found(oled, "command.sent-as-data") && !oled->causes.search.trial.real);
}

START_TEST(a_finding_is_put_where_its_wrong_value_was_sent)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 A1 C8; wait 1ms; cmd 20 02; wait 1ms; cmd AF; data 5A*1024");
    const oledemu_finding_t *first = oledemu_finding(oled, 0);
    ck_assert_str_eq(first->rule, "ram.page-overrun");
    ck_assert(first->line == 3 && first->byte_index == 5 && first->time_ps == OLEDEMU_MS);
}

START_TEST(a_slip_that_changes_the_picture_is_found_at_any_line)
{
    static const struct {
        unsigned line;
        const char *instead;
    } cases[] = {
        {7, "data 20 00"}, {8, "data A1"},   {9, "data C8"},   {2, "cmd D5"},    {3, "cmd A8"},     {4, "cmd D3"},
        {7, "cmd 20"},     {10, "cmd DA"},   {3, "cmd A8 1F"}, {4, "cmd D3 08"}, {5, "cmd 50"},     {6, "cmd 8C 14"},
        {6, "cmd 8D 0E"},  {7, "cmd 60 00"}, {9, "cmd C9"},    {9, "cmd D8"},    {10, "cmd DA 32"}, {13, "cmd EF"},
        {13, "cmd AB"},    {13, "cmd 8F"},   {12, "cmd A5"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = with_line(cases[i].line, cases[i].instead);
        const oledemu_finding_t *first = oledemu_finding(oled, 0);
        ck_assert_msg(first && first->line == cases[i].line, "%s: %s at line %u", cases[i].instead,
                      first ? first->rule : "nothing", first ? first->line : 0);
    }
}

START_TEST(three_slips_get_three_edits)
{
    oledemu_t *oled = bench(PANEL, "cmd AE; cmd A8 63; cmd D3 00; cmd 8D 14; cmd 20 00; data A1; cmd C8; cmd DA 0C;"
                                   "cmd AF; cmd 21 00 7F; data 5A*1024");
    char text[200] = "";
    oledemu_finding(oled, 0);
    for (uint32_t line = 1; line <= 11; line++)
        for (const cause_t *cause = oled->causes.items; cause < oled->causes.items + oled->causes.count; cause++)
            if (cause->slip.at.line == line)
                APPEND(text, "%s; ", edit_in_words(&cause->slip.edit));
    ck_assert_str_eq(text, "3:-1+3F; 10:-1+A1; 13:-1+12; ");
}

/* The slips lie side by side, and the edit of one ends where that of the other begins. */
START_TEST(neighbouring_slips_are_both_found)
{
    static const char *const cases[] = {"data A1; cmd DA 0C", "cmd DA 0C; data A1"};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(
            PANEL, words_of("cmd 8D 14; cmd 20 00; cmd C8; %s; cmd AF; cmd 21 00 7F; data 5A*1024", cases[i]).text);
        ck_assert(oledemu_found(oled, "command.sent-as-data") && oledemu_found(oled, "command.wrong-base"));
    }
}

/* Undoing the slip lights the glass, and only then does the wrong orientation show. */
START_TEST(a_fault_that_the_dark_glass_hid_does_not_count_against_the_slip)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14; cmd 20 00; cmd C8; cmd DA 02; data AF; cmd 21 00 7F; data 5A*1024");
    ck_assert_ptr_eq(finding_of(oled, "panel.display-off")->cause, finding_of(oled, "command.sent-as-data"));
    ck_assert_ptr_nonnull(finding_of(oled, "command.sent-as-data"));
}

/* Running the data as AF would end one error and bring another, because the pump is off. */
START_TEST(a_correction_that_leaves_the_glass_dark_is_no_cause)
{
    oledemu_t *oled = bench(PANEL, "cmd A8 3F; cmd 20 00; cmd A1; cmd C8; data AF; cmd 21 00 7F; data 5A*1024");
    ck_assert(oledemu_found(oled, "panel.display-off") && !oledemu_found(oled, "command.sent-as-data"));
    oled = bench(PANEL, "cmd 8D 14; cmd 20 00; cmd C8; cmd AF; cmd 21 00 7F; data 5A*1024");
    ck_assert(oledemu_found(oled, "panel.mirrored") && !oledemu_found(oled, "command.mistyped"));
}

START_TEST(an_error_that_no_slip_explains_does_not_stop_the_search)
{
    oledemu_t *oled =
        bench(PANEL, "rail vdd 3.5V; cmd 8D 14; cmd 20 00; data A1; cmd C8; cmd AF; cmd 21 00 7F; data 5A*1024");
    ck_assert_ptr_eq(finding_of(oled, "panel.mirrored")->cause, finding_of(oled, "command.sent-as-data"));
    ck_assert(finding_of(oled, "panel.mirrored")->cause && !finding_of(oled, "power.voltage-range")->cause);
}

/* Most wrong bits in the commands before it would clear a note, so more slips are promising than are kept. */
START_TEST(the_likeliest_slip_is_kept_among_many)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14; cmd A1; cmd C8; cmd 20 00; cmd AF");
    play(oled, "data 5A*1024; cmd 41; cmd A7; cmd 23 20; cmd A5; cmd A8 3E; cmd D5 8F; cmd DA 0C");
    ck_assert_ptr_eq(finding_of(oled, "panel.pad-layout")->cause, finding_of(oled, "command.wrong-base"));
    ck_assert_ptr_nonnull(finding_of(oled, "command.wrong-base"));
    ck_assert_uint_eq(oled->causes.search.promising_count, MAX_PROMISING);
}

START_TEST(the_start_of_a_scroll_that_was_just_set_up_is_no_typo)
{
    static const char *const between[] = {"cmd A3 20 40", "cmd A3 20 40; data 5A*1024"};
    for (size_t i = 0; i < LENGTH(between); i++) {
        oledemu_t *oled = with_line(0, "");
        play(oled, "cmd 29 00 00 07 01 3F; %s; cmd 2F; data 5A*1024", between[i]);
        ck_assert(oledemu_found(oled, "scroll.area") && oledemu_found(oled, "scroll.ram-access"));
        ck_assert_int_eq(oledemu_found(oled, "command.mistyped"), i == 1);
    }
}

SUITE(cause_search, a_snapshot_does_not_keep_a_diagnosis, the_start_of_a_scroll_that_was_just_set_up_is_no_typo,
      three_slips_get_three_edits, neighbouring_slips_are_both_found,
      a_fault_that_the_dark_glass_hid_does_not_count_against_the_slip,
      a_correction_that_leaves_the_glass_dark_is_no_cause, an_error_that_no_slip_explains_does_not_stop_the_search,
      the_likeliest_slip_is_kept_among_many, a_reset_that_only_changes_the_look_is_a_cause_too,
      the_search_runs_again_only_when_the_findings_change, a_snapshot_does_not_keep_the_causes_of_another_state,
      nothing_is_replayed_without_a_reason, a_finding_is_put_where_its_wrong_value_was_sent,
      a_slip_that_changes_the_picture_is_found_at_any_line, a_value_is_not_corrected_to_another_wrong_one,
      a_command_that_is_sent_as_one_more_parameter_is_found, a_wrong_setting_is_not_taken_for_a_typo_of_another_command,
      a_good_command_is_not_blamed_for_wrong_values_after_it, each_kind_of_slip_is_named_at_its_line,
      a_command_that_was_left_out_is_not_blamed_on_another, a_fault_that_is_what_it_says_gets_no_other_cause,
      the_parameter_count_of_another_chip_is_named, two_slips_get_two_causes, a_slip_is_found_after_a_long_run,
      a_slip_in_the_init_is_still_found_after_a_long_run,
      a_cause_is_as_bad_as_its_worst_consequence_that_is_not_allowed, a_fault_of_the_bus_accounts_for_what_it_garbles)
