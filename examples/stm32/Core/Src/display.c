#include "display.h"
#include "main.h"

#include <stdbool.h>

enum { WIDTH = 128, HEIGHT = 64, BAR_PITCH = WIDTH / LEVELS };

static uint8_t frame[HEIGHT / 8][WIDTH];
static volatile bool is_sending;

void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *handle)
{
    if (handle == &hspi1)
        is_sending = false;
}

static void wait_until_sent(void)
{
    while (is_sending) {
    }
}

static void send(GPIO_PinState dc, uint8_t *bytes, uint16_t count)
{
    HAL_GPIO_WritePin(OLED_GPIO_Port, OLED_DC_Pin, dc);
    HAL_GPIO_WritePin(OLED_GPIO_Port, OLED_CS_Pin, GPIO_PIN_RESET);
    is_sending = true;
    if (HAL_SPI_Transmit_DMA(&hspi1, bytes, count) != HAL_OK)
        Error_Handler();
    wait_until_sent();
    HAL_GPIO_WritePin(OLED_GPIO_Port, OLED_CS_Pin, GPIO_PIN_SET);
}

void display_init(void)
{
    static uint8_t set_up[] = {
        0x8D, 0x14, /* charge pump on */
        0x20, 0x00, /* horizontal addressing */
        0xA1, 0xC8, /* upright */
    };
    static uint8_t display_on[] = {0xAF};
    HAL_Delay(1);
    HAL_GPIO_WritePin(OLED_GPIO_Port, OLED_RES_Pin, GPIO_PIN_SET);
    HAL_Delay(1);
    send(GPIO_PIN_RESET, set_up, sizeof set_up);
    send(GPIO_PIN_SET, *frame, sizeof frame);
    send(GPIO_PIN_RESET, display_on, sizeof display_on);
}

/* Bars that rise from left to right. Those up to the level are filled. */
static bool is_lit(unsigned x, unsigned y, unsigned level)
{
    unsigned bar = x / BAR_PITCH, across = x % BAR_PITCH, top = HEIGHT - (bar + 1) * HEIGHT / LEVELS;
    bool is_inside = across >= 2 && across <= BAR_PITCH - 3 && y >= top;
    bool is_border = across == 2 || across == BAR_PITCH - 3 || y == top || y == HEIGHT - 1;
    return is_inside && (bar < level || is_border);
}

void display_show_level(unsigned level)
{
    for (unsigned y = 0; y < HEIGHT; y++)
        for (unsigned x = 0; x < WIDTH; x++)
            frame[y / 8][x] = (uint8_t)(frame[y / 8][x] >> 1 | is_lit(x, y, level) << 7);
    send(GPIO_PIN_SET, *frame, sizeof frame);
}
