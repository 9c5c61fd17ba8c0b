/* What the parts of the ESP-IDF stand-in share. Not installed. */
#ifndef OLEDEMU_STAND_INS_ESP_IDF_SDK_H
#define OLEDEMU_STAND_INS_ESP_IDF_SDK_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_types.h"
#include "frontend/stand-ins/rtos/rtos.h"

/* ---- system.c ---- */

typedef struct {
    const char *name;
    uint64_t gpios, input_only_gpios; /* a bit for each */
    int i2c_ports, spi_hosts;
    size_t spi_buffer_bytes;
} target_t;

typedef struct {
    const target_t *target;
    unsigned version; /* of ESP-IDF, as ESP_IDF_VERSION_VAL() gives it */
    esp_log_level_t log_level;
} sdk_config_t;

extern sdk_config_t sdk_config;

/* The memory is all zero. It outlives a new connection, since a test may go on using its handles. */
void *sdk_allocate(size_t bytes);
void sdk_free(void *memory);

/* ---- log.c ---- */

void sdk_log_refusal(esp_err_t code, const char *call, const char *reason);
void sdk_reset_log(void);

/* Logs why a call fails, as ESP-IDF's drivers do, and returns the code. */
static inline esp_err_t sdk_refuse(esp_err_t code, const char *call, const char *reason)
{
    sdk_log_refusal(code, call, reason);
    return code;
}

#define REQUIRE(condition, code, reason)               \
    do {                                               \
        if (!(condition))                              \
            return sdk_refuse(code, __func__, reason); \
    } while (0)
#define REQUIRE_ARGUMENT(condition, reason) REQUIRE(condition, ESP_ERR_INVALID_ARG, reason)
#define REQUIRE_STATE(condition, reason) REQUIRE(condition, ESP_ERR_INVALID_STATE, reason)
#define REQUIRE_POINTERS(condition) REQUIRE_ARGUMENT(condition, "a handle or a pointer is NULL")

#define RETURN_ON_ERROR(call)     \
    do {                          \
        esp_err_t code_ = (call); \
        if (code_ != ESP_OK)      \
            return code_;         \
    } while (0)

/* ---- tasks.c and timers.c ---- */

/* Starts the main task, and never returns. */
void sdk_start(void (*entry)(void));

/* Frees the CPU while it waits, and says whether `is_done` came true by that time. */
bool sdk_wait(bool (*is_done)(const void *context), const void *context, uint64_t until_ps);

void sdk_reset_timers(void);

/* ---- gpio.c ---- */

/* Each of these ignores a GPIO number that is negative. The first, with no port, takes the pin back. */
void sdk_give_pin(int gpio, const void *port);

/* A chip select belongs to its device, until the firmware sets the pin up for itself again. */
void sdk_give_select(int gpio, const void *device, bool high);
void sdk_drive_select(int gpio, const void *device, bool high);

board_name_t sdk_name_gpio(oledemu_gpio_t gpio);
void sdk_take_edge(oledemu_gpio_t gpio, bool rose);
void sdk_reset_gpio(void);

/* ---- i2c_port.c ---- */

typedef struct {
    enum { I2C_START, I2C_WRITE, I2C_READ, I2C_STOP } kind;
    const uint8_t *sent; /* or NULL, to send `byte`. The first byte after a START is the address */
    uint8_t *received;
    size_t count;
    uint8_t byte;
    bool checks_ack;
} i2c_command_t;

typedef struct {
    i2c_port_t port;
    uint32_t clock_hz;
    const i2c_command_t *commands;
    size_t count;
    TickType_t ticks;     /* the timeout */
    bool times_each_load; /* the timeout starts again for each load of the FIFO */

    /* If there is one, the transaction goes on in the background, and this is its interrupt. */
    void (*on_done)(void *context, transfer_result_t result);
    void *context;
} i2c_transaction_t;

/* Transactions take turns on a port. One in the background gives TRANSFER_DONE at once. */
transfer_result_t sdk_i2c_run(const i2c_transaction_t *transaction);
size_t sdk_i2c_count_unfinished(i2c_port_t port);

/* Fills in the commands of a usual transaction, around the writes that the caller has put at `commands + 2`, and
 * returns their number. It needs room for I2C_FRAME_COMMANDS more than the writes. */
enum { I2C_FRAME_COMMANDS = 6, I2C_FIRST_WRITE = 2 };
size_t sdk_i2c_frame(i2c_command_t *commands, uint8_t address, size_t writes, uint8_t *received, size_t received_count);

bool sdk_i2c_is_port(i2c_port_t port);
void sdk_i2c_set_pins(i2c_port_t port, int sda, int scl);

/* The run fails if the firmware uses both drivers. */
typedef enum { I2C_LEGACY_DRIVER = 1, I2C_MASTER_DRIVER = 2 } i2c_driver_t;
void sdk_i2c_use_driver(i2c_driver_t driver);

void sdk_reset_i2c_ports(void);
void sdk_reset_i2c_legacy(void);
void sdk_reset_i2c_master(void);

/* ---- spi.c and files.c ---- */

void sdk_reset_spi(void);
void sdk_reset_files(void);

#endif
