/* The I2C master driver, with its buses and devices. */
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_master.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>

enum { PROBE_CLOCK_HZ = 100000, MOST_BUFFERS = 14, TEN_BIT_ADDRESS_MARK = 0x78 };

struct i2c_master_bus_t {
    i2c_master_bus_config_t config;
    unsigned device_count;
};

struct i2c_master_dev_t {
    i2c_master_bus_handle_t bus;
    i2c_device_config_t config;
    i2c_master_callback_t callback;
    void *argument;
};

static i2c_master_bus_handle_t buses[I2C_NUM_MAX];

void sdk_reset_i2c_master(void)
{
    memset(buses, 0, sizeof buses);
}

static TickType_t ticks_of(int timeout_ms)
{
    return timeout_ms < 0 ? portMAX_DELAY : (TickType_t)((uint64_t)timeout_ms * rtos_tick_hz() / 1000);
}

/* ---- Buses and devices ---- */

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *created)
{
    REQUIRE_POINTERS(config && created);
    i2c_port_t port = config->i2c_port;
    if (port == -1) {
        for (port = 0; sdk_i2c_is_port(port) && buses[port];)
            port++;
        REQUIRE(sdk_i2c_is_port(port), ESP_ERR_NOT_FOUND, "no I2C port is free");
    }
    REQUIRE_ARGUMENT(sdk_i2c_is_port(port), "the chip has no such I2C port");
    REQUIRE_ARGUMENT(GPIO_IS_VALID_OUTPUT_GPIO(config->sda_io_num) && GPIO_IS_VALID_OUTPUT_GPIO(config->scl_io_num),
                     "SDA and SCL must be GPIOs that can be outputs");
    REQUIRE_STATE(!buses[port], "this I2C port already has a bus");
    sdk_i2c_use_driver(I2C_MASTER_DRIVER);
    *created = buses[port] = sdk_allocate(sizeof **created);
    buses[port]->config = *config;
    buses[port]->config.i2c_port = port;
    sdk_i2c_set_pins(port, config->sda_io_num, config->scl_io_num);
    return ESP_OK;
}

esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus)
{
    REQUIRE_POINTERS(bus);
    REQUIRE_STATE(!bus->device_count, "the bus still has a device");
    sdk_give_pin(bus->config.sda_io_num, NULL);
    sdk_give_pin(bus->config.scl_io_num, NULL);
    buses[bus->config.i2c_port] = NULL;
    sdk_free(bus);
    return ESP_OK;
}

esp_err_t i2c_master_get_bus_handle(i2c_port_num_t port, i2c_master_bus_handle_t *found)
{
    REQUIRE_POINTERS(found);
    REQUIRE_ARGUMENT(sdk_i2c_is_port(port), "the chip has no such I2C port");
    REQUIRE_STATE(buses[port], "this I2C port has no bus");
    *found = buses[port];
    return ESP_OK;
}

/* No module ever holds the bus, so there is nothing to clear. */
esp_err_t i2c_master_bus_reset(i2c_master_bus_handle_t bus)
{
    REQUIRE_POINTERS(bus);
    return ESP_OK;
}

esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                    i2c_master_dev_handle_t *created)
{
    REQUIRE_POINTERS(bus && config && created);
    REQUIRE_ARGUMENT(config->scl_speed_hz, "scl_speed_hz is 0");
    *created = sdk_allocate(sizeof **created);
    **created = (struct i2c_master_dev_t){.bus = bus, .config = *config};
    bus->device_count++;
    return ESP_OK;
}

esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device)
{
    REQUIRE_POINTERS(device);
    REQUIRE_STATE(!sdk_i2c_count_unfinished(device->bus->config.i2c_port), "a transfer is under way on the bus");
    device->bus->device_count--;
    sdk_free(device);
    return ESP_OK;
}

esp_err_t i2c_master_device_change_address(i2c_master_dev_handle_t device, uint16_t address, int timeout_ms)
{
    (void)timeout_ms;
    REQUIRE_POINTERS(device);
    REQUIRE_ARGUMENT(address < (device->config.dev_addr_length == I2C_ADDR_BIT_LEN_10 ? 0x400 : 0x80),
                     "the address has too many bits");
    device->config.device_address = address;
    return ESP_OK;
}

esp_err_t i2c_master_register_event_callbacks(i2c_master_dev_handle_t device,
                                              const i2c_master_event_callbacks_t *callbacks, void *arg)
{
    REQUIRE_POINTERS(device && callbacks);
    REQUIRE_STATE(device->bus->config.trans_queue_depth, "the trans_queue_depth of the bus is 0");
    device->callback = callbacks->on_trans_done;
    device->argument = arg;
    return ESP_OK;
}

/* ---- Transfers ---- */

static void call_back(void *context, transfer_result_t result)
{
    i2c_master_dev_handle_t device = context;
    i2c_master_event_data_t event = {result == TRANSFER_DONE ? I2C_EVENT_DONE : I2C_EVENT_NACK};
    if (device->callback)
        device->callback(device, &event, device->argument);
}

static bool has_room(const void *context)
{
    const i2c_master_bus_config_t *config = context;
    return sdk_i2c_count_unfinished(config->i2c_port) <= config->trans_queue_depth;
}

