#include "frontend/stand-ins/rtos/oledemu_cmsis_os.h"
#include "frontend/stand-ins/rtos/rtos.h"

#include <stdlib.h>

typedef struct {
    const uint32_t *flags;
    uint32_t wanted;
    bool wants_all;
} flags_wait_t;

typedef struct {
    osThreadFunc_t callback;
    void *argument;
} timer_call_t;

static osStatus_t status_of(bool has_succeeded, uint32_t ticks)
{
    return has_succeeded ? osOK : ticks ? osErrorTimeout : osErrorResource;
}

osStatus_t osKernelInitialize(void)
{
    return osOK;
}

osStatus_t osKernelStart(void)
{
    vTaskStartScheduler();
    return osOK;
}

uint32_t osKernelGetTickCount(void)
{
    return xTaskGetTickCount();
}

uint32_t osKernelGetTickFreq(void)
{
    return rtos_tick_hz();
}

osStatus_t osDelay(uint32_t ticks)
{
    vTaskDelay(ticks);
    return osOK;
}

osStatus_t oledemu_os_delay_until(uint32_t tick)
{
    uint32_t ticks = tick - xTaskGetTickCount();
    return ticks && ticks <= INT32_MAX ? osDelay(ticks) : osErrorParameter;
}

/* ---- Threads ---- */

osThreadId_t osThreadNew(osThreadFunc_t entry, void *argument, const osThreadAttr_t *attributes)
{
    TaskHandle_t task = NULL;
    if (entry)
        xTaskCreate(entry, NULL, 0, argument,
                    attributes && attributes->priority ? attributes->priority : osPriorityNormal, &task);
    return task;
}

osThreadId osThreadCreate(const osThreadDef_t *definition, void *argument)
{
    return osThreadNew((osThreadFunc_t)definition->entry, argument,
                       &(osThreadAttr_t){.priority = definition->priority});
}

osThreadId_t osThreadGetId(void)
{
    return board_current_task();
}

osStatus_t osThreadYield(void)
{
    return osDelay(0);
}

osStatus_t osThreadSuspend(osThreadId_t thread)
{
    vTaskSuspend(thread);
    return osOK;
}

osStatus_t osThreadResume(osThreadId_t thread)
{
    vTaskResume(thread);
    return osOK;
}

osStatus_t osThreadTerminate(osThreadId_t thread)
{
    vTaskDelete(thread);
    return osOK;
}

/* ---- Flags ---- */

static bool are_flags_set(const void *context)
{
    const flags_wait_t *wait = context;
    return wait->wants_all ? (*wait->flags & wait->wanted) == wait->wanted : (*wait->flags & wait->wanted) != 0;
}

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attributes)
{
    (void)attributes;
    return calloc(1, sizeof(uint32_t));
}

uint32_t osEventFlagsSet(osEventFlagsId_t event, uint32_t flags)
{
    uint32_t after = *(uint32_t *)event |= flags;
    board_poll();
    return after;
}

uint32_t osEventFlagsClear(osEventFlagsId_t event, uint32_t flags)
{
    uint32_t before = *(uint32_t *)event;
    *(uint32_t *)event &= ~flags;
    return before;
}

uint32_t osEventFlagsWait(osEventFlagsId_t event, uint32_t flags, uint32_t options, uint32_t ticks)
{
    flags_wait_t wait = {event, flags, options & osFlagsWaitAll};
    board_poll();
    if (!board_wait_for((board_wait_t){
            .until_ps = rtos_deadline(ticks), .is_done = are_flags_set, .context = &wait, .frees_cpu = true}))
        return (uint32_t)status_of(false, ticks);
    return osEventFlagsClear(event, options & osFlagsNoClear ? 0 : flags);
}

uint32_t osThreadFlagsSet(osThreadId_t thread, uint32_t flags)
{
    return osEventFlagsSet(&rtos_notification(thread)->value, flags);
}

uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t ticks)
{
    return osEventFlagsWait(&rtos_notification(NULL)->value, flags, options, ticks);
}

osEvent osSignalWait(int32_t signals, uint32_t ticks)
{
    uint32_t flags = osThreadFlagsWait(signals ? (uint32_t)signals : ~osFlagsError, osFlagsWaitAny, ticks);
    if (flags & osFlagsError)
        return (osEvent){.status = ticks ? osEventTimeout : osOK};
    return (osEvent){.status = osEventSignal, .value.v = flags};
}

/* ---- Mutexes, semaphores and queues ---- */

osMutexId_t osMutexNew(const osMutexAttr_t *attributes)
{
    return osSemaphoreNew(1, 1, attributes);
}

osStatus_t osMutexAcquire(osMutexId_t mutex, uint32_t ticks)
{
    return mutex ? status_of(xSemaphoreTakeRecursive(mutex, ticks), ticks) : osErrorParameter;
}

osStatus_t osMutexRelease(osMutexId_t mutex)
{
    return mutex ? status_of(xSemaphoreGiveRecursive(mutex), 0) : osErrorParameter;
}

osSemaphoreId_t osSemaphoreNew(uint32_t most, uint32_t count, const osSemaphoreAttr_t *attributes)
{
    (void)attributes;
    return xSemaphoreCreateCounting(most, count);
}

osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore, uint32_t ticks)
{
    return osMessageQueueGet(semaphore, NULL, NULL, ticks);
}

osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore)
{
    return osMessageQueuePut(semaphore, NULL, 0, 0);
}

osMessageQueueId_t osMessageQueueNew(uint32_t capacity, uint32_t item_bytes, const osMessageQueueAttr_t *attributes)
{
    (void)attributes;
    return xQueueCreate(capacity, item_bytes);
}

/* ST's layer over FreeRTOS ignores a message's priority too. */
osStatus_t osMessageQueuePut(osMessageQueueId_t queue, const void *item, uint8_t priority, uint32_t ticks)
{
    (void)priority;
    return queue ? status_of(xQueueSend(queue, item, ticks), ticks) : osErrorParameter;
}

osStatus_t osMessageQueueGet(osMessageQueueId_t queue, void *item, uint8_t *priority, uint32_t ticks)
{
    if (priority)
        *priority = 0;
    return queue ? status_of(xQueueReceive(queue, item, ticks), ticks) : osErrorParameter;
}

osStatus osMessagePut(osMessageQId queue, uintptr_t value, uint32_t ticks)
{
    return osMessageQueuePut(queue, &value, 0, ticks);
}

osEvent osMessageGet(osMessageQId queue, uint32_t ticks)
{
    osEvent event = {.status = osEventMessage};
    if (osMessageQueueGet(queue, &event.value, NULL, ticks) != osOK)
        event.status = ticks ? osEventTimeout : osOK;
    return event;
}

/* ---- Timers ---- */

static void call_timer(TimerHandle_t timer)
{
    const timer_call_t *call = pvTimerGetTimerID(timer);
    call->callback(call->argument);
}

osTimerId_t osTimerNew(osThreadFunc_t callback, osTimerType_t type, void *argument, const osTimerAttr_t *attributes)
{
    (void)attributes;
    timer_call_t *call = callback ? malloc(sizeof *call) : NULL;
    if (!call)
        return NULL;
    *call = (timer_call_t){callback, argument};
    return xTimerCreate(NULL, 1, type == osTimerPeriodic, call, call_timer);
}

osStatus_t osTimerStart(osTimerId_t timer, uint32_t ticks)
{
    return xTimerChangePeriod(timer, ticks, 0) ? osOK : osErrorParameter;
}

osStatus_t osTimerStop(osTimerId_t timer)
{
    return xTimerStop(timer, 0) ? osOK : osErrorParameter;
}
