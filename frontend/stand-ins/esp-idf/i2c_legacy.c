/* The legacy I2C driver. A link only points at the bytes to write, which are read when the link is sent. */
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_legacy.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>

/* The driver divides a clock of 80 MHz by at least 20. */
enum { FASTEST_CLOCK_HZ = 4000000 };

/* What the head of a static link, and each of its commands, takes of its buffer on the chip. */
enum { STATIC_ENTRY_BYTES = 20 };

typedef struct {
    i2c_command_t *commands;
    size_t count, room;
    size_t limit; /* that the buffer of a static link would hold on the chip */
} link_t;

static struct {
    bool is_installed;
    uint32_t clock_hz;
} ports[I2C_NUM_MAX];

#define REQUIRE_PORT(port) REQUIRE_ARGUMENT(sdk_i2c_is_port(port), "the chip has no such I2C port")
#define REQUIRE_MASTER(mode) \
    REQUIRE_ARGUMENT((mode) == I2C_MODE_MASTER, "the mode is not I2C_MODE_MASTER, and the stand-in has no I2C slave")

void sdk_reset_i2c_legacy(void)
{
    memset(ports, 0, sizeof ports);
}

esp_err_t i2c_set_pin(i2c_port_t port, int sda, int scl, bool sda_pullup, bool scl_pullup, i2c_mode_t mode)
{
    (void)sda_pullup;
    (void)scl_pullup;
    REQUIRE_PORT(port);
    REQUIRE_MASTER(mode);
    REQUIRE_ARGUMENT((sda < 0 || GPIO_IS_VALID_OUTPUT_GPIO(sda)) && (scl < 0 || GPIO_IS_VALID_OUTPUT_GPIO(scl)),
                     "SDA and SCL must be GPIOs that can be outputs");
    REQUIRE_ARGUMENT(sda != scl, "SDA and SCL are the same GPIO");
    sdk_i2c_set_pins(port, sda, scl);
    return ESP_OK;
}

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t *config)
{
    REQUIRE_POINTERS(config);
    REQUIRE_MASTER(config->mode);
    REQUIRE_ARGUMENT(config->master.clk_speed && config->master.clk_speed <= FASTEST_CLOCK_HZ,
                     "master.clk_speed must be between 1 Hz and 4 MHz");
    RETURN_ON_ERROR(i2c_set_pin(port, config->sda_io_num, config->scl_io_num, config->sda_pullup_en,
                                config->scl_pullup_en, config->mode));
    ports[port].clock_hz = config->master.clk_speed;
    return ESP_OK;
}

esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t slave_rx_bytes, size_t slave_tx_bytes, int flags)
{
    (void)slave_rx_bytes;
    (void)slave_tx_bytes;
    (void)flags;
    REQUIRE_PORT(port);
    REQUIRE_MASTER(mode);
    REQUIRE(!ports[port].is_installed, ESP_FAIL, "the driver of this port is already installed");
    sdk_i2c_use_driver(I2C_LEGACY_DRIVER);
    ports[port].is_installed = true;
    return ESP_OK;
}

esp_err_t i2c_driver_delete(i2c_port_t port)
{
    REQUIRE_PORT(port);
    REQUIRE(ports[port].is_installed, ESP_FAIL, "the driver of this port is not installed");
    ports[port].is_installed = false;
    return ESP_OK;
}

/* ---- Links ---- */

i2c_cmd_handle_t i2c_cmd_link_create(void)
{
    link_t *link = sdk_allocate(sizeof *link);
    link->limit = SIZE_MAX;
    return link;
}

/* The commands are larger here than on the chip, so they do not go into the buffer. */
i2c_cmd_handle_t i2c_cmd_link_create_static(uint8_t *buffer, uint32_t size)
{
    if (!buffer || size <= STATIC_ENTRY_BYTES)
        return NULL;
    link_t *link = i2c_cmd_link_create();
    link->limit = size / STATIC_ENTRY_BYTES - 1;
    return link;
}

void i2c_cmd_link_delete(i2c_cmd_handle_t handle)
{
    link_t *link = handle;
    if (link)
        sdk_free(link->commands);
    sdk_free(link);
}

void i2c_cmd_link_delete_static(i2c_cmd_handle_t handle)
{
    i2c_cmd_link_delete(handle);
}

static esp_err_t append(link_t *link, const char *call, i2c_command_t command)
{
    if (!link)
        return sdk_refuse(ESP_ERR_INVALID_ARG, call, "the link is NULL");
    if (link->count == link->limit)
        return sdk_refuse(ESP_ERR_NO_MEM, call, "the buffer of the static link is full");
    if (link->count == link->room) {
        link->room = 2 * link->room + 8;
        i2c_command_t *commands = sdk_allocate(link->room * sizeof *commands);
        if (link->count)
            memcpy(commands, link->commands, link->count * sizeof *commands);
        sdk_free(link->commands);
        link->commands = commands;
    }
    link->commands[link->count++] = command;
    return ESP_OK;
}