/* No module has an address of ten bits, so such a transfer never gets past its first byte. */
static uint8_t address_of(const i2c_device_config_t *config)
{
    bool has_ten_bits = config->dev_addr_length == I2C_ADDR_BIT_LEN_10;
    return (uint8_t)(has_ten_bits ? TEN_BIT_ADDRESS_MARK | (config->device_address >> 8 & 3) : config->device_address);
}

static esp_err_t transfer(i2c_master_dev_handle_t device, const char *call,
                          const i2c_master_transmit_multi_buffer_info_t *buffers, size_t buffer_count,
                          uint8_t *received, size_t received_count, int timeout_ms)
{
    const i2c_master_bus_config_t *bus = &device->bus->config;
    i2c_command_t commands[I2C_FRAME_COMMANDS + MOST_BUFFERS];
    for (size_t i = 0; i < buffer_count; i++)
        commands[I2C_FIRST_WRITE + i] = (i2c_command_t){I2C_WRITE, .sent = buffers[i].write_buffer,
                                                        .count = buffers[i].write_buffer ? buffers[i].buffer_size : 0};
    size_t count = sdk_i2c_frame(commands, address_of(&device->config), buffer_count, received, received_count);
    for (size_t i = 0; i < count; i++)
        commands[i].checks_ack = !device->config.flags.disable_ack_check;
    if (bus->trans_queue_depth)
        sdk_wait(has_room, bus, BOARD_NEVER);
    transfer_result_t result = sdk_i2c_run(&(i2c_transaction_t){
        .port = bus->i2c_port,
        .clock_hz = device->config.scl_speed_hz,
        .commands = commands,
        .count = count,
        .ticks = bus->trans_queue_depth ? portMAX_DELAY : ticks_of(timeout_ms),
        .times_each_load = true,
        .on_done = bus->trans_queue_depth ? call_back : NULL,
        .context = device,
    });
    if (result == TRANSFER_NACK)
        return sdk_refuse(sdk_config.version < ESP_IDF_VERSION_VAL(6, 0, 0) ? ESP_ERR_INVALID_STATE
                                                                            : ESP_ERR_INVALID_RESPONSE,
                          call, "the address was not acknowledged");
    return result == TRANSFER_DONE ? ESP_OK : sdk_refuse(ESP_ERR_TIMEOUT, call, "the timeout has passed");
}

esp_err_t i2c_master_multi_buffer_transmit(i2c_master_dev_handle_t device,
                                           i2c_master_transmit_multi_buffer_info_t *buffers, size_t count,
                                           int timeout_ms)
{
    REQUIRE_POINTERS(device && buffers);
    REQUIRE_ARGUMENT(count <= MOST_BUFFERS, "the port cannot take so many buffers");
    return transfer(device, __func__, buffers, count, NULL, 0, timeout_ms);
}

esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *bytes, size_t count, int timeout_ms)
{
    REQUIRE_POINTERS(device);
    REQUIRE_ARGUMENT(bytes && count, "the buffer is NULL or empty");
    return transfer(device, __func__, &(i2c_master_transmit_multi_buffer_info_t){bytes, count}, 1, NULL, 0, timeout_ms);
}

esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *bytes, size_t count, int timeout_ms)
{
    REQUIRE_POINTERS(device);
    REQUIRE_ARGUMENT(bytes && count, "the buffer is NULL or empty");
    return transfer(device, __func__, NULL, 0, bytes, count, timeout_ms);
}

esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *sent, size_t sent_count,
                                      uint8_t *received, size_t received_count, int timeout_ms)
{
    REQUIRE_POINTERS(device);
    REQUIRE_ARGUMENT(sent && sent_count && received && received_count, "a buffer is NULL or empty");
    return transfer(device, __func__, &(i2c_master_transmit_multi_buffer_info_t){sent, sent_count}, 1, received,
                    received_count, timeout_ms);
}

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout_ms)
{
    REQUIRE_POINTERS(bus);
    i2c_command_t commands[I2C_FRAME_COMMANDS];
    transfer_result_t result = sdk_i2c_run(&(i2c_transaction_t){
        .port = bus->config.i2c_port,
        .clock_hz = PROBE_CLOCK_HZ,
        .commands = commands,
        .count = sdk_i2c_frame(commands, (uint8_t)address, 0, NULL, 0),
        .ticks = ticks_of(timeout_ms),
        .times_each_load = true,
    });
    return result == TRANSFER_DONE ? ESP_OK : result == TRANSFER_NACK ? ESP_ERR_NOT_FOUND : ESP_ERR_TIMEOUT;
}

static bool is_idle(const void *context)
{
    return !sdk_i2c_count_unfinished(((const i2c_master_bus_config_t *)context)->i2c_port);
}

esp_err_t i2c_master_bus_wait_all_done(i2c_master_bus_handle_t bus, int timeout_ms)
{
    REQUIRE_POINTERS(bus);
    board_poll();
    return sdk_wait(is_idle, &bus->config, rtos_deadline(ticks_of(timeout_ms))) ? ESP_OK : ESP_ERR_TIMEOUT;
}
