/* What the parts of the STM32 stand-in share. Not installed. */
#ifndef OLEDEMU_STAND_INS_HAL_H
#define OLEDEMU_STAND_INS_HAL_H

#include "frontend/stand-ins/board.h"
#include "frontend/stand-ins/stm32/oledemu_stm32.h"

/* The firmware's own takes its place, as in the HAL. */
#define EMPTY_CALLBACK(name, type, argument) \
    __weak void name(type argument)          \
    {                                        \
        (void)(argument);                    \
    }

/* The HAL gives up once the tick count has grown by more than the timeout, which is at most a tick later. */
static inline uint64_t hal_deadline(uint32_t timeout_ms)
{
    return timeout_ms == HAL_MAX_DELAY ? BOARD_NEVER : board_deadline(timeout_ms + UINT64_C(1), OLEDEMU_MS);
}

#endif
