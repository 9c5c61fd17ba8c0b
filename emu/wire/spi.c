/* 4-wire and 3-wire SPI from edges. Bits are taken on rising edges, and D/C# on a byte's eighth. */
#include "emu/wire/clean_clock.h"
#include "emu/wire/wire.h"

/* Lines chatter as power comes up, so a shortfall inside a byte counts only once that byte is whole. */
static inline void spi_measure(wire_t *wire, const wire_sink_t *sink, interval_t interval, ps_t from_ps, ps_t to_ps)
{
    wire_port_t *port = &wire->port;
    if (to_ps - from_ps < wire->limit_ps[DEVICE_DISPLAY][interval])
        wire_shortfall(wire, sink, DEVICE_DISPLAY, port->has_byte && !port->bits ? NULL : &port->queue,
                       (shortfall_t){to_ps - from_ps, to_ps, interval});
}

static void cs_moved(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, bool high)
{
    wire_port_t *port = &wire->port;
    if (high) {
        /* One stray clock is what setting the pins up looks like. */
        if (port->bits > !port->has_byte)
            wire_fault(sink, DEVICE_DISPLAY, WIRE_PARTIAL_BYTE, time_ps, port->bits);
        spi_measure(wire, sink, AC_CS_HOLD, port->rise_ps, time_ps);
        port->cs_was_high = true;
    } else {
        port->select_ps = time_ps;
        port->rise_ps = PS_NEVER;
        port->has_byte = false;
    }
    port->bits = port->queue.count = 0;
}

static void spi_byte_complete(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels)
{
    wire_port_t *port = &wire->port;
    spi_measure(wire, sink, AC_DC_SETUP, port->dc_ps, time_ps);
    if (port->queue.count)
        wire_release(wire, sink, DEVICE_DISPLAY, &port->queue);
    uint8_t byte = (uint8_t)port->shifter;
    bool data = wire->bus == BUS_SPI3 ? port->shifter & 0x100 : levels & OLEDEMU_PIN_DC;
    port->bits = 0;
    port->has_byte = true;
    port->latch_ps = time_ps;
    sink->event(sink->context,
                &(event_t){.kind = EVENT_WRITE, .time_ps = time_ps, .value = data, .bytes = &byte, .count = 1});
}

static unsigned spi_word_bits(const wire_t *wire)
{
    return wire->bus == BUS_SPI3 ? 9 : 8;
}

static inline void sck_rose(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels)
{
    wire_port_t *port = &wire->port;
    port->bits++;
    if (port->rise_ps == PS_NEVER)
        spi_measure(wire, sink, AC_CS_SETUP, port->select_ps, time_ps);
    spi_measure(wire, sink, AC_CYCLE, port->rise_ps, time_ps);
    spi_measure(wire, sink, AC_LOW, port->fall_ps, time_ps);
    spi_measure(wire, sink, AC_DATA_SETUP, port->data_ps, time_ps);
    port->rise_ps = time_ps;
    port->shifter = port->shifter << 1 | ((levels & OLEDEMU_PIN_MOSI) != 0);
    if (port->bits == spi_word_bits(wire))
        spi_byte_complete(wire, sink, time_ps, levels);
}

static inline void sck_fell(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_port_t *port = &wire->port;
    spi_measure(wire, sink, AC_HIGH, port->rise_ps, time_ps);
    port->fall_ps = time_ps;
    /* In modes 1 and 2 the host moves MOSI on the very edge that the chip samples. */
    if (port->rise_ps != PS_NEVER && port->data_ps >= port->rise_ps &&
        port->data_ps - port->rise_ps < (time_ps - port->rise_ps) / 4)
        port->early_changes++;
}

static inline void mosi_moved(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_port_t *port = &wire->port;
    if (port->data_ps <= port->rise_ps && port->rise_ps != PS_NEVER) {
        spi_measure(wire, sink, AC_DATA_HOLD, port->rise_ps, time_ps);
        spi_measure(wire, sink, AC_DATA_VALID, port->data_ps, time_ps);
    }
    port->data_ps = time_ps;
}

static void spi_dc_moved(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_port_t *port = &wire->port;
    spi_measure(wire, sink, AC_DC_HOLD, port->latch_ps, time_ps);
    if (port->bits)
        wire_fault(sink, DEVICE_DISPLAY, WIRE_DC_MOVED, time_ps, port->bits);
    port->dc_ps = time_ps;
}

