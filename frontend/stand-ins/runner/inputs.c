/* --input: levels on the chip's pins, and voltages on the inputs of its ADC, over time. */
#include "frontend/board/inputs.h"
#include "frontend/stand-ins/runner/runner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A place is a GPIO, or this and the number of an analog input. */
enum { FIRST_ANALOG_PLACE = BOARD_GPIOS };

/* On the heap, where spin.c does not hash it. */
static struct {
    board_t description;
    inputs_t inputs;
    board_timer_t timer;
} * outside;

static int find_place(void *context, const char *word, error_text_t *error)
{
    char *end;
    if (strncasecmp(word, "ADC", 3) != 0 || !isdigit((unsigned char)word[3]))
        return runner_find_gpio(context, word, error);
    unsigned long number = strtoul(word + 3, &end, 10);
    if (!*end && number < BOARD_ANALOG_INPUTS)
        return FIRST_ANALOG_PLACE + (int)number;
    fail(error, "'%.40s' is not one of ADC0 to ADC%d", word, BOARD_ANALOG_INPUTS - 1);
    return NOWHERE;
}

static void apply(int place, int32_t millivolts)
{
    oledemu_gpio_t gpio = (oledemu_gpio_t)place;
    unsigned analog_input = gpio - (place >= FIRST_ANALOG_PLACE ? FIRST_ANALOG_PLACE : board_chip.first_analog_gpio);
    if (place >= FIRST_ANALOG_PLACE || analog_input < board_chip.analog_gpio_count)
        board.analog_mv[analog_input] = millivolts == UNDRIVEN ? 0 : (uint32_t)millivolts;
    if (place < FIRST_ANALOG_PLACE)
        board_set_input(gpio, millivolts != UNDRIVEN, millivolts > BOARD_SUPPLY_MV / 2);
}

static void follow_inputs(void *context)
{
    const inputs_t *inputs = context;
    ps_t now_ps = (ps_t)board_now();
    for (const input_t *input = inputs->list; input < inputs->list + inputs->count; input++)
        apply(input->place, inputs_millivolts(inputs, input->place, now_ps));
    board_schedule(&outside->timer, (uint64_t)inputs_next_change_ps(inputs, now_ps));
}

bool runner_schedule_inputs(const options_t *options, error_text_t *error)
{
    outside = calloc(1, sizeof *outside);
    if (!outside)
        return fail(error, "not enough memory");
    board_init(&outside->description);
    outside->description.supply_mv = BOARD_SUPPLY_MV;
    if (!inputs_parse(&outside->inputs, &outside->description, &options->inputs, find_place, NULL, error))
        return false;
    outside->timer = (board_timer_t){.fire = follow_inputs, .context = &outside->inputs, .is_hardware = true};
    follow_inputs(&outside->inputs);
    return true;
}
