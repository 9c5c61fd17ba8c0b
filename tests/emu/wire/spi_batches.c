/* SPI decodes the same in batches, where the fast paths take most edges, as it does an edge at a time. */
#include "emu/wire/wire.h"
#include "tests/suite.h"

#include <stdlib.h>

enum { SCK = OLEDEMU_PIN_SCK, MOSI = OLEDEMU_PIN_MOSI, CS = OLEDEMU_PIN_CS, DC = OLEDEMU_PIN_DC };
enum { EDGES = 30000, PINS = SCK | MOSI | CS | DC };

typedef struct {
    uint64_t digest;
    unsigned bytes, shortfalls;
    wire_t wire;
} decoded_t;

static void mix(decoded_t *decoded, int64_t one, int64_t other)
{
    decoded->digest = ((decoded->digest ^ (uint64_t)one) * 0x100000001B3 ^ (uint64_t)other) * 0x100000001B3;
}

static unsigned take_byte(void *context, const event_t *event)
{
    mix(context, event->time_ps, event->count ? event->value << 8 | *event->bytes : 0);
    ((decoded_t *)context)->bytes += event->count;
    return DEVICE_DISPLAY;
}

static void take_shortfall(void *context, device_t device, const shortfall_t *shortfall)
{
    mix(context, shortfall->time_ps + device, shortfall->measured_ps * AC_COUNT + shortfall->interval);
    ((decoded_t *)context)->shortfalls++;
}

static void take_fault(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    mix(context, time_ps + device, fault * 16 + bits);
}

/* Mostly orderly clocks. Times and limits are on a grid of 10 ns, so that many intervals are exactly at their limit. */
static void make_traffic(edge_t *edges, unsigned seed)
{
    edges[0] = (edge_t){0, CS};
    for (size_t i = 1; i < EDGES; i++) {
        uint32_t last = edges[i - 1].levels, change = SCK;
        unsigned roll = rand_r(&seed) % 1000;
        if (roll < (last & SCK ? 20 : 300))
            change = MOSI;
        else if (roll >= (last & CS ? 920 : 990))
            change = roll % 4 ? CS : DC;
        else if (roll >= (last & SCK ? 700 : 970))
            change |= MOSI;
        ps_t gap_ns = rand_r(&seed) % 8 ? 100 : 10 + 10 * (rand_r(&seed) % 9);
        edges[i] = (edge_t){edges[i - 1].time_ps + gap_ns * PS_NS, last ^ change};
    }
}

static void decode(decoded_t *decoded, const edge_t *edges, size_t batch, unsigned seed)
{
    const wire_sink_t sink = {decoded, take_byte, take_shortfall, take_fault};
    *decoded = (decoded_t){0};
    wire_init(&decoded->wire, seed % 2 ? BUS_SPI3 : BUS_SPI4);
    for (interval_t i = 0; i < AC_COUNT; i++)
        decoded->wire.limit_ps[DEVICE_DISPLAY][i] = 10 * PS_NS * (rand_r(&seed) % (i == AC_CYCLE ? 20 : 10) - 1);
    for (size_t i = 0; i < EDGES; i += batch)
        wire_feed(&decoded->wire, &sink,
                  &(event_t){.kind = EVENT_EDGES, .mask = PINS, .edges = edges + i, .count = batch});
}

START_TEST(batches_change_nothing)
{
    static edge_t edges[EDGES];
    static decoded_t singly, batched;
    for (unsigned seed = 0; seed < 24; seed++) {
        make_traffic(edges, seed);
        decode(&singly, edges, 1, seed);
        decode(&batched, edges, seed % 3 ? 500 : 12, seed);
        const wire_port_t *expected = &singly.wire.port, *port = &batched.wire.port;
        ck_assert(singly.bytes > 300 && singly.shortfalls > 20 && expected->unselected_clocks > 200);
        ck_assert_uint_eq(batched.shortfalls, singly.shortfalls);
        ck_assert_uint_eq(batched.digest, singly.digest);
        ck_assert_uint_eq(port->unselected_clocks, expected->unselected_clocks);
        ck_assert_uint_eq(port->data_changes, expected->data_changes);
        ck_assert_uint_eq(port->early_changes, expected->early_changes);
    }
}

/* The speed of the decoder rests on this. */
START_TEST(orderly_edges_take_the_fast_paths)
{
    static decoded_t decoded;
    const wire_sink_t sink = {&decoded, take_byte, take_shortfall, take_fault};
    edge_t edges[64] = {{0, 0}};
    for (size_t i = 1; i < LENGTH(edges); i++)
        edges[i] = (edge_t){(ps_t)i * PS_US, edges[i - 1].levels ^ (i % 3 == 0 ? MOSI : SCK)};
    wire_init(&decoded.wire, BUS_SPI4);
    wire_feed(&decoded.wire, &sink, &(event_t){.kind = EVENT_EDGES, .mask = PINS, .edges = edges, .count = 2});
    ck_assert_ptr_eq(wire_spi_clean_clocks(&decoded.wire, &sink, edges + 2, edges + 63, SCK), edges + 62);
    ck_assert_uint_eq(decoded.bytes, 2);

    decoded.wire.port.data_ps = PS_S;
    ck_assert_ptr_eq(wire_spi_unselected_edges(&decoded.wire, edges + 2, edges + 63, SCK), edges + 62);
    ck_assert_uint_eq(decoded.wire.port.unselected_clocks, 20);
}

SUITE(wire_spi_batches, batches_change_nothing, orderly_edges_take_the_fast_paths)
