/* The SPI master driver. Queued transactions are started and ended by an interrupt, and polled ones by their task. */
#include "frontend/stand-ins/esp-idf/spi_bits.h"

#include <string.h>

enum { SOURCE_HZ = 80000000, MOST_DEVICES = 6, INLINE_BITS = 32 };

typedef struct job {
    spi_device_handle_t device;
    spi_transaction_t *transaction;
    void *copy;
    bool is_polled;
    struct job *next;
} job_t;

typedef struct {
    bool is_initialized;
    spi_bus_config_t config;
    bool has_dma;
    size_t most_bytes;
    unsigned device_count;
    spi_device_handle_t owner; /* that has acquired the bus */
    job_t *waiting, *running;
    board_timer_t interrupt;
} host_t;

struct spi_device_t {
    host_t *host;
    spi_device_interface_config_t config;
    bool has_dma;
    size_t most_bytes;
    int waiting_count, result_count;
    spi_transaction_t *results[]; /* the oldest first */
};

static host_t hosts[SPI_HOST_MAX];

/* SPI1 belongs to the flash. */
#define REQUIRE_HOST(number)                                                               \
    REQUIRE_ARGUMENT((number) > SPI1_HOST && (int)(number) < sdk_config.target->spi_hosts, \
                     "the chip has no such SPI host that is free for use")

void sdk_reset_spi(void)
{
    memset(hosts, 0, sizeof hosts);
}

/* ---- Buses and devices ---- */

esp_err_t spi_bus_initialize(spi_host_device_t number, const spi_bus_config_t *config, spi_dma_chan_t dma)
{
    REQUIRE_HOST(number);
    REQUIRE_POINTERS(config);
    host_t *host = &hosts[number];
    REQUIRE_STATE(!host->is_initialized, "this SPI host is already in use");
    REQUIRE_ARGUMENT(dma >= SPI_DMA_DISABLED && dma <= SPI_DMA_CH_AUTO, "there is no such DMA channel");
    REQUIRE_ARGUMENT((config->sclk_io_num < 0 || GPIO_IS_VALID_OUTPUT_GPIO(config->sclk_io_num)) &&
                         (config->mosi_io_num < 0 || GPIO_IS_VALID_OUTPUT_GPIO(config->mosi_io_num)),
                     "SCLK and MOSI must be GPIOs that can be outputs");
    size_t descriptors = config->max_transfer_sz > 0 ? ((size_t)config->max_transfer_sz - 1) / SPI_MAX_DMA_LEN + 1 : 1;
    *host = (host_t){.is_initialized = true, .config = *config, .has_dma = dma != SPI_DMA_DISABLED};
    host->most_bytes = host->has_dma ? descriptors * SPI_MAX_DMA_LEN : sdk_config.target->spi_buffer_bytes;
    sdk_give_pin(config->sclk_io_num, host);
    sdk_give_pin(config->mosi_io_num, host);
    return ESP_OK;
}

esp_err_t spi_bus_free(spi_host_device_t number)
{
    REQUIRE_HOST(number);
    host_t *host = &hosts[number];
    REQUIRE_STATE(host->is_initialized, "spi_bus_initialize() has not been called for this host");
    REQUIRE_STATE(!host->device_count, "the bus still has a device");
    host->is_initialized = false;
    sdk_give_pin(host->config.sclk_io_num, NULL);
    sdk_give_pin(host->config.mosi_io_num, NULL);
    return ESP_OK;
}

esp_err_t spi_bus_get_max_transaction_len(spi_host_device_t number, size_t *bytes)
{
    REQUIRE_HOST(number);
    REQUIRE_POINTERS(bytes);
    REQUIRE_ARGUMENT(hosts[number].is_initialized || !board_is_strict(),
                     "spi_bus_initialize() has not been called for this host");
    *bytes = hosts[number].is_initialized ? hosts[number].most_bytes : SIZE_MAX / 8;
    return ESP_OK;
}

static bool select_level(spi_device_handle_t device, bool selected)
{
    return selected == ((device->config.flags & SPI_DEVICE_POSITIVE_CS) != 0);
}

