/* Changing the options in the window, and the advice that asks for it. */
#include "frontend/view/model/menu.h"
#include "tests/frontend/view/desk.h"

static menu_row_t row_named(const debugger_t *debugger, const char *name)
{
    menu_row_t rows[MAX_MENU_ROWS];
    unsigned index = menu_rows(debugger, rows);
    while (index && strcmp(rows[index - 1].name.text, name) != 0)
        index--;
    ck_assert_msg(index, "there is no row %s", name);
    return rows[index - 1];
}

/* Takes the first choice that the filter leaves. */
static void pick(debugger_t *debugger, const char *name, const char *filter)
{
    choice_t choices[MAX_CHOICES];
    menu_row_t row = row_named(debugger, name);
    ck_assert_uint_gt(menu_choices(debugger, &row, filter, choices), 0);
    desk_change(debugger, choices[0].options);
}

static void follow_finding(debugger_t *debugger, rule_id_t rule, const char *label)
{
    const saved_finding_t *saved = find_finding(debugger, rule_table[rule].name);
    ck_assert_ptr_nonnull(saved);
    words_t option = saved->option;
    ck_assert_msg(strcmp(advice_label(option.text).text, label) == 0, "'%s' has another label", option.text);
    desk_change(debugger, option.text);
    ck_assert(!has_finding(debugger, rule_table[rule].name));
}

START_TEST(the_advice_of_a_finding_clears_it)
{
    debugger_t *debugger = desk_open("a.oled", MONO "data FF*128\n");
    follow_finding(debugger, RULE_NO_INIT, "Assume the init");
    ck_assert_uint_gt(glowing_pixels(debugger), 0);
    pick(debugger, "Assumed init", "no");
    ck_assert_uint_eq(glowing_pixels(debugger), 0);

    desk_save(debugger, MONO "cmd 8D 14 20 00 A0 C0 AF\ndata FF\n");
    ck_assert(eye_glow(&debugger->eye).cd_m2[128 * 64 - 1] > 0);
    follow_finding(debugger, RULE_UPSIDE_DOWN, "Mount the module upside down");
    ck_assert(eye_glow(&debugger->eye).cd_m2[0] > 0);
    desk_save(debugger, MONO LIGHT_UP "data FF\n");
    follow_finding(debugger, RULE_UPSIDE_DOWN, "Mount the module upright");

    desk_save(debugger, MONO "bus spi4 20MHz\n" LIGHT_UP "data FF\n");
    follow_finding(debugger, (rule_id_t)AC_CYCLE, "Accept 20MHz");
    debugger_free(debugger);
}
END_TEST

START_TEST(a_warning_offers_the_second_display)
{
    debugger_t *debugger = desk_open("a.oled", MONO "i2c 3C 00 8D 14 AF\ni2c 3D 00 8D 14 A5 AF\n");
    ck_assert_uint_eq(debugger->summary.warnings[0].advice.count, 1);
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    desk_change(debugger, debugger->summary.warnings[0].advice.options[0]);
    ck_assert_uint_eq(glowing_pixels(debugger), 128 * 64);
    pick(debugger, "I2C address", "automatic");
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    debugger_free(debugger);
}
END_TEST

START_TEST(a_panel_that_does_not_suit_keeps_the_picture_and_can_be_undone)
{
    error_text_t error;
    debugger_t *debugger = desk_open("a.oled", MONO "bus i2c\n" LIGHT_UP "data FF\n");
    ck_assert(!debugger_undo_change(debugger, &error));
    pick(debugger, "Panel", "SH1106");
    ck_assert_str_eq(inspect_chip(debugger_module(debugger))->name, "SH1106");
    pick(debugger, "Panel", "256x64");
    ck_assert(*debugger->error.text && debugger->is_error_from_change);
    ck_assert_str_eq(inspect_chip(debugger_module(debugger))->name, "SH1106");
    ck_assert(debugger_undo_change(debugger, &error));
    AWAIT(debugger, !debugger_is_loading(debugger));
    ck_assert_str_eq(debugger->error.text, "");
    pick(debugger, "Panel", "automatic");
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    debugger_free(debugger);
}
END_TEST

