#include "frontend/stand-ins/pico/sdk.h"

bool stdio_init_all(void)
{
    return true;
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
    board_wait(delay_us, OLEDEMU_US);
}

void sleep_ms(uint32_t delay_ms)
{
    board_wait(delay_ms, OLEDEMU_MS);
}

void sleep_until(absolute_time_t time)
{
    uint64_t now_us = time_us_64();
    sleep_us(time > now_us ? time - now_us : 0);
}

void busy_wait_at_least_cycles(uint32_t cycles)
{
    board_wait(cycles, OLEDEMU_S / SYSTEM_CLOCK_HZ);
}

void tight_loop_contents(void)
{
    board_poll();
}
