/* /sys/class/gpio, for gpiochip0. The rules are those of drivers/gpio/gpiolib-sysfs.c.
 * The private folder has an empty file for each attribute, so that it can be listed and tested for. */
#include "frontend/linux/folder.h"
#include "frontend/linux/kernel.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLASS_FOLDER "sys/class/gpio/"

enum { MAX_ATTRIBUTE_BYTES = 32 };

static const char *const attribute_names[] = {[FILE_EXPORT] = ATTRIBUTE_NAMES};
static const char *const edge_names[] = {"none", "rising", "falling", "both"};

_Static_assert(GPIO_FLAG(EDGE_FALLING) == 2 * GPIO_FLAG(EDGE_RISING), "the edge flags index their names");

bool gpio_sysfs_start(const kernel_t *kernel)
{
    int fd = kernel->folder_fd;
    return folder_put_text(fd, CLASS_FOLDER "export", "") && folder_put_text(fd, CLASS_FOLDER "unexport", "") &&
           folder_put_text(fd, CLASS_FOLDER "gpiochip0/base", "0\n") &&
           folder_put_text(fd, CLASS_FOLDER "gpiochip0/label", words_of("%s\n", kernel->board->gpio_label).text) &&
           folder_put_text(fd, CLASS_FOLDER "gpiochip0/ngpio", words_of("%u\n", kernel->chip_gpio_count).text);
}

/* Since Linux 6.2 a board's first GPIO is number 512. Programs are written for one numbering or the other. */
static uint32_t offset_of(uint32_t number)
{
    return number >= MAX_CHIP_GPIOS ? number - MAX_CHIP_GPIOS : number;
}

static bool is_exported(const kernel_t *kernel, uint32_t number)
{
    gpio_t gpio;
    return gpio_look(kernel, 0, offset_of(number), &gpio) && *gpio.consumer && !gpio.request;
}

bool gpio_sysfs_has(const kernel_t *kernel, file_kind_t kind, uint32_t number)
{
    return kind < FILE_DIRECTION || is_exported(kernel, number);
}

