/* Draws the card on the bus that a macro names. It compiles for an AVR too, so it declares before it uses. */
#include "../../avr/firmware/card.h"

#include <Arduino.h>
#include <SPI.h>
#include <Wire.h>

#ifndef CHUNK
#define CHUNK 16
#endif

enum { RES_PIN = 4, DC_PIN = 5, CS_PIN = 6, CLOCK_PIN = 7, DATA_PIN = 8 };

static void send(bool is_data, const uint8_t *bytes, unsigned count)
{
#if defined ON_WIRE
    Wire.beginTransmission(0x3C);
    Wire.write(is_data ? 0x40 : 0x00);
    Wire.write(bytes, count);
    Wire.endTransmission();
#else
    digitalWrite(DC_PIN, is_data);
    digitalWrite(CS_PIN, LOW);
    for (unsigned i = 0; i < count; i++)
#if defined ON_SPI
        SPI.transfer(bytes[i]);
#else
        shiftOut(DATA_PIN, CLOCK_PIN, MSBFIRST, bytes[i]);
#endif
    digitalWrite(CS_PIN, HIGH);
#endif
}

void setup()
{
#if defined ON_WIRE
    Wire.begin();
    Wire.setClock(ON_WIRE);
#else
    digitalWrite(CS_PIN, HIGH);
    for (uint8_t pin = RES_PIN; pin <= DATA_PIN; pin++)
        pinMode(pin, OUTPUT);
    delay(1);
    digitalWrite(RES_PIN, HIGH);
    delay(1);
#endif
#if defined ON_SPI
    SPI.begin();
    SPI.beginTransaction(SPISettings(ON_SPI, MSBFIRST, SPI_MODE0));
#endif
    send(false, commands, sizeof commands);
    for (uint16_t at = 0; at < CARD_BYTES; at += CHUNK) {
        uint8_t bytes[CHUNK];
        for (uint16_t i = 0; i < CHUNK; i++)
            bytes[i] = card_byte(at + i);
        send(true, bytes, CHUNK);
    }
}

void loop()
{
}
