/* An Arduino sketch: scans the bus, draws the card with Wire, and then sleeps until the touch panel interrupts. */
#include "card.h"

#include <Arduino.h>
#include <Wire.h>
#include <avr/sleep.h>

static volatile bool has_news;

static void scan()
{
    for (uint8_t address = 8; address < 0x78; address++) {
        Wire.beginTransmission(address);
        if (Wire.endTransmission() == 0) {
            Serial.print("found ");
            Serial.println(address, HEX);
        }
    }
}

static unsigned long send(uint8_t control, const uint8_t *bytes, uint8_t count)
{
    Wire.beginTransmission(0x3C);
    Wire.write(control);
    Wire.write(bytes, count);
    unsigned long began_us = micros();
    Wire.endTransmission();
    return micros() - began_us;
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    Wire.setClock(CLOCK_HZ);
    scan();
    send(0x00, commands, sizeof commands);
    unsigned long took_us = 0;
    for (uint16_t at = 0; at < CARD_BYTES; at += 16) {
        uint8_t bytes[16];
        for (uint8_t i = 0; i < sizeof bytes; i++)
            bytes[i] = card_byte(at + i);
        took_us = send(0x40, bytes, sizeof bytes);
    }
    Serial.print("took ");
    Serial.println(took_us);
    pinMode(2, INPUT_PULLUP);
    attachInterrupt(
        digitalPinToInterrupt(2), [] { has_news = true; }, FALLING);
}

void loop()
{
    while (!has_news)
        sleep_mode();
    has_news = false;
    uint8_t report[5];
    Wire.beginTransmission(0x38);
    Wire.write(0x02);
    Wire.endTransmission(false);
    Wire.requestFrom(0x38, 5);
    if (Wire.readBytes(report, sizeof report) == sizeof report && report[0])
        Serial.println(String("touch ") + report[2] + "," + report[4] + " " + (millis() + 5) / 10 * 10);
}
