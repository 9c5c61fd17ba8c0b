#include "frontend/stand-ins/stm32/hal.h"

HAL_StatusTypeDef HAL_Init(void)
{
    return HAL_OK;
}

__weak uint32_t HAL_GetTick(void)
{
    board_poll();
    return (uint32_t)(board_now() / OLEDEMU_MS);
}

/* The HAL waits for one tick more than it is asked to, so that the delay is never short. */
__weak void HAL_Delay(uint32_t delay_ms)
{
    board_wait((delay_ms + UINT64_C(1)) * OLEDEMU_MS - board_now() % OLEDEMU_MS, 1);
}

void oledemu_stm32_idle(uint64_t duration_ps)
{
    board_wait(duration_ps, 1);
}
