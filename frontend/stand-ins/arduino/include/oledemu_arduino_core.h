/* The calls of the Arduino core that C can make, and the calls that its C++ classes are built on.
 * Sketches include Arduino.h. The names that begin with oledemu_core_ are for these headers alone, and may change. */
#ifndef OLEDEMU_ARDUINO_CORE_H
#define OLEDEMU_ARDUINO_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LOW 0
#define HIGH 1

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4

#define CHANGE 1
#define FALLING 2
#define RISING 3
#define NOT_AN_INTERRUPT (-1)

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { LSBFIRST, MSBFIRST } BitOrder;

/* The sketch defines these two. */
void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
uint32_t analogReadMilliVolts(uint8_t pin);
void analogReadResolution(int bits);
void analogWrite(uint8_t pin, int value);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t bit_order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t bit_order);

int oledemu_core_interrupt_of(int pin);
void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode);
void attachInterruptArg(uint8_t interrupt, void (*handler)(void *argument), void *argument, int mode);
void detachInterrupt(uint8_t interrupt);
bool oledemu_core_mask_interrupts(bool masked); /* gives what it was before */

unsigned long millis(void);
unsigned long micros(void);
int64_t esp_timer_get_time(void);
void delay(unsigned long duration_ms);
void delayMicroseconds(unsigned duration_us);
void yield(void);

char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

/* ---- The chip ---- */

typedef enum { OLEDEMU_CORE_AVR, OLEDEMU_CORE_ESP32, OLEDEMU_CORE_ESP8266 } oledemu_core_family_t;

/* pins_arduino.h defines it, from the macros that the sketch is compiled with. Each list ends with -1. */
typedef struct {
    const char *board; /* as --board names it */
    oledemu_core_family_t family;
    uint32_t cpu_hz, supply_mv;
    uint16_t wire_bytes, eeprom_bytes;
    bool has_usb_serial;
    uint8_t pin_count, a0;
    uint8_t sda, scl, sck, mosi, ss;
    int8_t analog_pins[21];   /* for A0, A1 and so on; -2 is a gap */
    int8_t interrupt_pins[7]; /* for an AVR's interrupts 0, 1 and so on */
    int8_t labelled_pins[12]; /* for D0, D1 and so on, where those are not the pins' numbers */
} oledemu_core_chip_t;

extern const oledemu_core_chip_t oledemu_core_chip;

void oledemu_core_run(void (*first)(void), void (*repeated)(void));
void oledemu_core_pass_time(void);                    /* for every call that a busy-wait may be spinning on */
void oledemu_core_sleep(uint64_t duration_us);        /* or until an interrupt */
void oledemu_core_sleep_deeply(uint64_t duration_us); /* and then restart; 0 is for ever */
void oledemu_core_restart(void);
unsigned long oledemu_core_pulse_in(uint8_t pin, uint8_t level, unsigned long timeout_us);
void oledemu_core_count_wifi_refusal(void);
uint32_t oledemu_core_random(void);
void oledemu_core_seed(uint32_t seed);
uint8_t *oledemu_core_eeprom(int address);
volatile uint32_t *oledemu_core_port_register(void);

/* One timer for each owner. With no handler, it is stopped. */
void oledemu_core_set_timer(void *owner, void (*handler)(void *owner), uint64_t period_us, bool repeats);

/* ---- Serial ---- */

void oledemu_core_serial_begin(unsigned port, unsigned long baud); /* a baud rate of 0 closes it */
void oledemu_core_serial_write(unsigned port, const uint8_t *bytes, size_t count);
void oledemu_core_serial_flush(unsigned port);
int oledemu_core_serial_room(unsigned port);
int oledemu_core_serial_available(unsigned port);
int oledemu_core_serial_read(unsigned port, bool only_look);

/* ---- Wire. A negative pin, and a clock of 0, leave that to the core ---- */

void oledemu_core_wire_set_pins(unsigned port, int sda, int scl);
void oledemu_core_wire_begin(unsigned port, int sda, int scl, uint32_t clock_hz);
void oledemu_core_wire_end(unsigned port);
void oledemu_core_wire_set_clock(unsigned port, uint32_t clock_hz);
uint32_t oledemu_core_wire_clock(unsigned port);
size_t oledemu_core_wire_resize(unsigned port, size_t bytes);
void oledemu_core_wire_address(unsigned port, uint8_t address);
bool oledemu_core_wire_write(unsigned port, uint8_t byte);
uint8_t oledemu_core_wire_send(unsigned port, bool stops);
size_t oledemu_core_wire_request(unsigned port, uint8_t address, size_t count, bool stops);
int oledemu_core_wire_available(unsigned port);
int oledemu_core_wire_read(unsigned port, bool only_look);

/* ---- SPI ---- */

void oledemu_core_spi_begin(unsigned port, int sck, int mosi, int ss);
void oledemu_core_spi_end(unsigned port);
void oledemu_core_spi_set_clock(unsigned port, uint32_t most_hz);
void oledemu_core_spi_set_mode(unsigned port, uint8_t mode);
void oledemu_core_spi_set_order(unsigned port, uint8_t bit_order);
void oledemu_core_spi_drive_ss(unsigned port, bool drives);
void oledemu_core_spi_transfer(unsigned port, const void *sent, void *received, size_t count);
uint32_t oledemu_core_spi_transfer_word(unsigned port, uint32_t word, unsigned bits);

#ifdef __cplusplus
}
#endif
#endif
