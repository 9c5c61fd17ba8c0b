/* The library loads a panel from the user's JSON. */
#include "emu/inspect.h"
#include "tests/frontend/session/command.h"

static const char text[] = "{\"name\": \"\\u00e9\\u20AC\\ud83d\\ude00\\\"\", \"controller\": \"ssd1306\",\n"
                           " \"x\": {\"pads\": \"seg\", \"runs\": [[0, 39]]},\n"
                           " \"y\": {\"pads\": \"com\", \"runs\": [[0, 19]]}, \"init\": \"8D 14 AF\"}";

START_TEST(a_file_is_a_panel_and_its_recording_replays)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = scratch_text("my.json", text), .filled = true});
    ck_assert(oledemu_width(oled) == 40 && oledemu_height(oled) == 20);
    ck_assert_str_eq(inspect_panel(oled)->name, "\xC3\xA9\xE2\x82\xAC\xF0\x9F\x98\x80\"");
    oledemu_record(oled, scratch_path("mine.oled"));
    oledemu_write(oled, OLEDEMU_COMMAND, (const uint8_t[]){0x8D, 0x14, 0xDA, 0x02, 0xAF}, 5);
    oledemu_write_byte(oled, OLEDEMU_DATA, 0x02);
    ck_assert(oledemu_pixel(oled, 0, 1) == 1 && oledemu_pixel(oled, 0, 0) == 0);
    oledemu_free(oled);
    assert_contains(oledemu("", "run mine.oled -q --fail-on never --json -").out, "\"width\":\t40");
}

START_TEST(a_refusal_is_explained)
{
    char why[512];
    oledemu_status_t status;
    oledemu_config_t config = {.panel = scratch_text("bad.json", "{\"name\": 7}")};
    ck_assert(!oledemu_new_sized(&config, sizeof config, &status) && status == OLEDEMU_FILE);
    ck_assert_int_eq(oledemu_check_panel(config.panel, why, sizeof why), OLEDEMU_FILE);
    assert_contains(why, "bad.json: name: should be a string");
    ck_assert_int_eq(oledemu_check_panel("no/such.json", NULL, 0), OLEDEMU_FILE);
    ck_assert_int_eq(oledemu_check_panel("ssd9999", why, sizeof why), OLEDEMU_NO_PANEL);
    ck_assert_str_eq(why, "there is no built-in panel 'ssd9999'");
    ck_assert(oledemu_check_panel("none.JSON", NULL, 0) == OLEDEMU_FILE &&
              oledemu_check_panel("no/ne", NULL, 0) == OLEDEMU_FILE);
    ck_assert_int_eq(oledemu_check_panel("none", NULL, 1), OLEDEMU_INVALID);
    ck_assert_int_eq(oledemu_check_panel(NULL, why, sizeof why), OLEDEMU_INVALID);
    ck_assert(oledemu_check_panel("ssd1306-128x64", why, sizeof why) == OLEDEMU_OK && !*why);
}

SUITE(own_panel, a_file_is_a_panel_and_its_recording_replays, a_refusal_is_explained)
