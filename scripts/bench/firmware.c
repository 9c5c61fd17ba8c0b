/* Firmware that keeps an 8 MHz SPI bus full, in the way that BENCH_DRIVER names. It is linked to the runner, and to
 * firmware_test.c. */
#include "frontend/stand-ins/stm32/oledemu_stm32.h"

#include <stdlib.h>
#include <string.h>

enum { FRAME_BYTES = 1024, PAGE_BYTES = 128, PICTURES = 16 };

static SPI_HandleTypeDef spi = {.Instance = SPI1};
static uint8_t pictures[PICTURES * FRAME_BYTES];

static void send(GPIO_PinState dc, const uint8_t *bytes, uint16_t count)
{
    HAL_GPIO_WritePin(GPIOA, GPIO_PIN_0, dc);
    HAL_GPIO_WritePin(GPIOA, GPIO_PIN_1, GPIO_PIN_RESET);
    HAL_SPI_Transmit(&spi, bytes, count, HAL_MAX_DELAY);
    HAL_GPIO_WritePin(GPIOA, GPIO_PIN_1, GPIO_PIN_SET);
}

int main(void)
{
    static const uint8_t init[] = {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
    const char *driver = getenv("BENCH_DRIVER");
    uint16_t step = driver && strcmp(driver, "bytes") == 0 ? 1 : PAGE_BYTES;
    uint32_t pause_ms = driver && strcmp(driver, "polling") == 0 ? 10 : 0, noise = 1;
    for (size_t i = 0; i < sizeof pictures; i++)
        pictures[i] = (uint8_t)((noise = noise * 1664525 + 1013904223) >> 24);
    oledemu_stm32_set_part("f4", 0, 0, false);
    HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_0 | GPIO_PIN_1, .Mode = GPIO_MODE_OUTPUT_PP});
    HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_5 | GPIO_PIN_7, .Mode = GPIO_MODE_AF_PP});
    HAL_SPI_Init(&spi);
    send(GPIO_PIN_RESET, init, sizeof init);
    for (size_t at = 0;; at = (at + step) % sizeof pictures) {
        send(GPIO_PIN_SET, pictures + at, step);
        for (uint32_t start_ms = pause_ms ? HAL_GetTick() : 0; pause_ms && HAL_GetTick() - start_ms < pause_ms;)
            continue;
    }
}
