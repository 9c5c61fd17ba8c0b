/* Events at the level of bytes, whether they were given as such or decoded from pins. */
#include "emu/instance.h"

static void load_limits(oledemu_t *oled)
{
    oled->clock_is_doubtful = check_wire_limits(&oled->module.checker, oled->wire.limit_ps);
}

void bus_set_clock(oledemu_t *oled, uint32_t clock_hz)
{
    static const uint8_t clocks_per_byte[BUS_COUNT] = {8, 9, 8, 9, 1, 1};
    oled->config.clock_hz = clock_hz;
    oled->module.time.byte_ps = clock_hz ? (clocks_per_byte[oled->config.bus] * PS_S + clock_hz / 2) / clock_hz : 0;
    load_limits(oled);
}

static void lose_bytes(oledemu_t *oled, bool dc, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && oled->hooks.observer.seen; i++) {
        seen_t seen = {.kind = SEEN_IGNORED, .at = instance_moment(oled), .dc = dc, .bytes = bytes + i, .count = 1};
        seen.at.byte_index += i + 1;
        instance_seen(oled, &seen);
    }
    oled->module.time.now.byte_index += count;
}

static void write_command(oledemu_t *oled, bool dc, uint8_t byte, bool is_guess)
{
    const parser_t *parser = &oled->module.chip.parser;
    bool is_opcode = !chip_takes_as_parameter(&oled->module.chip, dc);
    if (is_opcode && parser->command)
        instance_seen(oled,
                      &(seen_t){.kind = SEEN_IGNORED, .at = oled->command_at, .bytes = parser->bytes, .count = 1});
    log_command_byte(&oled->log, &oled->module, dc, byte, is_guess);
    parsed_t parsed = module_write_command(&oled->module, dc, byte);
    if (is_opcode)
        oled->command_at = instance_moment(oled);
    if (parsed.outcome != PARSED_PART && oled->hooks.observer.seen)
        instance_seen(oled, &(seen_t){.kind = parsed.outcome == PARSED_LOCKED ? SEEN_IGNORED : SEEN_COMMAND,
                                      .at = oled->command_at,
                                      .command = parsed.command,
                                      .bytes = parsed.command ? parser->bytes : &byte,
                                      .count = parsed.command ? parser->count : 1});
}

static void write_unknown(oledemu_t *oled, bool dc)
{
    module_t *module = &oled->module;
    if (chip_takes_as_parameter(&module->chip, dc))
        write_command(oled, dc, module_guess_parameter(module), true);
    else if (dc)
        pixels_skip(oled, 1);
    else
        check_gap(&module->checker);
}

/* A byte acts as its last bit arrives. */
void bus_write(oledemu_t *oled, bool dc, const event_t *event, ps_t byte_ps, entry_point_t entry_point)
{
    module_t *module = &oled->module;
    const uint8_t *bytes = event->bytes;
    for (size_t count = event->count, taken; count; bytes += taken, count -= taken) {
        taken = 1;
        module->time.now.time_ps += byte_ps;
        module_catch_up(module);
        if (!module_hears(module, count)) {
            taken = count;
            lose_bytes(oled, dc, bytes, count);
            module->time.now.time_ps += (ps_t)(count - 1) * byte_ps;
        } else if (event->unknown) {
            write_unknown(oled, dc);
        } else if (chip_takes_as_pixels(&module->chip, dc)) {
            taken = pixels_write(oled, bytes, count, byte_ps, entry_point);
        } else {
            write_command(oled, dc, *bytes, false);
        }
        announce_findings(oled);
    }
}

uint8_t bus_read(oledemu_t *oled, bool dc)
{
    uint8_t byte = module_read(&oled->module, dc);
    instance_seen(oled,
                  &(seen_t){.kind = SEEN_READ, .at = instance_moment(oled), .dc = dc, .bytes = &byte, .count = 1});
    return byte;
}

static void read_bytes(oledemu_t *oled, const event_t *event, uint8_t *reply, ps_t byte_ps)
{
    bool can_read = oled->config.bus == OLEDEMU_DIRECT || oled->config.bus >= OLEDEMU_8080;
    if (!can_read)
        check_read_on_serial_bus(&oled->module.checker, event->value);
    for (size_t i = 0; i < event->count; i++) {
        oled->module.time.now.time_ps += byte_ps;
        uint8_t byte = can_read ? bus_read(oled, event->value) : 0xFF;
        if (reply)
            reply[i] = byte;
    }
}

