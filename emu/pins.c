/* Joins the bus decoders to the module. */
#include "emu/machine.h"

/* The lease's bytes are data by the time they get here, on whichever bus. */
static bool store_at_once(oledemu_t *oled, const event_t *event)
{
    bool is_data =
        event->kind == EVENT_WRITE ? event->value : event->kind == EVENT_I2C_SEND && oled->config.bus == OLEDEMU_I2C;
    if (!is_data || event->time_ps < oled->now_ps || event->time_ps >= oled->lease.deadline_ps ||
        !lease_take(oled, DOOR_WIRE, *event->bytes))
        return false;
    oled->now_ps = event->time_ps;
    return true;
}

static unsigned take_decoded(void *context, const event_t *event)
{
    oledemu_t *oled = context;
    if (store_at_once(oled, event))
        return DEVICE_DISPLAY;
    uint8_t reply = 0xFF;
    ram_settle(oled);
    oledemu_status_t status = bus_deliver(oled, event, &reply, DOOR_WIRE);
    if (event->kind == EVENT_READ || event->kind == EVENT_I2C_RECEIVE)
        return reply;
    return status == OLEDEMU_OK ? i2c_device(oled) : DEVICE_NOBODY;
}

static void take_shortfall(void *context, device_t device, const shortfall_t *shortfall)
{
    timing_report(context, device, shortfall);
}

static void report_partial_byte(oledemu_t *oled, const moment_t *at, unsigned bits)
{
    if (oled->config.bus == OLEDEMU_SPI3)
        report(oled, ABOUT(RULE_PARTIAL_BYTE, .at = at),
               "CS# rises with %u of a word's 9 bits sent, so the words do not line up with the bytes.\n"
               "Send nine bits for every byte: its D/C bit, and then D7 to D0.",
               bits);
    else if (oled->config.bus == OLEDEMU_SPI4)
        report(oled, ABOUT(RULE_PARTIAL_BYTE, .at = at),
               "CS# rises with %u of a byte's 8 bits sent, and they are dropped.\n"
               "Wait until the SPI port is idle, not just its buffer empty, before raising CS#.",
               bits);
    else
        report(oled, ABOUT(RULE_PARTIAL_BYTE, .at = at),
               "An I2C transfer ends with %u of a byte's 8 bits sent, and they are dropped.\n"
               "Let each byte and its acknowledge finish before a START or a STOP.",
               bits);
}

static void take_fault(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    oledemu_t *oled = context;
    moment_t at = moment_now(oled);
    at.time_ps = time_ps;
    if (fault == WIRE_SLOW_CLOCK && device == DEVICE_TOUCH)
        touch_report_slow_clock(oled);
    if (device != DEVICE_DISPLAY || !oled->power.rails[RAIL_VDD].mv || oled->power.in_reset)
        return;
    if (fault == WIRE_PARTIAL_BYTE)
        report_partial_byte(oled, &at, bits);
    if (fault == WIRE_SPIKE)
        report(oled, ABOUT(RULE_SPIKE, .at = &at),
               "A spike of under 100 ns on the I2C lines could pass for a clock, a START or a STOP.\n"
               "Shorten the wires, or use stronger pull-ups.");
    if (fault == WIRE_DC_MOVED && oled->chip->needs_steady_dc)
        report(oled, ABOUT(RULE_DC_UNSTEADY, .at = &at),
               "D/C# changes after %u of a byte's 8 clocks; the %s needs it steady throughout.\n"
               "Set D/C# before the byte starts, and leave it until the SPI port is idle.",
               bits, oled->chip->name);
}

static wire_sink_t module_as_sink(oledemu_t *oled)
{
    return (wire_sink_t){oled, take_decoded, take_shortfall, take_fault};
}

void pins_feed(oledemu_t *oled, const event_t *event)
{
    wire_sink_t sink = module_as_sink(oled);
    event_t timed = *event;
    if (event->kind == EVENT_PINS)
        timed.time_ps = oled->now_ps = event->time_ps > oled->now_ps ? event->time_ps : oled->now_ps;
    wire_feed(&oled->wire, &sink, &timed);
}

void pins_flush(oledemu_t *oled, ps_t time_ps)
{
    wire_sink_t sink = module_as_sink(oled);
    wire_flush(&oled->wire, &sink, time_ps);
    ram_settle(oled);
}

uint32_t oledemu_pins(oledemu_t *oled)
{
    if (!oled)
        return 0;
    instance_settle(oled);
    uint32_t levels = wire_levels(&oled->wire) & (OLEDEMU_PIN_TOUCH_INT - 1);
    if (!oled->panel.has_touch || !oled->power.rails[RAIL_VDD].mv || !ft6336u_interrupt(&oled->touch, oled->now_ps))
        levels |= OLEDEMU_PIN_TOUCH_INT;
    /* The width of FR is not documented. Here it lasts for the first row. */
    if (oled->scan.running && oled->scan.step == 0 && oled->scan.frame_start_ps > oled->scan.light_ps)
        levels |= OLEDEMU_PIN_FR;
    return levels;
}
