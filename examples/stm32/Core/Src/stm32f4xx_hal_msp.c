/* The pins and the DMA stream of each peripheral. HAL_SPI_Init() calls this. */
#include "main.h"

void HAL_SPI_MspInit(SPI_HandleTypeDef *handle)
{
    GPIO_InitTypeDef pins = {.Pin = GPIO_PIN_5 | GPIO_PIN_7,
                             .Mode = GPIO_MODE_AF_PP,
                             .Speed = GPIO_SPEED_FREQ_HIGH,
                             .Alternate = GPIO_AF5_SPI1};
    __HAL_RCC_SPI1_CLK_ENABLE();
    __HAL_RCC_GPIOA_CLK_ENABLE();
    HAL_GPIO_Init(GPIOA, &pins);

    hdma_spi1_tx.Instance = DMA2_Stream2;
    hdma_spi1_tx.Init = (DMA_InitTypeDef){
        .Channel = DMA_CHANNEL_2, .Direction = DMA_MEMORY_TO_PERIPH, .MemInc = DMA_MINC_ENABLE, .Mode = DMA_NORMAL};
    if (HAL_DMA_Init(&hdma_spi1_tx) != HAL_OK)
        Error_Handler();
    __HAL_LINKDMA(handle, hdmatx, hdma_spi1_tx);
}
