#include "frontend/stand-ins/rtos/rtos.h"

#include <stdlib.h>

static uint32_t tick_hz = 1000;

void oledemu_rtos_set_tick_rate(uint32_t hz)
{
    tick_hz = hz ? hz : tick_hz;
}

uint32_t rtos_tick_hz(void)
{
    return tick_hz;
}

static uint64_t tick_ps(void)
{
    return OLEDEMU_S / tick_hz;
}

uint64_t rtos_deadline(TickType_t ticks)
{
    uint64_t deadline_ps = ticks == portMAX_DELAY ? BOARD_NEVER : board_deadline(ticks, tick_ps());
    return deadline_ps == BOARD_NEVER ? BOARD_NEVER : deadline_ps - deadline_ps % tick_ps();
}

void *pvPortMalloc(size_t bytes)
{
    return malloc(bytes);
}

void vPortFree(void *memory)
{
    free(memory);
}

/* ---- Tasks ---- */

static TaskHandle_t or_current(TaskHandle_t task)
{
    return task ? task : board_current_task();
}

void *rtos_allocate(size_t bytes)
{
    void *memory = calloc(1, bytes);
    if (!memory)
        board_fail("there is not enough memory for the scheduler");
    return memory;
}

rtos_task_state_t *rtos_task_state(TaskHandle_t task)
{
    task = or_current(task);
    return task->user = task->user ? task->user : rtos_allocate(sizeof(rtos_task_state_t));
}

TaskHandle_t rtos_create_task(const char *name, board_task_t settings)
{
    TaskHandle_t task = board_create_task(settings);
    rtos_task_state_t *state = rtos_task_state(task);
    snprintf(state->name, sizeof state->name, "%s", name ? name : "");
    return task;
}

BaseType_t xTaskCreate(TaskFunction_t entry, const char *name, uint32_t stack_words, void *argument,
                       UBaseType_t priority, TaskHandle_t *created)
{
    (void)stack_words;
    TaskHandle_t task =
        rtos_create_task(name, (board_task_t){.entry = entry, .argument = argument, .priority = (int)priority});
    if (created)
        *created = task;
    board_reschedule();
    return pdPASS;
}

TaskHandle_t xTaskCreateStatic(TaskFunction_t entry, const char *name, uint32_t stack_words, void *argument,
                               UBaseType_t priority, StackType_t *stack, StaticTask_t *memory)
{
    TaskHandle_t task = NULL;
    if (stack && memory)
        xTaskCreate(entry, name, stack_words, argument, priority, &task);
    return task;
}

void vTaskStartScheduler(void)
{
    board_mask_interrupts(false);
    board_wait_for((board_wait_t){.until_ps = BOARD_NEVER, .frees_cpu = true});
}

/* Only main() has no entry. */
BaseType_t xTaskGetSchedulerState(void)
{
    TaskHandle_t task = board_current_task();
    bool has_started = task->entry || (task->wait && task->wait->frees_cpu);
    return !has_started ? taskSCHEDULER_NOT_STARTED : task->keeps_cpu ? taskSCHEDULER_SUSPENDED : taskSCHEDULER_RUNNING;
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return board_current_task();
}

char *pcTaskGetName(TaskHandle_t task)
{
    return rtos_task_state(task)->name;
}

void vTaskDelete(TaskHandle_t task)
{
    board_end_task(or_current(task));
}

void vTaskSuspend(TaskHandle_t task)
{
    or_current(task)->is_suspended = true;
    board_reschedule();
}

void vTaskResume(TaskHandle_t task)
{
    or_current(task)->is_suspended = false;
    board_reschedule();
}

void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority)
{
    or_current(task)->priority = (int)priority;
    board_reschedule();
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t task)
{
    return (UBaseType_t)or_current(task)->priority;
}

void vTaskSuspendAll(void)
{
    board_current_task()->keeps_cpu++;
}

BaseType_t xTaskResumeAll(void)
{
    TaskHandle_t task = board_current_task();
    task->keeps_cpu -= task->keeps_cpu > 0;
    board_poll();
    return pdFALSE;
}

void vPortEnterCritical(void)
{
    rtos_task_state(NULL)->critical_depth++;
    board_mask_interrupts(true);
}

