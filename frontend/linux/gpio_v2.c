/* Version 2 of the GPIO character device, which libgpiod 2 speaks. */
#include "frontend/linux/kernel.h"

#include <string.h>
#include <sys/ioctl.h>

typedef union {
    struct gpio_v2_line_info info;
    struct gpio_v2_line_request request;
    struct gpio_v2_line_config config;
    struct gpio_v2_line_values values;
} argument_t;

static bool is_zero(const uint32_t *padding, size_t count)
{
    while (count && !padding[count - 1])
        count--;
    return !count;
}

/* Of several that apply to a GPIO, the first counts. */
static const struct gpio_v2_line_attribute *attribute_of(const struct gpio_v2_line_config *config, unsigned index,
                                                         uint32_t id)
{
    for (unsigned i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.id == id && config->attrs[i].mask >> index & 1)
            return &config->attrs[i].attr;
    return NULL;
}

static bool settings_from(gpio_settings_t *settings, const struct gpio_v2_line_config *config, unsigned count)
{
    *settings = (gpio_settings_t){0};
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX || !is_zero(config->padding, LENGTH(config->padding)))
        return false;
    for (unsigned i = 0; i < count; i++) {
        const struct gpio_v2_line_attribute *flags = attribute_of(config, i, GPIO_V2_LINE_ATTR_ID_FLAGS);
        const struct gpio_v2_line_attribute *values = attribute_of(config, i, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
        const struct gpio_v2_line_attribute *debounce = attribute_of(config, i, GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
        settings->flags[i] = flags ? flags->flags : config->flags;
        settings->values |= values ? values->values & UINT64_C(1) << i : 0;
        settings->debounce_us[i] = debounce ? debounce->debounce_period_us : 0;
        if (!gpio_flags_are_valid(settings->flags[i]) || (debounce && !(settings->flags[i] & GPIO_V2_LINE_FLAG_INPUT)))
            return false;
    }
    return true;
}

static long describe_gpio(const kernel_t *kernel, uint32_t chip, struct gpio_v2_line_info *info)
{
    gpio_t gpio;
    if (!gpio_look(kernel, chip, info->offset, &gpio) || !is_zero(info->padding, LENGTH(info->padding)))
        return -EINVAL;
    *info =
        (struct gpio_v2_line_info){.offset = gpio.offset, .flags = gpio.flags | (*gpio.consumer ? GPIO_FLAG(USED) : 0)};
    if (gpio.debounce_us)
        info->attrs[info->num_attrs++] =
            (struct gpio_v2_line_attribute){GPIO_V2_LINE_ATTR_ID_DEBOUNCE, .debounce_period_us = gpio.debounce_us};
    snprintf(info->name, sizeof info->name, "%.31s", wiring_gpio_name(kernel, &gpio).text);
    memcpy(info->consumer, gpio.consumer, sizeof info->consumer);
    return 0;
}

static long request_gpios(kernel_t *kernel, caller_t *caller, uint32_t chip, struct gpio_v2_line_request *request)
{
    gpio_request_t wanted = {FILE_LINES, chip, request->offsets, request->num_lines, request->consumer};
    gpio_settings_t settings;
    if (!request->num_lines || request->num_lines > GPIO_V2_LINES_MAX ||
        !is_zero(request->padding, LENGTH(request->padding)) ||
        !settings_from(&settings, &request->config, request->num_lines))
        return -EINVAL;
    request->fd = (int)gpio_request(kernel, caller, &wanted, &settings);
    return request->fd < 0 ? request->fd : 0;
}

static long perform(kernel_t *kernel, caller_t *caller, const file_t *file, uint64_t request, argument_t *argument)
{
    gpio_settings_t settings;
    if (request == GPIO_V2_GET_LINEINFO_IOCTL)
        return describe_gpio(kernel, file->number, &argument->info);
    if (request == GPIO_V2_GET_LINE_IOCTL)
        return request_gpios(kernel, caller, file->number, &argument->request);
    if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL) {
        if (!settings_from(&settings, &argument->config, file->gpios.count))
            return -EINVAL;
        gpio_reconfigure(kernel, &file->gpios, &settings);
        return 0;
    }
    uint64_t mask = argument->values.mask & UINT64_MAX >> (GPIO_V2_LINES_MAX - file->gpios.count);
    if (!mask)
        return -EINVAL;
    if (request == GPIO_V2_LINE_SET_VALUES_IOCTL)
        return gpio_set(kernel, &file->gpios, mask, argument->values.bits);
    argument->values.bits = gpio_get(kernel, &file->gpios) & mask;
    return 0;
}

long gpio_v2_ioctl(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call)
{
    uint64_t request = call->value;
    bool is_for_chip = request == GPIO_V2_GET_LINEINFO_IOCTL || request == GPIO_V2_GET_LINE_IOCTL;
    bool sets = request == GPIO_V2_LINE_SET_VALUES_IOCTL || request == GPIO_V2_LINE_SET_CONFIG_IOCTL;
    bool is_for_request = sets || request == GPIO_V2_LINE_GET_VALUES_IOCTL;
    if (!(file->kind == FILE_GPIOCHIP && is_for_chip) && !(file->kind == FILE_LINES && is_for_request))
        return -ENOTTY;
    argument_t argument;
    if (!caller->copy_in(caller, &argument, call->address, _IOC_SIZE(request)))
        return -EFAULT;
    long error = perform(kernel, caller, file, request, &argument);
    return error || sets || caller->copy_out(caller, call->address, &argument, _IOC_SIZE(request)) ? error : -EFAULT;
}
