/* The GPIOs, between the script, --input and the module. */
#include "frontend/web/micropython/machine.h"

#include <ctype.h>
#include <string.h>

enum { DRIVEN_BY_MODULE = OLEDEMU_PIN_SDA | OLEDEMU_PIN_DATA };

static const char *without_prefix(const char *word)
{
    size_t length = strncasecmp(word, "GPIO", 4) == 0 ? 4 : strncasecmp(word, "GP", 2) == 0 ? 2 : 0;
    return isdigit((unsigned char)word[length]) ? word + length : word;
}

int gpio_find(void *context, const char *word, error_text_t *error)
{
    (void)context;
    const char *name = without_prefix(word);
    for (int gpio = 0; gpio < machine.gpio_count; gpio++)
        if (strcasecmp(machine.gpio_names[gpio], name) == 0)
            return gpio;
    if (!isalnum((unsigned char)*name) || strlen(name) >= PLACE_NAME_BYTES) {
        fail(error, "'%.40s' is not the name of a pin; write it as the script gives it to Pin()", word);
        return NOWHERE;
    }
    if (machine.gpio_count == GPIO_COUNT) {
        fail(error, "the limit is %d pins", GPIO_COUNT);
        return NOWHERE;
    }
    snprintf(machine.gpio_names[machine.gpio_count], PLACE_NAME_BYTES, "%s", name);
    return machine.gpio_count++;
}

int machine_gpio(void)
{
    error_text_t ignored;
    int gpio = gpio_find(NULL, (char *)machine.buffer, &ignored);
    if (gpio != NOWHERE)
        machine.run.gpios[gpio].is_used = true;
    return gpio;
}

static gpio_t *state_of(int gpio)
{
    return &machine.run.gpios[(unsigned)gpio % GPIO_COUNT];
}

static bool is_driving(const gpio_t *state)
{
    return state->mode == MODE_OUT || (state->mode == MODE_OPEN_DRAIN && !state->latch);
}

static int32_t millivolts_at(int gpio, ps_t time_ps)
{
    run_t *run = &machine.run;
    const gpio_t *state = state_of(gpio);
    uint32_t pin = pin_map_pin_at(&run->pin_map, gpio);
    int32_t input_mv = inputs_millivolts(&machine.outside.inputs, gpio, time_ps);
    if (is_driving(state))
        return state->latch ? SUPPLY_MV : 0;
    if (pin == OLEDEMU_PIN_TOUCH_INT)
        return run->int_is_low ? 0 : SUPPLY_MV;
    if (pin & DRIVEN_BY_MODULE)
        return live_pins(&run->live) & pin ? SUPPLY_MV : 0;
    if (input_mv != UNDRIVEN)
        return input_mv;
    return state->is_pulled_up || state->mode == MODE_OPEN_DRAIN || pin & PULLED_UP_PINS ? SUPPLY_MV : 0;
}

static bool is_high_at(int gpio, ps_t time_ps)
{
    return millivolts_at(gpio, time_ps) > SUPPLY_MV / 2;
}

void gpio_catch_edges(ps_t time_ps)
{
    for (int gpio = 0; gpio < machine.gpio_count; gpio++) {
        gpio_t *state = state_of(gpio);
        if (!state->trigger || is_high_at(gpio, time_ps) == state->was_high)
            continue;
        state->was_high = !state->was_high;
        state->caught |= state->trigger & (state->was_high ? IRQ_RISING : IRQ_FALLING);
    }
}

static void drop_reset_if_misjudged(live_t *live)
{
    if (!(machine.found.pins & OLEDEMU_PIN_RES) || !inspect_moment(live_module(live)).byte_index)
        return;
    wiring_drop_guessed_reset(&machine.found, live, live->now_ps);
    machine.run.pin_map.wired &= ~(uint32_t)OLEDEMU_PIN_RES;
}

static bool drive(int gpio)
{
    run_t *run = &machine.run;
    const gpio_t *state = state_of(gpio);
    if (machine.probe)
        probe_see_pin(machine.probe, run->live.now_ps, gpio % GPIO_COUNT, is_driving(state), state->latch);
    if (pin_map_pin_at(&run->pin_map, gpio) == OLEDEMU_PIN_RES && is_driving(state) && !state->latch)
        drop_reset_if_misjudged(&run->live);
    uint32_t pin = pin_map_pin_at(&run->pin_map, gpio) & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
    if (is_driving(state))
        live_set_pins(&run->live, pin, state->latch ? pin : 0);
    else
        live_set_pins(&run->live, pin & run->live.driven, RESTING_HIGH | (machine.found.pins & OLEDEMU_PIN_CS));
    if (pin & (OLEDEMU_PIN_SCL | OLEDEMU_PIN_SCK | OLEDEMU_PIN_WR | OLEDEMU_PIN_E))
        run->last_transfer_ps = run->live.now_ps;
    gpio_catch_edges(run->live.now_ps);
    return pin;
}

void machine_configure_gpio(int gpio, gpio_mode_t mode, unsigned pull)
{
    state_of(gpio)->mode = mode;
    state_of(gpio)->is_pulled_up = pull == PULL_UP;
    drive(gpio);
}

bool machine_write_gpio(int gpio, bool high)
{
    gpio_t *state = state_of(gpio);
    state->latch = high;
    return drive(gpio);
}

bool machine_read_gpio(int gpio)
{
    return is_high_at(gpio, machine.run.live.now_ps);
}

int32_t machine_read_millivolts(int gpio)
{
    return millivolts_at(gpio, machine.run.live.now_ps);
}

void machine_watch_gpio(int gpio, unsigned trigger)
{
    gpio_t *state = state_of(gpio);
    state->trigger = trigger;
    state->caught = 0;
    state->was_high = machine_read_gpio(gpio);
}
