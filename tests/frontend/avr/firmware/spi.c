/* The card over SPI, with CS#, D/C# and RES# on an Uno's pins 10, 9 and 8. The tests vary it with -D. */
#include "card.h"

#include <avr/io.h>
#include <util/delay.h>

#ifndef RESET_US
#define RESET_US 10
#endif
#ifndef CONTROL
#define CONTROL 0
#endif
#ifndef OUTPUTS
#define OUTPUTS 0xFF
#endif

enum { RES = 1 << 0, DC = 1 << 1, CS = 1 << 2, SOFT_SCK = 1 << 6, SOFT_MOSI = 1 << 7 };

static void send(uint8_t byte)
{
#ifdef BIT_BANG
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        PORTD = byte & bit ? SOFT_MOSI : 0;
        PIND = SOFT_SCK;
    }
#else
    SPDR = byte;
#ifdef DESELECT_EARLY
    _delay_us(2);
    PORTB |= CS;
#endif
    loop_until_bit_is_set(SPSR, SPIF);
    PORTB &= ~CS;
#endif
}

int main(void)
{
#ifdef READ_PAST_RAM
    GPIOR0 = *(volatile uint8_t *)0xA00;
#endif
    PORTB = RES | CS;
    DDRB = OUTPUTS;
    DDRD = SOFT_SCK | SOFT_MOSI;
    SPCR = _BV(SPE) | _BV(MSTR) | CONTROL;
#ifdef DOUBLE_SPEED
    SPSR = _BV(SPI2X);
#endif
    PORTB &= ~RES;
    _delay_us(RESET_US);
    PORTB |= RES;
    _delay_us(10);
    PORTB &= ~CS;
    for (unsigned i = 0; i < sizeof commands; i++)
        send(commands[i]);
    PORTB |= DC;
    for (uint16_t i = 0; i < CARD_BYTES; i++)
        send(card_byte(i));
    PORTB |= CS;
    return 0;
}
