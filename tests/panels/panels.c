/* The built-in panels' wiring, and the loader. */
#include "frontend/session/test_card.h"
#include "panels/load.h"
#include "tests/bench.h"

#include <stdio.h>
#include <string.h>

START_TEST(what_an_init_does_on_each_glass)
{
    static const char *const cases[][3] = {
        {"ssd1306-128x64", "cmd 8D 14 A1 C8 AF; data 07", "0,0 0,1 0,2"},
        {"ssd1306-128x64",
         "cmd 8D 14 A1 C8 DA 02 AF; data 03; cmd B3 00; data 80; cmd B4 01; data 01; cmd B7 02; data 80",
         "0,0 1,1 0,2 0,62 2,63"},
        {"ssd1306-128x64", "cmd 8D 14 A1 C8 DA 02 A8 1F AF; data 03", "0,1 0,3"},
        {"ssd1306-128x32", "cmd 8D 14 A1 C8 DA 02 A8 1F AF; data 03", "0,0 0,1"},
        {"ssd1306-64x48", "cmd 8D 14 A1 C8 A8 2F AF 12; data 03", "0,0 0,1"},
        {"ssd1306-64x32", "cmd 8D 14 A1 C8 A8 1F AF 12; data 03", "0,0 0,1"},
        {"ssd1306-72x40", "cmd 8D 14 A1 C8 A8 27 AF 11 0C; data 03", "0,0 0,1"},
        {"ts012832-a04", "cmd 8D 14 A8 1F A0 C8 AF 01; data 01", "1,0"},
        {"ts012832-a04", "cmd 8D 14 A8 1F A1 C0 AF 01; data 01", "126,31"},
        {"ts012832-a04", "cmd 8D 14 A8 1F A1 C8 AF 01; data 01", "126,0"},
        {"ts012832-a04", "cmd 8D 14 A8 1F A0 C0 AF 01; data 01", "1,31"},
        {"ts012832-a04", "cmd 8D 14 A8 1F C8 DA 02 AF 03; data 01; cmd 03 14; data 01", "6,0 7,0"},
        {"ts012832-a04", "cmd 8D 14 A8 1F C8 DA 32 AF 04; data 01", "5,0"},
        {"ts012832-a04", "cmd 8D 14 C8 AF; data FF", "0,0"},
        {"ts012832-a04", "cmd 8D 14 A8 1F C8 48 AF; data 01; cmd B1; data 01", "1,0 0,31"},
        {"ie-b-150128128w2", "cmd A0 51 AF; data F0", "0,0=15"},
        {"ie-b-150128128w2", "cmd A0 53 AF; data F0", "1,0=15"},
        {"ie-b-150128128w2", "cmd A0 42 AF; data F0", "127,127=15"},
        {"ie-b-150128128w2", "cmd A0 52 AF; data F0", "127,0=15"},
        {"ie-b-150128128w2", "cmd A0 41 AF; data F0", "0,127=15"},
        {"ie-b-150128128w2", "cmd AF 75 01 7F; data 01; cmd 15 00 3F 75 40 7F; data 02", "127,125=1 127,126=2"},
        {"tod9m0041", "cmd A1 C8 AF B0 02 10; data 01", "0,0"},
        {"rex012864a", "set rotate 180; cmd A1 C8 AF; data 01", "127,63"},
        {"sh1107-64x128", "cmd A8 3F D3 60 AF 01; data 04", "1,2"},
        {"ssd1322-256x64", "cmd CA; data 3F; cmd A0; data 14 11; cmd 15; data 1C 5B; cmd AF 5C; data 70 00", "0,0=7"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(lit_pixels(bench(cases[i][0], cases[i][1])), cases[i][2]);
}

static void apply_event(void *context, const event_t *event)
{
    ck_assert_int_eq(instance_apply(context, event, NULL), OLEDEMU_OK);
}

static void send_init(oledemu_t *oled, const panel_t *panel)
{
    const controller_t *chip = inspect_chip(oled);
    for (const uint8_t *at = panel->init; at < panel->init + panel->init_count;
         at += 1 + command_find(chip, *at)->params) {
        oledemu_write(oled, OLEDEMU_COMMAND, at, 1);
        oledemu_write(oled, chip->params_are_data, at + 1, command_find(chip, *at)->params);
    }
}

static void check_card(oledemu_t *oled)
{
    static uint8_t wanted[MAX_PIXELS], got[MAX_PIXELS];
    test_card_send(oled, apply_event, oled);
    test_card_paint(oledemu_width(oled), oledemu_height(oled), oledemu_max_level(oled), wanted);
    oledemu_pixels(oled, got, sizeof got);
    ck_assert_msg(memcmp(wanted, got, oledemu_width(oled) * oledemu_height(oled)) == 0, "%s",
                  inspect_panel(oled)->name);
    ck_assert_msg(!oledemu_count(oled, OLEDEMU_WARNING), "%s: %s", inspect_panel(oled)->name,
                  oledemu_finding(oled, 0)->message);
}

START_TEST(each_init_shows_the_test_card_with_no_warning)
{
    for (const panel_t *panel = builtin_panels; panel < builtin_panels + builtin_panel_count; panel++) {
        oledemu_t *oled = bench(panel->name, "");
        send_init(oled, panel);
        check_card(oled);
        ck_assert_float_eq_tol(inspect_state(oled).full_cd_m2, panel->cd_m2, 0.01);
    }
}

START_TEST(the_card_follows_the_addressing_mode)
{
    static const char *const cases[][2] = {
        {"ssd1306-72x40", "cmd 20 00"},           {"ssd1306-72x40", "cmd 20 01"},   {"ssd1316-128x32", "cmd 20 01"},
        {"ssd1327-128x128", "cmd A0 55"},         {"ssd1327-128x128", "cmd A0 53"}, {"sh1107-64x128", "cmd 21"},
        {"ssd1322-256x64", "cmd A0; data 11 11"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        check_card(bench(cases[i][0], words_of("set assume-init; %s", cases[i][1]).text));
}

#define PANEL_START "{\"name\": \"mine\", \"controller\": \"ssd1306\", "
#define WIRING "\"x\": {\"pads\": \"seg\", \"runs\": [[127, 0]]}, \"y\": {\"pads\": \"com\", \"runs\": [[31, 0]]}, "
#define GOOD PANEL_START WIRING "\"init\": \"8D 14 AF\""

START_TEST(a_mistake_gets_its_key_and_its_cause)
{
    static const char *const cases[][2] = {
        {"", "my.json: the file is empty"},
        {"{\n\"name\": \"gr\xFCn\"}", "my.json:2: this is not UTF-8"},
        {"{\"name\": \"\xE2\x82", "my.json:1: this is not UTF-8"},
        {"{\n\"name\": \"a\",\n}", "my.json:3: this is not valid JSON"},
        {GOOD "} x", "not valid JSON"},
        {"{\"name\": \"\\uD800\"}", "not valid JSON"},
        {"{\"name\": \"\xED\xA0\x80\"}", "not UTF-8"},
        {"{\"format\": 1e}", "not valid JSON"},
        {GOOD ", \"cd_m2\": -1.5E+2}", "cd_m2: should be 1 to 10000, not -150"},
        {GOOD ", \"cd_m2\": 25e-2}", "not 0.25"},
        {"[]", "top level: should be an object"},
        {"{\"format\": 2}", "format: this file is for a later oledemu"},
        {"{\"controller\": \"ssd1306\"}", "name: this key is missing"},
        {"{\"name\": \"a\\u001b\"}", "name: has a control character"},
        {"{\"name\": \"a\", \"controller\": \"st7565\"}", "controller: \"st7565\" is not one of ssd1306,"},
        {GOOD ", \"colour\": 1}", "colour: unknown key"},
        {GOOD ", \"name\": \"b\"}", "name: this key is given twice"},
        {GOOD ", \"buses\": [\"i2c\", \"usb\"]}", "buses[1]: \"usb\" is not one of"},
        {GOOD ", \"cd_m2\": \"high\"}", "cd_m2: should be a number"},
        {GOOD ", \"dot_mm\": [0.5, 0.1]}", "dot_mm: a dot should be no larger than the pitch"},
        {GOOD ", \"zones\": [{\"rows\": 16, \"cie\": [0.3, 0.3]}]}",
         "zones: the zones have 16 rows, and the glass has 32"},
        {GOOD ", \"volts\": {\"source\": \"s\", \"vdd\": {\"min\": 3.2}}}",
         "volts.vdd: min, typical, max and absolute should rise"},
        {GOOD ", \"timing_ns\": {\"source\": \"s\", \"spi4\": {\"cycle\": 1.5}}}",
         "timing_ns.spi4.cycle: should be a whole number"},
        {GOOD ", \"power\": {\"mw\": 40, \"max_mw\": 50}}", "power.source: this key is missing"},
        {GOOD ", \"power\": {\"mw\": 40, \"max_mw\": 30, \"source\": \"s\"}}", "power.max_mw: should be 40 to"},
        {GOOD ", \"fixed_picture\": {\"source\": \"s\"}}", "fixed_picture.max_s: this key is missing"},
        {PANEL_START WIRING "\"init\": \"8D 14 AF 81\"}", "init: 81, at byte 4, is not a whole SSD1306 command"},
        {PANEL_START WIRING "\"init\": \"8D 1G\"}", "init: \"1G\" is not a byte"},
        {PANEL_START WIRING "\"init\": \"AF\"}", "init: should switch the charge pump on"},
        {PANEL_START "\"x\": {\"pads\": \"seg\", \"runs\": [[0, 128]]}, \"y\": {\"pads\": \"com\"}}",
         "x.runs[0][1]: should be 0 to 127, not 128"},
        {PANEL_START "\"x\": {\"pads\": \"seg\", \"runs\": [[0, 9], [9, 20]]}, \"y\": {\"pads\": \"com\"}}",
         "x.runs[1]: pad 9 is used twice"},
        {PANEL_START "\"x\": {\"pads\": \"seg\"}, \"y\": {\"pads\": \"seg\"}}", "y.pads: one axis should be"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        panel_t panel;
        panel_error_t error;
        ck_assert(!panel_parse("my.json", cases[i][0], strlen(cases[i][0]), &panel, &error));
        ck_assert_msg(strstr(error.text, cases[i][1]), "%s: %s", cases[i][0], error.text);
    }
}

START_TEST(power_figures_and_cautions)
{
    const char *json = GOOD ", \"power\": {\"mw\": 40, \"max_mw\": 55.5, \"sleep_ua\": 20, \"source\": \"a\"},"
                            "\"init_required_by\": \"b\", \"fixed_picture\": {\"max_s\": 30, \"source\": \"c\"}}";
    panel_t panel;
    panel_error_t error;
    ck_assert_msg(panel_parse("my.json", json, strlen(json), &panel, &error), "%s", error.text);
    ck_assert(panel.max_mw == 55.5F && panel.sleep_ua == 20 && panel.still_s == 30);
    ck_assert_str_eq(words_of("%s%s%s", panel.power_source, panel.init_source, panel.still_source).text, "abc");
}

START_TEST(the_least_that_a_panel_needs)
{
    panel_t panel;
    panel_error_t error;
    ck_assert(panel_load(scratch_text("my.json", "\xEF\xBB\xBF" GOOD "}\r\n"), &panel, &error));
    ck_assert(panel.width == 128 && panel.height == 32 && panel.pumped && panel.buses == 0x3E);
    ck_assert_uint_eq(panel.supplies[RAIL_VDD].max_mv, 3300);
}

START_TEST(the_built_in_panels_are_their_files)
{
    for (const panel_t *built = builtin_panels; built < builtin_panels + builtin_panel_count; built++) {
        panel_t loaded;
        panel_error_t error;
        ck_assert_msg(panel_load(words_of("panels/%s.json", built->name).text, &loaded, &error), "%s", error.text);
        ck_assert_mem_eq(&loaded, built, sizeof loaded);
    }
}

SUITE(panels, what_an_init_does_on_each_glass, each_init_shows_the_test_card_with_no_warning,
      the_card_follows_the_addressing_mode, a_mistake_gets_its_key_and_its_cause, power_figures_and_cautions,
      the_least_that_a_panel_needs, the_built_in_panels_are_their_files)
