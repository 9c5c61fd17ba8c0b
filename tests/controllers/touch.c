/* The FT6336U alone. The values are those of the REX012864A's section 6.4.3, and those that public drivers rely on. */
#include "controllers/ft6336u.h"
#include "tests/suite.h"

#define MS INT64_C(1000000000)

static ft6336u_t ready_at(int64_t ready_ps)
{
    ft6336u_t chip = {0};
    ft6336u_reset(&chip, ready_ps);
    return chip;
}

static bool write_register(ft6336u_t *chip, int64_t now_ps, uint8_t address, uint8_t value)
{
    ft6336u_start(chip, now_ps);
    return ft6336u_write(chip, now_ps, address) && ft6336u_write(chip, now_ps, value);
}

static const char *read_registers(ft6336u_t *chip, int64_t now_ps, uint8_t address, unsigned count)
{
    static char text[64];
    *text = '\0';
    ft6336u_start(chip, now_ps);
    ft6336u_write(chip, now_ps, address);
    while (count--)
        APPEND(text, "%02X%s", ft6336u_read(chip), count ? " " : "");
    return text;
}

START_TEST(every_register_at_reset)
{
    static const uint8_t values[256] = {
        [0x80] = 0x16, [0x85] = 0xA0, [0x87] = 0x1E, [0x88] = 0x13, [0x89] = 0x28, [0x9F] = 0x26,
        [0xA0] = 0x02, [0xA3] = 0x64, [0xA4] = 0x01, [0xA8] = 0x11, [0xBC] = 0x01};
    static const uint8_t identity[] = {0x01, 0x9F, 0xA0, 0xA1, 0xA2, 0xA3, 0xA6, 0xA8, 0xAF};
    ft6336u_t chip = ready_at(0);
    for (unsigned address = 0; address < 256; address++)
        ck_assert_uint_eq(ft6336u_read(&chip), address >= 3 && address <= 0x0E ? 0xFF : values[address]);
    for (unsigned address = 0; address < 256; address++) {
        bool is_read_only = (address >= 2 && address <= 0x0E) || memchr(identity, (int)address, sizeof identity);
        ck_assert_msg(write_register(&chip, 0, address, 0x5A) == !is_read_only, "register %02X", address);
        ck_assert((chip.reg[address] == 0x5A) == !is_read_only);
    }
}

START_TEST(a_point_has_twelve_bits_on_each_axis)
{
    ft6336u_t chip = ready_at(10 * MS);
    ft6336u_touch(&chip, 20 * MS, 300, 400);
    ck_assert_str_eq(read_registers(&chip, 36 * MS, 2, 8), "01 01 2C 01 90 00 00 FF");
    ck_assert_str_eq(read_registers(&chip, 37 * MS, 2, 2), "01 81");
    ft6336u_release(&chip, 40 * MS);
    ck_assert_str_eq(read_registers(&chip, 40 * MS, 2, 2), "00 41");
    ft6336u_reset(&chip, 50 * MS);
    ft6336u_touch(&chip, 45 * MS, 1, 1);
    ft6336u_release(&chip, 49 * MS);
    ck_assert_str_eq(read_registers(&chip, 60 * MS, 2, 2), "00 FF");
}

/* Gives the times at which INT changes, in milliseconds, up to `end_ps`. */
static const char *edges_of_int(const ft6336u_t *chip, int64_t now_ps, int64_t end_ps)
{
    static char text[128];
    *text = '\0';
    for (int64_t next_ps; (next_ps = ft6336u_steady_until(chip, now_ps)) <= end_ps; now_ps = next_ps) {
        ck_assert(next_ps > now_ps && ft6336u_interrupt(chip, next_ps - 1) == ft6336u_interrupt(chip, now_ps));
        APPEND(text, "%s %.4g ", ft6336u_interrupt(chip, next_ps) ? "low" : "high", (double)next_ps / MS);
    }
    return text;
}

