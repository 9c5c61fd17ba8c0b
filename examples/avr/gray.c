/* Shows four shades of gray on an SSD1306, which has only two. It is for an Uno with the display on SPI: CS# on pin 10,
 * D/C# on pin 9 and RES# on pin 8.
 *
 * A pixel of shade N is lit in N of three planes, and each plane has to be shown for exactly one frame. The module does
 * not say when a frame begins, so the firmware starts each one itself. With a multiplex ratio of 1 the scan stays on
 * row 0. A ratio of 64 lets it go, and when the ratio is back at 1, the scan ends its frame and parks again. */
#include <avr/io.h>
#include <util/delay.h>

enum { WIDTH = 128, PAGES = 8, PLANES = 3, RES = _BV(PB0), DC = _BV(PB1), CS = _BV(PB2) };
enum { MULTIPLEX = 0xA8, PARKED = 0, ALL_ROWS = 63 };

/* A plane has to last a little longer than a frame. */
#define PLANES_A_SECOND 150

static const uint8_t init[] = {
    0xAE,       /* display off */
    0xD5, 0xF0, /* the fastest clock */
    0xD9, 0x21, /* short row phases */
    0x20, 0x00, /* horizontal addressing */
    0x81, 0xCF, /* contrast */
    0x8D, 0x14, /* charge pump on */
    0xAF,       /* display on */
};

static void send(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

static void set_multiplex(uint8_t last_row)
{
    PORTB &= ~DC;
    send(MULTIPLEX);
    send(last_row);
}

/* Four wide bars, above a pattern of tiles. */
static uint8_t shade(uint8_t x, uint8_t page)
{
    return page < 5 ? x / 32 : (x / 8 + page) % 4;
}

/* Row 0 stays dark. It would be far too bright, because the scan waits on it.
 *
 * The usual A1 C8 would turn the picture upright, but C8 mirrors the rows about the multiplex ratio, which keeps
 * changing here. So the picture is drawn upside down, and row 0 is at the bottom of the glass. */
static void send_page(uint8_t plane, uint8_t page)
{
    uint8_t lit = page ? 0xFF : 0xFE;
    PORTB |= DC;
    for (unsigned x = 0; x < WIDTH; x++)
        send(shade(WIDTH - 1 - x, PAGES - 1 - page) > plane ? lit : 0);
}

/* The first page is ready before the scan starts, and the others are written faster than the scan moves. */
static void show_plane(uint8_t plane)
{
    send_page(plane, 0);
    set_multiplex(ALL_ROWS);
    for (unsigned page = 1; page < PAGES; page++)
        send_page(plane, page);
    set_multiplex(PARKED);
}

int main(void)
{
    DDRB = RES | DC | CS | _BV(PB3) | _BV(PB5);
    SPCR = _BV(SPE) | _BV(MSTR);
    SPSR = _BV(SPI2X);
    _delay_us(20);
    PORTB |= RES;
    _delay_us(20);
    for (unsigned i = 0; i < sizeof init; i++)
        send(init[i]);

    OCR1A = F_CPU / 8 / PLANES_A_SECOND - 1;
    TCCR1B = _BV(WGM12) | _BV(CS11);
    for (uint8_t plane = 0;; plane = (plane + 1) % PLANES) {
        loop_until_bit_is_set(TIFR1, OCF1A);
        TIFR1 = _BV(OCF1A);
        show_plane(plane);
    }
}
