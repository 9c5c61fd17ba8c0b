/* A stand-in for the threads, delays, flags, mutexes, semaphores, queues and timers of CMSIS-RTOS, over that for
 * FreeRTOS. Versions 1 and 2 have few names in common, so this one header serves both. */
#ifndef OLEDEMU_CMSIS_OS_H
#define OLEDEMU_CMSIS_OS_H

#include "frontend/stand-ins/rtos/oledemu_freertos.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    osOK = 0,
    osError = -1,
    osErrorTimeout = -2,
    osErrorResource = -3,
    osErrorParameter = -4,
    osEventSignal = 0x08,
    osEventMessage = 0x10,
    osEventTimeout = 0x40,
} osStatus_t;

/* Each is followed by seven more, such as osPriorityNormal1. */
#define OLEDEMU_PRIORITIES(name) name, name##1, name##2, name##3, name##4, name##5, name##6, name##7
typedef enum {
    osPriorityNone,
    osPriorityIdle,
    OLEDEMU_PRIORITIES(osPriorityLow),
    OLEDEMU_PRIORITIES(osPriorityBelowNormal),
    OLEDEMU_PRIORITIES(osPriorityNormal),
    OLEDEMU_PRIORITIES(osPriorityAboveNormal),
    OLEDEMU_PRIORITIES(osPriorityHigh),
    OLEDEMU_PRIORITIES(osPriorityRealtime),
} osPriority_t;

#define osWaitForever 0xFFFFFFFFU
#define osFlagsWaitAny 0U
#define osFlagsWaitAll 1U
#define osFlagsNoClear 2U
#define osFlagsError 0x80000000U
#define osFlagsErrorTimeout 0xFFFFFFFEU
#define osMutexRecursive 1U
#define osMutexPrioInherit 2U

/* ---- Version 2 ---- */

typedef void *osThreadId_t, *osMutexId_t, *osSemaphoreId_t, *osMessageQueueId_t, *osTimerId_t, *osEventFlagsId_t;
typedef void (*osThreadFunc_t)(void *argument);
typedef enum { osTimerOnce, osTimerPeriodic } osTimerType_t;

typedef struct {
    const char *name;
    uint32_t attr_bits;
    void *cb_mem;
    uint32_t cb_size;
    void *stack_mem;
    uint32_t stack_size;
    osPriority_t priority;
} osThreadAttr_t;

/* None of these is read. */
typedef struct {
    const char *name;
    uint32_t attr_bits;
    void *cb_mem;
    uint32_t cb_size;
    void *mq_mem;
    uint32_t mq_size;
} osMutexAttr_t, osSemaphoreAttr_t, osMessageQueueAttr_t, osTimerAttr_t, osEventFlagsAttr_t;

osStatus_t osKernelInitialize(void);
osStatus_t osKernelStart(void);
uint32_t osKernelGetTickCount(void);
uint32_t osKernelGetTickFreq(void);
osStatus_t osDelay(uint32_t ticks);

/* Version 2 gives it a tick, and version 1 the last waking and a period. */
osStatus_t oledemu_os_delay_until(uint32_t tick);
#define OLEDEMU_THIRD(first, second, third, ...) third
#define osDelayUntil(...) OLEDEMU_THIRD(__VA_ARGS__, vTaskDelayUntil, oledemu_os_delay_until, )(__VA_ARGS__)

osThreadId_t osThreadNew(osThreadFunc_t entry, void *argument, const osThreadAttr_t *attributes);
osThreadId_t osThreadGetId(void);
osStatus_t osThreadYield(void);
osStatus_t osThreadSuspend(osThreadId_t thread);
osStatus_t osThreadResume(osThreadId_t thread);
osStatus_t osThreadTerminate(osThreadId_t thread);
#define osThreadExit() vTaskDelete(NULL)

