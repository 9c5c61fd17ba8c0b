/* esp_timer, and the C library's sleep and time of day. */
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>
#include <sys/time.h>
#include <time.h>

enum { TIMER_TASK_PRIORITY = 22, SHORTEST_PERIOD_US = 50, US_PER_S = 1000000 };

struct esp_timer {
    esp_timer_create_args_t args;
    uint64_t due_ps, period_us; /* the period of a one-shot timer is 0 */
    esp_timer_handle_t next;
};

static struct {
    esp_timer_handle_t active; /* the soonest first */
    bool is_changed;
    int64_t boot_time_us; /* since 1970 */
} timers;

void sdk_reset_timers(void)
{
    memset(&timers, 0, sizeof timers);
}

int64_t esp_timer_get_time(void)
{
    board_poll();
    return (int64_t)(board_now() / OLEDEMU_US);
}

void esp_rom_delay_us(uint32_t us)
{
    board_delay(us, OLEDEMU_US);
}

/* ---- Timers ---- */

/* Gives the link that points at the timer, or the NULL at the end of the list. */
static esp_timer_handle_t *find(esp_timer_handle_t timer)
{
    esp_timer_handle_t *link = &timers.active;
    while (*link && *link != timer)
        link = &(*link)->next;
    return link;
}

static void insert(esp_timer_handle_t timer, uint64_t due_ps)
{
    esp_timer_handle_t *link = &timers.active;
    while (*link && (*link)->due_ps <= due_ps)
        link = &(*link)->next;
    timer->due_ps = due_ps;
    timer->next = *link;
    *link = timer;
    timers.is_changed = true;
}

static bool is_changed(const void *unused)
{
    (void)unused;
    return timers.is_changed;
}

/* One task runs all the callbacks, so a callback that takes long delays the others. */
static void serve_timers(void *unused)
{
    (void)unused;
    for (;;) {
        timers.is_changed = false;
        uint64_t due_ps = timers.active ? timers.active->due_ps : BOARD_NEVER;
        if (board_wait_for((board_wait_t){.until_ps = due_ps, .is_done = is_changed, .frees_cpu = true}) ||
            !timers.active)
            continue;
        esp_timer_handle_t timer = timers.active;
        timers.active = timer->next;
        uint64_t period_ps = timer->period_us * OLEDEMU_US;
        bool skips = timer->args.skip_unhandled_events && board_now() > due_ps + period_ps;
        if (period_ps)
            insert(timer, (skips ? board_now() : due_ps) + period_ps);
        timer->args.callback(timer->args.arg);
    }
}

/* Tasks end with their run, so the timers' task is looked for each time. */
static esp_err_t start(esp_timer_handle_t timer, uint64_t timeout_us, bool repeats)
{
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    if (*find(timer))
        return ESP_ERR_INVALID_STATE;
    board_task_t *task = board_first_task();
    while (task && task->entry != serve_timers)
        task = task->next;
    if (!task)
        rtos_create_task("esp_timer", (board_task_t){.entry = serve_timers, .priority = TIMER_TASK_PRIORITY});
    timer->period_us = !repeats ? 0 : timeout_us < SHORTEST_PERIOD_US ? SHORTEST_PERIOD_US : timeout_us;
    insert(timer, board_deadline(repeats ? timer->period_us : timeout_us, OLEDEMU_US));
    return ESP_OK;
}

esp_err_t esp_timer_create(const esp_timer_create_args_t *args, esp_timer_handle_t *created)
{
    if (!args || !args->callback || !created)
        return ESP_ERR_INVALID_ARG;
    *created = sdk_allocate(sizeof **created);
    (*created)->args = *args;
    return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t timeout_us)
{
    return start(timer, timeout_us, false);
}

esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t period_us)
{
    return start(timer, period_us, true);
}

esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t timeout_us)
{
    RETURN_ON_ERROR(esp_timer_stop(timer));
    return start(timer, timeout_us, timer->period_us != 0);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer)
{
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    if (!*find(timer))
        return ESP_ERR_INVALID_STATE;
    *find(timer) = timer->next;
    timers.is_changed = true;
    return ESP_OK;
}

esp_err_t esp_timer_delete(esp_timer_handle_t timer)
{
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    if (*find(timer))
        return ESP_ERR_INVALID_STATE;
    sdk_free(timer);
    return ESP_OK;
}

bool esp_timer_is_active(esp_timer_handle_t timer)
{
    board_poll();
    return *find(timer) != NULL;
}

/* ---- The C library, under the names that write-headers gives to the firmware's calls ---- */

/* A sleep of less than a tick keeps the CPU. A longer one is rounded up to whole ticks. */
static int sleep_for(uint64_t us)
{
    uint64_t tick_us = US_PER_S / rtos_tick_hz();
    if (us < tick_us)
        board_delay(us, OLEDEMU_US);
    else
        vTaskDelay((TickType_t)((us + tick_us - 1) / tick_us));
    return 0;
}

int oledemu_esp_idf_usleep(unsigned us)
{
    return sleep_for(us);
}

unsigned oledemu_esp_idf_sleep(unsigned seconds)
{
    return (unsigned)sleep_for((uint64_t)seconds * US_PER_S);
}

int oledemu_esp_idf_gettimeofday(struct timeval *now, void *zone)
{
    (void)zone;
    int64_t us = timers.boot_time_us + esp_timer_get_time();
    if (now) {
        now->tv_sec = (long)(us / US_PER_S);
        now->tv_usec = (int)(us % US_PER_S);
    }
    return 0;
}

int oledemu_esp_idf_settimeofday(const struct timeval *now, const void *zone)
{
    (void)zone;
    if (now)
        timers.boot_time_us = (int64_t)now->tv_sec * US_PER_S + now->tv_usec - esp_timer_get_time();
    return 0;
}

time_t oledemu_esp_idf_time(time_t *copy)
{
    time_t seconds = (time_t)((timers.boot_time_us + esp_timer_get_time()) / US_PER_S);
    if (copy)
        *copy = seconds;
    return seconds;
}
