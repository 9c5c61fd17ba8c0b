#include "frontend/stand-ins/stm32/hal.h"

/* The analog filter's least delay, and the clocks that each edge of SCL takes to be seen. */
#define FILTER_PS (50 * OLEDEMU_NS)
enum { SYNCHRONISING_CLOCKS = 2 };

I2C_TypeDef oledemu_stm32_i2cs[4];

EMPTY_CALLBACK(HAL_I2C_MspInit, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MspDeInit, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MasterTxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MasterRxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MemTxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MemRxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_ErrorCallback, I2C_HandleTypeDef *, handle)

static unsigned number_of(const I2C_HandleTypeDef *handle)
{
    return 1 + (unsigned)INDEX_OF(handle->Instance, oledemu_stm32_i2cs);
}

static void *port_of(I2C_HandleTypeDef *handle)
{
    return handle->Instance ? (void *)handle->Instance : handle;
}

/* The period is TIMINGR's two counts, the delays before each edge is seen, and the slopes of the bus, which are not
 * known. So a standard rate is taken if slopes within the limits of the I2C-bus specification would give it. */
static uint32_t rate_of_timing(uint32_t timing, uint32_t input_hz)
{
    static const struct {
        uint32_t hz;
        uint64_t slopes_ps;
    } modes[] = {{100000, 1300 * OLEDEMU_NS}, {400000, 600 * OLEDEMU_NS}, {1000000, 240 * OLEDEMU_NS}};
    uint64_t clock_ps = OLEDEMU_S / input_hz;
    uint64_t counts = (uint64_t)((timing >> 28) + 1) * ((timing & 0xFF) + 1 + (timing >> 8 & 0xFF) + 1);
    uint64_t least_ps = counts * clock_ps + 2 * (FILTER_PS + SYNCHRONISING_CLOCKS * clock_ps);
    for (size_t i = 0; i < LENGTH(modes); i++) {
        uint64_t period_ps = OLEDEMU_S / modes[i].hz;
        if (least_ps <= period_ps && period_ps <= least_ps + modes[i].slopes_ps + 2 * clock_ps)
            return modes[i].hz;
    }
    return (uint32_t)((OLEDEMU_S + least_ps - 1) / least_ps);
}

static uint32_t rate_of(const I2C_HandleTypeDef *handle)
{
    const I2C_InitTypeDef *init = &handle->Init;
    uint32_t input_hz = init->ClockSpeed || !init->Timing ? 0 : hal_i2c_input_hz(number_of(handle));
    return input_hz ? rate_of_timing(init->Timing, input_hz) : init->ClockSpeed;
}

static void enter_state(I2C_HandleTypeDef *handle, HAL_I2C_StateTypeDef state)
{
    board_abort_transfers(port_of(handle));
    handle->State = state;
    handle->ErrorCode = HAL_I2C_ERROR_NONE;
    handle->oledemu_was_stopped = state == HAL_I2C_STATE_RESET;
}

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    hal_port_in_set_up = port_of(handle);
    if (handle->State == HAL_I2C_STATE_RESET)
        HAL_I2C_MspInit(handle);
    hal_port_in_set_up = NULL;
    enter_state(handle, HAL_I2C_STATE_READY);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *handle)
{
    if (!handle)
        return HAL_ERROR;
    enter_state(handle, HAL_I2C_STATE_RESET);
    HAL_I2C_MspDeInit(handle);
    return HAL_OK;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *handle)
{
    board_poll();
    return handle && (handle->State || handle->oledemu_was_stopped || board_is_strict()) ? handle->State
                                                                                         : HAL_I2C_STATE_READY;
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *handle)
{
    return handle ? handle->ErrorCode : HAL_I2C_ERROR_INVALID_PARAM;
}

static DMA_HandleTypeDef *dma_of(const transfer_t *transfer)
{
    const I2C_HandleTypeDef *handle = transfer->handle;
    return transfer->i2c.read ? handle->hdmarx : handle->hdmatx;
}

/* Firmware retries on HAL_BUSY, so time has to pass for the transfer under way to end. */
static HAL_StatusTypeDef claim_port(transfer_t *transfer, hal_method_t method)
{
    static const char *const names[] = {"I2C1", "I2C2", "I2C3", "I2C4"};
    I2C_HandleTypeDef *handle = transfer->handle;
    if (!handle)
        return HAL_ERROR;
    transfer->port = port_of(handle);
    transfer->port_name = handle->Instance ? names[number_of(handle) - 1] : "the I2C port";
    transfer->clock_hz = rate_of(handle);
    transfer->kind = method;
    if (handle->State > HAL_I2C_STATE_READY ||
        (!handle->State && !hal_works_in_reset(handle->oledemu_was_stopped, transfer->port_name, "HAL_I2C_Init"))) {
        board_poll();
        return HAL_BUSY;
    }
    handle->ErrorCode = transfer->count && !transfer->sent && !transfer->received ? HAL_I2C_ERROR_INVALID_PARAM
                        : method == BY_DMA && !hal_claim_dma(dma_of(transfer), transfer->port_name)
                            ? HAL_I2C_ERROR_DMA
                            : HAL_I2C_ERROR_NONE;
    if (handle->ErrorCode)
        return HAL_ERROR;
    handle->State = transfer->i2c.read ? HAL_I2C_STATE_BUSY_RX : HAL_I2C_STATE_BUSY_TX;
    return HAL_OK;
}

