/* What the module adds to the chip: the RAM at power-up, and I2C. */
#include "tests/bench.h"

START_TEST(power_up_noise_follows_the_seed)
{
    static uint8_t ram[3][1024];
    for (unsigned i = 0; i < 3; i++) {
        oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .seed = i / 2});
        oledemu_ram(oled, ram[i], 1024);
        oledemu_free(oled);
    }
    unsigned lit = 0;
    for (unsigned i = 0; i < 1024; i++)
        lit += __builtin_popcount(ram[0][i]);
    ck_assert(lit > 3800 && lit < 4400);
    ck_assert_mem_eq(ram[0], ram[1], 1024);
    ck_assert_mem_ne(ram[0], ram[2], 1024);
}

START_TEST(i2c_control_bytes)
{
    oledemu_t *oled = bare_chip("ssd1306", "bus i2c; i2c 3C 80 81 80 CF 40 AA 55");
    uint8_t ram[3];
    oledemu_ram(oled, ram, 3);
    ck_assert_mem_eq(ram, "\xAA\x55\x00", 3);
    ck_assert_int_eq(oledemu_register(oled, "contrast"), 0xCF);
    oled = bare_chip("ssd1306", "bus i2c; i2c 3C 00 AF 40 AA");
    ck_assert(oledemu_register(oled, "display") == 1 && oledemu_register(oled, "column") == 0);
    ck_assert(oledemu_found(oled, "command.undefined"));
    oled = bare_chip("ssd1327", "bus i2c; i2c 3D 00 81; i2c 27 00 55; i2c 3C 00 66; i2c 3D 00 44");
    ck_assert_int_eq(oledemu_register(oled, "contrast"), 0x44);
}

START_TEST(the_sh1106_gives_its_ram_over_i2c)
{
    uint8_t got[2];
    oledemu_t *oled = bare_chip("sh1106", "bus i2c; data 5A; cmd 00; i2c 3C 80 E0 C0");
    oledemu_i2c_read(oled, 0x3C, got, 2);
    ck_assert_uint_eq(got[1], 0x5A);
    play(oled, "i2c 3C C0 01 80 EE 00 AF");
    ck_assert_str_eq(lit_pixels(oled), "0,0");
    oledemu_i2c_read(oled, 0x3C, got, 1);
    ck_assert_uint_eq(got[0], 0x08);
}

START_TEST(the_ram_is_lost_with_vdd_and_with_nothing_else)
{
    const char *drawn = "rail vdd on; data 01";
    ck_assert_str_eq(lit_pixels(bare_chip("ssd1306", words_of("%s; rail vdd off; rail vdd on; cmd AF", drawn).text)),
                     "");
    ck_assert_str_eq(
        lit_pixels(bare_chip("ssd1306", words_of("%s; rail vdd 2V; rail vcc off; rail vcc on; cmd AF", drawn).text)),
        "0,0");
}

START_TEST(a_rail_that_the_host_takes_over)
{
    oledemu_t *oled = bench("ssd1306-128x64", "");
    oledemu_set_rail(oled, OLEDEMU_VCC, 12000);
    play(oled, "cmd AF");
    ck_assert(inspect_state(oled).lit && !inspect_state(oled).rail_mv[RAIL_VBAT]);
    oled = bench("ssd1306-128x64", "cmd 81 10");
    oledemu_set_rail(oled, OLEDEMU_VDD, 3100);
    ck_assert_int_eq(oledemu_register(oled, "contrast"), 0x10);
    oled = bench("ssd1306-128x64", "set assume-init");
    oledemu_set_rail(oled, OLEDEMU_VDD, 3100);
    ck_assert_int_eq(oledemu_register(oled, "display"), 1);
}

START_TEST(dark_glass_gives_no_light_and_draws_no_power)
{
    static float light[128 * 64];
    oledemu_t *oled = bench("vgm128064c9a06", "set fill FF; cmd 8D 14");
    memset(light, 1, sizeof light);
    oledemu_light(oled, light, LENGTH(light));
    unsigned lit = 0;
    for (size_t i = 0; i < LENGTH(light); i++)
        lit += light[i] != 0;
    ck_assert(!lit && oledemu_power_mw(oled) == 0);
}

START_TEST(a_module_with_no_touch_panel_ignores_its_reset_pin)
{
    ck_assert(
        !oledemu_found(bench("ssd1309-128x64", "pins touch-res=0; wait 1us; pins touch-res=1"), "touch.reset-width"));
}

START_TEST(with_no_time_a_content_scroll_acts_at_once)
{
    ck_assert_str_eq(lit_pixels(bench("ssd1309-128x64", "set assume-init; data 01; cmd 2C 00 00 01 07 00 00 7F")),
                     "1,0");
}

START_TEST(a_rail_stays_as_the_host_has_left_it)
{
    oledemu_t *oled = bench("ssd1306-128x64", "");
    oledemu_set_rail(oled, OLEDEMU_VBAT, 4000);
    oledemu_set_rail(oled, OLEDEMU_VDD, 3100);
    ck_assert_int_eq(inspect_state(oled).rail_mv[RAIL_VBAT], 4000);
    ck_assert_int_eq(inspect_state(oled).rail_mv[RAIL_VCC], 0);
}

