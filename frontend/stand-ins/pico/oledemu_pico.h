/* Stand-ins for the GPIO, I2C, SPI and time calls of the Pico SDK 2, on an RP2040 at 125 MHz. The SDK's own header
 * names lead here. There are no registers, DMA or PIO, so code that needs them does not compile. */
#ifndef OLEDEMU_PICO_H
#define OLEDEMU_PICO_H

#include "frontend/stand-ins/oledemu_board.h"

#include <assert.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned int uint;

enum pico_error_codes {
    PICO_OK = 0,
    PICO_ERROR_NONE = 0,
    PICO_ERROR_GENERIC = -1,
    PICO_ERROR_TIMEOUT = -2,
    PICO_ERROR_NO_DATA = -3,
    PICO_ERROR_NOT_PERMITTED = -4,
    PICO_ERROR_INVALID_ARG = -5,
    PICO_ERROR_IO = -6,
};

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): these are the SDK's. */
#define _u(number) number##u
#define __not_in_flash_func(name) name
#define __time_critical_func(name) name
#define __in_flash(group)
#ifndef __unused
#define __unused __attribute__((unused))
#endif
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

/* What picotool reads means nothing on a host. */
#define bi_decl(declaration)
#define bi_decl_if_func_used(declaration)

/* Those of the Raspberry Pi Pico board. */
#ifndef PICO_DEFAULT_LED_PIN
#define PICO_DEFAULT_LED_PIN 25
#endif
#ifndef PICO_DEFAULT_I2C_SDA_PIN
#define PICO_DEFAULT_I2C_SDA_PIN 4
#define PICO_DEFAULT_I2C_SCL_PIN 5
#endif
#ifndef PICO_DEFAULT_SPI_SCK_PIN
#define PICO_DEFAULT_SPI_RX_PIN 16
#define PICO_DEFAULT_SPI_CSN_PIN 17
#define PICO_DEFAULT_SPI_SCK_PIN 18
#define PICO_DEFAULT_SPI_TX_PIN 19
#endif

bool stdio_init_all(void);

/* ---- Time ---- */

typedef uint64_t absolute_time_t; /* in microseconds */

uint64_t time_us_64(void);
uint32_t time_us_32(void);
absolute_time_t get_absolute_time(void);
absolute_time_t make_timeout_time_us(uint64_t delay_us);
absolute_time_t make_timeout_time_ms(uint32_t delay_ms);
absolute_time_t delayed_by_us(absolute_time_t time, uint64_t delay_us);
absolute_time_t delayed_by_ms(absolute_time_t time, uint32_t delay_ms);
int64_t absolute_time_diff_us(absolute_time_t from, absolute_time_t to);
uint64_t to_us_since_boot(absolute_time_t time);
uint32_t to_ms_since_boot(absolute_time_t time);
bool time_reached(absolute_time_t time);

void sleep_us(uint64_t delay_us);
void sleep_ms(uint32_t delay_ms);
void sleep_until(absolute_time_t time);
void busy_wait_at_least_cycles(uint32_t cycles);
void tight_loop_contents(void);

#define busy_wait_us sleep_us
#define busy_wait_us_32 sleep_us
#define busy_wait_ms sleep_ms
#define busy_wait_until sleep_until

/* ---- GPIO ---- */

/* For oledemu_wiring_t: OLEDEMU_GP(17) is GP17. */
#define OLEDEMU_GP(gpio) (1U + (oledemu_line_t)(gpio))

#define GPIO_IN 0
#define GPIO_OUT 1

typedef enum gpio_function {
    GPIO_FUNC_SPI = 1,
    GPIO_FUNC_UART = 2,
    GPIO_FUNC_I2C = 3,
    GPIO_FUNC_PWM = 4,
    GPIO_FUNC_SIO = 5,
    GPIO_FUNC_NULL = 0x1F,
} gpio_function_t;

enum gpio_irq_level { GPIO_IRQ_EDGE_FALL = 4, GPIO_IRQ_EDGE_RISE = 8 };

typedef void (*gpio_irq_callback_t)(uint gpio, uint32_t events);

void gpio_init(uint gpio);
void gpio_init_mask(uint32_t mask);
void gpio_deinit(uint gpio);
void gpio_set_function(uint gpio, gpio_function_t function);
void gpio_set_dir(uint gpio, bool out);
void gpio_set_dir_out_masked(uint32_t mask);
void gpio_set_pulls(uint gpio, bool up, bool down);
void gpio_pull_up(uint gpio);
void gpio_pull_down(uint gpio);
void gpio_disable_pulls(uint gpio);
void gpio_put(uint gpio, bool high);
void gpio_put_masked(uint32_t mask, uint32_t levels);
void gpio_set_mask(uint32_t mask);
void gpio_clr_mask(uint32_t mask);
bool gpio_get(uint gpio);
void gpio_set_irq_enabled(uint gpio, uint32_t events, bool enabled);
void gpio_set_irq_enabled_with_callback(uint gpio, uint32_t events, bool enabled, gpio_irq_callback_t callback);

/* ---- I2C ---- */

typedef struct i2c_inst {
    uint32_t clock_hz;
    bool in_burst;
} i2c_inst_t;

extern i2c_inst_t i2c0_inst, i2c1_inst;

#define i2c0 (&i2c0_inst)
#define i2c1 (&i2c1_inst)
#define i2c_default i2c0

uint i2c_init(i2c_inst_t *i2c, uint baudrate);
void i2c_deinit(i2c_inst_t *i2c);
uint i2c_set_baudrate(i2c_inst_t *i2c, uint baudrate);

/* Each gives the number of bytes, PICO_ERROR_GENERIC if nothing answers, or PICO_ERROR_TIMEOUT. */
int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop);
int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop);
int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count);
int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                         uint timeout_us);
int i2c_read_timeout_us(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop, uint timeout_us);
int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                             absolute_time_t until);
int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop,
                            absolute_time_t until);

/* ---- SPI ---- */

typedef enum { SPI_CPOL_0, SPI_CPOL_1 } spi_cpol_t;
typedef enum { SPI_CPHA_0, SPI_CPHA_1 } spi_cpha_t;
typedef enum { SPI_LSB_FIRST, SPI_MSB_FIRST } spi_order_t;

typedef struct spi_inst {
    uint32_t clock_hz;
    uint word_bits;
    spi_cpol_t polarity;
    spi_cpha_t phase;
} spi_inst_t;

extern spi_inst_t oledemu_pico_spis[2];

#define spi0 (&oledemu_pico_spis[0])
#define spi1 (&oledemu_pico_spis[1])
#define spi_default spi0

uint spi_init(spi_inst_t *spi, uint baudrate);
void spi_deinit(spi_inst_t *spi);
uint spi_set_baudrate(spi_inst_t *spi, uint baudrate);
uint spi_get_baudrate(const spi_inst_t *spi);
void spi_set_format(spi_inst_t *spi, uint word_bits, spi_cpol_t polarity, spi_cpha_t phase, spi_order_t order);
bool spi_is_busy(const spi_inst_t *spi);
bool spi_is_writable(const spi_inst_t *spi);
int spi_write_blocking(spi_inst_t *spi, const uint8_t *bytes, size_t count);
int spi_write16_blocking(spi_inst_t *spi, const uint16_t *words, size_t count);
int spi_read_blocking(spi_inst_t *spi, uint8_t filler, uint8_t *bytes, size_t count);
int spi_write_read_blocking(spi_inst_t *spi, const uint8_t *sent, uint8_t *received, size_t count);

#ifdef __cplusplus
}
#endif
#endif
