/* The ways in which a CPU stops. Each start shows as a pulse on RES#. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#ifdef WATCHDOG
static void set_watchdog(uint8_t setting)
{
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = setting;
}
#endif

int main(void)
{
    DDRB = _BV(PB0);
    PORTB = _BV(PB0);
#if defined(WILD_WRITE)
    *(volatile uint8_t *)0xFFF0 = 1;
#elif defined(WILD_JUMP)
    __asm__("jmp 0x7000");
#elif defined(BAD_OPCODE)
    __asm__(".word 0x0001");
#elif defined(WATCHDOG)
    MCUSR = 0;
    set_watchdog(0);
    set_watchdog(_BV(WDE) | _BV(WDP2) | _BV(WDP0)); /* half a second */
#else
#ifdef WAKEABLE
    sei();
#endif
    sleep_mode();
#endif
    return 0;
}
