/* 8080 and 6800 from edges. An access lasts while the chip is selected and strobed, so CS# can do the strobing. */
#include "emu/wire/wire.h"

static bool is_strobed(const wire_t *wire, uint32_t levels)
{
    if (wire->bus == BUS_6800)
        return levels & OLEDEMU_PIN_E;
    return ~levels & (OLEDEMU_PIN_WR | OLEDEMU_PIN_RD);
}

static bool is_accessed(const wire_t *wire, uint32_t levels)
{
    return !(levels & OLEDEMU_PIN_CS) && is_strobed(wire, levels);
}

bool wire_parallel_reading(const wire_t *wire, uint32_t levels)
{
    return is_accessed(wire, levels) && levels & (wire->bus == BUS_6800 ? OLEDEMU_PIN_RW : OLEDEMU_PIN_WR);
}

static void strobe_measure(wire_t *wire, const wire_sink_t *sink, interval_t interval, ps_t from_ps, ps_t to_ps)
{
    if (to_ps - from_ps < wire->limit_ps[DEVICE_DISPLAY][interval])
        wire_shortfall(wire, sink, DEVICE_DISPLAY, NULL, (shortfall_t){to_ps - from_ps, to_ps, interval});
}

static unsigned tell_access(const wire_sink_t *sink, event_kind_t kind, ps_t time_ps, uint32_t levels)
{
    uint8_t byte = (uint8_t)levels;
    event_t event = {.kind = kind, .time_ps = time_ps, .value = (levels & OLEDEMU_PIN_DC) != 0, .count = 1};
    event.bytes = kind == EVENT_WRITE ? &byte : NULL;
    return sink->event(sink->context, &event);
}

static void access_began(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels)
{
    wire_port_t *port = &wire->port;
    strobe_measure(wire, sink, AC_CYCLE, port->rise_ps, time_ps);
    strobe_measure(wire, sink, AC_STROBE_IDLE, port->fall_ps, time_ps);
    strobe_measure(wire, sink, AC_DC_SETUP, port->dc_ps, time_ps);
    port->rise_ps = time_ps;
    if (wire_parallel_reading(wire, levels))
        port->reply = tell_access(sink, EVENT_READ, time_ps, levels);
}

/* An access that was under way when the capture began is lines coming up with the power. */
static void access_ended(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t before)
{
    wire_port_t *port = &wire->port;
    if (port->rise_ps == PS_NEVER)
        return;
    bool read = wire_parallel_reading(wire, before);
    strobe_measure(wire, sink, read ? AC_READ_PULSE : AC_WRITE_PULSE, port->rise_ps, time_ps);
    port->fall_ps = time_ps;
    if (read)
        return;
    strobe_measure(wire, sink, AC_DATA_SETUP, port->data_ps, time_ps);
    port->latch_ps = time_ps;
    tell_access(sink, EVENT_WRITE, time_ps, before);
}

void wire_parallel_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels, uint32_t changed)
{
    wire_port_t *port = &wire->port;
    uint32_t before = levels ^ changed;
    bool was = is_accessed(wire, before), is = is_accessed(wire, levels);
    if (was && !is)
        access_ended(wire, sink, time_ps, before);
    if (changed & OLEDEMU_PIN_DATA) {
        if (port->data_ps <= port->latch_ps) {
            strobe_measure(wire, sink, AC_DATA_HOLD, port->latch_ps, time_ps);
            strobe_measure(wire, sink, AC_DATA_VALID, port->data_ps, time_ps);
        }
        port->data_ps = time_ps;
    }
    /* On the 6800 bus, R/W# shares the address set-up time with D/C#. A change inside the access had none at all. */
    if (changed & (OLEDEMU_PIN_DC | OLEDEMU_PIN_RW)) {
        if (was && is && port->rise_ps != PS_NEVER)
            strobe_measure(wire, sink, AC_DC_SETUP, time_ps, time_ps);
        port->dc_ps = time_ps;
    }
    if (changed & levels & OLEDEMU_PIN_CS && !is_strobed(wire, levels))
        strobe_measure(wire, sink, AC_CS_HOLD, port->latch_ps, time_ps);
    if (changed & ~levels & OLEDEMU_PIN_CS)
        port->select_ps = time_ps;
    if (is && !was)
        access_began(wire, sink, time_ps, levels);
    port->unselected_clocks += levels & OLEDEMU_PIN_CS && is_strobed(wire, levels) && !is_strobed(wire, before);
}
