/* What the files of the Arduino stand-in share. Not installed. */
#ifndef OLEDEMU_STAND_INS_ARDUINO_CORE_H
#define OLEDEMU_STAND_INS_ARDUINO_CORE_H

#include "frontend/stand-ins/arduino/include/oledemu_arduino.h"
#include "frontend/stand-ins/board/board.h"

static inline bool sdk_is_avr(void)
{
    return oledemu_core_chip.family == OLEDEMU_CORE_AVR;
}

/* chip.c */
bool sdk_has_waited_for_wifi(void);

/* pins.c */
void sdk_reset_pins(void);
void sdk_check_port_register(void); /* ends the run if the sketch has written to it */
void sdk_take_edge(oledemu_gpio_t gpio, bool rose);
oledemu_gpio_t sdk_gpio(int pin);
void sdk_give_pin(oledemu_gpio_t gpio, const void *port); /* with NULL, the pin is an input again */

/* The entry of that number in one of the chip's lists, or a negative number. */
int sdk_listed_pin(const int8_t *list, unsigned number);

/* time.c */
void sdk_reset_timers(void);

/* serial.c */
void sdk_reset_serial(void);
uint64_t sdk_serial_byte_ps(void); /* of Serial; 0 while it is closed */
void sdk_receive(uint8_t byte);

/* wire.c and spi.c */
void sdk_reset_wire(void);
void sdk_reset_spi(void);

#endif
