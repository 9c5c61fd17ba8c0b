/* Draws the card through the bcm2835 library, which works the Pi's controllers itself. Argument: i2c or spi. */
#include <bcm2835.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { DC_GPIO = 24 };

/* The library maps /dev/mem only for root. */
uid_t geteuid(void)
{
    return 0;
}

static void send(bool on_spi, char *bytes, uint32_t count)
{
    if (on_spi) {
        bcm2835_gpio_write(DC_GPIO, bytes[0] == 0x40);
        bcm2835_spi_writenb(bytes + 1, count - 1);
    } else {
        bcm2835_i2c_write(bytes, count);
    }
}

static void ask_touch_controller(void)
{
    char chip = 0;
    bcm2835_i2c_setSlaveAddress(0x50);
    printf("absent %d\n", bcm2835_i2c_write("\xA3", 1) == BCM2835_I2C_REASON_ERROR_NACK);
    bcm2835_i2c_setSlaveAddress(0x38);
    bcm2835_i2c_read_register_rs("\xA3", &chip, 1);
    printf("chip %02X\n", chip);
}

int main(int argc, char **argv)
{
    static char init[] = "\x00\xAE\x20\x00\xA1\xC8\xAF", card[1025] = {0x40};
    bool on_spi = argc > 1 && strcmp(argv[1], "spi") == 0;
    if (!bcm2835_init() || !bcm2835_spi_begin() || !bcm2835_i2c_begin())
        return 1;
    for (int y = 0; y < 64; y++)
        for (int x = 0; x < 128; x++)
            card[1 + y / 8 * 128 + x] = (char)(card[1 + y / 8 * 128 + x] | ((x * x + 3 * y) % 7 < 3) << y % 8);
    bcm2835_gpio_fsel(DC_GPIO, BCM2835_GPIO_FSEL_OUTP);
    bcm2835_spi_setClockDivider(on_spi && argc > 2 ? BCM2835_SPI_CLOCK_DIVIDER_16 : BCM2835_SPI_CLOCK_DIVIDER_32);
    bcm2835_i2c_set_baudrate(400000 - 10000);
    bcm2835_delayMicroseconds(400000);
    ask_touch_controller();
    bcm2835_i2c_setSlaveAddress(0x3C);
    send(on_spi, init, sizeof init - 1);
    send(on_spi, card, sizeof card);
    return 0;
}
