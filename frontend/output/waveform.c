#include "frontend/output/waveform.h"
#include "emu/inspect.h"

enum {
    DEFAULT_I2C_HZ = 400000,
    DEFAULT_HZ = 1000000,
    DEFAULT_ADDRESS = 0x3C,
    CONTROL_DATA = 0x40,
};

/* Where the events leave an interval open, it gets the longest minimum of any module, rounded up. */
#define SELECT_PS (500 * PS_NS)
#define I2C_CONDITION_PS (1500 * PS_NS)
#define TOUCH_CONDITION_PS (5 * PS_US)
#define PIN_STEP_PS (2 * PS_US)
#define RESET_STEP_PS (1 * PS_MS)
#define RAIL_STEP_PS (500 * PS_MS)

/* Between the 300 ns that the Solomon chips need and the 900 ns that I2C allows. */
#define I2C_HOLD_PS (500 * PS_NS)

static ps_t sum(ps_t a_ps, ps_t b_ps)
{
    return b_ps > PS_LIMIT - a_ps ? PS_LIMIT : a_ps + b_ps;
}

static void pass(waveform_t *wave, ps_t duration_ps)
{
    wave->now_ps = sum(wave->now_ps, duration_ps);
}

static void drive(waveform_t *wave, uint32_t mask, uint32_t levels)
{
    uint32_t after = (wave->levels & ~mask) | (levels & mask);
    wave->pins |= mask;
    if (after != wave->levels)
        wave->on_edge(wave->context, (edge_t){wave->now_ps, after});
    wave->levels = after;
}

static void set(waveform_t *wave, uint32_t pin, bool high)
{
    drive(wave, pin, high ? pin : 0);
}

/* Tenths of the clock's period, rounded up to three digits, so that an odd clock does not force a fine timescale. */
static ps_t tenths(const waveform_t *wave, bool is_i2c, unsigned count)
{
    bool has_clock = wave->config.clock_hz && is_i2c == (wave->config.bus == OLEDEMU_I2C);
    ps_t hertz = has_clock ? wave->config.clock_hz : is_i2c ? DEFAULT_I2C_HZ : DEFAULT_HZ;
    ps_t exact_ps = (PS_S / 10 * count + hertz - 1) / hertz, grid_ps = 1;
    while (exact_ps / grid_ps >= 1000)
        grid_ps *= 10;
    return (exact_ps + grid_ps - 1) / grid_ps * grid_ps;
}

/* ---- I2C. Between bits, SCL has just fallen ---- */

static void i2c_rise(waveform_t *wave, bool sda)
{
    ps_t low_ps = tenths(wave, true, 6), hold_ps = low_ps >= 2 * I2C_HOLD_PS ? I2C_HOLD_PS : tenths(wave, true, 3);
    pass(wave, hold_ps);
    set(wave, OLEDEMU_PIN_SDA, sda);
    pass(wave, low_ps - hold_ps);
    set(wave, OLEDEMU_PIN_SCL, true);
}

static void i2c_bit(waveform_t *wave, bool sda)
{
    i2c_rise(wave, sda);
    pass(wave, tenths(wave, true, 4));
    set(wave, OLEDEMU_PIN_SCL, false);
}

/* The ninth bit waits for the next event, which tells whether it is a NACK. */
static void i2c_acknowledge(waveform_t *wave, bool refused)
{
    if (wave->ninth_bit != OWES_NOTHING)
        i2c_bit(wave, refused);
    wave->ninth_bit = OWES_NOTHING;
}

static void i2c_byte(waveform_t *wave, unsigned byte, bool from_device)
{
    if (!wave->is_in_transfer)
        return;
    i2c_acknowledge(wave, false);
    for (unsigned bit = 8; bit--;)
        i2c_bit(wave, byte >> bit & 1);
    wave->ninth_bit = from_device ? OWES_HOST_ACK : OWES_DEVICE_ACK;
}

/* START and STOP are SDA moving while SCL is high. */
static void i2c_condition(waveform_t *wave, bool sda)
{
    ps_t condition_ps = wave->is_touch_transfer ? TOUCH_CONDITION_PS : I2C_CONDITION_PS;
    i2c_acknowledge(wave, wave->ninth_bit == OWES_HOST_ACK);
    if (wave->is_in_transfer)
        i2c_rise(wave, !sda);
    if (wave->is_in_transfer || wave->is_touch_transfer)
        pass(wave, condition_ps);
    set(wave, OLEDEMU_PIN_SDA, sda);
    pass(wave, condition_ps);
    wave->is_in_transfer = !sda;
}