uint32_t osThreadFlagsSet(osThreadId_t thread, uint32_t flags);
uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t ticks);
osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attributes);
uint32_t osEventFlagsSet(osEventFlagsId_t event, uint32_t flags);
uint32_t osEventFlagsClear(osEventFlagsId_t event, uint32_t flags);
uint32_t osEventFlagsWait(osEventFlagsId_t event, uint32_t flags, uint32_t options, uint32_t ticks);

osMutexId_t osMutexNew(const osMutexAttr_t *attributes);
osStatus_t osMutexAcquire(osMutexId_t mutex, uint32_t ticks);
osStatus_t osMutexRelease(osMutexId_t mutex);

osSemaphoreId_t osSemaphoreNew(uint32_t most, uint32_t count, const osSemaphoreAttr_t *attributes);
osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore, uint32_t ticks);
osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore);

osMessageQueueId_t osMessageQueueNew(uint32_t capacity, uint32_t item_bytes, const osMessageQueueAttr_t *attributes);
osStatus_t osMessageQueuePut(osMessageQueueId_t queue, const void *item, uint8_t priority, uint32_t ticks);
osStatus_t osMessageQueueGet(osMessageQueueId_t queue, void *item, uint8_t *priority, uint32_t ticks);
#define osMessageQueueGetCount(queue) ((uint32_t)uxQueueMessagesWaiting(queue))

osTimerId_t osTimerNew(osThreadFunc_t callback, osTimerType_t type, void *argument, const osTimerAttr_t *attributes);
osStatus_t osTimerStart(osTimerId_t timer, uint32_t ticks);
osStatus_t osTimerStop(osTimerId_t timer);

/* ---- Version 1 ---- */

typedef osStatus_t osStatus;
typedef osPriority_t osPriority;
typedef void *osThreadId, *osMutexId, *osSemaphoreId, *osMessageQId, *osTimerId;
typedef StaticTask_t osStaticThreadDef_t;

typedef struct {
    void (*entry)(const void *argument);
    osPriority_t priority;
} osThreadDef_t;

typedef struct {
    osStatus_t status;
    union {
        uint32_t v;
        void *p;
        int32_t signals;
    } value;
} osEvent;

osThreadId osThreadCreate(const osThreadDef_t *definition, void *argument);
osStatus osMessagePut(osMessageQId queue, uintptr_t value, uint32_t ticks);
osEvent osMessageGet(osMessageQId queue, uint32_t ticks);
osEvent osSignalWait(int32_t signals, uint32_t ticks);

#define osThreadDef(name, entry, priority, instances, stack) const osThreadDef_t os_thread_##name = {entry, priority}
#define osThreadStaticDef(name, entry, priority, ...) osThreadDef(name, entry, priority, 0, 0)
#define osThread(name) (&os_thread_##name)
#define osMutexDef(name) extern const int os_mutex_##name
#define osMutex(name) NULL
#define osMutexCreate osMutexNew
#define osMutexWait osMutexAcquire
#define osSemaphoreDef(name) extern const int os_semaphore_##name
#define osSemaphore(name) NULL
#define osSemaphoreCreate(definition, count) osSemaphoreNew(count, count, definition)
#define osSemaphoreWait osSemaphoreAcquire
#define osMessageQDef(name, capacity, type) const uint32_t os_queue_##name = capacity
#define osMessageQ(name) (&os_queue_##name)
#define osMessageCreate(definition, thread) xQueueCreate(*(definition), sizeof(uintptr_t))
#define osTimerDef(name, callback) const osThreadFunc_t os_timer_##name = (osThreadFunc_t)(callback)
#define osTimer(name) (&os_timer_##name)
#define osTimerCreate(definition, type, argument) osTimerNew(*(definition), type, argument, NULL)
#define osSignalSet(thread, signals) ((int32_t)osThreadFlagsSet(thread, (uint32_t)(signals)))
#define osKernelSysTick osKernelGetTickCount

/* The board keeps the time, so SysTick_Handler() has nothing to tell the scheduler. */
#define osSystickHandler() ((void)0)

#ifdef __cplusplus
}
#endif
#endif
