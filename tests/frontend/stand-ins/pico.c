#include "frontend/stand-ins/pico/oledemu_pico.h"
#include "tests/frontend/stand-ins/module.h"

enum { SDA = 0, SCL = 1, INT = 2, VCC = 3, CS = 17, DC = 20, RES = 21 };

static const uint8_t light_up[] = {0x00, LIGHT_UP}, column[] = {0x40, 0x35};
static unsigned touches;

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
    touches += gpio == INT && events == GPIO_IRQ_EDGE_FALL;
}

START_TEST(touch_interrupts_and_is_read)
{
    uint8_t point[5];
    connect_touch_module((oledemu_wiring_t){.touch_int = OLEDEMU_GP(INT)});
    gpio_set_irq_enabled_with_callback(INT, GPIO_IRQ_EDGE_FALL, true, count_touch);
    sleep_ms(400);
    oledemu_touch(oled, 7, 60);
    for (absolute_time_t until = make_timeout_time_ms(100); !touches; tight_loop_contents())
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

SUITE(pico, i2c_draws_and_fails_as_the_sdk_does, spi_and_its_pins_reach_the_checks, i2c_can_be_bit_banged,
      touch_interrupts_and_is_read, a_pin_switches_a_rail, time_passes_with_no_module)
