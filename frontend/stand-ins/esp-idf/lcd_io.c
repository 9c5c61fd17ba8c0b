/* esp_lcd's panel IO, which puts a command and its bytes on I2C or SPI through those drivers. */
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_legacy.h"
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_master.h"
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_lcd.h"
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_spi.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

enum { COMMAND_BYTES = 4 };

/* What both kinds of IO begin with. */
typedef struct {
    esp_lcd_panel_io_t calls;
    esp_lcd_panel_io_color_trans_done_cb_t on_color_done;
    void *user_ctx;
    int command_bits;
} io_t;

static esp_err_t register_callbacks(esp_lcd_panel_io_t *handle, const esp_lcd_panel_io_callbacks_t *callbacks,
                                    void *user_ctx)
{
    io_t *io = (io_t *)handle;
    io->on_color_done = callbacks->on_color_trans_done;
    io->user_ctx = user_ctx;
    return ESP_OK;
}

static void report_color_done(io_t *io)
{
    if (io->on_color_done)
        io->on_color_done(&io->calls, NULL, io->user_ctx);
}

/* Writes the command with its high byte first, and returns the number of bytes. */
static size_t put_command(const io_t *io, int command, uint8_t *bytes)
{
    size_t count =
        command < 0 || io->command_bits > 8 * COMMAND_BYTES || io->command_bits < 0 ? 0 : (size_t)io->command_bits / 8;
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(command >> 8 * (count - 1 - i));
    return count;
}

/* ---- I2C: one transaction has the control byte, the command and the bytes ---- */

typedef struct {
    io_t io;
    esp_lcd_panel_io_i2c_config_t config;
    i2c_master_dev_handle_t device; /* NULL with the legacy driver */
    i2c_port_t port;
} i2c_io_t;

static size_t put_head(const i2c_io_t *i2c, int command, bool is_data, uint8_t *bytes)
{
    bool has_control_byte = !i2c->config.flags.disable_control_phase;
    bool is_bit_set = is_data != i2c->config.flags.dc_low_on_data && i2c->config.dc_bit_offset < 8;
    *bytes = (uint8_t)(is_bit_set ? 1U << i2c->config.dc_bit_offset : 0);
    return has_control_byte + put_command(&i2c->io, command, bytes + has_control_byte);
}

static int timeout_ms(const i2c_io_t *i2c)
{
    return i2c->config.transaction_timeout_ms ? i2c->config.transaction_timeout_ms : -1;
}

static esp_err_t send_on_i2c(const i2c_io_t *i2c, int command, bool is_data, const void *bytes, size_t count)
{
    uint8_t head[1 + COMMAND_BYTES];
    size_t head_count = put_head(i2c, command, is_data, head);
    if (i2c->device) {
        i2c_master_transmit_multi_buffer_info_t buffers[] = {{head, head_count}, {bytes, count}};
        return i2c_master_multi_buffer_transmit(i2c->device, buffers, LENGTH(buffers), timeout_ms(i2c));
    }
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    i2c_master_start(link);
    i2c_master_write_byte(link, (uint8_t)(i2c->config.dev_addr << 1), true);
    i2c_master_write(link, head, head_count, true);
    if (bytes)
        i2c_master_write(link, bytes, count, true);
    i2c_master_stop(link);
    esp_err_t code = i2c_master_cmd_begin(i2c->port, link, portMAX_DELAY);
    i2c_cmd_link_delete(link);
    return code;
}

static esp_err_t send_i2c_parameters(esp_lcd_panel_io_t *handle, int command, const void *bytes, size_t count)
{
    return send_on_i2c((i2c_io_t *)handle, command, false, bytes, count);
}

static esp_err_t send_i2c_colors(esp_lcd_panel_io_t *handle, int command, const void *bytes, size_t count)
{
    RETURN_ON_ERROR(send_on_i2c((i2c_io_t *)handle, command, true, bytes, count));
    report_color_done((io_t *)handle);
    return ESP_OK;
}

static esp_err_t receive_on_i2c(esp_lcd_panel_io_t *handle, int command, void *bytes, size_t count)
{
    const i2c_io_t *i2c = (i2c_io_t *)handle;
    uint8_t head[1 + COMMAND_BYTES], address = (uint8_t)i2c->config.dev_addr;
    size_t head_count = command < 0 ? 0 : put_head(i2c, command, false, head);
    if (i2c->device)
        return head_count ? i2c_master_transmit_receive(i2c->device, head, head_count, bytes, count, timeout_ms(i2c))
                          : i2c_master_receive(i2c->device, bytes, count, timeout_ms(i2c));
    return head_count ? i2c_master_write_read_device(i2c->port, address, head, head_count, bytes, count, portMAX_DELAY)
                      : i2c_master_read_from_device(i2c->port, address, bytes, count, portMAX_DELAY);
}

