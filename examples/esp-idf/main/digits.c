#include "digits.h"

#include <string.h>

typedef struct {
    int x, y, width, height;
} box_t;

static void fill(uint8_t *frame, int left, box_t box)
{
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = left + box.x; x < left + box.x + box.width; x++)
            frame[y / 8 * WIDTH + x] |= 1 << y % 8;
}

static void draw_digit(uint8_t *frame, int left, unsigned digit)
{
    static const box_t segments[] = {{5, 5, 20, 4},  {26, 10, 4, 19}, {26, 35, 4, 19}, {5, 55, 20, 4},
                                     {0, 35, 4, 19}, {0, 10, 4, 19},  {5, 30, 20, 4}};
    static const uint8_t lit[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    for (int i = 0; i < 7; i++)
        if (lit[digit] >> i & 1)
            fill(frame, left, segments[i]);
}

void draw_time(uint8_t frame[WIDTH * HEIGHT / 8], unsigned tenths)
{
    memset(frame, 0, WIDTH * HEIGHT / 8);
    draw_digit(frame, 6, tenths / 100 % 10);
    draw_digit(frame, 44, tenths / 10 % 10);
    fill(frame, 81, (box_t){0, 55, 4, 4});
    draw_digit(frame, 92, tenths % 10);
}
