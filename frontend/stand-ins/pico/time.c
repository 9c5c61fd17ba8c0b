#include "frontend/stand-ins/pico/sdk.h"

#include <string.h>

enum { ALARMS = 16 }; /* as in the SDK's default pool */

typedef struct {
    alarm_id_t id; /* 0 for one that is free */
    alarm_callback_t callback;
    void *user_data;
    board_timer_t timer;
} alarm_t;

static alarm_t alarms[ALARMS];
static alarm_id_t last_alarm_id;

uint64_t sdk_time_ps(absolute_time_t time)
{
    return time < BOARD_NEVER / OLEDEMU_US ? time * OLEDEMU_US : BOARD_NEVER;
}

uint64_t time_us_64(void)
{
    board_poll();
    return board_now() / OLEDEMU_US;
}

uint32_t time_us_32(void)
{
    return (uint32_t)time_us_64();
}

absolute_time_t get_absolute_time(void)
{
    return time_us_64();
}

absolute_time_t delayed_by_us(absolute_time_t time, uint64_t delay_us)
{
    return delay_us < INT64_MAX && time < INT64_MAX - delay_us ? time + delay_us : INT64_MAX;
}

absolute_time_t delayed_by_ms(absolute_time_t time, uint32_t delay_ms)
{
    return delayed_by_us(time, UINT64_C(1000) * delay_ms);
}

absolute_time_t make_timeout_time_us(uint64_t delay_us)
{
    return delayed_by_us(get_absolute_time(), delay_us);
}

absolute_time_t make_timeout_time_ms(uint32_t delay_ms)
{
    return delayed_by_ms(get_absolute_time(), delay_ms);
}

int64_t absolute_time_diff_us(absolute_time_t from, absolute_time_t to)
{
    return (int64_t)(to - from);
}

uint64_t to_us_since_boot(absolute_time_t time)
{
    return time;
}

uint32_t to_ms_since_boot(absolute_time_t time)
{
    return (uint32_t)(time / 1000);
}

bool time_reached(absolute_time_t time)
{
    return time_us_64() >= time;
}

void sleep_us(uint64_t delay_us)
{
    board_delay(delay_us, OLEDEMU_US);
}

void sleep_ms(uint32_t delay_ms)
{
    board_delay(delay_ms, OLEDEMU_MS);
}

void sleep_until(absolute_time_t time)
{
    board_poll();
    board_wait_for((board_wait_t){.until_ps = sdk_time_ps(time)});
}

void busy_wait_at_least_cycles(uint32_t cycles)
{
    board_delay(cycles, OLEDEMU_S / clock_get_hz(clk_sys));
}

void tight_loop_contents(void)
{
    board_poll();
}

/* ---- Alarms ---- */

void sdk_reset_alarms(void)
{
    memset(alarms, 0, sizeof alarms);
}

/* A negative result counts from when the alarm was due, and a positive one from now. */
static void ring(void *context)
{
    alarm_t *alarm = context;
    alarm_id_t id = alarm->id;
    int64_t again_us = alarm->callback(id, alarm->user_data);
    if (alarm->id != id)
        return;
    uint64_t from_us = (again_us < 0 ? alarm->timer.due_ps : board_now()) / OLEDEMU_US;
    uint64_t delay_us = again_us < 0 ? -(uint64_t)again_us : (uint64_t)again_us;
    if (again_us)
        board_schedule(&alarm->timer, sdk_time_ps(delayed_by_us(from_us, delay_us)));
    else
        alarm->id = 0;
}

alarm_id_t add_alarm_at(absolute_time_t time, alarm_callback_t callback, void *user_data, bool fire_if_past)
{
    if (!fire_if_past && sdk_time_ps(time) <= board_now())
        return 0;
    for (alarm_t *alarm = alarms; alarm < alarms + ALARMS; alarm++) {
        if (alarm->id)
            continue;
        last_alarm_id = last_alarm_id % INT32_MAX + 1;
        *alarm = (alarm_t){last_alarm_id, callback, user_data, {.fire = ring, .context = alarm}};
        board_schedule(&alarm->timer, sdk_time_ps(time));
        return alarm->id;
    }
    return PICO_ERROR_GENERIC;
}

bool cancel_alarm(alarm_id_t id)
{
    for (alarm_t *alarm = alarms; id && alarm < alarms + ALARMS; alarm++) {
        if (alarm->id == id) {
            alarm->id = 0;
            board_cancel(&alarm->timer);
            return true;
        }
    }
    return false;
}

static int64_t repeat(alarm_id_t id, void *context)
{
    (void)id;
    repeating_timer_t *timer = context;
    return timer->callback(timer) ? timer->delay_us : 0;
}

bool add_repeating_timer_us(int64_t delay_us, repeating_timer_callback_t callback, void *user_data,
                            repeating_timer_t *timer)
{
    *timer = (repeating_timer_t){.delay_us = delay_us ? delay_us : 1, .callback = callback, .user_data = user_data};
    timer->alarm_id = add_alarm_in_us(delay_us < 0 ? -(uint64_t)delay_us : (uint64_t)delay_us, repeat, timer, true);
    return timer->alarm_id > 0;
}

bool cancel_repeating_timer(repeating_timer_t *timer)
{
    return cancel_alarm(timer->alarm_id);
}
