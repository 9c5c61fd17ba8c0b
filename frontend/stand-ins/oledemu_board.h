/* The board around a stand-in microcontroller: which modules are on it, and on which pins.
 *
 *     oledemu_connect(oled, &(oledemu_wiring_t){.cs = OLEDEMU_GP(17), .dc = OLEDEMU_GP(20)});
 *     display_init(); // calls the STM32 HAL or the Pico SDK
 *
 * As the firmware's calls name no instance, there is one board in a process, for one thread at a time.
 */
#ifndef OLEDEMU_BOARD_H
#define OLEDEMU_BOARD_H

#include "emu/oledemu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A pin of the microcontroller, from OLEDEMU_GPIO() of the STM32 stand-in or OLEDEMU_GP() of the Pico's. */
typedef unsigned oledemu_line_t;

/* Zero is the default of every member. A pin that is not wired rests where it does no harm. */
typedef struct {
    oledemu_line_t cs, dc, res, touch_res, touch_int;
    oledemu_line_t sck, mosi, scl, sda; /* only where the firmware drives them as GPIO */
    oledemu_line_t vdd, vbat, vcc;      /* switch those rails, which the config's `rails` should name too */
    uint32_t rails_active_low;          /* the rails that a low level turns on, ORed */
    const void *i2c, *spi;              /* the port that the module is on, as &hi2c1 or spi0; with NULL, any */

    /* These are the board's, so oledemu_connect_another() does not read them. */
    uint32_t spi_input_hz; /* STM32: what the SPI prescaler divides. With 0, SPI runs at 1 MHz and never times out */
    bool background;       /* STM32: an IT or DMA transfer waits for time to pass, and is not done inside its call */
} oledemu_wiring_t;

/* Starts the board afresh, with this module alone, or with none if it is NULL. `wiring` may be NULL.
 * The module has to outlive the firmware's last call, or the next call of this. */
oledemu_status_t oledemu_connect(oledemu_t *oled, const oledemu_wiring_t *wiring);

/* Adds a module, up to four in all. Each needs its own address, CS# or port. */
oledemu_status_t oledemu_connect_another(oledemu_t *oled, const oledemu_wiring_t *wiring);

/* Calls firmware that may never return, and leaves it by longjmp() when that much virtual time has passed: inside a
 * delay, or if none comes for another second, before a transfer. Says whether the firmware returned by itself. */
bool oledemu_run(void (*firmware)(void), uint64_t duration_ps);

#ifdef __cplusplus
}
#endif
#endif
