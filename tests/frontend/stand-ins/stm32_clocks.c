/* The usual full-speed set-up of each family, and the rates that it is known to give. */
#include "tests/frontend/stand-ins/module.h"

#include <stm32f4xx_hal.h>

enum { MHZ = 1000000 };

#define ON_HSE .OscillatorType = RCC_OSCILLATORTYPE_HSE, .PLL.PLLState = RCC_PLL_ON, .PLL.PLLSource = RCC_PLLSOURCE_HSE
#define ON_HSI .OscillatorType = RCC_OSCILLATORTYPE_HSI, .PLL.PLLState = RCC_PLL_ON, .PLL.PLLSource = RCC_PLLSOURCE_HSI

static const struct {
    const char *family;
    RCC_OscInitTypeDef oscillators;
    RCC_ClkInitTypeDef dividers;
    uint32_t core_mhz, spi1_input_mhz, spi2_input_mhz;
} trees[] = {
    {"f0", {ON_HSI, .PLL.PLLMUL = RCC_PLL_MUL12, .PLL.PREDIV = RCC_PREDIV_DIV1}, {0}, 48, 48, 48},
    {"f0", {ON_HSI, .PLL.PLLMUL = RCC_PLL_MUL6, .PLL.PREDIV = RCC_PREDIV_DIV1}, {0}, 48, 48, 48},
    {"f1",
     {ON_HSE, .HSEPredivValue = RCC_HSE_PREDIV_DIV1, .PLL.PLLMUL = RCC_PLL_MUL9},
     {.APB1CLKDivider = RCC_HCLK_DIV2},
     72,
     72,
     36},
    {"f1",
     {.PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI_DIV2, .PLLMUL = RCC_PLL_MUL16}},
     {.APB1CLKDivider = RCC_HCLK_DIV2},
     64,
     64,
     32},
    {"f4",
     {ON_HSE, .PLL.PLLM = 8, .PLL.PLLN = 336, .PLL.PLLP = RCC_PLLP_DIV2, .PLL.PLLR = 7},
     {.APB1CLKDivider = RCC_HCLK_DIV4, .APB2CLKDivider = RCC_HCLK_DIV2},
     168,
     84,
     42},
    {"g0",
     {ON_HSI, .PLL.PLLM = RCC_PLLM_DIV1, .PLL.PLLN = 8, .PLL.PLLP = RCC_PLLP_DIV4, .PLL.PLLR = RCC_PLLR_DIV2},
     {.APB1CLKDivider = RCC_HCLK_DIV2},
     64,
     32,
     32},
    {"g4", {ON_HSI, .PLL.PLLM = RCC_PLLM_DIV4, .PLL.PLLN = 85, .PLL.PLLR = RCC_PLLR_DIV2}, {0}, 170, 170, 170},
    {"l4",
     {RCC_OSCILLATORTYPE_MSI, .MSIClockRange = RCC_MSIRANGE_6,
      .PLL = {RCC_PLL_ON, RCC_PLLSOURCE_MSI, 1, 40, RCC_PLLP_DIV7, .PLLR = RCC_PLLR_DIV2}},
     {0},
     80,
     80,
     80},
    {"h7",
     {ON_HSI, .HSIState = RCC_HSI_DIV1, .PLL.PLLM = 4, .PLL.PLLN = 60, .PLL.PLLP = 2, .PLL.PLLQ = 5},
     {.AHBCLKDivider = RCC_HCLK_DIV2, .APB1CLKDivider = RCC_APB1_DIV2},
     480,
     192,
     192},
};

static void start_tree(size_t index, oledemu_bus_t bus)
{
    RCC_ClkInitTypeDef buses = trees[index].dividers;
    buses.ClockType = RCC_CLOCKTYPE_SYSCLK | RCC_CLOCKTYPE_HCLK | RCC_CLOCKTYPE_PCLK1 | RCC_CLOCKTYPE_PCLK2;
    buses.SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK;
    connect_display(bus, (oledemu_wiring_t){0});
    oledemu_stm32_set_part(trees[index].family, 8 * MHZ, 0, false);
    ck_assert_int_eq(HAL_RCC_OscConfig(&trees[index].oscillators), HAL_OK);
    ck_assert_int_eq(HAL_RCC_ClockConfig(&buses, FLASH_LATENCY_2), HAL_OK);
}

static void start_family(const char *family, oledemu_bus_t bus)
{
    size_t index = 0;
    while (strcmp(trees[index].family, family) != 0)
        index++;
    start_tree(index, bus);
}

static uint32_t spi_rate(SPI_TypeDef *instance)
{
    SPI_HandleTypeDef handle = {instance, .Init.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_32};
    HAL_SPI_Transmit(&handle, (uint8_t[]){0xE3}, 1, 10);
    return oledemu_clock_hz(oled);
}

static uint32_t i2c_rate(uint32_t timing)
{
    I2C_HandleTypeDef handle = {I2C1, .Init.Timing = timing};
    HAL_I2C_IsDeviceReady(&handle, 0x78, 1, 10);
    return oledemu_clock_hz(oled);
}

