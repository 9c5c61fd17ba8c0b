/* What the FreeRTOS and CMSIS-RTOS stand-ins share. Not installed. */
#ifndef OLEDEMU_STAND_INS_RTOS_H
#define OLEDEMU_STAND_INS_RTOS_H

#include "frontend/stand-ins/board/board.h"
#include "frontend/stand-ins/rtos/oledemu_freertos.h"

typedef struct {
    uint32_t value;
    bool is_pending;
} notification_t;

/* What a task's `user` points at. */
typedef struct {
    notification_t notification;
    unsigned critical_depth;
    char name[16];
    void *bits_wait;      /* while it waits on an event group */
    TaskFunction_t entry; /* the firmware's, where the board's task begins in a function of ours */
} rtos_task_state_t;

void *rtos_allocate(size_t bytes); /* all zero, for free() */
TaskHandle_t rtos_create_task(const char *name, board_task_t settings);
rtos_task_state_t *rtos_task_state(TaskHandle_t task); /* of the current task, for NULL */

uint32_t rtos_tick_hz(void);

/* The start of the tick that many from this one, or BOARD_NEVER for portMAX_DELAY. */
uint64_t rtos_deadline(TickType_t ticks);

notification_t *rtos_notification(TaskHandle_t task);

#endif