esp_err_t i2c_master_start(i2c_cmd_handle_t handle)
{
    return append(handle, __func__, (i2c_command_t){.kind = I2C_START});
}

esp_err_t i2c_master_stop(i2c_cmd_handle_t handle)
{
    return append(handle, __func__, (i2c_command_t){.kind = I2C_STOP});
}

esp_err_t i2c_master_write_byte(i2c_cmd_handle_t handle, uint8_t byte, bool checks_ack)
{
    return append(handle, __func__, (i2c_command_t){I2C_WRITE, .count = 1, .byte = byte, .checks_ack = checks_ack});
}

/* The driver copies a single byte at once. */
esp_err_t i2c_master_write(i2c_cmd_handle_t handle, const uint8_t *bytes, size_t count, bool checks_ack)
{
    REQUIRE_POINTERS(bytes);
    if (count == 1)
        return i2c_master_write_byte(handle, *bytes, checks_ack);
    return append(handle, __func__,
                  (i2c_command_t){I2C_WRITE, .sent = bytes, .count = count, .checks_ack = checks_ack});
}

esp_err_t i2c_master_read(i2c_cmd_handle_t handle, uint8_t *bytes, size_t count, i2c_ack_type_t ack)
{
    REQUIRE_POINTERS(bytes);
    REQUIRE_ARGUMENT(count, "the length is 0");
    REQUIRE_ARGUMENT((unsigned)ack < I2C_MASTER_ACK_MAX, "there is no such type of acknowledge");
    return append(handle, __func__, (i2c_command_t){I2C_READ, .received = bytes, .count = count});
}

esp_err_t i2c_master_read_byte(i2c_cmd_handle_t handle, uint8_t *byte, i2c_ack_type_t ack)
{
    return i2c_master_read(handle, byte, 1, ack);
}

/* ---- Sending ---- */

/* Before version 5.1, the driver waited for a second after each interrupt, however short the timeout was. */
esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t handle, TickType_t ticks)
{
    const link_t *link = handle;
    REQUIRE_PORT(port);
    REQUIRE_STATE(ports[port].is_installed || !board_is_strict(),
                  "i2c_driver_install() has not been called for this port");
    REQUIRE_ARGUMENT(link && link->count, "the link is NULL or empty");
    transfer_result_t result = sdk_i2c_run(&(i2c_transaction_t){
        .port = port,
        .clock_hz = ports[port].clock_hz,
        .commands = link->commands,
        .count = link->count,
        .ticks = sdk_config.version < ESP_IDF_VERSION_VAL(5, 1, 0) ? portMAX_DELAY : ticks,
    });
    return result == TRANSFER_DONE ? ESP_OK : result == TRANSFER_NACK ? ESP_FAIL : ESP_ERR_TIMEOUT;
}

static esp_err_t write_and_read(i2c_port_t port, uint8_t address, const uint8_t *sent, size_t sent_count,
                                uint8_t *received, size_t received_count, TickType_t ticks)
{
    i2c_command_t commands[I2C_FRAME_COMMANDS + 1];
    commands[I2C_FIRST_WRITE] = (i2c_command_t){I2C_WRITE, .sent = sent, .count = sent_count, .checks_ack = true};
    link_t link = {commands, .count = sdk_i2c_frame(commands, address, sent != NULL, received, received_count)};
    return i2c_master_cmd_begin(port, &link, ticks);
}

esp_err_t i2c_master_write_to_device(i2c_port_t port, uint8_t address, const uint8_t *bytes, size_t count,
                                     TickType_t ticks)
{
    REQUIRE_POINTERS(bytes);
    return write_and_read(port, address, bytes, count, NULL, 0, ticks);
}

esp_err_t i2c_master_read_from_device(i2c_port_t port, uint8_t address, uint8_t *bytes, size_t count, TickType_t ticks)
{
    REQUIRE_ARGUMENT(bytes && count, "the buffer is NULL or empty");
    return write_and_read(port, address, NULL, 0, bytes, count, ticks);
}

esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t *sent, size_t sent_count,
                                       uint8_t *received, size_t received_count, TickType_t ticks)
{
    REQUIRE_ARGUMENT(sent && received && received_count, "a buffer is NULL or empty");
    return write_and_read(port, address, sent, sent_count, received, received_count, ticks);
}
