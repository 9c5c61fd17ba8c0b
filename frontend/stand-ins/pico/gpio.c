#include "frontend/stand-ins/pico/sdk.h"

enum { PINS_IN_MASK = 32 };

static gpio_irq_callback_t irq_callback;

static void call_irq(oledemu_line_t line, unsigned edge)
{
    if (irq_callback)
        irq_callback(line - OLEDEMU_GP(0), edge == EDGE_FALLING ? GPIO_IRQ_EDGE_FALL : GPIO_IRQ_EDGE_RISE);
}

void board_reset_chip(void)
{
    board.on_edge = call_irq;
    irq_callback = NULL;
    board_reset_ports();
}

static line_t *line_of(uint gpio)
{
    return board_line(OLEDEMU_GP(gpio));
}

static void set_mode(uint gpio, line_mode_t mode)
{
    line_of(gpio)->mode = mode;
    board_drive(OLEDEMU_GP(gpio));
}

void gpio_init(uint gpio)
{
    line_of(gpio)->latch = false;
    set_mode(gpio, LINE_INPUT);
}

void gpio_deinit(uint gpio)
{
    set_mode(gpio, LINE_INPUT);
}

void gpio_set_function(uint gpio, gpio_function_t function)
{
    if (function == GPIO_FUNC_SPI)
        set_mode(gpio, LINE_PERIPHERAL);
    else if (function != GPIO_FUNC_SIO || line_of(gpio)->mode != LINE_OUTPUT)
        set_mode(gpio, LINE_INPUT);
}

/* A pin that a port has stays with the port. */
void gpio_set_dir(uint gpio, bool out)
{
    if (line_of(gpio)->mode != LINE_PERIPHERAL)
        set_mode(gpio, out ? LINE_OUTPUT : LINE_INPUT);
}

void gpio_set_pulls(uint gpio, bool up, bool down)
{
    line_t *line = line_of(gpio);
    line->pulled_up = up;
    line->pulled_down = down;
    set_mode(gpio, line->mode == LINE_UNSET ? LINE_INPUT : line->mode);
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
    unsigned edges =
        (events & GPIO_IRQ_EDGE_FALL ? EDGE_FALLING : 0U) | (events & GPIO_IRQ_EDGE_RISE ? EDGE_RISING : 0U);
    line_t *line = line_of(gpio);
    line->edges = enabled ? line->edges | edges : line->edges & ~edges;
}

void gpio_set_irq_enabled_with_callback(uint gpio, uint32_t events, bool enabled, gpio_irq_callback_t callback)
{
    irq_callback = callback;
    gpio_set_irq_enabled(gpio, events, enabled);
}
