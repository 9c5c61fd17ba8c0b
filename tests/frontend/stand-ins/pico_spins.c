/* Loops that call nothing. The board handles them for every vendor; the Pico's calls are only the shortest. */
#include "tests/frontend/stand-ins/module.h"

#include <pico/stdlib.h>

static volatile int has_rung; /* GCC 12 reads a volatile bool only once under UBSan */
static volatile unsigned turns;

static void spin(void)
{
    for (;;)
        continue;
}

START_TEST(an_empty_loop_ends_the_run_on_time)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert(!oledemu_run(spin, 3600 * OLEDEMU_S));
    ck_assert(!oledemu_run(spin, OLEDEMU_S));
    ck_assert_uint_eq(oledemu_now(oled), 3601 * OLEDEMU_S);
    ck_assert_ptr_null(oledemu_firmware_failure());
}

static int64_t ring(alarm_id_t id, void *unused)
{
    (void)unused;
    has_rung = id > 0;
    return 0;
}

static void wait_on_a_flag(void)
{
    for (uint64_t time_us = 7000; time_us <= 70000; time_us += 7000) {
        has_rung = false;
        add_alarm_at(time_us, ring, NULL, true);
        while (!has_rung)
            continue;
        ck_assert_uint_eq(oledemu_now(oled), time_us * OLEDEMU_US);
    }
}

START_TEST(a_wait_on_a_flag_ends_at_its_interrupt)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert(oledemu_run(wait_on_a_flag, OLEDEMU_S));
}

/* Its registers are the same at every turn of the outer loop. */
static void compute(void)
{
    for (turns = 0; turns < 200000; turns++)
        for (volatile int i = 0; i < 50; i++)
            continue;
}

START_TEST(long_work_is_no_spin)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert(oledemu_run(compute, OLEDEMU_S));
    ck_assert_uint_eq(oledemu_now(oled), 0);
}

static void handle_error(void)
{
    i2c_write_blocking(i2c0, 0x68, (uint8_t[]){0}, 1, false);
    save_and_disable_interrupts();
    spin();
}

START_TEST(a_loop_with_interrupts_off_is_a_failure)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert(!oledemu_run(handle_error, OLEDEMU_S));
    assert_contains(oledemu_firmware_failure(), "with interrupts disabled");
    assert_contains(oledemu_firmware_failure(), "last I2C transfer, to 68");
}

SUITE(spins, an_empty_loop_ends_the_run_on_time, a_wait_on_a_flag_ends_at_its_interrupt, long_work_is_no_spin,
      a_loop_with_interrupts_off_is_a_failure)