static inline void take_selected_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels,
                                      uint32_t changed)
{
    if (changed & ~levels & OLEDEMU_PIN_SCK)
        sck_fell(wire, sink, time_ps);
    if (changed & OLEDEMU_PIN_MOSI) {
        mosi_moved(wire, sink, time_ps);
        wire->port.data_changes++;
    }
    if (changed & levels & OLEDEMU_PIN_SCK)
        sck_rose(wire, sink, time_ps, levels);
}

void wire_spi_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels, uint32_t changed)
{
    if (changed & OLEDEMU_PIN_CS)
        cs_moved(wire, sink, time_ps, levels & OLEDEMU_PIN_CS);
    if (changed & OLEDEMU_PIN_DC && wire->bus == BUS_SPI4)
        spi_dc_moved(wire, sink, time_ps);
    if (!(levels & OLEDEMU_PIN_CS)) {
        take_selected_edge(wire, sink, time_ps, levels, changed);
        return;
    }
    /* What passes while CS# is high is another device's, but the last bit still has its hold time. */
    if (changed & OLEDEMU_PIN_MOSI)
        mosi_moved(wire, sink, time_ps);
    wire->port.unselected_clocks += (changed & levels & OLEDEMU_PIN_SCK) != 0;
}

const edge_t *wire_spi_unselected_edges(wire_t *wire, const edge_t *edge, const edge_t *end, uint32_t levels)
{
    wire_port_t *port = &wire->port;
    /* The first move of MOSI after the last bit has that bit's hold time to keep. */
    uint32_t free_pins = OLEDEMU_PIN_SCK | (port->data_ps > port->rise_ps ? OLEDEMU_PIN_MOSI : 0);
    uint64_t clocks = 0;
    ps_t data_ps = port->data_ps;
    for (; edge + 1 < end && !((edge->levels ^ levels) & ~free_pins); levels = edge++->levels) {
        clocks += (edge->levels & ~levels & OLEDEMU_PIN_SCK) != 0;
        data_ps = (edge->levels ^ levels) & OLEDEMU_PIN_MOSI ? edge->time_ps : data_ps;
    }
    port->unselected_clocks += clocks;
    port->data_ps = data_ps;
    return edge;
}

/* MOSI moves only at the fall or after it, so a clock that stays high for long enough also holds the data. */
static clock_rules_t spi_clock_rules(const ps_t *limit_ps)
{
    return (clock_rules_t){.clock_pin = OLEDEMU_PIN_SCK,
                           .data_pin = OLEDEMU_PIN_MOSI,
                           .may_move_at_fall = OLEDEMU_PIN_MOSI,
                           .high_ps =
                               longer(limit_ps[AC_HIGH], longer(limit_ps[AC_DATA_HOLD], limit_ps[AC_DATA_VALID])),
                           .low_ps = limit_ps[AC_LOW],
                           .cycle_ps = limit_ps[AC_CYCLE],
                           .setup_ps = longer(limit_ps[AC_DATA_SETUP], 1)};
}

const edge_t *wire_spi_clean_clocks(wire_t *wire, const wire_sink_t *sink, const edge_t *edge, const edge_t *end,
                                    uint32_t levels)
{
    wire_port_t *port = &wire->port;
    const clock_rules_t rules = spi_clock_rules(wire->limit_ps[DEVICE_DISPLAY]);
    if (port->data_ps >= port->rise_ps || edge->time_ps - port->rise_ps < rules.high_ps ||
        end - edge < EDGES_TO_JUDGE_A_CLOCK)
        return edge;

    edge_t rise = {port->rise_ps, levels};
    unsigned bits_left = spi_word_bits(wire) - port->bits, shifter = port->shifter;
    for (const edge_t *last = end - EDGES_TO_JUDGE_A_CLOCK; edge <= last;) {
        clock_edges_t clock = clock_edges_at(&rules, edge);
        if (!is_clean_clock(&rules, rise, clock))
            break;
        port->data_changes += ((clock.fall->levels ^ rise.levels) & OLEDEMU_PIN_MOSI) != 0;
        port->data_changes += clock.middle->levels != clock.fall->levels;
        rise = *clock.rise;
        edge = clock.rise + 1;
        shifter = 2 * shifter + ((rise.levels & OLEDEMU_PIN_MOSI) != 0);
        if (--bits_left)
            continue;
        port->bits = bits_left = spi_word_bits(wire);
        port->shifter = shifter;
        spi_byte_complete(wire, sink, rise.time_ps, wire->levels);
    }
    port->bits = spi_word_bits(wire) - bits_left;
    port->shifter = shifter;
    port->rise_ps = rise.time_ps;
    return edge;
}