void vPortExitCritical(void)
{
    rtos_task_state_t *state = rtos_task_state(NULL);
    state->critical_depth -= state->critical_depth > 0;
    board_mask_interrupts(state->critical_depth > 0);
}

void vPortYield(void)
{
    board_yield();
}

TickType_t xTaskGetTickCount(void)
{
    board_poll();
    return (TickType_t)(board_now() / tick_ps());
}

void vTaskDelay(TickType_t ticks)
{
    if (ticks)
        board_wait_for((board_wait_t){.until_ps = rtos_deadline(ticks), .frees_cpu = true});
    else
        board_yield();
}

BaseType_t xTaskDelayUntil(TickType_t *last_wake, TickType_t period)
{
    TickType_t gone = xTaskGetTickCount() - *last_wake;
    *last_wake += period;
    vTaskDelay(gone < period ? period - gone : 0);
    return gone < period;
}

/* ---- Notifications ---- */

notification_t *rtos_notification(TaskHandle_t task)
{
    return &rtos_task_state(task)->notification;
}

BaseType_t xTaskNotify(TaskHandle_t task, uint32_t value, eNotifyAction action)
{
    notification_t *notification = rtos_notification(task);
    if (action == eSetValueWithoutOverwrite && notification->is_pending)
        return pdFAIL;
    if (action == eSetBits)
        notification->value |= value;
    else if (action == eIncrement)
        notification->value++;
    else if (action != eNoAction)
        notification->value = value;
    notification->is_pending = true;
    board_poll();
    return pdPASS;
}

static bool is_pending(const void *notification)
{
    return ((const notification_t *)notification)->is_pending;
}

static bool has_count(const void *notification)
{
    return ((const notification_t *)notification)->value != 0;
}

static bool wait_for_notification(bool (*is_done)(const void *), TickType_t ticks)
{
    notification_t *notification = rtos_notification(NULL);
    board_poll();
    bool has_come = board_wait_for((board_wait_t){
        .until_ps = rtos_deadline(ticks), .is_done = is_done, .context = notification, .frees_cpu = true});
    notification->is_pending = false;
    return has_come;
}

BaseType_t xTaskNotifyWait(uint32_t clear_on_entry, uint32_t clear_on_exit, uint32_t *value, TickType_t ticks)
{
    notification_t *notification = rtos_notification(NULL);
    if (!notification->is_pending)
        notification->value &= ~clear_on_entry;
    bool has_come = wait_for_notification(is_pending, ticks);
    if (value)
        *value = notification->value;
    if (has_come)
        notification->value &= ~clear_on_exit;
    return has_come;
}

uint32_t ulTaskNotifyTake(BaseType_t clear, TickType_t ticks)
{
    notification_t *notification = rtos_notification(NULL);
    wait_for_notification(has_count, ticks);
    uint32_t count = notification->value;
    notification->value = clear || !count ? 0 : count - 1;
    return count;
}

/* ---- Queues, semaphores and mutexes ---- */

QueueHandle_t xQueueCreate(UBaseType_t capacity, UBaseType_t item_bytes)
{
    return capacity ? board_new_queue(capacity, item_bytes, 0) : NULL;
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t most, UBaseType_t count)
{
    return most && count <= most ? board_new_queue(most, 0, count) : NULL;
}

void vQueueDelete(QueueHandle_t queue)
{
    free(queue);
}

BaseType_t xQueueReset(QueueHandle_t queue)
{
    if (queue)
        ((board_queue_t *)queue)->count = 0;
    return pdPASS;
}

BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    return board_send(queue, item, false, rtos_deadline(ticks));
}

BaseType_t xQueueSendToFront(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    return board_send(queue, item, true, rtos_deadline(ticks));
}

BaseType_t xQueueOverwrite(QueueHandle_t queue, const void *item)
{
    xQueueReset(queue);
    return xQueueSend(queue, item, 0);
}

BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return board_receive(queue, item, false, rtos_deadline(ticks));
}

BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return board_receive(queue, item, true, rtos_deadline(ticks));
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
{
    board_poll();
    return queue ? (UBaseType_t)((const board_queue_t *)queue)->count : 0;
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue)
{
    return queue ? (UBaseType_t)((const board_queue_t *)queue)->capacity - uxQueueMessagesWaiting(queue) : 0;
}

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks)
{
    return board_lock(mutex, rtos_deadline(ticks));
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex)
{
    return board_unlock(mutex);
}
