#include "frontend/stand-ins/stm32/hal.h"

/* Every controller takes this, so a rate that is not known cannot fail a test. */
enum { ASSUMED_SPI_HZ = 1000000 };

SPI_TypeDef oledemu_stm32_spis[6];

EMPTY_CALLBACK(HAL_SPI_TxCpltCallback, SPI_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_SPI_RxCpltCallback, SPI_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_SPI_TxRxCpltCallback, SPI_HandleTypeDef *, handle)

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    *handle = (SPI_HandleTypeDef){.Instance = handle->Instance, .Init = handle->Init, .State = HAL_SPI_STATE_READY};
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *handle)
{
    if (handle)
        handle->State = HAL_SPI_STATE_RESET;
    return handle ? HAL_OK : HAL_ERROR;
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *handle)
{
    board_poll();
    return handle && handle->State ? handle->State : HAL_SPI_STATE_READY;
}

uint32_t HAL_SPI_GetError(const SPI_HandleTypeDef *handle)
{
    return handle ? handle->ErrorCode : HAL_SPI_ERROR_NONE;
}

/* A job's kind is the state that the port is in while it runs. */
static HAL_StatusTypeDef check_port(const job_t *job)
{
    const SPI_HandleTypeDef *handle = job->port;
    if (handle && handle->State > HAL_SPI_STATE_READY) {
        board_poll();
        return HAL_BUSY;
    }
    bool has_buffers = job->sent && (job->received || job->kind == HAL_SPI_STATE_BUSY_TX);
    return handle && has_buffers && job->count ? HAL_OK : HAL_ERROR;
}

static HAL_StatusTypeDef shift(const job_t *job, uint64_t deadline_ps)
{
    SPI_HandleTypeDef *handle = job->port;
    const SPI_InitTypeDef *init = &handle->Init;
    uint32_t clock_hz = board.modules[0].wiring.spi_input_hz >> (1 + (init->BaudRatePrescaler >> 3 & 7));
    unsigned word_bits = init->DataSize ? 1 + (init->DataSize >> 8 & 15) : 8;
    transfer_result_t result = board_spi(&(spi_transfer_t){
        .port = handle,
        .clock_hz = clock_hz ? clock_hz : ASSUMED_SPI_HZ,
        .deadline_ps = clock_hz ? deadline_ps : BOARD_NEVER,
        .word_bits = word_bits,
        .idles_high = init->CLKPolarity == SPI_POLARITY_HIGH,
        .samples_second_edge = init->CLKPhase == SPI_PHASE_2EDGE,
        .lsb_first = init->FirstBit == SPI_FIRSTBIT_LSB,
        .drives_cs = init->NSS == SPI_NSS_HARD_OUTPUT,
        .wide = word_bits > 8,
        .sent = job->sent,
        .received = job->received,
        .count = job->count,
    });
    handle->State = HAL_SPI_STATE_READY;
    handle->ErrorCode = result == TRANSFER_DONE ? HAL_SPI_ERROR_NONE : HAL_SPI_ERROR_FLAG;
    return result == TRANSFER_DONE ? HAL_OK : HAL_TIMEOUT;
}

static HAL_StatusTypeDef shift_now(job_t job, uint32_t timeout_ms)
{
    HAL_StatusTypeDef status = check_port(&job);
    return status == HAL_OK ? shift(&job, hal_deadline(timeout_ms)) : status;
}

static void shift_and_call_back(const job_t *job)
{
    shift(job, BOARD_NEVER);
    if (job->kind == HAL_SPI_STATE_BUSY_TX)
        HAL_SPI_TxCpltCallback(job->port);
    else if (job->kind == HAL_SPI_STATE_BUSY_RX)
        HAL_SPI_RxCpltCallback(job->port);
    else
        HAL_SPI_TxRxCpltCallback(job->port);
}

static HAL_StatusTypeDef shift_later(job_t job)
{
    HAL_StatusTypeDef status = check_port(&job);
    if (status != HAL_OK || !board_has_room_for_job())
        return status == HAL_OK ? HAL_BUSY : status;
    ((SPI_HandleTypeDef *)job.port)->State = (HAL_SPI_StateTypeDef)job.kind;
    job.run = shift_and_call_back;
    board_start_job(&job);
    return HAL_OK;
}

static job_t spi_job(SPI_HandleTypeDef *handle, HAL_SPI_StateTypeDef kind, const uint8_t *sent, uint8_t *received,
                     uint16_t count)
{
    return (job_t){.port = handle, .kind = kind, .sent = sent, .received = received, .count = count};
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count, uint32_t timeout_ms)
{
    return shift_now(spi_job(handle, HAL_SPI_STATE_BUSY_TX, words, NULL, count), timeout_ms);
}

/* A master has to send in order to receive, and the HAL sends what the buffer holds. */
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count, uint32_t timeout_ms)
{
    return shift_now(spi_job(handle, HAL_SPI_STATE_BUSY_RX, words, words, count), timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                          uint16_t count, uint32_t timeout_ms)
{
    return shift_now(spi_job(handle, HAL_SPI_STATE_BUSY_TX_RX, sent, received, count), timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count)
{
    return shift_later(spi_job(handle, HAL_SPI_STATE_BUSY_TX, words, NULL, count));
}

HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count)
{
    return shift_later(spi_job(handle, HAL_SPI_STATE_BUSY_RX, words, words, count));
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                             uint16_t count)
{
    return shift_later(spi_job(handle, HAL_SPI_STATE_BUSY_TX_RX, sent, received, count));
}