/* A driver that sets a window has selected a mode that has windows, in the init that the capture has missed. */
START_TEST(the_addressing_mode_of_an_assumed_init_follows_the_first_window)
{
    static const struct {
        const char *lines;
        int mode;
    } cases[] = {
        {"cmd B0 A6", ADDRESS_PAGE},
        {"cmd B0 21 00 7F", ADDRESS_HORIZONTAL},
        {"cmd 20 02 21 00 7F", ADDRESS_PAGE},
        {"cmd 20 01 21 00 7F", ADDRESS_VERTICAL},
        {"pin res 1; cmd 21 00 7F", ADDRESS_HORIZONTAL},
        {"pin res 0; pin res 1; cmd 21 00 7F", ADDRESS_PAGE},
        {"rail vdd 3.1V; cmd 21 00 7F", ADDRESS_HORIZONTAL},
        {"rail vdd off; rail vdd on; cmd 21 00 7F", ADDRESS_PAGE},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench("vgm128064c9a06", "set assume-init");
        play(oled, "%s", cases[i].lines);
        ck_assert_msg(oledemu_register(oled, "addressing") == cases[i].mode, "%s", cases[i].lines);
    }
    ck_assert_int_eq(oledemu_register(bench("ssd1306-128x64", "set assume-init; set supply external"), "charge_pump"),
                     0);
}

START_TEST(transfers_that_turn_out_to_be_lost_are_forgotten)
{
    oledemu_t *oled = bench("ssd1306-128x64", "bus i2c; i2c-start 3C; i2c-nack; i2c-send 80 A1 40 FF; i2c-stop");
    ck_assert_int_eq(oledemu_register(oled, "segment_remap"), 1);
    play(oled, "i2c 3C 00 C8");
    ck_assert(!oledemu_register(oled, "segment_remap") && oledemu_register(oled, "com_scan"));
    ck_assert(!inspect_ram(oled)[127] && !inspect_written(oled, 127) && !inspect_state(oled).in_reset);
    play(oled, "i2c-start 3C; i2c-nack; i2c-send 00 A1; i2c-stop; i2c 3C 00 A6");
    ck_assert(!oledemu_register(oled, "segment_remap") && oledemu_register(oled, "com_scan"));
}

START_TEST(an_unknown_parameter_leaves_the_pump_off_beside_an_external_supply)
{
    for (int is_external = 0; is_external < 2; is_external++) {
        oledemu_t *oled = bench("ssd1306-128x64", is_external ? "set supply external; cmd 8D" : "cmd 8D");
        instance_apply(oled, &(event_t){EVENT_WRITE, .bytes = &(uint8_t){0}, .count = 1, .unknown = true}, NULL);
        ck_assert_int_eq(oledemu_register(oled, "charge_pump"), !is_external);
    }
}

START_TEST(lost_pixels_move_the_pointer_by_whole_addresses)
{
    oledemu_t *oled = bench("ssd1327-128x128", "bus i2c; i2c-start 3C; i2c-send 40; i2c-lost 5; i2c-stop");
    ck_assert(oledemu_register(oled, "column") == 5 && inspect_moment(oled).byte_index == 5);
    play(oled, "i2c-start 3C; i2c-send 00; i2c-lost 5; i2c-stop");
    ck_assert_int_eq(oledemu_register(oled, "column"), 5);
    ck_assert(!inspect_written(oled, 0));
}

START_TEST(a_read_needs_the_supply_and_an_open_ram)
{
    uint8_t bytes[2];
    oledemu_t *oled = bench("ssd1322-256x64", "set fill 55");
    oledemu_read(oled, OLEDEMU_DATA, bytes, 2);
    ck_assert_uint_eq(bytes[1], 0);
    play(oled, "cmd 5D");
    oledemu_read(oled, OLEDEMU_DATA, bytes, 2);
    ck_assert_uint_eq(bytes[1], 0x55);
    oled = bench("ssd1306-128x64", "set rails vdd");
    oledemu_read(oled, OLEDEMU_COMMAND, bytes, 1);
    ck_assert(bytes[0] == 0 && finding_of(oled, "power.signals-while-off")->count == 1);
}

SUITE(module, a_rail_stays_as_the_host_has_left_it, the_addressing_mode_of_an_assumed_init_follows_the_first_window,
      transfers_that_turn_out_to_be_lost_are_forgotten,
      an_unknown_parameter_leaves_the_pump_off_beside_an_external_supply,
      lost_pixels_move_the_pointer_by_whole_addresses, a_read_needs_the_supply_and_an_open_ram,
      power_up_noise_follows_the_seed, i2c_control_bytes, the_sh1106_gives_its_ram_over_i2c,
      the_ram_is_lost_with_vdd_and_with_nothing_else, a_rail_that_the_host_takes_over,
      dark_glass_gives_no_light_and_draws_no_power, a_module_with_no_touch_panel_ignores_its_reset_pin,
      with_no_time_a_content_scroll_acts_at_once)
