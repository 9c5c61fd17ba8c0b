#include "frontend/stand-ins/stm32/hal.h"

enum { PINS_PER_PORT = 16, MODE_BITS = 3, INTERRUPT_BIT = 0x10000 };

GPIO_TypeDef oledemu_stm32_ports[11];

EMPTY_CALLBACK(HAL_GPIO_EXTI_Callback, uint16_t, pin)
EMPTY_CALLBACK(HAL_GPIO_EXTI_Falling_Callback, uint16_t, pin)
EMPTY_CALLBACK(HAL_GPIO_EXTI_Rising_Callback, uint16_t, pin)

/* Of the lowest pin in the mask; 0 if there is none, or no such port. */
oledemu_line_t oledemu_stm32_line(const GPIO_TypeDef *port, uint16_t pin)
{
    for (unsigned i = 0; i < sizeof oledemu_stm32_ports / sizeof *port; i++)
        for (unsigned bit = 0; port == &oledemu_stm32_ports[i] && bit < PINS_PER_PORT; bit++)
            if (pin >> bit & 1)
                return 1 + i * PINS_PER_PORT + bit;
    return 0;
}

static uint16_t without_lowest(uint16_t pins)
{
    return (uint16_t)(pins & (pins - 1));
}

static void call_exti(oledemu_line_t line, unsigned edge)
{
    uint16_t pin = (uint16_t)(1U << (line - 1) % PINS_PER_PORT);
    HAL_GPIO_EXTI_Callback(pin);
    if (edge == EDGE_FALLING)
        HAL_GPIO_EXTI_Falling_Callback(pin);
    else
        HAL_GPIO_EXTI_Rising_Callback(pin);
}

/* Without the set-up that main() does, INT interrupts as any driver would have it. */
void board_reset_chip(void)
{
    board.on_edge = call_exti;
    for (oledemu_line_t line = 0; line < BOARD_LINES; line++)
        board_line(line)->edges = EDGE_FALLING;
}

static unsigned edges_of_mode(uint32_t mode)
{
    uint32_t edges = mode & ~(uint32_t)INTERRUPT_BIT;
    return (edges & GPIO_MODE_IT_FALLING ? EDGE_FALLING : 0U) | (edges & GPIO_MODE_IT_RISING ? EDGE_RISING : 0U);
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init)
{
    static const line_mode_t modes[] = {LINE_INPUT, LINE_OUTPUT, LINE_PERIPHERAL, LINE_INPUT};
    for (uint16_t pins = init ? (uint16_t)init->Pin : 0; pins; pins = without_lowest(pins)) {
        oledemu_line_t line = oledemu_stm32_line(port, pins);
        line_t *state = board_line(line);
        state->mode = modes[init->Mode & MODE_BITS];
        state->pulled_up = init->Pull == GPIO_PULLUP;
        state->pulled_down = init->Pull == GPIO_PULLDOWN;
        state->edges = edges_of_mode(init->Mode);
        board_drive(line);
    }
}

void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins)
{
    HAL_GPIO_Init(port, &(GPIO_InitTypeDef){.Pin = pins, .Mode = GPIO_MODE_ANALOG});
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    for (; pins; pins = without_lowest(pins))
        board_write(oledemu_stm32_line(port, pins), state != GPIO_PIN_RESET);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    for (; pins; pins = without_lowest(pins)) {
        oledemu_line_t line = oledemu_stm32_line(port, pins);
        board_write(line, !board_line(line)->latch);
    }
}

GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins)
{
    for (; pins; pins = without_lowest(pins))
        if (board_read(oledemu_stm32_line(port, pins)))
            return GPIO_PIN_SET;
    return GPIO_PIN_RESET;
}
