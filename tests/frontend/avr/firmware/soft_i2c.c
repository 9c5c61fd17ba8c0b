/* The card over bit-banged I2C, with SCL on PB2 and SDA on PB0. It stops at the first byte that is not acknowledged. */
#include "card.h"

#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

enum { SDA = 1 << 0, SCL = 1 << 2 };

static void set(uint8_t line, uint8_t high)
{
    DDRB = high ? DDRB & ~line : DDRB | line;
    _delay_us(2);
}

static uint8_t exchange_bit(uint8_t high)
{
    set(SDA, high);
    set(SCL, 1);
    high = PINB & SDA;
    set(SCL, 0);
    return high;
}

static void send(uint8_t byte)
{
    for (uint8_t bit = 0x80; bit; bit >>= 1)
        exchange_bit(byte & bit);
    if (exchange_bit(1))
        abort();
}

static void transfer(uint8_t control, uint16_t count)
{
    set(SDA, 0);
    set(SCL, 0);
    send(0x3C << 1);
    send(control);
    for (uint16_t i = 0; i < count; i++)
        send(control ? card_byte(i) : commands[i]);
    set(SDA, 0);
    set(SCL, 1);
    set(SDA, 1);
}

int main(void)
{
    transfer(0x00, sizeof commands);
    transfer(0x40, CARD_BYTES);
    return 0;
}
