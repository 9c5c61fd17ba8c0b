/* Byte-level events, whether they were given as such or decoded from pins. */
#include "emu/machine.h"

#include <string.h>

void bus_set_clock(oledemu_t *oled, uint32_t clock_hz)
{
    static const uint8_t clocks_per_byte[BUS_COUNT] = {8, 9, 8, 9, 1, 1};
    oled->config.clock_hz = clock_hz;
    oled->byte_ps = clock_hz ? (clocks_per_byte[oled->config.bus] * PS_S + clock_hz / 2) / clock_hz : 0;
    timing_load_limits(oled);
}

static void ignore_bytes(oledemu_t *oled, bool data, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && oled->hooks.observer.seen; i++) {
        seen_t seen = {.kind = SEEN_IGNORED, .at = moment_now(oled), .dc = data, .bytes = bytes + i, .count = 1};
        seen.at.byte_index += i + 1;
        instance_seen(oled, &seen);
    }
    oled->history.lost += count;
}

static void note_opening(oledemu_t *oled, bool data, const uint8_t *bytes, size_t count)
{
    history_t *history = &oled->history;
    size_t used = (size_t)(history->commands + history->data), room = sizeof history->opening - used;
    memcpy(history->opening + used, bytes, count < room ? count : room);
    if (used)
        return;
    history->opens_with_data = data;
    history->first_at = moment_now(oled);
    history->first_at.byte_index++;
}

/* A byte acts as its last bit arrives. */
void bus_write(oledemu_t *oled, bool data, const uint8_t *bytes, size_t count, ps_t byte_ps, door_t door)
{
    while (count) {
        size_t taken = 1;
        oled->now_ps += byte_ps;
        scan_catch_up(oled);
        if (!oled->power.ready && !reset_admits(oled, count)) {
            ignore_bytes(oled, data, bytes, count);
            oled->now_ps += (ps_t)(count - 1) * byte_ps;
            return;
        }
        if (oled->history.commands + oled->history.data < sizeof oled->history.opening)
            note_opening(oled, data, bytes, count);
        if (data && !(oled->parser.command && oled->chip->params_are_data))
            taken = ram_write(oled, bytes, count, byte_ps, door);
        else
            commands_take(oled, *bytes, data);
        bytes += taken;
        count -= taken;
    }
}

uint8_t bus_read(oledemu_t *oled, bool data)
{
    scan_catch_up(oled);
    /* Bit 7 is busy, and bit 6 is display off. */
    uint8_t byte = (uint8_t)(oled->chip->status | !oled->settings.reg[REG_DISPLAY_ON] << 6 |
                             (oled->power.in_reset && oled->chip->busy_in_reset) << 7);
    if (!oled->power.rails[RAIL_VDD].mv) {
        reset_admits(oled, 1);
        byte = 0;
    } else if (data) {
        byte = oled->power.in_reset ? 0 : ram_read(oled);
    }
    instance_seen(oled, &(seen_t){.kind = SEEN_READ, .at = moment_now(oled), .dc = data, .bytes = &byte, .count = 1});
    return byte;
}

static void read_bytes(oledemu_t *oled, const event_t *event, uint8_t *reply, ps_t byte_ps)
{
    bool can_read = oled->config.bus == OLEDEMU_DIRECT || oled->config.bus >= OLEDEMU_8080;
    if (!can_read)
        report(oled, ABOUT(RULE_READ_UNSUPPORTED),
               "The host reads the %s, which the %s cannot give on this bus.\n"
               "Keep a copy of the picture in the host, or use the 8080 or 6800 bus.",
               event->value ? "RAM" : "status", oled->chip->name);
    for (size_t i = 0; i < event->count; i++) {
        oled->now_ps += byte_ps;
        uint8_t byte = can_read ? bus_read(oled, event->value) : 0xFF;
        if (reply)
            reply[i] = byte;
    }
}

/* On I2C a write is one transfer, under the control byte for its kind. */
static oledemu_status_t write_as_transfer(oledemu_t *oled, const event_t *event, ps_t byte_ps)
{
    uint8_t control = event->value ? 0x40 : 0x00, address = oled->i2c.address ? oled->i2c.address : 0x3C;
    if (!event->count)
        return OLEDEMU_OK;
    ps_t header_ps = event->continued ? 0 : byte_ps;
    oledemu_status_t status =
        i2c_deliver(oled, &(event_t){.kind = EVENT_I2C_START, .value = address}, NULL, header_ps, DOOR_SHUT);
    i2c_deliver(oled, &(event_t){.kind = EVENT_I2C_SEND, .bytes = &control, .count = 1}, NULL, header_ps, DOOR_SHUT);
    event_t payload = {.kind = EVENT_I2C_SEND, .bytes = event->bytes, .count = event->count};
    i2c_deliver(oled, &payload, NULL, byte_ps, DOOR_SHUT);
    i2c_deliver(oled, &(event_t){.kind = EVENT_I2C_STOP}, NULL, 0, DOOR_SHUT);
    return status;
}

static void observe_traffic(oledemu_t *oled, const event_t *event)
{
    event_t timed = *event;
    timed.time_ps = oled->now_ps;
    timed.line = oled->line;
    oled->hooks.in_callback = true;
    oled->hooks.observer.traffic(oled->hooks.observer.context, &timed);
    oled->hooks.in_callback = false;
}

static oledemu_status_t dispatch(oledemu_t *oled, const event_t *event, uint8_t *reply, door_t door)
{
    /* Pins bring their own time. The clock is the display's, so a touch controller on its own bus has none. */
    ps_t byte_ps = door == DOOR_WIRE ? 0 : oled->byte_ps;
    bool on_i2c = oled->config.bus == OLEDEMU_I2C;
    switch (event->kind) {
    case EVENT_WAIT:
        oled->now_ps += event->duration_ps;
        scan_catch_up(oled);
        return OLEDEMU_OK;
    case EVENT_CLOCK:
        bus_set_clock(oled, event->value);
        return OLEDEMU_OK;
    case EVENT_WRITE:
        if (on_i2c)
            return write_as_transfer(oled, event, byte_ps);
        if (byte_ps && oled->clock_is_doubtful && event->count)
            timing_check_clock(oled, DEVICE_DISPLAY);
        bus_write(oled, event->value, event->bytes, event->count, byte_ps, door);
        return OLEDEMU_OK;
    case EVENT_READ:
        read_bytes(oled, event, reply, byte_ps);
        return OLEDEMU_OK;
    case EVENT_RESET:
        reset_set(oled, event);
        return OLEDEMU_OK;
    case EVENT_RAIL:
        power_set_rail(oled, event);
        return OLEDEMU_OK;
    case EVENT_TOUCH_RESET:
    case EVENT_TOUCH:
    case EVENT_TOUCH_UP:
        touch_deliver(oled, event);
        return OLEDEMU_OK;
    default:
        return i2c_deliver(oled, event, reply, on_i2c || !oled->config.bus ? byte_ps : 0,
                           door == DOOR_WRITE ? DOOR_I2C : door);
    }
}

oledemu_status_t bus_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, door_t door)
{
    if (event->time_ps > oled->now_ps)
        oled->now_ps = event->time_ps;
    if (oled->hooks.observer.traffic)
        observe_traffic(oled, event);
    oledemu_status_t status = dispatch(oled, event, reply, door);
    if (oled->findings.has_held && is_timed(oled))
        findings_release(oled);
    return status;
}
