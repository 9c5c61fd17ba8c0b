/* The calls that feed an instance. Each is an event, but for the data bytes that go into the write buffer. */
#include "emu/instance.h"

#ifdef __GNUC__
#define NOT_INLINED __attribute__((noinline))
#else
#define NOT_INLINED
#endif

const char *oledemu_version(void)
{
    return OLEDEMU_VERSION;
}

const char *oledemu_status_text(oledemu_status_t status)
{
    switch (status) {
    case OLEDEMU_OK:
        return "fine";
    case OLEDEMU_NACK:
        return "nothing answered at that I2C address";
    case OLEDEMU_DIFFERS:
        return "the picture differs from the golden one";
    case OLEDEMU_INVALID:
        return "a null pointer, or a value out of range";
    case OLEDEMU_NO_PANEL:
        return "no built-in panel has that name";
    case OLEDEMU_UNSUPPORTED:
        return "the module lacks that bus, supply or touch panel";
    case OLEDEMU_TOO_SMALL:
        return "the buffer is too small";
    case OLEDEMU_BAD_TIME:
        return "the time is in the past, or past the limit of 30 days";
    case OLEDEMU_BUSY:
        return "that cannot be done from a callback, or while recording or exposing";
    case OLEDEMU_FILE:
        return "a file is missing, malformed or cannot be written";
    }
    return "unknown status";
}

static inline bool take_buffered(oledemu_t *oled, entry_point_t entry_point, uint8_t byte)
{
    if (!pixels_buffer(oled, entry_point, byte))
        return false;
    oled->module.time.now.time_ps += oled->module.time.byte_ps;
    return true;
}

oledemu_status_t oledemu_write(oledemu_t *oled, oledemu_dc_t dc, const uint8_t *bytes, size_t count)
{
    if (!bytes && count)
        return OLEDEMU_INVALID;
    if (count == 1 && oled && dc == OLEDEMU_DATA && take_buffered(oled, ENTRY_POINT_WRITE, *bytes))
        return OLEDEMU_OK;
    return instance_apply(oled, &(event_t){.kind = EVENT_WRITE, .value = dc, .bytes = bytes, .count = count}, NULL);
}

/* Apart, so that the call below needs no stack frame. */
static NOT_INLINED oledemu_status_t write_unbuffered(oledemu_t *oled, oledemu_dc_t dc, uint8_t byte)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_WRITE, .value = dc, .bytes = &byte, .count = 1}, NULL);
}

oledemu_status_t oledemu_write_byte(oledemu_t *oled, oledemu_dc_t dc, uint8_t byte)
{
    if (oled && dc == OLEDEMU_DATA && take_buffered(oled, ENTRY_POINT_WRITE, byte))
        return OLEDEMU_OK;
    return write_unbuffered(oled, dc, byte);
}

oledemu_status_t oledemu_read(oledemu_t *oled, oledemu_dc_t dc, uint8_t *bytes, size_t count)
{
    if (!bytes && count)
        return OLEDEMU_INVALID;
    return instance_apply(oled, &(event_t){.kind = EVENT_READ, .value = dc, .count = count}, bytes);
}

oledemu_status_t oledemu_i2c_start(oledemu_t *oled, uint8_t address, bool read)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_I2C_START, .value = address, .read = read}, NULL);
}

oledemu_status_t oledemu_i2c_send(oledemu_t *oled, const uint8_t *bytes, size_t count)
{
    if (!oled || (!bytes && count))
        return OLEDEMU_INVALID;
    if (count == 1 && take_buffered(oled, ENTRY_POINT_I2C, *bytes))
        return OLEDEMU_OK;
    if (oled->i2c.phase == I2C_IDLE || oled->i2c.reading)
        return OLEDEMU_INVALID;
    return instance_apply(oled, &(event_t){.kind = EVENT_I2C_SEND, .bytes = bytes, .count = count}, NULL);
}

