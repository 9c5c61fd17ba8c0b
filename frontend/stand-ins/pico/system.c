/* The chip as the board sees it, and its clocks, interrupts, UARTs and ADC. */
#include "frontend/stand-ins/pico/oledemu_pico_adc.h"
#include "frontend/stand-ins/pico/sdk.h"

#include <stdarg.h>
#include <string.h>

enum { DEFAULT_SYSTEM_HZ = 125000000, USB_HZ = 48000000, CRYSTAL_HZ = 12000000, RTC_HZ = 46875 };
enum { IRQ_COUNT = 32, SHARED_HANDLERS = 4, ADC_BITS = 12, ASSUMED_BAUD = 115200, UART_BITS_PER_BYTE = 10 };

/* Reads 0.706 V at 27 degrees Celsius (the SDK's hardware/adc.h). */
enum { TEMPERATURE_INPUT = 4, ROOM_TEMPERATURE_READING = 876 };

uart_inst_t oledemu_pico_uarts[2];

static struct {
    uint32_t system_hz; /* 0 until the firmware sets it */
    irq_handler_t handlers[IRQ_COUNT][SHARED_HANDLERS];
    uint32_t enabled_irqs;
    uint adc_input;
    uint32_t random;
} chip;

static void reset(void)
{
    memset(&chip, 0, sizeof chip);
    sdk_reset_gpio();
    sdk_reset_ports();
    sdk_reset_dma();
    sdk_reset_alarms();
    sdk_reset_cores();
}

const board_chip_t board_chip = {
    .name = "Pico",
    .reset = reset,
    .name_gpio = sdk_name_gpio,
    .on_edge = sdk_take_edge,
    .output_advice = "Call gpio_init() and then gpio_set_dir() for it",
    .port_advice = "Give them to it with gpio_set_function(), and check that they are this port's",
    .first_analog_gpio = OLEDEMU_GP(26),
    .analog_gpio_count = 4,
};

int oledemu_pico_accept(int result, ...)
{
    board_poll();
    return result;
}

void panic(const char *format, ...)
{
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format ? format : "", arguments);
    va_end(arguments);
    text[strcspn(text, "\r\n")] = '\0';
    board_fail("the firmware called panic(): %s", text);
}

bool stdio_init_all(void)
{
    return true;
}

int getchar_timeout_us(uint32_t timeout_us)
{
    board_poll();
    sleep_us(timeout_us);
    return PICO_ERROR_TIMEOUT;
}

/* Every run has the same numbers, so that a golden can be kept. */
uint32_t get_rand_32(void)
{
    chip.random = chip.random * 1664525 + 1013904223;
    return chip.random ^ chip.random >> 16;
}

uint32_t clock_get_hz(clock_handle_t clock)
{
    if (clock == clk_sys || (clock == clk_peri && !chip.system_hz))
        return chip.system_hz ? chip.system_hz : DEFAULT_SYSTEM_HZ;
    return clock == clk_ref ? CRYSTAL_HZ : clock == clk_rtc ? RTC_HZ : USB_HZ;
}

bool set_sys_clock_khz(uint32_t khz, bool required)
{
    bool is_possible = khz && khz <= UINT32_MAX / 1000;
    if (!is_possible && required)
        panic("the chip cannot make a system clock of %u kHz", khz);
    chip.system_hz = is_possible ? 1000 * khz : chip.system_hz;
    return is_possible;
}

/* ---- Interrupts ---- */

static void replace_handler(uint irq, irq_handler_t old, irq_handler_t new)
{
    for (size_t i = 0; irq < IRQ_COUNT && i < SHARED_HANDLERS; i++) {
        if (chip.handlers[irq][i] == old) {
            chip.handlers[irq][i] = new;
            return;
        }
    }
}

void irq_set_exclusive_handler(uint irq, irq_handler_t handler)
{
    if (irq < IRQ_COUNT)
        chip.handlers[irq][0] = handler;
}

void irq_add_shared_handler(uint irq, irq_handler_t handler, uint8_t order)
{
    (void)order;
    replace_handler(irq, NULL, handler);
}

void irq_remove_handler(uint irq, irq_handler_t handler)
{
    replace_handler(irq, handler, NULL);
}

void irq_set_enabled(uint irq, bool enabled)
{
    uint32_t bit = irq < IRQ_COUNT ? 1U << irq : 0;
    chip.enabled_irqs = enabled ? chip.enabled_irqs | bit : chip.enabled_irqs & ~bit;
    if (enabled && irq != DMA_IRQ_0 && irq != DMA_IRQ_1 && irq != IO_IRQ_BANK0 && irq < IRQ_COUNT &&
        *chip.handlers[irq])
        board_warn("the stand-in never raises interrupt %u, so its handler does not run", irq);
}

void sdk_raise_irq(uint irq)
{
    for (size_t i = 0; chip.enabled_irqs >> irq & 1 && i < SHARED_HANDLERS; i++)
        if (chip.handlers[irq][i])
            chip.handlers[irq][i]();
}

uint32_t save_and_disable_interrupts(void)
{
    return board_mask_interrupts(true);
}

void restore_interrupts(uint32_t saved)
{
    board_mask_interrupts(saved & 1);
}

/* It may wake for no reason, as the SDK warns. */
void __wfi(void) /* NOLINT(bugprone-reserved-identifier): the SDK's name. */
{
    board_idle(board_deadline(1, OLEDEMU_MS));
}

/* ---- UART and ADC ---- */

uint uart_init(uart_inst_t *uart, uint baudrate)
{
    return uart->baudrate = baudrate;
}

void uart_write_blocking(uart_inst_t *uart, const uint8_t *bytes, size_t count)
{
    board_print(bytes, count);
    board_delay(count, UART_BITS_PER_BYTE * OLEDEMU_S / (uart->baudrate ? uart->baudrate : ASSUMED_BAUD));
}

void uart_puts(uart_inst_t *uart, const char *text)
{
    uart_write_blocking(uart, (const uint8_t *)text, strlen(text));
}

void uart_putc(uart_inst_t *uart, char letter)
{
    uart_write_blocking(uart, (const uint8_t *)&letter, 1);
}

void adc_select_input(uint input)
{
    chip.adc_input = input;
}

uint adc_get_selected_input(void)
{
    return chip.adc_input;
}

uint16_t adc_read(void)
{
    uint32_t reading = board_read_analog(chip.adc_input, ADC_BITS);
    return (uint16_t)(chip.adc_input == TEMPERATURE_INPUT && !reading ? ROOM_TEMPERATURE_READING : reading);
}
