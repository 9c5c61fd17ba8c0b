/* The display and the touch controller as I2C devices: addresses, control bytes and reads. */
#include "emu/instance.h"

device_t i2c_device(const oledemu_t *oled)
{
    i2c_phase_t phase = oled->i2c.phase;
    return phase == I2C_TOUCH ? DEVICE_TOUCH : phase >= I2C_CONTROL ? DEVICE_DISPLAY : DEVICE_NOBODY;
}

/* On I2C, the D/C# pin is SA0, which is the lowest bit of the address. */
static bool is_strapped_by_dc(const oledemu_t *oled)
{
    return !oled->config.address && oled->config.bus == OLEDEMU_I2C && oled->wire.connected & OLEDEMU_PIN_DC;
}

uint8_t i2c_display_address(const oledemu_t *oled)
{
    return is_strapped_by_dc(oled) ? I2C_DISPLAY_ADDRESS + !!(oled->wire.levels & OLEDEMU_PIN_DC) : oled->i2c.address;
}

bool inspect_is_display_address(const oledemu_t *oled, unsigned address)
{
    bool on_i2c = oled->config.bus == OLEDEMU_I2C || (!oled->config.bus && oled->glass.panel.buses >> BUS_I2C & 1);
    uint8_t own = i2c_display_address(oled);
    return on_i2c && (own ? address == own : address >> 1 == I2C_DISPLAY_ADDRESS >> 1);
}

/* A transfer that the real display did not acknowledge did not arrive. But a display whose SDA output is not wired
 * never acknowledges, and works. So such transfers are taken until the first acknowledge shows that they were lost. */
static void settle_answer(oledemu_t *oled, bool has_payload)
{
    i2c_t *i2c = &oled->i2c;
    checker_t *checker = &oled->module.checker;
    i2c->awaits_answer = false;
    if (i2c->is_refused) {
        check_i2c_refused(checker, has_payload);
        i2c->has_taken_refused_bytes |= has_payload && !i2c->has_acknowledged;
        i2c->phase = i2c->has_acknowledged ? I2C_ELSEWHERE : i2c->phase;
    } else if (!i2c->has_acknowledged) {
        i2c->has_acknowledged = true;
        check_i2c_acknowledged(checker);
        if (i2c->has_taken_refused_bytes)
            module_forget_traffic(&oled->module);
    }
}

static void end_transfer(oledemu_t *oled)
{
    i2c_t *i2c = &oled->i2c;
    if (i2c->awaits_answer)
        settle_answer(oled, false);
    if (i2c_device(oled) == DEVICE_DISPLAY && !i2c->reading && i2c->count) {
        check_i2c_write_ends(&oled->module.checker, i2c->count, i2c->control);
        i2c->control_was_last = i2c->count == 1;
    }
    i2c->phase = I2C_IDLE;
}

static void begin_transfer(oledemu_t *oled, const event_t *event, ps_t byte_ps)
{
    i2c_t *i2c = &oled->i2c;
    module_t *module = &oled->module;
    end_transfer(oled);
    module->time.now.time_ps += byte_ps;
    i2c->target = (uint8_t)event->value;
    i2c->reading = event->read;
    i2c->count = 0;
    i2c->is_refused = false;
    i2c->phase = I2C_ELSEWHERE;
    check_i2c_call(&module->checker, i2c->target, false);
    check_i2c_address(&module->checker, i2c_display_address(oled), is_strapped_by_dc(oled));
    if (inspect_is_display_address(oled, i2c->target)) {
        i2c->phase = event->read ? I2C_DISPLAY_READ : I2C_CONTROL;
        i2c->awaits_answer = chip_is_listening(&module->chip);
        if (event->read)
            check_i2c_read_begins(&module->checker);
        if (!module->chip.supplies.mv[RAIL_VDD])
            module_wake(module, 1);
    } else if (oled->glass.panel.has_touch && touch_answers(oled)) {
        i2c->phase = I2C_TOUCH;
    }
    if (byte_ps &&
        (i2c_device(oled) == DEVICE_TOUCH || (i2c_device(oled) == DEVICE_DISPLAY && oled->clock_is_doubtful)))
        check_declared_clock(&module->checker, i2c_device(oled));
}

