/* Time, timers, and the loop that runs a sketch. */
#include "frontend/stand-ins/arduino/core.h"

#include <string.h>

enum { TIMERS = 32 };

/* loop() is a task of this priority on an ESP32. */
enum { LOOP_PRIORITY = 1 };

/* An AVR's micros() counts with a timer that runs at this fraction of the CPU's clock. */
enum { AVR_TIMER_DIVIDER = 64 };

/* A pass of loop() that calls nothing takes no time by itself. This many of them take as long as one poll. */
enum { PASSES_PER_POLL = 64 };

typedef struct {
    board_timer_t timer;
    void *owner; /* NULL if it is free */
    void (*handler)(void *owner);
    uint64_t period_ps; /* 0 if it fires once */
} ticker_t;

static ticker_t tickers[TIMERS];

void sdk_reset_timers(void)
{
    memset(tickers, 0, sizeof tickers);
}

void oledemu_core_pass_time(void)
{
    board_poll();
}

int64_t esp_timer_get_time(void)
{
    board_poll();
    return (int64_t)(board_now() / OLEDEMU_US);
}

unsigned long millis(void)
{
    return (uint32_t)(esp_timer_get_time() / 1000);
}

unsigned long micros(void)
{
    uint32_t now_us = (uint32_t)esp_timer_get_time();
    uint32_t step_us = sdk_is_avr() ? AVR_TIMER_DIVIDER * 1000000 / oledemu_core_chip.cpu_hz : 0;
    return step_us ? now_us - now_us % step_us : now_us;
}

void delay(unsigned long duration_ms)
{
    sdk_check_port_register();
    board_poll();
    board_wait_for((board_wait_t){.until_ps = board_deadline((uint32_t)duration_ms, OLEDEMU_MS), .frees_cpu = true});
}

void delayMicroseconds(unsigned duration_us)
{
    if (duration_us)
        board_delay(duration_us, OLEDEMU_US);
    else
        board_poll();
}

void yield(void)
{
    board_yield();
}

void oledemu_core_sleep(uint64_t duration_us)
{
    board_idle(board_deadline(duration_us, OLEDEMU_US));
}

void oledemu_core_sleep_deeply(uint64_t duration_us)
{
    board_mask_interrupts(true);
    board_delay(duration_us ? duration_us : BOARD_NEVER, OLEDEMU_US);
    oledemu_core_restart();
}

bool oledemu_core_mask_interrupts(bool masked)
{
    bool was_masked = board_mask_interrupts(masked);
    if (!masked)
        board_poll();
    return was_masked;
}

static void fire(void *context)
{
    ticker_t *ticker = context;
    if (ticker->period_ps)
        board_schedule(&ticker->timer, ticker->timer.due_ps + ticker->period_ps);
    ticker->handler(ticker->owner);
}

static ticker_t *ticker_of(const void *owner)
{
    for (ticker_t *ticker = tickers; ticker < tickers + TIMERS; ticker++)
        if (ticker->owner == owner)
            return ticker;
    return NULL;
}

void oledemu_core_set_timer(void *owner, void (*handler)(void *owner), uint64_t period_us, bool repeats)
{
    ticker_t *ticker = ticker_of(owner);
    if (ticker) {
        board_cancel(&ticker->timer);
        ticker->owner = NULL;
    }
    if (!handler)
        return;
    ticker = ticker_of(NULL);
    if (!ticker)
        board_fail("the sketch has more than %d timers running", TIMERS);
    uint64_t due_ps = board_deadline(period_us ? period_us : 1, OLEDEMU_US);
    *ticker = (ticker_t){{.fire = fire, .context = ticker}, owner, handler, repeats ? due_ps - board_now() : 0};
    board_schedule(&ticker->timer, due_ps);
}

/* A pass that calls nothing and changes no variable would be the same for ever, so time moves on to the next
 * interrupt. The variables are compared less and less often, because that costs more than a pass. */
static void repeat_for_ever(void (*repeated)(void))
{
    for (uint64_t silent_passes = 1;; silent_passes++) {
        bool is_compared = silent_passes >= PASSES_PER_POLL && !(silent_passes & (silent_passes - 1));
        uint64_t variables = is_compared ? board_hash_variables() : 0;
        unsigned waits = board_count_waits();
        repeated();
        if (waits != board_count_waits()) {
            silent_passes = 0;
        } else if (is_compared && variables == board_hash_variables()) {
            board_idle(BOARD_NEVER);
            silent_passes = 0;
        } else if (silent_passes % PASSES_PER_POLL == 0) {
            board_poll();
        }
    }
}

typedef struct {
    void (*first)(void), (*repeated)(void);
} sketch_t;

static void run_sketch(void *context)
{
    const sketch_t *sketch = context;
    sketch->first();
    repeat_for_ever(sketch->repeated);
}

void oledemu_core_run(void (*first)(void), void (*repeated)(void))
{
    sketch_t sketch = {first, repeated};
    if (oledemu_core_chip.family != OLEDEMU_CORE_ESP32)
        run_sketch(&sketch);
    board_create_task((board_task_t){.entry = run_sketch, .argument = &sketch, .priority = LOOP_PRIORITY, .core = 1});
    for (;;)
        board_wait_for((board_wait_t){.until_ps = BOARD_NEVER, .frees_cpu = true});
}
