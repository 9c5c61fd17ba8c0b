/* I2C transfers in pieces, and the time that bytes take. */
#include "tests/bench.h"

#define PANEL "ssd1306-128x64"

START_TEST(the_status_of_each_piece)
{
    uint8_t byte = 0;
    oledemu_t *oled = bench(PANEL, "bus i2c");
    ck_assert_int_eq(oledemu_i2c_start(oled, 0x27, false), OLEDEMU_NACK);
    ck_assert_int_eq(oledemu_i2c_send(oled, &byte, 1), OLEDEMU_NACK);
    ck_assert_int_eq(oledemu_i2c_start(oled, 0x27, true), OLEDEMU_NACK);
    ck_assert_int_eq(oledemu_i2c_receive(oled, &byte, 1), OLEDEMU_NACK);
    ck_assert_int_eq(oledemu_i2c_start(oled, 0x3C, true), OLEDEMU_OK);
    ck_assert_int_eq(oledemu_i2c_receive(oled, &byte, 1), OLEDEMU_OK);
    ck_assert_int_eq(oledemu_i2c_receive(oled, &byte, 1), OLEDEMU_OK);
    ck_assert_uint_eq(byte & 0x40, 0x40);
    ck_assert_int_eq(oledemu_i2c_send(oled, &byte, 1), OLEDEMU_INVALID);
    play(oled, "i2c-start 3C; i2c-send 40 00*20");
    for (int i = 0; i < 2; i++)
        ck_assert_int_eq(oledemu_i2c_send(oled, (const uint8_t[]){1, 2, 3}, i ? 3 : 1), OLEDEMU_OK);
    ck_assert_int_eq(oledemu_register(oled, "column"), 24);
}

START_TEST(bytes_outside_a_write_go_nowhere)
{
    static const char *const cases[] = {"i2c 3C 00", "i2c-start 3C read"};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, "bus i2c");
        play(oled, "%s", cases[i]);
        instance_apply(oled, &(event_t){EVENT_I2C_SEND, .bytes = (const uint8_t[]){0x00, 0xAF}, .count = 2}, NULL);
        ck_assert_uint_eq(inspect_moment(oled).byte_index, 0);
    }
}

START_TEST(only_a_module_with_i2c_answers_when_no_bus_is_named)
{
    ck_assert(inspect_is_display_address(bench(PANEL, ""), 0x3D));
    ck_assert(!inspect_is_display_address(bench("ts012832-a04", ""), 0x3C));
    ck_assert(!inspect_is_display_address(bench(PANEL, "bus spi4"), 0x3C));
    ck_assert(!inspect_is_display_address(bench(PANEL, ""), 0x3E));
}

/* A control byte with nothing after it leaves the next transfer's first byte to be blamed on it. */
START_TEST(a_transfer_is_ended_by_a_stop_or_by_the_next_start)
{
    static const char *const cases[][2] = {
        {"i2c-start 3C; i2c-send 00; i2c-start 3C; i2c-send AF; i2c-stop", "bus.control-alone"},
        {"i2c 3C 00; i2c 3C; i2c 3C AF", "bus.control-alone"},
        {"i2c 3C 00; i2c 27 01 02; i2c 3C AF", "bus.control-alone"},
        {"i2c-start 3C; i2c-send 40; i2c-lost 2; i2c-stop; i2c 3C AF", "bus.control-byte"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, "bus i2c");
        play(oled, "%s", cases[i][0]);
        ck_assert_msg(oledemu_found(oled, cases[i][1]), "%s", cases[i][0]);
    }
}

/* A byte is 9 clocks on I2C and on 3-wire SPI. A write on I2C has an address and a control byte before it. */
START_TEST(the_time_of_a_write)
{
    static const uint8_t bytes[] = {0xE3, 0xE3};
    oledemu_t *oled = bench(PANEL, "bus i2c 100kHz");
    oledemu_write(oled, OLEDEMU_COMMAND, bytes, 2);
    ck_assert_uint_eq(oledemu_now(oled), 360 * OLEDEMU_US);
    instance_apply(oled, &(event_t){EVENT_WRITE, .bytes = bytes, .count = 1, .continued = true}, NULL);
    oledemu_write(oled, OLEDEMU_COMMAND, bytes, 0);
    ck_assert_uint_eq(oledemu_now(oled), 450 * OLEDEMU_US);

    oled = bench(PANEL, "bus spi3 1MHz");
    ck_assert_int_eq(oledemu_set_clock(oled, 7000000), OLEDEMU_OK);
    oledemu_write(oled, OLEDEMU_COMMAND, bytes, 1);
    ck_assert_uint_eq(oledemu_now(oled), 1285714);
    ck_assert(oledemu_clock_hz(oled) == 7000000 && oledemu_bus(oled) == OLEDEMU_SPI3);
    ck_assert(oledemu_clock_hz(NULL) == 0 && oledemu_bus(NULL) == OLEDEMU_DIRECT);
    oledemu_set_clock(oled, 13000000);
    ck_assert_int_eq(inspect_byte_ps(oled), 692308);
    ck_assert_int_eq(oledemu_allow(oled, NULL), OLEDEMU_INVALID);
    ck_assert_int_eq(oledemu_allow(NULL, "ram"), OLEDEMU_INVALID);
}

SUITE(transfers, the_status_of_each_piece, bytes_outside_a_write_go_nowhere,
      only_a_module_with_i2c_answers_when_no_bus_is_named, a_transfer_is_ended_by_a_stop_or_by_the_next_start,
      the_time_of_a_write)
