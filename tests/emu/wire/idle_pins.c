/* Edges that are not traffic, and the state that one transfer leaves for the next. */
#include "tests/bench.h"
#include "tests/emu/pins.h"

#define PANEL "ssd1306-128x64"

/* The gap is 1 ns, which is shorter than every limit, or 200 ns on I2C, which is longer than a spike. */
START_TEST(which_short_intervals_are_reported)
{
    static const struct {
        const char *bus, *script, *rule;
        bool is_found;
    } cases[] = {
        {"bus i2c", "[x78 x00 D1_L1_D0TL0_ x78 ]", "timing.start-hold", true},
        {"bus i2c", "L0TL1TL0TL1TL0_ x78 x00 xAF", "timing.clock-high", false},
        {"bus i2c", "L0_D0_L1TD1_", "timing.stop-setup", false},
        {"bus spi4", "S0_ xE3 S1_ S0TK1_K0_ 7", "timing.cs-setup", true},
        {"bus spi4", "S0_ xE3 D0_ 7 K1 h S1 H D1", "timing.data-hold", true},
        {"bus spi4", "S0_ xE3 S1_ D0TK1TD1TK0TK1TK0_", "timing.data-setup", false},
        /* A clock that belongs to no whole byte is chatter. */
        {"bus spi4", "S0_ xE3 K1TK0_ S1_", "timing.clock-high", false},
        {"bus spi4", "S1_ S0TS1_ S0_ xE3", "timing.cs-hold", false},
        {"bus 8080", "S0_ xE3 C1_ C0_ xE3", "timing.dc-setup", false},
        {"bus 8080", "S0_ W1_ C1_ W0_", "timing.dc-setup", true},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, cases[i].bus);
        drive(oled, cases[i].script, strstr(cases[i].bus, "i2c") ? 200 : 1);
        ck_assert_msg(oledemu_found(oled, cases[i].rule) == cases[i].is_found, "%s", cases[i].script);
    }
}

START_TEST(clocks_with_no_start_before_them_are_no_transfer)
{
    oledemu_t *oled = bench(PANEL, "bus i2c");
    drive(oled, "L0_ x78 x00 xAF [x78 x00 xA6 ] L0_ x78 x00 xAF", 0);
    ck_assert_uint_eq(inspect_moment(oled).byte_index, 1);
}

/* The status of a display that is off is 46, and its first bit would pull SDA low. */
START_TEST(a_device_lets_go_of_sda_after_the_host_refuses_a_byte)
{
    oledemu_t *oled = bench(PANEL, "bus i2c");
    ck_assert_uint_eq(drive(oled, "[x79 xFF", 0), 0x146);
    ck_assert_uint_eq(drive(oled, "xFF", 0), 0x1FF);
}

static void clock_at(oledemu_t *oled, unsigned bits, uint64_t period_ps)
{
    for (int bit = 8; bit >= 0; bit--) {
        oledemu_set_pin(oled, OLEDEMU_PIN_SDA, bits >> bit & 1);
        for (int high = 1; high >= 0; high--) {
            oledemu_wait(oled, period_ps / 2);
            oledemu_set_pin(oled, OLEDEMU_PIN_SCL, high);
        }
    }
}

START_TEST(the_touch_controller_takes_a_clock_of_10_khz)
{
    for (unsigned period_us = 100; period_us <= 101; period_us++) {
        oledemu_t *oled = bench("rex012864a", "bus i2c; wait 1s");
        drive(oled, "[", 0);
        clock_at(oled, 0x70 << 1 | 1, period_us * OLEDEMU_US);
        ck_assert_int_eq(oledemu_found(oled, "touch.clock-slow"), period_us > 100);
    }
}

/* The FT6336U needs 250 ns, and one sample of 50 ns is allowed for. */
START_TEST(the_touch_controller_s_limits_allow_for_one_sample)
{
    for (unsigned gap_ns = 199; gap_ns <= 200; gap_ns++) {
        oledemu_t *oled = bench("rex012864a", "bus spi4; set resolution 50ns");
        drive(oled, "[x70 D0TL1_L0_", gap_ns);
        ck_assert_int_eq(oledemu_found(oled, "timing.data-setup"), gap_ns < 200);
    }
}