static void i2c_start(waveform_t *wave, unsigned address, bool read)
{
    wave->is_touch_transfer = address == FT6336U_ADDRESS;
    i2c_condition(wave, false);
    set(wave, OLEDEMU_PIN_SCL, false);
    i2c_byte(wave, address << 1 | read, false);
}

static void i2c_stop(waveform_t *wave)
{
    if (wave->is_in_transfer)
        i2c_condition(wave, true);
}

/* ---- Bytes for the display, on whichever bus it has ---- */

static void spi_word(waveform_t *wave, unsigned word, unsigned width)
{
    ps_t half_ps = tenths(wave, false, 5);
    while (width--) {
        set(wave, OLEDEMU_PIN_MOSI, word >> width & 1);
        pass(wave, half_ps);
        set(wave, OLEDEMU_PIN_SCK, true);
        pass(wave, half_ps);
        set(wave, OLEDEMU_PIN_SCK, false);
    }
}

static void parallel_cycle(waveform_t *wave, unsigned byte, bool read)
{
    bool is_6800 = wave->config.bus == OLEDEMU_6800;
    uint32_t strobe = is_6800 ? OLEDEMU_PIN_E : read ? OLEDEMU_PIN_RD : OLEDEMU_PIN_WR;
    ps_t half_ps = tenths(wave, false, 5);
    wave->pins |= is_6800 ? 0 : OLEDEMU_PIN_RD | OLEDEMU_PIN_WR;
    drive(wave, OLEDEMU_PIN_DATA, byte);
    set(wave, strobe, is_6800);
    pass(wave, half_ps);
    set(wave, strobe, !is_6800);
    pass(wave, half_ps);
}

static void select_display(waveform_t *wave, bool is_data, bool read)
{
    wave->is_selected = true;
    if (wave->config.bus == OLEDEMU_I2C) {
        i2c_start(wave, wave->config.address ? wave->config.address : DEFAULT_ADDRESS, false);
        i2c_byte(wave, is_data ? CONTROL_DATA : 0, false);
        return;
    }
    if (wave->config.bus != OLEDEMU_SPI3)
        set(wave, OLEDEMU_PIN_DC, is_data);
    if (wave->config.bus == OLEDEMU_6800)
        set(wave, OLEDEMU_PIN_RW, read);
    pass(wave, SELECT_PS);
    set(wave, OLEDEMU_PIN_CS, false);
    pass(wave, SELECT_PS);
}

static void release_display(waveform_t *wave)
{
    if (!wave->is_selected)
        return;
    wave->is_selected = false;
    if (wave->config.bus == OLEDEMU_I2C) {
        i2c_stop(wave);
        return;
    }
    pass(wave, SELECT_PS);
    set(wave, OLEDEMU_PIN_CS, !wave->cs_rests_low);
    pass(wave, SELECT_PS);
}

static void transfer(waveform_t *wave, const event_t *event)
{
    oledemu_bus_t bus = wave->config.bus;
    bool read = event->kind == EVENT_READ, is_data = event->value, is_parallel = bus >= OLEDEMU_8080;
    if (read && !is_parallel)
        return;
    if (!wave->is_selected)
        select_display(wave, is_data, read);
    for (size_t i = 0; i < event->count; i++) {
        unsigned byte = event->bytes ? event->bytes[i] : 0;
        if (is_parallel)
            parallel_cycle(wave, byte, read);
        else if (bus == OLEDEMU_I2C)
            i2c_byte(wave, byte, false);
        else
            spi_word(wave, is_data ? 0x100 | byte : byte, bus == OLEDEMU_SPI3 ? 9 : 8);
    }
}

/* ---- Time, and single pins ---- */

static void begin(waveform_t *wave, edge_t initial)
{
    wave->has_begun = true;
    wave->levels = initial.levels;
    wave->on_edge(wave->context, (edge_t){0, initial.levels});
}

static void begin_idle(waveform_t *wave)
{
    begin(wave, (edge_t){0, RESTING_HIGH | (wave->cs_rests_low ? 0 : OLEDEMU_PIN_CS)});
    wave->pins = wave->config.rails << PIN_RAIL_SHIFT;
    wave->now_ps = wave->shift_ps = 10 * PS_US;
    wave->has_waited = true;
}

static void move_time(waveform_t *wave, const event_t *event)
{

    ps_t duration_ps = event->kind == EVENT_WAIT ? event->duration_ps : 0;
    wave->has_waited |= event->time_ps > wave->source_ps || duration_ps > 0;
    wave->source_ps = longer(wave->source_ps, event->time_ps);
    wave->now_ps = longer(wave->now_ps, sum(wave->source_ps, wave->shift_ps));
    wave->source_ps = sum(wave->source_ps, duration_ps);
    pass(wave, duration_ps);
}

