/* What the decoder makes of a probe's view of the pins, with no module behind it. */
#include "emu/wire/wire.h"
#include "tests/suite.h"

static wire_t wire;
static char told[1024];
static edge_t edges[512];
static size_t edge_count;
static uint32_t probed;

static unsigned note_event(void *context, const event_t *event)
{
    (void)context;
    static const char *const names[EVENT_EDGES] = {
        [EVENT_WRITE] = "write",   [EVENT_READ] = "read",           [EVENT_I2C_START] = "start",
        [EVENT_I2C_SEND] = "send", [EVENT_I2C_RECEIVE] = "receive", [EVENT_I2C_NACK] = "nack",
        [EVENT_I2C_STOP] = "stop", [EVENT_RESET] = "res",           [EVENT_TOUCH_RESET] = "rstn",
        [EVENT_RAIL] = "rail"};
    APPEND(told, "%s%s %X%s%s", *told ? ", " : "", names[event->kind], event->value, event->read ? " read" : "",
           event->continued ? " already" : "");
    if (event->kind == EVENT_RAIL)
        APPEND(told, event->millivolts ? " on" : " off");
    if (event->bytes)
        APPEND(told, " %02X", *event->bytes);
    APPEND(told, "@%d", (int)(event->time_ps / PS_US));
    return DEVICE_DISPLAY;
}

static void note_fault(void *context, device_t device, wire_fault_t fault, ps_t time_ps, unsigned bits)
{
    (void)context, (void)device;
    APPEND(told, "%s%s %u@%d", *told ? ", " : "", fault == WIRE_SPIKE ? "spike" : "fault", bits,
           (int)(time_ps / PS_US));
}

static const wire_sink_t sink = {.event = note_event, .fault = note_fault};

static void begin(bus_t bus, uint32_t pins, uint32_t levels)
{
    wire_init(&wire, bus);
    *told = '\0';
    probed = pins;
    edges[0] = (edge_t){0, levels};
    edge_count = 1;
}

/* Each edge comes 1 us after the last. */
static void set(uint32_t pins, bool high)
{
    uint32_t levels = edges[edge_count - 1].levels;
    edges[edge_count] = (edge_t){(ps_t)edge_count * PS_US, high ? levels | pins : levels & ~pins};
    edge_count++;
}

static void clock_bits(uint32_t clock, uint32_t data, unsigned bits, unsigned count)
{
    while (count--) {
        set(clock, false);
        set(data, bits >> count & 1);
        set(clock, true);
    }
}

static const char *decoded(void)
{
    wire_feed(&wire, &sink, &(event_t){.kind = EVENT_EDGES, .mask = probed, .edges = edges, .count = edge_count});
    wire_flush(&wire, &sink, PS_FOREVER);
    return told;
}

START_TEST(the_state_in_which_a_capture_finds_the_rails_and_resets)
{
    begin(BUS_SPI4, RAIL_PINS | RESET_PINS, PIN_VBAT | OLEDEMU_PIN_TOUCH_RES);
    set(PIN_VCC | PIN_VDD | OLEDEMU_PIN_RES, true);
    set(RAIL_PINS | OLEDEMU_PIN_TOUCH_RES, false);
    ck_assert_str_eq(decoded(), "rail 2 already on@0, res 0 already@0, rstn 1 already@0, rail 1 on@1, rail 4 on@1, "
                                "res 1@1, rail 4 off@2, rail 2 off@2, rail 1 off@2, rstn 0@2");
}

START_TEST(spi_bytes_and_power_that_comes_between_their_bits)
{
    begin(BUS_SPI4, OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_DC | OLEDEMU_PIN_CS | PIN_VDD, OLEDEMU_PIN_CS);
    clock_bits(OLEDEMU_PIN_SCK, OLEDEMU_PIN_MOSI, 0xFF, 8);
    set(OLEDEMU_PIN_CS, false);
    clock_bits(OLEDEMU_PIN_SCK, OLEDEMU_PIN_MOSI, 7, 3);
    set(PIN_VDD | OLEDEMU_PIN_DC, true);
    clock_bits(OLEDEMU_PIN_SCK, OLEDEMU_PIN_MOSI, 0xA5 << 2, 10);
    set(OLEDEMU_PIN_CS, true);
    ck_assert_str_eq(decoded(), "rail 1 on@35, write 1 A5@59, fault 2@66");
    ck_assert(wire.port.unselected_clocks == 8 && wire.port.data_changes == 7 && wire.port.cs_was_high);
}

