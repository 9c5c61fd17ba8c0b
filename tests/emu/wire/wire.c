/* A capture decodes the same in one batch, where I2C goes a clock at a time, as it does an edge at a time. */
#include "emu/wire/wire.h"
#include "controllers/controller.h"
#include "tests/suite.h"

#include <stdlib.h>

enum { EDGES = 60000, PINS = OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA | OLEDEMU_PIN_RES };

typedef struct {
    uint64_t digest;
    unsigned bytes, shortfalls, faults;
} told_t;

static void mix(told_t *told, uint64_t value)
{
    told->digest = (told->digest ^ value) * 0x100000001B3;
}

static unsigned tell_event(void *context, const event_t *event)
{
    mix(context, event->time_ps * 64 + event->kind);
    mix(context, event->bytes ? *event->bytes : event->value);
    ((told_t *)context)->bytes += event->count;
    return DEVICE_DISPLAY;
}

static void tell_shortfall(void *context, device_t device, const shortfall_t *shortfall)
{
    mix(context, (shortfall->time_ps + shortfall->measured_ps) * 64 + shortfall->interval + device);
    ((told_t *)context)->shortfalls++;
}

static void tell_fault(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    mix(context, time_ps * 64 + fault + device + bits);
    ((told_t *)context)->faults++;
}

/* Mostly orderly clocks, with now and then a hasty edge, two in one sample, a START, a STOP or a reset. */
static void make_traffic(edge_t *edges, unsigned seed)
{
    edges[0] = (edge_t){0, PINS};
    for (size_t i = 1; i < EDGES; i++) {
        uint32_t last = edges[i - 1].levels, change = OLEDEMU_PIN_SCL;
        unsigned roll = rand_r(&seed) % 1000;
        if (roll < (last & OLEDEMU_PIN_SCL ? 10 : 350))
            change = OLEDEMU_PIN_SDA;
        else if (roll >= 900)
            change |= roll == 999 ? OLEDEMU_PIN_RES : OLEDEMU_PIN_SDA;
        ps_t gap_ns = rand_r(&seed) % 12 ? 1250 : 1 + rand_r(&seed) % 700;
        edges[i] = (edge_t){edges[i - 1].time_ps + gap_ns * PS_NS, last ^ change};
    }
}

static told_t decode(const edge_t *edges, size_t batch, ps_t resolution_ps)
{
    static wire_t wire;
    told_t told = {0};
    wire_sink_t sink = {&told, tell_event, tell_shortfall, tell_fault};
    wire_init(&wire, BUS_I2C);
    for (interval_t i = 0; i < AC_COUNT; i++) {
        unsigned ns = i == AC_DATA_HOLD ? 300 : sh1106.ac[BUS_I2C]->ns[i] - (i == AC_LOW) * 200;
        wire.limit_ps[DEVICE_DISPLAY][i] = wire.limit_ps[DEVICE_EITHER][i] = ns * PS_NS - resolution_ps;
    }
    for (size_t i = 0; i < EDGES; i += batch)
        wire_feed(&wire, &sink, &(event_t){.kind = EVENT_EDGES, .mask = PINS, .edges = edges + i, .count = batch});
    wire_flush(&wire, &sink, PS_FOREVER);
    return told;
}

START_TEST(batches_change_nothing)
{
    static edge_t edges[EDGES];
    for (unsigned seed = 0; seed < 8; seed++) {
        make_traffic(edges, seed);
        told_t singly = decode(edges, 1, seed * 100 * PS_NS), batched = decode(edges, 500, seed * 100 * PS_NS);
        ck_assert(singly.bytes > 500 && singly.shortfalls > 100 && singly.faults > 10);
        ck_assert_uint_eq(batched.shortfalls, singly.shortfalls);
        ck_assert_uint_eq(batched.digest, singly.digest);
    }
}

SUITE(wire, batches_change_nothing)
