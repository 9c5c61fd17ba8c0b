/* The rules and errors are those of the kernel's gpiolib-cdev.c. */
#include "tests/frontend/linux/kernel_bench.h"

#include <sys/ioctl.h>

enum { INT_GPIO = 4, RES_GPIO = 25 };

static int request_v1(uint32_t offset, uint32_t flags)
{
    struct gpiohandle_request request = {{offset}, flags, .consumer_label = "test", .lines = 1};
    long error = device_ioctl(device_open(FILE_GPIOCHIP), GPIO_GET_LINEHANDLE_IOCTL, &request);
    return error ? (int)error : request.fd;
}

static int request_v2(uint32_t offset, uint64_t flags)
{
    struct gpio_v2_line_request request = {{offset}, .config.flags = flags, .num_lines = 1};
    long error = device_ioctl(device_open(FILE_GPIOCHIP), GPIO_V2_GET_LINE_IOCTL, &request);
    return error ? (int)error : request.fd;
}

START_TEST(a_gpio_has_one_owner)
{
    boot("ssd1306-128x64", "");
    int chip = device_open(FILE_GPIOCHIP), fd = request_v1(RES_GPIO, GPIOHANDLE_REQUEST_OUTPUT);
    struct gpio_v2_line_info info = {.offset = RES_GPIO};
    ck_assert_int_eq(device_ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info), 0);
    ck_assert_mem_eq(info.name, (char[sizeof info.name]){"GPIO25"}, sizeof info.name);
    ck_assert_str_eq(info.consumer, "test");
    ck_assert_uint_eq(info.flags, GPIO_V2_LINE_FLAG_USED | GPIO_V2_LINE_FLAG_OUTPUT);
    ck_assert_int_eq(request_v2(RES_GPIO, GPIO_V2_LINE_FLAG_INPUT), -EBUSY);
    device_close(fd);
    ck_assert_int_ge(request_v2(RES_GPIO, GPIO_V2_LINE_FLAG_INPUT), 0);
}
END_TEST

START_TEST(bad_requests)
{
    boot("ssd1306-128x64", "");
    ck_assert_int_eq(request_v1(64, GPIOHANDLE_REQUEST_INPUT), -EINVAL);
    ck_assert_int_eq(request_v1(0, GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_OUTPUT), -EINVAL);
    ck_assert_int_eq(request_v1(0, GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_OPEN_DRAIN), -EINVAL);
    ck_assert_int_eq(request_v1(0, 1 << 20), -EINVAL);
    ck_assert_int_eq(request_v2(0, GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_EDGE_RISING), -EINVAL);
    ck_assert_int_eq(request_v2(0, GPIO_V2_LINE_FLAG_BIAS_PULL_UP), -EINVAL);
    int input = request_v2(0, GPIO_V2_LINE_FLAG_INPUT);
    ck_assert_int_eq(device_ioctl(input, GPIO_V2_LINE_SET_VALUES_IOCTL, (&(struct gpio_v2_line_values){1, 1})), -EPERM);
    ck_assert_int_eq(device_ioctl(input, GPIO_V2_LINE_GET_VALUES_IOCTL, (&(struct gpio_v2_line_values){0, 2})),
                     -EINVAL);
    ck_assert_int_eq(device_ioctl(input, GPIO_V2_LINE_GET_VALUES_IOCTL, NULL), -EFAULT);
    ck_assert_int_eq(device_ioctl(input, GPIO_GET_CHIPINFO_IOCTL, NULL), -EINVAL);
}
END_TEST

START_TEST(attributes_and_active_low)
{
    oledemu_t *oled = live_module(&boot("ssd1306-128x64", "--bus spi4")->live);
    uint64_t flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
    struct gpio_v2_line_request request = {
        {0, RES_GPIO},
        .config = {GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP, 2,
                   .attrs = {{{GPIO_V2_LINE_ATTR_ID_FLAGS, .flags = flags}, 2},
                             {{GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 2}, 2}}},
        .num_lines = 2};
    struct gpio_v2_line_values values = {.mask = 3};
    ck_assert_int_eq(device_ioctl(device_open(FILE_GPIOCHIP), GPIO_V2_GET_LINE_IOCTL, &request), 0);
    ck_assert(inspect_state(oled).in_reset);
    ck_assert_int_eq(device_ioctl(request.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values), 0);
    ck_assert_uint_eq(values.bits, 3);
    ck_assert_int_eq(device_ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, (&(struct gpio_v2_line_values){0, 2})), 0);
    ck_assert(!inspect_state(oled).in_reset);
}
END_TEST