static esp_err_t delete_i2c(esp_lcd_panel_io_t *handle)
{
    i2c_io_t *i2c = (i2c_io_t *)handle;
    if (i2c->device)
        RETURN_ON_ERROR(i2c_master_bus_rm_device(i2c->device));
    sdk_free(i2c);
    return ESP_OK;
}

static esp_err_t new_i2c_io(i2c_master_bus_handle_t bus, i2c_port_t port, const esp_lcd_panel_io_i2c_config_t *config,
                            esp_lcd_panel_io_handle_t *created)
{
    if (config->control_phase_bytes * 8 <= config->dc_bit_offset)
        return sdk_refuse(ESP_ERR_INVALID_ARG, "esp_lcd_new_panel_io_i2c",
                          "dc_bit_offset lies outside control_phase_bytes");
    i2c_master_dev_handle_t device = NULL;
    i2c_device_config_t device_config = {.device_address = (uint16_t)config->dev_addr,
                                         .scl_speed_hz = config->scl_speed_hz};
    if (bus)
        RETURN_ON_ERROR(i2c_master_bus_add_device(bus, &device_config, &device));
    i2c_io_t *i2c = sdk_allocate(sizeof *i2c);
    *i2c = (i2c_io_t){.config = *config, .device = device, .port = port};
    i2c->io = (io_t){{receive_on_i2c, send_i2c_parameters, send_i2c_colors, delete_i2c, register_callbacks},
                     config->on_color_trans_done,
                     config->user_ctx,
                     config->lcd_cmd_bits};
    *created = &i2c->io.calls;
    return ESP_OK;
}

esp_err_t esp_lcd_new_panel_io_i2c_v1(uint32_t port, const esp_lcd_panel_io_i2c_config_t *config,
                                      esp_lcd_panel_io_handle_t *created)
{
    REQUIRE_POINTERS(config && created);
    REQUIRE_ARGUMENT(!config->scl_speed_hz, "scl_speed_hz must be 0 with the legacy I2C driver");
    return new_i2c_io(NULL, (i2c_port_t)port, config, created);
}

esp_err_t esp_lcd_new_panel_io_i2c_v2(i2c_master_bus_handle_t bus, const esp_lcd_panel_io_i2c_config_t *config,
                                      esp_lcd_panel_io_handle_t *created)
{
    REQUIRE_POINTERS(bus && config && created);
    return new_i2c_io(bus, 0, config, created);
}

/* ---- SPI: commands and parameters are polled, and colours are queued ---- */

typedef struct {
    spi_transaction_t transaction;
    bool dc_level, ends_colors;
} piece_t;

typedef struct {
    io_t io;
    esp_lcd_panel_io_spi_config_t config;
    spi_device_handle_t device;
    size_t most_bytes;
    size_t queued_count, next_piece;
    piece_t pieces[];
} spi_io_t;

static void before_piece(spi_transaction_t *transaction)
{
    const spi_io_t *spi = transaction->user;
    if (spi->config.dc_gpio_num >= 0)
        gpio_set_level(spi->config.dc_gpio_num, ((piece_t *)transaction)->dc_level);
}

static void after_piece(spi_transaction_t *transaction)
{
    if (((piece_t *)transaction)->ends_colors)
        report_color_done(transaction->user);
}

static void wait_until_queued(spi_io_t *spi, size_t most)
{
    for (spi_transaction_t *result; spi->queued_count > most; spi->queued_count--)
        spi_device_get_trans_result(spi->device, &result, portMAX_DELAY);
}

static esp_err_t poll_piece(spi_io_t *spi, spi_transaction_t transaction, bool dc_level)
{
    piece_t piece = {transaction, .dc_level = dc_level};
    piece.transaction.user = spi;
    wait_until_queued(spi, 0);
    return spi_device_polling_transmit(spi->device, &piece.transaction);
}

/* Takes the bus, which the caller releases, and sends the command if there is one. */
static esp_err_t begin_on_spi(spi_io_t *spi, int command, bool has_more)
{
    uint8_t bytes[COMMAND_BYTES];
    size_t count = put_command(&spi->io, command, bytes);
    RETURN_ON_ERROR(spi_device_acquire_bus(spi->device, portMAX_DELAY));
    if (!count)
        return ESP_OK;
    spi_transaction_t transaction = {has_more ? SPI_TRANS_CS_KEEP_ACTIVE : 0, .length = 8 * count, .tx_buffer = bytes};
    return poll_piece(spi, transaction, spi->config.flags.dc_high_on_cmd);
}

