/* Wire: the buffers of its two ports, and the clock that each chip makes of what is asked for. */
#include "frontend/stand-ins/arduino/core.h"

#include <string.h>

enum { PORTS = 2, LARGEST_BUFFER_BYTES = 16384, SMALLEST_BUFFER_BYTES = 32, DEFAULT_HZ = 100000 };

/* The cores of these chips go no faster, whatever is asked for. The ESP8266's doubles with its CPU's clock. */
enum { ESP32_FASTEST_HZ = 1000000, ESP8266_CYCLES_PER_CLOCK = 200 };

/* What endTransmission() gives. */
enum { SENT, ADDRESS_REFUSED = 2, OTHER_ERROR = 4 };

typedef struct {
    bool has_begun, is_writing;
    oledemu_gpio_t sda, scl; /* 0 for the board's own */
    uint32_t clock_hz;       /* 0 for the default */
    size_t resized_bytes;    /* 0 for the board's size */
    uint8_t address;
    size_t written;       /* with what did not fit */
    uint8_t refused_byte; /* the last that did not fit */
    bool owes_byte;       /* the transmission before this one lost one byte, which is `owed_byte` */
    uint8_t owed_byte;
    size_t received, taken;
} wire_t;

static wire_t wires[PORTS];
static uint8_t send_buffers[PORTS][LARGEST_BUFFER_BYTES], receive_buffers[PORTS][LARGEST_BUFFER_BYTES];

void sdk_reset_wire(void)
{
    memset(wires, 0, sizeof wires);
}

static wire_t *wire_of(unsigned port)
{
    return &wires[port % PORTS];
}

static size_t fitting(const wire_t *wire, size_t count)
{
    size_t room = wire->resized_bytes ? wire->resized_bytes : oledemu_core_chip.wire_bytes;
    return count < room ? count : room;
}

/* An AVR's clock is F_CPU / (16 + 2 TWBR), and TWBR has 8 bits (the ATmega328P's datasheet, "Bit Rate Generator
 * Unit"). The core does not check the range, so a rate that is too high or too low comes out as quite another. */
static uint32_t real_clock_hz(uint32_t wanted_hz)
{
    uint32_t cpu_hz = oledemu_core_chip.cpu_hz;
    uint32_t divider = 16 + 2U * (uint8_t)((cpu_hz / wanted_hz - 16) / 2);
    if (sdk_is_avr())
        return (cpu_hz + divider - 1) / divider;
    uint32_t fastest_hz =
        oledemu_core_chip.family == OLEDEMU_CORE_ESP32 ? ESP32_FASTEST_HZ : cpu_hz / ESP8266_CYCLES_PER_CLOCK;
    return wanted_hz < fastest_hz ? wanted_hz : fastest_hz;
}

void oledemu_core_wire_set_clock(unsigned port, uint32_t clock_hz)
{
    wire_of(port)->clock_hz = clock_hz;
}

uint32_t oledemu_core_wire_clock(unsigned port)
{
    return real_clock_hz(wire_of(port)->clock_hz ? wire_of(port)->clock_hz : DEFAULT_HZ);
}

/* Only an ESP32 can do this. */
size_t oledemu_core_wire_resize(unsigned port, size_t bytes)
{
    if (oledemu_core_chip.family != OLEDEMU_CORE_ESP32 || bytes < SMALLEST_BUFFER_BYTES || bytes > LARGEST_BUFFER_BYTES)
        return 0;
    return wire_of(port)->resized_bytes = bytes;
}

void oledemu_core_wire_set_pins(unsigned port, int sda, int scl)
{
    wire_t *wire = wire_of(port);
    if (wire->has_begun)
        return;
    wire->sda = sda >= 0 ? sdk_gpio(sda) : wire->sda ? wire->sda : sdk_gpio(oledemu_core_chip.sda);
    wire->scl = scl >= 0 ? sdk_gpio(scl) : wire->scl ? wire->scl : sdk_gpio(oledemu_core_chip.scl);
}

void oledemu_core_wire_end(unsigned port)
{
    wire_t *wire = wire_of(port);
    if (!wire->has_begun)
        return;
    wire->has_begun = false;
    sdk_give_pin(wire->sda, NULL);
    sdk_give_pin(wire->scl, NULL);
}

