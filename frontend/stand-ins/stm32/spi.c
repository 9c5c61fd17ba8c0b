#include "frontend/stand-ins/stm32/hal.h"

/* Every controller takes this, so a rate that is not known cannot fail a test. */
enum { ASSUMED_SPI_HZ = 1000000 };

/* The data register and the shift register. The driver waits for these with a timeout of its own. */
enum { BUFFERED_WORDS = 2 };

/* A transfer's kind is the state that the port is in meanwhile, and this bit. */
enum { USES_DMA = 0x100 };

SPI_TypeDef oledemu_stm32_spis[6];

EMPTY_CALLBACK(HAL_SPI_MspInit, SPI_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_SPI_MspDeInit, SPI_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_SPI_TxCpltCallback, SPI_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_SPI_RxCpltCallback, SPI_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_SPI_TxRxCpltCallback, SPI_HandleTypeDef *, handle)

static void *port_of(const SPI_HandleTypeDef *handle)
{
    return handle->Instance ? (void *)handle->Instance : (void *)handle;
}

static void enter_state(SPI_HandleTypeDef *handle, HAL_SPI_StateTypeDef state)
{
    board_abort_transfers(port_of(handle));
    handle->State = state;
    handle->ErrorCode = HAL_SPI_ERROR_NONE;
    handle->oledemu_was_stopped = state == HAL_SPI_STATE_RESET;
}

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    hal_port_in_set_up = port_of(handle);
    if (handle->State == HAL_SPI_STATE_RESET)
        HAL_SPI_MspInit(handle);
    hal_port_in_set_up = NULL;
    enter_state(handle, HAL_SPI_STATE_READY);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    enter_state(handle, HAL_SPI_STATE_RESET);
    HAL_SPI_MspDeInit(handle);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Abort(SPI_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    enter_state(handle, HAL_SPI_STATE_READY);
    hal_release_dma(handle->hdmatx);
    hal_release_dma(handle->hdmarx);
    return HAL_OK;
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *handle)
{
    board_poll();
    return handle && (handle->State || handle->oledemu_was_stopped || board_is_strict()) ? handle->State
                                                                                         : HAL_SPI_STATE_READY;
}

uint32_t HAL_SPI_GetError(const SPI_HandleTypeDef *handle)
{
    return handle ? handle->ErrorCode : HAL_SPI_ERROR_NONE;
}

FlagStatus __HAL_SPI_GET_FLAG(const SPI_HandleTypeDef *handle, uint32_t flag) /* NOLINT(bugprone-reserved-identifier) */
{
    board_poll();
    return flag == (board_is_port_busy(port_of(handle)) ? SPI_FLAG_BSY : SPI_FLAG_TXE) ? SET : RESET;
}

static HAL_SPI_StateTypeDef state_of(const transfer_t *transfer)
{
    return (HAL_SPI_StateTypeDef)(transfer->kind & ~(unsigned)USES_DMA);
}

static DMA_HandleTypeDef *dma_of(const transfer_t *transfer)
{
    const SPI_HandleTypeDef *handle = transfer->handle;
    return state_of(transfer) == HAL_SPI_STATE_BUSY_TX ? handle->hdmatx : handle->hdmarx;
}

/* With a rate that is not known, no timeout can be judged. */
static void read_settings(transfer_t *transfer)
{
    static const char *const names[] = {"SPI1", "SPI2", "SPI3", "SPI4", "SPI5", "SPI6"};
    SPI_HandleTypeDef *handle = transfer->handle;
    const SPI_InitTypeDef *init = &handle->Init;
    unsigned index = (unsigned)INDEX_OF(handle->Instance, oledemu_stm32_spis);
    uint32_t input_hz = board_wiring()->spi_input_hz;
    input_hz = input_hz || !handle->Instance ? input_hz : hal_spi_input_hz(index + 1);
    uint32_t clock_hz = input_hz >> (1 + (init->BaudRatePrescaler >> 3 & 7));
    transfer->port = port_of(handle);
    transfer->port_name = handle->Instance ? names[index] : "the SPI port";
    transfer->clock_hz = clock_hz ? clock_hz : ASSUMED_SPI_HZ;
    transfer->deadline_ps = clock_hz ? transfer->deadline_ps : BOARD_NEVER;
    transfer->spi = (spi_settings_t){
        .word_bits = init->DataSize ? 1 + (init->DataSize >> 8 & 15) : 8,
        .idles_high = init->CLKPolarity == SPI_POLARITY_HIGH,
        .samples_second_edge = init->CLKPhase == SPI_PHASE_2EDGE,
        .lsb_first = init->FirstBit == SPI_FIRSTBIT_LSB,
        .drives_cs = init->NSS == SPI_NSS_HARD_OUTPUT && !board_is_strict(),
        .buffered_words = BUFFERED_WORDS,
    };
    transfer->word_bytes = transfer->spi.word_bits > 8 ? 2 : 1;
}

