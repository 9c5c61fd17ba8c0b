/* The GPIOs of all chips, and requests for them. The rules are those of drivers/gpio/gpiolib-cdev.c in Linux 6.10. */
#include "frontend/linux/kernel.h"

#include <string.h>

/* Long, so that a loop that polls a GPIO gets through emulated time at about the real rate. */
#define READ_PS (50 * PS_US)

#define DRIVE_FLAGS (GPIO_FLAG(OPEN_DRAIN) | GPIO_FLAG(OPEN_SOURCE))

/* Gives the count of used GPIOs if this is not one of them. */
static unsigned index_of(const kernel_t *kernel, uint32_t chip, uint32_t offset)
{
    unsigned i = 0;
    while (i < kernel->used_gpio_count && (kernel->gpios[i].chip != chip || kernel->gpios[i].offset != offset))
        i++;
    return i;
}

bool gpio_look(const kernel_t *kernel, uint32_t chip, uint32_t offset, gpio_t *gpio)
{
    if (offset >= kernel->chip_gpio_count)
        return false;
    unsigned index = index_of(kernel, chip, offset);
    if (index < kernel->used_gpio_count)
        *gpio = kernel->gpios[index];
    else
        *gpio = (gpio_t){chip, offset, wiring_pin_for(kernel, chip, offset), .flags = GPIO_FLAG(INPUT)};
    return true;
}

gpio_t *gpio_use(kernel_t *kernel, uint32_t chip, uint32_t offset)
{
    unsigned index = index_of(kernel, chip, offset);
    gpio_t *gpio = &kernel->gpios[index];
    if (index < kernel->used_gpio_count)
        return gpio;
    if (index == MAX_USED_GPIOS || !gpio_look(kernel, chip, offset, gpio))
        return NULL;
    for (gpio_t *rival = kernel->gpios; rival < gpio; rival++)
        rival->pin &= ~gpio->pin;
    kernel->used_gpio_count++;
    return gpio;
}

static bool has_several(uint64_t flags)
{
    return flags & (flags - 1);
}

bool gpio_flags_are_valid(uint64_t flags)
{
    uint64_t known = GPIO_FLAG(ACTIVE_LOW) | GPIO_DIRECTION_FLAGS | GPIO_EDGE_FLAGS | DRIVE_FLAGS | GPIO_BIAS_FLAGS |
                     GPIO_FLAG(EVENT_CLOCK_REALTIME);
    if (flags & ~known || has_several(flags & GPIO_DIRECTION_FLAGS) || has_several(flags & DRIVE_FLAGS) ||
        has_several(flags & GPIO_BIAS_FLAGS))
        return false;
    return (!(flags & GPIO_EDGE_FLAGS) || flags & GPIO_FLAG(INPUT)) &&
           (!(flags & DRIVE_FLAGS) || flags & GPIO_FLAG(OUTPUT)) &&
           (!(flags & GPIO_BIAS_FLAGS) || flags & GPIO_DIRECTION_FLAGS);
}

/* A pin that is let go rises if the module pulls it up, and else stays. */
void gpio_drive(kernel_t *kernel, const gpio_group_t *group)
{
    uint32_t mask = 0, levels = 0;
    for (unsigned i = 0; i < group->count; i++) {
        const gpio_t *gpio = group->at[i];
        uint32_t pin = gpio->pin & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
        bool is_output = gpio->flags & GPIO_FLAG(OUTPUT);
        mask |= is_output ? pin : pin & PULLED_UP_PINS & kernel->live.driven;
        levels |= gpio->high || !is_output ? pin : 0;
    }
    live_set_pins(&kernel->live, mask, levels);
}

static bool is_active_low(const gpio_t *gpio)
{
    return gpio->flags & GPIO_FLAG(ACTIVE_LOW);
}

/* With no direction among its flags, a GPIO keeps the direction that it has. */
static void configure(gpio_t *gpio, const gpio_settings_t *settings, unsigned index)
{
    uint64_t flags = settings->flags[index];
    gpio->flags = flags | (flags & GPIO_DIRECTION_FLAGS ? 0 : gpio->flags & GPIO_DIRECTION_FLAGS);
    gpio->debounce_us = settings->debounce_us[index];
    gpio->alt_function = 0;
    if (flags & GPIO_FLAG(OUTPUT))
        gpio->high = (settings->values >> index & 1) != is_active_low(gpio);
}

/* A GPIO that is given no direction is left wholly unchanged. libgpiod uses this to change a part of a request. */
void gpio_reconfigure(kernel_t *kernel, const gpio_group_t *group, const gpio_settings_t *settings)
{
    for (unsigned i = 0; i < group->count; i++)
        if (settings->flags[i] & GPIO_DIRECTION_FLAGS)
            configure(group->at[i], settings, i);
    gpio_drive(kernel, group);
}

