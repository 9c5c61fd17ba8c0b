/* The card from the USI of an ATtiny85: I2C that stops at a NACK, or with THREE_WIRE, SPI with D/C# on PB3. */
#include "../card.h"

#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

enum { SDA = _BV(PB0), DATA_OUT = _BV(PB1), CLOCK = _BV(PB2), DC = _BV(PB3), CLEAR_FLAGS = 0xF0 };

static uint8_t exchange(uint8_t mode, uint8_t byte, uint8_t bits)
{
    USIDR = byte;
    USISR = CLEAR_FLAGS | ((16 - 2 * bits) % 16);
    while (bit_is_clear(USISR, USIOIF)) {
        _delay_us(2);
        USICR = mode | _BV(USICS1) | _BV(USICLK) | _BV(USITC);
    }
    return USIBR;
}

#ifdef THREE_WIRE
static void transfer(uint8_t control, uint16_t count)
{
    DDRB = DATA_OUT | CLOCK | DC;
    PORTB = control ? DC : 0;
    USICR = _BV(USIWM0) | _BV(USICS1) | _BV(USICLK);
    for (uint16_t i = 0; i < count; i++)
        exchange(_BV(USIWM0), control ? card_byte(i) : commands[i], 8);
}
#else
static void send(uint8_t byte)
{
    exchange(_BV(USIWM1), byte, 8);
    if (exchange(_BV(USIWM1), 0xFF, 1) & 1)
        abort();
    USIDR = 0xFF;
}

static void set(uint8_t levels)
{
    PORTB = levels;
    _delay_us(2);
}

static void transfer(uint8_t control, uint16_t count)
{
    USIDR = 0xFF;
    USICR = _BV(USIWM1);
    set(SDA | CLOCK);
    DDRB = SDA | CLOCK;
    set(CLOCK);
    if (bit_is_clear(USISR, USISIF))
        abort();
    set(0);
    set(SDA);
    send(0x3C << 1);
    send(control);
    for (uint16_t i = 0; i < count; i++)
        send(control ? card_byte(i) : commands[i]);
    set(0);
    set(CLOCK);
    set(SDA | CLOCK);
}
#endif

int main(void)
{
    transfer(0x00, sizeof commands);
    transfer(0x40, CARD_BYTES);
    return 0;
}