START_TEST(the_tree_gives_the_spi_rate)
{
    for (size_t i = 0; i < LENGTH(trees); i++) {
        start_tree(i, OLEDEMU_SPI4);
        ck_assert_uint_eq(SystemCoreClock, trees[i].core_mhz * MHZ);
        ck_assert_uint_eq(spi_rate(SPI1), trees[i].spi1_input_mhz * MHZ / 32);
        ck_assert_uint_eq(spi_rate(SPI2), trees[i].spi2_input_mhz * MHZ / 32);
    }
    HAL_RCCEx_PeriphCLKConfig(&(RCC_PeriphCLKInitTypeDef){RCC_PERIPHCLK_SPI2,
                                                          .Spi123ClockSelection = RCC_SPI123CLKSOURCE_PLL2,
                                                          .PLL2 = {.PLL2M = 32, .PLL2N = 128, .PLL2P = 4}});
    ck_assert_uint_eq(spi_rate(SPI2), 64 * MHZ / 32);
}

/* The values at 8 and 48 MHz are ST's examples, which leave room for slow edges. The others are from CubeMX. */
START_TEST(timing_gives_the_i2c_rate)
{
    start_family("f0", OLEDEMU_I2C);
    ck_assert_uint_eq(i2c_rate(0x10420F13), 100000);
    ck_assert_uint_eq(i2c_rate(0x00310309), 400000);
    HAL_RCCEx_PeriphCLKConfig(
        &(RCC_PeriphCLKInitTypeDef){RCC_PERIPHCLK_I2C1, .I2c1ClockSelection = RCC_I2C1CLKSOURCE_SYSCLK});
    ck_assert_uint_eq(i2c_rate(0xB0420F13), 100000);
    ck_assert_uint_eq(i2c_rate(0x50330309), 400000);
    ck_assert(!oledemu_found(oled, "timing.clock-cycle"));
    ck_assert_uint_gt(i2c_rate(0x00310309), 1000000); /* the value for 8 MHz, at 48 */
    start_family("g4", OLEDEMU_I2C);
    ck_assert_uint_eq(i2c_rate(0x40B285C2) / 1000, 100);
    start_family("l4", OLEDEMU_I2C);
    ck_assert_uint_eq(i2c_rate(0x00702991), 400000);
    ck_assert_uint_eq(i2c_rate(0x00300F33), 1000000);
}

START_TEST(a_tree_that_is_not_known_fails_no_test)
{
    connect_display(OLEDEMU_SPI4, (oledemu_wiring_t){0});
    HAL_RCC_OscConfig(&(RCC_OscInitTypeDef){ON_HSE, .PLL.PLLM = 8, .PLL.PLLN = 336, .PLL.PLLP = 2}); /* no HSE_VALUE */
    HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){RCC_CLOCKTYPE_SYSCLK, .SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK}, 0);
    ck_assert_uint_eq(spi_rate(SPI1), MHZ);
}

static TIM_HandleTypeDef timer = {TIM3, .Init = {.Prescaler = 8400 - 1, .Period = 100 - 1}};
static unsigned ticks, handled, overflows;

void SysTick_Handler(void)
{
    ticks++;
}

void TIM3_IRQHandler(void)
{
    handled++;
    HAL_TIM_IRQHandler(&timer);
}

void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *handle)
{
    overflows += handle == &timer;
}

/* APB1 runs at 42 MHz, and its timers at 84. */
START_TEST(timers_and_the_tick_run_the_projects_handlers)
{
    start_family("f4", OLEDEMU_I2C);
    HAL_TIM_Base_Init(&timer);
    HAL_NVIC_EnableIRQ(TIM3_IRQn);
    HAL_TIM_Base_Start_IT(&timer);
    HAL_Delay(104);
    ck_assert(ticks == 105 && handled == 10 && overflows == 10);
    ck_assert_uint_eq(__HAL_TIM_GET_COUNTER(&timer), 50);
    DWT->CYCCNT = 0;
    __disable_irq();
    HAL_Delay(9);
    ck_assert_uint_eq(overflows, 10);
    __enable_irq();
    ck_assert_uint_eq(overflows, 11);
    ck_assert_uint_eq((DWT->CYCCNT + 1000) / 168000, 10);
}

START_TEST(the_calendar_and_flash_keep_what_is_written)
{
    RTC_HandleTypeDef rtc = {0};
    RTC_DateTypeDef date = {.Year = 0x24, .Month = RTC_MONTH_FEBRUARY, .Date = 0x28};
    RTC_TimeTypeDef time = {.Hours = 23, .Minutes = 59, .Seconds = 58};
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.strict = true});
    HAL_RTC_SetTime(&rtc, &time, RTC_FORMAT_BIN);
    HAL_RTC_SetDate(&rtc, &date, RTC_FORMAT_BCD);
    HAL_Delay(14000);
    HAL_RTC_GetTime(&rtc, &time, RTC_FORMAT_BCD);
    HAL_RTC_GetDate(&rtc, &date, RTC_FORMAT_BIN);
    ck_assert(time.Seconds == 0x12 && date.Date == 29 && date.WeekDay == RTC_WEEKDAY_THURSDAY);
    ck_assert_int_eq(HAL_FLASH_Program(FLASH_TYPEPROGRAM_HALFWORD, 0x0800FC00, 0x1234), HAL_OK);
    ck_assert_uint_eq(*(volatile uint32_t *)0x0800FC00, 0xFFFF1234);
    ck_assert_int_eq(HAL_FLASH_Program(FLASH_TYPEPROGRAM_WORD, 0x20000000, 0), HAL_ERROR);
}

SUITE(stm32_clocks, the_tree_gives_the_spi_rate, timing_gives_the_i2c_rate, a_tree_that_is_not_known_fails_no_test,
      timers_and_the_tick_run_the_projects_handlers, the_calendar_and_flash_keep_what_is_written)
