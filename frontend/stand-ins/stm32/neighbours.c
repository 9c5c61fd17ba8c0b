/* The UARTs, the ADCs and the real-time clock. */
#include "frontend/stand-ins/stm32/hal.h"

#include <string.h>
#include <time.h>

enum { ASSUMED_BAUD = 115200, UART_BITS_PER_BYTE = 10, ADC_RANKS = 16 };

/* How long a sequence of conversions takes. Shorter would be truer, and would only make the test slower. */
#define ADC_SEQUENCE_PS OLEDEMU_MS

#define START_OF_2000 ((time_t)946684800)

USART_TypeDef oledemu_stm32_uarts[11];
ADC_TypeDef oledemu_stm32_adcs[6];

typedef struct {
    ADC_HandleTypeDef *handle;
    uint32_t channels[ADC_RANKS];
    unsigned rank_count, next_rank;
    void *values; /* for DMA */
    uint32_t value_count;
    board_timer_t sequence;
} adc_t;

static struct {
    board_timer_t uart_ends[LENGTH(oledemu_stm32_uarts)];
    adc_t adcs[LENGTH(oledemu_stm32_adcs)];
    time_t rtc_offset_s;
} neighbours;

EMPTY_CALLBACK(HAL_UART_MspInit, UART_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_UART_TxCpltCallback, UART_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_ADC_MspInit, ADC_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_ADC_ConvCpltCallback, ADC_HandleTypeDef *, handle)

void hal_reset_neighbours(void)
{
    memset(&neighbours, 0, sizeof neighbours);
}

/* ---- UART ---- */

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    hal_port_in_set_up = handle;
    if (handle->gState == HAL_UART_STATE_RESET)
        HAL_UART_MspInit(handle);
    hal_port_in_set_up = NULL;
    handle->gState = handle->RxState = HAL_UART_STATE_READY;
    return HAL_OK;
}

HAL_UART_StateTypeDef HAL_UART_GetState(const UART_HandleTypeDef *handle)
{
    board_poll();
    return handle->gState;
}

/* Gives when the last byte will have gone. */
static uint64_t print(const UART_HandleTypeDef *handle, const uint8_t *bytes, uint16_t count)
{
    uint32_t baud = handle->Init.BaudRate ? handle->Init.BaudRate : ASSUMED_BAUD;
    board_print(bytes, count);
    return board_deadline(count, UART_BITS_PER_BYTE * OLEDEMU_S / baud);
}

static HAL_StatusTypeDef check_uart(const UART_HandleTypeDef *handle, const uint8_t *bytes, uint16_t count)
{
    board_poll();
    return !handle || !bytes || !count ? HAL_ERROR : handle->gState == HAL_UART_STATE_BUSY_TX ? HAL_BUSY : HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *handle, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout_ms)
{
    (void)timeout_ms;
    HAL_StatusTypeDef status = check_uart(handle, bytes, count);
    if (status == HAL_OK)
        board_wait_for((board_wait_t){.until_ps = print(handle, bytes, count)});
    return status;
}

static void end_sending(void *handle)
{
    ((UART_HandleTypeDef *)handle)->gState = HAL_UART_STATE_READY;
    HAL_UART_TxCpltCallback(handle);
}

HAL_StatusTypeDef HAL_UART_Transmit_IT(UART_HandleTypeDef *handle, const uint8_t *bytes, uint16_t count)
{
    HAL_StatusTypeDef status = check_uart(handle, bytes, count);
    if (status != HAL_OK)
        return status;
    board_timer_t *end = &neighbours.uart_ends[INDEX_OF(handle->Instance, oledemu_stm32_uarts)];
    end->fire = end_sending;
    end->context = handle;
    handle->gState = HAL_UART_STATE_BUSY_TX;
    board_schedule(end, print(handle, bytes, count));
    return HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *handle, uint8_t *bytes, uint16_t count, uint32_t timeout_ms)
{
    if (check_uart(handle, bytes, count) == HAL_ERROR)
        return HAL_ERROR;
    board_wait_for((board_wait_t){.until_ps = hal_deadline(timeout_ms, 1)});
    return HAL_TIMEOUT;
}

/* ---- ADC ---- */

static adc_t *adc_of(const ADC_HandleTypeDef *handle)
{
    return &neighbours.adcs[INDEX_OF(handle->Instance, oledemu_stm32_adcs)];
}

HAL_StatusTypeDef HAL_ADC_Init(ADC_HandleTypeDef *handle)
{
    if (handle)
        HAL_ADC_MspInit(handle);
    return handle ? HAL_OK : HAL_ERROR;
}

HAL_StatusTypeDef HAL_ADC_ConfigChannel(ADC_HandleTypeDef *handle, const ADC_ChannelConfTypeDef *channel)
{
    adc_t *adc = adc_of(handle);
    uint32_t rank = channel->Rank ? channel->Rank : adc->rank_count % ADC_RANKS + 1;
    if (rank <= ADC_RANKS) {
        adc->channels[rank - 1] = channel->Channel;
        adc->rank_count = rank > adc->rank_count ? rank : adc->rank_count;
        adc->next_rank = 0;
    }
    return HAL_OK;
}