START_TEST(pins_are_chosen_one_at_a_time)
{
    debugger_t *debugger = desk_open_path("examples/weather.sr");
    unsigned lit = glowing_pixels(debugger);
    const wiring_t *wiring = &debugger->channels.wiring;
    uint32_t clock = wiring_clock_pin(wiring), data = clock == OLEDEMU_PIN_SCL ? OLEDEMU_PIN_SDA : OLEDEMU_PIN_MOSI;
    int clock_channel = wiring_channel(wiring, clock), data_channel = wiring_channel(wiring, data);
    ck_assert_uint_gt(lit, 0);
    desk_change(debugger,
                words_of("--pins %s", pin_assignment(&debugger->channels, clock, data_channel, false).text).text);
    ck_assert(*debugger->error.text || glowing_pixels(debugger) != lit);

    /* The clock loses the channel that the data takes, and is found again. */
    desk_change(debugger,
                words_of("--pins %s", pin_assignment(&debugger->channels, data, data_channel, false).text).text);
    ck_assert_str_eq(debugger->error.text, "");
    ck_assert_int_eq(wiring_channel(wiring, clock), clock_channel);
    ck_assert_uint_eq(glowing_pixels(debugger), lit);

    pick(debugger, "RES#", "none");
    ck_assert_int_eq(wiring_reason(wiring, data), BY_OPTION);
    assert_contains(debugger_options(debugger).reading.pins, ",res=none");
    pick(debugger, "RES#", "automatic");
    ck_assert_ptr_null(strstr(debugger_options(debugger).reading.pins, "res"));

    desk_change(debugger, "--pins res=absent");
    ck_assert_str_eq(debugger->error_advice.options[0], "--pins");
    debugger_free(debugger);
}
END_TEST

START_TEST(a_wrong_line_of_options_changes_nothing)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP);
    error_text_t error;
    const char *unanswered = NULL;
    const char *refused[] = {"--rotate 90",
                             "--rotate",
                             "--panel none",
                             "--png a.png",
                             "--reply-fd 4",
                             "--no-seed",
                             "-",
                             "--panel 'a",
                             "--pins scl=0",
                             "--assume-init=1",
                             "--rotate 180 --address 50",
                             "rotate"};
    for (size_t i = 0; i < LENGTH(refused); i++)
        ck_assert_msg(!debugger_change_options(debugger, refused[i], NULL, &error) && !debugger->overrides.count, "%s",
                      refused[i]);
    ck_assert(debugger_change_options(debugger, "--assume-init --panel --rotate=180", &unanswered, &error));
    ck_assert_str_eq(unanswered, "panel");
    desk_change(debugger, "-DA=1 -D 'B=2 + 3' --rotate 0");
    error_text_t line = debugger_command_line(debugger);
    ck_assert_str_eq(line.text, "--rotate 0 --assume-init --define A=1 --define 'B=2 + 3'");
    debugger_free(debugger);
}
END_TEST

START_TEST(what_was_not_checked_is_listed_by_reason)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP);
    const unchecked_t *unchecked = &debugger->summary.unchecked;
    ck_assert_uint_gt(unchecked->count, 10);
    ck_assert(oledemu_unchecked(debugger_module(debugger), unchecked->count - 1, NULL));
    ck_assert(!oledemu_unchecked(debugger_module(debugger), unchecked->count, NULL));
    for (unsigned i = 1; i < unchecked->count; i++) {
        bool begins_group = strcmp(unchecked->items[i].reason, unchecked->items[i - 1].reason) != 0;
        for (unsigned earlier = 0; begins_group && earlier < i; earlier++)
            ck_assert_str_ne(unchecked->items[i].reason, unchecked->items[earlier].reason);
    }
    debugger_free(debugger);
}
END_TEST

SUITE(view_options, the_advice_of_a_finding_clears_it, a_warning_offers_the_second_display,
      a_panel_that_does_not_suit_keeps_the_picture_and_can_be_undone, pins_are_chosen_one_at_a_time,
      a_wrong_line_of_options_changes_nothing, what_was_not_checked_is_listed_by_reason)
