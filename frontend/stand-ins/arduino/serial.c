/* The serial ports. Sending waits while the buffer is full, so printing slows a sketch as it does on the chip. */
#include "frontend/stand-ins/arduino/core.h"

#include <string.h>

enum { PORTS = 4, BITS_PER_BYTE = 10, USB_BAUD = 1000000 };
enum { AVR_BUFFER_BYTES = 63, ESP_SEND_BYTES = 128, ESP_RECEIVE_BYTES = 256 };

typedef struct {
    uint64_t byte_ps; /* 0 while it is closed */
    uint64_t idle_ps; /* when the last byte will have left */
} uart_t;

static struct {
    uart_t uarts[PORTS];
    uint8_t received[ESP_RECEIVE_BYTES];
    unsigned first, count;
} serial;

void sdk_reset_serial(void)
{
    memset(&serial, 0, sizeof serial);
}

static uart_t *uart_of(unsigned port)
{
    return &serial.uarts[port % PORTS];
}

static unsigned send_buffer_bytes(void)
{
    return sdk_is_avr() ? AVR_BUFFER_BYTES : ESP_SEND_BYTES;
}

void oledemu_core_serial_begin(unsigned port, unsigned long baud)
{
    baud = baud && !port && oledemu_core_chip.has_usb_serial ? USB_BAUD : baud;
    uart_of(port)->byte_ps = baud ? BITS_PER_BYTE * OLEDEMU_S / baud : 0;
}

/* A test often leaves out begin(), so a closed port prints too. */
void oledemu_core_serial_write(unsigned port, const uint8_t *bytes, size_t count)
{
    uart_t *uart = uart_of(port);
    board_poll();
    board_print(bytes, count);
    uint64_t buffered_ps = send_buffer_bytes() * uart->byte_ps;
    uart->idle_ps = (uart->idle_ps > board_now() ? uart->idle_ps : board_now()) + count * uart->byte_ps;
    if (uart->idle_ps > buffered_ps)
        board_wait_for((board_wait_t){.until_ps = uart->idle_ps - buffered_ps});
}

void oledemu_core_serial_flush(unsigned port)
{
    board_poll();
    board_wait_for((board_wait_t){.until_ps = uart_of(port)->idle_ps});
}

int oledemu_core_serial_room(unsigned port)
{
    const uart_t *uart = uart_of(port);
    board_poll();
    bool is_sending = uart->byte_ps && uart->idle_ps > board_now();
    return (int)send_buffer_bytes() - (is_sending ? (int)((uart->idle_ps - board_now()) / uart->byte_ps) : 0);
}

int oledemu_core_serial_available(unsigned port)
{
    board_poll();
    return port ? 0 : (int)serial.count;
}

int oledemu_core_serial_read(unsigned port, bool only_look)
{
    if (!oledemu_core_serial_available(port))
        return -1;
    uint8_t byte = serial.received[serial.first];
    if (!only_look) {
        serial.first = (serial.first + 1) % sizeof serial.received;
        serial.count--;
    }
    return byte;
}

uint64_t sdk_serial_byte_ps(void)
{
    return serial.uarts[0].byte_ps;
}

void sdk_receive(uint8_t byte)
{
    if (serial.count < (sdk_is_avr() ? AVR_BUFFER_BYTES : ESP_RECEIVE_BYTES))
        serial.received[(serial.first + serial.count++) % sizeof serial.received] = byte;
}

void oledemu_arduino_type(const char *text)
{
    while (text && *text)
        sdk_receive((uint8_t)*text++);
}