/* A socket polls as POLLPRI for out-of-band data. A kernel from before 5.15 has none, and gives only POLLIN. */
void gpio_sysfs_signal(const file_t *file)
{
    if (send(file->socket, "", 1, MSG_OOB | MSG_DONTWAIT | MSG_NOSIGNAL) < 0)
        send(file->socket, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

void gpio_sysfs_signal_all(const kernel_t *kernel, const gpio_t *gpio)
{
    for (const file_t *file = kernel->files; file < kernel->files + MAX_FILES; file++)
        if (file->kind == FILE_VALUE && offset_of(file->number) == gpio->offset)
            gpio_sysfs_signal(file);
}

static bool read_number(const char *text, long *number)
{
    char *end;
    *number = strtol(text, &end, 0);
    return end > text && !*end;
}

static long change_export(kernel_t *kernel, const char *text, bool exports)
{
    long number;
    bool is_number = read_number(text, &number) && number >= 0 && number < 2 * MAX_CHIP_GPIOS;
    gpio_t *gpio = is_number ? gpio_use(kernel, 0, offset_of((uint32_t)number)) : NULL;
    if (!gpio || (!exports && !is_exported(kernel, (uint32_t)number)))
        return -EINVAL;
    if (exports && *gpio->consumer)
        return -EBUSY;
    for (file_kind_t kind = FILE_DIRECTION; kind <= FILE_ACTIVE_LOW; kind++) {
        words_t path = words_of(CLASS_FOLDER "gpio%u/%s", (unsigned)number, attribute_names[kind]);
        if (exports)
            folder_put_text(kernel->folder_fd, path.text, "");
        else
            unlinkat(kernel->folder_fd, path.text, 0);
    }
    if (exports) {
        snprintf(gpio->consumer, sizeof gpio->consumer, "sysfs");
    } else {
        unlinkat(kernel->folder_fd, words_of(CLASS_FOLDER "gpio%u", (unsigned)number).text, AT_REMOVEDIR);
        gpio_release(gpio);
    }
    return 0;
}

/* "high" and "low" are levels, whatever active_low says. */
static long store_direction(kernel_t *kernel, gpio_t *gpio, const char *text)
{
    bool high = strcmp(text, "high") == 0, is_output = high || strcmp(text, "low") == 0 || strcmp(text, "out") == 0;
    if (!is_output && strcmp(text, "in") != 0)
        return -EINVAL;
    if (is_output && gpio->flags & GPIO_EDGE_FLAGS)
        return -EIO;
    gpio->flags = (gpio->flags & ~GPIO_DIRECTION_FLAGS) | (is_output ? GPIO_FLAG(OUTPUT) : GPIO_FLAG(INPUT));
    gpio->high = is_output ? high : gpio->high;
    gpio->alt_function = 0;
    gpio_drive(kernel, &(gpio_group_t){{gpio}, 1});
    return 0;
}

static long store_edge(gpio_t *gpio, const char *text)
{
    for (size_t i = 0; i < LENGTH(edge_names); i++) {
        if (strcmp(text, edge_names[i]) != 0)
            continue;
        if (i && gpio->flags & GPIO_FLAG(OUTPUT))
            return -EIO;
        gpio->flags = (gpio->flags & ~GPIO_EDGE_FLAGS) | i * GPIO_FLAG(EDGE_RISING);
        return 0;
    }
    return -EINVAL;
}

static long store(kernel_t *kernel, const file_t *file, const char *text)
{
    long number;
    if (file->kind < FILE_DIRECTION)
        return change_export(kernel, text, file->kind == FILE_EXPORT);
    gpio_t *gpio = gpio_use(kernel, 0, offset_of(file->number));
    if (file->kind == FILE_DIRECTION)
        return store_direction(kernel, gpio, text);
    if (file->kind == FILE_EDGE)
        return store_edge(gpio, text);
    if (!read_number(text, &number))
        return -EINVAL;
    if (file->kind == FILE_VALUE)
        return gpio_set(kernel, &(gpio_group_t){{gpio}, 1}, 1, number != 0);
    gpio->flags = (gpio->flags & ~GPIO_FLAG(ACTIVE_LOW)) | (number ? GPIO_FLAG(ACTIVE_LOW) : 0);
    return 0;
}

static const char *show(kernel_t *kernel, const file_t *file)
{
    gpio_t *gpio = gpio_use(kernel, 0, offset_of(file->number));
    if (file->kind == FILE_DIRECTION)
        return gpio->flags & GPIO_FLAG(OUTPUT) ? "out" : "in";
    if (file->kind == FILE_EDGE)
        return edge_names[(gpio->flags & GPIO_EDGE_FLAGS) / GPIO_FLAG(EDGE_RISING)];
    if (file->kind == FILE_VALUE)
        return gpio_get(kernel, &(gpio_group_t){{gpio}, 1}) ? "1" : "0";
    return gpio->flags & GPIO_FLAG(ACTIVE_LOW) ? "1" : "0";
}

static long read_attribute(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call)
{
    words_t shown = words_of("%s\n", show(kernel, file));
    size_t length = strlen(shown.text), start = file->position < length ? file->position : length;
    size_t count = call->value < length - start ? call->value : length - start;
    return caller->copy_out(caller, call->address, shown.text + start, count) ? (long)count : -EFAULT;
}

/* The text ends at a zero byte, and may have one newline at its end. */
static long write_attribute(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call)
{
    char text[MAX_ATTRIBUTE_BYTES + 1] = "";
    if (!caller->copy_in(caller, text, call->address, call->value < sizeof text ? call->value : sizeof text - 1))
        return -EFAULT;
    char *newline = strchr(text, '\n');
    if (newline && !newline[1])
        *newline = '\0';
    long error = call->value ? store(kernel, file, text) : 0;
    return error ? error : (long)call->value;
}

long gpio_sysfs_transfer(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    if (!gpio_sysfs_has(kernel, file->kind, file->number))
        return -ENODEV;
    long result = (call->kind == CALL_READ ? read_attribute : write_attribute)(kernel, caller, file, call);
    file->position += result > 0 ? (uint64_t)result : 0;
    return result;
}
