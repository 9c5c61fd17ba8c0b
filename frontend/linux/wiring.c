/* Which GPIO and which spidev each of the module's pins is on.
 *
 * In the pin map, a GPIO with no chip is its offset. That means gpiochip0, but a program that uses the offset only on
 * another chip has it there. */
#include "frontend/input/number.h"
#include "frontend/linux/kernel.h"

#include <string.h>

/* Numbered as on a Raspberry Pi. D/C# and RES# are where luma.oled expects them. */
#define DEFAULT_PINS "dc=24,res=25,int=4,touch-res=17"

enum { MAX_NODE_NUMBER = 255, FIRST_SPIDEV_PLACE = (MAX_NODE_NUMBER + 2) * MAX_CHIP_GPIOS };

static int place_on_chip(uint64_t chip, uint64_t offset)
{
    return (int)((chip + 1) * MAX_CHIP_GPIOS + offset);
}

static bool names_a_number(const char *word, uint64_t *number)
{
    return parse_count(strncasecmp(word, "GPIO", 4) == 0 ? word + 4 : word, number);
}

/* Reads a word such as "gpiochip1:24" or "spidev0.1". */
static bool names_two_numbers(const char *word, const char *prefix, char between, uint64_t numbers[2])
{
    char first[PLACE_NAME_BYTES];
    const char *split = strchr(word, between);
    if (!split || strncasecmp(word, prefix, strlen(prefix)) != 0)
        return false;
    snprintf(first, sizeof first, "%.*s", (int)(split - word - (long)strlen(prefix)), word + strlen(prefix));
    return parse_count(first, &numbers[0]) && parse_count(split + 1, &numbers[1]) && numbers[0] <= MAX_NODE_NUMBER;
}

/* A name of the user's own goes to the board's highest free GPIO. */
static int find_place(void *context, const char *word, error_text_t *error)
{
    const kernel_t *kernel = context;
    uint64_t offset, numbers[2];
    if (names_two_numbers(word, "spidev", '.', numbers) && numbers[1] <= MAX_NODE_NUMBER)
        return FIRST_SPIDEV_PLACE + (int)SPIDEV_NUMBER(numbers[0], numbers[1]);
    if (names_two_numbers(word, "gpiochip", ':', numbers) && numbers[1] < MAX_CHIP_GPIOS)
        return place_on_chip(numbers[0], numbers[1]);
    if (strchr(word, ':') || strstr(word, "spidev")) {
        fail(error, "'%s' is not a GPIO such as gpiochip1:24, or a chip select such as spidev0.1", word);
        return NOWHERE;
    }
    if (!names_a_number(word, &offset)) {
        for (offset = kernel->board->gpio_count - 1; pin_map_pin_at(&kernel->pin_map, (int)offset);)
            offset--;
    }
    if (offset < MAX_CHIP_GPIOS && *word != '-')
        return (int)offset;
    fail(error, "there is no GPIO %s. The numbers go from 0 to %d", word, MAX_CHIP_GPIOS - 1);
    return NOWHERE;
}

bool wiring_choose(kernel_t *kernel, const char *pins, error_text_t *error)
{
    pin_map_t *pin_map = &kernel->pin_map;
    kernel->display_spidev = kernel->other_spidev = NOWHERE;
    kernel->chip_gpio_count = kernel->board->gpio_count;
    if (!pin_map_parse(pin_map, DEFAULT_PINS, pins, find_place, kernel, error))
        return false;
    for (uint32_t rest = pin_map->wired; rest; rest &= rest - 1) {
        uint32_t pin = rest & -rest;
        int place = pin_map_place_of(pin_map, pin);
        unsigned offset = (unsigned)place % MAX_CHIP_GPIOS;
        if (place < FIRST_SPIDEV_PLACE) {
            kernel->chip_gpio_count = offset < kernel->chip_gpio_count ? kernel->chip_gpio_count : offset + 1;
        } else if (pin == OLEDEMU_PIN_CS) {
            kernel->display_spidev = place - FIRST_SPIDEV_PLACE;
            kernel->is_spidev_given = true;
            pin_map->wired &= ~pin;
        } else {
            return fail(error, "--pins: %s is a chip select, so only cs can be on it", pin_map_name_of(pin_map, pin));
        }
    }
    return true;
}

uint32_t wiring_pin_for(const kernel_t *kernel, uint32_t chip, uint32_t offset)
{
    uint32_t pin = pin_map_pin_at(&kernel->pin_map, place_on_chip(chip, offset));
    if (pin)
        return pin;
    pin = pin_map_pin_at(&kernel->pin_map, (int)offset);
    for (const gpio_t *rival = kernel->gpios; chip && rival < kernel->gpios + kernel->used_gpio_count; rival++)
        if (rival->pin == pin)
            return 0;
    return pin;
}

words_t wiring_gpio_name(const kernel_t *kernel, const gpio_t *gpio)
{
    uint64_t number;
    const char *name = pin_map_name_of(&kernel->pin_map, gpio->pin);
    bool has_own_name = gpio->pin && !names_a_number(name, &number) && !strchr(name, ':');
    return has_own_name ? words_of("%s", name) : words_of("GPIO%u", gpio->offset);
}

/* The display is on spidev0.0 if the program has that open. A display never answers and needs D/C# first, so a
 * transfer on another spidev that receives before then is for some other device. */
static bool looks_like_display(const kernel_t *kernel, const spidev_t *spidev, bool receives)
{
    if (!spidev->number)
        return true;
    for (const spidev_t *other = kernel->spidevs; other < kernel->spidevs + kernel->spidev_count; other++)
        if (!other->number && spidev_is_open(kernel, other))
            return false;
    return !receives || kernel->live.driven & OLEDEMU_PIN_DC || spidev->bits == 9;
}

/* With CS# on a GPIO, the display shares its clock and data with every spidev of its bus. */
bool wiring_leads_to_display(kernel_t *kernel, const spidev_t *spidev, bool receives)
{
    int number = (int)spidev->number;
    bool has_gpio_select = kernel->pin_map.wired & OLEDEMU_PIN_CS;
    bool is_selected = kernel->live.driven & ~kernel->live.levels & OLEDEMU_PIN_CS;
    if (kernel->display_spidev == NOWHERE &&
        ((has_gpio_select && is_selected) || looks_like_display(kernel, spidev, receives)))
        kernel->display_spidev = number;
    if (number == kernel->display_spidev ||
        (has_gpio_select && kernel->display_spidev != NOWHERE && number >> 8 == kernel->display_spidev >> 8))
        return true;
    kernel->other_spidev = number;
    return false;
}

static words_t spidev_name(int number)
{
    return words_of("spidev%u.%u", (unsigned)number >> 8, (unsigned)number & MAX_NODE_NUMBER);
}

void wiring_warn_of_guess(kernel_t *kernel)
{
    if (kernel->other_spidev == NOWHERE || kernel->is_spidev_given || kernel->live.config.bus == OLEDEMU_I2C)
        return;
    words_t other = spidev_name(kernel->other_spidev);
    error_text_t warning;
    fail(&warning,
         "the traffic on %s was left out, because it seems to be for another device. If the display is on it, add "
         "--pins cs=%s",
         other.text, other.text);
    session_warn(&kernel->live.session, warning.text);
}
