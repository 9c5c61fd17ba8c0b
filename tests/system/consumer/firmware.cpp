// Firmware in C++ that draws in a constructor, and then ends in the way that the variable ENDING names.
#include <cstdio>
#include <cstdlib>
#include <cstring>

#ifdef PICO
#include "hardware/adc.h"
#include "hardware/spi.h"
#include "pico/stdlib.h"
#else
#include "stm32g0xx_hal.h"
#endif

static void send(uint8_t command)
{
    uint8_t bytes[] = {0x00, 0x8D, 0x14, command, 0xAF};
#ifdef PICO
    i2c_init(i2c0, 400000);
    gpio_set_function(4, GPIO_FUNC_I2C);
    i2c_write_blocking(i2c0, 0x3C, bytes, sizeof bytes, false);
#else
    static I2C_HandleTypeDef handle;
    GPIO_InitTypeDef pins = {GPIO_PIN_8 | GPIO_PIN_9, GPIO_MODE_AF_OD, GPIO_NOPULL, GPIO_SPEED_FREQ_LOW, GPIO_AF6_I2C1};
    HAL_GPIO_Init(GPIOB, &pins);
    HAL_I2C_Init(&handle);
    HAL_I2C_Master_Transmit(&handle, 0x78, bytes, sizeof bytes, 10);
#endif
}

// The runner's libraries have these names too.
extern "C" void write()
{
    abort();
}

extern "C" void crc32()
{
    abort();
}

static struct display {
    display()
    {
        send(0xA5);
    }
} display;

static bool ends_by(const char *way)
{
    return getenv("ENDING") && strcmp(getenv("ENDING"), way) == 0;
}

int main()
{
    printf("char %d\n", '\xB0');
    if (ends_by("register"))
        *reinterpret_cast<volatile uint32_t *>(0x40010000) = 1;
    if (ends_by("abort"))
        abort();
    if (ends_by("exit"))
        exit(3);
#ifdef PICO
    if (ends_by("panic"))
        panic("no\033[2Jsensor");
    if (ends_by("inputs")) {
        gpio_pull_up(15);
        while (gpio_get(15))
            sleep_ms(1);
        adc_select_input(1);
        printf("%u at %u ms\n", adc_read(), us_to_ms(time_us_64()));
    }
#endif
    if (!ends_by("return"))
        while (true) {
        }
}
