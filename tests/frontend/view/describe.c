#include "tests/frontend/view/desk.h"

#include <string.h>

/* Noise, so that a dot which is matched with the wrong pixel shows. */
START_TEST(every_pixel_of_every_panel_has_its_dot_of_ram)
{
    static ram_map_t map;
    static uint8_t levels[MAX_PIXELS];
    for (size_t i = 0; oledemu_panel_name(i); i++) {
        oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = oledemu_panel_name(i), .assume_init = true});
        ram_map_build(&map, oled);
        oledemu_pixels(oled, levels, sizeof levels);
        unsigned wrong = 0;
        for (unsigned pixel = 0; pixel < oledemu_width(oled) * oledemu_height(oled); pixel++) {
            int32_t index = map.dot_of_pixel[pixel];
            ram_dot_t dot = ram_map_dot(&map, index % map.width, index / map.width);
            pixel_source_t source;
            inspect_pixel(oled, pixel % oledemu_width(oled), pixel / oledemu_width(oled), &source);
            wrong += map.pixel_of_dot[index] != (int32_t)pixel || dot.page != source.address.page ||
                     dot.column != source.address.column || ram_dot_level(inspect_ram(oled), dot) != levels[pixel];
        }
        ck_assert_msg(!wrong, "%s: %u", oledemu_panel_name(i), wrong);
        oledemu_free(oled);
    }
}
END_TEST

START_TEST(a_pixel_names_the_write_that_made_it)
{
    static ram_map_t map;
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "data 00*128\ncmd A6\ndata 00 00 02\n");
    ram_map_build(&map, debugger_module(debugger));
    int32_t pixel = 9 * 128 + 2;
    sentence_t written = describe_pixel(debugger, &map, pixel, map.dot_of_pixel[pixel]);
    ck_assert_str_eq(written.text, "Pixel 2, 9 · SEG125, COM27 · page 1, column 2, bit 1 · level 1 · from the write of "
                                   "3 bytes from page 1, column 0 (line 6)");
    sentence_t unwritten = describe_pixel(debugger, &map, pixel + 1, map.dot_of_pixel[pixel + 1]);
    assert_contains(unwritten.text, "never written");
    debugger_free(debugger);
}
END_TEST

START_TEST(darkness_is_a_fault_only_once_the_display_is_on)
{
    debugger_t *debugger = desk_open("a.oled", MONO "cmd A1 C8\ndata FF\ncmd AF\ncmd A6\n");
    for (int i = 0; i < 3; i++) {
        glow_t glow = eye_glow(&debugger->eye);
        darkness_t darkness = describe_darkness(debugger, &glow);
        ck_assert_int_eq(darkness.is_fault, i < 2);
        assert_contains(darkness.cause.text, i < 2 ? "charge pump" : "until AF");
        debugger_step_command(debugger, -1);
    }
    debugger_free(debugger);
}
END_TEST

START_TEST(registers_show_the_last_change_and_the_recommended_value)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "data 00*1024\ncmd DA 02\n");
    register_row_t rows[MAX_REGISTER_ROWS];
    debugger_step_finding(debugger, 1);
    unsigned changed = 0;
    for (unsigned i = describe_registers(debugger, rows); i--;) {
        changed += rows[i].has_changed;
        if (rows[i].has_changed) {
            ck_assert_str_eq(rows[i].value.text, "sequential");
            ck_assert_str_eq(rows[i].recommended.text, "alternating");
        }
    }
    ck_assert_uint_eq(changed, 1);
    debugger_free(debugger);
}
END_TEST

SUITE(view_describe, every_pixel_of_every_panel_has_its_dot_of_ram, a_pixel_names_the_write_that_made_it,
      darkness_is_a_fault_only_once_the_display_is_on, registers_show_the_last_change_and_the_recommended_value)
