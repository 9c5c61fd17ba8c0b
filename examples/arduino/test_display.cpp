// Tests the display's code alone, with the library oledemu-arduino.
#include "Stopwatch/Display.h"

#include <oledemu_arduino.h>

int main()
{
    oledemu_config_t config = {};
    config.panel = "ssd1306-128x64";
    config.bus = OLEDEMU_I2C;
    oledemu_t *oled = oledemu_new(&config);
    oledemu_connect(oled, nullptr);

    Display display;
    display.begin();
    display.showTime(12);
    delay(200);

    bool passes = oledemu_matches(oled, "stopwatch.pbm") && oledemu_count(oled, OLEDEMU_ERROR) == 0;
    oledemu_free(oled);
    return passes ? 0 : 1;
}