/* Keeps this change `step_ps` away from its neighbours, where the events do not say how far they are. */
static void settle(waveform_t *wave, ps_t step_ps)
{
    ps_t open_ps = longer(wave->settle_ps, step_ps);
    if (wave->config.clock_hz && open_ps > PIN_STEP_PS)
        open_ps = PIN_STEP_PS; /* with a clock, no interval is open, but two edges still cannot share a time */
    if (!wave->has_waited)
        pass(wave, open_ps);
    wave->has_waited = false;
    wave->settle_ps = step_ps;
}

/* Bytes keep their absolute times where they can. But the time that unclocked bytes took must not come out of an
 * interval that ends or starts with a pin, since rules measure those. */
static void keep_intervals(waveform_t *wave)
{
    if (wave->config.clock_hz)
        return;
    wave->shift_ps = longer(wave->shift_ps, wave->lag_ps);
    wave->now_ps = longer(wave->now_ps, sum(wave->source_ps, wave->shift_ps));
    wave->shift_ps = wave->now_ps - wave->source_ps;
}

static void change_pins(waveform_t *wave, uint32_t mask, uint32_t levels)
{
    uint32_t changed = (wave->levels ^ levels) & mask;
    if (changed) {
        settle(wave, changed & RAIL_PINS ? RAIL_STEP_PS : changed & RESET_PINS ? RESET_STEP_PS : PIN_STEP_PS);
        keep_intervals(wave);
    }
    drive(wave, mask, levels);
}

static void copy_edges(waveform_t *wave, const event_t *event)
{
    for (size_t i = 0; i < event->count; i++) {
        if (!wave->has_begun)
            begin(wave, event->edges[i]);
        wave->source_ps = longer(wave->source_ps, event->edges[i].time_ps);
        wave->now_ps = longer(wave->now_ps, sum(wave->source_ps, wave->shift_ps));
        drive(wave, event->mask, event->edges[i].levels);
    }
}

static void make_traffic(waveform_t *wave, const event_t *event)
{
    settle(wave, 0);
    if (event->kind == EVENT_WRITE || event->kind == EVENT_READ) {
        transfer(wave, event);
    } else if (event->kind == EVENT_I2C_START) {
        i2c_start(wave, event->value, event->read);
    } else if (event->kind == EVENT_I2C_STOP) {
        i2c_stop(wave);
    } else {
        bool from_device = event->kind == EVENT_I2C_RECEIVE;
        for (size_t i = 0; i < event->count; i++)
            i2c_byte(wave, event->bytes ? event->bytes[i] : from_device ? 0xFF : 0, from_device);
    }
}

void waveform_event(waveform_t *wave, const event_t *event)
{
    if (event->kind == EVENT_EDGES) {
        copy_edges(wave, event);
        return;
    }
    if (!wave->has_begun)
        begin_idle(wave);
    if (event->kind != EVENT_WRITE || !event->continued)
        release_display(wave);
    if (wave->ninth_bit == OWES_DEVICE_ACK)
        i2c_acknowledge(wave, event->kind == EVENT_I2C_NACK);
    move_time(wave, event);

    switch (event->kind) {
    case EVENT_CLOCK:
        wave->config.clock_hz = event->value;
        break;
    case EVENT_WRITE:
    case EVENT_READ:
    case EVENT_I2C_START:
    case EVENT_I2C_SEND:
    case EVENT_I2C_LOST:
    case EVENT_I2C_RECEIVE:
    case EVENT_I2C_STOP:
        make_traffic(wave, event);
        wave->lag_ps = wave->now_ps - wave->source_ps;
        break;
    case EVENT_RESET:
    case EVENT_TOUCH_RESET:
        change_pins(wave, event->kind == EVENT_RESET ? OLEDEMU_PIN_RES : OLEDEMU_PIN_TOUCH_RES,
                    event->value ? RESET_PINS : 0);
        break;
    case EVENT_RAIL:
        change_pins(wave, event->value << PIN_RAIL_SHIFT & RAIL_PINS, event->millivolts > 0 ? RAIL_PINS : 0);
        break;
    case EVENT_PINS:
        change_pins(wave, event->mask, event->value);
        break;
    default:
        break;
    }
}

void waveform_end(waveform_t *wave)
{
    if (!wave->has_begun)
        begin_idle(wave);
    release_display(wave);
    i2c_stop(wave);
}