esp_err_t spi_bus_add_device(spi_host_device_t number, const spi_device_interface_config_t *config,
                             spi_device_handle_t *created)
{
    REQUIRE_HOST(number);
    REQUIRE_POINTERS(config && created);
    host_t *host = &hosts[number];
    REQUIRE_STATE(host->is_initialized || !board_is_strict(), "spi_bus_initialize() has not been called for this host");
    REQUIRE_ARGUMENT(config->spics_io_num < 0 || GPIO_IS_VALID_OUTPUT_GPIO(config->spics_io_num),
                     "CS must be a GPIO that can be an output");
    REQUIRE_ARGUMENT(config->clock_speed_hz > 0 && config->clock_speed_hz <= SOURCE_HZ,
                     "the clock must be between 1 Hz and 80 MHz");
    REQUIRE(host->device_count < MOST_DEVICES, ESP_ERR_NOT_FOUND, "the host has no free chip select");
    if (config->queue_size <= 0)
        board_fail("the firmware adds an SPI device whose queue has no room, which fails an assertion in ESP-IDF. Set "
                   "queue_size or trans_queue_depth to 1 or more");
    spi_device_handle_t device =
        sdk_allocate(sizeof *device + (size_t)config->queue_size * sizeof(spi_transaction_t *));
    device->host = host;
    device->config = *config;
    device->has_dma = host->has_dma || !host->is_initialized;
    spi_bus_get_max_transaction_len(number, &device->most_bytes);
    host->device_count++;
    sdk_give_select(config->spics_io_num, device, select_level(device, false));
    *created = device;
    return ESP_OK;
}

static bool is_running(spi_device_handle_t device)
{
    return device->host->running && device->host->running->device == device;
}

static bool is_polling(spi_device_handle_t device)
{
    return is_running(device) && device->host->running->is_polled;
}

esp_err_t spi_bus_remove_device(spi_device_handle_t device)
{
    REQUIRE_POINTERS(device);
    REQUIRE_STATE(!device->waiting_count && !device->result_count && !is_running(device),
                  "the device has a transaction that is not finished, or whose result has not been taken");
    device->host->device_count -= device->host->device_count > 0;
    spi_device_release_bus(device);
    sdk_give_pin(device->config.spics_io_num, NULL);
    sdk_free(device);
    return ESP_OK;
}

/* The port divides 80 MHz by a whole number. The driver takes the nearest rate, even if that is too fast. */
static uint32_t actual_hz(uint32_t wanted_hz)
{
    uint32_t divider = wanted_hz < SOURCE_HZ ? SOURCE_HZ / wanted_hz : 1;
    uint32_t faster_hz = SOURCE_HZ / divider, slower_hz = SOURCE_HZ / (divider + 1);
    return faster_hz + slower_hz < 2 * (uint64_t)wanted_hz ? faster_hz : slower_hz;
}

esp_err_t spi_device_get_actual_freq(spi_device_handle_t device, int *khz)
{
    REQUIRE_POINTERS(device && khz);
    *khz = (int)(actual_hz((uint32_t)device->config.clock_speed_hz) / 1000);
    return ESP_OK;
}

/* ---- One transaction ---- */

static esp_err_t check(spi_device_handle_t device, const spi_transaction_t *transaction, const char *call)
{
    const char *reason = NULL;
    if (!device || !transaction)
        reason = "a handle or a pointer is NULL";
    else if (transaction->flags & SPI_TRANS_USE_TXDATA && transaction->length > INLINE_BITS)
        reason = "tx_data holds only 32 bits";
    else if (transaction->flags & SPI_TRANS_USE_RXDATA && transaction->rxlength > INLINE_BITS)
        reason = "rx_data holds only 32 bits";
    else if (transaction->length > 8 * device->most_bytes || transaction->rxlength > 8 * device->most_bytes)
        reason = device->has_dma ? "the transaction is longer than max_transfer_sz"
                                 : "the transaction does not fit in the port's buffer, and the bus has no DMA";
    else if (!(device->config.flags & SPI_DEVICE_HALFDUPLEX) && transaction->rxlength > transaction->length)
        reason = "rxlength is greater than length, in full duplex";
    else if (transaction->flags & SPI_TRANS_CS_KEEP_ACTIVE && device->host->owner != device)
        reason = "SPI_TRANS_CS_KEEP_ACTIVE needs spi_device_acquire_bus()";
    if (reason) {
        board_warn("%s() sent nothing, because %s", call, reason);
        return sdk_refuse(ESP_ERR_INVALID_ARG, call, reason);
    }
    return is_polling(device) ? sdk_refuse(ESP_ERR_INVALID_STATE, call, "a polled transaction has not been ended")
                              : ESP_OK;
}

