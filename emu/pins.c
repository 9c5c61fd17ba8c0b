/* Joins the bus decoders to the module. */
#include "emu/instance.h"

/* The write buffer is open only while the bytes are pixels, on whichever bus. */
static bool buffer_decoded(oledemu_t *oled, const event_t *event)
{
    bool is_data =
        event->kind == EVENT_WRITE ? event->value : event->kind == EVENT_I2C_SEND && oled->config.bus == OLEDEMU_I2C;
    if (!is_data || event->time_ps < instance_now(oled) || event->time_ps >= oled->buffer.deadline_ps ||
        !pixels_buffer(oled, ENTRY_POINT_WIRE, *event->bytes))
        return false;
    oled->module.time.now.time_ps = event->time_ps;
    return true;
}

static unsigned take_decoded(void *context, const event_t *event)
{
    oledemu_t *oled = context;
    if (buffer_decoded(oled, event))
        return DEVICE_DISPLAY;
    uint8_t reply = 0xFF;
    pixels_flush(oled);
    oledemu_status_t status = bus_deliver(oled, event, &reply, ENTRY_POINT_WIRE);
    if (event->kind == EVENT_READ || event->kind == EVENT_I2C_RECEIVE)
        return reply;
    return status == OLEDEMU_OK ? i2c_device(oled) : DEVICE_NOBODY;
}

static moment_t moment_at_time(const oledemu_t *oled, ps_t time_ps)
{
    moment_t at = instance_moment(oled);
    at.time_ps = time_ps;
    return at;
}

static void take_shortfall(void *context, device_t device, const shortfall_t *shortfall)
{
    oledemu_t *oled = context;
    check_shortfall(&oled->module.checker, device, shortfall, moment_at_time(oled, shortfall->time_ps));
    announce_findings(oled);
}

static void take_fault(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    oledemu_t *oled = context;
    check_wire_fault(&oled->module.checker, device, fault, bits, moment_at_time(oled, time_ps));
    announce_findings(oled);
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
        timed.time_ps = oled->module.time.now.time_ps = longer(event->time_ps, instance_now(oled));
    wire_feed(&oled->wire, &sink, &timed);
}

void pins_flush(oledemu_t *oled, ps_t time_ps)
{
    wire_sink_t sink = module_as_sink(oled);
    wire_flush(&oled->wire, &sink, time_ps);
    pixels_flush(oled);
}

uint32_t oledemu_pins(oledemu_t *oled)
{
    if (!oled)
        return 0;
    instance_settle(oled);
    uint32_t levels = wire_levels(&oled->wire) & (OLEDEMU_PIN_TOUCH_INT - 1);
    if (!inspect_int_is_low(oled, instance_now(oled), &(ps_t){0}))
        levels |= OLEDEMU_PIN_TOUCH_INT;
    return chip_frame_pulse(&oled->module.chip) ? levels | OLEDEMU_PIN_FR : levels;
}
