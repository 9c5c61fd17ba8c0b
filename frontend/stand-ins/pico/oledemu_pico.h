/* A stand-in for the Pico SDK 2, on an RP2040 at 125 MHz: what pico/stdlib.h gives. The SDK's own header names lead
 * here and to the headers beside it. The names that are only accepted come from the script `write-headers`. */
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

#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

/* What every call comes to that is only accepted. It takes a little time, and gives `result`. */
int oledemu_pico_accept(int result, ...);

void panic(const char *format, ...) __attribute__((noreturn));

int getchar_timeout_us(uint32_t timeout_us); /* nothing ever comes */
bool stdio_init_all(void);
uint32_t get_rand_32(void);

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
#define us_to_ms(us) ((uint32_t)((us) / 1000))
#define from_us_since_boot(us) ((absolute_time_t)(us))
#define nil_time ((absolute_time_t)0)
#define at_the_end_of_time ((absolute_time_t)INT64_MAX)
#define is_nil_time(time) ((time) == nil_time)

/* ---- Alarms and repeating timers ---- */

typedef int32_t alarm_id_t;
typedef int64_t (*alarm_callback_t)(alarm_id_t id, void *user_data);
typedef struct repeating_timer repeating_timer_t;
typedef bool (*repeating_timer_callback_t)(repeating_timer_t *timer);

struct repeating_timer {
    int64_t delay_us;
    alarm_id_t alarm_id;
    repeating_timer_callback_t callback;
    void *user_data;
};

alarm_id_t add_alarm_at(absolute_time_t time, alarm_callback_t callback, void *user_data, bool fire_if_past);
bool cancel_alarm(alarm_id_t id);
bool add_repeating_timer_us(int64_t delay_us, repeating_timer_callback_t callback, void *user_data,
                            repeating_timer_t *timer);
bool cancel_repeating_timer(repeating_timer_t *timer);

#define add_alarm_in_us(delay_us, ...) add_alarm_at(make_timeout_time_us(delay_us), __VA_ARGS__)
#define add_alarm_in_ms(delay_ms, ...) add_alarm_at(make_timeout_time_ms(delay_ms), __VA_ARGS__)
#define add_repeating_timer_ms(delay_ms, ...) add_repeating_timer_us((int64_t)(delay_ms)*1000, __VA_ARGS__)

/* ---- Clocks and interrupts ---- */

typedef enum clock_index { clk_ref = 4, clk_sys, clk_peri, clk_usb, clk_adc, clk_rtc } clock_handle_t;

uint32_t clock_get_hz(clock_handle_t clock);
bool set_sys_clock_khz(uint32_t khz, bool required); /* and SPI then runs from 48 MHz, as in the SDK */

/* Only those of DMA and of the pins ever come. */
enum {
    TIMER_IRQ_0,
    PWM_IRQ_WRAP = 4,
    DMA_IRQ_0 = 11,
    DMA_IRQ_1,
    IO_IRQ_BANK0,
    SPI0_IRQ = 18,
    SPI1_IRQ,
    UART0_IRQ,
    UART1_IRQ,
    ADC_IRQ_FIFO,
    I2C0_IRQ,
    I2C1_IRQ
};

typedef void (*irq_handler_t)(void);

void irq_set_exclusive_handler(uint irq, irq_handler_t handler);
void irq_add_shared_handler(uint irq, irq_handler_t handler, uint8_t order);
void irq_remove_handler(uint irq, irq_handler_t handler);
void irq_set_enabled(uint irq, bool enabled);
uint32_t save_and_disable_interrupts(void);
void restore_interrupts(uint32_t saved);
void __wfi(void); /* NOLINT(bugprone-reserved-identifier): the SDK's name. */
uint get_core_num(void);

/* ---- A UART prints what it sends, and receives nothing ---- */

typedef struct uart_inst {
    uint baudrate;
} uart_inst_t;

extern uart_inst_t oledemu_pico_uarts[2];

#define uart0 (&oledemu_pico_uarts[0])
#define uart1 (&oledemu_pico_uarts[1])
#define uart_default uart0

uint uart_init(uart_inst_t *uart, uint baudrate);
void uart_write_blocking(uart_inst_t *uart, const uint8_t *bytes, size_t count);
void uart_puts(uart_inst_t *uart, const char *text);
void uart_putc(uart_inst_t *uart, char letter);

/* ---- GPIO ---- */

/* For oledemu_wiring_t: OLEDEMU_GP(17) is GP17. */
#define OLEDEMU_GP(gpio) (1U + (oledemu_gpio_t)(gpio))

#define GPIO_IN 0
#define GPIO_OUT 1

typedef enum gpio_function {
    GPIO_FUNC_SPI = 1,
    GPIO_FUNC_UART = 2,
    GPIO_FUNC_I2C = 3,
    GPIO_FUNC_PWM = 4,
    GPIO_FUNC_SIO = 5,
    GPIO_FUNC_PIO0 = 6,
    GPIO_FUNC_PIO1 = 7,
    GPIO_FUNC_NULL = 0x1F,
} gpio_function_t;

/* A level interrupts once, as it begins. */
enum gpio_irq_level { GPIO_IRQ_LEVEL_LOW = 1, GPIO_IRQ_LEVEL_HIGH = 2, GPIO_IRQ_EDGE_FALL = 4, GPIO_IRQ_EDGE_RISE = 8 };

typedef void (*gpio_irq_callback_t)(uint gpio, uint32_t events);

void gpio_init(uint gpio);
void gpio_init_mask(uint32_t mask);
void gpio_deinit(uint gpio);
void gpio_set_function(uint gpio, gpio_function_t function);
void gpio_set_dir(uint gpio, bool out);
void gpio_set_dir_out_masked(uint32_t mask);
void gpio_set_dir_in_masked(uint32_t mask);
void gpio_set_pulls(uint gpio, bool up, bool down);
void gpio_pull_up(uint gpio);
void gpio_pull_down(uint gpio);
void gpio_disable_pulls(uint gpio);
void gpio_put(uint gpio, bool high);
void gpio_put_masked(uint32_t mask, uint32_t levels);
void gpio_set_mask(uint32_t mask);
void gpio_clr_mask(uint32_t mask);
void gpio_xor_mask(uint32_t mask);
bool gpio_get(uint gpio);
bool gpio_get_out_level(uint gpio);
uint32_t gpio_get_all(void);
void gpio_set_irq_callback(gpio_irq_callback_t callback);
void gpio_set_irq_enabled(uint gpio, uint32_t events, bool enabled);
void gpio_set_irq_enabled_with_callback(uint gpio, uint32_t events, bool enabled, gpio_irq_callback_t callback);

#ifdef __cplusplus
}
#endif

#include "frontend/stand-ins/pico/oledemu_pico_buses.h"

#endif
