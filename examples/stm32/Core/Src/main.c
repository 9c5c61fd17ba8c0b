#include "main.h"
#include "display.h"

SPI_HandleTypeDef hspi1;
DMA_HandleTypeDef hdma_spi1_tx;

static volatile unsigned level = 3;

/* 100 MHz from the 25 MHz crystal. */
static void SystemClock_Config(void)
{
    RCC_OscInitTypeDef oscillators = {
        .OscillatorType = RCC_OSCILLATORTYPE_HSE,
        .HSEState = RCC_HSE_ON,
        .PLL = {.PLLState = RCC_PLL_ON,
                .PLLSource = RCC_PLLSOURCE_HSE,
                .PLLM = 25,
                .PLLN = 200,
                .PLLP = RCC_PLLP_DIV2,
                .PLLQ = 4},
    };
    RCC_ClkInitTypeDef buses = {
        .ClockType = RCC_CLOCKTYPE_SYSCLK | RCC_CLOCKTYPE_HCLK | RCC_CLOCKTYPE_PCLK1 | RCC_CLOCKTYPE_PCLK2,
        .SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK,
        .AHBCLKDivider = RCC_SYSCLK_DIV1,
        .APB1CLKDivider = RCC_HCLK_DIV2,
        .APB2CLKDivider = RCC_HCLK_DIV1,
    };
    __HAL_RCC_PWR_CLK_ENABLE();
    __HAL_PWR_VOLTAGESCALING_CONFIG(PWR_REGULATOR_VOLTAGE_SCALE1);
    if (HAL_RCC_OscConfig(&oscillators) != HAL_OK || HAL_RCC_ClockConfig(&buses, FLASH_LATENCY_3) != HAL_OK)
        Error_Handler();
}

static void MX_GPIO_Init(void)
{
    GPIO_InitTypeDef outputs = {.Pin = OLED_DC_Pin | OLED_CS_Pin | OLED_RES_Pin, .Mode = GPIO_MODE_OUTPUT_PP};
    GPIO_InitTypeDef button = {.Pin = BUTTON_Pin, .Mode = GPIO_MODE_IT_FALLING, .Pull = GPIO_PULLUP};
    __HAL_RCC_GPIOB_CLK_ENABLE();
    __HAL_RCC_GPIOC_CLK_ENABLE();
    HAL_GPIO_WritePin(OLED_GPIO_Port, OLED_CS_Pin, GPIO_PIN_SET);
    HAL_GPIO_Init(OLED_GPIO_Port, &outputs);
    HAL_GPIO_Init(BUTTON_GPIO_Port, &button);
    HAL_NVIC_SetPriority(EXTI15_10_IRQn, 1, 0);
    HAL_NVIC_EnableIRQ(EXTI15_10_IRQn);
}

static void MX_DMA_Init(void)
{
    __HAL_RCC_DMA2_CLK_ENABLE();
    HAL_NVIC_SetPriority(DMA2_Stream2_IRQn, 0, 0);
    HAL_NVIC_EnableIRQ(DMA2_Stream2_IRQn);
}

static void MX_SPI1_Init(void)
{
    hspi1.Instance = SPI1;
    hspi1.Init = (SPI_InitTypeDef){
        .Mode = SPI_MODE_MASTER,
        .DataSize = SPI_DATASIZE_8BIT,
        .CLKPolarity = SPI_POLARITY_LOW,
        .CLKPhase = SPI_PHASE_1EDGE,
        .NSS = SPI_NSS_SOFT,
        .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_16,
        .FirstBit = SPI_FIRSTBIT_MSB,
    };
    if (HAL_SPI_Init(&hspi1) != HAL_OK)
        Error_Handler();
}

void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    if (pin == BUTTON_Pin)
        level = level % LEVELS + 1;
}

void Error_Handler(void)
{
    __disable_irq();
    while (1) {
    }
}

int main(void)
{
    HAL_Init();
    SystemClock_Config();
    MX_GPIO_Init();
    MX_DMA_Init();
    MX_SPI1_Init();
    display_init();
    while (1) {
        unsigned shown = level;
        display_show_level(shown);
        while (level == shown) {
        }
    }
}
