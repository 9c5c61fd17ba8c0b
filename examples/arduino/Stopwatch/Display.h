// Large digits on an SSD1306 module of 128 x 64, on I2C.
#pragma once

#include <Arduino.h>

class Display
{
  public:
    void begin();
    void showTime(unsigned long tenths); // of a second
};
