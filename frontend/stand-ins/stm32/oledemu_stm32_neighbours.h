/* The peripherals that a display project has beside its bus, as far as they steer what it draws. As in the HAL, each
 * is declared only if the project's hal_conf.h enables it. */
#ifndef OLEDEMU_STM32_NEIGHBOURS_H
#define OLEDEMU_STM32_NEIGHBOURS_H

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(bugprone-reserved-identifier): these are the HAL's names. */

/* ---- Timers count up, and interrupt as they overflow. Their channels lead nowhere ---- */
#ifdef HAL_TIM_MODULE_ENABLED

typedef struct {
    volatile uint32_t CNT, PSC, ARR, RCR, CCR1, CCR2, CCR3, CCR4, CCR5, CCR6, EGR, SR;
} TIM_TypeDef;

extern TIM_TypeDef oledemu_stm32_timers[25]; /* by number */

typedef struct {
    uint32_t Prescaler, CounterMode, Period, ClockDivision, RepetitionCounter, AutoReloadPreload;
} TIM_Base_InitTypeDef;

typedef struct __TIM_HandleTypeDef {
    TIM_TypeDef *Instance;
    TIM_Base_InitTypeDef Init;
    uint32_t Channel, State;
    DMA_HandleTypeDef *hdma[7];
} TIM_HandleTypeDef;

#define TIM_IT_UPDATE 1U
#define TIM_FLAG_UPDATE 1U

HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_TIM_Base_Stop(TIM_HandleTypeDef *handle);
void HAL_TIM_IRQHandler(TIM_HandleTypeDef *handle);
void HAL_TIM_Base_MspInit(TIM_HandleTypeDef *handle);
void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *handle);
uint32_t __HAL_TIM_GET_COUNTER(const TIM_HandleTypeDef *handle);
void __HAL_TIM_SET_COUNTER(TIM_HandleTypeDef *handle, uint32_t count);
void oledemu_stm32_enable_timer_interrupts(TIM_HandleTypeDef *handle, uint32_t interrupts, bool enabled);

#define HAL_TIM_Base_Stop_IT HAL_TIM_Base_Stop
#define __HAL_TIM_ENABLE HAL_TIM_Base_Start
#define __HAL_TIM_DISABLE HAL_TIM_Base_Stop
#define __HAL_TIM_ENABLE_IT(handle, interrupts) oledemu_stm32_enable_timer_interrupts(handle, interrupts, true)
#define __HAL_TIM_DISABLE_IT(handle, interrupts) oledemu_stm32_enable_timer_interrupts(handle, interrupts, false)
#define __HAL_TIM_GET_FLAG(handle, flags) (((handle)->Instance->SR & (flags)) == (flags))
#define __HAL_TIM_CLEAR_FLAG(handle, flags) ((handle)->Instance->SR &= ~(flags))
#define __HAL_TIM_CLEAR_IT __HAL_TIM_CLEAR_FLAG
#define __HAL_TIM_GET_COMPARE(handle, channel) ((&(handle)->Instance->CCR1)[(channel) / 4 % 6])
#define __HAL_TIM_SET_COMPARE(handle, channel, value) (__HAL_TIM_GET_COMPARE(handle, channel) = (value))
#define __HAL_TIM_GET_AUTORELOAD(handle) ((handle)->Instance->ARR)
#define __HAL_TIM_SET_AUTORELOAD(handle, value) ((handle)->Instance->ARR = (handle)->Init.Period = (value))
#define __HAL_TIM_SET_PRESCALER(handle, value) ((handle)->Instance->PSC = (value))
#define __HAL_TIM_GetCounter __HAL_TIM_GET_COUNTER
#define __HAL_TIM_SetCounter __HAL_TIM_SET_COUNTER
#define __HAL_TIM_SetCompare __HAL_TIM_SET_COMPARE

#endif

/* ---- A UART prints what it sends, and receives nothing ---- */
#ifdef HAL_UART_MODULE_ENABLED

typedef struct {
    char no_registers;
} USART_TypeDef;

extern USART_TypeDef oledemu_stm32_uarts[11]; /* by number, with LPUART1 first */

typedef struct {
    uint32_t BaudRate, WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling, OneBitSampling, ClockPrescaler;
} UART_InitTypeDef;

typedef enum {
    HAL_UART_STATE_RESET = 0x00,
    HAL_UART_STATE_READY = 0x20,
    HAL_UART_STATE_BUSY_TX = 0x21,
    HAL_UART_STATE_BUSY_RX = 0x22,
} HAL_UART_StateTypeDef;

