/* A host's pins and its I2C port, as events. */
#include "frontend/live/rig.h"

#include <string.h>

enum { SPI_PINS = OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_CS | OLEDEMU_PIN_DC, I2C_BYTE_CLOCKS = 9 };

/* A blinking LED on the clock pin has no data beside it. */
static void notice_spi(rig_t *rig, uint32_t moved)
{
    rig->mosi_has_moved |= (moved & OLEDEMU_PIN_MOSI) != 0;
    if (!(moved & rig->levels & OLEDEMU_PIN_SCK) || !rig->mosi_has_moved)
        return;
    rig->has_used_spi = true;
    if (!(rig->levels & OLEDEMU_PIN_CS) && ++rig->spi_clocks == 8)
        rig_choose_bus(rig, OLEDEMU_SPI4);
}

static void set_rails(rig_t *rig, uint32_t pins)
{
    for (uint32_t rail = OLEDEMU_VDD; rail <= OLEDEMU_VCC; rail <<= 1) {
        int32_t millivolts = rig->levels & rail << PIN_RAIL_SHIFT ? OLEDEMU_RAIL_ON : OLEDEMU_RAIL_OFF;
        if (pins & rail << PIN_RAIL_SHIFT)
            rig_apply(rig, (event_t){.kind = EVENT_RAIL, .value = rail, .millivolts = millivolts}, NULL);
    }
}

void rig_set_pins(rig_t *rig, uint32_t mask, uint32_t levels)
{
    uint32_t moved = (rig->levels ^ levels) & mask, news = moved | (mask & ~rig->driven);
    rig->levels ^= moved;
    rig->driven |= mask;
    set_rails(rig, moved);
    notice_spi(rig, moved);
    news &= OLEDEMU_PIN_TOUCH_INT - 1;
    if (rig->config.bus == OLEDEMU_I2C)
        news &= ~(uint32_t)SPI_PINS;
    /* A trace sets the data lines as one byte. */
    if (news & OLEDEMU_PIN_DATA)
        news |= OLEDEMU_PIN_DATA;
    if (news)
        rig_apply(rig, (event_t){.kind = EVENT_PINS, .mask = news, .value = rig->levels & news}, NULL);
}

uint32_t rig_pins(rig_t *rig)
{
    rig->is_only_looking = true;
    if (!rig_is_over(rig))
        oledemu_wait_until(rig_module(rig), (uint64_t)rig->now_ps);
    rig->is_only_looking = false;
    return oledemu_pins(rig_module(rig));
}

void rig_set_clock(rig_t *rig, uint32_t clock_hz)
{
    if (clock_hz != rig->clock_hz)
        rig_apply(rig, (event_t){.kind = EVENT_CLOCK, .value = clock_hz}, NULL);
    rig->clock_hz = clock_hz;
}

/* An instance times only its display's bus, and the touch controller may be alone on this one. */
static bool apply_on_i2c(rig_t *rig, uint32_t clock_hz, event_t event, uint8_t *reply)
{
    bool is_timed = inspect_config(rig_module(rig))->bus == OLEDEMU_I2C;
    if (is_timed)
        rig_set_clock(rig, clock_hz);
    oledemu_status_t status = rig_apply(rig, event, reply);
    if (!is_timed)
        rig->now_ps += (ps_t)(event.kind == EVENT_I2C_START ? 1 : event.count) * (I2C_BYTE_CLOCKS * PS_S / clock_hz);
    return status == OLEDEMU_OK;
}

/* A display with no --address would answer a scan twice. Once it is found at 3C, only a payload moves it to 3D. */
bool rig_i2c_start(rig_t *rig, uint32_t clock_hz, uint8_t address, bool read, bool has_payload)
{
    rig->has_used_i2c = true;
    if (address == 0x3D && !has_payload && rig->has_found_3c && !inspect_state(rig_module(rig)).address) {
        rig_i2c_stop(rig);
        rig->now_ps += I2C_BYTE_CLOCKS * PS_S / clock_hz;
        return false;
    }
    bool answered =
        apply_on_i2c(rig, clock_hz, (event_t){.kind = EVENT_I2C_START, .value = address, .read = read}, NULL);
    rig->has_found_3c |= answered && address == 0x3C;
    return answered;
}

bool rig_i2c_send(rig_t *rig, uint32_t clock_hz, const uint8_t *bytes, size_t count)
{
    return !count ||
           apply_on_i2c(rig, clock_hz, (event_t){.kind = EVENT_I2C_SEND, .bytes = bytes, .count = count}, NULL);
}

void rig_i2c_receive(rig_t *rig, uint32_t clock_hz, uint8_t *bytes, size_t count)
{
    memset(bytes, 0xFF, count);
    if (count)
        apply_on_i2c(rig, clock_hz, (event_t){.kind = EVENT_I2C_RECEIVE, .count = count}, bytes);
}

void rig_i2c_stop(rig_t *rig)
{
    rig_apply(rig, (event_t){.kind = EVENT_I2C_STOP}, NULL);
}
