/* The main task, the waits of the drivers, and newlib's locks. */
#include "frontend/stand-ins/esp-idf/sdk.h"

enum { MAIN_TASK_PRIORITY = 1 };

static void (*app_entry)(void);

static void run_main_task(void *unused)
{
    (void)unused;
    app_entry();
}

static void start_scheduler(void)
{
    rtos_create_task("main", (board_task_t){.entry = run_main_task, .priority = MAIN_TASK_PRIORITY});
    vTaskStartScheduler();
}

void sdk_start(void (*entry)(void))
{
    app_entry = entry;
    start_scheduler();
}

bool oledemu_esp_idf_run(void (*entry)(void), uint64_t duration_ps)
{
    if (!entry)
        return false;
    app_entry = entry;
    oledemu_run(start_scheduler, duration_ps);
    return !oledemu_firmware_failure();
}

bool sdk_wait(bool (*is_done)(const void *context), const void *context, uint64_t until_ps)
{
    return board_wait_for((board_wait_t){
        .until_ps = until_ps, .is_done = is_done, .context = context, .frees_cpu = true, .is_brief = true});
}

void oledemu_esp_idf_lock(SemaphoreHandle_t *lock)
{
    if (!*lock)
        *lock = xSemaphoreCreateRecursiveMutex();
    xSemaphoreTakeRecursive(*lock, portMAX_DELAY);
}

void oledemu_esp_idf_unlock(SemaphoreHandle_t *lock)
{
    xSemaphoreGiveRecursive(*lock);
}