static void begin_i2c(void)
{
    begin(BUS_I2C, I2C_PINS, I2C_PINS);
    set(OLEDEMU_PIN_SDA, false);
}

START_TEST(i2c_with_the_real_device_s_answers)
{
    begin_i2c();
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 0x78 << 10 | 0xA5 << 1 | 1, 18);
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 1, 1);
    set(OLEDEMU_PIN_SDA, false);
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 0x79 << 10 | 0x46 << 1 | 1, 18);
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 0, 1);
    set(OLEDEMU_PIN_SDA, true);
    ck_assert_str_eq(decoded(), "start 3C@25, send 0 A5@52, nack 0@55, start 3C read@83, receive 0 46@110, stop 0@117");
    ck_assert_uint_eq(wire_levels(&wire) & I2C_PINS, I2C_PINS);
}

START_TEST(a_byte_comes_before_a_reset_that_follows_it)
{
    begin(BUS_I2C, I2C_PINS | OLEDEMU_PIN_RES, I2C_PINS | OLEDEMU_PIN_RES);
    set(OLEDEMU_PIN_SDA, false);
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 0x78, 8);
    set(OLEDEMU_PIN_RES, false);
    ck_assert_str_eq(decoded(), "res 1 already@0, start 3C@25, res 0@26");
}

/* The speed of the decoder rests on this. */
START_TEST(clean_i2c_clocks_are_taken_a_clock_at_a_time)
{
    begin_i2c();
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 0x78 << 1, 9);
    decoded();
    size_t first = edge_count;
    clock_bits(OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA, 0x5A << 2, 10);
    const edge_t *left =
        wire_i2c_clean_clocks(&wire, &sink, edges + first, edges + edge_count, edges[first - 1].levels);
    ck_assert_int_eq(left - edges, first + 27);
    assert_contains(told, "send 0 5A@52");
}

START_TEST(a_parallel_access_that_was_under_way_is_not_one)
{
    begin(BUS_8080, OLEDEMU_PIN_DATA | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD | OLEDEMU_PIN_DC, OLEDEMU_PIN_RD | 0x5A);
    set(OLEDEMU_PIN_WR, true);
    set(OLEDEMU_PIN_WR, false);
    set(OLEDEMU_PIN_WR | OLEDEMU_PIN_DC | 0x01, true);
    set(OLEDEMU_PIN_RD, false);
    ck_assert_str_eq(decoded(), "write 0 5A@3, read 1@4");
    ck_assert_uint_eq(wire_levels(&wire) & OLEDEMU_PIN_DATA, 0x5B);
}

START_TEST(a_glitch_is_reported_at_its_time)
{
    begin(BUS_SPI4, OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI, 0);
    clock_bits(OLEDEMU_PIN_SCK, OLEDEMU_PIN_MOSI, 0, 8);
    decoded();
    wire_feed(&wire, &sink,
              &(event_t){EVENT_EDGES, .mask = probed, .value = OLEDEMU_PIN_SCK, .count = 1,
                         .edges = (edge_t[2]){{30 * PS_US, OLEDEMU_PIN_SCK}}});
    ck_assert_str_eq(told, "write 0 00@24, spike 0@30");
}

SUITE(wire_captures, a_byte_comes_before_a_reset_that_follows_it,
      the_state_in_which_a_capture_finds_the_rails_and_resets, spi_bytes_and_power_that_comes_between_their_bits,
      i2c_with_the_real_device_s_answers, clean_i2c_clocks_are_taken_a_clock_at_a_time,
      a_parallel_access_that_was_under_way_is_not_one, a_glitch_is_reported_at_its_time)
