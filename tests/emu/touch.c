/* The FT6336U. The vectors follow the bit layout in the REX012864A's section 6.4.3. */
#include "tests/bench.h"

static const char *registers_from(oledemu_t *oled, uint8_t address, size_t count)
{
    static words_t text;
    uint8_t bytes[16];
    ck_assert_int_eq(oledemu_i2c_write(oled, 0x38, &address, 1), OLEDEMU_OK);
    ck_assert_int_eq(oledemu_i2c_read(oled, 0x38, bytes, count), OLEDEMU_OK);
    text = hex_words(bytes, count);
    return text.text;
}

static bool int_is_low(oledemu_t *oled)
{
    return !(oledemu_pins(oled) & OLEDEMU_PIN_TOUCH_INT);
}

START_TEST(a_touch_goes_down_stays_and_lifts)
{
    for (int i = 0; i < 2; i++) {
        oledemu_t *oled = bench("rex012864a", i ? "bus spi4 4MHz" : "bus i2c 400kHz");
        ck_assert_str_eq(registers_from(oled, 2, 13), "00 FF FF FF FF FF FF FF FF FF FF FF FF");
        play(oled, "touch 100 40");
        ck_assert_str_eq(registers_from(oled, 2, 7), "01 00 64 00 28 00 00");
        play(oled, "wait 20ms");
        ck_assert_str_eq(registers_from(oled, 2, 5), "01 80 64 00 28");
        play(oled, "touch 101 41");
        ck_assert_str_eq(registers_from(oled, 2, 5), "01 80 65 00 29");
        play(oled, "touch 100 40; touch up; wait 1s");
        ck_assert_str_eq(registers_from(oled, 2, 5), "00 40 64 00 28");
    }
    ck_assert_str_eq(registers_from(bench("rex012864a", "set rotate 180; touch 0 0"), 3, 4), "00 7F 00 3F");
}

START_TEST(identity_and_settings)
{
    oledemu_t *oled = bench("rex012864a", "i2c 38 88 0D 2A; i2c 38 A8 55");
    ck_assert_str_eq(registers_from(oled, 0x9F, 2), "26 02");
    ck_assert_str_eq(registers_from(oled, 0xA3, 3), "64 01 00");
    ck_assert_str_eq(registers_from(oled, 0xA8, 1), "11");
    ck_assert_str_eq(registers_from(oled, 0x88, 2), "0D 2A");
    play(oled, "pin touch-res 0; wait 5ms; pin touch-res 1");
    ck_assert_str_eq(registers_from(oled, 0x88, 2), "13 28");
}

START_TEST(int_pulses_at_each_report_or_stays_low)
{
    oledemu_t *oled = bench("rex012864a", "wait 1s");
    ck_assert(!int_is_low(oled));
    play(oled, "touch 1 1");
    unsigned pulses = 0;
    for (bool was_low = false; oledemu_now(oled) < 2 * OLEDEMU_S; oledemu_wait(oled, 250 * OLEDEMU_US)) {
        pulses += int_is_low(oled) && !was_low;
        was_low = int_is_low(oled);
    }
    ck_assert_uint_eq(pulses, 60);
    play(oled, "wait 5ms; touch up");
    ck_assert(int_is_low(oled));
    play(oled, "wait 2ms; i2c 38 A4 00");
    ck_assert(!int_is_low(oled));
    play(oled, "touch 1 1; wait 505ms");
    ck_assert(int_is_low(oled));
    play(oled, "touch up");
    ck_assert(!int_is_low(oled));
}

START_TEST(no_report_for_300_ms_after_reset)
{
    oledemu_t *oled = bench("rex012864a", "touch 5 6; pin touch-res 0");
    ck_assert_int_eq(oledemu_i2c_write(oled, 0x38, NULL, 0), OLEDEMU_NACK);
    play(oled, "wait 5ms; pin touch-res 1; wait 294ms");
    ck_assert_str_eq(registers_from(oled, 2, 1), "00");
    play(oled, "wait 1ms");
    ck_assert_str_eq(registers_from(oled, 2, 5), "01 00 05 00 06");
}

START_TEST(power_modes)
{
    oledemu_t *oled = bench("rex012864a", "i2c 38 A5 00; i2c 38 86 01 02; wait 1900ms");
    ck_assert_str_eq(registers_from(oled, 0xA5, 1), "00");
    play(oled, "wait 200ms");
    ck_assert_str_eq(registers_from(oled, 0xA5, 1), "01");
    play(oled, "touch 1 1");
    ck_assert_str_eq(registers_from(oled, 0xA5, 1), "00");
    play(oled, "i2c 38 A5 03");
    ck_assert(!int_is_low(oled));
    ck_assert_int_eq(oledemu_i2c_write(oled, 0x38, NULL, 0), OLEDEMU_NACK);
    play(oled, "pin touch-res 0; wait 5ms; pin touch-res 1");
    ck_assert_str_eq(registers_from(oled, 0xA5, 1), "00");
}

START_TEST(only_the_touch_module_has_it)
{
    oledemu_t *oled = bench("ssd1309-128x64", "bus i2c");
    ck_assert_int_eq(oledemu_i2c_write(oled, 0x38, NULL, 0), OLEDEMU_NACK);
    ck_assert_int_eq(oledemu_touch(oled, 1, 1), OLEDEMU_UNSUPPORTED);
    ck_assert_int_eq(oledemu_touch(bench("rex012864a", ""), 128, 1), OLEDEMU_INVALID);
}

START_TEST(it_shares_the_display_s_logic_supply)
{
    oledemu_t *oled = bench("rex012864a", "set rails vdd; touch 5 6");
    ps_t until_ps;
    ck_assert_int_eq(oledemu_i2c_write(oled, 0x38, NULL, 0), OLEDEMU_NACK);
    ck_assert(!inspect_int_is_low(oled, 0, &until_ps) && until_ps == PS_FOREVER);
    play(oled, "wait 1s; rail vdd on; wait 299ms");
    ck_assert(!inspect_int_is_low(oled, 1299 * PS_MS, &until_ps) && until_ps == 1300 * PS_MS);
    ck_assert_str_eq(registers_from(oled, 2, 1), "00");
    play(oled, "wait 1ms; rail vdd 3.1V; rail vcc on");
    ck_assert_str_eq(registers_from(oled, 2, 1), "01");
    ck_assert(int_is_low(oled));
}

START_TEST(a_reset_counts_from_the_fall_of_its_pin)
{
    oledemu_t *oled = bench("rex012864a", "touch 5 6; pin touch-res 0; wait 200ms; pin touch-res 0; pin touch-res 1");
    play(oled, "wait 100ms; pin touch-res 1");
    ck_assert_str_eq(registers_from(oled, 2, 1), "01");
    ck_assert(!oledemu_found(oled, "touch.reset-width"));
    ck_assert_int_eq(oledemu_i2c_write(oled, 0x39, NULL, 0), OLEDEMU_NACK);
}

SUITE(touch, it_shares_the_display_s_logic_supply, a_reset_counts_from_the_fall_of_its_pin,
      a_touch_goes_down_stays_and_lifts, identity_and_settings, int_pulses_at_each_report_or_stays_low,
      no_report_for_300_ms_after_reset, power_modes, only_the_touch_module_has_it)
