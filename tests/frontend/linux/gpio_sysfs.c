/* The rules and errors are those of the kernel's gpiolib-sysfs.c. */
#include "tests/frontend/linux/kernel_bench.h"

#include <sys/ioctl.h>

static long put(file_kind_t kind, uint32_t number, const char *text)
{
    int fd = device_open_numbered(kind, number, O_WRONLY);
    long result = fd < 0 ? fd : device_write(fd, text, strlen(text));
    return result < 0 ? result : 0;
}

static const char *get(file_kind_t kind, uint32_t number)
{
    static char text[16];
    int fd = device_open_numbered(kind, number, O_RDONLY);
    memset(text, 0, sizeof text);
    ck_assert_int_gt(device_read(fd, text, sizeof text), 0);
    ck_assert_int_eq(device_read(fd, text, sizeof text), 0);
    return text;
}

START_TEST(exporting)
{
    boot("ssd1306-128x64", "");
    struct gpiohandle_request request = {{5}, GPIOHANDLE_REQUEST_INPUT, .lines = 1};
    ck_assert_int_eq(put(FILE_VALUE, 5, "1"), -ENOENT);
    ck_assert_int_eq(put(FILE_UNEXPORT, 0, "5"), -EINVAL);
    ck_assert_int_eq(put(FILE_EXPORT, 0, "64"), -EINVAL);
    ck_assert_int_eq(put(FILE_EXPORT, 0, "five"), -EINVAL);
    ck_assert_int_eq(put(FILE_EXPORT, 0, "5\n"), 0);
    ck_assert_int_eq(put(FILE_EXPORT, 0, "517"), -EBUSY);
    ck_assert_int_eq(device_ioctl(device_open(FILE_GPIOCHIP), GPIO_GET_LINEHANDLE_IOCTL, &request), -EBUSY);
    int value = device_open_numbered(FILE_VALUE, 5, O_RDWR);
    ck_assert_int_eq(put(FILE_UNEXPORT, 0, "5"), 0);
    ck_assert_int_eq(device_write(value, "1", 1), -ENODEV);
}

START_TEST(direction_value_and_polarity)
{
    oledemu_t *oled = live_module(&boot("ssd1306-128x64", "--bus spi4")->live);
    ck_assert_int_eq(put(FILE_EXPORT, 0, "25"), 0);
    ck_assert_str_eq(get(FILE_DIRECTION, 25), "in\n");
    ck_assert_int_eq(put(FILE_VALUE, 25, "1"), -EPERM);
    ck_assert_int_eq(put(FILE_DIRECTION, 25, "output"), -EINVAL);
    ck_assert_int_eq(put(FILE_DIRECTION, 25, "out"), 0);
    ck_assert(inspect_state(oled).in_reset);
    ck_assert_int_eq(put(FILE_EDGE, 25, "both"), -EIO);
    ck_assert_int_eq(put(FILE_ACTIVE_LOW, 25, "1"), 0);
    ck_assert_str_eq(get(FILE_VALUE, 25), "1\n");
    ck_assert_int_eq(put(FILE_DIRECTION, 25, "high"), 0);
    ck_assert(!inspect_state(oled).in_reset);
    ck_assert_int_eq(put(FILE_VALUE, 25, "1"), 0);
    ck_assert(inspect_state(oled).in_reset);
}

SUITE(gpio_sysfs, exporting, direction_value_and_polarity)
