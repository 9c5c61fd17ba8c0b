#include "tests/frontend/stand-ins/module.h"

#include <hardware/dma.h>
#include <hardware/pwm.h>
#include <pico/multicore.h>
#include <pico/stdlib.h>
#include <pico/util/queue.h>
#include <stdlib.h>

enum { SDA = 0, SCL = 1, INT = 2, VCC = 3, CS = 17, DC = 20, RES = 21 };

static const uint8_t light_up[] = {0x00, LIGHT_UP}, column[] = {0x40, 0x35};
static unsigned interrupts;

static void output(uint gpio, bool high)
{
    gpio_init(gpio);
    gpio_put(gpio, high);
    gpio_set_dir(gpio, GPIO_OUT);
}

START_TEST(i2c_draws_and_fails_as_the_sdk_does)
{
    static const uint8_t picture[1025] = {0x40};
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.i2c = i2c1});
    ck_assert_uint_eq(i2c_init(i2c1, 400000), 125000000 / 313);
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x3C, light_up, sizeof light_up, true), sizeof light_up);
    ck_assert_int_eq(i2c_write_burst_blocking(i2c1, 0x3C, column, 1), 1);
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x3C, column + 1, 1, false), 1);
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x3D, column, 2, false), PICO_ERROR_GENERIC);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 2, false), PICO_ERROR_GENERIC);
    ck_assert_int_eq(i2c_write_timeout_us(i2c1, 0x3C, picture, sizeof picture, false, 20000), PICO_ERROR_TIMEOUT);
    ck_assert_int_eq(i2c_write_timeout_us(i2c1, 0x3C, picture, sizeof picture, false, 24000), sizeof picture);
    ck_assert_int_eq(i2c_read_blocking(i2c1, 0x3C, NULL, 1, false), PICO_ERROR_INVALID_ARG);
    ck_assert_int_eq(i2c_write_blocking(NULL, 0x3C, column, 1, false), PICO_ERROR_INVALID_ARG);
}

static void draw_by_spi(spi_cpha_t phase, uint64_t reset_us, bool port_has_cs)
{
    connect_display(OLEDEMU_SPI4,
                    (oledemu_wiring_t){.cs = OLEDEMU_GP(CS), .dc = OLEDEMU_GP(DC), .res = OLEDEMU_GP(RES)});
    ck_assert_uint_eq(spi_init(spi0, 10000000), 125000000 / 14);
    spi_set_format(spi0, 8, SPI_CPOL_0, phase, SPI_MSB_FIRST);
    output(RES, true);
    gpio_put(RES, false);
    sleep_us(reset_us);
    gpio_put(RES, true);
    sleep_ms(1);
    if (port_has_cs)
        gpio_set_function(CS, GPIO_FUNC_SPI);
    else
        gpio_init(CS); /* and never made an output */
    gpio_put(CS, false);
    output(DC, false);
    ck_assert_int_eq(spi_write_blocking(spi0, light_up + 1, sizeof light_up - 1), sizeof light_up - 1);
    gpio_set_mask(1U << DC);
    spi_write_blocking(spi0, column + 1, 1);
}

START_TEST(spi_and_its_pins_reach_the_checks)
{
    draw_by_spi(SPI_CPHA_0, 10, true);
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
    draw_by_spi(SPI_CPHA_0, 10, false);
    ck_assert_uint_eq(first_column(oled), 0);
    draw_by_spi(SPI_CPHA_1, 10, true);
    ck_assert(oledemu_found(oled, "bus.spi-mode"));
    draw_by_spi(SPI_CPHA_0, 1, true);
    ck_assert(oledemu_found(oled, "power.reset-width"));
}

static void pull_low(uint gpio, bool low)
{
    gpio_set_dir(gpio, low);
    sleep_us(2);
}

/* Says whether the last byte was acknowledged. */
static bool bang_i2c(uint8_t address, const uint8_t *bytes, size_t count)
{
    bool acknowledged = false;
    pull_low(SDA, true);
    for (size_t bit = 0; bit < 9 * (count + 1); bit++) {
        unsigned byte = bit < 9 ? address << 1U : bytes[bit / 9 - 1];
        pull_low(SCL, true);
        pull_low(SDA, bit % 9 < 8 && !(byte << bit % 9 & 0x80));
        pull_low(SCL, false);
        acknowledged = !gpio_get(SDA);
    }
    pull_low(SCL, true);
    pull_low(SDA, true);
    pull_low(SCL, false);
    pull_low(SDA, false);
    return acknowledged;
}

START_TEST(i2c_can_be_bit_banged)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.sda = OLEDEMU_GP(SDA), .scl = OLEDEMU_GP(SCL)});
    gpio_init_mask(1U << SDA | 1U << SCL);
    ck_assert(!bang_i2c(0x3D, NULL, 0));
    ck_assert(bang_i2c(0x3C, light_up, sizeof light_up) && bang_i2c(0x3C, column, sizeof column));
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
}

static void count_touch(uint gpio, uint32_t events)
{
    interrupts += gpio == INT && events == GPIO_IRQ_EDGE_FALL;
}

