/* An Arduboy's menu. Up, down, left, right, A and B each light one of the first six pages while they are pressed. */
#include "../card.h"

#include <avr/io.h>
#include <util/delay.h>

enum { DC = _BV(PD4), CS = _BV(PD6), RES = _BV(PD7) };

static void send(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

int main(void)
{
    PORTF = 0xF0;
    PORTE = _BV(PE6);
    PORTB = _BV(PB4);
    DDRB = 0x07;
    DDRD = DC | CS | RES;
    SPCR = _BV(SPE) | _BV(MSTR);
    _delay_us(10);
    PORTD = RES;
    _delay_us(10);
    for (unsigned i = 0; i < sizeof commands; i++)
        send(commands[i]);
    PORTD |= DC;
    for (;;) {
        const uint8_t released[8] = {
            PINF & _BV(PF7), PINF & _BV(PF4), PINF & _BV(PF5), PINF & _BV(PF6), PINE & _BV(PE6), PINB & _BV(PB4), 1, 0};
        for (uint16_t i = 0; i < CARD_BYTES; i++)
            send(released[i / 128] ? 0 : 0xFF);
        _delay_ms(10);
    }
}
