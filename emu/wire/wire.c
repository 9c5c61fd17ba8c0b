/* Hands each edge to the decoder of its pins. */
#include "emu/wire/wire.h"

enum {
    SPI_PINS = OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_CS | OLEDEMU_PIN_DC,
    PARALLEL_PINS = OLEDEMU_PIN_DATA | OLEDEMU_PIN_CS | OLEDEMU_PIN_DC | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD |
                    OLEDEMU_PIN_E | OLEDEMU_PIN_RW,
};

void wire_init(wire_t *wire, bus_t bus)
{
    *wire = (wire_t){.bus = bus, .levels = RESTING_HIGH, .last_ps = PS_NEVER};
    wire_i2c_t *i2c = &wire->i2c;
    i2c->levels = I2C_PINS;
    i2c->pending.time_ps = i2c->start_ps = i2c->stop_ps = i2c->rise_ps = i2c->fall_ps = i2c->data_ps = PS_NEVER;
    wire_port_t *port = &wire->port;
    port->select_ps = port->dc_ps = port->data_ps = port->rise_ps = port->fall_ps = port->latch_ps = PS_NEVER;
}

void wire_fault(const wire_sink_t *sink, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    if (sink->fault)
        sink->fault(sink->context, device, fault, time_ps, bits);
}

void wire_shortfall(const wire_t *wire, const wire_sink_t *sink, device_t device, shortfall_queue_t *queue,
                    shortfall_t shortfall)
{
    if (!sink->shortfall || (wire->stepwise && !shortfall.measured_ps))
        return;
    if (!queue)
        sink->shortfall(sink->context, device, &shortfall);
    else if (queue->count < LENGTH(queue->items))
        queue->items[queue->count++] = shortfall;
}

void wire_release(const wire_t *wire, const wire_sink_t *sink, device_t device, shortfall_queue_t *queue)
{
    for (const shortfall_t *item = queue->items; item < queue->items + queue->count; item++)
        if (item->measured_ps < wire->limit_ps[device][item->interval])
            wire_shortfall(wire, sink, device, NULL, *item);
    queue->count = 0;
}

/* `already` marks the state in which a capture finds a pin: it has been so for a time that is not known. */
static void announce_side_pins(wire_t *wire, const wire_sink_t *sink, edge_t edge, uint32_t changed, bool already)
{
    wire_flush(wire, sink, PS_FOREVER);
    event_t event = {.kind = EVENT_RAIL, .time_ps = edge.time_ps, .continued = already};

    /* Of rails that move in one sample, VDD is taken to come first and to go last. */
    for (unsigned turn = 0; turn < 2 * RAIL_PIN_COUNT; turn++) {
        bool rising = turn < RAIL_PIN_COUNT;
        event.value = 1U << (rising ? turn : 2 * RAIL_PIN_COUNT - 1 - turn);
        event.millivolts = rising ? OLEDEMU_RAIL_ON : OLEDEMU_RAIL_OFF;
        if (changed & (rising ? edge.levels : ~edge.levels) & event.value << PIN_RAIL_SHIFT)
            sink->event(sink->context, &event);
    }
    for (uint32_t pin = OLEDEMU_PIN_RES; pin; pin = pin == OLEDEMU_PIN_RES ? OLEDEMU_PIN_TOUCH_RES : 0) {
        event.kind = pin == OLEDEMU_PIN_RES ? EVENT_RESET : EVENT_TOUCH_RESET;
        event.value = (edge.levels & pin) != 0;
        if (changed & pin)
            sink->event(sink->context, &event);
    }
    if (changed & (OLEDEMU_PIN_RES | PIN_VDD))
        wire->port.bits = wire->port.queue.count = 0;
}

static bool is_on_spi(const wire_t *wire)
{
    return wire->bus == BUS_SPI4 || wire->bus == BUS_SPI3;
}

/* A clock falls at the first edge. Gives the first edge that is left. */
static const edge_t *take_fast_path(wire_t *wire, const wire_sink_t *sink, const edge_t *first, const edge_t *end,
                                    uint32_t kept)
{
    const edge_t *left = first;
    uint32_t levels = wire->levels & ~kept, falling = levels & ~first->levels;
    if (falling & OLEDEMU_PIN_SCL && wire->probed)
        left = wire_i2c_clean_clocks(wire, sink, first, end, levels);
    else if (falling & OLEDEMU_PIN_SCK && is_on_spi(wire))
        left = wire->levels & OLEDEMU_PIN_CS ? wire_spi_unselected_edges(wire, first, end, levels)
                                             : wire_spi_clean_clocks(wire, sink, first, end, levels);
    if (left > first)
        wire->levels = left[-1].levels | kept;
    return left;
}

