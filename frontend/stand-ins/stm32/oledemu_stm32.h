/* Stand-ins for the GPIO, I2C, SPI and delay calls of the STM32 HAL. Each family's own header names lead here.
 * There are no registers, so code that writes to one does not compile, rather than do nothing. */
#ifndef OLEDEMU_STM32_H
#define OLEDEMU_STM32_H

#include "frontend/stand-ins/oledemu_board.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(bugprone-reserved-identifier): these are the HAL's names. */

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define HAL_GPIO_MODULE_ENABLED
#define HAL_I2C_MODULE_ENABLED
#define HAL_SPI_MODULE_ENABLED
#define UNUSED(x) ((void)(x))
#define assert_param(condition) ((void)0)
#define __IO volatile
#define __STATIC_INLINE static inline
#ifndef __weak
#define __weak __attribute__((weak))
#endif

/* ---- Time ---- */

HAL_StatusTypeDef HAL_Init(void);
uint32_t HAL_GetTick(void);
void HAL_Delay(uint32_t delay_ms);
void oledemu_stm32_idle(uint64_t duration_ps);

/* One clock of the 16 MHz that most parts start on; and until the next SysTick at the latest. */
#define __NOP() oledemu_stm32_idle(62500)
#define __WFI() oledemu_stm32_idle(OLEDEMU_MS)
#define __disable_irq() ((void)0)
#define __enable_irq() ((void)0)
#define HAL_NVIC_SetPriority(irq, priority, subpriority) ((void)0)
#define HAL_NVIC_EnableIRQ(irq) ((void)0)

/* ---- GPIO ---- */

typedef struct {
    char no_registers;
} GPIO_TypeDef;

extern GPIO_TypeDef oledemu_stm32_ports[11];

#define GPIOA (&oledemu_stm32_ports[0])
#define GPIOB (&oledemu_stm32_ports[1])
#define GPIOC (&oledemu_stm32_ports[2])
#define GPIOD (&oledemu_stm32_ports[3])
#define GPIOE (&oledemu_stm32_ports[4])
#define GPIOF (&oledemu_stm32_ports[5])
#define GPIOG (&oledemu_stm32_ports[6])
#define GPIOH (&oledemu_stm32_ports[7])
#define GPIOI (&oledemu_stm32_ports[8])
#define GPIOJ (&oledemu_stm32_ports[9])
#define GPIOK (&oledemu_stm32_ports[10])

#define __HAL_RCC_GPIOA_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOB_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOC_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOD_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOE_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOF_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOG_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOH_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOI_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOJ_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOK_CLK_ENABLE() ((void)0)

#define GPIO_PIN_0 ((uint16_t)0x0001)
#define GPIO_PIN_1 ((uint16_t)0x0002)
#define GPIO_PIN_2 ((uint16_t)0x0004)
#define GPIO_PIN_3 ((uint16_t)0x0008)
#define GPIO_PIN_4 ((uint16_t)0x0010)
#define GPIO_PIN_5 ((uint16_t)0x0020)
#define GPIO_PIN_6 ((uint16_t)0x0040)
#define GPIO_PIN_7 ((uint16_t)0x0080)
#define GPIO_PIN_8 ((uint16_t)0x0100)
#define GPIO_PIN_9 ((uint16_t)0x0200)
#define GPIO_PIN_10 ((uint16_t)0x0400)
#define GPIO_PIN_11 ((uint16_t)0x0800)
#define GPIO_PIN_12 ((uint16_t)0x1000)
#define GPIO_PIN_13 ((uint16_t)0x2000)
#define GPIO_PIN_14 ((uint16_t)0x4000)
#define GPIO_PIN_15 ((uint16_t)0x8000)
#define GPIO_PIN_All ((uint16_t)0xFFFF)

/* For oledemu_wiring_t: OLEDEMU_GPIO(GPIOB, GPIO_PIN_12), or OLEDEMU_GPIO(OLED_CS_GPIO_Port, OLED_CS_Pin). */
#define OLEDEMU_GPIO(port, pin) oledemu_stm32_line(port, pin)
oledemu_line_t oledemu_stm32_line(const GPIO_TypeDef *port, uint16_t pin);

#define GPIO_MODE_INPUT 0x00U
#define GPIO_MODE_OUTPUT_PP 0x01U
#define GPIO_MODE_OUTPUT_OD 0x11U
#define GPIO_MODE_AF_PP 0x02U
#define GPIO_MODE_AF_OD 0x12U
#define GPIO_MODE_ANALOG 0x03U
#define GPIO_MODE_IT_RISING 0x110000U
#define GPIO_MODE_IT_FALLING 0x210000U
#define GPIO_MODE_IT_RISING_FALLING 0x310000U
#define GPIO_NOPULL 0U
#define GPIO_PULLUP 1U
#define GPIO_PULLDOWN 2U
#define GPIO_SPEED_FREQ_LOW 0U
#define GPIO_SPEED_FREQ_MEDIUM 1U
#define GPIO_SPEED_FREQ_HIGH 2U
#define GPIO_SPEED_FREQ_VERY_HIGH 3U

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

typedef struct {
    uint32_t Pin, Mode, Pull, Speed, Alternate;
} GPIO_InitTypeDef;

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init);
void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins);
void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state);
void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins);
GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins);

/* A family has either the first or the other two. All are called. */
void HAL_GPIO_EXTI_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);

/* NOLINTEND(bugprone-reserved-identifier) */

#ifdef __cplusplus
}
#endif

#include "frontend/stand-ins/stm32/oledemu_stm32_i2c.h"
#include "frontend/stand-ins/stm32/oledemu_stm32_spi.h"

#endif
