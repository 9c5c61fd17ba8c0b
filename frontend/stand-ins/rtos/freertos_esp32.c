#include "frontend/stand-ins/rtos/oledemu_freertos_esp32.h"
#include "frontend/stand-ins/rtos/rtos.h"

static unsigned core_count = BOARD_CORES;

void oledemu_rtos_set_cores(unsigned count)
{
    core_count = count == 1 ? 1 : BOARD_CORES;
}

static void run_task(void *argument)
{
    rtos_task_state(NULL)->entry(argument);
    board_fail("the function of the task '%s' returned, which makes ESP-IDF abort. End it with vTaskDelete(NULL)",
               pcTaskGetName(NULL));
}

BaseType_t xTaskCreatePinnedToCore(TaskFunction_t entry, const char *name, uint32_t stack_bytes, void *argument,
                                   UBaseType_t priority, TaskHandle_t *created, BaseType_t core)
{
    (void)stack_bytes;
    bool is_pinned = core != tskNO_AFFINITY;
    if (is_pinned && (core < 0 || core >= (BaseType_t)core_count))
        board_fail("the firmware pins the task '%s' to core %ld, which the chip does not have", name ? name : "", core);
    TaskHandle_t task = rtos_create_task(name, (board_task_t){.entry = run_task,
                                                              .argument = argument,
                                                              .priority = (int)priority,
                                                              .core = is_pinned ? (unsigned)core : 0,
                                                              .is_unpinned = !is_pinned && core_count > 1});
    rtos_task_state(task)->entry = entry;
    if (created)
        *created = task;
    board_reschedule();
    return pdPASS;
}

TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t entry, const char *name, uint32_t stack_bytes, void *argument,
                                           UBaseType_t priority, StackType_t *stack, StaticTask_t *memory,
                                           BaseType_t core)
{
    TaskHandle_t task = NULL;
    if (stack && memory)
        xTaskCreatePinnedToCore(entry, name, stack_bytes, argument, priority, &task, core);
    return task;
}

BaseType_t xPortGetCoreID(void)
{
    return (BaseType_t)board_current_task()->core;
}

BaseType_t xPortInIsrContext(void)
{
    return board_is_in_interrupt();
}

static bool is_free(const void *lock)
{
    return !((const portMUX_TYPE *)lock)->count;
}

/* No task can run while an interrupt does, so an interrupt neither needs the lock nor can wait for it. */
void portENTER_CRITICAL(portMUX_TYPE *lock)
{
    if (board_is_in_interrupt())
        return;
    if (lock->count && lock->owner != board_current_task())
        board_wait_for((board_wait_t){BOARD_NEVER, is_free, lock, .frees_cpu = true, .is_brief = true});
    lock->owner = board_current_task();
    lock->count++;
    vPortEnterCritical();
}

void portEXIT_CRITICAL(portMUX_TYPE *lock)
{
    if (board_is_in_interrupt())
        return;
    lock->count -= lock->count > 0;
    vPortExitCritical();
}
