#include "Display.h"

#include <Wire.h>

const uint8_t ADDRESS = 0x3C, COMMANDS = 0x00, DATA = 0x40;
const unsigned WIDTH = 128, PAGES = 8;
const unsigned CHUNK = 16; // bytes in one transmission

// Each digit is 3 dots wide and 5 high. A dot is 8 x 8 pixels, and a point lies between the last two digits.
const uint8_t FONT[10][3] PROGMEM = {
    {0x1F, 0x11, 0x1F}, {0x12, 0x1F, 0x10}, {0x1D, 0x15, 0x17}, {0x15, 0x15, 0x1F}, {0x07, 0x04, 0x1F},
    {0x17, 0x15, 0x1D}, {0x1F, 0x15, 0x1D}, {0x01, 0x01, 0x1F}, {0x1F, 0x15, 0x1F}, {0x17, 0x15, 0x1F},
};
const unsigned DOT = 8, DIGIT_COLUMNS[] = {1, 5, 11}, POINT_COLUMN = 9;

static void send(uint8_t kind, const uint8_t *bytes, size_t count)
{
    Wire.beginTransmission(ADDRESS);
    Wire.write(kind);
    Wire.write(bytes, count);
    Wire.endTransmission();
}

void Display::begin()
{
    static const uint8_t init[] = {
        0x20, 0x00, // horizontal addressing
        0xA1, 0xC8, // the right way up
        0x8D, 0x14, // charge pump on
    };
    static const uint8_t on[] = {0xAF};
    Wire.begin();
    Wire.setClock(400000);
    send(COMMANDS, init, sizeof init);
    showTime(0);
    send(COMMANDS, on, sizeof on);
}

void Display::showTime(unsigned long tenths)
{
    uint8_t columns[WIDTH / DOT] = {};
    for (int digit = 2; digit >= 0; digit--, tenths /= 10)
        memcpy_P(columns + DIGIT_COLUMNS[digit], FONT[tenths % 10], sizeof *FONT);
    columns[POINT_COLUMN] = 0x10;
    for (unsigned at = 0; at < WIDTH * PAGES; at += CHUNK) {
        uint8_t bytes[CHUNK];
        for (unsigned i = 0; i < CHUNK; i++)
            bytes[i] = bitRead(columns[(at + i) % WIDTH / DOT] << 1, (at + i) / WIDTH) ? 0xFF : 0x00;
        send(DATA, bytes, CHUNK);
    }
}
