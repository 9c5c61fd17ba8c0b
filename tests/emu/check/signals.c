/* Rise and fall times and logic levels. The limits are from each chip's tables of AC and DC characteristics. */
#include "emu/inspect.h"
#include "tests/suite.h"

static bool finds(const char *rule, const char *panel, oledemu_bus_t bus, pin_signal_t signal, int32_t supply_mv)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = panel, .bus = bus, .resolution_ps = 1000});
    signal.pin = bus == OLEDEMU_I2C ? OLEDEMU_PIN_SCL : OLEDEMU_PIN_SCK;
    const pin_signal_t signals[] = {signal, {.pin = PIN_VDD, .high_mv = supply_mv}};
    inspect_signals(oled, signals, supply_mv ? 2 : 1);
    bool is_found = oledemu_found(oled, rule);
    oledemu_free(oled);
    return is_found;
}

START_TEST(an_edge_is_held_to_its_chips_limit)
{
    static const struct {
        const char *panel;
        oledemu_bus_t bus;
        int32_t high_mv;
        ps_t limit_ns;
    } cases[] = {
        {"ssd1306-128x64", OLEDEMU_I2C, 3300, 300},  {"ssd1306-128x64", OLEDEMU_SPI4, 3300, 40},
        {"ssd1327-128x128", OLEDEMU_SPI4, 1800, 15}, {"sh1106-128x64", OLEDEMU_SPI4, 3300, 15},
        {"sh1106-128x64", OLEDEMU_SPI4, 1800, 30},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ps_t doubtful_ps = (cases[i].limit_ns + 2) * PS_NS;
        const pin_signal_t signals[] = {{.high_mv = cases[i].high_mv, .rise_ps = doubtful_ps, .fall_ps = doubtful_ps},
                                        {.high_mv = cases[i].high_mv, .rise_ps = doubtful_ps + 1},
                                        {.high_mv = cases[i].high_mv, .fall_ps = doubtful_ps + 1}};
        for (size_t k = 0; k < LENGTH(signals); k++)
            ck_assert_int_eq(finds("timing.rise-and-fall", cases[i].panel, cases[i].bus, signals[k], 0), k > 0);
    }
}
END_TEST

START_TEST(a_level_is_held_to_the_supply)
{
    /* The SSD1306's VDD is 1.65 V to 3.3 V. */
    static const struct {
        int32_t low_mv, high_mv, supply_mv;
        bool is_wrong;
    } cases[] = {
        {0, 3300, 0, false},      {0, 1800, 0, false},    {0, 5000, 0, true},    {0, 1200, 0, true},
        {700, 3300, 0, true},     {0, 2640, 3300, false}, {0, 2600, 3300, true}, {0, 3300, 1800, true},
        {660, 3600, 3300, false}, {0, 0, 3300, false},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        pin_signal_t signal = {.low_mv = cases[i].low_mv, .high_mv = cases[i].high_mv};
        ck_assert_msg(finds("bus.logic-level", "ssd1306-128x64", OLEDEMU_SPI4, signal, cases[i].supply_mv) ==
                          cases[i].is_wrong,
                      "case %zu", i);
    }
}
END_TEST

SUITE(signals, an_edge_is_held_to_its_chips_limit, a_level_is_held_to_the_supply)
