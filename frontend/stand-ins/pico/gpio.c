#include "frontend/stand-ins/pico/sdk.h"

#include <string.h>

enum { PINS_IN_MASK = 32, PIN_COUNT = 48 };

/* A pin's direction and level reach it only while its function is SIO. */
typedef struct {
    gpio_function_t function; /* 0 until the firmware sets it */
    bool is_out;
    uint32_t irq_events;
} pad_t;

static pad_t pads[PIN_COUNT + 1]; /* the last leads nowhere */
static gpio_irq_callback_t irq_callback;

static pad_t *pad_of(uint gpio)
{
    return &pads[MIN(gpio, PIN_COUNT)];
}

static board_gpio_t *state_of(uint gpio)
{
    return board_gpio(OLEDEMU_GP(gpio));
}

board_name_t sdk_name_gpio(oledemu_gpio_t gpio)
{
    board_name_t name = {""};
    if (gpio && gpio <= PIN_COUNT)
        snprintf(name.text, sizeof name.text, "GP%u", gpio - OLEDEMU_GP(0));
    return name;
}

void sdk_take_edge(oledemu_gpio_t gpio, bool rose)
{
    uint32_t events = rose ? GPIO_IRQ_EDGE_RISE | GPIO_IRQ_LEVEL_HIGH : GPIO_IRQ_EDGE_FALL | GPIO_IRQ_LEVEL_LOW;
    if (irq_callback)
        irq_callback(gpio - OLEDEMU_GP(0), events & pad_of(gpio - OLEDEMU_GP(0))->irq_events);
}

void sdk_reset_gpio(void)
{
    memset(pads, 0, sizeof pads);
    irq_callback = NULL;
}

/* Each pin can serve one I2C port and one SPI port (the table in the SDK's hardware/gpio.h). */
static void update(uint gpio)
{
    const pad_t *pad = pad_of(gpio);
    board_gpio_t *state = state_of(gpio);
    state->port = pad->function == GPIO_FUNC_I2C   ? (void *)i2c_get_instance(gpio / 2 % 2)
                  : pad->function == GPIO_FUNC_SPI ? &oledemu_pico_spis[gpio / 8 % 2]
                                                   : NULL;
    state->mode = state->port                                     ? BOARD_PERIPHERAL
                  : pad->function == GPIO_FUNC_SIO && pad->is_out ? BOARD_OUTPUT
                                                                  : BOARD_INPUT;
    board_drive(OLEDEMU_GP(gpio));
}

void gpio_init(uint gpio)
{
    pad_of(gpio)->is_out = state_of(gpio)->latch = false;
    gpio_set_function(gpio, GPIO_FUNC_SIO);
}

void gpio_deinit(uint gpio)
{
    gpio_set_function(gpio, GPIO_FUNC_NULL);
}

void gpio_set_function(uint gpio, gpio_function_t function)
{
    pad_of(gpio)->function = function;
    update(gpio);
}

void gpio_set_dir(uint gpio, bool out)
{
    pad_of(gpio)->is_out = out;
    update(gpio);
}

void gpio_set_pulls(uint gpio, bool up, bool down)
{
    state_of(gpio)->pulled_up = up;
    state_of(gpio)->pulled_down = down;
    update(gpio);
}

void gpio_pull_up(uint gpio)
{
    gpio_set_pulls(gpio, true, false);
}

void gpio_pull_down(uint gpio)
{
    gpio_set_pulls(gpio, false, true);
}

void gpio_disable_pulls(uint gpio)
{
    gpio_set_pulls(gpio, false, false);
}

void gpio_put(uint gpio, bool high)
{
    board_write(OLEDEMU_GP(gpio), high);
}

bool gpio_get(uint gpio)
{
    return board_read(OLEDEMU_GP(gpio));
}

bool gpio_get_out_level(uint gpio)
{
    return state_of(gpio)->latch;
}

uint32_t gpio_get_all(void)
{
    uint32_t levels = 0;
    for (uint gpio = 0; gpio < PINS_IN_MASK; gpio++)
        levels |= (uint32_t)gpio_get(gpio) << gpio;
    return levels;
}

void gpio_init_mask(uint32_t mask)
{
    for (uint gpio = 0; gpio < PINS_IN_MASK; gpio++)
        if (mask >> gpio & 1)
            gpio_init(gpio);
}

void gpio_set_dir_out_masked(uint32_t mask)
{
    for (uint gpio = 0; gpio < PINS_IN_MASK; gpio++)
        if (mask >> gpio & 1)
            gpio_set_dir(gpio, GPIO_OUT);
}

void gpio_set_dir_in_masked(uint32_t mask)
{
    for (uint gpio = 0; gpio < PINS_IN_MASK; gpio++)
        if (mask >> gpio & 1)
            gpio_set_dir(gpio, GPIO_IN);
}

void gpio_xor_mask(uint32_t mask)
{
    for (uint gpio = 0; gpio < PINS_IN_MASK; gpio++)
        if (mask >> gpio & 1)
            gpio_put(gpio, !gpio_get_out_level(gpio));
}

void gpio_put_masked(uint32_t mask, uint32_t levels)
{
    for (uint gpio = 0; gpio < PINS_IN_MASK; gpio++)
        if (mask >> gpio & 1)
            gpio_put(gpio, levels >> gpio & 1);
}

void gpio_set_mask(uint32_t mask)
{
    gpio_put_masked(mask, mask);
}

void gpio_clr_mask(uint32_t mask)
{
    gpio_put_masked(mask, 0);
}

void gpio_set_irq_enabled(uint gpio, uint32_t events, bool enabled)
{
    pad_t *pad = pad_of(gpio);
    pad->irq_events = enabled ? pad->irq_events | events : pad->irq_events & ~events;
    state_of(gpio)->edges = (pad->irq_events & (GPIO_IRQ_EDGE_FALL | GPIO_IRQ_LEVEL_LOW) ? BOARD_FALLING : 0U) |
                            (pad->irq_events & (GPIO_IRQ_EDGE_RISE | GPIO_IRQ_LEVEL_HIGH) ? BOARD_RISING : 0U);
}

void gpio_set_irq_callback(gpio_irq_callback_t callback)
{
    irq_callback = callback;
}

void gpio_set_irq_enabled_with_callback(uint gpio, uint32_t events, bool enabled, gpio_irq_callback_t callback)
{
    gpio_set_irq_callback(callback);
    gpio_set_irq_enabled(gpio, events, enabled);
}