static HAL_StatusTypeDef claim_port(transfer_t *transfer)
{
    SPI_HandleTypeDef *handle = transfer->handle;
    if (!handle)
        return HAL_ERROR;
    read_settings(transfer);
    if (handle->State > HAL_SPI_STATE_READY ||
        (!handle->State && !hal_works_in_reset(handle->oledemu_was_stopped, transfer->port_name, "HAL_SPI_Init"))) {
        board_poll();
        return HAL_BUSY;
    }
    bool has_buffers = transfer->sent && (transfer->received || state_of(transfer) == HAL_SPI_STATE_BUSY_TX);
    if (!has_buffers || !transfer->count)
        return HAL_ERROR;
    bool lacks_dma = transfer->kind & USES_DMA && !hal_claim_dma(dma_of(transfer), transfer->port_name);
    handle->ErrorCode = lacks_dma ? HAL_SPI_ERROR_DMA : HAL_SPI_ERROR_NONE;
    handle->State = lacks_dma ? HAL_SPI_STATE_READY : state_of(transfer);
    return lacks_dma ? HAL_ERROR : HAL_OK;
}

/* The SPI driver gives up once the tick count has grown by the timeout, which may be almost a tick sooner. */
static HAL_StatusTypeDef shift_now(transfer_t transfer, uint32_t timeout_ms)
{
    SPI_HandleTypeDef *handle = transfer.handle;
    transfer.deadline_ps = hal_deadline(timeout_ms, 0);
    HAL_StatusTypeDef status = claim_port(&transfer);
    if (status != HAL_OK)
        return status;
    bool is_done = board_transfer(&transfer) == TRANSFER_DONE;
    handle->State = HAL_SPI_STATE_READY;
    handle->ErrorCode = is_done ? HAL_SPI_ERROR_NONE : HAL_SPI_ERROR_FLAG;
    return is_done ? HAL_OK : HAL_TIMEOUT;
}

static void call_back(const transfer_t *transfer)
{
    SPI_HandleTypeDef *handle = transfer->handle;
    DMA_HandleTypeDef *dma = transfer->kind & USES_DMA ? dma_of(transfer) : NULL;
    if (dma && dma->Init.Mode == DMA_CIRCULAR) {
        board_start_transfer(transfer);
    } else {
        handle->State = HAL_SPI_STATE_READY;
        hal_release_dma(dma);
    }
    if (state_of(transfer) == HAL_SPI_STATE_BUSY_TX)
        HAL_SPI_TxCpltCallback(handle);
    else if (state_of(transfer) == HAL_SPI_STATE_BUSY_RX)
        HAL_SPI_RxCpltCallback(handle);
    else
        HAL_SPI_TxRxCpltCallback(handle);
}

static HAL_StatusTypeDef shift_later(transfer_t transfer, hal_method_t method)
{
    transfer.kind |= method == BY_DMA ? USES_DMA : 0;
    transfer.deadline_ps = BOARD_NEVER;
    transfer.on_interrupt = call_back;
    HAL_StatusTypeDef status = claim_port(&transfer);
    if (status != HAL_OK)
        return status;
    transfer.may_change = method == BY_DMA && dma_of(&transfer) && dma_of(&transfer)->Init.Mode == DMA_CIRCULAR;
    board_start_transfer(&transfer);
    board_leave_transfers();
    return HAL_OK;
}

static transfer_t sending(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count)
{
    return (transfer_t){.handle = handle, .kind = HAL_SPI_STATE_BUSY_TX, .sent = words, .count = count};
}

/* A master has to send in order to receive, and the HAL sends what the buffer holds. */
static transfer_t receiving(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count)
{
    return (transfer_t){
        .handle = handle, .kind = HAL_SPI_STATE_BUSY_RX, .sent = words, .received = words, .count = count};
}

static transfer_t exchanging(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received, uint16_t count)
{
    return (transfer_t){
        .handle = handle, .kind = HAL_SPI_STATE_BUSY_TX_RX, .sent = sent, .received = received, .count = count};
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count, uint32_t timeout_ms)
{
    return shift_now(sending(handle, words, count), timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count, uint32_t timeout_ms)
{
    return shift_now(receiving(handle, words, count), timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                          uint16_t count, uint32_t timeout_ms)
{
    return shift_now(exchanging(handle, sent, received, count), timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count)
{
    return shift_later(sending(handle, words, count), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count)
{
    return shift_later(receiving(handle, words, count), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                             uint16_t count)
{
    return shift_later(exchanging(handle, sent, received, count), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count)
{
    return shift_later(sending(handle, words, count), BY_DMA);
}

HAL_StatusTypeDef HAL_SPI_Receive_DMA(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count)
{
    return shift_later(receiving(handle, words, count), BY_DMA);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive_DMA(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                              uint16_t count)
{
    return shift_later(exchanging(handle, sent, received, count), BY_DMA);
}
