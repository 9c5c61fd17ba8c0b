/* The lines of the GPIO chip and what they are wired to. The rules are those of drivers/gpio/gpiolib-cdev.c. */
#include "frontend/input/number.h"
#include "frontend/linux/kernel.h"

#include <string.h>

/* Numbered as on a Raspberry Pi. D/C# and RES# are where luma.oled expects them. */
#define DEFAULT_PINS "dc=24,res=25,int=4,touch-res=17"

/* Long, so that a loop that polls a line gets through emulated time at about the real rate. */
#define READ_PS (50 * PS_US)

enum { LEAST_LINES = 64 };

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define EDGE_FLAGS (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVE_FLAGS (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIAS_FLAGS (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))
#define DIRECTION_FLAGS (FLAG(INPUT) | FLAG(OUTPUT))

static bool names_a_number(const char *word, uint64_t *number)
{
    return parse_count(strncasecmp(word, "GPIO", 4) == 0 ? word + 4 : word, number);
}

/* A name of the user's own goes to the highest free line of the first 64. */
static int find_line(void *context, const char *word, error_text_t *error)
{
    const pin_map_t *pin_map = context;
    uint64_t number = LEAST_LINES - 1;
    if (!names_a_number(word, &number)) {
        for (number = LEAST_LINES - 1; pin_map_pin_at(pin_map, (int)number);)
            number--;
    }
    if (number < MAX_GPIO_LINES && *word != '-')
        return (int)number;
    fail(error, "there is no line %s; they go from 0 to %d", word, MAX_GPIO_LINES - 1);
    return NOWHERE;
}

bool gpio_start(kernel_t *kernel, const char *pins, error_text_t *error)
{
    if (!pin_map_parse(&kernel->pin_map, DEFAULT_PINS, pins, find_line, &kernel->pin_map, error))
        return false;
    kernel->line_count = LEAST_LINES;
    for (unsigned offset = 0; offset < MAX_GPIO_LINES; offset++) {
        kernel->lines[offset].flags = FLAG(INPUT);
        if (offset >= LEAST_LINES && pin_map_pin_at(&kernel->pin_map, (int)offset))
            kernel->line_count = offset + 1;
    }
    return true;
}

words_t gpio_line_name(const kernel_t *kernel, unsigned offset)
{
    uint64_t number;
    uint32_t pin = pin_map_pin_at(&kernel->pin_map, (int)offset);
    const char *name = pin_map_name_of(&kernel->pin_map, pin);
    return pin && !names_a_number(name, &number) ? words_of("%s", name) : words_of("GPIO%u", offset);
}

static bool has_several(uint64_t flags)
{
    return flags & (flags - 1);
}

bool gpio_flags_are_valid(uint64_t flags)
{
    uint64_t known =
        FLAG(ACTIVE_LOW) | DIRECTION_FLAGS | EDGE_FLAGS | DRIVE_FLAGS | BIAS_FLAGS | FLAG(EVENT_CLOCK_REALTIME);
    if (flags & ~known || has_several(flags & DIRECTION_FLAGS) || has_several(flags & DRIVE_FLAGS) ||
        has_several(flags & BIAS_FLAGS))
        return false;
    return (!(flags & EDGE_FLAGS) || flags & FLAG(INPUT)) && (!(flags & DRIVE_FLAGS) || flags & FLAG(OUTPUT)) &&
           (!(flags & BIAS_FLAGS) || flags & DIRECTION_FLAGS);
}

/* The lines of one call move together. One that is let go rises if the module pulls it up, and else stays. */
static void drive_pins(kernel_t *kernel, const file_t *file)
{
    uint32_t mask = 0, levels = 0;
    for (unsigned i = 0; i < file->line_count; i++) {
        const line_t *line = &kernel->lines[file->offsets[i]];
        uint32_t pin = pin_map_pin_at(&kernel->pin_map, (int)file->offsets[i]) & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
        bool is_output = line->flags & FLAG(OUTPUT);
        mask |= is_output ? pin : pin & PULLED_UP_PINS & kernel->live.driven;
        levels |= line->high || !is_output ? pin : 0;
    }
    live_set_pins(&kernel->live, mask, levels);
}

static void set_line(line_t *line, bool active)
{
    line->high = active != !!(line->flags & FLAG(ACTIVE_LOW));
}

/* With no direction among its flags, a line stays as it is. */
void gpio_configure(kernel_t *kernel, const file_t *file, const gpio_settings_t *settings)
{
    for (unsigned i = 0; i < file->line_count; i++) {
        line_t *line = &kernel->lines[file->offsets[i]];
        uint64_t flags = settings->flags[i];
        line->flags = flags | (flags & DIRECTION_FLAGS ? 0 : line->flags & DIRECTION_FLAGS);
        line->debounce_us = settings->debounce_us[i];
        if (flags & FLAG(OUTPUT))
            set_line(line, settings->values >> i & 1);
    }
    drive_pins(kernel, file);
}

static long check_lines_are_free(const kernel_t *kernel, const file_t *wanted)
{
    for (unsigned i = 0; i < wanted->line_count; i++) {
        if (wanted->offsets[i] >= kernel->line_count)
            return -EINVAL;
        if (kernel->lines[wanted->offsets[i]].owner)
            return -EBUSY;
        for (unsigned earlier = 0; earlier < i; earlier++)
            if (wanted->offsets[earlier] == wanted->offsets[i])
                return -EBUSY;
    }
    return 0;
}

long gpio_request(kernel_t *kernel, caller_t *caller, const file_t *wanted, const char *consumer,
                  const gpio_settings_t *settings)
{
    file_t *file;
    long error = check_lines_are_free(kernel, wanted);
    if (error)
        return error;
    long fd = kernel_open(kernel, caller, wanted->kind, &file);
    if (fd < 0)
        return fd;
    file->line_count = wanted->line_count;
    memcpy(file->offsets, wanted->offsets, sizeof file->offsets);
    for (unsigned i = 0; i < file->line_count; i++) {
        line_t *line = &kernel->lines[file->offsets[i]];
        line->owner = file;
        line->event_count = 0;
        snprintf(line->consumer, sizeof line->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1, *consumer ? consumer : "?");
    }
    gpio_configure(kernel, file, settings);
    return fd;
}

/* An output keeps its level, as on most boards, so that one process can reset the module and the next can draw. */
void gpio_release(kernel_t *kernel, const file_t *file)
{
    for (unsigned i = 0; i < file->line_count; i++) {
        line_t *line = &kernel->lines[file->offsets[i]];
        *line = (line_t){.flags = line->flags & DIRECTION_FLAGS, .high = line->high};
    }
}

uint64_t gpio_get(kernel_t *kernel, const file_t *file)
{
    uint64_t values = 0;
    live_advance(&kernel->live, kernel->live.now_ps + READ_PS);
    uint32_t levels = live_pins(&kernel->live);
    for (unsigned i = 0; i < file->line_count; i++) {
        const line_t *line = &kernel->lines[file->offsets[i]];
        uint32_t pin = pin_map_pin_at(&kernel->pin_map, (int)file->offsets[i]);
        bool high = pin ? levels & pin : line->flags & FLAG(BIAS_PULL_UP);
        if (line->flags & FLAG(OUTPUT) && !(pin && line->flags & FLAG(OPEN_DRAIN)))
            high = line->high;
        values |= (uint64_t)(high != !!(line->flags & FLAG(ACTIVE_LOW))) << i;
    }
    return values;
}

long gpio_set(kernel_t *kernel, const file_t *file, uint64_t mask, uint64_t values)
{
    for (unsigned i = 0; i < file->line_count; i++)
        if (mask >> i & 1 && !(kernel->lines[file->offsets[i]].flags & FLAG(OUTPUT)))
            return -EPERM;
    for (unsigned i = 0; i < file->line_count; i++)
        if (mask >> i & 1)
            set_line(&kernel->lines[file->offsets[i]], values >> i & 1);
    drive_pins(kernel, file);
    return 0;
}

bool gpio_awaits_int(const kernel_t *kernel)
{
    int offset = pin_map_place_of(&kernel->pin_map, OLEDEMU_PIN_TOUCH_INT);
    return offset != NOWHERE && kernel->lines[offset].flags & EDGE_FLAGS;
}

/* An event that the socket has no room for is lost, as from the kernel's queue. */
void gpio_int_moved(void *context, ps_t time_ps, bool high)
{
    kernel_t *kernel = context;
    if (!gpio_awaits_int(kernel))
        return;
    uint32_t offset = (uint32_t)pin_map_place_of(&kernel->pin_map, OLEDEMU_PIN_TOUCH_INT);
    line_t *line = &kernel->lines[offset];
    bool rose = high != !!(line->flags & FLAG(ACTIVE_LOW));
    if (!(line->flags & (rose ? FLAG(EDGE_RISING) : FLAG(EDGE_FALLING))))
        return;
    int64_t clock_base_ns = line->flags & FLAG(EVENT_CLOCK_REALTIME) ? kernel->epoch_ns : UPTIME_NS;
    struct gpio_v2_line_event event = {.timestamp_ns = (uint64_t)(clock_base_ns + kernel->lead_ns + time_ps / PS_NS),
                                       .id = rose ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
                                       .offset = offset};
    event.seqno = event.line_seqno = ++line->event_count;
    /* Version 1's event is the start of version 2's. */
    size_t size = line->owner->kind == FILE_EVENTS ? sizeof(struct gpioevent_data) : sizeof event;
    send(line->owner->socket, &event, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}