START_TEST(touch_interrupts_and_is_read)
{
    uint8_t point[5];
    connect_touch_module((oledemu_wiring_t){.touch_int = OLEDEMU_GP(INT)});
    gpio_set_irq_enabled_with_callback(INT, GPIO_IRQ_EDGE_FALL, true, count_touch);
    sleep_ms(400);
    oledemu_touch(oled, 7, 60);
    for (absolute_time_t until = make_timeout_time_ms(100); !interrupts; tight_loop_contents())
        ck_assert(!time_reached(until));
    i2c_write_blocking(i2c0, 0x38, (uint8_t[]){0x02}, 1, true);
    ck_assert_int_eq(i2c_read_blocking(i2c0, 0x38, point, sizeof point, false), sizeof point);
    ck_assert(point[0] == 1 && point[2] == 7 && point[4] == 60);
}

START_TEST(a_pin_switches_a_rail)
{
    connect_touch_module((oledemu_wiring_t){.vcc = OLEDEMU_GP(VCC), .rails_active_low = OLEDEMU_VCC});
    output(VCC, true);
    i2c_write_blocking(i2c0, 0x3C, (uint8_t[]){0x00, 0xA5, 0xAF}, 3, false);
    ck_assert_uint_eq(first_column(oled), 0);
    gpio_put(VCC, false);
    ck_assert_uint_eq(first_column(oled), 0xFF);
}

START_TEST(time_passes_with_no_module)
{
    oledemu_connect(NULL, NULL);
    sleep_ms(1500);
    ck_assert_uint_eq(to_ms_since_boot(get_absolute_time()), 1500);
    sleep_until(2000000);
    while (time_us_32() < 2000500)
        gpio_put(UINT32_MAX, gpio_get(1000));
    sleep_us(UINT64_MAX);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 2, false), PICO_ERROR_GENERIC);
}

START_TEST(a_pin_with_no_gpio_init_is_not_driven)
{
    connect_display(OLEDEMU_SPI4, (oledemu_wiring_t){.dc = OLEDEMU_GP(DC), .res = OLEDEMU_GP(RES)});
    gpio_set_dir(RES, GPIO_OUT);
    gpio_put(RES, true);
    output(DC, false);
    spi_write_blocking(spi0, light_up + 1, sizeof light_up - 1);
    ck_assert_int_eq(oledemu_register(oled, "display"), 0);
    assert_warned("GP21, which is wired to RES#");
    gpio_set_function(RES, GPIO_FUNC_SIO);
    sleep_ms(1);
    spi_write_blocking(spi0, light_up + 1, sizeof light_up - 1);
    ck_assert_int_eq(oledemu_register(oled, "display"), 1);
}

START_TEST(a_port_needs_its_init_and_its_own_pins)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.strict = true});
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 2, false), PICO_ERROR_GENERIC);
    assert_warned("before i2c_init()");
    i2c_init(i2c0, 400000);
    gpio_set_function(2, GPIO_FUNC_I2C); /* of i2c1 */
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 2, false), PICO_ERROR_GENERIC);
    gpio_set_function(4, GPIO_FUNC_I2C);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 2, false), 2);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 0, false), 0);
    i2c_deinit(i2c0);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x3C, column, 2, false), PICO_ERROR_GENERIC);
}

START_TEST(one_switch_for_two_rails_is_in_order)
{
    oled = oledemu_new(
        &(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_I2C, .rails = OLEDEMU_VDD | OLEDEMU_VBAT});
    oledemu_connect(oled, &(oledemu_wiring_t){.vdd = OLEDEMU_GP(VCC), .vbat = OLEDEMU_GP(VCC)});
    output(VCC, true);
    sleep_ms(50);
    gpio_put(VCC, false);
    ck_assert(!oledemu_found(oled, "power.vbat-order") && !oledemu_found(oled, "power.off-order"));
    oledemu_free(oled);
}

static uint start_dma(const volatile void *to, uint dreq, enum dma_channel_transfer_size size, const void *from,
                      uint count)
{
    uint channel = dma_claim_unused_channel(true);
    dma_channel_config config = dma_channel_get_default_config(channel);
    channel_config_set_transfer_data_size(&config, size);
    channel_config_set_dreq(&config, dreq);
    dma_channel_set_irq0_enabled(channel, true);
    dma_channel_configure(channel, &config, to, from, count, true);
    return channel;
}

static void count_dma_interrupt(void)
{
    interrupts += dma_channel_get_irq0_status(0);
    dma_hw->ints0 = 1;
}

