/* A test's own instance as a module, through the public calls. */
#include "frontend/stand-ins/board/state.h"

static uint64_t now(void *oled)
{
    return oledemu_now(oled);
}

/* The clock is the display's. A touch controller beside a display on another bus has none. */
static bool is_on_i2c(const oledemu_t *oled)
{
    return oledemu_bus(oled) == OLEDEMU_I2C || oledemu_bus(oled) == OLEDEMU_DIRECT;
}

static uint32_t i2c_clock_hz(void *oled)
{
    return is_on_i2c(oled) ? oledemu_clock_hz(oled) : 0;
}

static void set_clock(oledemu_t *oled, uint32_t clock_hz)
{
    if (clock_hz && clock_hz != oledemu_clock_hz(oled))
        oledemu_set_clock(oled, clock_hz);
}

static void wait_until(void *oled, uint64_t time_ps)
{
    if (oledemu_now(oled) < time_ps)
        oledemu_wait_until(oled, time_ps);
}

static void set_pins(void *oled, uint32_t mask, uint32_t levels)
{
    oledemu_set_pins(oled, mask, levels);
}

static uint32_t pins(void *oled)
{
    return oledemu_pins(oled);
}

static void set_rail(void *oled, oledemu_rail_t rail, bool on)
{
    oledemu_set_rail(oled, rail, on ? OLEDEMU_RAIL_ON : OLEDEMU_RAIL_OFF);
}

static oledemu_bus_t spi_bus(void *oled, unsigned word_bits)
{
    (void)word_bits;
    return oledemu_bus(oled);
}

static void spi_write(void *oled, uint32_t clock_hz, bool data, const uint8_t *bytes, size_t count)
{
    set_clock(oled, clock_hz);
    oledemu_write(oled, data ? OLEDEMU_DATA : OLEDEMU_COMMAND, bytes, count);
}

static bool i2c_start(void *oled, uint32_t clock_hz, uint8_t address, bool read, bool has_payload)
{
    (void)has_payload;
    if (is_on_i2c(oled))
        set_clock(oled, clock_hz);
    return oledemu_i2c_start(oled, address, read) == OLEDEMU_OK;
}

static void i2c_send(void *oled, uint32_t clock_hz, const uint8_t *bytes, size_t count)
{
    (void)clock_hz;
    oledemu_i2c_send(oled, bytes, count);
}

static uint8_t i2c_receive(void *oled, uint32_t clock_hz)
{
    uint8_t byte;
    (void)clock_hz;
    return oledemu_i2c_receive(oled, &byte, 1) == OLEDEMU_OK ? byte : 0xFF;
}

static void i2c_stop(void *oled)
{
    oledemu_i2c_stop(oled);
}

const module_calls_t module_calls_of_library = {
    .now = now,
    .i2c_clock_hz = i2c_clock_hz,
    .wait_until = wait_until,
    .set_pins = set_pins,
    .pins = pins,
    .set_rail = set_rail,
    .spi_bus = spi_bus,
    .spi_write = spi_write,
    .i2c_start = i2c_start,
    .i2c_send = i2c_send,
    .i2c_receive = i2c_receive,
    .i2c_stop = i2c_stop,
};
