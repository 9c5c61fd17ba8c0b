/* The display and the touch controller as I2C devices: addresses, control bytes and reads. */
#include "emu/machine.h"

enum { CONTROL_ONE_BYTE = 0x80, CONTROL_DATA = 0x40, CONTROL_ZEROS = 0x3F };

device_t i2c_device(const oledemu_t *oled)
{
    i2c_phase_t phase = oled->i2c.phase;
    return phase == I2C_TOUCH ? DEVICE_TOUCH : phase >= I2C_CONTROL ? DEVICE_DISPLAY : DEVICE_NOBODY;
}

bool inspect_is_display_address(const oledemu_t *oled, unsigned address)
{
    bool on_i2c = oled->config.bus == OLEDEMU_I2C || (!oled->config.bus && oled->panel.buses >> BUS_I2C & 1);
    return on_i2c && (oled->i2c.address ? address == oled->i2c.address : address == 0x3C || address == 0x3D);
}

static bool display_acknowledges(const oledemu_t *oled)
{
    return oled->power.rails[RAIL_VDD].mv && !oled->power.in_reset;
}

static void end_transfer(oledemu_t *oled)
{
    i2c_t *i2c = &oled->i2c;
    if (i2c_device(oled) == DEVICE_DISPLAY && !i2c->reading && i2c->count) {
        i2c->last_was_lone_control = i2c->count == 1 && !(i2c->control & CONTROL_ZEROS);
        i2c->longest = i2c->count > i2c->longest ? i2c->count : i2c->longest;
    }
    i2c->phase = I2C_IDLE;
}

static void begin_transfer(oledemu_t *oled, const event_t *event, ps_t byte_ps)
{
    i2c_t *i2c = &oled->i2c;
    end_transfer(oled);
    oled->now_ps += byte_ps;
    i2c->target = (uint8_t)event->value;
    i2c->reading = event->read;
    i2c->count = 0;
    i2c->called[i2c->target] |= ADDRESS_CALLED;
    i2c->phase = I2C_ELSEWHERE;
    if (inspect_is_display_address(oled, i2c->target)) {
        i2c->phase = event->read ? I2C_DISPLAY_READ : I2C_CONTROL;
        i2c->last_was_lone_control &= !event->read;
        if (!oled->power.rails[RAIL_VDD].mv)
            reset_admits(oled, 1);
    } else if (oled->panel.has_touch && touch_answers(oled)) {
        i2c->phase = I2C_TOUCH;
    }
    if (byte_ps && i2c_device(oled) != DEVICE_NOBODY)
        timing_check_clock(oled, i2c_device(oled));
}

static void take_control_byte(oledemu_t *oled, uint8_t byte)
{
    i2c_t *i2c = &oled->i2c;
    i2c->address = i2c->target;
    i2c->control = byte;
    i2c->data = byte & CONTROL_DATA;
    i2c->phase = byte & CONTROL_ONE_BYTE ? I2C_ONE_BYTE : I2C_PAYLOAD;
    if (!(byte & CONTROL_ZEROS))
        return;
    moment_t at = moment_now(oled);
    at.byte_index++;
    if (!i2c->count && i2c->last_was_lone_control)
        report(oled, ABOUT(RULE_CONTROL_ALONE, .at = &at),
               "A control byte was sent in a transfer of its own, so the next transfer's %02X is taken as a control "
               "byte too.\nSend the control byte and its payload in one transfer, with no STOP between them.",
               byte);
    else if (!i2c->count)
        report(oled, ABOUT(RULE_CONTROL_BYTE, .at = &at),
               "A transfer begins with %02X, which is not a control byte.\n"
               "Begin each transfer with 00 for commands or 40 for pixels.",
               byte);
    else
        report(oled, ABOUT(RULE_CONTROL_BYTE, .at = &at),
               "%02X is taken as a control byte, because one with bit 7 set covers only a single byte.\n"
               "Use 00 or 40 ahead of a run of bytes, or put 80 or C0 ahead of each.",
               byte);
}

static void send_to_display(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps, door_t door)
{
    i2c_t *i2c = &oled->i2c;
    for (; count && i2c->phase != I2C_PAYLOAD; bytes++, count--, i2c->count++) {
        if (i2c->phase == I2C_CONTROL) {
            oled->now_ps += byte_ps;
            take_control_byte(oled, *bytes);
        } else {
            bus_write(oled, i2c->data, bytes, 1, byte_ps, DOOR_SHUT);
            i2c->phase = I2C_CONTROL;
        }
    }
    i2c->count += count;
    bus_write(oled, i2c->data, bytes, count, byte_ps, door);
}