static HAL_StatusTypeDef release_port(I2C_HandleTypeDef *handle, transfer_result_t result)
{
    static const uint32_t errors[] = {[TRANSFER_NACK] = HAL_I2C_ERROR_AF, [TRANSFER_TIMEOUT] = HAL_I2C_ERROR_TIMEOUT};
    handle->ErrorCode = errors[result];
    handle->State = HAL_I2C_STATE_READY;
    return result == TRANSFER_DONE ? HAL_OK : HAL_ERROR;
}

/* The I2C driver gives up once the tick count has grown by more than the timeout. */
static HAL_StatusTypeDef perform_now(transfer_t transfer, uint32_t timeout_ms)
{
    HAL_StatusTypeDef status = claim_port(&transfer, BY_POLLING);
    transfer.deadline_ps = hal_deadline(timeout_ms, 1);
    return status == HAL_OK ? release_port(transfer.handle, board_transfer(&transfer)) : status;
}

static void call_back(const transfer_t *transfer)
{
    static void (*const callbacks[2][2])(I2C_HandleTypeDef *) = {
        {HAL_I2C_MasterTxCpltCallback, HAL_I2C_MasterRxCpltCallback},
        {HAL_I2C_MemTxCpltCallback, HAL_I2C_MemRxCpltCallback},
    };
    if (transfer->kind == BY_DMA)
        hal_release_dma(dma_of(transfer));
    if (release_port(transfer->handle, transfer->result) == HAL_OK)
        callbacks[transfer->i2c.prefix_count > 0][transfer->i2c.read](transfer->handle);
    else
        HAL_I2C_ErrorCallback(transfer->handle);
}

/* The call succeeds even if nothing will answer: that is for the error callback. */
static HAL_StatusTypeDef perform_later(transfer_t transfer, hal_method_t method)
{
    HAL_StatusTypeDef status = claim_port(&transfer, method);
    if (status != HAL_OK)
        return status;
    transfer.deadline_ps = BOARD_NEVER;
    transfer.on_interrupt = call_back;
    board_start_transfer(&transfer);
    board_leave_transfers();
    return HAL_OK;
}

static transfer_t writing(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes, uint16_t count)
{
    return (transfer_t){.handle = handle,
                        .is_i2c = true,
                        .i2c.address = address >> 1 & 0x7F,
                        .sent = bytes,
                        .count = count,
                        .word_bytes = 1};
}

static transfer_t reading(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes, uint16_t count)
{
    transfer_t transfer = writing(handle, address, NULL, count);
    transfer.i2c.read = true;
    transfer.received = bytes;
    return transfer;
}

static transfer_t at_memory(transfer_t transfer, uint16_t memory_address, uint16_t memory_bytes)
{
    i2c_format_t *i2c = &transfer.i2c;
    if (memory_bytes != I2C_MEMADD_SIZE_8BIT)
        i2c->prefix[i2c->prefix_count++] = (uint8_t)(memory_address >> 8);
    i2c->prefix[i2c->prefix_count++] = (uint8_t)memory_address;
    return transfer;
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *handle, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms)
{
    HAL_StatusTypeDef status = perform_now(writing(handle, address, NULL, 0), timeout_ms);
    for (; status == HAL_ERROR && handle && trials > 1; trials--)
        status = perform_now(writing(handle, address, NULL, 0), timeout_ms);
    return status;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes,
                                          uint16_t count, uint32_t timeout_ms)
{
    return perform_now(writing(handle, address, bytes, count), timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes, uint16_t count,
                                         uint32_t timeout_ms)
{
    return perform_now(reading(handle, address, bytes, count), timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                    uint16_t memory_bytes, const uint8_t *bytes, uint16_t count, uint32_t timeout_ms)
{
    return perform_now(at_memory(writing(handle, address, bytes, count), memory_address, memory_bytes), timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                   uint16_t memory_bytes, uint8_t *bytes, uint16_t count, uint32_t timeout_ms)
{
    return perform_now(at_memory(reading(handle, address, bytes, count), memory_address, memory_bytes), timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes,
                                             uint16_t count)
{
    return perform_later(writing(handle, address, bytes, count), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes, uint16_t count)
{
    return perform_later(reading(handle, address, bytes, count), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_bytes, const uint8_t *bytes, uint16_t count)
{
    return perform_later(at_memory(writing(handle, address, bytes, count), memory_address, memory_bytes), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                      uint16_t memory_bytes, uint8_t *bytes, uint16_t count)
{
    return perform_later(at_memory(reading(handle, address, bytes, count), memory_address, memory_bytes), BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_DMA(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes,
                                              uint16_t count)
{
    return perform_later(writing(handle, address, bytes, count), BY_DMA);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes,
                                             uint16_t count)
{
    return perform_later(reading(handle, address, bytes, count), BY_DMA);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                        uint16_t memory_bytes, const uint8_t *bytes, uint16_t count)
{
    return perform_later(at_memory(writing(handle, address, bytes, count), memory_address, memory_bytes), BY_DMA);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_bytes, uint8_t *bytes, uint16_t count)
{
    return perform_later(at_memory(reading(handle, address, bytes, count), memory_address, memory_bytes), BY_DMA);
}
