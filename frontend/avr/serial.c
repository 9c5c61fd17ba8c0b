/* The terminal on the board's serial port. It prints what the firmware sends, and types --serial. */
#include "frontend/avr/mcu.h"

#include <avr_uart.h>
#include <unistd.h>

/* Some games send their whole screen over USB, and those bytes would be taken for a terminal's commands. */
void serial_print(mcu_t *mcu, uint8_t byte)
{
    FILE *console = mcu->live.console;
    bool is_control = (byte < ' ' && byte != '\n' && byte != '\r' && byte != '\t') || byte == 0x7F;
    if (!console)
        return;
    fputc(is_control && isatty(fileno(console)) ? '?' : byte, console);
    mcu->live.is_mid_line = byte != '\n';
}

static void print_from_uart(avr_irq_t *irq, uint32_t byte, void *context)
{
    (void)irq;
    serial_print(context, (uint8_t)byte);
}

/* With its own flags, simavr really sleeps while firmware polls a UART. */
void serial_connect(mcu_t *mcu)
{
    for (avr_uart_t *uart = NULL; (uart = cpu_peripheral(mcu, "uart", uart));) {
        uart->flags = 0;
        avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, print_from_uart, mcu);
    }
}

static avr_uart_t *listening_uart(const mcu_t *mcu)
{
    avr_uart_t *uart = cpu_peripheral(mcu, "uart", NULL);
    while (uart && !avr_regbit_get(mcu->avr, uart->rxen))
        uart = cpu_peripheral(mcu, "uart", uart);
    return uart;
}

/* simavr hands the bytes in its queue to the firmware at the UART's baud rate. */
void serial_feed(mcu_t *mcu)
{
    serial_input_t *input = &mcu->outside.serial;
    if (serial_input_next_ps(input) > mcu->live.now_ps)
        return;
    avr_uart_t *uart = listening_uart(mcu);
    if (!uart)
        usb_feed(mcu);
    else if (uart->input.read == uart->input.write)
        avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, serial_input_take(input));
}
