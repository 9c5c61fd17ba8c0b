/* What the parts of the STM32 stand-in share. Not installed. */
#ifndef OLEDEMU_STAND_INS_HAL_H
#define OLEDEMU_STAND_INS_HAL_H

#define HAL_ADC_MODULE_ENABLED
#define HAL_RTC_MODULE_ENABLED
#define HAL_TIM_MODULE_ENABLED
#define HAL_UART_MODULE_ENABLED

#include "frontend/stand-ins/board/board.h"
#include "frontend/stand-ins/stm32/oledemu_stm32.h"

/* The firmware's own takes its place, as in the HAL. */
#define EMPTY_CALLBACK(name, type, argument) \
    __weak void name(type argument)          \
    {                                        \
        (void)(argument);                    \
    }

/* Where an instance lies in its array, or 0 if it is none of them. */
#define INDEX_OF(instance, array) hal_index_of(instance, array, sizeof *(array), LENGTH(array))

static inline size_t hal_index_of(const void *instance, const void *array, size_t item_bytes, size_t count)
{
    size_t index = ((uintptr_t)instance - (uintptr_t)array) / item_bytes;
    return index < count ? index : 0;
}

/* How a transfer is made. */
typedef enum { BY_POLLING, BY_INTERRUPT, BY_DMA } hal_method_t;

/* core.c */

/* When the tick count will have grown by that much, or BOARD_NEVER for HAL_MAX_DELAY. */
uint64_t hal_deadline(uint32_t timeout_ms, unsigned more_ticks);

/* Says whether a handle in its RESET state works even so, and warns if not. */
bool hal_works_in_reset(bool was_stopped, const char *port_name, const char *init_call);

/* Marks the channel as busy. On a strict board, false with a warning if there is none. */
bool hal_claim_dma(DMA_HandleTypeDef *dma, const char *port_name);
void hal_release_dma(DMA_HandleTypeDef *dma);

/* vectors.c. Each runs the project's handler, and says whether the caller should call back in its place. */
bool hal_raise_timer_irq(unsigned number);
bool hal_raise_exti_irq(unsigned number);
void hal_reset_vectors(void);

/* gpio.c. The pins that an MSP function sets up belong to this port. */
extern const void *hal_port_in_set_up;
board_name_t hal_name_gpio(oledemu_gpio_t gpio);
void hal_take_edge(oledemu_gpio_t gpio, bool rose);
void hal_reset_gpio(void);

/* clocks.c. Numbers count from 1, and the first two give 0 if the tree is not known. */
uint32_t hal_spi_input_hz(unsigned number);
uint32_t hal_i2c_input_hz(unsigned number);
uint32_t hal_timer_input_hz(unsigned number);
void hal_reset_clocks(void);

/* timers.c and neighbours.c */
void hal_update_counters(void);
void hal_reset_timers(void);
void hal_reset_neighbours(void);

#endif
