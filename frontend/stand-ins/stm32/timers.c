#include "frontend/stand-ins/stm32/hal.h"

#include <string.h>

TIM_TypeDef oledemu_stm32_timers[25];

typedef struct {
    TIM_HandleTypeDef *handle;
    bool is_running, interrupts;
    uint64_t counted_ps; /* CNT is right for this time */
    uint32_t count;      /* what it was then, which shows whether the firmware has written to it */
    board_timer_t overflow;
} counter_t;

static counter_t counters[LENGTH(oledemu_stm32_timers)];

EMPTY_CALLBACK(HAL_TIM_Base_MspInit, TIM_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_TIM_PeriodElapsedCallback, TIM_HandleTypeDef *, handle)

void hal_reset_timers(void)
{
    memset(counters, 0, sizeof counters);
}

static unsigned number_of(const counter_t *counter)
{
    return (unsigned)(counter - counters);
}

static TIM_TypeDef *registers_of(const counter_t *counter)
{
    return &oledemu_stm32_timers[number_of(counter)];
}

static counter_t *counter_of(const TIM_HandleTypeDef *handle)
{
    return &counters[INDEX_OF(handle->Instance, oledemu_stm32_timers)];
}

static uint64_t count_ps(const counter_t *counter)
{
    return ((registers_of(counter)->PSC & UINT16_MAX) + 1) * OLEDEMU_S / hal_timer_input_hz(number_of(counter));
}

static void update(counter_t *counter)
{
    TIM_TypeDef *registers = registers_of(counter);
    if (!counter->is_running || registers->CNT != counter->count)
        counter->counted_ps = board_now();
    uint64_t counts = (board_now() - counter->counted_ps) / count_ps(counter), total = registers->CNT + counts;
    counter->counted_ps += counts * count_ps(counter);
    if (counts && total > registers->ARR)
        registers->SR |= TIM_FLAG_UPDATE;
    counter->count = registers->CNT = (uint32_t)(counts ? total % (registers->ARR + UINT64_C(1)) : total);
}

void hal_update_counters(void)
{
    for (counter_t *counter = counters; counter < counters + LENGTH(counters); counter++)
        if (counter->is_running)
            update(counter);
}

static void overflow(void *context);

/* A timer whose period is 0 stands still. */
static void plan_overflow(counter_t *counter)
{
    const TIM_TypeDef *registers = registers_of(counter);
    uint64_t counts = registers->ARR >= registers->CNT ? registers->ARR - registers->CNT + UINT64_C(1) : 1;
    board_cancel(&counter->overflow);
    counter->overflow = (board_timer_t){.fire = overflow, .context = counter};
    if (counter->is_running && counter->interrupts && registers->ARR && counts < OLEDEMU_TIME_LIMIT / count_ps(counter))
        board_schedule(&counter->overflow, counter->counted_ps + counts * count_ps(counter));
}

static void overflow(void *context)
{
    counter_t *counter = context;
    update(counter);
    if (hal_raise_timer_irq(number_of(counter)))
        HAL_TIM_IRQHandler(counter->handle);
    plan_overflow(counter);
}

void HAL_TIM_IRQHandler(TIM_HandleTypeDef *handle)
{
    if (!counter_of(handle)->interrupts || !__HAL_TIM_GET_FLAG(handle, TIM_FLAG_UPDATE))
        return;
    __HAL_TIM_CLEAR_FLAG(handle, TIM_FLAG_UPDATE);
    HAL_TIM_PeriodElapsedCallback(handle);
}

static HAL_StatusTypeDef change(TIM_HandleTypeDef *handle, bool is_running, bool interrupts)
{
    counter_t *counter = counter_of(handle);
    if (!number_of(counter))
        return HAL_ERROR;
    update(counter);
    counter->handle = handle;
    counter->is_running = is_running;
    counter->interrupts = interrupts;
    plan_overflow(counter);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *handle)
{
    if (!handle || !handle->Instance)
        return HAL_ERROR;
    if (!handle->State)
        HAL_TIM_Base_MspInit(handle);
    handle->State = 1;
    handle->Instance->PSC = handle->Init.Prescaler;
    handle->Instance->ARR = handle->Init.Period;
    __HAL_TIM_SET_COUNTER(handle, 0);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef *handle)
{
    return change(handle, true, counter_of(handle)->interrupts);
}

HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef *handle)
{
    return change(handle, true, true);
}

HAL_StatusTypeDef HAL_TIM_Base_Stop(TIM_HandleTypeDef *handle)
{
    return change(handle, false, false);
}

void oledemu_stm32_enable_timer_interrupts(TIM_HandleTypeDef *handle, uint32_t interrupts, bool enabled)
{
    if (interrupts & TIM_IT_UPDATE)
        change(handle, counter_of(handle)->is_running, enabled);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the HAL's names. */
uint32_t __HAL_TIM_GET_COUNTER(const TIM_HandleTypeDef *handle)
{
    board_poll();
    update(counter_of(handle));
    return counter_of(handle)->count;
}

void __HAL_TIM_SET_COUNTER(TIM_HandleTypeDef *handle, uint32_t count)
{
    counter_t *counter = counter_of(handle);
    counter->count = registers_of(counter)->CNT = count;
    counter->counted_ps = board_now();
    plan_overflow(counter);
}
/* NOLINTEND(bugprone-reserved-identifier) */
