/* A stand-in for the STM32 HAL: its core and GPIO, with the other parts at the end. Each family's own header names lead
 * here. GPIO, I2C and SPI have no registers, so code that writes to one does not compile, rather than do nothing.
 * The names that are only accepted come from the script `write-headers`. */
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
typedef enum { HAL_UNLOCKED, HAL_LOCKED } HAL_LockTypeDef;

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(x) ((void)(x))
#ifndef __weak
#define __weak __attribute__((weak))
#endif

/* What every call comes to that is only accepted. It takes a little time, and gives HAL_OK. */
HAL_StatusTypeDef oledemu_stm32_accept(int unused, ...);

/* ---- Time, interrupts and the core ---- */

extern volatile uint32_t uwTick;
extern uint32_t uwTickPrio;

HAL_StatusTypeDef HAL_Init(void);
void HAL_MspInit(void);
HAL_StatusTypeDef HAL_InitTick(uint32_t priority);
void HAL_IncTick(void);
void HAL_SuspendTick(void);
void HAL_ResumeTick(void);
uint32_t HAL_GetTick(void);
void HAL_Delay(uint32_t delay_ms);
void HAL_SYSTICK_IRQHandler(void);
void HAL_SYSTICK_Callback(void);
void NVIC_SystemReset(void);

void oledemu_stm32_idle(uint64_t duration_ps);
void oledemu_stm32_spend_clock(void);
void oledemu_stm32_sleep(void);
uint32_t __get_PRIMASK(void);
void __set_PRIMASK(uint32_t masked);

#define __NOP() oledemu_stm32_spend_clock()
#define __WFI() oledemu_stm32_sleep()
#define __WFE() oledemu_stm32_sleep()
#define __disable_irq() __set_PRIMASK(1)
#define __enable_irq() __set_PRIMASK(0)
#define HAL_NVIC_SystemReset NVIC_SystemReset

/* An interrupt goes by its name, so every part's names will do. */
void oledemu_stm32_enable_irq(const char *name, bool enabled);
#define OLEDEMU_NAME_OF(irq) #irq
#define HAL_NVIC_EnableIRQ(irq) oledemu_stm32_enable_irq(OLEDEMU_NAME_OF(irq), true)
#define HAL_NVIC_DisableIRQ(irq) oledemu_stm32_enable_irq(OLEDEMU_NAME_OF(irq), false)
#define NVIC_EnableIRQ HAL_NVIC_EnableIRQ
#define NVIC_DisableIRQ HAL_NVIC_DisableIRQ

/* The counters that short delays are made with. Each use of SysTick or DWT brings them up to date. */
typedef struct {
    struct {
        volatile uint32_t CTRL, LOAD, VAL;
    } systick;
    struct {
        volatile uint32_t CTRL, CYCCNT, LAR;
    } dwt;
    struct {
        volatile uint32_t DEMCR;
    } debug;
} oledemu_stm32_core_t;

oledemu_stm32_core_t *oledemu_stm32_core(void);

#define SysTick (&oledemu_stm32_core()->systick)
#define DWT (&oledemu_stm32_core()->dwt)
#define CoreDebug (&oledemu_stm32_core()->debug)

/* ---- Flash, which a strict board maps at the chip's address. Programming overwrites, so nothing needs erasing ---- */

#define FLASH_BASE 0x08000000UL

HAL_StatusTypeDef HAL_FLASH_Program(uint32_t bytes, uint32_t address, uint64_t value);

/* ---- DMA, which only I2C, SPI and the ADC act on ---- */

#define DMA_NORMAL 0U
#define DMA_CIRCULAR 1U

typedef enum { HAL_DMA_STATE_RESET, HAL_DMA_STATE_READY, HAL_DMA_STATE_BUSY } HAL_DMA_StateTypeDef;

typedef struct {
    uint32_t Channel, Request, Direction, PeriphInc, MemInc, PeriphDataAlignment, MemDataAlignment, Mode, Priority,
        FIFOMode, FIFOThreshold, MemBurst, PeriphBurst;
} DMA_InitTypeDef;

typedef struct __DMA_HandleTypeDef {
    const void *Instance;
    DMA_InitTypeDef Init;
    volatile HAL_DMA_StateTypeDef State;
    void *Parent;
} DMA_HandleTypeDef;

#define __HAL_LINKDMA(handle, member, dma) ((void)((handle)->member = &(dma), (dma).Parent = (handle)))

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_DMA_DeInit(DMA_HandleTypeDef *handle);
HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *handle);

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
#define OLEDEMU_GPIO(port, pin) oledemu_stm32_gpio(port, pin)
oledemu_gpio_t oledemu_stm32_gpio(const GPIO_TypeDef *port, uint16_t pin);

#define GPIO_MODE_INPUT 0x00U
#define GPIO_MODE_OUTPUT_PP 0x01U
#define GPIO_MODE_OUTPUT_OD 0x11U
#define GPIO_MODE_AF_PP 0x02U
#define GPIO_MODE_AF_OD 0x12U
#define GPIO_MODE_ANALOG 0x03U
#define GPIO_MODE_IT_RISING 0x110000U
#define GPIO_MODE_IT_FALLING 0x210000U
#define GPIO_MODE_IT_RISING_FALLING 0x310000U
#define GPIO_MODE_EVT_RISING GPIO_MODE_INPUT
#define GPIO_MODE_EVT_FALLING GPIO_MODE_INPUT
#define GPIO_MODE_ANALOG_ADC_CONTROL GPIO_MODE_ANALOG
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

void HAL_GPIO_EXTI_IRQHandler(uint16_t pin);
uint32_t __HAL_GPIO_EXTI_GET_IT(uint16_t pins);
void __HAL_GPIO_EXTI_CLEAR_IT(uint16_t pins);

/* A family has either the first or the other two. All are called. */
void HAL_GPIO_EXTI_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);

/* NOLINTEND(bugprone-reserved-identifier) */

#ifdef __cplusplus
}
#endif

#include "frontend/stand-ins/stm32/oledemu_stm32_clocks.h"
#include "frontend/stand-ins/stm32/oledemu_stm32_i2c.h"
#include "frontend/stand-ins/stm32/oledemu_stm32_neighbours.h"
#include "frontend/stand-ins/stm32/oledemu_stm32_spi.h"

#endif
