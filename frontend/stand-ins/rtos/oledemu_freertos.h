/* A stand-in for the tasks, delays, notifications, queues, semaphores, event groups and timers of FreeRTOS. Its own
 * header names lead here. The project's FreeRTOSConfig.h gives the tick rate. */
#ifndef OLEDEMU_FREERTOS_H
#define OLEDEMU_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

typedef long BaseType_t;
typedef unsigned long UBaseType_t;
typedef uint32_t TickType_t, StackType_t;

#ifdef __cplusplus
extern "C" {
#endif

#define pdFALSE ((BaseType_t)0)
#define pdTRUE ((BaseType_t)1)
#define pdFAIL pdFALSE
#define pdPASS pdTRUE
#define errQUEUE_EMPTY pdFALSE
#define errQUEUE_FULL pdFALSE
#define portMAX_DELAY ((TickType_t)0xFFFFFFFF)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define pdMS_TO_TICKS(ms) ((TickType_t)((uint64_t)(ms)*configTICK_RATE_HZ / 1000))
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks)*1000 / configTICK_RATE_HZ))
#define tskIDLE_PRIORITY ((UBaseType_t)0)

void oledemu_rtos_set_tick_rate(uint32_t hz);

/* The memory that firmware offers for these is not used. */
typedef struct {
    char unused;
} StaticTask_t, StaticQueue_t, StaticSemaphore_t, StaticEventGroup_t, StaticTimer_t;

void *pvPortMalloc(size_t bytes);
void vPortFree(void *memory);

/* ---- Tasks ---- */

typedef struct board_task *TaskHandle_t;
typedef void (*TaskFunction_t)(void *argument);

enum { taskSCHEDULER_SUSPENDED, taskSCHEDULER_NOT_STARTED, taskSCHEDULER_RUNNING };

BaseType_t xTaskCreate(TaskFunction_t entry, const char *name, uint32_t stack_words, void *argument,
                       UBaseType_t priority, TaskHandle_t *created);
TaskHandle_t xTaskCreateStatic(TaskFunction_t entry, const char *name, uint32_t stack_words, void *argument,
                               UBaseType_t priority, StackType_t *stack, StaticTask_t *memory);
void vTaskStartScheduler(void);
BaseType_t xTaskGetSchedulerState(void);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
char *pcTaskGetName(TaskHandle_t task);
void vTaskDelete(TaskHandle_t task);
void vTaskSuspend(TaskHandle_t task);
void vTaskResume(TaskHandle_t task);
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority);
UBaseType_t uxTaskPriorityGet(TaskHandle_t task);
void vTaskSuspendAll(void);
BaseType_t xTaskResumeAll(void);
void vPortEnterCritical(void);
void vPortExitCritical(void);
void vPortYield(void);

TickType_t xTaskGetTickCount(void);
void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t *last_wake, TickType_t period);

#define vTaskDelayUntil(last_wake, period) ((void)xTaskDelayUntil(last_wake, period))
#define xTaskGetTickCountFromISR xTaskGetTickCount
#define taskYIELD vPortYield
#define taskENTER_CRITICAL vPortEnterCritical
#define taskEXIT_CRITICAL vPortExitCritical
#define taskDISABLE_INTERRUPTS vPortEnterCritical
#define taskENABLE_INTERRUPTS vPortExitCritical

/* The board looks for a task to switch to after every interrupt. */
#define portYIELD_FROM_ISR(woken) ((void)(woken))
#define portEND_SWITCHING_ISR portYIELD_FROM_ISR
#define OLEDEMU_FROM_ISR(woken, call) ((void)(woken), call)

/* ---- Notifications ---- */

typedef enum { eNoAction, eSetBits, eIncrement, eSetValueWithOverwrite, eSetValueWithoutOverwrite } eNotifyAction;

BaseType_t xTaskNotify(TaskHandle_t task, uint32_t value, eNotifyAction action);
BaseType_t xTaskNotifyWait(uint32_t clear_on_entry, uint32_t clear_on_exit, uint32_t *value, TickType_t ticks);
uint32_t ulTaskNotifyTake(BaseType_t clear, TickType_t ticks);

