/* The options of `oledemu firmware`. Its pins have the chip's names, and --pins gives all of the wiring. */
#include "frontend/stand-ins/runner/runner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_LENGTH_PS (2 * PS_S)

enum { EXAMPLE_GPIO = 10 };

/* "GP17" and "GPIO17" may be given as "17". */
static int find_gpio(void *context, const char *word, error_text_t *error)
{
    (void)context;
    for (oledemu_gpio_t gpio = 1; gpio < BOARD_GPIOS; gpio++) {
        board_name_t name = board_chip.name_gpio(gpio);
        bool is_its_number = *name.text == 'G' && strcmp(name.text + strspn(name.text, "GPIO"), word) == 0;
        if (*name.text && (strcasecmp(name.text, word) == 0 || is_its_number))
            return (int)gpio;
    }
    fail(error, "the %s has no pin '%.40s'; its pins have names like %s", board_chip.name, word,
         board_chip.name_gpio(EXAMPLE_GPIO).text);
    return NOWHERE;
}

static int find_place(void *context, const char *word, error_text_t *error)
{
    char *end;
    if (strncasecmp(word, "ADC", 3) != 0 || !isdigit((unsigned char)word[3]))
        return find_gpio(context, word, error);
    unsigned long number = strtoul(word + 3, &end, 10);
    if (!*end && number < BOARD_ANALOG_INPUTS)
        return FIRST_ANALOG_PLACE + (int)number;
    fail(error, "'%.40s' is not one of ADC0 to ADC%d", word, BOARD_ANALOG_INPUTS - 1);
    return NOWHERE;
}

static bool prepare(runner_t *runner, error_text_t *error)
{
    options_t *options = &runner->options;
    if (options->at_ps < 0 && !options->view)
        options->at_ps = DEFAULT_LENGTH_PS;
    board_init(&runner->outside.board);
    runner->outside.board.supply_mv = BOARD_SUPPLY_MV;
    return pin_map_parse(&runner->pin_map, NULL, options->reading.pins, find_gpio, NULL, error) &&
           outside_parse(&runner->outside, options, find_place, NULL, error);
}

__attribute__((weak)) const runner_kind_t runner_kind = {.verb = VERB_FIRMWARE, .prepare = prepare};
