/* ESP-IDF's legacy I2C driver, <driver/i2c.h>, as a master. */
#ifndef OLEDEMU_ESP_IDF_I2C_LEGACY_H
#define OLEDEMU_ESP_IDF_I2C_LEGACY_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_types.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    i2c_mode_t mode;
    int sda_io_num, scl_io_num;
    bool sda_pullup_en, scl_pullup_en;
    struct {
        uint32_t clk_speed;
    } master;
    uint32_t clk_flags;
} i2c_config_t;

typedef void *i2c_cmd_handle_t;

#define I2C_INTERNAL_STRUCT_SIZE 24
#define I2C_LINK_RECOMMENDED_SIZE(transactions) (I2C_INTERNAL_STRUCT_SIZE * (2 + 5 * (transactions)))

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t *config);
esp_err_t i2c_set_pin(i2c_port_t port, int sda, int scl, bool sda_pullup, bool scl_pullup, i2c_mode_t mode);
esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t slave_rx_bytes, size_t slave_tx_bytes, int flags);
esp_err_t i2c_driver_delete(i2c_port_t port);

i2c_cmd_handle_t i2c_cmd_link_create(void);
i2c_cmd_handle_t i2c_cmd_link_create_static(uint8_t *buffer, uint32_t size);
void i2c_cmd_link_delete(i2c_cmd_handle_t handle);
void i2c_cmd_link_delete_static(i2c_cmd_handle_t handle);
esp_err_t i2c_master_start(i2c_cmd_handle_t handle);
esp_err_t i2c_master_write_byte(i2c_cmd_handle_t handle, uint8_t byte, bool checks_ack);
esp_err_t i2c_master_write(i2c_cmd_handle_t handle, const uint8_t *bytes, size_t count, bool checks_ack);
esp_err_t i2c_master_read_byte(i2c_cmd_handle_t handle, uint8_t *byte, i2c_ack_type_t ack);
esp_err_t i2c_master_read(i2c_cmd_handle_t handle, uint8_t *bytes, size_t count, i2c_ack_type_t ack);
esp_err_t i2c_master_stop(i2c_cmd_handle_t handle);
esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t handle, TickType_t ticks);

esp_err_t i2c_master_write_to_device(i2c_port_t port, uint8_t address, const uint8_t *bytes, size_t count,
                                     TickType_t ticks);
esp_err_t i2c_master_read_from_device(i2c_port_t port, uint8_t address, uint8_t *bytes, size_t count, TickType_t ticks);
esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t *sent, size_t sent_count,
                                       uint8_t *received, size_t received_count, TickType_t ticks);

#ifdef __cplusplus
}
#endif
#endif
