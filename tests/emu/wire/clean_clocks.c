/* The speed of the serial decoders rests on taking a clock whole. They have to do that right up to each limit. */
#include "emu/wire/wire.h"
#include "tests/suite.h"

static wire_t wire;

static unsigned take_event(void *context, const event_t *event)
{
    (void)context, (void)event;
    return DEVICE_DISPLAY;
}

static const wire_sink_t sink = {.event = take_event};

typedef struct {
    ps_t high_before_ps, hold_ps, setup_ps, high_after_ps;
    bool is_clean;
} clock_case_t;

static void feed(const edge_t *edges, size_t count)
{
    uint32_t pins = wire.bus == BUS_I2C ? I2C_PINS : OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI;
    wire_feed(&wire, &sink, &(event_t){EVENT_EDGES, .mask = pins | OLEDEMU_PIN_WR, .edges = edges, .count = count});
}

/* Two slow clocks come first, and the data rises in the third. A decoder notes the fall of a clock only if it has gone
 * through that clock edge by edge. */
static bool is_taken_whole(const clock_case_t *test, bool begins_a_batch)
{
    bool on_i2c = wire.bus == BUS_I2C;
    uint32_t clock = on_i2c ? OLEDEMU_PIN_SCL : OLEDEMU_PIN_SCK, data = on_i2c ? OLEDEMU_PIN_SDA : OLEDEMU_PIN_MOSI;
    ps_t fall_ps = 50 * PS_US + test->high_before_ps, rise_ps = fall_ps + test->hold_ps + test->setup_ps;
    edge_t edges[11] = {{0, clock | data},   {10 * PS_US, clock}, {20 * PS_US, 0},
                        {30 * PS_US, clock}, {40 * PS_US, 0},     {50 * PS_US, clock}};
    size_t count = 6;
    if (test->hold_ps)
        edges[count++] = (edge_t){fall_ps, 0};
    if (test->setup_ps)
        edges[count++] = (edge_t){fall_ps + test->hold_ps, data};
    edges[count++] = (edge_t){rise_ps, clock | data};
    for (ps_t later_ps = 0; count < 10; later_ps += PS_US, count++)
        edges[count] = (edge_t){rise_ps + test->high_after_ps + later_ps, edges[count - 1].levels ^ OLEDEMU_PIN_WR};
    size_t first = begins_a_batch ? 6 : 1;
    feed(edges, first);
    feed(edges + first, count - first);
    wire_flush(&wire, &sink, PS_FOREVER);
    return (on_i2c ? wire.i2c.fall_ps : wire.port.fall_ps) != fall_ps;
}

static void check_clocks(bus_t bus, const ps_t *limit_ps, const clock_case_t *cases, size_t count)
{
    for (size_t i = 0; i < 2 * count; i++) {
        wire_init(&wire, bus);
        memcpy(wire.limit_ps[bus == BUS_I2C ? DEVICE_EITHER : DEVICE_DISPLAY], limit_ps, sizeof wire.limit_ps[0]);
        ck_assert_msg(is_taken_whole(&cases[i / 2], i % 2) == cases[i / 2].is_clean, "case %zu", i / 2);
    }
}

#define NS PS_NS

START_TEST(an_i2c_clock_at_each_limit)
{
    static const ps_t limits[AC_COUNT] = {[AC_HIGH] = 600 * NS,
                                          [AC_LOW] = 1300 * NS,
                                          [AC_CYCLE] = 2500 * NS,
                                          [AC_DATA_HOLD] = 300 * NS,
                                          [AC_DATA_SETUP] = 200 * NS};
    static const clock_case_t cases[] = {
        {1200 * NS, 300 * NS, 1000 * NS, 600 * NS, true},      {1200 * NS - 1, 300 * NS, 1000 * NS, 600 * NS, false},
        {1300 * NS, 300 * NS - 1, 1100 * NS, 600 * NS, false}, {1300 * NS, 300 * NS, 1000 * NS - 1, 600 * NS, false},
        {1200 * NS, 300 * NS, 1000 * NS, 600 * NS - 1, false}, {1200 * NS, 1100 * NS, 200 * NS, 600 * NS, true},
        {1300 * NS, 1200 * NS, 200 * NS - 1, 600 * NS, false}, {600 * NS, 300 * NS, 1700 * NS, 600 * NS, true},
        {600 * NS - 1, 300 * NS, 1700 * NS, 600 * NS, false},
    };
    check_clocks(BUS_I2C, limits, cases, LENGTH(cases));
}

