/* The I2C and SPI ports. A port reaches the module unless the module's clock is wired to another GPIO. */
#include "frontend/web/micropython/machine.h"

enum { I2C_BYTE_CLOCKS = 9, WORDS_AT_ONCE = 1024 };

/* Traffic for another device is left out after this, which is enough to diagnose a CS# that never falls. */
enum { SHOWN_UNSELECTED_WORDS = 16 };

static bool is_wired_or_open(uint32_t pin, int gpio)
{
    int wired = pin_map_place_of(&machine.run.pin_map, pin);
    return wired == NOWHERE || wired == gpio;
}

static void skip_clocks(size_t clocks, uint32_t clock_hz)
{
    machine_spend((double)clocks * 1e6 / clock_hz);
}

/* ---- I2C ---- */

typedef struct {
    int address;
    bool read, stop;
    size_t count;
} i2c_transfer_t;

static void show_transfer(bus_places_t places, ps_t time_ps, uint32_t clock_hz, const i2c_transfer_t *transfer,
                          bool is_answered)
{
    probe_t *probe = machine.probe;
    ps_t clock_ps = PS_S / clock_hz, byte_ps = I2C_BYTE_CLOCKS * clock_ps;
    if (transfer->address >= 0) {
        uint8_t first = (uint8_t)(transfer->address << 1 | transfer->read);
        probe_see_i2c(probe, places, time_ps, clock_hz, machine.run.keeps_i2c ? I2C_RESTART_STEPS : I2C_START_STEPS);
        probe_see_i2c_byte(probe, places, time_ps + clock_ps, clock_hz, first, is_answered);
        time_ps += clock_ps + byte_ps;
    }
    for (size_t i = 0; is_answered && i < transfer->count; i++, time_ps += byte_ps)
        probe_see_i2c_byte(probe, places, time_ps, clock_hz, machine.buffer[i],
                           !transfer->read || i + 1 < transfer->count);
    bool stops = transfer->stop || !is_answered;
    if (stops && (transfer->address >= 0 || machine.run.keeps_i2c))
        probe_see_i2c(probe, places, time_ps, clock_hz, I2C_STOP_STEPS);
    machine.run.keeps_i2c = !stops;
    live_advance(&machine.run.live, time_ps + clock_ps);
}

static bool module_is_on_i2c(int scl, int sda)
{
    const live_t *live = &machine.run.live;
    bool has_i2c = live->config.bus == OLEDEMU_I2C || inspect_panel(live_module(live))->has_touch;
    return has_i2c && is_wired_or_open(OLEDEMU_PIN_SCL, scl) && is_wired_or_open(OLEDEMU_PIN_SDA, sda);
}

static bool transfer_with_module(uint32_t clock_hz, const i2c_transfer_t *transfer)
{
    live_t *live = &machine.run.live;
    bool has_payload = transfer->count && !transfer->read;
    bool is_answered = transfer->address < 0 ||
                       live_i2c_start(live, clock_hz, (uint8_t)transfer->address, transfer->read, has_payload);
    if (is_answered && transfer->read)
        live_i2c_receive(live, clock_hz, machine.buffer, transfer->count);
    else if (is_answered)
        live_i2c_send(live, clock_hz, machine.buffer, transfer->count);
    if (transfer->stop || !is_answered)
        live_i2c_stop(live);
    machine.run.last_transfer_ps = live->now_ps;
    return is_answered;
}

bool machine_transfer_i2c(int scl, int sda, uint32_t clock_hz, int address, bool read, size_t count, bool stop)
{
    run_t *run = &machine.run;
    i2c_transfer_t transfer = {address, .read = read, .stop = stop, .count = count};
    ps_t start_ps = run->live.now_ps;
    bool is_answered = false;
    if (module_is_on_i2c(scl, sda))
        is_answered = transfer_with_module(clock_hz, &transfer);
    else
        skip_clocks(I2C_BYTE_CLOCKS, clock_hz);
    if (address >= 0 && count && !is_answered)
        run->is_unanswered[(unsigned)address % LENGTH(run->is_unanswered)] = true;
    run->gpios[(unsigned)scl % GPIO_COUNT].is_of_i2c_port = true;
    if (machine.probe)
        show_transfer((bus_places_t){scl, sda}, start_ps, clock_hz, &transfer, is_answered);
    return is_answered;
}

/* ---- SPI ---- */

/* A word of more than 8 bits takes two bytes of the buffer, with the low one first. */
static uint32_t word_at(const spi_format_t *format, size_t index)
{
    const uint8_t *bytes = machine.buffer;
    uint32_t word = format->bits > 8 ? (uint32_t)bytes[2 * index + 1] << 8 | bytes[2 * index] : bytes[index];
    return word & ((1U << format->bits) - 1);
}

static void show_words(bus_places_t places, const spi_format_t *format, size_t count)
{
    spi_shift_t shift = {*format, .start_ps = machine.run.live.now_ps};
    probe_see_pin(machine.probe, shift.start_ps, places.clock, true, format->cpol);
    for (size_t i = 0; i < count; i++, shift.start_ps += format->bits * PS_S / format->clock_hz) {
        shift.word = word_at(format, i);
        probe_see_spi(machine.probe, places, &shift);
    }
}

static void send_words(const spi_format_t *format, size_t count)
{
    uint32_t words[WORDS_AT_ONCE];
    for (size_t start = 0, length; start < count; start += length) {
        for (length = 0; length < WORDS_AT_ONCE && start + length < count; length++)
            words[length] = word_at(format, start + length);
        spi_send(&machine.run.live, format, words, length);
        machine.run.last_transfer_ps = machine.run.live.now_ps;
    }
}

void machine_write_spi(int sck, int mosi, uint32_t clock_hz, unsigned mode, unsigned bits, bool lsb_first, size_t count)
{
    run_t *run = &machine.run;
    spi_format_t format = {clock_hz, bits, .cpol = mode & 2, .cpha = mode & 1, .lsb_first = lsb_first};
    size_t words = bits > 8 ? count / 2 : count;
    run->has_used_spi |= words > 0;
    if (machine.probe)
        show_words((bus_places_t){sck, mosi}, &format, words);
    bool reaches = !machine.probe && is_wired_or_open(OLEDEMU_PIN_SCK, sck) && is_wired_or_open(OLEDEMU_PIN_MOSI, mosi);
    size_t sent = reaches ? words : 0, room = SHOWN_UNSELECTED_WORDS - run->unselected_words;
    if (run->live.levels & OLEDEMU_PIN_CS) {
        sent = sent < room ? sent : room;
        run->unselected_words += sent;
    }
    send_words(&format, sent);
    skip_clocks((words - sent) * bits, clock_hz);
}