/* The FT6336U reports 60 times a second while it is touched, and once more when the finger lifts. */
START_TEST(int_gives_events)
{
    kernel_t *kernel = boot("rex012864a", "--touch 1,1@1s+40ms");
    int fd = request_v2(INT_GPIO, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING);
    const uint64_t times_us[] = {1000000, 1016666, 1033333, 1040000};
    struct gpio_v2_line_event event;
    live_advance(&kernel->live, 5 * PS_S);
    for (size_t i = 0; i < LENGTH(times_us); i++) {
        ck_assert_int_eq(recv(fd, &event, sizeof event, MSG_DONTWAIT), sizeof event);
        ck_assert_uint_eq((event.timestamp_ns - UPTIME_NS) / 1000, times_us[i]);
        ck_assert(event.id == GPIO_V2_LINE_EVENT_FALLING_EDGE && event.offset == INT_GPIO && event.seqno == i + 1);
    }
    ck_assert_int_lt(recv(fd, &event, sizeof event, MSG_DONTWAIT), 0);
}
END_TEST

START_TEST(a_gpio_switches_a_rail)
{
    oledemu_t *oled = live_module(&boot("rex012864a", "--bus i2c --pins vcc=6")->live);
    int fd = request_v1(6, GPIOHANDLE_REQUEST_OUTPUT);
    ck_assert_int_eq(inspect_state(oled).rail_mv[RAIL_VCC], 0);
    ck_assert_int_eq(device_ioctl(fd, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &(struct gpiohandle_data){{1}}), 0);
    ck_assert_int_eq(inspect_state(oled).rail_mv[RAIL_VCC], 12500);
}
END_TEST

START_TEST(set_config_needs_a_direction)
{
    oledemu_t *oled = live_module(&boot("ssd1306-128x64", "--bus spi4")->live);
    int fd = request_v1(RES_GPIO, GPIOHANDLE_REQUEST_OUTPUT);
    struct gpiohandle_config config = {.flags = GPIOHANDLE_REQUEST_ACTIVE_LOW};
    ck_assert_int_eq(device_ioctl(fd, GPIOHANDLE_SET_CONFIG_IOCTL, &config), -EINVAL);
    config.flags |= GPIOHANDLE_REQUEST_OUTPUT;
    ck_assert_int_eq(device_ioctl(fd, GPIOHANDLE_SET_CONFIG_IOCTL, &config), 0);
    ck_assert(!inspect_state(oled).in_reset);
    device_close(fd);

    uint64_t flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
    struct gpio_v2_line_info info = {.offset = RES_GPIO};
    fd = request_v2(RES_GPIO, flags);
    ck_assert_int_eq(device_ioctl(fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &(struct gpio_v2_line_config){0}), 0);
    ck_assert_int_eq(device_ioctl(device_open(FILE_GPIOCHIP), GPIO_V2_GET_LINEINFO_IOCTL, &info), 0);
    ck_assert_uint_eq(info.flags, flags | GPIO_V2_LINE_FLAG_USED);
}
END_TEST

static bool resets_module(oledemu_t *oled, uint32_t chip, bool high)
{
    struct gpiohandle_request request = {{RES_GPIO}, GPIOHANDLE_REQUEST_OUTPUT, {high}, .lines = 1};
    int fd = device_open_numbered(FILE_GPIOCHIP, chip, O_RDWR);
    ck_assert_int_eq(device_ioctl(fd, GPIO_GET_LINEHANDLE_IOCTL, &request), 0);
    return inspect_state(oled).in_reset;
}

START_TEST(each_chip_is_its_own)
{
    oledemu_t *oled = live_module(&boot("ssd1306-128x64", "--bus spi4")->live);
    ck_assert(resets_module(oled, 4, false));
    ck_assert(resets_module(oled, 2, true));
    ck_assert(!resets_module(oled, 0, true));
    ck_assert(!resets_module(oled, 1, false));
    oled = live_module(&boot("ssd1306-128x64", "--bus spi4 --pins res=gpiochip1:25")->live);
    ck_assert(!resets_module(oled, 0, false));
    ck_assert(resets_module(oled, 1, false));
}
END_TEST

SUITE(gpio, set_config_needs_a_direction, each_chip_is_its_own, a_gpio_has_one_owner, bad_requests,
      attributes_and_active_low, int_gives_events, a_gpio_switches_a_rail)
