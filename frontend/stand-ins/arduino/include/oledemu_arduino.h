/* For a test program of your own around Arduino code.
 *
 *     oledemu_connect(oled, NULL);                // a module on I2C needs no wiring
 *     oledemu_run(oledemu_sketch, 2 * OLEDEMU_S); // or call your display code itself
 */
#ifndef OLEDEMU_ARDUINO_H
#define OLEDEMU_ARDUINO_H

#include "frontend/stand-ins/oledemu_board.h"
#include "oledemu_arduino_core.h"

/* The pin of that number, for oledemu_wiring_t and oledemu_set_input(). */
#define OLEDEMU_ARDUINO_PIN(number) ((oledemu_gpio_t)(number) + 1)

#ifdef __cplusplus
extern "C" {
#endif

/* For oledemu_run(): setup(), and then loop() for ever. */
static inline void oledemu_sketch(void)
{
    oledemu_core_run(setup, loop);
}

/* Puts a voltage on a pin, for analogRead(). */
void oledemu_arduino_set_voltage(oledemu_gpio_t gpio, uint32_t millivolts);

/* Puts text into the receive buffer of Serial. What does not fit there is lost, as on the chip. */
void oledemu_arduino_type(const char *text);

#ifdef __cplusplus
}
#endif
#endif
