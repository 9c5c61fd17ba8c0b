/* What the datasheets say of each family of chips, and simavr does not know. */
#ifndef OLEDEMU_AVR_CHIPS_H
#define OLEDEMU_AVR_CHIPS_H

#include <stdbool.h>
#include <stdint.h>

enum { ADC_CHANNELS = 16 };

/* Bits of a register that switch on something that is not emulated. */
typedef struct {
    uint16_t address;
    uint8_t bits;
    const char *name;
} gap_t;

/* Addresses are in the data space. Each list ends with an address of 0. */
typedef struct {
    uint16_t plain[16]; /* registers that may act as memory: GPIOR, and those that only save power */
    gap_t gaps[8];
} register_map_t;

/* Pins are named like "PB1", and are NULL where the chip has none. */
typedef struct {
    const char *cores; /* simavr's names, with spaces between them */
    const char *board; /* the board that names the pins when --board is not given */
    const char *sck, *mosi, *scl, *sda;
    const char *adc_pins[ADC_CHANNELS];
    uint16_t sleep_register;
    uint8_t sleep_mode_bits; /* they are all 0 in idle mode */
    const register_map_t *registers;
    struct {
        const char *clock, *data_in, *data_out;
        uint8_t start_vector; /* the overflow's is the next one */
    } usi;
    enum { NO_FAST_TIMER, FAST_TIMER_1, FAST_TIMER_4 } fast_timer; /* the timer that the PLL can clock */
    bool has_usb;
} chip_t;

/* A core that has no row gets one that claims nothing. */
const chip_t *chip_of_core(const char *core);

#endif