static void feed_edges(wire_t *wire, const wire_sink_t *sink, const edge_t *edges, size_t count, uint32_t kept)
{
    bool serial = is_on_spi(wire);
    uint32_t port_pins = serial ? SPI_PINS : wire->bus >= BUS_8080 ? PARALLEL_PINS : 0;
    for (const edge_t *edge = edges; edge < edges + count; edge++) {
        uint32_t falling = wire->levels & ~(edge->levels | kept);
        if (falling & (OLEDEMU_PIN_SCL | OLEDEMU_PIN_SCK) && count > 1)
            edge = take_fast_path(wire, sink, edge, edges + count, kept);
        uint32_t levels = edge->levels | kept, changed = levels ^ wire->levels;
        wire->levels = levels;
        if (changed & (RESET_PINS | RAIL_PINS))
            announce_side_pins(wire, sink, (edge_t){edge->time_ps, levels}, changed, false);
        if (changed & I2C_PINS)
            wire_i2c_edge(wire, sink, edge->time_ps, levels & I2C_PINS);
        if (!(changed & port_pins))
            continue;
        if (serial)
            wire_spi_edge(wire, sink, edge->time_ps, levels, changed);
        else
            wire_parallel_edge(wire, sink, edge->time_ps, levels, changed);
    }
}

static void take_initial_state(wire_t *wire, const wire_sink_t *sink, edge_t edge, uint32_t mask)
{
    wire->probed = true;
    wire->levels = (wire->levels & ~mask) | edge.levels;
    wire->i2c.levels = wire->levels & I2C_PINS;
    wire->port.cs_was_high = wire->levels & OLEDEMU_PIN_CS;
    announce_side_pins(wire, sink, edge, mask & (RESET_PINS | (edge.levels & RAIL_PINS)), true);
}

static void drive_pins(wire_t *wire, const wire_sink_t *sink, const event_t *event)
{
    edge_t edge = {event->time_ps, (wire->levels & ~event->mask) | (event->value & event->mask)};
    uint32_t first_driven = event->mask & ~wire->connected;
    if (first_driven & edge.levels & RESET_PINS)
        announce_side_pins(wire, sink, edge, first_driven & edge.levels & RESET_PINS, false);
    /* Setting the pins up, before CS# is one of them, is not traffic. */
    if (first_driven & OLEDEMU_PIN_CS)
        wire->port.bits = 0;
    if (edge.levels == wire->levels)
        return;
    wire->stepwise |= edge.time_ps == wire->last_ps;
    wire->last_ps = edge.time_ps;
    feed_edges(wire, sink, &edge, 1, 0);
}

/* A glitch matters only while the module is listening. Before the first byte, lines chatter as the supply rises. */
static void report_glitch(wire_t *wire, const wire_sink_t *sink, const event_t *event)
{
    bool is_on_i2c = event->value & I2C_PINS;
    bool is_selected = event->value & (OLEDEMU_PIN_CS | OLEDEMU_PIN_RES) || !(wire->levels & OLEDEMU_PIN_CS);
    bool has_begun = wire->i2c.addressed || wire->i2c.stop_ps != PS_NEVER || wire->port.latch_ps != PS_NEVER;
    bool is_heard = has_begun && (is_on_i2c ? wire->i2c.busy : is_selected);
    wire->glitch = (glitch_report_t){event->value, event->duration_ps};
    if (is_heard)
        wire_fault(sink, is_on_i2c && wire->i2c.addressed ? wire->i2c.device : DEVICE_DISPLAY, WIRE_SPIKE,
                   event->edges[0].time_ps, 0);
    wire->glitch.pin = 0;
}

void wire_feed(wire_t *wire, const wire_sink_t *sink, const event_t *event)
{
    if (event->kind == EVENT_PINS) {
        drive_pins(wire, sink, event);
    } else if (event->count) {
        if (!wire->probed)
            take_initial_state(wire, sink, event->edges[0], event->mask);
        feed_edges(wire, sink, event->edges, event->count, wire->levels & ~event->mask);
        if (event->value)
            report_glitch(wire, sink, event);
    }
    wire->connected |= event->mask;
}

uint32_t wire_levels(const wire_t *wire)
{
    uint32_t levels = wire->levels;
    if (wire->i2c.pulls_sda)
        levels &= ~(uint32_t)OLEDEMU_PIN_SDA;
    if (!wire->probed && wire->bus >= BUS_8080 && wire_parallel_reading(wire, levels))
        levels = (levels & ~(uint32_t)OLEDEMU_PIN_DATA) | wire->port.reply;
    return levels;
}
