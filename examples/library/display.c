#include "display.h"

#include "stm32f4xx_hal.h"

#include <string.h>

enum { ADDRESS = 0x3C << 1, COMMANDS = 0x00, DATA = 0x40, WIDTH = 128, PAGES = 8, TIMEOUT_MS = 100 };

extern I2C_HandleTypeDef hi2c1;

static uint8_t picture[PAGES][WIDTH];

static bool send(uint8_t control, uint8_t *bytes, uint16_t count)
{
    return HAL_I2C_Mem_Write(&hi2c1, ADDRESS, control, I2C_MEMADD_SIZE_8BIT, bytes, count, TIMEOUT_MS) == HAL_OK;
}

static bool send_picture(void)
{
    uint8_t whole_window[] = {0x21, 0, WIDTH - 1, 0x22, 0, PAGES - 1};
    return send(COMMANDS, whole_window, sizeof whole_window) && send(DATA, &picture[0][0], sizeof picture);
}

bool display_init(void)
{
    uint8_t set_up[] = {
        0xAE,       /* display off */
        0x20, 0x00, /* horizontal addressing */
        0xA1, 0xC8, /* upright */
        0xDA, 0x12, /* alternative COM pins */
        0x8D, 0x14, /* charge pump on */
    };
    uint8_t display_on = 0xAF;
    bool answered = send(COMMANDS, set_up, sizeof set_up) && send_picture() && send(COMMANDS, &display_on, 1);
    HAL_Delay(100);
    return answered;
}

static void invert_box(unsigned left, unsigned top, unsigned width, unsigned height)
{
    for (unsigned y = top; y < top + height; y++)
        for (unsigned x = left; x < left + width; x++)
            picture[y / 8][x] ^= (uint8_t)(1 << y % 8);
}

bool display_show_battery(unsigned percent)
{
    memset(picture, 0, sizeof picture);
    invert_box(8, 8, 108, 40);
    invert_box(10, 10, 104, 36);
    invert_box(116, 20, 4, 16);
    invert_box(12, 12, percent < 100 ? percent : 100, 32);
    return send_picture();
}
