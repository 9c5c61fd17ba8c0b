#include "frontend/stand-ins/stm32/hal.h"

enum { PINS_PER_PORT = 16, MODE_BITS = 3, INTERRUPT_BIT = 0x10000 };

GPIO_TypeDef oledemu_stm32_ports[11];

const void *hal_port_in_set_up;

static uint16_t pending_pins, risen_pins;

EMPTY_CALLBACK(HAL_GPIO_EXTI_Callback, uint16_t, pin)
EMPTY_CALLBACK(HAL_GPIO_EXTI_Falling_Callback, uint16_t, pin)
EMPTY_CALLBACK(HAL_GPIO_EXTI_Rising_Callback, uint16_t, pin)

/* Of the lowest pin in the mask; 0 if there is none, or no such port. */
oledemu_gpio_t oledemu_stm32_gpio(const GPIO_TypeDef *port, uint16_t pin)
{
    size_t index = INDEX_OF(port, oledemu_stm32_ports);
    if (!pin || port != &oledemu_stm32_ports[index])
        return 0;
    return 1 + (unsigned)index * PINS_PER_PORT + (unsigned)__builtin_ctz(pin);
}

board_name_t hal_name_gpio(oledemu_gpio_t gpio)
{
    board_name_t name = {""};
    if (gpio && gpio <= LENGTH(oledemu_stm32_ports) * PINS_PER_PORT)
        snprintf(name.text, sizeof name.text, "P%c%u", 'A' + (gpio - 1) / PINS_PER_PORT, (gpio - 1) % PINS_PER_PORT);
    return name;
}

static uint16_t without_lowest(uint16_t pins)
{
    return (uint16_t)(pins & (pins - 1));
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the HAL's names. */
uint32_t __HAL_GPIO_EXTI_GET_IT(uint16_t pins)
{
    return pending_pins & pins;
}

void __HAL_GPIO_EXTI_CLEAR_IT(uint16_t pins)
{
    pending_pins &= (uint16_t)~pins;
}
/* NOLINTEND(bugprone-reserved-identifier) */

void HAL_GPIO_EXTI_IRQHandler(uint16_t pin)
{
    if (!__HAL_GPIO_EXTI_GET_IT(pin))
        return;
    __HAL_GPIO_EXTI_CLEAR_IT(pin);
    HAL_GPIO_EXTI_Callback(pin);
    if (risen_pins & pin)
        HAL_GPIO_EXTI_Rising_Callback(pin);
    else
        HAL_GPIO_EXTI_Falling_Callback(pin);
}

void hal_take_edge(oledemu_gpio_t gpio, bool rose)
{
    unsigned number = (gpio - 1) % PINS_PER_PORT;
    uint16_t pin = (uint16_t)(1U << number);
    pending_pins |= pin;
    risen_pins = rose ? pin : 0;
    if (hal_raise_exti_irq(number))
        HAL_GPIO_EXTI_IRQHandler(pin);
}

/* Without the set-up that main() does, INT interrupts as any driver would have it. */
void hal_reset_gpio(void)
{
    pending_pins = 0;
    hal_port_in_set_up = NULL;
    for (oledemu_gpio_t gpio = 0; gpio < BOARD_GPIOS && !board_is_strict(); gpio++)
        board_gpio(gpio)->edges = BOARD_FALLING;
}

static unsigned edges_of_mode(uint32_t mode)
{
    uint32_t edges = mode & ~(uint32_t)INTERRUPT_BIT;
    return (edges & GPIO_MODE_IT_FALLING ? BOARD_FALLING : 0U) | (edges & GPIO_MODE_IT_RISING ? BOARD_RISING : 0U);
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init)
{
    static const board_mode_t modes[] = {BOARD_INPUT, BOARD_OUTPUT, BOARD_PERIPHERAL, BOARD_INPUT};
    for (uint16_t pins = init ? (uint16_t)init->Pin : 0; pins; pins = without_lowest(pins)) {
        oledemu_gpio_t gpio = oledemu_stm32_gpio(port, pins);
        board_gpio_t *state = board_gpio(gpio);
        state->mode = modes[init->Mode & MODE_BITS];
        state->port = hal_port_in_set_up;
        state->pulled_up = init->Pull == GPIO_PULLUP;
        state->pulled_down = init->Pull == GPIO_PULLDOWN;
        state->edges = edges_of_mode(init->Mode);
        board_drive(gpio);
    }
}

void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins)
{
    HAL_GPIO_Init(port, &(GPIO_InitTypeDef){.Pin = pins, .Mode = GPIO_MODE_ANALOG});
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    for (; pins; pins = without_lowest(pins))
        board_write(oledemu_stm32_gpio(port, pins), state != GPIO_PIN_RESET);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    for (; pins; pins = without_lowest(pins)) {
        oledemu_gpio_t gpio = oledemu_stm32_gpio(port, pins);
        board_write(gpio, !board_gpio(gpio)->latch);
    }
}

GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins)
{
    for (; pins; pins = without_lowest(pins))
        if (board_read(oledemu_stm32_gpio(port, pins)))
            return GPIO_PIN_SET;
    return GPIO_PIN_RESET;
}
