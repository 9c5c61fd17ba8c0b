/* A live run as a module of the board. */
#include "frontend/stand-ins/runner/runner.h"

/* A closed window ends the run too. */
static void wait_until(void *live, uint64_t time_ps)
{
    live_advance(live, (ps_t)time_ps);
    live_keep_pace(live);
    if (live_is_over(live))
        board.run.end_ps = 0;
}

static void set_pins(void *live, uint32_t mask, uint32_t levels)
{
    live_set_pins(live, mask, levels);
}

static uint32_t pins(void *live)
{
    return live_pins(live);
}

static void set_rail(void *live, oledemu_rail_t rail, bool on)
{
    uint32_t pin = (uint32_t)rail << PIN_RAIL_SHIFT;
    live_set_pins(live, pin, on ? pin : 0);
}

static oledemu_bus_t spi_bus(void *instance, unsigned word_bits)
{
    live_t *live = instance;
    live->has_used_spi = true;
    if (word_bits)
        return live_choose_bus(live, word_bits == 9 ? OLEDEMU_SPI3 : OLEDEMU_SPI4);
    return live->config.bus ? live->config.bus : OLEDEMU_SPI4;
}

static void spi_write(void *live, uint32_t clock_hz, bool data, const uint8_t *bytes, size_t count)
{
    live_set_clock(live, clock_hz);
    live_apply(live, (event_t){.kind = EVENT_WRITE, .value = data, .bytes = bytes, .count = count}, NULL);
}

static uint32_t known(uint32_t clock_hz)
{
    return clock_hz ? clock_hz : ASSUMED_I2C_HZ;
}

static bool i2c_start(void *live, uint32_t clock_hz, uint8_t address, bool read, bool has_payload)
{
    return live_i2c_start(live, known(clock_hz), address, read, has_payload);
}

static void i2c_send(void *live, uint32_t clock_hz, const uint8_t *bytes, size_t count)
{
    live_i2c_send(live, known(clock_hz), bytes, count);
}

static uint8_t i2c_receive(void *live, uint32_t clock_hz)
{
    uint8_t byte;
    live_i2c_receive(live, known(clock_hz), &byte, 1);
    return byte;
}

static void i2c_stop(void *live)
{
    live_i2c_stop(live);
}

const module_calls_t module_calls_of_live = {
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