static job_t *new_job(spi_device_handle_t device, spi_transaction_t *transaction, bool is_polled)
{
    job_t *job = sdk_allocate(sizeof *job);
    *job = (job_t){device, transaction, .is_polled = is_polled};
    return job;
}

static void end_queued(const transfer_t *transfer);

static void start(job_t *job)
{
    spi_device_handle_t device = job->device;
    host_t *host = device->host;
    host->running = job;
    if (device->config.pre_cb)
        device->config.pre_cb(job->transaction);
    if (job->transaction->override_freq_hz && job->transaction->override_freq_hz <= SOURCE_HZ)
        device->config.clock_speed_hz = (int)job->transaction->override_freq_hz;
    transfer_t transfer = {
        .port = host,
        .port_name = host == &hosts[SPI2_HOST] ? "SPI2" : "SPI3",
        .clock_hz = actual_hz((uint32_t)device->config.clock_speed_hz),
        .deadline_ps = BOARD_NEVER,
        .on_interrupt = job->is_polled ? NULL : end_queued,
    };
    job->copy = sdk_spi_lay_out(&device->config, job->transaction, device->has_dma, &transfer);
    sdk_drive_select(device->config.spics_io_num, device, select_level(device, true));
    board_start_transfer(&transfer);
}

static void end(job_t *job)
{
    spi_device_handle_t device = job->device;
    spi_transaction_t *transaction = job->transaction;
    if (!(transaction->flags & SPI_TRANS_CS_KEEP_ACTIVE))
        sdk_drive_select(device->config.spics_io_num, device, select_level(device, false));
    sdk_spi_receive(&device->config, transaction);
    if (device->config.post_cb)
        device->config.post_cb(transaction);
    device->host->running = NULL;
    sdk_free(job->copy);
    sdk_free(job);
}

/* ---- Queued transactions ---- */

static bool may_use_bus(const struct spi_device_t *device)
{
    return !device->host->owner || device->host->owner == device;
}

/* Gives the link to the first waiting job that may start, or the NULL at the end of the list. */
static job_t **find_next(host_t *host)
{
    job_t **link = &host->waiting;
    while (*link && !may_use_bus((*link)->device))
        link = &(*link)->next;
    return link;
}

static void start_next(void *context)
{
    host_t *host = context;
    job_t **link = find_next(host), *job = *link;
    if (host->running || !job)
        return;
    *link = job->next;
    job->device->waiting_count--;
    start(job);
}

static void raise_interrupt(host_t *host)
{
    host->interrupt.fire = start_next;
    host->interrupt.context = host;
    if (host->waiting)
        board_schedule(&host->interrupt, board_now());
}

/* A result is lost if the firmware has not taken the earlier ones. */
static void end_queued(const transfer_t *transfer)
{
    host_t *host = transfer->port;
    spi_device_handle_t device = host->running->device;
    spi_transaction_t *transaction = host->running->transaction;
    end(host->running);
    if (!(device->config.flags & SPI_DEVICE_NO_RETURN_RESULT) && device->result_count < device->config.queue_size)
        device->results[device->result_count++] = transaction;
    start_next(host);
}

static bool has_room(const void *context)
{
    const struct spi_device_t *device = context;
    return device->waiting_count < device->config.queue_size;
}

