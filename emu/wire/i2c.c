/* I2C from edges. Changes in one instant count together: START and STOP need SCL high both before and after. */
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

static void i2c_byte_complete(wire_t *wire, const wire_sink_t *sink, ps_t time_ps)
{
    wire_i2c_t *i2c = &wire->i2c;
    uint8_t byte = (uint8_t)i2c->shifter;
    if (!i2c->addressed) {
        event_t start = {.kind = EVENT_I2C_START, .time_ps = time_ps, .value = byte >> 1U, .read = byte & 1};
        i2c->device = (device_t)sink->event(sink->context, &start);
        i2c->addressed = true;
        i2c->answering = i2c->device != DEVICE_NOBODY;
        wire_release(wire, sink, i2c->device, &i2c->queue);
        if (time_ps - i2c->byte_ps > SLOW_BYTE_PS)
            wire_fault(sink, i2c->device, WIRE_SLOW_CLOCK, time_ps, 8);
        i2c->reply = start.read;
    } else if (!i2c->reading) {
        i2c->answering = i2c_tell(sink, EVENT_I2C_SEND, time_ps, &byte) != DEVICE_NOBODY;
    } else if (wire->probed) {
        i2c_tell(sink, EVENT_I2C_RECEIVE, time_ps, &byte);
    }
}

/* Until a read has begun, `reply` holds the address's direction bit. */
static void i2c_acknowledge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, bool sda)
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
    if (++i2c->bits == ACK_SLOT)
        i2c_byte_complete(wire, sink, time_ps);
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

/* What a clock must keep to for there to be no doubt about it: no limit broken, and no spike. */
typedef struct {
    ps_t high, low, cycle, hold, setup;
    uint32_t steady_at_fall, steady_at_rise; /* the pins that may not move in the same sample as SCL */
} clean_clock_t;

static clean_clock_t clean_clock(const ps_t *limit_ps)
{
    uint32_t others = ~(uint32_t)(OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA);
    return (clean_clock_t){.high = longer(limit_ps[AC_HIGH], SDA_SPIKE_PS + 1),
                           .low = longer(limit_ps[AC_LOW], limit_ps[AC_DATA_HOLD]),
                           .cycle = longer(limit_ps[AC_CYCLE], limit_ps[AC_DATA_SETUP]),
                           .hold = longer(limit_ps[AC_DATA_HOLD], SDA_SPIKE_PS + 1),
                           .setup = longer(limit_ps[AC_DATA_SETUP], SDA_SPIKE_PS + 1),
                           .steady_at_fall = others | (limit_ps[AC_DATA_HOLD] > 0 ? OLEDEMU_PIN_SDA : 0),
                           .steady_at_rise = others | (limit_ps[AC_DATA_SETUP] > 0 ? OLEDEMU_PIN_SDA : 0)};
}

/* Nearly every clock of a capture is a fall, perhaps a move of SDA, and a rise, with nothing to report. Which clocks
 * have the move is as random as the data, so this takes a clock at a time with no branch on that. It leaves any other
 * clock to the edge-by-edge way above, which is the definition. */
const edge_t *wire_i2c_clean_clocks(wire_t *wire, const wire_sink_t *sink, const edge_t *edge, const edge_t *end,
                                    uint32_t levels)
{
    wire_i2c_t *i2c = &wire->i2c;
    wire_flush(wire, sink, edge->time_ps);
    if (!i2c->busy || !i2c->addressed || i2c->pending.time_ps >= 0)
        return edge;
    const clean_clock_t least = clean_clock(wire->limit_ps[i2c->device]);
    if (edge->time_ps - i2c->rise_ps < least.high)
        return edge;
    while (end - edge > 3) {
        ps_t moves = !(edge[1].levels & OLEDEMU_PIN_SCL);
        const edge_t *middle = edge + moves, *rise = middle + 1;
        ps_t margin = (rise->time_ps - edge->time_ps - least.low) | (rise->time_ps - middle->time_ps - least.setup) |
                      (rise->time_ps - i2c->rise_ps - least.cycle) | (rise[1].time_ps - rise->time_ps - least.high) |
                      (-moves & (middle->time_ps - edge->time_ps - least.hold));
        uint32_t stray = ((edge->levels ^ levels) & least.steady_at_fall) | (edge->levels & OLEDEMU_PIN_SCL) |
                         ((middle->levels ^ edge->levels) & ~(uint32_t)OLEDEMU_PIN_SDA) |
                         ((rise->levels ^ middle->levels) & least.steady_at_rise) | (~rise->levels & OLEDEMU_PIN_SCL);
        if (margin < 0 || stray)
            break;
        levels = rise->levels;
        take_bit(wire, sink, rise->time_ps, levels & OLEDEMU_PIN_SDA);
        edge = rise + 1;
    }
    i2c->levels = levels & (OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA);
    return edge;
}
