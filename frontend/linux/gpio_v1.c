/* Version 1 of the GPIO character device, which libgpiod 1 speaks. */
#include "frontend/linux/kernel.h"

#include <string.h>
#include <sys/ioctl.h>

typedef union {
    struct gpiochip_info chip;
    struct gpioline_info info;
    struct gpiohandle_request handle;
    struct gpioevent_request event;
    struct gpiohandle_data data;
    struct gpiohandle_config config;
} argument_t;

static const struct {
    uint64_t flag;
    uint32_t in_request, in_info;
} flag_table[] = {
    {GPIO_V2_LINE_FLAG_INPUT, GPIOHANDLE_REQUEST_INPUT, 0},
    {GPIO_V2_LINE_FLAG_OUTPUT, GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {GPIO_V2_LINE_FLAG_ACTIVE_LOW, GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {GPIO_V2_LINE_FLAG_OPEN_DRAIN, GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {GPIO_V2_LINE_FLAG_OPEN_SOURCE, GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {GPIO_V2_LINE_FLAG_BIAS_PULL_UP, GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN, GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {GPIO_V2_LINE_FLAG_BIAS_DISABLED, GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};

static uint64_t bits_of(const uint8_t values[GPIOHANDLES_MAX])
{
    uint64_t bits = 0;
    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
        bits |= (uint64_t)(values[i] != 0) << i;
    return bits;
}

static bool settings_from(gpio_settings_t *settings, uint32_t request_flags, uint64_t flags, uint64_t values)
{
    for (size_t i = 0; i < LENGTH(flag_table); i++) {
        flags |= request_flags & flag_table[i].in_request ? flag_table[i].flag : 0;
        request_flags &= ~flag_table[i].in_request;
    }
    *settings = (gpio_settings_t){.values = values};
    for (size_t i = 0; i < LENGTH(settings->flags); i++)
        settings->flags[i] = flags;
    return !request_flags && gpio_flags_are_valid(flags);
}

static long describe_gpio(const kernel_t *kernel, uint32_t chip, struct gpioline_info *info)
{
    gpio_t gpio;
    if (!gpio_look(kernel, chip, info->line_offset, &gpio))
        return -EINVAL;
    *info = (struct gpioline_info){.line_offset = gpio.offset, .flags = *gpio.consumer ? GPIOLINE_FLAG_KERNEL : 0};
    for (size_t i = 0; i < LENGTH(flag_table); i++)
        info->flags |= gpio.flags & flag_table[i].flag ? flag_table[i].in_info : 0;
    snprintf(info->name, sizeof info->name, "%.31s", wiring_gpio_name(kernel, &gpio).text);
    memcpy(info->consumer, gpio.consumer, sizeof info->consumer);
    return 0;
}

static long request_handle(kernel_t *kernel, caller_t *caller, uint32_t chip, struct gpiohandle_request *request)
{
    gpio_request_t wanted = {FILE_HANDLE, chip, request->lineoffsets, request->lines, request->consumer_label};
    gpio_settings_t settings;
    if (!request->lines || request->lines > GPIOHANDLES_MAX ||
        !settings_from(&settings, request->flags, 0, bits_of(request->default_values)))
        return -EINVAL;
    request->fd = (int)gpio_request(kernel, caller, &wanted, &settings);
    return request->fd < 0 ? request->fd : 0;
}

static long request_events(kernel_t *kernel, caller_t *caller, uint32_t chip, struct gpioevent_request *request)
{
    gpio_request_t wanted = {FILE_EVENTS, chip, &request->lineoffset, 1, request->consumer_label};
    gpio_settings_t settings;
    uint64_t flags = GPIO_V2_LINE_FLAG_INPUT;
    flags |= request->eventflags & GPIOEVENT_REQUEST_RISING_EDGE ? GPIO_V2_LINE_FLAG_EDGE_RISING : 0;
    flags |= request->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE ? GPIO_V2_LINE_FLAG_EDGE_FALLING : 0;
    if (request->eventflags & ~GPIOEVENT_REQUEST_BOTH_EDGES ||
        !settings_from(&settings, request->handleflags, flags, 0))
        return -EINVAL;
    request->fd = (int)gpio_request(kernel, caller, &wanted, &settings);
    return request->fd < 0 ? request->fd : 0;
}

static void describe_chip(const kernel_t *kernel, uint32_t chip, struct gpiochip_info *info)
{
    *info = (struct gpiochip_info){.lines = kernel->chip_gpio_count};
    snprintf(info->name, sizeof info->name, "gpiochip%u", chip);
    snprintf(info->label, sizeof info->label, "%s", kernel->board->gpio_label);
}

static long perform(kernel_t *kernel, caller_t *caller, const file_t *file, uint64_t request, argument_t *argument)
{
    gpio_settings_t settings;
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        describe_chip(kernel, file->number, &argument->chip);
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return describe_gpio(kernel, file->number, &argument->info);
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_handle(kernel, caller, file->number, &argument->handle);
    case GPIO_GET_LINEEVENT_IOCTL:
        return request_events(kernel, caller, file->number, &argument->event);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return gpio_set(kernel, &file->gpios, UINT64_MAX, bits_of(argument->data.values));
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        if (!settings_from(&settings, argument->config.flags, 0, bits_of(argument->config.default_values)) ||
            !(settings.flags[0] & GPIO_DIRECTION_FLAGS))
            return -EINVAL;
        gpio_reconfigure(kernel, &file->gpios, &settings);
        return 0;
    default:
        settings.values = gpio_get(kernel, &file->gpios);
        for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
            argument->data.values[i] = settings.values >> i & 1;
        return 0;
    }
}

long gpio_v1_ioctl(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call)
{
    uint64_t request = call->value;
    bool is_for_chip = request == GPIO_GET_CHIPINFO_IOCTL || request == GPIO_GET_LINEINFO_IOCTL ||
                       request == GPIO_GET_LINEHANDLE_IOCTL || request == GPIO_GET_LINEEVENT_IOCTL;
    bool gets = request == GPIOHANDLE_GET_LINE_VALUES_IOCTL;
    bool sets = request == GPIOHANDLE_SET_LINE_VALUES_IOCTL || request == GPIOHANDLE_SET_CONFIG_IOCTL;
    if (!(file->kind == FILE_GPIOCHIP && is_for_chip) && !(file->kind == FILE_HANDLE && (gets || sets)) &&
        !(file->kind == FILE_EVENTS && gets))
        return -ENOTTY;
    argument_t argument;
    if (!caller->copy_in(caller, &argument, call->address, _IOC_SIZE(request)))
        return -EFAULT;
    long error = perform(kernel, caller, file, request, &argument);
    return error || sets || caller->copy_out(caller, call->address, &argument, _IOC_SIZE(request)) ? error : -EFAULT;
}