static esp_err_t queue(spi_device_handle_t device, spi_transaction_t *transaction, TickType_t ticks, const char *call)
{
    RETURN_ON_ERROR(check(device, transaction, call));
    board_poll();
    if (!sdk_wait(has_room, device, rtos_deadline(ticks)))
        return ESP_ERR_TIMEOUT;
    job_t **link = &device->host->waiting;
    while (*link)
        link = &(*link)->next;
    *link = new_job(device, transaction, false);
    device->waiting_count++;
    raise_interrupt(device->host);
    board_leave_transfers();
    return ESP_OK;
}

esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t *transaction, TickType_t ticks)
{
    return queue(device, transaction, ticks, __func__);
}

static bool has_result(const void *device)
{
    return ((const struct spi_device_t *)device)->result_count > 0;
}

esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t **transaction, TickType_t ticks)
{
    REQUIRE_POINTERS(device && transaction);
    REQUIRE(!(device->config.flags & SPI_DEVICE_NO_RETURN_RESULT), ESP_ERR_NOT_SUPPORTED,
            "the device has the flag SPI_DEVICE_NO_RETURN_RESULT");
    board_poll();
    if (!sdk_wait(has_result, device, rtos_deadline(ticks)))
        return ESP_ERR_TIMEOUT;
    *transaction = device->results[0];
    memmove(device->results, device->results + 1, (size_t)--device->result_count * sizeof(spi_transaction_t *));
    return ESP_OK;
}

esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t *transaction)
{
    spi_transaction_t *result = NULL;
    RETURN_ON_ERROR(queue(device, transaction, portMAX_DELAY, __func__));
    RETURN_ON_ERROR(spi_device_get_trans_result(device, &result, portMAX_DELAY));
    if (result != transaction)
        board_fail("spi_device_transmit() got the result of another transaction, which fails an assertion in ESP-IDF. "
                   "Take the results of queued transactions first, and use a device from one task at a time");
    return ESP_OK;
}

/* ---- Polled transactions, and keeping the bus ---- */

static bool is_bus_free(const void *context)
{
    const struct spi_device_t *device = context;
    return may_use_bus(device) && !device->host->running && !*find_next(device->host);
}

static esp_err_t start_polling(spi_device_handle_t device, spi_transaction_t *transaction, const char *call)
{
    RETURN_ON_ERROR(check(device, transaction, call));
    if (!sdk_wait(is_bus_free, device, BOARD_NEVER))
        return ESP_ERR_TIMEOUT;
    start(new_job(device, transaction, true));
    return ESP_OK;
}

esp_err_t spi_device_polling_start(spi_device_handle_t device, spi_transaction_t *transaction, TickType_t ticks)
{
    REQUIRE_ARGUMENT(ticks == portMAX_DELAY, "the timeout must be portMAX_DELAY");
    return start_polling(device, transaction, __func__);
}

static bool has_sent(const void *host)
{
    return !board_is_port_busy(host);
}

esp_err_t spi_device_polling_end(spi_device_handle_t device, TickType_t ticks)
{
    REQUIRE_POINTERS(device);
    REQUIRE_STATE(is_polling(device), "no polled transaction has been started");
    host_t *host = device->host;
    board_poll();
    if (!board_wait_for((board_wait_t){rtos_deadline(ticks), has_sent, host, .is_brief = true}))
        return ESP_ERR_TIMEOUT;
    end(host->running);
    raise_interrupt(host);
    return ESP_OK;
}

esp_err_t spi_device_polling_transmit(spi_device_handle_t device, spi_transaction_t *transaction)
{
    RETURN_ON_ERROR(start_polling(device, transaction, __func__));
    return spi_device_polling_end(device, portMAX_DELAY);
}

esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks)
{
    REQUIRE_POINTERS(device);
    REQUIRE_ARGUMENT(ticks == portMAX_DELAY, "the timeout must be portMAX_DELAY");
    REQUIRE_STATE(!is_polling(device), "a polled transaction has not been ended");
    if (!sdk_wait(is_bus_free, device, BOARD_NEVER))
        return ESP_ERR_TIMEOUT;
    device->host->owner = device;
    return ESP_OK;
}

void spi_device_release_bus(spi_device_handle_t device)
{
    if (!device || device->host->owner != device)
        return;
    device->host->owner = NULL;
    raise_interrupt(device->host);
}
