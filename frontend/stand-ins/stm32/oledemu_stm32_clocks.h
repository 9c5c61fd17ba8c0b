/* The clock tree of oledemu_stm32.h. The structs have the members of every family. A constant that names a divider or
 * a multiplier is that number, and one that names a source is an oledemu_stm32_clock_t. */
#ifndef OLEDEMU_STM32_CLOCKS_H
#define OLEDEMU_STM32_CLOCKS_H

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    OLEDEMU_CLOCK_DEFAULT,
    OLEDEMU_CLOCK_HSI,
    OLEDEMU_CLOCK_HSI_DIV2,
    OLEDEMU_CLOCK_HSI48,
    OLEDEMU_CLOCK_HSE,
    OLEDEMU_CLOCK_MSI,
    OLEDEMU_CLOCK_CSI,
    OLEDEMU_CLOCK_PLL,
    OLEDEMU_CLOCK_PLL2,
    OLEDEMU_CLOCK_PLL3,
    OLEDEMU_CLOCK_SYSCLK,
    OLEDEMU_CLOCK_PCLK,
    OLEDEMU_CLOCK_OTHER,
} oledemu_stm32_clock_t;

/* The family's header calls this before main(), with the values of the project's hal_conf.h or with 0. */
void oledemu_stm32_set_part(const char *family, uint32_t hse_hz, uint32_t hsi_hz, bool pll_halves_hsi);

#define RCC_OSCILLATORTYPE_HSE 0x01U
#define RCC_OSCILLATORTYPE_HSI 0x02U
#define RCC_OSCILLATORTYPE_MSI 0x10U
#define RCC_PLL_NONE 0U
#define RCC_PLL_OFF 1U
#define RCC_PLL_ON 2U
#define RCC_CLOCKTYPE_SYSCLK 0x01U
#define RCC_CLOCKTYPE_HCLK 0x02U
#define RCC_CLOCKTYPE_PCLK1 0x04U
#define RCC_CLOCKTYPE_PCLK2 0x08U
#define RCC_CLOCKTYPE_D3PCLK1 0x10U
#define RCC_PERIPHCLK_I2C1 0x01U
#define RCC_PERIPHCLK_I2C2 0x02U
#define RCC_PERIPHCLK_I2C3 0x04U
#define RCC_PERIPHCLK_I2C4 0x08U
#define RCC_PERIPHCLK_I2C123 0x07U
#define RCC_PERIPHCLK_SPI123 0x10U
#define RCC_PERIPHCLK_SPI45 0x20U
#define RCC_PERIPHCLK_SPI6 0x40U

typedef struct {
    uint32_t PLLState, PLLSource, PLLM, PLLN, PLLP, PLLQ, PLLR, PLLMUL, PLLDIV, PREDIV, PLLRGE, PLLVCOSEL, PLLFRACN;
} RCC_PLLInitTypeDef;

typedef struct {
    uint32_t OscillatorType, HSEState, HSEPredivValue, LSEState, HSIState, HSIDiv, HSICalibrationValue, HSI14State,
        HSI14CalibrationValue, HSI48State, LSIState, MSIState, MSICalibrationValue, MSIClockRange, CSIState,
        CSICalibrationValue;
    RCC_PLLInitTypeDef PLL;
} RCC_OscInitTypeDef;

typedef struct {
    uint32_t ClockType, SYSCLKSource, SYSCLKDivider, AHBCLKDivider, APB1CLKDivider, APB2CLKDivider, APB3CLKDivider,
        APB4CLKDivider;
} RCC_ClkInitTypeDef;

typedef struct {
    uint32_t PeriphClockSelection;
    uint32_t I2c1ClockSelection, I2c2ClockSelection, I2c3ClockSelection, I2c4ClockSelection, I2c123ClockSelection,
        Spi123ClockSelection, Spi45ClockSelection, Spi6ClockSelection;
    struct {
        uint32_t PLL2M, PLL2N, PLL2P, PLL2Q, PLL2R, PLL2RGE, PLL2VCOSEL, PLL2FRACN;
    } PLL2;
    struct {
        uint32_t PLL3M, PLL3N, PLL3P, PLL3Q, PLL3R, PLL3RGE, PLL3VCOSEL, PLL3FRACN;
    } PLL3;

    /* The rest is not read. */
    uint32_t Usart1ClockSelection, Usart2ClockSelection, Usart3ClockSelection, Usart16ClockSelection,
        Usart234578ClockSelection, Uart4ClockSelection, Uart5ClockSelection, Lpuart1ClockSelection, AdcClockSelection,
        Adc1ClockSelection, Adc12ClockSelection, Adc34ClockSelection, Adc345ClockSelection, RTCClockSelection,
        UsbClockSelection, USBClockSelection, Clk48ClockSelection, RngClockSelection, CkperClockSelection,
        Tim1ClockSelection, Tim2ClockSelection, Tim8ClockSelection, Tim15ClockSelection, Tim16ClockSelection,
        Tim17ClockSelection, Tim34ClockSelection, Lptim1ClockSelection, Lptim2ClockSelection;
    struct {
        uint32_t PLLSAI1Source, PLLSAI1M, PLLSAI1N, PLLSAI1P, PLLSAI1Q, PLLSAI1R, PLLSAI1ClockOut;
    } PLLSAI1;
    struct {
        uint32_t PLLI2SM, PLLI2SN, PLLI2SP, PLLI2SQ, PLLI2SR;
    } PLLI2S;
} RCC_PeriphCLKInitTypeDef;

extern uint32_t SystemCoreClock;

HAL_StatusTypeDef HAL_RCC_OscConfig(const RCC_OscInitTypeDef *oscillators);
HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *buses, uint32_t flash_latency);
HAL_StatusTypeDef HAL_RCCEx_PeriphCLKConfig(const RCC_PeriphCLKInitTypeDef *peripherals);
void HAL_RCC_GetClockConfig(RCC_ClkInitTypeDef *buses, uint32_t *flash_latency);
uint32_t HAL_RCC_GetSysClockFreq(void);
uint32_t HAL_RCC_GetHCLKFreq(void);
uint32_t HAL_RCC_GetPCLK1Freq(void);
uint32_t HAL_RCC_GetPCLK2Freq(void);

#ifdef __cplusplus
}
#endif
#endif