oledemu_status_t oledemu_i2c_receive(oledemu_t *oled, uint8_t *bytes, size_t count)
{
    if (!oled || (!bytes && count) || oled->i2c.phase == I2C_IDLE || !oled->i2c.reading)
        return OLEDEMU_INVALID;
    return instance_apply(oled, &(event_t){.kind = EVENT_I2C_RECEIVE, .count = count}, bytes);
}

oledemu_status_t oledemu_i2c_stop(oledemu_t *oled)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_I2C_STOP}, NULL);
}

/* The bytes go out even if the address is refused, so that the diagnosis knows that it was more than a probe. */
static oledemu_status_t i2c_transfer(oledemu_t *oled, uint8_t address, const uint8_t *sent, uint8_t *got, size_t count)
{
    if (!sent && !got && count)
        return OLEDEMU_INVALID;
    oledemu_status_t answer = oledemu_i2c_start(oled, address, got != NULL), status = OLEDEMU_OK;
    if (answer < 0)
        return answer;
    if (count)
        status = got ? oledemu_i2c_receive(oled, got, count) : oledemu_i2c_send(oled, sent, count);
    oledemu_i2c_stop(oled);
    return status ? status : answer;
}

oledemu_status_t oledemu_i2c_write(oledemu_t *oled, uint8_t address, const uint8_t *bytes, size_t count)
{
    return i2c_transfer(oled, address, bytes, NULL, count);
}

oledemu_status_t oledemu_i2c_read(oledemu_t *oled, uint8_t address, uint8_t *bytes, size_t count)
{
    uint8_t nothing;
    return i2c_transfer(oled, address, NULL, bytes || count ? bytes : &nothing, count);
}

oledemu_status_t oledemu_set_clock(oledemu_t *oled, uint32_t clock_hz)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_CLOCK, .value = clock_hz}, NULL);
}

oledemu_status_t oledemu_set_pins(oledemu_t *oled, uint32_t mask, uint32_t levels)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_PINS, .mask = mask, .value = levels & mask}, NULL);
}

oledemu_status_t oledemu_set_pin(oledemu_t *oled, uint32_t pin, bool high)
{
    return oledemu_set_pins(oled, pin, high ? pin : 0);
}

oledemu_status_t oledemu_set_rail(oledemu_t *oled, oledemu_rail_t rail, int32_t millivolts)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_RAIL, .value = rail, .millivolts = millivolts}, NULL);
}

oledemu_status_t oledemu_wait(oledemu_t *oled, uint64_t duration_ps)
{
    if (oled && duration_ps > OLEDEMU_TIME_LIMIT)
        return OLEDEMU_BAD_TIME;
    return instance_apply(oled, &(event_t){.kind = EVENT_WAIT, .duration_ps = (ps_t)duration_ps}, NULL);
}

oledemu_status_t oledemu_wait_until(oledemu_t *oled, uint64_t time_ps)
{
    if (oled && (time_ps < oledemu_now(oled) || time_ps > OLEDEMU_TIME_LIMIT))
        return OLEDEMU_BAD_TIME;
    return instance_apply(oled, &(event_t){.kind = EVENT_WAIT, .time_ps = (ps_t)time_ps}, NULL);
}

uint64_t oledemu_now(const oledemu_t *oled)
{
    return oled ? (uint64_t)instance_now(oled) : 0;
}

oledemu_status_t oledemu_touch(oledemu_t *oled, unsigned x, unsigned y)
{
    if (x > UINT16_MAX || y > UINT16_MAX)
        return OLEDEMU_INVALID;
    return instance_apply(oled, &(event_t){.kind = EVENT_TOUCH, .x = (uint16_t)x, .y = (uint16_t)y}, NULL);
}

oledemu_status_t oledemu_touch_up(oledemu_t *oled)
{
    return instance_apply(oled, &(event_t){.kind = EVENT_TOUCH_UP}, NULL);
}
