/* What the findings about an oscilloscope's volts are about: which pin, which edge, and which figures. */
#include "tests/emu/check/cases.h"

static oledemu_t *probed(const char *lines, pin_signal_t signal)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    inspect_signals(oled, &signal, 1);
    return oled;
}

static pin_signal_t slow(uint32_t pin, ps_t rise_ns, ps_t fall_ns)
{
    return (pin_signal_t){pin, 0, 3300, rise_ns * PS_NS, fall_ns * PS_NS};
}

START_TEST(each_pin_and_each_edge_has_its_own_finding)
{
    oledemu_t *oled = probed("bus spi4; set assume-init", slow(OLEDEMU_PIN_MOSI, 50, 60));
    const oledemu_finding_t *fall = oledemu_finding(oled, 0), *rise = oledemu_finding(oled, 1);
    ck_assert(fall->measured_ps == 60 * PS_NS && rise->measured_ps == 50 * PS_NS && rise->limit_ps == 40 * PS_NS);
    assert_contains(rise->message, "MOSI");
    oled = probed("bus i2c; set assume-init", slow(OLEDEMU_PIN_SDA, 400, 500));
    ck_assert(!strstr(oledemu_finding(oled, 0)->fix, "pull-up") && strstr(oledemu_finding(oled, 1)->fix, "pull-up"));
    ck_assert_ptr_null(strstr(oledemu_finding(probed("bus spi4", slow(OLEDEMU_PIN_CS, 50, 0)), 0)->fix, "pull-up"));
}

START_TEST(some_pins_are_not_the_display_s_to_judge)
{
    static const uint32_t pins[] = {OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, OLEDEMU_PIN_TOUCH_RES, PIN_VCC, OLEDEMU_PIN_RES};
    for (size_t i = 0; i < LENGTH(pins); i++) {
        pin_signal_t signal = slow(pins[i], 900, 900);
        signal.high_mv = 5000;
        oledemu_t *oled = probed("bus spi4", signal);
        check_finding(oled, "timing.rise-and-fall", NULL);
        check_finding(oled, "bus.logic-level", pins[i] == OLEDEMU_PIN_RES ? "*RES#" : NULL);
    }
}

/* VDD is 1.65 V to 3.3 V. A high level is at least 80% of it and at most 0.3 V more, and a low one is at most 20%. */
START_TEST(a_wrong_level_comes_with_its_limit)
{
    static const struct {
        int32_t low_mv, high_mv;
        const char *pattern;
    } cases[] = {{0, 3601, "*3.601 V*3.3 V*3.6 V"},
                 {0, 1319, "*1.319 V*1.65 V*1.32 V"},
                 {0, 1320, NULL},
                 {661, 3300, "*0.661 V*3.3 V*0.66 V"},
                 {3300, 3300, NULL}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        check_finding(probed("bus spi4", (pin_signal_t){OLEDEMU_PIN_DC, cases[i].low_mv, cases[i].high_mv, 0, 0}),
                      "bus.logic-level", cases[i].pattern);
}

static unsigned unchecked_of_volts(oledemu_t *oled)
{
    unsigned mask = 0;
    const char *rule;
    for (size_t i = 0; (rule = oledemu_unchecked(oled, i, NULL)); i++)
        mask |= !strcmp(rule, "timing.rise-and-fall") + 2 * !strcmp(rule, "bus.logic-level");
    return mask;
}

START_TEST(an_edge_needs_samples_that_are_shorter_than_its_limit)
{
    ck_assert_uint_eq(unchecked_of_volts(probed("bus spi4; set resolution 39ns", slow(OLEDEMU_PIN_SCK, 1, 1))), 0);
    ck_assert_uint_eq(unchecked_of_volts(probed("bus spi4; set resolution 40ns", slow(OLEDEMU_PIN_SCK, 1, 1))), 1);
    ck_assert_uint_eq(unchecked_of_volts(probed("bus spi4", slow(PIN_VDD, 1, 1))), 3);
}

/* The SH1106 has slower edges below 2.4 V. */
START_TEST(the_slower_edges_end_at_their_voltage)
{
    for (int32_t high_mv = 2399; high_mv <= 2400; high_mv++)
        check_finding(
            probed("panel sh1106-128x64; bus spi4", (pin_signal_t){OLEDEMU_PIN_SCK, 0, high_mv, 20 * PS_NS, 0}),
            "timing.rise-and-fall", high_mv == 2400 ? "*20 ns*15 ns" : NULL);
}

SUITE(probes, each_pin_and_each_edge_has_its_own_finding, some_pins_are_not_the_display_s_to_judge,
      a_wrong_level_comes_with_its_limit, an_edge_needs_samples_that_are_shorter_than_its_limit,
      the_slower_edges_end_at_their_voltage)
