/* What the FreeRTOS and CMSIS-RTOS stand-ins share. Not installed. */
#ifndef OLEDEMU_STAND_INS_RTOS_H
#define OLEDEMU_STAND_INS_RTOS_H

#include "frontend/stand-ins/board/board.h"
#include "frontend/stand-ins/rtos/oledemu_freertos.h"

typedef struct {
    uint32_t value;
    bool is_pending;
} notification_t;

uint32_t rtos_tick_hz(void);

/* The start of the tick that many from this one, or BOARD_NEVER for portMAX_DELAY. */
uint64_t rtos_deadline(TickType_t ticks);

notification_t *rtos_notification(TaskHandle_t task);

#endif
