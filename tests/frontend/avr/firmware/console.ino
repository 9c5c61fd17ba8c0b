/* An Arduino sketch that answers questions on Serial: "d5" reads a pin, "u5" does so with the pull-up on, "a0" reads
 * the ADC, and "i2" counts the falling edges on a pin for 100 ms. */
#include <Arduino.h>

static volatile int edges;

static int count_edges(int pin)
{
    edges = 0;
    pinMode(pin, INPUT_PULLUP);
    attachInterrupt(
        digitalPinToInterrupt(pin), [] { edges++; }, FALLING);
    delay(100);
    return edges;
}

void setup()
{
    Serial.begin(115200);
    while (!Serial)
        continue;
    Serial.println("ready now");
}

void loop()
{
    if (!Serial.available())
        return;
    char question = Serial.read();
    if (question < 'a')
        return;
    int pin = Serial.parseInt();
    if (question == 'u')
        pinMode(pin, INPUT_PULLUP);
    int answer = question == 'a' ? analogRead(pin) : question == 'i' ? count_edges(pin) : digitalRead(pin);
    Serial.println(String("answer ") + answer);
}