static esp_err_t exchange_parameters(spi_io_t *spi, int command, spi_transaction_t parameters)
{
    bool has_parameters = parameters.length || parameters.rxlength;
    esp_err_t code = begin_on_spi(spi, command, has_parameters);
    if (code == ESP_OK && has_parameters)
        code = poll_piece(spi, parameters, !spi->config.flags.dc_low_on_param);
    spi_device_release_bus(spi->device);
    return code;
}

static esp_err_t send_spi_parameters(esp_lcd_panel_io_t *handle, int command, const void *bytes, size_t count)
{
    return exchange_parameters((spi_io_t *)handle, command,
                               (spi_transaction_t){.length = bytes ? 8 * count : 0, .tx_buffer = bytes});
}

static esp_err_t receive_on_spi(esp_lcd_panel_io_t *handle, int command, void *bytes, size_t count)
{
    return exchange_parameters((spi_io_t *)handle, command,
                               (spi_transaction_t){.rxlength = bytes ? 8 * count : 0, .rx_buffer = bytes});
}

static esp_err_t send_spi_colors(esp_lcd_panel_io_t *handle, int command, const void *bytes, size_t count)
{
    spi_io_t *spi = (spi_io_t *)handle;
    esp_err_t code = begin_on_spi(spi, command, bytes && count);
    for (size_t first = 0; code == ESP_OK && bytes && first < count; first += spi->most_bytes) {
        bool is_last = count - first <= spi->most_bytes;
        wait_until_queued(spi, spi->config.trans_queue_depth - 1);
        piece_t *piece = &spi->pieces[spi->next_piece++ % spi->config.trans_queue_depth];
        *piece = (piece_t){.dc_level = !spi->config.flags.dc_low_on_data, .ends_colors = is_last};
        piece->transaction = (spi_transaction_t){.flags = is_last ? 0 : SPI_TRANS_CS_KEEP_ACTIVE,
                                                 .length = 8 * (is_last ? count - first : spi->most_bytes),
                                                 .user = spi,
                                                 .tx_buffer = (const uint8_t *)bytes + first};
        code = spi_device_queue_trans(spi->device, &piece->transaction, portMAX_DELAY);
        spi->queued_count += code == ESP_OK;
    }
    spi_device_release_bus(spi->device);
    return code;
}

static esp_err_t delete_spi(esp_lcd_panel_io_t *handle)
{
    spi_io_t *spi = (spi_io_t *)handle;
    wait_until_queued(spi, 0);
    RETURN_ON_ERROR(spi_bus_remove_device(spi->device));
    sdk_free(spi);
    return ESP_OK;
}

esp_err_t esp_lcd_new_panel_io_spi(esp_lcd_spi_bus_handle_t bus, const esp_lcd_panel_io_spi_config_t *config,
                                   esp_lcd_panel_io_handle_t *created)
{
    REQUIRE_POINTERS(config && created);
    REQUIRE(!config->flags.octal_mode && !config->flags.quad_mode, ESP_ERR_NOT_SUPPORTED,
            "the stand-in has only one data line");
    spi_device_interface_config_t device_config = {
        .mode = (uint8_t)config->spi_mode,
        .clock_speed_hz = (int)config->pclk_hz,
        .spics_io_num = config->cs_gpio_num,
        .flags = SPI_DEVICE_HALFDUPLEX | (config->flags.lsb_first ? SPI_DEVICE_TXBIT_LSBFIRST : 0) |
                 (config->flags.cs_high_active ? SPI_DEVICE_POSITIVE_CS : 0),
        .queue_size = (int)config->trans_queue_depth,
        .pre_cb = before_piece,
        .post_cb = after_piece,
    };
    spi_device_handle_t device;
    RETURN_ON_ERROR(spi_bus_add_device((spi_host_device_t)bus, &device_config, &device));
    if (config->dc_gpio_num >= 0)
        gpio_set_direction(config->dc_gpio_num, GPIO_MODE_OUTPUT);
    spi_io_t *spi = sdk_allocate(sizeof *spi + config->trans_queue_depth * sizeof *spi->pieces);
    spi->io = (io_t){{receive_on_spi, send_spi_parameters, send_spi_colors, delete_spi, register_callbacks},
                     config->on_color_trans_done,
                     config->user_ctx,
                     config->lcd_cmd_bits};
    spi->config = *config;
    spi->device = device;
    spi_bus_get_max_transaction_len((spi_host_device_t)bus, &spi->most_bytes);
    *created = &spi->io.calls;
    return ESP_OK;
}
