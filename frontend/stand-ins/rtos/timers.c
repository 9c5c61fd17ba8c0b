/* FreeRTOS's timers. Each has a task, so that its callback may wait as it can in the timer service task. */
#include "frontend/stand-ins/rtos/rtos.h"

/* Above every priority that a configuration is likely to allow. */
enum { TIMER_PRIORITY = 1000 };

struct rtos_timer {
    TickType_t period;
    bool repeats;
    void *id;
    TimerCallbackFunction_t callback;
    uint64_t due_ps;
    bool is_changed;
};

static bool is_changed(const void *timer)
{
    return ((const struct rtos_timer *)timer)->is_changed;
}

static void serve_timer(void *argument)
{
    for (TimerHandle_t timer = argument;;) {
        timer->is_changed = false;
        if (board_wait_for(
                (board_wait_t){.until_ps = timer->due_ps, .is_done = is_changed, .context = timer, .frees_cpu = true}))
            continue;
        timer->due_ps = timer->repeats ? timer->due_ps + timer->period * (OLEDEMU_S / rtos_tick_hz()) : BOARD_NEVER;
        timer->callback(timer);
    }
}

TimerHandle_t xTimerCreate(const char *name, TickType_t period, BaseType_t repeats, void *id,
                           TimerCallbackFunction_t callback)
{
    (void)name;
    if (!period || !callback)
        return NULL;
    struct {
        rtos_task_state_t task; /* first, since the callback may use it */
        struct rtos_timer timer;
    } *state = rtos_allocate(sizeof *state);
    state->timer = (struct rtos_timer){period, repeats, id, callback, .due_ps = BOARD_NEVER};
    board_create_task(
        (board_task_t){.entry = serve_timer, .argument = &state->timer, .priority = TIMER_PRIORITY, .user = state});
    return &state->timer;
}

static BaseType_t set_timer(TimerHandle_t timer, TickType_t ticks)
{
    timer->due_ps = rtos_deadline(ticks);
    timer->is_changed = true;
    return pdPASS;
}

BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks)
{
    (void)ticks;
    return timer && set_timer(timer, timer->period);
}

BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks)
{
    (void)ticks;
    return timer && set_timer(timer, portMAX_DELAY);
}

BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks)
{
    if (timer && period)
        timer->period = period;
    return period && xTimerStart(timer, ticks);
}

void *pvTimerGetTimerID(TimerHandle_t timer)
{
    return timer->id;
}

BaseType_t xTimerIsTimerActive(TimerHandle_t timer)
{
    board_poll();
    return timer->due_ps != BOARD_NEVER;
}
