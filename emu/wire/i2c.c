/* I2C from edges. Changes in one instant count together: START and STOP need SCL high both before and after. */
#include "emu/wire/clean_clock.h"
#include "emu/wire/wire.h"

/* The I2C specification has inputs ignore 50 ns. Real captures have up to 80 ns on SDA, which no bit is as short as. */
#define SCL_SPIKE_PS (50 * PS_NS)
#define SDA_SPIKE_PS (99 * PS_NS)
#define SLOW_BYTE_PS (700 * PS_US) /* seven clocks at 10 kHz */

enum { ACK_SLOT = 8 };

static inline void i2c_measure(wire_t *wire, const wire_sink_t *sink, interval_t interval, ps_t from_ps, ps_t to_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    if (to_ps - from_ps < wire->limit_ps[i2c->device][interval])
        wire_shortfall(wire, sink, i2c->device, i2c->addressed ? NULL : &i2c->queue,
                       (shortfall_t){to_ps - from_ps, to_ps, interval});
}

static unsigned i2c_tell(const wire_sink_t *sink, event_kind_t kind, ps_t time_ps, const uint8_t *byte)
{
    bool has_byte = kind == EVENT_I2C_SEND || kind == EVENT_I2C_RECEIVE;
    return sink->event(sink->context, &(event_t){.kind = kind, .time_ps = time_ps, .bytes = byte, .count = has_byte});
}

/* The clock that sets up a START or a STOP looks like the first bit of a byte. */
static void end_of_bits(const wire_i2c_t *i2c, const wire_sink_t *sink, ps_t time_ps)
{
    if (i2c->addressed && !i2c->reading && i2c->bits > 1 && i2c->bits < ACK_SLOT)
        wire_fault(sink, i2c->device, WIRE_PARTIAL_BYTE, time_ps, i2c->bits - 1);
}

static void i2c_start_condition(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    bool repeated = i2c->busy;
    if (repeated)
        end_of_bits(i2c, sink, time_ps);
    i2c->busy = true;
    i2c->addressed = i2c->reading = i2c->answering = i2c->pulls_sda = false;
    i2c->device = DEVICE_EITHER;
    i2c->bits = i2c->queue.count = 0;
    i2c_measure(wire, sink, repeated ? AC_RESTART_SETUP : AC_BUS_IDLE, repeated ? i2c->rise_ps : i2c->stop_ps, time_ps);
    i2c->start_ps = time_ps;
    i2c->rise_ps = i2c->data_ps = PS_NEVER;
}

static void i2c_stop_condition(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    if (!i2c->busy)
        return;
    end_of_bits(i2c, sink, time_ps);
    i2c_measure(wire, sink, AC_STOP_SETUP, i2c->rise_ps, time_ps);
    i2c->busy = i2c->addressed = i2c->pulls_sda = false;
    i2c->stop_ps = time_ps;
    i2c_tell(sink, EVENT_I2C_STOP, time_ps, NULL);
}

static void i2c_address_complete(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    uint8_t byte = (uint8_t)i2c->shifter;
    event_t start = {.kind = EVENT_I2C_START, .time_ps = time_ps, .value = byte >> 1U, .read = byte & 1};
    i2c->device = (device_t)sink->event(sink->context, &start);
    i2c->addressed = true;
    i2c->answering = i2c->device != DEVICE_NOBODY;
    wire_release(wire, sink, i2c->device, &i2c->queue);
    if (time_ps - i2c->byte_ps > SLOW_BYTE_PS)
        wire_fault(sink, i2c->device, WIRE_SLOW_CLOCK, time_ps, 8);
    i2c->reply = start.read;
}

static void i2c_payload_complete(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    uint8_t byte = (uint8_t)i2c->shifter;
    if (!i2c->reading)
        i2c->answering = i2c_tell(sink, EVENT_I2C_SEND, time_ps, &byte) != DEVICE_NOBODY;
    else if (wire->probed)
        i2c_tell(sink, EVENT_I2C_RECEIVE, time_ps, &byte);
}

/* Until a read has begun, `reply` holds the address's direction bit. */
static inline void i2c_acknowledge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, bool sda)
{
    wire_i2c_t *i2c = &wire->i2c;
    if (i2c->reading)
        i2c->answering &= !sda;
    else if (sda && wire->probed)
        i2c_tell(sink, EVENT_I2C_NACK, time_ps, NULL);
    i2c->reading |= i2c->reply != 0;
    i2c->bits = 0;
}

