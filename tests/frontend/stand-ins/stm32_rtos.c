/* Each task writes a letter and the tick into a log, which shows the order that FreeRTOS documents. */
#include "tests/frontend/stand-ins/module.h"

#include <cmsis_os.h>
#include <stm32f4xx_hal.h>

static char log_text[256];
static QueueHandle_t queue;
static osMutexId_t mutex;
static osThreadId_t waiter;

static void note(const void *letter)
{
    APPEND(log_text, "%s%u ", (const char *)letter, (unsigned)xTaskGetTickCount());
}

static void run_for(void (*firmware)(void), unsigned duration_ms, const char *expected)
{
    oledemu_connect(NULL, NULL);
    ck_assert(!oledemu_run(firmware, duration_ms * OLEDEMU_MS));
    ck_assert_str_eq(log_text, expected);
}

static void every_10_ticks(void *letter)
{
    for (TickType_t woken = 0;; vTaskDelayUntil(&woken, 10)) {
        note(letter);
        HAL_Delay(1);
    }
}

static void spin(void *letter)
{
    note(letter);
    for (;;)
        continue;
}

static void start_three(void)
{
    xTaskCreate(spin, "", 0, "starved", 1, NULL);
    xTaskCreate(spin, "", 0, "a", 2, NULL);
    xTaskCreate(spin, "", 0, "b", 2, NULL);
    xTaskCreate(every_10_ticks, "", 0, "H", 3, NULL);
    ck_assert_int_eq(xTaskGetSchedulerState(), taskSCHEDULER_NOT_STARTED);
    vTaskStartScheduler();
}

START_TEST(priority_preempts_and_equals_take_turns)
{
    run_for(start_three, 25, "H0 a2 b3 H10 H20 ");
}

static void receive(void *unused)
{
    (void)unused;
    char letter[2] = "";
    while (xQueueReceive(queue, letter, 20))
        note(letter);
    note("timeout");
    vTaskDelete(NULL);
    note("deleted");
}

static void send_on_time(TimerHandle_t timer)
{
    xQueueSend(queue, pvTimerGetTimerID(timer), 0);
}

static void start_queue(void)
{
    queue = xQueueCreate(2, 1);
    xQueueSend(queue, "b", 0);
    xQueueSendToFront(queue, "a", 0);
    ck_assert(!xQueueSend(queue, "c", 0));
    xTimerStart(xTimerCreate("", 15, pdFALSE, "t", send_on_time), 0);
    xTaskCreate(receive, "", 0, NULL, 1, NULL);
    vTaskStartScheduler();
}

START_TEST(a_queue_wakes_its_reader)
{
    run_for(start_queue, 100, "a0 b0 t15 timeout35 ");
}

static void use_mutex(void *letter)
{
    osMutexAcquire(mutex, osWaitForever);
    note(letter);
    osDelay(5);
    osMutexRelease(mutex);
    osThreadFlagsSet(waiter, *(const char *)letter == 'a' ? 1 : 2);
}

static void wait_for_both(const void *letter)
{
    ck_assert_uint_eq(osThreadFlagsWait(3, osFlagsWaitAll, 7), osFlagsErrorTimeout);
    ck_assert_uint_eq(osThreadFlagsWait(3, osFlagsWaitAll, osWaitForever), 3);
    note(letter);
    uint32_t woken = 10;
    osDelayUntil(&woken, 5);
    note(letter);
    osDelayUntil(18);
    note(letter);
}

static void start_threads(void)
{
    osThreadDef(both, wait_for_both, osPriorityHigh, 0, 128);
    osKernelInitialize();
    mutex = osMutexNew(NULL);
    osThreadNew(use_mutex, "b", NULL);
    osThreadNew(use_mutex, "a", &(osThreadAttr_t){.priority = osPriorityNormal1});
    waiter = osThreadCreate(osThread(both), "w");
    osKernelStart();
}

START_TEST(both_versions_of_cmsis_share_a_mutex_and_flags)
{
    run_for(start_threads, 50, "a0 b5 w10 w15 w18 ");
}

static void count_notifications(void)
{
    xTaskNotifyGive(xTaskGetCurrentTaskHandle());
    xTaskNotifyGive(xTaskGetCurrentTaskHandle());
    while (ulTaskNotifyTake(pdFALSE, 3))
        note("n");
    note("none");
    vTaskDelay(portMAX_DELAY);
}

START_TEST(the_tick_rate_is_the_projects)
{
    oledemu_rtos_set_tick_rate(100);
    run_for(count_notifications, 31, "n0 n0 none3 ");
    ck_assert_uint_eq(HAL_GetTick(), 31);
}

SUITE(rtos, priority_preempts_and_equals_take_turns, a_queue_wakes_its_reader,
      both_versions_of_cmsis_share_a_mutex_and_flags, the_tick_rate_is_the_projects)
