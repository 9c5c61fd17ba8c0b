/* The limits and errors are those of the kernel's i2c-dev.c and i2c-core-smbus.c. */
#include "tests/frontend/linux/kernel_bench.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

static uint8_t pixels[9000] = {0x40};

static int open_client(uintptr_t address)
{
    int fd = device_open(FILE_I2C);
    ck_assert_int_eq(device_ioctl(fd, I2C_SLAVE, address), 0);
    return fd;
}

static long smbus(int fd, uint8_t direction, uint8_t command, uint32_t size, union i2c_smbus_data *data)
{
    return device_ioctl(fd, I2C_SMBUS, (&(struct i2c_smbus_ioctl_data){direction, command, size, data}));
}

static long combined(int fd, struct i2c_msg *messages, uint32_t count)
{
    return device_ioctl(fd, I2C_RDWR, (&(struct i2c_rdwr_ioctl_data){messages, count}));
}

START_TEST(a_long_write_is_cut_and_takes_its_time)
{
    kernel_t *kernel = boot("ssd1306-128x64", "--clock 400kHz");
    ck_assert_int_eq(device_write(open_client(0x3C), pixels, sizeof pixels), 8192);
    ck_assert_int_eq(kernel->live.now_ps / PS_MS, (1 + 8192) * 9 / 400);
}
END_TEST

START_TEST(addresses)
{
    boot("ssd1306-128x64", "");
    int fd = open_client(0x50);
    ck_assert_int_eq(device_write(fd, pixels, 2), -ENXIO);
    ck_assert_int_eq(device_read(fd, pixels, 2), -ENXIO);
    ck_assert_int_eq(device_ioctl(fd, I2C_SLAVE, 0x80), -EINVAL);
    ck_assert_int_eq(device_ioctl(fd, I2C_TENBIT, 1), 0);
    ck_assert_int_eq(device_ioctl(fd, I2C_SLAVE, 0x3FF), 0);
    ck_assert_int_eq(device_ioctl(fd, I2C_SLAVE_FORCE, 0x400), -EINVAL);
    ck_assert_int_eq(device_ioctl(fd, 0x0799, 0), -ENOTTY);
}
END_TEST

START_TEST(combined_transfers)
{
    boot("rex012864a", "");
    int fd = device_open(FILE_I2C);
    uint8_t chip_code = 0xA3;
    struct i2c_msg messages[43] = {{0x38, 0, 1, &chip_code}, {0x38, I2C_M_RD, 1, &chip_code}};
    ck_assert_int_eq(combined(fd, messages, 2), 2);
    ck_assert_uint_eq(chip_code, 0x64);
    for (size_t i = 0; i < LENGTH(messages); i++)
        messages[i] = (struct i2c_msg){0x3C, 0, 8192, pixels};
    ck_assert_int_eq(combined(fd, messages, 42), 42);
    ck_assert_int_eq(combined(fd, messages, 43), -EINVAL);
    ck_assert_int_eq(combined(fd, messages, 0), -EINVAL);
    messages[1].len++;
    ck_assert_int_eq(combined(fd, messages, 2), -EINVAL);
    messages[0].buf = NULL;
    ck_assert_int_eq(combined(fd, messages, 1), -EFAULT);
}
END_TEST

START_TEST(smbus_blocks)
{
    oledemu_t *oled = live_module(&boot("ssd1306-128x64", "--bus i2c --fill 00")->live);
    int fd = open_client(0x3C);
    uint8_t ram[5];
    union i2c_smbus_data data = {.block = {2, 0xAA, 0xBB}};
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, I2C_SMBUS_I2C_BLOCK_DATA, &data), 0);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, I2C_SMBUS_BLOCK_DATA, &data), 0);
    oledemu_ram(oled, ram, sizeof ram);
    ck_assert_mem_eq(ram, "\xAA\xBB\x02\xAA\xBB", sizeof ram);
    data.block[0] = 32;
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, I2C_SMBUS_BLOCK_DATA, &data), 0);
    data.block[0] = 33;
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, I2C_SMBUS_I2C_BLOCK_DATA, &data), -EINVAL);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, I2C_SMBUS_BYTE_DATA, NULL), -EINVAL);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, 9, &data), -EINVAL);
    ck_assert_int_eq(smbus(fd, 2, 0x40, I2C_SMBUS_BYTE, &data), -EINVAL);
}
END_TEST

START_TEST(smbus_reads)
{
    boot("rex012864a", "");
    int fd = open_client(0x38);
    union i2c_smbus_data data = {.word = 0x0E1D};
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x87, I2C_SMBUS_WORD_DATA, &data), 0);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_READ, 0x88, I2C_SMBUS_BYTE_DATA, &data), 0);
    ck_assert_uint_eq(data.byte, 0x0E);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_READ, 0x87, I2C_SMBUS_WORD_DATA, &data), 0);
    ck_assert_uint_eq(data.word, 0x0E1D);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_READ, 0x87, I2C_SMBUS_I2C_BLOCK_BROKEN, &data), 0);
    ck_assert_mem_eq(data.block, "\x20\x1D\x0E", 3);
    ck_assert_int_eq(device_ioctl(fd, I2C_PEC, 1), 0);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_READ, 0x87, I2C_SMBUS_BYTE_DATA, &data), -EBADMSG);
}
END_TEST

/* The PEC is the remainder of the address and the bytes, by the polynomial 107 hex. */
START_TEST(a_pec_is_one_more_byte_to_the_display)
{
    oledemu_t *oled = live_module(&boot("ssd1306-128x64", "--bus i2c --fill 00")->live);
    int fd = open_client(0x3C);
    uint8_t pec;
    uint32_t rest = 0x784000;
    for (int bit = 23; bit >= 8; bit--)
        rest ^= rest >> bit & 1 ? 0x107U << (bit - 8) : 0;
    ck_assert_int_eq(device_ioctl(fd, I2C_PEC, 1), 0);
    ck_assert_int_eq(smbus(fd, I2C_SMBUS_WRITE, 0x40, I2C_SMBUS_BYTE, NULL), 0);
    oledemu_ram(oled, &pec, 1);
    ck_assert_uint_eq(pec, rest);
}
END_TEST

SUITE(i2c_dev, a_long_write_is_cut_and_takes_its_time, addresses, combined_transfers, smbus_blocks, smbus_reads,
      a_pec_is_one_more_byte_to_the_display)