typedef struct __UART_HandleTypeDef {
    USART_TypeDef *Instance;
    UART_InitTypeDef Init;
    struct {
        uint32_t AdvFeatureInit, TxPinLevelInvert, RxPinLevelInvert, DataInvert, Swap, OverrunDisable,
            DMADisableonRxError, AutoBaudRateEnable, AutoBaudRateMode, MSBFirst;
    } AdvancedInit;
    uint32_t FifoMode;
    volatile HAL_UART_StateTypeDef gState, RxState;
    volatile uint32_t ErrorCode;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
} UART_HandleTypeDef;

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *handle);
HAL_UART_StateTypeDef HAL_UART_GetState(const UART_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *handle, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout_ms);
HAL_StatusTypeDef HAL_UART_Transmit_IT(UART_HandleTypeDef *handle, const uint8_t *bytes, uint16_t count);
HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *handle, uint8_t *bytes, uint16_t count, uint32_t timeout_ms);
void HAL_UART_MspInit(UART_HandleTypeDef *handle);
void HAL_UART_TxCpltCallback(UART_HandleTypeDef *handle);

#define HAL_UART_Transmit_DMA HAL_UART_Transmit_IT
#define HAL_HalfDuplex_Init HAL_UART_Init

#endif

/* ---- An ADC reads the voltages of --input, which are 0 unless given ---- */
#ifdef HAL_ADC_MODULE_ENABLED

typedef struct {
    char no_registers;
} ADC_TypeDef;

extern ADC_TypeDef oledemu_stm32_adcs[6]; /* by number */

/* Resolution is the number of bits, or 0 for 12. */
typedef struct {
    uint32_t ClockPrescaler, Resolution, DataAlign, GainCompensation, ScanConvMode, EOCSelection, LowPowerAutoWait,
        LowPowerAutoPowerOff, LowPowerFrequencyMode, ContinuousConvMode, NbrOfConversion, DiscontinuousConvMode,
        NbrOfDiscConversion, ExternalTrigConv, ExternalTrigConvEdge, DMAContinuousRequests, ConversionDataManagement,
        Overrun, LeftBitShift, OversamplingMode, SamplingTime, SamplingTimeCommon, SamplingTimeCommon1,
        SamplingTimeCommon2, TriggerFrequencyMode;
    struct {
        uint32_t Ratio, RightBitShift, TriggeredMode, OversamplingStopReset;
    } Oversampling, Oversample;
} ADC_InitTypeDef;

typedef struct __ADC_HandleTypeDef {
    ADC_TypeDef *Instance;
    ADC_InitTypeDef Init;
    DMA_HandleTypeDef *DMA_Handle;
} ADC_HandleTypeDef;

/* Rank counts from 1. With 0, the channel goes after those that there are. */
typedef struct {
    uint32_t Channel, Rank, SamplingTime, SingleDiff, OffsetNumber, Offset, OffsetSignedSaturation;
} ADC_ChannelConfTypeDef;

HAL_StatusTypeDef HAL_ADC_Init(ADC_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_ADC_ConfigChannel(ADC_HandleTypeDef *handle, const ADC_ChannelConfTypeDef *channel);
HAL_StatusTypeDef HAL_ADC_Start_IT(ADC_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_ADC_Start_DMA(ADC_HandleTypeDef *handle, uint32_t *values, uint32_t count);
HAL_StatusTypeDef HAL_ADC_Stop(ADC_HandleTypeDef *handle);
uint32_t HAL_ADC_GetValue(const ADC_HandleTypeDef *handle);
void HAL_ADC_MspInit(ADC_HandleTypeDef *handle);
void HAL_ADC_ConvCpltCallback(ADC_HandleTypeDef *handle);

#define HAL_ADC_Stop_IT HAL_ADC_Stop
#define HAL_ADC_Stop_DMA HAL_ADC_Stop

#endif

/* ---- The real-time clock starts on 1 January 2000, and has no alarms ---- */
#ifdef HAL_RTC_MODULE_ENABLED

#define RTC_FORMAT_BIN 0U
#define RTC_FORMAT_BCD 1U

typedef struct {
    const void *Instance;
    struct {
        uint32_t HourFormat, AsynchPrediv, SynchPrediv, OutPut, OutPutRemap, OutPutPolarity, OutPutType, OutPutPullUp;
    } Init;
} RTC_HandleTypeDef;

typedef struct {
    uint8_t Hours, Minutes, Seconds, TimeFormat;
    uint32_t SubSeconds, SecondFraction, DayLightSaving, StoreOperation;
} RTC_TimeTypeDef;

typedef struct {
    uint8_t WeekDay, Month, Date, Year;
} RTC_DateTypeDef;

HAL_StatusTypeDef HAL_RTC_SetTime(RTC_HandleTypeDef *handle, const RTC_TimeTypeDef *time, uint32_t format);
HAL_StatusTypeDef HAL_RTC_SetDate(RTC_HandleTypeDef *handle, const RTC_DateTypeDef *date, uint32_t format);
HAL_StatusTypeDef HAL_RTC_GetTime(const RTC_HandleTypeDef *handle, RTC_TimeTypeDef *time, uint32_t format);
HAL_StatusTypeDef HAL_RTC_GetDate(const RTC_HandleTypeDef *handle, RTC_DateTypeDef *date, uint32_t format);

#endif

/* NOLINTEND(bugprone-reserved-identifier) */

#ifdef __cplusplus
}
#endif
#endif
