#include "display.h"
#include "stm32f4xx_hal.h"

#include <oledemu.h>
#include <stdio.h>

I2C_HandleTypeDef hi2c1 = {.Init.ClockSpeed = 400000};

int main(void)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_I2C, .address = 0x3C});
    oledemu_record(oled, "battery.oled");
    oledemu_connect(oled, NULL);

    bool passed = display_init() && display_show_battery(60);
    passed &= oledemu_matches(oled, "battery.pbm");
    passed &= oledemu_count(oled, OLEDEMU_ERROR) == 0;

    oledemu_free(oled);
    puts(passed ? "passed" : "FAILED; 'oledemu run battery.oled' shows the glass and every finding");
    return !passed;
}