START_TEST(dma_words_start_and_stop_i2c_transfers)
{
    uint16_t words[40] = {0x00, LIGHT_UP | I2C_IC_DATA_CMD_STOP_BITS, 0x00,
                          0xE3, 0x40 | I2C_IC_DATA_CMD_RESTART_BITS,  0x35};
    words[39] = 0x01 | I2C_IC_DATA_CMD_STOP_BITS;
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    i2c_init(i2c0, 400000);
    irq_set_exclusive_handler(DMA_IRQ_0, count_dma_interrupt);
    irq_set_enabled(DMA_IRQ_0, true);
    i2c_get_hw(i2c0)->tar = 0x3C;
    uint channel = start_dma(&i2c_get_hw(i2c0)->data_cmd, i2c_get_dreq(i2c0, true), DMA_SIZE_16, words, 40);
    ck_assert_uint_eq(first_column(oled), 0x35);
    ck_assert_int_eq(oledemu_pixel(oled, 30, 0), 1);
    ck_assert_uint_eq(interrupts, 1);
    ck_assert_uint_eq(i2c_get_hw(i2c0)->status & I2C_IC_STATUS_ACTIVITY_BITS, 0);
    assert_no_errors();
    assert_not_warned();
    i2c_get_hw(i2c0)->tar = 0x3D;
    dma_channel_transfer_from_buffer_now(channel, words, 40);
    ck_assert(i2c_get_hw(i2c0)->raw_intr_stat & I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS);
    ck_assert(!dma_channel_is_busy(channel));
}

START_TEST(a_channel_is_done_before_its_last_bytes_are_sent)
{
    uint8_t page[128];
    memset(page, 0xFF, sizeof page);
    for (int waits = 0; waits <= 1; waits++) {
        connect_display(OLEDEMU_SPI4,
                        (oledemu_wiring_t){.cs = OLEDEMU_GP(CS), .dc = OLEDEMU_GP(DC), .background = true});
        spi_init(spi0, 1000000);
        output(CS, false);
        spi_write_blocking(spi0, light_up + 1, sizeof light_up - 1);
        output(DC, true);
        dma_channel_wait_for_finish_blocking(
            start_dma(&spi_get_hw(spi0)->dr, spi_get_dreq(spi0, true), DMA_SIZE_8, page, sizeof page));
        while (waits && spi_is_busy(spi0))
            continue;
        gpio_put(CS, true);
        sleep_ms(1);
        ck_assert_int_eq(oledemu_pixel(oled, 119, 0), 1);
        ck_assert_int_eq(oledemu_pixel(oled, 120, 0), waits);
    }
}

static bool count_five(repeating_timer_t *timer)
{
    sleep_ms(3);
    return ++*(unsigned *)timer->user_data < 5;
}

START_TEST(a_negative_period_counts_from_start_to_start)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        repeating_timer_t timer;
        unsigned count = 0;
        oledemu_connect(NULL, NULL);
        add_repeating_timer_ms(sign * 10, count_five, &count, &timer);
        while (count < 5)
            __wfi();
        ck_assert_uint_eq(time_us_64() / 1000, sign < 0 ? 53 : 65);
        ck_assert(!cancel_repeating_timer(&timer));
    }
}

static queue_t answers;

static void double_numbers(void)
{
    for (;;) {
        uint32_t answer = 2 * multicore_fifo_pop_blocking() + get_core_num();
        sleep_ms(10);
        queue_add_blocking(&answers, &answer);
    }
}

static void ask_core1(void)
{
    uint32_t answer;
    queue_init(&answers, sizeof answer, 2);
    multicore_launch_core1(double_numbers);
    multicore_fifo_push_blocking(20);
    sleep_ms(10);
    queue_remove_blocking(&answers, &answer);
    ck_assert_uint_eq(answer, 41);
    ck_assert_uint_eq(time_us_64() / 1000, 10);
}

START_TEST(the_cores_sleep_side_by_side)
{
    oledemu_connect(NULL, NULL);
    ck_assert(oledemu_run(ask_core1, OLEDEMU_S));
}

static void give_up(void)
{
    pwm_set_wrap(pwm_gpio_to_slice_num(13), 255);
    panic("no display at %02X\n", 0x3C);
}

START_TEST(panic_ends_the_run_and_says_why)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert(!oledemu_run(give_up, OLEDEMU_S));
    ck_assert_str_eq(oledemu_firmware_failure(), "the firmware called panic(): no display at 3C");
}

START_TEST(the_system_clock_sets_the_rates)
{
    char text[12];
    oledemu_connect(NULL, NULL);
    set_sys_clock_khz(200000, true);
    ck_assert_uint_eq(i2c_init(i2c0, 400000), 400000);
    ck_assert_uint_eq(spi_init(spi0, 62500000), 24000000);
    ck_assert_str_eq(itoa(INT32_MIN, text, 10), "-2147483648");
    ck_assert_str_eq(itoa(-1, text, 16), "ffffffff");
}

SUITE(pico, a_pin_with_no_gpio_init_is_not_driven, a_port_needs_its_init_and_its_own_pins,
      one_switch_for_two_rails_is_in_order, dma_words_start_and_stop_i2c_transfers,
      a_channel_is_done_before_its_last_bytes_are_sent, a_negative_period_counts_from_start_to_start,
      the_cores_sleep_side_by_side, panic_ends_the_run_and_says_why, the_system_clock_sets_the_rates,
      i2c_draws_and_fails_as_the_sdk_does, spi_and_its_pins_reach_the_checks, i2c_can_be_bit_banged,
      touch_interrupts_and_is_read, a_pin_switches_a_rail, time_passes_with_no_module)
