/* Shows a timer's periods as pulses on PB0, which the test records. SETUP starts the timer, VECTOR is its interrupt,
 * and the handler runs ON_INTERRUPT. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#ifndef SETUP
#define SETUP (TCCR0B = 1, TIMSK0 = _BV(TOIE0))
#define VECTOR TIMER0_OVF_vect
#endif
#ifndef ON_INTERRUPT
#define ON_INTERRUPT
#endif

/* SBI on a PIN register toggles only its own bit. */
ISR(VECTOR)
{
    PINB |= _BV(PB0);
    ON_INTERRUPT;
}

int main(void)
{
    DDRB = PORTB = _BV(PB0) | _BV(PB1);
    SETUP;
    sei();
    for (;;)
        sleep_mode();
}
