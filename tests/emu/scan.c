/* The scan as a caller of the library sees it: the next frame, the FR pin, tearing and the rate of updates. */
#include "tests/bench.h"

#include <string.h>

static void wait_frames(oledemu_t *oled, unsigned count)
{
    while (count--)
        ck_assert_int_eq(oledemu_wait_until(oled, oledemu_next_frame(oled)), OLEDEMU_OK);
}

/* Lit, and at the very start of a frame. */
static oledemu_t *scanning(const char *chip, const char *lines)
{
    oledemu_t *oled = bare_chip(chip, lines);
    play(oled, "cmd AF");
    wait_frames(oled, 1);
    return oled;
}

START_TEST(light_comes_after_the_delay_and_fr_as_a_frame_ends)
{
    ck_assert_uint_eq(oledemu_next_frame(bare_chip("ssd1327", "wait 1ms; cmd AF")), 201 * OLEDEMU_MS);
    oledemu_t *oled = bare_chip("ssd1306", "");
    ck_assert_uint_eq(oledemu_next_frame(oled), UINT64_MAX);
    play(oled, "cmd AF; wait 50ms; cmd AF; at 100ms");
    ck_assert(!(oledemu_pins(oled) & OLEDEMU_PIN_FR));
    play(oled, "at 109.340ms"); /* a frame is 64 * 54 / 370 kHz = 9.3405 ms */
    ck_assert(!(oledemu_pins(oled) & OLEDEMU_PIN_FR));
    play(oled, "at 109.341ms");
    ck_assert(oledemu_pins(oled) & OLEDEMU_PIN_FR);
}

static void keep_first_column(void *context, const oledemu_frame_t *frame)
{
    for (unsigned y = 0; y < 64; y++)
        ((char *)context)[y] = (char)('0' + frame->levels[y * 128]);
}

/* A row takes 54 / 370 kHz = 145.95 us, so 3 ms into the frame, row 20 has begun and row 21 has not. */
START_TEST(a_write_in_mid_frame_tears_at_the_row_being_scanned)
{
    char column[65] = "";
    oledemu_t *oled = scanning("ssd1306", "cmd DA 02 20 00");
    oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, keep_first_column, column);
    play(oled, "wait 3ms; data FF*1024");
    wait_frames(oled, 1);
    ck_assert_uint_eq(strspn(column, "0"), 21);
    ck_assert_uint_eq(strspn(column + 21, "1"), 43);
    wait_frames(oled, 1);
    ck_assert_uint_eq(strspn(column, "1"), 64);
}

/* Stops at the eighth rise of SCL, which the spike filter still holds. */
static oledemu_t *just_clocked_in(const char *lines, uint8_t command)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    unsigned bits = (0x78U << 1 | 1) << 17 | 1 << 8 | command;
    oledemu_wait(oled, 5 * OLEDEMU_US);
    oledemu_set_pin(oled, OLEDEMU_PIN_SDA, false);
    for (int bit = 25; bit >= 0; bit--) {
        oledemu_wait(oled, 5 * OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SCL, false);
        oledemu_wait(oled, OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SDA, bits >> bit & 1);
        oledemu_wait(oled, 4 * OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SCL, true);
    }
    return oled;
}

START_TEST(the_next_frame_heeds_a_command_that_has_just_been_clocked_in)
{
    oledemu_t *oled = just_clocked_in("bus i2c; cmd 8D 14", 0xAF);
    ck_assert_uint_eq(oledemu_next_frame(oled), oledemu_now(oled) + 100 * OLEDEMU_MS);
    ck_assert_uint_eq(oledemu_next_frame(just_clocked_in("bus i2c; cmd 8D 14 AF; wait 103ms", 0xAE)), UINT64_MAX);
}

/* Gray-scale libraries park the scan by shrinking the multiplex ratio. */
START_TEST(a_counter_past_the_new_ratio_runs_on_to_the_end)
{
    oledemu_t *oled = scanning("ssd1306", "");
    uint64_t end_ps = oledemu_next_frame(oled), row_ps = (end_ps - oledemu_now(oled)) / 64;
    play(oled, "wait 1ms; cmd A8 00");
    ck_assert_uint_eq(oledemu_next_frame(oled), end_ps);
    wait_frames(oled, 1);
    ck_assert_uint_eq(oledemu_next_frame(oled), end_ps + row_ps);
}

START_TEST(the_rate_of_whole_updates)
{
    oledemu_t *oled = bench("sh1106-128x64", "bus spi4 4MHz; cmd A1 C8 AF");
    for (unsigned frame = 1; frame <= 10; frame++) {
        play(oled, "at %ums; cmd B3 00 14; data FF*8", 40 * frame);
        for (unsigned page = 0; page < 8; page++)
            play(oled, "cmd B%u 02 10; data %02X*128", page, frame);
        ck_assert_double_eq_tol(oledemu_update_hz(oled), frame > 1 ? 25 : 0, 1e-6);
    }
}

SUITE(scan, light_comes_after_the_delay_and_fr_as_a_frame_ends, a_write_in_mid_frame_tears_at_the_row_being_scanned,
      the_next_frame_heeds_a_command_that_has_just_been_clocked_in, a_counter_past_the_new_ratio_runs_on_to_the_end,
      the_rate_of_whole_updates)
