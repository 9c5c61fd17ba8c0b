// A stopwatch on an SSD1306 module. A button on pin 2 starts it and stops it.
#include "Display.h"

const uint8_t BUTTON_PIN = 2;

Display display;
volatile bool isRunning;
volatile unsigned long startedMs, stoppedMs;

void setup()
{
    display.begin();
    pinMode(BUTTON_PIN, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(BUTTON_PIN), takePress, FALLING);
}

void loop()
{
    static unsigned long shownTenths = -1;
    unsigned long tenths = elapsedMs() / 100;
    if (tenths != shownTenths)
        display.showTime(tenths);
    shownTenths = tenths;
}

void takePress()
{
    if (isRunning)
        stoppedMs = millis();
    else
        startedMs = millis();
    isRunning = !isRunning;
}

unsigned long elapsedMs()
{
    noInterrupts();
    unsigned long elapsed = (isRunning ? millis() : stoppedMs) - startedMs;
    interrupts();
    return elapsed;
}
