/* The five buses from pin edges, and what only edges can show to be wrong with them. */
#include "tests/emu/pins.h"

static int contrast_after(const char *bus, const char *script)
{
    oledemu_t *oled = bench("ssd1306-128x64", words_of("bus %s", bus).text);
    drive(oled, script, 40);
    return oledemu_register(oled, "contrast");
}

START_TEST(spi_in_modes_0_and_3)
{
    ck_assert_int_eq(contrast_after("spi4", "S1_ S0_ x81 S1_ S0_ x5A S1_"), 0x5A);
    ck_assert_int_eq(contrast_after("spi4", "S1K1_ S0_ K0_ x81 K1_K0_ 6 K1_ S1_"), 0xFF);
    ck_assert_int_eq(contrast_after("spi4", "S1_ x81 x5A"), 0x7F);
    ck_assert_int_eq(contrast_after("spi4", "S0_ 3 S1_ S0_ x81 x5A"), 0x5A);
    ck_assert_int_eq(contrast_after("spi4", "S0_ x81 C1_ D0_ 7 C0_ 1"), 0x00);
    ck_assert_int_eq(contrast_after("spi3", "S0_ D0_1 x81 D1_1 x33 D0_1 x5A"), 0x5A);
}

START_TEST(i2c_with_other_devices_restarts_and_spikes)
{
    ck_assert_int_eq(contrast_after("i2c", "[x78 x00 x81] [xA0 x00 x33] [x78 x80 x5A]"), 0x5A);
    ck_assert_int_eq(contrast_after("i2c", "[x78 x40 x11 [x78 x00 x81 x5A]"), 0x5A);
    ck_assert_int_eq(contrast_after("i2c", "[x78 x00 x81 L1TL0_ x5A]"), 0x5A);
    ck_assert_int_eq(contrast_after("i2c", "[x78 x00 x81 D1_L1_ D0TD1_ L0_ xFF]"), 0xFF);
    ck_assert_int_eq(contrast_after("i2c", "[x78 x00 x81 L1_L0_L1_L0_ ] [x78 x00 x5A]"), 0x5A);
}

START_TEST(the_module_answers_on_the_pins)
{
    oledemu_t *oled = bench("rex012864a", "bus i2c; set address 3D");
    ck_assert_uint_eq(drive(oled, "[x78", 0), 0x178);
    ck_assert_uint_eq(drive(oled, "[x7A", 0), 0x07A);
    ck_assert_uint_eq(drive(oled, "[x7B xFF ]", 0), 0x146);
    ck_assert_uint_eq(drive(oled, "[x70 xA3 [x71 xFF ]", 0), 0x164);
    play(oled, "pin res 0");
    ck_assert_uint_eq(drive(oled, "[x7A", 0), 0x17A);
}

START_TEST(parallel_writes_and_reads)
{
    for (int i = 0; i < 2; i++) {
        oledemu_t *oled = bench("tod9m0041", i ? "bus 6800" : "bus 8080");
        drive(oled, "S0_ C1_ xA5 C0_ x00 S1_ x0F S0_", 0);
        ck_assert_uint_eq(drive(oled, "R1_R0_", 0), 0x40);
        ck_assert_uint_eq(drive(oled, "C1_ R1_R0_ R1_R0_", 0), 0xA5);
    }
    ck_assert_int_eq(contrast_after("6800", "S0_ x81 S1_ W1_ S0_ S1_"), 0x81);
}

static const struct {
    const char *rule, *panel, *bus, *fires, *just_not;
} edge_cases[] = {
    {"bus.partial-byte", "ssd1306-128x64", "spi4", "S0_ xE3 1 S1_", "S0_ 1 S1_ S0_ xE3 S1_"},
    {"bus.partial-byte", "ssd1306-128x64", "spi3", "S0_ 1 xE3 xE3 S1_", "S0_ 1 xE3 1 xE3 S1_"},
    {"bus.partial-byte", "ssd1306-128x64", "i2c", "[x78 L1_L0_ ]", "[xA0 L1_L0_ ] [x78 ]"},
    {"bus.spi-mode", "ssd1306-128x64", "spi4", "S0_ K1TD1_K0_ K1TD0_K0_ K1TD1_K0_ K1TD0_K0_",
     "S0_ K1_D1_K0_ K1_D0_K0_ K1_D1_K0_ K1_D0_K0_"},
    {"bus.cs-never-falls", "sh1106-128x64", "spi4", "S0_ xE3", "S1_ S0_ xE3"},
    {"bus.dc-unsteady", "ssd1315-128x64", "spi4", "S0_ 3 C1_ 5", "S0_ C1_ 8 C0_"},
    {"bus.spike", "ssd1306-128x64", "i2c", "[x78 L1_ D0TD1_ L0_", "[x78 D0TD1_ L1_L0_"},
    {"bus.no-traffic", "ssd1306-128x64", "spi4", "S1_ xAF", "S0_ xAF"},
};

