/* The chip as the board sees it, its EEPROM and its random numbers, and the conversions that avr-libc has. */
#include "frontend/stand-ins/arduino/core.h"
#include "frontend/stand-ins/newlib/stdlib.h"

#include <string.h>

enum { LARGEST_EEPROM_BYTES = 4096, ERASED = 0xFF };

/* Park and Miller's "minimal standard" generator. It is avr-libc's too, so random() gives what an AVR's does. */
enum { RANDOM_FACTOR = 16807, RANDOM_MODULUS = 0x7FFFFFFF };

static struct {
    uint8_t eeprom[LARGEST_EEPROM_BYTES];
    bool is_erased;
    uint32_t random;
    unsigned wifi_refusals;
} chip;

static void reset(void)
{
    memset(&chip, 0, sizeof chip);
    sdk_reset_pins();
    sdk_reset_timers();
    sdk_reset_serial();
    sdk_reset_wire();
    sdk_reset_spi();
}

static board_name_t name_gpio(oledemu_gpio_t gpio)
{
    board_name_t name = {""};
    if (gpio)
        snprintf(name.text, sizeof name.text, "pin %u", gpio - 1);
    return name;
}

const board_chip_t board_chip = {
    .name = "Arduino",
    .reset = reset,
    .name_gpio = name_gpio,
    .on_edge = sdk_take_edge,
    .output_advice = "Call pinMode() with OUTPUT for it",
    .port_advice = "Call its begin() first",
    .has_growing_polls = true,
};

/* An AVR ignores the high bits of an address. */
uint8_t *oledemu_core_eeprom(int address)
{
    if (!chip.is_erased)
        memset(chip.eeprom, ERASED, sizeof chip.eeprom);
    chip.is_erased = true;
    return &chip.eeprom[(unsigned)address % oledemu_core_chip.eeprom_bytes];
}

/* randomSeed(0) changes nothing. */
void oledemu_core_seed(uint32_t seed)
{
    chip.random = seed ? seed : chip.random;
}

uint32_t oledemu_core_random(void)
{
    return chip.random = (uint32_t)((uint64_t)(chip.random ? chip.random : 1) * RANDOM_FACTOR % RANDOM_MODULUS);
}

void oledemu_core_count_wifi_refusal(void)
{
    chip.wifi_refusals++;
}

bool sdk_has_waited_for_wifi(void)
{
    return chip.wifi_refusals > 1;
}

void oledemu_core_restart(void)
{
    board_fail("the sketch restarted the chip, which the stand-in cannot do");
}

/* A chip's long has 32 bits, as an int has here. */
char *ultoa(unsigned long value, char *text, int base)
{
    return utoa((unsigned)value, text, base);
}

char *ltoa(long value, char *text, int base)
{
    return itoa((int)value, text, base);
}

char *dtostrf(double value, signed char width, unsigned char decimals, char *text)
{
    sprintf(text, "%*.*f", width, decimals, value);
    return text;
}
