/* What an ESP32 sketch does: its own pins for Wire, Wi-Fi, and a task that draws. It needs its prototypes made. */
#include "../../avr/firmware/card.h"

#include <WiFi.h>
#include <Wire.h>

QueueHandle_t presses;

void setup()
{
    Serial.begin(115200);
    Wire.begin(5, 4, 400000);
    Wire.begin();
    presses = xQueueCreate(1, sizeof(uint32_t));
    pinMode(GPIO_NUM_27, INPUT_PULLUP);
    attachInterrupt(27, take_press, FALLING);
    xTaskCreatePinnedToCore(draw, "draw", 4096, NULL, 2, NULL, 0);
    WiFi.begin("name", "password");
    Serial.printf("wifi %d %s\n", WiFi.waitForConnectResult() == WL_CONNECTED, WiFi.localIP().toString().c_str());
    Serial.printf("voltage %d\n", analogRead(34));
}

void loop()
{
}

void IRAM_ATTR take_press()
{
    uint32_t now_ms = millis();
    xQueueSendFromISR(presses, &now_ms, NULL);
}

void draw(void *)
{
    uint32_t pressed_ms;
    xQueueReceive(presses, &pressed_ms, portMAX_DELAY);
    Serial.printf("pressed %u\n", pressed_ms);
    Wire.beginTransmission(0x3C);
    Wire.write(0);
    Wire.write(commands, sizeof commands);
    Wire.endTransmission();
    for (uint16_t at = 0; at < CARD_BYTES;) {
        Wire.beginTransmission(0x3C);
        Wire.write(0x40);
        while (at < CARD_BYTES && Wire.write(card_byte(at)) && ++at % (I2C_BUFFER_LENGTH - 1))
            continue;
        Wire.endTransmission();
    }
    for (;;)
        ;
}
