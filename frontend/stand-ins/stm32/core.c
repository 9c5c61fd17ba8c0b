/* The chip as the board sees it, and the HAL's core: the tick, sleeping, flash and DMA handles. */
#include "frontend/stand-ins/board/host.h"
#include "frontend/stand-ins/stm32/hal.h"

#include <string.h>

enum { FLASH_BYTES = 2 << 20 };

volatile uint32_t uwTick;
uint32_t uwTickPrio;

extern __weak void SysTick_Handler(void);

static struct {
    board_timer_t tick;
    oledemu_stm32_core_t registers;
    uint64_t counted_cycles;
} core;

static uint8_t *flash;

/* Firmware reads its settings from flash through a pointer, so the memory has to lie at the chip's address. */
static void map_flash(void)
{
    if (!flash)
        flash = host_map_memory(FLASH_BASE, FLASH_BYTES);
    if (flash)
        memset(flash, 0xFF, FLASH_BYTES);
}

static void reset(void)
{
    memset(&core, 0, sizeof core);
    uwTick = 0;
    hal_reset_gpio();
    hal_reset_vectors();
    hal_reset_clocks();
    hal_reset_timers();
    hal_reset_neighbours();
    if (board_is_strict())
        map_flash();
}

const board_chip_t board_chip = {
    .name = "STM32",
    .reset = reset,
    .name_gpio = hal_name_gpio,
    .on_edge = hal_take_edge,
    .output_advice = "Set it to GPIO_MODE_OUTPUT_PP with HAL_GPIO_Init()",
    .port_advice = "Its MspInit function has to give them to it; check that the project's MSP file is linked",
};

HAL_StatusTypeDef oledemu_stm32_accept(int unused, ...)
{
    (void)unused;
    board_poll();
    return HAL_OK;
}

/* ---- Time ---- */

__weak void HAL_MspInit(void)
{
}

__weak void HAL_SYSTICK_Callback(void)
{
}

void HAL_SYSTICK_IRQHandler(void)
{
    HAL_SYSTICK_Callback();
}

static uint64_t tick_start_ps(uint64_t ticks_from_now)
{
    uint64_t time_ps = board_deadline(ticks_from_now, OLEDEMU_MS);
    return time_ps == BOARD_NEVER ? BOARD_NEVER : time_ps - time_ps % OLEDEMU_MS;
}

static void take_tick(void *context)
{
    (void)context;
    board_schedule(&core.tick, tick_start_ps(1));
    hal_update_counters();
    SysTick_Handler();
}

/* With no handler to run, nothing needs the interrupt, and a long delay costs nothing. */
static void start_tick(void)
{
    core.tick.fire = take_tick;
    if (SysTick_Handler)
        board_schedule(&core.tick, tick_start_ps(1));
}

__weak HAL_StatusTypeDef HAL_InitTick(uint32_t priority)
{
    uwTickPrio = priority;
    start_tick();
    return HAL_OK;
}

__weak void HAL_SuspendTick(void)
{
    board_cancel(&core.tick);
}

__weak void HAL_ResumeTick(void)
{
    start_tick();
}

HAL_StatusTypeDef HAL_Init(void)
{
    HAL_StatusTypeDef status = HAL_InitTick(0);
    HAL_MspInit();
    return status;
}

/* The count follows the board's clock, whoever calls this and however often. */
__weak void HAL_IncTick(void)
{
    uwTick = (uint32_t)(board_now() / OLEDEMU_MS);
}

__weak uint32_t HAL_GetTick(void)
{
    board_poll();
    return uwTick = (uint32_t)(board_now() / OLEDEMU_MS);
}

/* The HAL waits for one tick more than it is asked to, so that the delay is never short. */
__weak void HAL_Delay(uint32_t delay_ms)
{
    board_wait_for((board_wait_t){.until_ps = tick_start_ps(delay_ms + UINT64_C(1))});
}

uint64_t hal_deadline(uint32_t timeout_ms, unsigned more_ticks)
{
    return timeout_ms == HAL_MAX_DELAY ? BOARD_NEVER
           : timeout_ms                ? tick_start_ps((uint64_t)timeout_ms + more_ticks)
                                       : 0;
}

void oledemu_stm32_idle(uint64_t duration_ps)
{
    board_delay(duration_ps, 1);
}

void oledemu_stm32_spend_clock(void)
{
    board_delay(1, OLEDEMU_S / HAL_RCC_GetHCLKFreq());
}

void oledemu_stm32_sleep(void)
{
    board_idle(tick_start_ps(1));
}

/* Firmware may clear CYCCNT, so time is added to it. */
oledemu_stm32_core_t *oledemu_stm32_core(void)
{
    board_poll();
    uint32_t cycles_per_ms = HAL_RCC_GetHCLKFreq() / 1000;
    uint64_t into_ms = board_now() % OLEDEMU_MS * cycles_per_ms / OLEDEMU_MS;
    uint64_t cycles = board_now() / OLEDEMU_MS * cycles_per_ms + into_ms;
    core.registers.dwt.CYCCNT += (uint32_t)(cycles - core.counted_cycles);
    core.counted_cycles = cycles;
    core.registers.systick.LOAD = cycles_per_ms - 1;
    core.registers.systick.VAL = cycles_per_ms - 1 - (uint32_t)into_ms;
    return &core.registers;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): CMSIS's names. */
uint32_t __get_PRIMASK(void)
{
    return board_are_interrupts_masked();
}

void __set_PRIMASK(uint32_t masked)
{
    board_mask_interrupts(masked & 1);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void NVIC_SystemReset(void)
{
    board_fail("the firmware resets the chip, and the stand-in cannot start the firmware again");
}

/* ---- Flash and DMA ---- */

HAL_StatusTypeDef HAL_FLASH_Program(uint32_t bytes, uint32_t address, uint64_t value)
{
    board_poll();
    if (!flash || bytes > sizeof value || address - FLASH_BASE > FLASH_BYTES - bytes)
        return HAL_ERROR;
    for (uint32_t i = 0; i < bytes; i++)
        flash[address - FLASH_BASE + i] = (uint8_t)(value >> 8 * i);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *handle)
{
    hal_release_dma(handle);
    return handle ? HAL_OK : HAL_ERROR;
}

HAL_StatusTypeDef HAL_DMA_DeInit(DMA_HandleTypeDef *handle)
{
    if (handle)
        handle->State = HAL_DMA_STATE_RESET;
    return handle ? HAL_OK : HAL_ERROR;
}

HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *handle)
{
    board_poll();
    return handle ? handle->State : HAL_DMA_STATE_RESET;
}

bool hal_claim_dma(DMA_HandleTypeDef *dma, const char *port_name)
{
    if (board_is_strict() && (!dma || dma->State == HAL_DMA_STATE_RESET)) {
        board_warn("the firmware starts a DMA transfer on %s, but that port has no DMA channel. Its MspInit function "
                   "has to call "
                   "HAL_DMA_Init() and __HAL_LINKDMA()",
                   port_name);
        return false;
    }
    if (dma)
        dma->State = HAL_DMA_STATE_BUSY;
    return true;
}

void hal_release_dma(DMA_HandleTypeDef *dma)
{
    if (dma)
        dma->State = HAL_DMA_STATE_READY;
}

bool hal_works_in_reset(bool was_stopped, const char *port_name, const char *init_call)
{
    if (was_stopped || board_is_strict())
        board_warn("%s is used %s, so the call returns HAL_BUSY and sends nothing. Call %s() first", port_name,
                   was_stopped ? "after its DeInit" : "before it is set up", init_call);
    return !was_stopped && !board_is_strict();
}
