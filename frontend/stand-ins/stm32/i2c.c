#include "frontend/stand-ins/stm32/hal.h"

enum { JOB_READS = 1, JOB_HAS_MEMORY_ADDRESS = 2 };

I2C_TypeDef oledemu_stm32_i2cs[4];

EMPTY_CALLBACK(HAL_I2C_MasterTxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MasterRxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MemTxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_MemRxCpltCallback, I2C_HandleTypeDef *, handle)
EMPTY_CALLBACK(HAL_I2C_ErrorCallback, I2C_HandleTypeDef *, handle)

static HAL_StatusTypeDef enter_state(I2C_HandleTypeDef *handle, HAL_I2C_StateTypeDef state)
{
    if (!handle)
        return HAL_ERROR;
    handle->State = state;
    handle->ErrorCode = HAL_I2C_ERROR_NONE;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *handle)
{
    return enter_state(handle, HAL_I2C_STATE_READY);
}

HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *handle)
{
    return enter_state(handle, HAL_I2C_STATE_RESET);
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *handle)
{
    board_poll();
    return handle && handle->State ? handle->State : HAL_I2C_STATE_READY;
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *handle)
{
    return handle ? handle->ErrorCode : HAL_I2C_ERROR_INVALID_PARAM;
}

/* Firmware retries on HAL_BUSY, so time has to pass for the transfer under way to end. */
static HAL_StatusTypeDef claim_port(const job_t *job)
{
    I2C_HandleTypeDef *handle = job->port;
    if (!handle)
        return HAL_ERROR;
    if (handle->State > HAL_I2C_STATE_READY) {
        board_poll();
        return HAL_BUSY;
    }
    if (job->count && !job->sent && !job->received) {
        handle->ErrorCode = HAL_I2C_ERROR_INVALID_PARAM;
        return HAL_ERROR;
    }
    handle->ErrorCode = HAL_I2C_ERROR_NONE;
    return HAL_OK;
}

static HAL_StatusTypeDef perform(const job_t *job, uint64_t deadline_ps)
{
    static const uint32_t errors[] = {[TRANSFER_NACK] = HAL_I2C_ERROR_AF, [TRANSFER_TIMEOUT] = HAL_I2C_ERROR_TIMEOUT};
    I2C_HandleTypeDef *handle = job->port;
    i2c_transfer_t transfer = {.port = handle,
                               .clock_hz = handle->Init.ClockSpeed,
                               .deadline_ps = deadline_ps,
                               .address = job->address >> 1 & 0x7F};
    transfer_result_t result = TRANSFER_DONE;
    transfer.read = job->kind & JOB_READS;
    if (job->kind & JOB_HAS_MEMORY_ADDRESS) {
        const uint8_t bytes[] = {(uint8_t)(job->memory_address >> 8), (uint8_t)job->memory_address};
        i2c_transfer_t heading = transfer;
        heading.read = false;
        heading.keeps_bus = true;
        heading.count = job->memory_bytes == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
        heading.sent = bytes + sizeof bytes - heading.count;
        result = board_i2c(&heading);
        transfer.continued = !transfer.read;
    }
    transfer.sent = job->sent;
    transfer.received = job->received;
    transfer.count = job->count;
    result = result == TRANSFER_DONE ? board_i2c(&transfer) : result;
    handle->ErrorCode = errors[result];
    handle->State = HAL_I2C_STATE_READY;
    return result == TRANSFER_DONE ? HAL_OK : HAL_ERROR;
}

static HAL_StatusTypeDef perform_now(job_t job, uint32_t timeout_ms)
{
    HAL_StatusTypeDef status = claim_port(&job);
    return status == HAL_OK ? perform(&job, hal_deadline(timeout_ms)) : status;
}

static void perform_and_call_back(const job_t *job)
{
    static void (*const callbacks[])(I2C_HandleTypeDef *) = {HAL_I2C_MasterTxCpltCallback, HAL_I2C_MasterRxCpltCallback,
                                                             HAL_I2C_MemTxCpltCallback, HAL_I2C_MemRxCpltCallback};
    if (perform(job, BOARD_NEVER) == HAL_OK)
        callbacks[job->kind](job->port);
    else
        HAL_I2C_ErrorCallback(job->port);
}

/* The call succeeds even if nothing will answer: that is for the error callback. */
static HAL_StatusTypeDef perform_later(job_t job)
{
    I2C_HandleTypeDef *handle = job.port;
    HAL_StatusTypeDef status = claim_port(&job);
    if (status != HAL_OK || !board_has_room_for_job())
        return status == HAL_OK ? HAL_BUSY : status;
    handle->State = job.kind & JOB_READS ? HAL_I2C_STATE_BUSY_RX : HAL_I2C_STATE_BUSY_TX;
    job.run = perform_and_call_back;
    board_start_job(&job);
    return HAL_OK;
}

static job_t writing(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes, uint16_t count)
{
    return (job_t){.port = handle, .address = address, .sent = bytes, .count = count};
}

static job_t reading(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes, uint16_t count)
{
    return (job_t){.port = handle, .kind = JOB_READS, .address = address, .received = bytes, .count = count};
}

static job_t at_memory(job_t job, uint16_t memory_address, uint16_t memory_bytes)
{
    job.kind |= JOB_HAS_MEMORY_ADDRESS;
    job.memory_address = memory_address;
    job.memory_bytes = memory_bytes;
    return job;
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
    return perform_later(writing(handle, address, bytes, count));
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes, uint16_t count)
{
    return perform_later(reading(handle, address, bytes, count));
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_bytes, const uint8_t *bytes, uint16_t count)
{
    return perform_later(at_memory(writing(handle, address, bytes, count), memory_address, memory_bytes));
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                      uint16_t memory_bytes, uint8_t *bytes, uint16_t count)
{
    return perform_later(at_memory(reading(handle, address, bytes, count), memory_address, memory_bytes));
}
