/* The start and the end of a sketch's run. */
#include "frontend/stand-ins/arduino/main/sketch.h"

#include <stdlib.h>
#include <string.h>

/* A sketch may have a main() of its own in place of these. */
#pragma weak setup
#pragma weak loop

static struct {
    runner_t *runner;
    found_wiring_t found;
    board_timer_t serial_timer;
} * sketch;

int main(void)
{
    if (!setup || !loop)
        board_give_up(setup ? "the sketch has no loop()" : "the sketch has no setup()");
    oledemu_sketch();
}

/* The command has compiled the sketch for the right chip. A program that was built by hand may not fit its --board. */
static bool find_board(const options_t *options, board_t *description, error_text_t *error)
{
    char mcu[BOARD_NAME_BYTES];
    if (!board_find(oledemu_core_chip.board, description, error))
        return false;
    memcpy(mcu, description->mcu, sizeof mcu);
    if (options->board && !board_find(options->board, description, error))
        return fail(error, "--board: %s", error->text);
    const char *wanted = options->mcu ? options->mcu : description->mcu;
    return !*wanted || strcasecmp(wanted, mcu) == 0 ||
           fail(error, "%s: it was built for the %s, and not the %.40s", options->input, mcu, wanted);
}

static bool has_touch(const options_t *options)
{
    panel_t panel;
    error_text_t error;
    return options->config.panel && find_panel(options->config.panel, &panel, &error) && panel.has_touch;
}

static bool prepare(runner_t *runner, error_text_t *error)
{
    const oledemu_core_chip_t *chip = &oledemu_core_chip;
    options_t *options = &runner->options;
    sketch = calloc(1, sizeof *sketch);
    if (!sketch)
        return fail(error, "not enough memory");
    sketch->runner = runner;
    if (!find_board(options, &runner->outside.board, error) ||
        !outside_parse(&runner->outside, options, runner_find_pin, runner, error))
        return false;
    outside_complete_options(&runner->outside, options);
    char port_pins[64];
    snprintf(port_pins, sizeof port_pins, "sck=%u,mosi=%u,scl=%u,sda=%u", chip->sck, chip->mosi, chip->scl, chip->sda);
    wiring_choice_t choice = {.board = &runner->outside.board,
                              .options = options,
                              .port_pins = port_pins,
                              .context = runner,
                              .find = runner_find_pin,
                              .name = runner_name_pin,
                              .run = runner_run_copy,
                              .pin_map = &runner->pin_map,
                              .found = &sketch->found};
    if (runner_is_copy())
        return runner_prepare_copy(runner, &choice, error);
    if (!wiring_choose(&choice, error))
        return false;
    if (sketch->found.bus)
        options->reading.bus = sketch->found.bus;
    if (!has_touch(options))
        runner->pin_map.wired &= ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
    return true;
}

/* The text waits until the port is open, and then comes at its baud rate. */
static void type_next_byte(void *context)
{
    serial_input_t *input = context;
    uint64_t byte_ps = sdk_serial_byte_ps();
    if (byte_ps && serial_input_next_ps(input) <= (ps_t)board_now())
        sdk_receive(serial_input_take(input));
    uint64_t next_ps = (uint64_t)serial_input_next_ps(input),
             free_ps = board_deadline(1, byte_ps ? byte_ps : OLEDEMU_MS);
    board_schedule(&sketch->serial_timer, next_ps > free_ps ? next_ps : free_ps);
}

static void watch_guessed_reset(oledemu_gpio_t gpio)
{
    module_t *module = board.modules;
    live_t *live = &sketch->runner->live;
    const board_gpio_t *state = board_gpio(gpio);
    if (gpio != module->wiring.res || state->mode != BOARD_OUTPUT || state->latch ||
        !(module->levels & OLEDEMU_PIN_RES))
        return;
    module_wait_until(module, board.now_ps);
    if (inspect_moment(live_module(live)).byte_index > STRAY_BYTES) {
        wiring_drop_guessed_reset(&sketch->found, live, (ps_t)board.now_ps);
        module->pins_on[gpio] = module->wiring.res = 0;
        board.run.see_pin = NULL;
    }
}

static void start(runner_t *runner)
{
    live_t *live = &runner->live;
    snprintf(live->session.format, sizeof live->session.format, "a sketch for the %.40s", runner->outside.board.title);
    sketch->serial_timer =
        (board_timer_t){.fire = type_next_byte, .context = &runner->outside.serial, .is_hardware = true};
    type_next_byte(&runner->outside.serial);
    if (runner_is_copy())
        runner_start_copy(runner);
    if (sketch->found.pins & OLEDEMU_PIN_RES)
        board.run.see_pin = watch_guessed_reset;
    wiring_report(&sketch->found, live);
    outside_check_start(&runner->outside, live);
}

static void finish(runner_t *runner)
{
    outside_check_end(&runner->outside, &runner->live);
    if (sdk_has_waited_for_wifi() && !inspect_moment(live_module(&runner->live)).byte_index)
        session_warn(&runner->live.session, "the sketch waits for Wi-Fi, and there is no network here. With "
                                            "-DOLEDEMU_WIFI_CONNECTED, WiFi.status() gives WL_CONNECTED");
    runner_name_failing_lines();
}

const runner_kind_t runner_kind = {.verb = VERB_ARDUINO, .prepare = prepare, .start = start, .finish = finish};
