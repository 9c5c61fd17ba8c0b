/* Draws waves on an SSD1306 from an ATmega328P: SCL on A5, SDA on A4 and RES# on pin 8 of an Uno. */
#include <avr/io.h>
#include <util/delay.h>

enum { WIDTH = 128, PAGES = 8, ADDRESS = 0x3C, COMMANDS = 0x00, PIXELS = 0x40 };

static const uint8_t init[] = {
    0xAE,       /* display off */
    0x20, 0x00, /* horizontal addressing */
    0xA1, 0xC8, /* upright */
    0x8D, 0x14, /* charge pump on */
    0xAF,       /* display on */
};

static void twi_do(uint8_t action)
{
    TWCR = _BV(TWINT) | _BV(TWEN) | action;
    loop_until_bit_is_set(TWCR, TWINT);
}

static void send(uint8_t byte)
{
    TWDR = byte;
    twi_do(0);
}

static void begin(uint8_t control)
{
    twi_do(_BV(TWSTA));
    send(ADDRESS << 1);
    send(control);
}

static void end(void)
{
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
}

/* A triangle wave above a square one. */
static uint8_t waves(uint8_t x, uint8_t page)
{
    if (page < 4) {
        uint8_t y = x % 48 < 24 ? 28 - x % 48 : x % 48 - 20;
        return y / 8 == page ? 1 << y % 8 : 0;
    }
    if (page == 4 || page == 7)
        return 0;
    return x % 24 == 0 ? 0xFF : x % 48 < 24 ? (page == 5) : (page == 6) << 7;
}

int main(void)
{
    DDRB |= _BV(PB0);
    _delay_us(10);
    PORTB |= _BV(PB0);
    _delay_us(10);

    TWBR = (F_CPU / 400000 - 16) / 2;
    begin(COMMANDS);
    for (unsigned i = 0; i < sizeof init; i++)
        send(init[i]);
    end();

    begin(PIXELS);
    for (unsigned i = 0; i < WIDTH * PAGES; i++)
        send(waves(i % WIDTH, i / WIDTH));
    end();
    return 0;
}