uint32_t HAL_ADC_GetValue(const ADC_HandleTypeDef *handle)
{
    adc_t *adc = adc_of(handle);
    uint32_t channel = adc->channels[adc->next_rank], bits = handle->Init.Resolution;
    adc->next_rank = adc->next_rank + 1 < adc->rank_count ? adc->next_rank + 1 : 0;
    return board_read_analog(channel, bits && bits <= 16 ? bits : 12);
}

static void end_sequence(void *context)
{
    adc_t *adc = context;
    const DMA_HandleTypeDef *dma = adc->values ? adc->handle->DMA_Handle : NULL;
    uint32_t value_bytes = dma && dma->Init.MemDataAlignment ? dma->Init.MemDataAlignment : 2;
    for (uint32_t i = 0; adc->values && i < adc->value_count * value_bytes; i += value_bytes) {
        uint32_t value = HAL_ADC_GetValue(adc->handle);
        for (uint32_t byte = 0; byte < value_bytes; byte++)
            ((uint8_t *)adc->values)[i + byte] = (uint8_t)(value >> 8 * byte);
    }
    if (dma ? dma->Init.Mode == DMA_CIRCULAR : adc->handle->Init.ContinuousConvMode)
        board_schedule(&adc->sequence, board_deadline(1, ADC_SEQUENCE_PS));
    HAL_ADC_ConvCpltCallback(adc->handle);
}

HAL_StatusTypeDef HAL_ADC_Start_DMA(ADC_HandleTypeDef *handle, uint32_t *values, uint32_t count)
{
    adc_t *adc = adc_of(handle);
    HAL_ADC_Stop(handle);
    adc->handle = handle;
    adc->values = values;
    adc->value_count = count;
    adc->sequence = (board_timer_t){.fire = end_sequence, .context = adc};
    board_schedule(&adc->sequence, board_deadline(board_is_in_interrupt(), ADC_SEQUENCE_PS));
    board_poll();
    return HAL_OK;
}

HAL_StatusTypeDef HAL_ADC_Start_IT(ADC_HandleTypeDef *handle)
{
    return HAL_ADC_Start_DMA(handle, NULL, 0);
}

HAL_StatusTypeDef HAL_ADC_Stop(ADC_HandleTypeDef *handle)
{
    board_cancel(&adc_of(handle)->sequence);
    adc_of(handle)->next_rank = 0;
    return HAL_OK;
}

/* ---- RTC ---- */

#ifdef _WIN32
#define timegm _mkgmtime
#endif

static struct tm read_calendar(void)
{
    board_poll();
    return *gmtime(&(time_t){START_OF_2000 + neighbours.rtc_offset_s + (time_t)(board_now() / OLEDEMU_S)});
}

static HAL_StatusTypeDef write_calendar(struct tm calendar)
{
    neighbours.rtc_offset_s = timegm(&calendar) - START_OF_2000 - (time_t)(board_now() / OLEDEMU_S);
    return HAL_OK;
}

static int decoded(uint8_t value, uint32_t format)
{
    return format == RTC_FORMAT_BCD ? value / 16 * 10 + value % 16 : value;
}

static uint8_t encoded(int value, uint32_t format)
{
    return (uint8_t)(format == RTC_FORMAT_BCD ? value / 10 * 16 + value % 10 : value);
}

HAL_StatusTypeDef HAL_RTC_SetTime(RTC_HandleTypeDef *handle, const RTC_TimeTypeDef *time, uint32_t format)
{
    (void)handle;
    struct tm calendar = read_calendar();
    calendar.tm_hour = decoded(time->Hours, format);
    calendar.tm_min = decoded(time->Minutes, format);
    calendar.tm_sec = decoded(time->Seconds, format);
    return write_calendar(calendar);
}

/* RTC_MONTH_OCTOBER and those after it are BCD in either format. */
HAL_StatusTypeDef HAL_RTC_SetDate(RTC_HandleTypeDef *handle, const RTC_DateTypeDef *date, uint32_t format)
{
    (void)handle;
    struct tm calendar = read_calendar();
    calendar.tm_year = 100 + decoded(date->Year, format);
    calendar.tm_mon = decoded(date->Month, RTC_FORMAT_BCD) - 1;
    calendar.tm_mday = decoded(date->Date, format);
    return write_calendar(calendar);
}

HAL_StatusTypeDef HAL_RTC_GetTime(const RTC_HandleTypeDef *handle, RTC_TimeTypeDef *time, uint32_t format)
{
    (void)handle;
    struct tm calendar = read_calendar();
    *time = (RTC_TimeTypeDef){.Hours = encoded(calendar.tm_hour, format),
                              .Minutes = encoded(calendar.tm_min, format),
                              .Seconds = encoded(calendar.tm_sec, format)};
    return HAL_OK;
}

HAL_StatusTypeDef HAL_RTC_GetDate(const RTC_HandleTypeDef *handle, RTC_DateTypeDef *date, uint32_t format)
{
    (void)handle;
    struct tm calendar = read_calendar();
    *date = (RTC_DateTypeDef){.WeekDay = (uint8_t)(calendar.tm_wday ? calendar.tm_wday : 7),
                              .Month = encoded(calendar.tm_mon + 1, format),
                              .Date = encoded(calendar.tm_mday, format),
                              .Year = encoded(calendar.tm_year % 100, format)};
    return HAL_OK;
}
