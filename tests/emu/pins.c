#include "tests/emu/pins.h"

#include <stdio.h>

#define PAUSE (10 * OLEDEMU_US)

static void set(oledemu_t *oled, uint32_t pin, bool high, uint64_t then_ps)
{
    ck_assert_int_eq(oledemu_set_pin(oled, pin, high), OLEDEMU_OK);
    oledemu_wait(oled, then_ps);
}

static void clock_spi(oledemu_t *oled, unsigned count)
{
    while (count--) {
        set(oled, OLEDEMU_PIN_SCK, 1, PAUSE);
        set(oled, OLEDEMU_PIN_SCK, 0, PAUSE);
    }
}

static void strobe(oledemu_t *oled, bool read, bool active)
{
    if (inspect_config(oled)->bus == OLEDEMU_6800)
        set(oled, OLEDEMU_PIN_E, active, 0);
    else
        set(oled, read ? OLEDEMU_PIN_RD : OLEDEMU_PIN_WR, !active, 0);
}

static unsigned send_byte(oledemu_t *oled, unsigned byte, bool on_i2c)
{
    unsigned seen = 0;
    if (!on_i2c && inspect_config(oled)->bus >= OLEDEMU_8080) {
        oledemu_set_pins(oled, OLEDEMU_PIN_DATA, byte);
        for (int active = 1; active >= 0; active--, oledemu_wait(oled, PAUSE))
            strobe(oled, false, active);
        return 0;
    }
    for (int bit = 8; bit >= !on_i2c; bit--) {
        set(oled, on_i2c ? OLEDEMU_PIN_SDA : OLEDEMU_PIN_MOSI, (byte << 1 | 1) >> bit & 1, PAUSE);
        set(oled, on_i2c ? OLEDEMU_PIN_SCL : OLEDEMU_PIN_SCK, 1, PAUSE);
        seen = seen << 1 | !!(oledemu_pins(oled) & OLEDEMU_PIN_SDA);
        set(oled, on_i2c ? OLEDEMU_PIN_SCL : OLEDEMU_PIN_SCK, 0, PAUSE);
    }
    return seen >> 1 | (seen & 1) << 8;
}

static uint32_t pin_of(const oledemu_t *oled, char letter, bool on_i2c)
{
    switch (letter) {
    case 'S':
        return OLEDEMU_PIN_CS;
    case 'C':
        return OLEDEMU_PIN_DC;
    case 'K':
        return OLEDEMU_PIN_SCK;
    case 'L':
        return OLEDEMU_PIN_SCL;
    default:
        return on_i2c ? OLEDEMU_PIN_SDA : inspect_config(oled)->bus >= OLEDEMU_8080 ? 1 : OLEDEMU_PIN_MOSI;
    }
}

unsigned drive(oledemu_t *oled, const char *script, unsigned gap_ns)
{
    unsigned answer = 0, byte;
    bool on_i2c = inspect_config(oled)->bus == OLEDEMU_I2C;
    for (const char *at = script; *at; at++) {
        on_i2c |= *at == '[';
        if (*at == '_' || *at == 'T') {
            oledemu_wait(oled, *at == '_' ? PAUSE : gap_ns * OLEDEMU_NS);
        } else if (*at == 'h' || *at == 'H') {
            oledemu_wait(oled, gap_ns * OLEDEMU_NS / 2);
        } else if (*at == '[' || *at == ']') {
            set(oled, OLEDEMU_PIN_SDA, *at == '[', PAUSE);
            set(oled, OLEDEMU_PIN_SCL, 1, PAUSE);
            set(oled, OLEDEMU_PIN_SDA, *at == ']', PAUSE);
            set(oled, OLEDEMU_PIN_SCL, *at == ']', PAUSE);
        } else if (*at == 'x' && sscanf(at + 1, "%2x", &byte) == 1) {
            answer = send_byte(oled, byte, on_i2c);
            at += 2;
        } else if (*at == '+' || (*at >= '1' && *at <= '9')) {
            clock_spi(oled, *at == '+' ? inspect_config(oled)->bus == OLEDEMU_SPI3 : *at - '0');
        } else if (*at == 'W' || *at == 'R') {
            if (*at == 'R' && inspect_config(oled)->bus == OLEDEMU_6800 && at[1] == '1')
                set(oled, OLEDEMU_PIN_RW, 1, PAUSE);
            strobe(oled, *at == 'R', at[1] == '1');
            answer = at[1] == '1' ? oledemu_pins(oled) & OLEDEMU_PIN_DATA : answer;
            at++;
        } else if (*at != ' ') {
            set(oled, pin_of(oled, at[0], on_i2c), at[1] == '1', 0);
            at++;
        }
    }
    return answer;
}