static void take_control_byte(oledemu_t *oled, uint8_t byte)
{
    i2c_t *i2c = &oled->i2c;
    /* A host may try the other address first. */
    if (!i2c->is_refused)
        i2c->address = i2c->target;
    i2c->control = byte;
    i2c->data = byte & I2C_CONTROL_DATA;
    i2c->phase = byte & I2C_CONTROL_ONE_BYTE ? I2C_ONE_BYTE : I2C_PAYLOAD;
    check_i2c_control(&oled->module.checker, byte, !i2c->count);
}

static void send_to_display(oledemu_t *oled, const event_t *event, ps_t byte_ps, entry_point_t entry_point)
{
    i2c_t *i2c = &oled->i2c;
    event_t rest = *event;
    for (; rest.count && i2c->phase != I2C_PAYLOAD; rest.bytes++, rest.count--, i2c->count++) {
        if (i2c->phase == I2C_CONTROL) {
            oled->module.time.now.time_ps += byte_ps;
            take_control_byte(oled, *rest.bytes);
        } else {
            bus_write(oled, i2c->data, &(event_t){.bytes = rest.bytes, .count = 1, .unknown = rest.unknown}, byte_ps,
                      ENTRY_POINT_NONE);
            i2c->phase = I2C_CONTROL;
        }
    }
    i2c->count += rest.count;
    bus_write(oled, i2c->data, &rest, byte_ps, entry_point);
}

static void send_to_touch(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t address = oled->touch.pointer;
        oled->module.time.now.time_ps += byte_ps;
        if (!ft6336u_write(&oled->touch, instance_now(oled), bytes[i]))
            check_touch_read_only(&oled->module.checker, address);
    }
}

static void skip_lost_bytes(oledemu_t *oled, size_t count, ps_t byte_ps)
{
    oled->module.time.now.time_ps += (ps_t)count * byte_ps;
    oled->i2c.count += count;
    module_catch_up(&oled->module);
    pixels_skip(oled, oled->i2c.phase == I2C_PAYLOAD && oled->i2c.data ? count : 0);
}

static uint8_t read_from_display(oledemu_t *oled)
{
    if (oled->glass.controller->reads_ram_over_i2c)
        return bus_read(oled, oled->i2c.data);
    check_i2c_status_read(&oled->module.checker, oled->i2c.data && oled->i2c.control_was_last);
    return bus_read(oled, false);
}

static void receive_bytes(oledemu_t *oled, uint8_t *reply, size_t count, ps_t byte_ps)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = 0xFF;
        oled->module.time.now.time_ps += byte_ps;
        if (oled->i2c.phase == I2C_TOUCH)
            byte = ft6336u_read(&oled->touch);
        else if (oled->i2c.phase == I2C_DISPLAY_READ && chip_is_listening(&oled->module.chip))
            byte = read_from_display(oled);
        if (reply)
            reply[i] = byte;
    }
}

static void send_bytes(oledemu_t *oled, const event_t *event, ps_t byte_ps, entry_point_t entry_point)
{
    i2c_t *i2c = &oled->i2c;
    if (i2c->phase == I2C_IDLE || i2c->reading || !event->count)
        return;
    if (i2c->awaits_answer)
        settle_answer(oled, true);
    check_i2c_call(&oled->module.checker, i2c->target, true);
    if (i2c->phase == I2C_TOUCH)
        send_to_touch(oled, event->bytes, event->count, byte_ps);
    else if (i2c->phase == I2C_ELSEWHERE)
        oled->module.time.now.time_ps += (ps_t)event->count * byte_ps;
    else
        send_to_display(oled, event, byte_ps, entry_point);
}

oledemu_status_t i2c_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, ps_t byte_ps,
                             entry_point_t entry_point)
{
    switch (event->kind) {
    case EVENT_I2C_START:
        begin_transfer(oled, event, byte_ps);
        break;
    case EVENT_I2C_SEND:
        send_bytes(oled, event, byte_ps, entry_point);
        break;
    case EVENT_I2C_LOST:
        skip_lost_bytes(oled, event->count, byte_ps);
        return OLEDEMU_OK;
    case EVENT_I2C_RECEIVE:
        receive_bytes(oled, reply, event->count, byte_ps);
        break;
    case EVENT_I2C_NACK:
        oled->i2c.is_refused |= oled->i2c.awaits_answer;
        return OLEDEMU_OK;
    default:
        end_transfer(oled);
        return OLEDEMU_OK;
    }
    device_t device = i2c_device(oled);
    bool answers = device == DEVICE_TOUCH || (device == DEVICE_DISPLAY && chip_is_listening(&oled->module.chip));
    return answers ? OLEDEMU_OK : OLEDEMU_NACK;
}