/* On an ESP32 a second begin() changes nothing. On an AVR it sets the clock back to 100 kHz. */
void oledemu_core_wire_begin(unsigned port, int sda, int scl, uint32_t clock_hz)
{
    wire_t *wire = wire_of(port);
    if (wire->has_begun && oledemu_core_chip.family == OLEDEMU_CORE_ESP32)
        return;
    oledemu_core_wire_end(port);
    oledemu_core_wire_set_pins(port, sda, scl);
    if (clock_hz || oledemu_core_chip.family != OLEDEMU_CORE_ESP8266)
        wire->clock_hz = clock_hz;
    wire->has_begun = true;
    sdk_give_pin(wire->sda, wire);
    sdk_give_pin(wire->scl, wire);
}

void oledemu_core_wire_address(unsigned port, uint8_t address)
{
    wire_t *wire = wire_of(port);
    wire->address = address;
    wire->written = 0;
    wire->is_writing = true;
}

bool oledemu_core_wire_write(unsigned port, uint8_t byte)
{
    wire_t *wire = wire_of(port);
    if (!wire->is_writing)
        return false;
    size_t at = wire->written++;
    if (fitting(wire, wire->written) < wire->written) {
        wire->refused_byte = byte;
        return false;
    }
    send_buffers[port % PORTS][at] = byte;
    return true;
}

/* The eighth bit of an address is shifted out of the byte. */
static transfer_result_t transfer_on(unsigned port, transfer_t transfer)
{
    wire_t *wire = wire_of(port);
    transfer.port = wire;
    transfer.port_name = wire == wires ? "Wire" : "Wire1";
    transfer.is_i2c = true;
    transfer.i2c.address &= 0x7F;
    transfer.clock_hz = oledemu_core_wire_clock(port);
    transfer.deadline_ps = BOARD_NEVER;
    transfer.word_bytes = 1;
    transfer.clock_gpio = wire->scl;
    transfer.data_gpio = wire->sda;
    return board_transfer(&transfer);
}

static void warn_of_overflow(size_t written, size_t room)
{
    board_warn("the sketch wrote %zu bytes in one transmission, but Wire's buffer holds %zu on this board, so the rest "
               "were lost. Send fewer bytes at a time%s",
               written, room, sdk_is_avr() ? ", or give --board if the sketch is for another board" : "");
}

/* Some libraries write until a byte is refused, and then send it first after the next control byte. They lose nothing.
 */
static void check_overflow(wire_t *wire, const uint8_t *bytes)
{
    size_t room = fitting(wire, SIZE_MAX);
    if (wire->owes_byte && (wire->written < 2 || bytes[1] != wire->owed_byte))
        warn_of_overflow(room + 1, room);
    if (wire->written > room + 1)
        warn_of_overflow(wire->written, room);
    wire->owes_byte = wire->written == room + 1;
    wire->owed_byte = wire->refused_byte;
}

uint8_t oledemu_core_wire_send(unsigned port, bool stops)
{
    wire_t *wire = wire_of(port);
    size_t count = fitting(wire, wire->written);
    check_overflow(wire, send_buffers[port % PORTS]);
    wire->written = 0;
    wire->is_writing = false;
    transfer_result_t result = transfer_on(port, (transfer_t){.i2c = {.address = wire->address, .keeps_bus = !stops},
                                                              .sent = send_buffers[port % PORTS],
                                                              .count = count});
    return result == TRANSFER_DONE ? SENT : wire->has_begun || !board_is_strict() ? ADDRESS_REFUSED : OTHER_ERROR;
}

size_t oledemu_core_wire_request(unsigned port, uint8_t address, size_t count, bool stops)
{
    wire_t *wire = wire_of(port);
    transfer_t transfer = {.i2c = {.address = address, .read = true, .keeps_bus = !stops},
                           .received = receive_buffers[port % PORTS],
                           .count = fitting(wire, count)};
    wire->taken = 0;
    return wire->received = transfer_on(port, transfer) == TRANSFER_DONE ? transfer.count : 0;
}

int oledemu_core_wire_available(unsigned port)
{
    const wire_t *wire = wire_of(port);
    if (wire->taken == wire->received)
        board_poll();
    return (int)(wire->received - wire->taken);
}

int oledemu_core_wire_read(unsigned port, bool only_look)
{
    wire_t *wire = wire_of(port);
    if (!oledemu_core_wire_available(port))
        return -1;
    uint8_t byte = receive_buffers[port % PORTS][wire->taken];
    wire->taken += !only_look;
    return byte;
}
