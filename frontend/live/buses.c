/* A host's pins and its I2C port, as events. */
#include "frontend/live/live.h"

#include <string.h>

enum { SPI_PINS = OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_CS, I2C_BYTE_CLOCKS = 9 };

/* A blinking LED on the clock pin has no data beside it. */
static void notice_spi(live_t *live, uint32_t moved)
{
    live->mosi_has_moved |= (moved & OLEDEMU_PIN_MOSI) != 0;
    if (!(moved & live->levels & OLEDEMU_PIN_SCK) || !live->mosi_has_moved)
        return;
    live->has_used_spi = true;
    if (!(live->levels & OLEDEMU_PIN_CS) && ++live->spi_clocks == 8)
        live_choose_bus(live, OLEDEMU_SPI4);
}

static void set_rails(live_t *live, uint32_t pins)
{
    for (uint32_t rail = OLEDEMU_VDD; rail <= OLEDEMU_VCC; rail <<= 1) {
        int32_t millivolts = live->levels & rail << PIN_RAIL_SHIFT ? OLEDEMU_RAIL_ON : OLEDEMU_RAIL_OFF;
        if (pins & rail << PIN_RAIL_SHIFT)
            live_apply(live, (event_t){.kind = EVENT_RAIL, .value = rail, .millivolts = millivolts}, NULL);
    }
}

void live_set_pins(live_t *live, uint32_t mask, uint32_t levels)
{
    uint32_t moved = (live->levels ^ levels) & mask, news = moved | (mask & ~live->driven);
    live->levels ^= moved;
    live->driven |= mask;
    set_rails(live, moved);
    notice_spi(live, moved);
    news &= OLEDEMU_PIN_TOUCH_INT - 1;
    if (live->config.bus == OLEDEMU_I2C)
        news &= ~(uint32_t)SPI_PINS;
    /* A trace sets the data lines as one byte. */
    if (news & OLEDEMU_PIN_DATA)
        news |= OLEDEMU_PIN_DATA;
    if (news)
        live_apply(live, (event_t){.kind = EVENT_PINS, .mask = news, .value = live->levels & news}, NULL);
}

uint32_t live_pins(live_t *live)
{
    live->is_only_looking = true;
    if (!live_is_over(live))
        oledemu_wait_until(live_module(live), (uint64_t)live->now_ps);
    live->is_only_looking = false;
    return oledemu_pins(live_module(live));
}

void live_set_clock(live_t *live, uint32_t clock_hz)
{
    if (clock_hz != live->clock_hz)
        live_apply(live, (event_t){.kind = EVENT_CLOCK, .value = clock_hz}, NULL);
    live->clock_hz = clock_hz;
}

/* An instance times only its display's bus, and the touch controller may be alone on this one. */
static bool apply_on_i2c(live_t *live, uint32_t clock_hz, event_t event, uint8_t *reply)
{
    bool is_timed = inspect_config(live_module(live))->bus == OLEDEMU_I2C;
    if (is_timed)
        live_set_clock(live, clock_hz);
    oledemu_status_t status = live_apply(live, event, reply);
    if (!is_timed)
        live->now_ps += (ps_t)(event.kind == EVENT_I2C_START ? 1 : event.count) * (I2C_BYTE_CLOCKS * PS_S / clock_hz);
    return status == OLEDEMU_OK;
}

/* A display with no --address would answer a scan twice. Once it is found at 3C, only a payload moves it to 3D. */
bool live_i2c_start(live_t *live, uint32_t clock_hz, uint8_t address, bool read, bool has_payload)
{
    live->has_used_i2c = true;
    if (address == 0x3D && !has_payload && live->has_found_3c && !inspect_state(live_module(live)).address) {
        live_i2c_stop(live);
        live->now_ps += I2C_BYTE_CLOCKS * PS_S / clock_hz;
        return false;
    }
    bool answered =
        apply_on_i2c(live, clock_hz, (event_t){.kind = EVENT_I2C_START, .value = address, .read = read}, NULL);
    live->has_found_3c |= answered && address == 0x3C;
    return answered;
}

bool live_i2c_send(live_t *live, uint32_t clock_hz, const uint8_t *bytes, size_t count)
{
    return !count ||
           apply_on_i2c(live, clock_hz, (event_t){.kind = EVENT_I2C_SEND, .bytes = bytes, .count = count}, NULL);
}

void live_i2c_receive(live_t *live, uint32_t clock_hz, uint8_t *bytes, size_t count)
{
    memset(bytes, 0xFF, count);
    if (count)
        apply_on_i2c(live, clock_hz, (event_t){.kind = EVENT_I2C_RECEIVE, .count = count}, bytes);
}

void live_i2c_stop(live_t *live)
{
    live_apply(live, (event_t){.kind = EVENT_I2C_STOP}, NULL);
}
