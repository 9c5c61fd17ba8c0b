/* A user of the installed library, in what C and C++ have in common. */
#include <oledemu.h>
#include <string.h>

#ifdef PICO
#include "hardware/i2c.h"
#elif defined STM32
#include "stm32g0xx_hal.h"
#endif

/* Names that the library uses inside, and that firmware is free to use too. */
int report, bus_write, board;

static bool send(oledemu_t *oled, const uint8_t *bytes, uint16_t count)
{
#ifdef PICO
    return !oledemu_connect(oled, NULL) && i2c_write_blocking(i2c0, 0x3C, bytes, count, false) == count;
#elif defined STM32
    static I2C_HandleTypeDef handle;
    return !oledemu_connect(oled, NULL) && HAL_I2C_Master_Transmit(&handle, 0x78, bytes, count, 10) == HAL_OK;
#else
    return oledemu_i2c_write(oled, 0x3C, bytes, count) == OLEDEMU_OK;
#endif
}

int main(void)
{
    static const uint8_t all_on[] = {0x00, 0x8D, 0x14, 0xA5, 0xAF};
    static char memory[OLEDEMU_MEMORY_BYTES];
    static oledemu_config_t config;
    config.panel = "ssd1306-128x64";
    config.bus = OLEDEMU_I2C;
    oledemu_t *oled = oledemu_init(memory, sizeof memory, &config, NULL);
    bool lights = oledemu_pixel(oled, 9, 9) == 0 && send(oled, all_on, sizeof all_on) && oledemu_pixel(oled, 9, 9) == 1;
    return !lights || strcmp(oledemu_version(), OLEDEMU_VERSION) != 0;
}
