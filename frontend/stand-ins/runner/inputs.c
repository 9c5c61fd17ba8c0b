/* --input and the keys of the window: levels on the chip's pins, and voltages on the inputs of its ADC, over time. */
#include "frontend/stand-ins/runner/runner.h"

static void apply(int place, int32_t millivolts, int32_t supply_mv)
{
    oledemu_gpio_t gpio = (oledemu_gpio_t)place;
    unsigned analog_input = gpio - (place >= FIRST_ANALOG_PLACE ? FIRST_ANALOG_PLACE : board_chip.first_analog_gpio);
    uint32_t driven_mv = millivolts == UNDRIVEN ? 0 : (uint32_t)millivolts;
    if (place >= FIRST_ANALOG_PLACE || analog_input < board_chip.analog_gpio_count)
        board.analog_mv[analog_input] = driven_mv;
    if (place < FIRST_ANALOG_PLACE) {
        board_set_input(gpio, millivolts != UNDRIVEN, millivolts > supply_mv / 2);
        board_gpio(gpio)->outside_mv = driven_mv;
    }
}

static void apply_all(void *context)
{
    runner_t *runner = context;
    const inputs_t *inputs = &runner->outside.inputs;
    ps_t now_ps = (ps_t)board_now();
    for (const input_t *input = inputs->list; input < inputs->list + inputs->count; input++)
        apply(input->place, inputs_millivolts(inputs, input->place, now_ps), runner->outside.board.supply_mv);
    board_schedule(&runner->input_timer, (uint64_t)inputs_next_change_ps(inputs, now_ps));
}

static void take_key(void *context, const char *key, bool is_down)
{
    runner_t *runner = context;
    inputs_take_key(&runner->outside.inputs, key, is_down, (ps_t)board.now_ps);
    board_schedule(&runner->input_timer, board.now_ps);
}

void runner_follow_inputs(runner_t *runner)
{
    runner->input_timer = (board_timer_t){.fire = apply_all, .context = runner, .is_hardware = true};
    runner->live.context = runner;
    runner->live.on_key = take_key;
    apply_all(runner);
}