static void send_to_touch(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t address = oled->touch.pointer;
        oled->now_ps += byte_ps;
        if (!ft6336u_write(&oled->touch, oled->now_ps, bytes[i]))
            report(oled, ABOUT(RULE_TOUCH_READ_ONLY),
                   "The host writes to the FT6336U's register %02X, which is read-only.\n"
                   "To read it, write just its address, and then start a read.",
                   address);
    }
}

/* What the file does not have is left as it was in RAM, and the pointer moves past it. */
static void skip_lost_bytes(oledemu_t *oled, size_t count, ps_t byte_ps)
{
    oled->now_ps += (ps_t)count * byte_ps;
    oled->i2c.count += count;
    oled->history.has_gaps = true;
    if (oled->i2c.phase == I2C_PAYLOAD && oled->i2c.data)
        ram_skip(oled, count);
}

static uint8_t read_from_display(oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    if (chip->reads_ram_over_i2c)
        return bus_read(oled, oled->i2c.data);
    if (oled->i2c.data && oled->i2c.control_is_last)
        report(oled, ABOUT(RULE_READ_UNSUPPORTED),
               "The host reads the RAM over I2C, which the %s cannot do; it answers with its status.\n"
               "Keep a copy of the picture in the host.",
               chip->name);
    else
        report(oled, ABOUT(RULE_READ_UNDOCUMENTED),
               "The host reads the %s over I2C, and is given the status byte.\n"
               "Rely on bit 6, which is set while the display is off, and on no other.",
               chip->name);
    return bus_read(oled, false);
}

static void receive_bytes(oledemu_t *oled, uint8_t *reply, size_t count, ps_t byte_ps)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = 0xFF;
        oled->now_ps += byte_ps;
        if (oled->i2c.phase == I2C_TOUCH)
            byte = ft6336u_read(&oled->touch);
        else if (oled->i2c.phase == I2C_DISPLAY_READ && display_acknowledges(oled))
            byte = read_from_display(oled);
        if (reply)
            reply[i] = byte;
    }
}

static void send_bytes(oledemu_t *oled, const event_t *event, ps_t byte_ps, door_t door)
{
    i2c_t *i2c = &oled->i2c;
    if (i2c->phase == I2C_IDLE || i2c->reading || !event->count)
        return;
    if (i2c->nacked && i2c_device(oled) == DEVICE_DISPLAY && display_acknowledges(oled))
        report(oled, ABOUT(RULE_NO_ACK),
               "The host goes on writing to %02X, although nothing on the real bus acknowledged.\n"
               "If the real glass is dark, check the address strap, the pull-ups, RES# and that D2 is joined to SDA.",
               i2c->target);
    i2c->nacked = false;
    i2c->called[i2c->target] |= ADDRESS_WRITTEN;
    if (i2c->phase == I2C_TOUCH) {
        send_to_touch(oled, event->bytes, event->count, byte_ps);
    } else if (i2c->phase == I2C_ELSEWHERE) {
        oled->now_ps += (ps_t)event->count * byte_ps;
    } else {
        send_to_display(oled, event->bytes, event->count, byte_ps, door);
        i2c->control_is_last = i2c->count == 1;
    }
}

oledemu_status_t i2c_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, ps_t byte_ps, door_t door)
{
    switch (event->kind) {
    case EVENT_I2C_START:
        oled->i2c.nacked = false;
        begin_transfer(oled, event, byte_ps);
        break;
    case EVENT_I2C_SEND:
        send_bytes(oled, event, byte_ps, door);
        break;
    case EVENT_I2C_LOST:
        skip_lost_bytes(oled, event->count, byte_ps);
        return OLEDEMU_OK;
    case EVENT_I2C_RECEIVE:
        receive_bytes(oled, reply, event->count, byte_ps);
        break;
    case EVENT_I2C_NACK:
        oled->i2c.nacked = true;
        return OLEDEMU_OK;
    default:
        end_transfer(oled);
        return OLEDEMU_OK;
    }
    device_t device = i2c_device(oled);
    return device == DEVICE_TOUCH || (device == DEVICE_DISPLAY && display_acknowledges(oled)) ? OLEDEMU_OK
                                                                                              : OLEDEMU_NACK;
}
