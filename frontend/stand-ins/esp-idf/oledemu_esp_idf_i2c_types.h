/* The names that ESP-IDF's two I2C drivers have in common. */
#ifndef OLEDEMU_ESP_IDF_I2C_TYPES_H
#define OLEDEMU_ESP_IDF_I2C_TYPES_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_gpio.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef int i2c_port_t, i2c_port_num_t;

#define I2C_NUM_0 0
#define I2C_NUM_1 1
#define I2C_NUM_MAX 2

typedef enum { I2C_MODE_SLAVE, I2C_MODE_MASTER, I2C_MODE_MAX } i2c_mode_t;
typedef enum { I2C_MASTER_WRITE, I2C_MASTER_READ } i2c_rw_t;
typedef enum { I2C_MASTER_ACK, I2C_MASTER_NACK, I2C_MASTER_LAST_NACK, I2C_MASTER_ACK_MAX } i2c_ack_type_t;
typedef enum { I2C_ADDR_BIT_LEN_7, I2C_ADDR_BIT_LEN_10 } i2c_addr_bit_len_t;
typedef enum { I2C_CLK_SRC_APB = 4, I2C_CLK_SRC_DEFAULT = 4, I2C_CLK_SRC_XTAL, I2C_CLK_SRC_RC_FAST } i2c_clock_source_t;
typedef enum { I2C_EVENT_ALIVE, I2C_EVENT_DONE, I2C_EVENT_NACK, I2C_EVENT_TIMEOUT } i2c_master_event_t;

typedef struct i2c_master_bus_t *i2c_master_bus_handle_t;
typedef struct i2c_master_dev_t *i2c_master_dev_handle_t;

#ifdef __cplusplus
}
#endif
#endif
