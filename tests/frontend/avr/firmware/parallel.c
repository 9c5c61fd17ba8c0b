/* The card over an 8080 bus on port D, with WR# on PC0, RD# on PC1 and D/C# on PB1. It draws only if the status that
 * it reads says that the display is first off, and then on. */
#include "card.h"

#include <avr/io.h>
#include <util/delay.h>

enum { WR = 1 << 0, RD = 1 << 1, DC = 1 << 1, DISPLAY_OFF = 0x40 };

static void send(uint8_t byte)
{
    DDRD = 0xFF;
    PORTD = byte;
    PORTC = RD;
    _delay_us(1);
    PORTC = RD | WR;
    _delay_us(1);
}

static uint8_t is_off(void)
{
    DDRD = 0;
    PORTC = WR;
    _delay_us(1);
    uint8_t status = PIND;
    PORTC = RD | WR;
    _delay_us(1);
    return status & DISPLAY_OFF;
}

int main(void)
{
    PORTC = RD | WR;
    DDRC = RD | WR;
    DDRB = DC;
    uint8_t was_off = is_off();
    for (unsigned i = 0; i < sizeof commands; i++)
        send(commands[i]);
    if (!was_off || is_off())
        return 1;
    PORTB = DC;
    for (uint16_t i = 0; i < CARD_BYTES; i++)
        send(card_byte(i));
    return 0;
}