START_TEST(int_pulses_once_for_each_report)
{
    ft6336u_t chip = ready_at(10 * MS);
    ck_assert_str_eq(edges_of_int(&chip, 0, 1000 * MS), "low 10 high 11 ");
    ft6336u_touch(&chip, 5 * MS, 1, 1);
    ck_assert_str_eq(edges_of_int(&chip, 5 * MS, 30 * MS), "low 10 high 11 low 26.67 high 27.67 ");
    write_register(&chip, 30 * MS, 0x88, 25);
    ck_assert_str_eq(edges_of_int(&chip, 30 * MS, 60 * MS), "low 35 high 36 low 60 ");
    write_register(&chip, 62 * MS, 0x88, 9);
    ck_assert_str_eq(edges_of_int(&chip, 62 * MS, 80 * MS), "low 70 high 71 low 80 ");
    ft6336u_release(&chip, 85 * MS);
    ck_assert_str_eq(edges_of_int(&chip, 85 * MS, 1000 * MS), "high 86 ");
    write_register(&chip, 90 * MS, 0xA4, 0);
    ft6336u_touch(&chip, 90 * MS, 1, 1);
    ck_assert(ft6336u_interrupt(&chip, 95 * MS) && ft6336u_steady_until(&chip, 95 * MS) == INT64_MAX);
}

START_TEST(the_idle_time_counts_from_the_last_use)
{
    ft6336u_t chip = ready_at(0);
    write_register(&chip, 0, 0x87, 2);
    ck_assert_str_eq(read_registers(&chip, 9000 * MS, 0xA5, 1), "00");
    write_register(&chip, 9000 * MS, 0xA5, 0);
    write_register(&chip, 9000 * MS, 0x86, 1);
    ck_assert_str_eq(read_registers(&chip, 11000 * MS - 1, 0xA5, 1), "00");
    ck_assert_str_eq(read_registers(&chip, 11000 * MS, 0xA5, 1), "01");
    ft6336u_touch(&chip, 12000 * MS, 1, 1);
    ft6336u_release(&chip, 13000 * MS);
    ck_assert_str_eq(read_registers(&chip, 14999 * MS, 0xA5, 1), "00");
}

START_TEST(a_reset_clears_the_pointer_and_the_report_period)
{
    ft6336u_t chip = ready_at(0);
    write_register(&chip, 0, 0x88, 25);
    write_register(&chip, 0, 0x00, 0x40);
    write_register(&chip, 0, 0xA2, 0);
    ft6336u_reset(&chip, 10 * MS);
    ck_assert_uint_eq(ft6336u_read(&chip), 0);
    ft6336u_touch(&chip, 10 * MS, 1, 1);
    ck_assert_str_eq(edges_of_int(&chip, 10 * MS, 30 * MS), "high 11 low 26.67 high 27.67 ");
    write_register(&chip, 30 * MS, 0x88, 11);
    ck_assert_str_eq(edges_of_int(&chip, 30 * MS, 33 * MS), "low 32 high 33 ");
}

START_TEST(a_finger_can_lift_at_time_0)
{
    ft6336u_t chip = ready_at(-10 * MS);
    ft6336u_touch(&chip, 0, 1, 1);
    ft6336u_release(&chip, 0);
    ck_assert(ft6336u_interrupt(&chip, 0));
    ck_assert_str_eq(edges_of_int(&chip, 0, 10 * MS), "high 1 ");
    ck_assert_str_eq(read_registers(&chip, 0, 2, 2), "00 40");
}

START_TEST(only_a_touch_or_a_power_mode_puts_off_the_monitor_mode)
{
    ft6336u_t chip = ready_at(1000 * MS);
    write_register(&chip, 1000 * MS, 0x87, 2);
    write_register(&chip, 2000 * MS, 0x86, 1);
    ck_assert_str_eq(read_registers(&chip, 2999 * MS, 0xA5, 1), "00");
    ck_assert_str_eq(read_registers(&chip, 3000 * MS, 0xA5, 1), "01");
    ft6336u_touch(&chip, 4000 * MS, 1, 1);
    ck_assert_str_eq(read_registers(&chip, 9000 * MS, 0xA5, 1), "00");
    ck_assert_str_eq(read_registers(&chip, 9000 * MS, 2, 2), "01 80");
    write_register(&chip, 9000 * MS, 0xA5, 2);
    ft6336u_release(&chip, 9000 * MS);
    ck_assert_str_eq(read_registers(&chip, 20000 * MS, 0xA5, 1), "02");
}

SUITE(ft6336u, a_reset_clears_the_pointer_and_the_report_period, a_finger_can_lift_at_time_0,
      only_a_touch_or_a_power_mode_puts_off_the_monitor_mode, every_register_at_reset,
      a_point_has_twelve_bits_on_each_axis, int_pulses_once_for_each_report, the_idle_time_counts_from_the_last_use)