static long gather_free_gpios(kernel_t *kernel, const gpio_request_t *request, gpio_group_t *group)
{
    for (group->count = 0; group->count < request->count; group->count++) {
        gpio_t *gpio = group->at[group->count] = gpio_use(kernel, request->chip, request->offsets[group->count]);
        if (!gpio)
            return -EINVAL;
        if (*gpio->consumer)
            return -EBUSY;
        for (unsigned earlier = 0; earlier < group->count; earlier++)
            if (group->at[earlier] == gpio)
                return -EBUSY;
    }
    return 0;
}

long gpio_request(kernel_t *kernel, caller_t *caller, const gpio_request_t *request, const gpio_settings_t *settings)
{
    file_t *file;
    gpio_group_t group = {0};
    long error = gather_free_gpios(kernel, request, &group);
    long fd = error ? error : kernel_open(kernel, caller, request->kind, request->chip, &file);
    if (error || fd < 0)
        return fd;
    file->gpios = group;
    for (unsigned i = 0; i < group.count; i++) {
        gpio_t *gpio = group.at[i];
        gpio->request = file;
        snprintf(gpio->consumer, sizeof gpio->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1,
                 *request->consumer ? request->consumer : "?");
        configure(gpio, settings, i);
    }
    gpio_drive(kernel, &group);
    return fd;
}

/* An output keeps its level, as on most boards, so that one process can reset the module and the next can draw. */
void gpio_release(gpio_t *gpio)
{
    *gpio = (gpio_t){gpio->chip, gpio->offset, gpio->pin, gpio->flags & GPIO_DIRECTION_FLAGS, .high = gpio->high};
}

uint64_t gpio_levels(kernel_t *kernel, const gpio_group_t *group)
{
    uint64_t levels = 0;
    live_advance(&kernel->live, kernel->live.now_ps + READ_PS);
    uint32_t pins = live_pins(&kernel->live);
    for (unsigned i = 0; i < group->count; i++) {
        const gpio_t *gpio = group->at[i];
        bool high = gpio->pin ? pins & gpio->pin : gpio->flags & GPIO_FLAG(BIAS_PULL_UP);
        if (gpio->flags & GPIO_FLAG(OUTPUT) && !(gpio->pin && gpio->flags & GPIO_FLAG(OPEN_DRAIN)))
            high = gpio->high;
        levels |= (uint64_t)high << i;
    }
    return levels;
}

uint64_t gpio_get(kernel_t *kernel, const gpio_group_t *group)
{
    uint64_t values = gpio_levels(kernel, group);
    for (unsigned i = 0; i < group->count; i++)
        values ^= (uint64_t)is_active_low(group->at[i]) << i;
    return values;
}

long gpio_set(kernel_t *kernel, const gpio_group_t *group, uint64_t mask, uint64_t values)
{
    for (unsigned i = 0; i < group->count; i++)
        if (mask >> i & 1 && !(group->at[i]->flags & GPIO_FLAG(OUTPUT)))
            return -EPERM;
    for (unsigned i = 0; i < group->count; i++)
        if (mask >> i & 1)
            group->at[i]->high = (values >> i & 1) != is_active_low(group->at[i]);
    gpio_drive(kernel, group);
    return 0;
}

/* The index of the GPIO that reports the edges of INT, or -1. */
static int find_int_watcher(const kernel_t *kernel)
{
    for (unsigned i = 0; i < kernel->used_gpio_count; i++)
        if (kernel->gpios[i].pin == OLEDEMU_PIN_TOUCH_INT && kernel->gpios[i].flags & GPIO_EDGE_FLAGS)
            return (int)i;
    return -1;
}

bool gpio_awaits_int(const kernel_t *kernel)
{
    return find_int_watcher(kernel) >= 0;
}

/* An event that the socket has no room for is lost, as from the kernel's queue. */
static void queue_event(const kernel_t *kernel, gpio_t *gpio, ps_t time_ps, bool rose)
{
    int64_t clock_base_ns = gpio->flags & GPIO_FLAG(EVENT_CLOCK_REALTIME) ? kernel->epoch_ns : UPTIME_NS;
    struct gpio_v2_line_event event = {.timestamp_ns = (uint64_t)(clock_base_ns + kernel->lead_ns + time_ps / PS_NS),
                                       .id = rose ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
                                       .offset = gpio->offset};
    event.seqno = event.line_seqno = ++gpio->event_count;
    /* Version 1's event is the start of version 2's. */
    size_t size = gpio->request->kind == FILE_EVENTS ? sizeof(struct gpioevent_data) : sizeof event;
    send(gpio->request->socket, &event, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

void gpio_int_moved(void *context, ps_t time_ps, bool high)
{
    kernel_t *kernel = context;
    int index = find_int_watcher(kernel);
    if (index < 0)
        return;
    gpio_t *gpio = &kernel->gpios[index];
    bool rose = high != is_active_low(gpio);
    if (!(gpio->flags & (rose ? GPIO_FLAG(EDGE_RISING) : GPIO_FLAG(EDGE_FALLING))))
        return;
    if (gpio->request)
        queue_event(kernel, gpio, time_ps, rose);
    else
        gpio_sysfs_signal_all(kernel, gpio);
}