static inline void take_bit(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, bool sda)
{
    wire_i2c_t *i2c = &wire->i2c;
    i2c->rise_ps = time_ps;
    if (i2c->bits == ACK_SLOT) {
        i2c_acknowledge(wire, sink, time_ps, sda);
        return;
    }
    i2c->byte_ps = i2c->bits ? i2c->byte_ps : time_ps;
    i2c->shifter = i2c->shifter << 1 | sda;
    if (++i2c->bits < ACK_SLOT)
        return;
    if (i2c->addressed)
        i2c_payload_complete(wire, sink, time_ps);
    else
        i2c_address_complete(wire, sink, time_ps);
}

static inline void scl_rose(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, bool sda)
{
    wire_i2c_t *i2c = &wire->i2c;
    i2c_measure(wire, sink, AC_CYCLE, i2c->rise_ps, time_ps);
    i2c_measure(wire, sink, AC_LOW, i2c->fall_ps, time_ps);
    if (i2c->bits != ACK_SLOT && !i2c->reading)
        i2c_measure(wire, sink, AC_DATA_SETUP, i2c->data_ps, time_ps);
    take_bit(wire, sink, time_ps, sda);
}

/* With no real device on the bus, the emulated one puts its bit on SDA. */
static void drive_sda(wire_i2c_t *i2c, const wire_sink_t *sink, ps_t time_ps)
{
    if (!i2c->reading || !i2c->answering || i2c->bits == ACK_SLOT) {
        i2c->pulls_sda = !i2c->reading && i2c->answering && i2c->bits == ACK_SLOT;
        return;
    }
    if (!i2c->bits)
        i2c->reply = i2c_tell(sink, EVENT_I2C_RECEIVE, time_ps, NULL);
    i2c->pulls_sda = !(i2c->reply << i2c->bits & 0x80);
}

static inline void scl_fell(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    if (i2c->rise_ps == PS_NEVER)
        i2c_measure(wire, sink, AC_START_HOLD, i2c->start_ps, time_ps);
    i2c_measure(wire, sink, AC_HIGH, i2c->rise_ps, time_ps);
    i2c->fall_ps = time_ps;
    if (!wire->probed)
        drive_sda(i2c, sink, time_ps);
}

/* Around an acknowledge, and in a read, the edge may be the device's, which needs no hold time. */
static inline void sda_moved(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    if (i2c->bits % ACK_SLOT && !i2c->reading && i2c->data_ps <= i2c->rise_ps)
        i2c_measure(wire, sink, AC_DATA_HOLD, i2c->fall_ps, time_ps);
    i2c->data_ps = time_ps;
}

static inline void i2c_commit(wire_t *wire, const wire_sink_t *sink, edge_t edge)
{
    wire_i2c_t *i2c = &wire->i2c;
    uint32_t changed = edge.levels ^ i2c->levels;
    bool scl = edge.levels & OLEDEMU_PIN_SCL, sda = edge.levels & OLEDEMU_PIN_SDA;
    i2c->levels = edge.levels;
    if (changed == OLEDEMU_PIN_SDA && scl) {
        if (sda)
            i2c_stop_condition(wire, sink, edge.time_ps);
        else
            i2c_start_condition(wire, sink, edge.time_ps);
        return;
    }
    if (!i2c->busy)
        return;
    if (changed & OLEDEMU_PIN_SCL && !scl)
        scl_fell(wire, sink, edge.time_ps);
    if (changed & OLEDEMU_PIN_SDA)
        sda_moved(wire, sink, edge.time_ps);
    if (changed & OLEDEMU_PIN_SCL && scl)
        scl_rose(wire, sink, edge.time_ps, sda);
}

/* Takes out of the pending edge the pins that have gone back so soon. */
static void drop_spikes(wire_i2c_t *i2c, const wire_sink_t *sink, ps_t time_ps, uint32_t levels)
{
    uint32_t spiked = (i2c->levels ^ i2c->pending.levels) & (i2c->pending.levels ^ levels);
    if (time_ps - i2c->pending.time_ps > SCL_SPIKE_PS)
        spiked &= OLEDEMU_PIN_SDA;
    i2c->pending.levels ^= spiked;
    if (spiked && i2c->addressed && (spiked | i2c->levels) & OLEDEMU_PIN_SCL)
        wire_fault(sink, i2c->device, WIRE_SPIKE, time_ps, 0);
}

