/* A display that shares its chip: an LED on pin 8 comes on first and blinks later, and an SD card on pin 10 is started
 * before the display. The display is on the same SPI bus with CS# on pin 7 and D/C# on pin 6, unless NO_DISPLAY. */
#include "card.h"

#include <avr/io.h>
#include <util/delay.h>

enum { LED = _BV(PB0), CARD_CS = _BV(PB2), SPI_OUTPUTS = _BV(PB3) | _BV(PB5), DC = _BV(PD6), CS = _BV(PD7) };

static void send(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

static void start_card(void)
{
    static const uint8_t go_idle[] = {0x40, 0, 0, 0, 0, 0x95, 0xFF, 0xFF};
    for (uint16_t attempt = 0; attempt < 4000; attempt++) {
        PORTB &= ~CARD_CS;
        for (unsigned i = 0; i < sizeof go_idle; i++)
            send(go_idle[i]);
        PORTB |= CARD_CS;
    }
}

static void draw(void)
{
    PORTD = CS;
    DDRD = DC | CS;
    PORTD = 0;
    for (unsigned i = 0; i < sizeof commands; i++)
        send(commands[i]);
    PORTD = CS;
    PORTD = DC;
    for (uint16_t i = 0; i < CARD_BYTES; i++)
        send(card_byte(i));
    PORTD = CS;
}

int main(void)
{
    PORTB = CARD_CS;
    DDRB = LED | CARD_CS | SPI_OUTPUTS;
    SPCR = _BV(SPE) | _BV(MSTR);
    start_card();
    _delay_ms(1);
    PORTB |= LED;
    _delay_ms(1);
#ifndef NO_DISPLAY
    draw();
#endif
    for (;;) {
        _delay_ms(1200);
        PINB = LED;
        start_card();
    }
}
