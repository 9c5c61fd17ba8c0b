/* Turns pin edges into byte-level events, and measures the intervals between them. It knows buses and no chip, so
 * `convert` and the debugger use it alone. Broken timing is reported, and does not corrupt bits. */
#ifndef OLEDEMU_WIRE_H
#define OLEDEMU_WIRE_H

#include "controllers/limits.h"
#include "emu/event.h"

/* Who answers a transfer, and so whose limits hold. Until an I2C address is complete, it could be either. */
typedef enum { DEVICE_NOBODY, DEVICE_DISPLAY, DEVICE_TOUCH, DEVICE_EITHER, DEVICE_COUNT } device_t;

typedef enum { WIRE_PARTIAL_BYTE, WIRE_SPIKE, WIRE_DC_MOVED, WIRE_SLOW_CLOCK } wire_fault_t;

typedef struct {
    ps_t measured_ps;
    ps_t time_ps; /* when the interval ended */
    interval_t interval;
} shortfall_t;

/* A pulse that the reader of a capture has taken out. `pin` is 0 for one that the I2C decoder has filtered itself. */
typedef struct {
    uint32_t pin;
    ps_t width_ps;
} glitch_report_t;

/* event() gives the device that acknowledges an I2C address or byte, or the byte that is read. The rest may be NULL. */
typedef struct {
    void *context;
    unsigned (*event)(void *context, const event_t *event);
    void (*shortfall)(void *context, device_t device, const shortfall_t *shortfall);
    void (*fault)(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits);
} wire_sink_t;

/* Shortfalls wait here until it is known that they belong to a byte, and whose. A byte has at most 55. */
typedef struct {
    shortfall_t items[64];
    unsigned count;
} shortfall_queue_t;

typedef struct {
    uint32_t levels; /* after the spike filter */
    edge_t pending;  /* an edge that may yet turn out to be a spike; its time is negative if there is none */
    bool busy, addressed, reading, pulls_sda, answering;
    device_t device;
    unsigned bits, shifter, reply;
    ps_t start_ps, stop_ps, rise_ps, fall_ps, data_ps, byte_ps;
    shortfall_queue_t queue;
} wire_i2c_t;

typedef struct {
    unsigned bits, shifter;
    bool has_byte;                   /* since CS# fell */
    ps_t select_ps, dc_ps, data_ps;  /* the last change of each */
    ps_t rise_ps, fall_ps, latch_ps; /* on a parallel bus: the strobe's leading edge, its trailing one, and a write's */
    uint64_t data_changes, early_changes; /* of MOSI: all, and those that follow the rising edge at once */
    uint64_t unselected_clocks;
    bool cs_was_high;
    unsigned reply;
    shortfall_queue_t queue;
} wire_port_t;

typedef struct {
    bus_t bus; /* of the display. An I2C bus is decoded beside any other */
    uint32_t levels;
    uint32_t connected; /* the pins that have been driven or probed */
    bool probed;        /* the levels are a capture's, with the real devices' answers in them */
    bool stepwise;      /* edges have come one after another in no time, so an interval of 0 means nothing */
    ps_t last_ps;
    ps_t limit_ps[DEVICE_COUNT][AC_COUNT]; /* an interval under this is a shortfall */
    glitch_report_t glitch;                /* for the WIRE_SPIKE that is being reported */
    wire_i2c_t i2c;
    wire_port_t port;
} wire_t;

void wire_init(wire_t *wire, bus_t bus);

/* Takes an EVENT_EDGES, or an EVENT_PINS at its time_ps. */
void wire_feed(wire_t *wire, const wire_sink_t *sink, const event_t *event);

/* Decides a pending I2C edge, if by that time it cannot be a spike. PS_FOREVER always does. */
void wire_flush(wire_t *wire, const wire_sink_t *sink, ps_t time_ps);

/* The levels, with what the module drives in answer. */
uint32_t wire_levels(const wire_t *wire);

/* The fast paths. `levels` are those before the first edge. Each gives the first edge that it has left, and leaves at
 * least one. The first two begin at the fall of a clock, as clean_clock.h describes. The third is for CS# high. */
const edge_t *wire_i2c_clean_clocks(wire_t *wire, const wire_sink_t *sink, const edge_t *edge, const edge_t *end,
                                    uint32_t levels);
const edge_t *wire_spi_clean_clocks(wire_t *wire, const wire_sink_t *sink, const edge_t *edge, const edge_t *end,
                                    uint32_t levels);
const edge_t *wire_spi_unselected_edges(wire_t *wire, const edge_t *edge, const edge_t *end, uint32_t levels);

/* Between the decoders. */
void wire_i2c_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels);
void wire_spi_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels, uint32_t changed);
void wire_parallel_edge(wire_t *wire, const wire_sink_t *sink, ps_t time_ps, uint32_t levels, uint32_t changed);
bool wire_parallel_reading(const wire_t *wire, uint32_t levels);
void wire_fault(const wire_sink_t *sink, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits);
void wire_shortfall(const wire_t *wire, const wire_sink_t *sink, device_t device, shortfall_queue_t *queue,
                    shortfall_t shortfall); /* reports it at once if `queue` is NULL */
void wire_release(const wire_t *wire, const wire_sink_t *sink, device_t device, shortfall_queue_t *queue);

#endif