/* Four bits come before the other pins move, and eight after. */
START_TEST(only_res_vdd_and_a_new_cs_drop_the_bits_so_far)
{
    static const struct {
        const char *between;
        bool drops;
    } cases[] = {{"pins res=0; wait 1ms; pins res=1; wait 1ms", true},
                 {"pins cs=0", true},
                 {"pins touch-res=0; wait 1ms; pins touch-res=1", false},
                 {"pins dc=0", false}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, "bus spi4");
        drive(oled, "4", 0);
        play(oled, "%s", cases[i].between);
        drive(oled, "xAF", 0);
        ck_assert_int_eq(oledemu_register(oled, "display"), cases[i].drops);
    }
}

static bool is_checked(oledemu_t *oled, const char *rule)
{
    const char *name;
    for (size_t i = 0; (name = oledemu_unchecked(oled, i, NULL)); i++)
        if (strcmp(name, rule) == 0)
            return false;
    return true;
}

START_TEST(a_pin_that_is_driven_to_its_resting_level_is_seen_but_is_no_edge)
{
    ck_assert(is_checked(bench(PANEL, "bus spi4; wait 1us; pins res=1"), "power.reset-width"));
    ck_assert(!is_checked(bench(PANEL, "bus spi4; wait 1us; pins dc=0"), "power.reset-width"));
    ck_assert(is_checked(bench(PANEL, "bus spi4; pins sck=1; pins sck=1"), "timing.clock-high"));
    ck_assert(!is_checked(bench(PANEL, "bus spi4; pins sck=1; pins sck=0"), "timing.clock-high"));
}

static oledemu_t *probed(const char *lines, uint32_t mask, const edge_t *edges, size_t count)
{
    oledemu_t *oled = bench(PANEL, lines);
    instance_apply(oled, &(event_t){EVENT_EDGES, .mask = mask, .edges = edges, .count = count}, NULL);
    return oled;
}

/* SDA is low when the capture begins, so the fall of SCL follows no START that it shows. */
START_TEST(a_capture_that_begins_inside_an_i2c_transfer_has_no_start)
{
    const edge_t edges[] = {{0, OLEDEMU_PIN_SCL}, {PS_US, 0}, {2 * PS_US, OLEDEMU_PIN_SCL}};
    oledemu_t *oled = probed("bus i2c", I2C_PINS, (const edge_t[]){{0, 0}, edges[2]}, 2);
    drive(oled, "L0_ x78 x00 xAF", 0);
    ck_assert_uint_eq(inspect_moment(oled).byte_index, 0);
    oled = probed("bus i2c", I2C_PINS, edges, 2);
    drive(oled, "x78 x00 xAF", 0);
    ck_assert_uint_eq(inspect_moment(oled).byte_index, 0);
}

START_TEST(a_capture_shows_whether_cs_was_high_at_its_start)
{
    for (uint32_t level = 0; level <= OLEDEMU_PIN_CS; level += OLEDEMU_PIN_CS) {
        oledemu_t *oled = probed("panel sh1106-128x64; bus spi4", OLEDEMU_PIN_CS, &(edge_t){0, level}, 1);
        drive(oled, "_ S0_ xE3", 0);
        ck_assert_int_eq(oledemu_found(oled, "bus.cs-never-falls"), !level);
    }
}

SUITE(idle_pins, the_touch_controller_s_limits_allow_for_one_sample, which_short_intervals_are_reported,
      clocks_with_no_start_before_them_are_no_transfer, a_device_lets_go_of_sda_after_the_host_refuses_a_byte,
      the_touch_controller_takes_a_clock_of_10_khz, only_res_vdd_and_a_new_cs_drop_the_bits_so_far,
      a_pin_that_is_driven_to_its_resting_level_is_seen_but_is_no_edge,
      a_capture_that_begins_inside_an_i2c_transfer_has_no_start, a_capture_shows_whether_cs_was_high_at_its_start)