/* On I2C a write is one transfer, with the control byte for its kind. */
static oledemu_status_t write_as_transfer(oledemu_t *oled, const event_t *event, ps_t byte_ps)
{
    uint8_t control = event->value ? I2C_CONTROL_DATA : 0;
    event_t start = {.kind = EVENT_I2C_START,
                     .value = i2c_display_address(oled) ? i2c_display_address(oled) : I2C_DISPLAY_ADDRESS};
    event_t payload = *event;
    payload.kind = EVENT_I2C_SEND;
    if (!event->count)
        return OLEDEMU_OK;
    ps_t header_ps = event->continued ? 0 : byte_ps;
    oledemu_status_t status = i2c_deliver(oled, &start, NULL, header_ps, ENTRY_POINT_NONE);
    i2c_deliver(oled, &(event_t){.kind = EVENT_I2C_SEND, .bytes = &control, .count = 1}, NULL, header_ps,
                ENTRY_POINT_NONE);
    i2c_deliver(oled, &payload, NULL, byte_ps, ENTRY_POINT_NONE);
    i2c_deliver(oled, &(event_t){.kind = EVENT_I2C_STOP}, NULL, 0, ENTRY_POINT_NONE);
    return status;
}

static void set_rail(oledemu_t *oled, const event_t *event)
{
    rail_t rail = rail_of(event->value);
    int32_t mv = event->millivolts == OLEDEMU_RAIL_ON ? oled->glass.panel.supplies[rail].typical_mv : event->millivolts;
    bool was_on = oled->module.chip.supplies.mv[rail] &&
                  (oled->module.rail_is_switched[rail] || instance_moment(oled).byte_index);
    log_rail(&oled->log, &oled->module, rail, mv, event->continued);
    module_set_rail(&oled->module, rail, mv, event->continued);
    /* The touch controller shares the display's VDD. */
    if (rail == RAIL_VDD && mv && !was_on && !event->continued)
        ft6336u_reset(&oled->touch, instance_now(oled) + FT6336U_STARTUP_US * PS_US);
    load_limits(oled);
}

static void observe_traffic(oledemu_t *oled, const event_t *event)
{
    event_t timed = *event;
    timed.time_ps = instance_now(oled);
    timed.line = oled->module.time.now.line;
    oled->hooks.in_callback = true;
    oled->hooks.observer.traffic(oled->hooks.observer.context, &timed);
    oled->hooks.in_callback = false;
}

static oledemu_status_t dispatch(oledemu_t *oled, const event_t *event, uint8_t *reply, entry_point_t entry_point)
{
    /* Pins bring their own time. The clock is the display's, so a touch controller on its own bus has none. */
    ps_t byte_ps = entry_point == ENTRY_POINT_WIRE ? 0 : oled->module.time.byte_ps;
    bool on_i2c = oled->config.bus == OLEDEMU_I2C;
    switch (event->kind) {
    case EVENT_WAIT:
        oled->module.time.now.time_ps += event->duration_ps;
        module_catch_up(&oled->module);
        return OLEDEMU_OK;
    case EVENT_CLOCK:
        bus_set_clock(oled, event->value);
        return OLEDEMU_OK;
    case EVENT_WRITE:
        if (on_i2c)
            return write_as_transfer(oled, event, byte_ps);
        if (byte_ps && oled->clock_is_doubtful && event->count)
            check_declared_clock(&oled->module.checker, DEVICE_DISPLAY);
        bus_write(oled, event->value, event, byte_ps, entry_point);
        return OLEDEMU_OK;
    case EVENT_READ:
        read_bytes(oled, event, reply, byte_ps);
        return OLEDEMU_OK;
    case EVENT_RESET:
        log_reset(&oled->log, &oled->module, !event->value, event->continued);
        module_set_reset(&oled->module, !event->value, event->continued);
        return OLEDEMU_OK;
    case EVENT_RAIL:
        set_rail(oled, event);
        return OLEDEMU_OK;
    case EVENT_GAP:
        check_gap(&oled->module.checker);
        return OLEDEMU_OK;
    case EVENT_TOUCH_RESET:
    case EVENT_TOUCH:
    case EVENT_TOUCH_UP:
        touch_deliver(oled, event);
        return OLEDEMU_OK;
    default:
        return i2c_deliver(oled, event, reply, on_i2c || !oled->config.bus ? byte_ps : 0,
                           entry_point == ENTRY_POINT_WRITE ? ENTRY_POINT_I2C : entry_point);
    }
}

oledemu_status_t bus_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, entry_point_t entry_point)
{
    if (event->time_ps > instance_now(oled))
        oled->module.time.now.time_ps = event->time_ps;
    watch_before_event(oled, event->duration_ps);
    if (oled->hooks.observer.traffic)
        observe_traffic(oled, event);
    oledemu_status_t status = dispatch(oled, event, reply, entry_point);
    announce_findings(oled);
    if (oled->module.checker.findings.has_untimed && is_timed(&oled->module.time))
        finding_list_release(oled);
    return status;
}