/* An edge within 99 ns of the last may be a spike. SDA may move in the same sample as SCL if no limit is against it. */
START_TEST(an_i2c_clock_with_no_limits_or_with_the_least)
{
    enum { CLEAR = 99001, LONG = 1000000 };
    static const clock_case_t cases[] = {
        {CLEAR, CLEAR, CLEAR, CLEAR, true},
        {LONG, CLEAR - 1, CLEAR, CLEAR, false},
        {LONG, CLEAR, CLEAR - 1, CLEAR, false},
        {LONG, CLEAR, CLEAR, CLEAR - 1, false},
        {LONG, 0, LONG, LONG, true},
        {LONG, LONG, 0, LONG, true},
    };
    static const clock_case_t in_one_sample[] = {{LONG, 0, LONG, LONG, false}, {LONG, LONG, 0, LONG, false}};
    check_clocks(BUS_I2C, (const ps_t[AC_COUNT]){0}, cases, LENGTH(cases));
    check_clocks(BUS_I2C, (const ps_t[AC_COUNT]){[AC_DATA_HOLD] = 1, [AC_DATA_SETUP] = 1}, in_one_sample, 2);
}

START_TEST(an_spi_clock_at_each_limit)
{
    static const ps_t limits[AC_COUNT] = {
        [AC_HIGH] = 20 * NS, [AC_LOW] = 30 * NS, [AC_CYCLE] = 100 * NS, [AC_DATA_SETUP] = 15 * NS};
    static const clock_case_t cases[] = {
        {70 * NS, 15 * NS, 15 * NS, 20 * NS, true},      {70 * NS - 1, 15 * NS, 15 * NS, 20 * NS, false},
        {80 * NS, 15 * NS - 1, 15 * NS, 20 * NS, false}, {80 * NS, 20 * NS, 15 * NS - 1, 20 * NS, false},
        {70 * NS, 15 * NS, 15 * NS, 20 * NS - 1, false}, {20 * NS, 0, 90 * NS, 20 * NS, true},
        {20 * NS - 1, 0, 90 * NS, 20 * NS, false},
    };
    static const clock_case_t unlimited[] = {{1, 1, 1, 1, true}, {NS, NS, 0, NS, false}};
    check_clocks(BUS_SPI4, limits, cases, LENGTH(cases));
    check_clocks(BUS_SPI3, (const ps_t[AC_COUNT]){0}, unlimited, LENGTH(unlimited));
}

START_TEST(the_traffic_of_another_spi_device_is_passed_over_in_one_go)
{
    enum { SCK = OLEDEMU_PIN_SCK, MOSI = OLEDEMU_PIN_MOSI, CS = OLEDEMU_PIN_CS };
    static const edge_t edges[] = {{1, CS}, {2, CS | SCK}, {3, CS | MOSI}, {4, CS | MOSI | SCK}, {5, MOSI}, {6, 0}};
    wire_init(&wire, BUS_SPI4);
    ck_assert_ptr_eq(wire_spi_unselected_edges(&wire, edges, edges + 6, CS | SCK), edges + 2);
    wire.port.data_ps = 0;
    ck_assert_ptr_eq(wire_spi_unselected_edges(&wire, edges, edges + 6, CS | SCK), edges + 4);
    ck_assert(wire.port.unselected_clocks == 1 + 2 && wire.port.data_ps == 3);
    ck_assert_ptr_eq(wire_spi_unselected_edges(&wire, edges, edges + 4, CS | SCK), edges + 3);
}

SUITE(clean_clocks, an_i2c_clock_at_each_limit, an_i2c_clock_with_no_limits_or_with_the_least,
      an_spi_clock_at_each_limit, the_traffic_of_another_spi_device_is_passed_over_in_one_go)
