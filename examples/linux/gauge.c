/* Draws a gauge on an SSD1306 at /dev/i2c-1. It runs as it is on a Raspberry Pi. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WIDTH = 128, HEIGHT = 64, ADDRESS = 0x3C };

static const uint8_t init[] = {
    0x00,       /* commands follow */
    0xAE,       /* display off */
    0x20, 0x00, /* horizontal addressing */
    0xA1, 0xC8, /* upright */
    0x8D, 0x14, /* charge pump on */
    0xAF,       /* display on */
};

static uint8_t frame[1 + WIDTH * HEIGHT / 8] = {0x40}; /* pixels follow */

static void fill(int left, int top, int right, int bottom)
{
    for (int y = top; y <= bottom; y++)
        for (int x = left; x <= right; x++)
            frame[1 + y / 8 * WIDTH + x] |= (uint8_t)(1 << y % 8);
}

static void draw_gauge(int percent)
{
    for (int tick = 0; tick <= 10; tick++)
        fill(14 + 10 * tick, tick % 5 ? 18 : 12, 14 + 10 * tick, 22);
    fill(14, 28, 14 + percent, 44);
    fill(14, 48, 114, 49);
}

int main(void)
{
    int bus = open("/dev/i2c-1", O_RDWR);
    if (bus < 0 || ioctl(bus, I2C_SLAVE, ADDRESS) < 0 || write(bus, init, sizeof init) < 0) {
        perror("/dev/i2c-1");
        return 1;
    }
    for (int percent = 0; percent <= 70; percent += 10) {
        draw_gauge(percent);
        if (write(bus, frame, sizeof frame) < 0) {
            perror("/dev/i2c-1");
            return 1;
        }
        sleep(1);
    }
    return 0;
}
