#include "frontend/input/edges/traffic.h"

#include "emu/wire/wire.h"
#include "frontend/input/edges/pin_table.h"

#include <string.h>

enum { CHANGES_AT_ONCE = 128, LONGEST_INIT_BYTES = 128 };

typedef struct {
    traffic_t *traffic;
    wire_t wire;
    bool is_opening;
    ps_t select_ps;
    uint32_t address; /* the first of 3C and 3D that was sent a byte */
    uint32_t called;
    bool is_for_display, is_refused, expects_control;
    uint8_t control;
} decoder_t;

static void add_byte(decoder_t *decoder, ps_t time_ps, uint8_t value, bool is_data)
{
    traffic_t *traffic = decoder->traffic;
    if (traffic->count == TRAFFIC_BYTES)
        return;
    traffic->bytes[traffic->count++] = (bus_byte_t){time_ps, value, is_data, decoder->is_opening, 0};
    traffic->data_count += is_data;
    traffic->transfers += decoder->is_opening;
    decoder->is_opening = false;
}

/* A byte that cannot be a control byte is kept as a command, since firmware may have left the control byte out. */
static void add_i2c_byte(decoder_t *decoder, ps_t time_ps, uint8_t value)
{
    decoder->address = decoder->called;
    decoder->traffic->is_acknowledged |= !decoder->is_refused;
    if (!decoder->expects_control) {
        add_byte(decoder, time_ps, value, decoder->control & I2C_CONTROL_DATA);
        decoder->expects_control = decoder->control & I2C_CONTROL_ONE_BYTE;
        return;
    }
    decoder->expects_control = false;
    decoder->control = value & I2C_CONTROL_ZEROS ? 0 : value;
    if (value & I2C_CONTROL_ZEROS) {
        decoder->traffic->flaws++;
        add_byte(decoder, time_ps, value, false);
    }
}

static unsigned take_event(void *context, const event_t *event)
{
    decoder_t *decoder = context;
    if (event->kind == EVENT_WRITE) {
        decoder->is_opening |= decoder->select_ps != decoder->wire.port.select_ps;
        decoder->select_ps = decoder->wire.port.select_ps;
        add_byte(decoder, event->time_ps, event->bytes[0], event->value);
    } else if (event->kind == EVENT_I2C_START) {
        decoder->called = event->value;
        decoder->is_for_display =
            decoder->address ? event->value == decoder->address : (event->value & ~1U) == I2C_DISPLAY_ADDRESS;
        decoder->is_opening = decoder->expects_control = true;
        decoder->is_refused = false;
    } else if (event->kind == EVENT_I2C_NACK) {
        decoder->is_refused = true;
    } else if (event->kind == EVENT_I2C_SEND && decoder->is_for_display) {
        add_i2c_byte(decoder, event->time_ps, event->bytes[0]);
    }
    return decoder->is_for_display ? DEVICE_DISPLAY : DEVICE_NOBODY;
}

static void count_flaw(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    (void)time_ps;
    (void)bits;
    decoder_t *decoder = context;
    decoder->traffic->flaws += device == DEVICE_DISPLAY && (fault == WIRE_PARTIAL_BYTE || fault == WIRE_DC_MOVED);
}

static void measure_data_runs(traffic_t *traffic)
{
    uint16_t left = 0;
    for (size_t i = traffic->data_count ? traffic->count : 0; i--;)
        traffic->bytes[i].data_left = left = traffic->bytes[i].is_data ? left + 1 : 0;
}

void decode_traffic(const window_t *window, const wiring_t *wiring, size_t most_bytes, traffic_t *traffic)
{
    memset(traffic, 0, offsetof(traffic_t, bytes));
    decoder_t decoder = {.traffic = traffic, .is_opening = true};
    const wire_sink_t sink = {.context = &decoder, .event = take_event, .fault = count_flaw};
    wire_init(&decoder.wire, (bus_t)wiring->bus);

    /* An I2C bus beside another bus is not the display's. */
    wiring_t own = *wiring;
    own.pins &= wiring->bus == OLEDEMU_I2C ? I2C_PINS : ~(uint32_t)(I2C_PINS | RAIL_PINS | RESET_PINS);
    pin_table_t table;
    pin_table_build(&table, &own, 0);

    size_t done = 0;
    while (done < window->count && traffic->count < most_bytes &&
           traffic->count - traffic->data_count < TRAFFIC_COMMAND_BYTES) {
        edge_t edges[CHANGES_AT_ONCE];
        size_t count = window->count - done < CHANGES_AT_ONCE ? window->count - done : CHANGES_AT_ONCE;
        event_t event = {.kind = EVENT_EDGES, .mask = own.pins, .edges = edges};
        event.count = pin_table_apply(&table, window->changes + done, count, edges);
        wire_feed(&decoder.wire, &sink, &event);
        done += count;
    }
    wire_flush(&decoder.wire, &sink, PS_FOREVER);
    measure_data_runs(traffic);
    traffic->unselected_clocks = decoder.wire.port.unselected_clocks;
    traffic->changes_read = done;
}

bool lacks_dc(const wiring_t *wiring, const traffic_t *traffic)
{
    return wiring->bus != OLEDEMU_I2C && wiring->bus != OLEDEMU_SPI3 && !(wiring->settled & OLEDEMU_PIN_DC) &&
           traffic->count >= LONGEST_INIT_BYTES;
}
