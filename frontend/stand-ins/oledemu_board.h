/* The board around a stand-in microcontroller: which modules are on it, and on which pins.
 *
 *     oledemu_connect(oled, &(oledemu_wiring_t){.cs = OLEDEMU_GP(17), .dc = OLEDEMU_GP(20)});
 *     display_init(); // calls the vendor's library, such as the Pico SDK
 *
 * The firmware's calls name no instance. So a process has one board, and only one thread at a time may use it.
 */
#ifndef OLEDEMU_BOARD_H
#define OLEDEMU_BOARD_H

#include "emu/oledemu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A pin of the microcontroller, from OLEDEMU_ARDUINO_PIN(), OLEDEMU_IO(), OLEDEMU_GPIO() or OLEDEMU_GP(). */
typedef unsigned oledemu_gpio_t;
typedef oledemu_gpio_t oledemu_line_t; /* its name in release 1.0 */

/* Zero is the default of every member. A pin that is not wired rests where it does no harm. */
typedef struct {
    oledemu_gpio_t cs, dc, res, touch_res, touch_int;
    oledemu_gpio_t sck, mosi, scl, sda; /* needed only where the firmware drives them as GPIO */
    oledemu_gpio_t vdd, vbat, vcc;      /* switch those rails, which the config's `rails` should name too */
    uint32_t rails_active_low;          /* the rails that a low level turns on, ORed */
    const void *i2c, *spi;              /* the port that the module is on, as &hi2c1 or spi0; with NULL, any */

    /* These are the board's, so oledemu_connect_another() does not read them. */
    uint32_t spi_input_hz; /* STM32: what the SPI prescaler divides, in place of what the clock tree gives */
    bool background;       /* an IT or DMA transfer goes on after its call, as it always does in oledemu_run() */
    bool strict;           /* a pin or a port works only after the firmware has set it up, as on the chip */
} oledemu_wiring_t;

/* Starts the board afresh, with this module alone, or with none if it is NULL. `wiring` may be NULL.
 * The module has to outlive the firmware's last call, or the next call of this. */
oledemu_status_t oledemu_connect(oledemu_t *oled, const oledemu_wiring_t *wiring);

/* Adds a module, up to four in all. Each needs its own address, CS# or port. */
oledemu_status_t oledemu_connect_another(oledemu_t *oled, const oledemu_wiring_t *wiring);

/* Calls firmware that may never return, and leaves it by longjmp() when that much virtual time has passed: inside a
 * delay or an empty loop, or after a transfer if neither comes for another second. Tasks end with the run. Says
 * whether the firmware returned by itself. On Linux, it uses SIGVTALRM to notice a loop that calls nothing. */
bool oledemu_run(void (*firmware)(void), uint64_t duration_ps);

/* Why the last oledemu_run() ended early, such as by panic() or in Error_Handler(); NULL if it did not. */
const char *oledemu_firmware_failure(void);

/* Drives an input of the microcontroller from outside, as a button does. */
void oledemu_set_input(oledemu_gpio_t gpio, bool high);

#ifdef __cplusplus
}
#endif
#endif
