/* The names of a board's pins. */
#include "frontend/input/number.h"
#include "frontend/stand-ins/arduino/main/sketch.h"

#include <string.h>

/* Gives the number that follows the prefix, or one that no pin has. */
static unsigned number_after(const char *prefix, const char *word)
{
    uint64_t number;
    bool fits = strncasecmp(word, prefix, strlen(prefix)) == 0 && parse_count(word + strlen(prefix), &number);
    return fits && number < BOARD_GPIOS ? (unsigned)number : BOARD_GPIOS;
}

static unsigned index_in(const pin_list_t *pins, const char *name)
{
    for (unsigned i = 0; i < pins->count; i++)
        if (strcasecmp(pins->names[i], name) == 0)
            return i;
    return BOARD_GPIOS;
}

static int digital_pin(unsigned number)
{
    return number < oledemu_core_chip.pin_count ? (int)number : -1;
}

/* A Leonardo's analog inputs are not in the order of the ADC's channels, so it has no ADC0. */
int runner_find_pin(void *context, const char *word, error_text_t *error)
{
    const oledemu_core_chip_t *chip = &oledemu_core_chip;
    const board_t *description = &((const runner_t *)context)->outside.board;
    const int pins[] = {
        digital_pin(number_after("", word)),
        digital_pin(number_after("GPIO", word)),
        digital_pin(index_in(&description->digital_pins, word)),
        *chip->labelled_pins < 0 ? digital_pin(number_after("D", word))
                                 : sdk_listed_pin(chip->labelled_pins, number_after("D", word)),
        sdk_listed_pin(chip->analog_pins, number_after("A", word)),
        chip->has_usb_serial ? -1 : sdk_listed_pin(chip->analog_pins, number_after("ADC", word)),
    };
    for (size_t i = 0; i < LENGTH(pins); i++)
        if (pins[i] >= 0)
            return (int)sdk_gpio(pins[i]);
    fail(error, "the %s has no pin '%.40s'; name one by its number, from 0 to %d, or like A0", description->title, word,
         chip->pin_count - 1);
    return NOWHERE;
}

/* An AVR's board prints A0 and up on the pins whose numbers follow the digital ones. */
words_t runner_name_pin(void *context, int place)
{
    const oledemu_core_chip_t *chip = &oledemu_core_chip;
    unsigned pin = (unsigned)place - OLEDEMU_ARDUINO_PIN(0);
    (void)context;
    bool is_analog = sdk_is_avr() && pin >= chip->a0 && pin < chip->pin_count &&
                     sdk_listed_pin(chip->analog_pins, pin - chip->a0) >= 0;
    return is_analog ? words_of("A%u", pin - chip->a0) : words_of("%u", pin);
}