START_TEST(rules_that_need_edges)
{
    for (size_t i = 0; i < 2 * LENGTH(edge_cases); i++) {
        oledemu_t *oled = bench(edge_cases[i / 2].panel, words_of("bus %s", edge_cases[i / 2].bus).text);
        drive(oled, i % 2 ? edge_cases[i / 2].just_not : edge_cases[i / 2].fires, 40);
        ck_assert_msg(oledemu_found(oled, edge_cases[i / 2].rule) == !(i % 2), "%s, case %zu", edge_cases[i / 2].rule,
                      i);
    }
    ck_assert(oledemu_found(bench("ssd1306-128x64", "bus i2c; i2c-start 3C; i2c-nack; i2c-send 00 AE; i2c-stop"),
                            "bus.no-ack"));
    ck_assert(!oledemu_found(bench("ssd1306-128x64", "bus i2c; i2c-start 3C; i2c-nack; i2c-stop; cmd 8D 14 AF"),
                             "bus.no-ack"));
}

START_TEST(a_capture_s_rails_count_only_once_they_move)
{
    enum { UP = PIN_VDD | OLEDEMU_PIN_RES };
    static const edge_t already_up[] = {{0, UP | PIN_VCC}, {PS_MS, UP}};
    static const edge_t wrong_order[] = {{0, 0}, {PS_MS, PIN_VCC}, {2 * PS_MS, UP | PIN_VCC}};
    oledemu_t *oled = bench("rex012864a", "bus spi4; set rails vdd vcc");
    instance_apply(oled, &(event_t){.kind = EVENT_EDGES, .mask = UP | PIN_VCC, .edges = already_up, .count = 2}, NULL);
    play(oled, "cmd AE");
    ck_assert(!oledemu_found(oled, "power.vcc-order") && !oledemu_found(oled, "power.reset-missing"));
    oled = bench("rex012864a", "bus spi4; set rails vdd vcc");
    instance_apply(oled, &(event_t){.kind = EVENT_EDGES, .mask = UP | PIN_VCC, .edges = wrong_order, .count = 3}, NULL);
    ck_assert_uint_eq(finding_of(oled, "power.vcc-order")->time_ps, OLEDEMU_MS);
}

START_TEST(a_pulse_that_began_before_the_capture_has_no_width)
{
    enum { BOTH = OLEDEMU_PIN_RES | OLEDEMU_PIN_TOUCH_RES };
    static const edge_t edges[] = {{0, 0}, {PS_US, BOTH}};
    oledemu_t *oled = bench("rex012864a", "bus spi4");
    instance_apply(oled, &(event_t){.kind = EVENT_EDGES, .mask = BOTH, .edges = edges, .count = 2}, NULL);
    play(oled, "wait 1ms; cmd AE");
    ck_assert(!oledemu_found(oled, "power.reset-width") && !oledemu_found(oled, "touch.reset-width"));
}

START_TEST(bytes_take_their_time_on_the_wire)
{
    ck_assert_uint_eq(oledemu_now(bench("ssd1306-128x64", "bus i2c 100kHz; data 00*8")), 900 * OLEDEMU_US);
    ck_assert_uint_eq(oledemu_now(bench("ssd1306-128x64", "bus spi4 1MHz; data 00*1000")), 8 * OLEDEMU_MS);
    ck_assert_uint_eq(oledemu_now(bench("ssd1306-128x64", "bus spi3 1MHz; data 00*1000")), 9 * OLEDEMU_MS);
    ck_assert_uint_eq(oledemu_now(bench("ssd1306-128x64", "bus 8080 1MHz; data 00*999; read status")), OLEDEMU_MS);
}

SUITE(buses, spi_in_modes_0_and_3, i2c_with_other_devices_restarts_and_spikes, the_module_answers_on_the_pins,
      parallel_writes_and_reads, rules_that_need_edges, a_capture_s_rails_count_only_once_they_move,
      a_pulse_that_began_before_the_capture_has_no_width, bytes_take_their_time_on_the_wire)
