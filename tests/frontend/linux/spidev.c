/* The limits and errors are those of the kernel's spidev.c and spi.c. */
#include "tests/frontend/linux/kernel_bench.h"

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

static uint8_t zeros[4097];

START_TEST(the_buffer_has_4096_bytes)
{
    boot("ssd1306-128x64", "");
    int fd = device_open(FILE_SPIDEV);
    struct spi_ioc_transfer halves[] = {{(uintptr_t)zeros, .len = 2048}, {(uintptr_t)zeros, .len = 2048}};
    ck_assert_int_eq(device_write(fd, zeros, 4096), 4096);
    ck_assert_int_eq(device_write(fd, zeros, 4097), -EMSGSIZE);
    ck_assert_int_eq(device_read(fd, zeros, 4097), -EMSGSIZE);
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_MESSAGE(2), halves), 4096);
    halves[1].len++;
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_MESSAGE(2), halves), -EMSGSIZE);
    halves[1] = (struct spi_ioc_transfer){.rx_buf = (uintptr_t)zeros, .len = 4096};
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_MESSAGE(2), halves), 2048 + 4096);
    ck_assert_int_eq(device_ioctl(fd, _IOW(SPI_IOC_MAGIC, 0, char[33]), halves), -EINVAL);
    ck_assert_int_eq(device_ioctl(fd, _IOR(SPI_IOC_MAGIC, 0, char[32]), halves), -ENOTTY);
}
END_TEST

START_TEST(settings)
{
    boot("ssd1306-128x64", "--clock 2MHz");
    int fd = device_open(FILE_SPIDEV);
    uint32_t value = 0;
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &value), -EINVAL);
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){8000000}), 0);
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){33}), -EINVAL);
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_WR_MODE32, &(uint32_t){1U << 30}), -EINVAL);
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_3}), 0);
    ck_assert_int_eq(device_ioctl(fd, SPI_IOC_WR_LSB_FIRST, &(uint8_t){1}), 0);

    /* The mode belongs to the device, and the speed goes back with the last close. */
    device_close(fd);
    fd = device_open(FILE_SPIDEV);
    device_ioctl(fd, SPI_IOC_RD_MODE32, &value);
    ck_assert_uint_eq(value, SPI_MODE_3 | SPI_LSB_FIRST);
    device_ioctl(fd, SPI_IOC_RD_MAX_SPEED_HZ, &value);
    ck_assert_uint_eq(value, 2000000);
}
END_TEST

static int contrast_after(uint8_t bits, const void *words, uint32_t size)
{
    kernel_t *kernel = boot("ssd1306-128x64", "");
    struct spi_ioc_transfer transfer = {(uintptr_t)words, .len = size, .bits_per_word = bits};
    long result = device_ioctl(device_open(FILE_SPIDEV), SPI_IOC_MESSAGE(1), &transfer);
    return result < 0 ? (int)result : oledemu_register(live_module(&kernel->live), "contrast");
}

START_TEST(words_go_out_from_their_top_bit)
{
    ck_assert_int_eq(contrast_after(16, (uint16_t[]){0x8142}, 2), 0x42);
    ck_assert_int_eq(contrast_after(32, (uint32_t[]){0xE3E38143}, 4), 0x43);
    ck_assert_int_eq(contrast_after(9, (uint16_t[]){0x081, 0x044}, 4), 0x44);
    ck_assert_int_eq(contrast_after(4, (uint8_t[]){8, 1, 4, 5}, 4), 0x45);
    ck_assert_int_eq(contrast_after(16, zeros, 3), -EINVAL);
}
END_TEST

START_TEST(cs_change_ends_a_byte)
{
    for (uint8_t cs_change = 0; cs_change <= 1; cs_change++) {
        kernel_t *kernel = boot("ssd1306-128x64", "");
        struct spi_ioc_transfer halves[] = {{(uintptr_t) "\x0A", .len = 1, .bits_per_word = 4, .cs_change = cs_change},
                                            {(uintptr_t) "\x0F", .len = 1, .bits_per_word = 4, .delay_usecs = 3000}};
        ck_assert_int_eq(device_ioctl(device_open(FILE_SPIDEV), SPI_IOC_MESSAGE(2), halves), 2);
        ck_assert_int_eq(oledemu_register(live_module(&kernel->live), "display"), !cs_change);
        ck_assert_int_eq(kernel->live.now_ps / PS_MS, 3);
    }
}
END_TEST

static int contrast_after_both(const char *options, uint32_t first, uint32_t second)
{
    kernel_t *kernel = boot("ssd1306-128x64", options);
    int one = device_open_numbered(FILE_SPIDEV, first, O_RDWR), two = device_open_numbered(FILE_SPIDEV, second, O_RDWR);
    uint8_t mode;
    device_ioctl(one, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_3});
    device_ioctl(two, SPI_IOC_RD_MODE, &mode);
    ck_assert_uint_eq(mode, SPI_MODE_0);
    ck_assert_int_eq(device_write(one, "\x81\x01", 2), 2);
    ck_assert_int_eq(device_write(two, "\x81\x02", 2), 2);
    ck_assert_int_eq(device_write(one, "\x81\x01", 2), 2);
    return oledemu_register(live_module(&kernel->live), "contrast");
}

START_TEST(each_spidev_is_its_own)
{
    ck_assert_int_eq(contrast_after_both("", SPIDEV_NUMBER(0, 1), SPIDEV_NUMBER(0, 0)), 2);
    ck_assert_int_eq(contrast_after_both("", SPIDEV_NUMBER(1, 0), SPIDEV_NUMBER(0, 1)), 1);
    ck_assert_int_eq(contrast_after_both("--pins cs=spidev0.1", SPIDEV_NUMBER(0, 0), SPIDEV_NUMBER(0, 1)), 2);
}
END_TEST

SUITE(spidev, each_spidev_is_its_own, the_buffer_has_4096_bytes, settings, words_go_out_from_their_top_bit,
      cs_change_ends_a_byte)