#define xTaskNotifyGive(task) xTaskNotify(task, 0, eIncrement)
#define vTaskNotifyGiveFromISR(task, woken) OLEDEMU_FROM_ISR(woken, (void)xTaskNotifyGive(task))
#define xTaskNotifyFromISR(task, value, action, woken) OLEDEMU_FROM_ISR(woken, xTaskNotify(task, value, action))

/* ---- Queues, semaphores and mutexes ---- */

typedef void *QueueHandle_t, *SemaphoreHandle_t;

QueueHandle_t xQueueCreate(UBaseType_t capacity, UBaseType_t item_bytes);
void vQueueDelete(QueueHandle_t queue);
BaseType_t xQueueReset(QueueHandle_t queue);
BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks);
BaseType_t xQueueSendToFront(QueueHandle_t queue, const void *item, TickType_t ticks);
BaseType_t xQueueOverwrite(QueueHandle_t queue, const void *item);
BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks);
BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t ticks);
UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue);
UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue);
SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t most, UBaseType_t count);
BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks);
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex);

#define xQueueSendToBack xQueueSend
#define xQueueSendFromISR(queue, item, woken) OLEDEMU_FROM_ISR(woken, xQueueSend(queue, item, 0))
#define xQueueSendToBackFromISR xQueueSendFromISR
#define xQueueOverwriteFromISR(queue, item, woken) OLEDEMU_FROM_ISR(woken, xQueueOverwrite(queue, item))
#define xQueueCreateStatic(capacity, item_bytes, items, memory) \
    ((void)(items), (void)(memory), xQueueCreate(capacity, item_bytes))
#define xQueueReceiveFromISR(queue, item, woken) OLEDEMU_FROM_ISR(woken, xQueueReceive(queue, item, 0))
#define xSemaphoreCreateBinary() xSemaphoreCreateCounting(1, 0)
#define xSemaphoreCreateMutex() xSemaphoreCreateCounting(1, 1)
#define xSemaphoreCreateRecursiveMutex xSemaphoreCreateMutex
#define xSemaphoreCreateBinaryStatic(memory) ((void)(memory), xSemaphoreCreateBinary())
#define xSemaphoreCreateMutexStatic(memory) ((void)(memory), xSemaphoreCreateMutex())
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, NULL, 0)
#define xSemaphoreGiveFromISR(semaphore, woken) xQueueSendFromISR(semaphore, NULL, woken)
#define uxSemaphoreGetCount uxQueueMessagesWaiting
#define vSemaphoreDelete vQueueDelete

/* ---- Event groups ---- */

typedef struct rtos_event_group *EventGroupHandle_t;
typedef TickType_t EventBits_t;

EventGroupHandle_t xEventGroupCreate(void);
void vEventGroupDelete(EventGroupHandle_t group);
EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clears, BaseType_t wants_all,
                                TickType_t ticks);
BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken);

#define xEventGroupCreateStatic(memory) ((void)(memory), xEventGroupCreate())
#define xEventGroupGetBits(group) xEventGroupClearBits(group, 0)

/* ---- Timers ---- */

typedef struct rtos_timer *TimerHandle_t;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t timer);

TimerHandle_t xTimerCreate(const char *name, TickType_t period, BaseType_t repeats, void *id,
                           TimerCallbackFunction_t callback);
BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks);
void *pvTimerGetTimerID(TimerHandle_t timer);
BaseType_t xTimerIsTimerActive(TimerHandle_t timer);

#define xTimerReset xTimerStart
#define xTimerDelete xTimerStop
#define xTimerStartFromISR(timer, woken) OLEDEMU_FROM_ISR(woken, xTimerStart(timer, 0))
#define xTimerResetFromISR xTimerStartFromISR

#ifdef __cplusplus
}
#endif
#endif