void wire_i2c_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels)
{
    wire_i2c_t *i2c = &wire->i2c;
    if (i2c->pending.time_ps >= 0) {
        if (time_ps - i2c->pending.time_ps <= SDA_SPIKE_PS && time_ps > i2c->pending.time_ps)
            drop_spikes(i2c, sink, time_ps, levels);
        i2c_commit(wire, sink, i2c->pending);
    }
    i2c->pending = (edge_t){time_ps, levels};
}

void wire_flush(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    edge_t edge = wire->i2c.pending;
    if (edge.time_ps < 0 || time_ps - edge.time_ps <= SDA_SPIKE_PS)
        return;
    wire->i2c.pending.time_ps = PS_NEVER;
    i2c_commit(wire, sink, edge);
}

/* A clean clock breaks no limit, and has no spike. */
static clock_rules_t i2c_clock_rules(const ps_t *limit_ps)
{
    return (clock_rules_t){.clock_pin = OLEDEMU_PIN_SCL,
                           .data_pin = OLEDEMU_PIN_SDA,
                           .may_move_at_fall = limit_ps[AC_DATA_HOLD] > 0 ? 0 : OLEDEMU_PIN_SDA,
                           .may_move_at_rise = limit_ps[AC_DATA_SETUP] > 0 ? 0 : OLEDEMU_PIN_SDA,
                           .high_ps = longer(limit_ps[AC_HIGH], SDA_SPIKE_PS + 1),
                           .low_ps = longer(limit_ps[AC_LOW], limit_ps[AC_DATA_HOLD]),
                           .cycle_ps = longer(limit_ps[AC_CYCLE], limit_ps[AC_DATA_SETUP]),
                           .hold_ps = longer(limit_ps[AC_DATA_HOLD], SDA_SPIKE_PS + 1),
                           .setup_ps = longer(limit_ps[AC_DATA_SETUP], SDA_SPIKE_PS + 1)};
}

/* It leaves out the first clock after a START, which has a limit of its own. It stops after an address, because that
 * decides whose limits hold. */
const edge_t *wire_i2c_clean_clocks(wire_t *wire, const wire_sink_t *sink, const edge_t *edge, const edge_t *end,
                                    uint32_t levels)
{
    wire_i2c_t *i2c = &wire->i2c;
    wire_flush(wire, sink, edge->time_ps);
    if (!i2c->busy || !(i2c->addressed || i2c->bits) || i2c->pending.time_ps >= 0 ||
        end - edge < EDGES_TO_JUDGE_A_CLOCK)
        return edge;
    const clock_rules_t rules = i2c_clock_rules(wire->limit_ps[i2c->device]);
    if (edge->time_ps - i2c->rise_ps < rules.high_ps)
        return edge;

    edge_t rise = {i2c->rise_ps, levels};
    unsigned bits = i2c->bits, shifter = i2c->shifter;
    for (const edge_t *last = end - EDGES_TO_JUDGE_A_CLOCK; edge <= last;) {
        clock_edges_t clock = clock_edges_at(&rules, edge);
        if (!is_clean_clock(&rules, rise, clock))
            break;
        rise = *clock.rise;
        edge = clock.rise + 1;
        bool sda = rise.levels & OLEDEMU_PIN_SDA;
        if (++bits < ACK_SLOT) {
            shifter = 2 * shifter + sda;
        } else if (bits > ACK_SLOT) {
            i2c_acknowledge(wire, sink, rise.time_ps, sda);
            bits = 0;
        } else {
            i2c->shifter = shifter = 2 * shifter + sda;
            if (!i2c->addressed)
                break;
            i2c_payload_complete(wire, sink, rise.time_ps);
        }
    }
    i2c->bits = bits;
    i2c->shifter = shifter;
    i2c->rise_ps = rise.time_ps;
    i2c->levels = rise.levels & I2C_PINS;
    if (bits == ACK_SLOT && !i2c->addressed)
        i2c_address_complete(wire, sink, rise.time_ps);
    return edge;
}
