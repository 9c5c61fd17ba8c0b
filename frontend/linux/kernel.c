#include "frontend/linux/kernel.h"

#include "frontend/linux/folder.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* What a system call takes on a fast board. It keeps bit-banged edges apart. */
#define CALL_PS (2 * PS_US)

bool kernel_start(kernel_t *kernel, const options_t *options, error_text_t *error)
{
    kernel->folder_fd = -1;
    kernel->board = linux_board_named(options->board, error);
    if (!kernel->board || !wiring_choose(kernel, options->reading.pins, error) ||
        !live_open(&kernel->live, options, &kernel->pin_map, true, error))
        return false;
    kernel->live.context = kernel;
    kernel->live.on_int = gpio_int_moved;
    return true;
}

/* With nothing to read, a device polls as ready. A file that has events gets them through the socket. */
static bool prepare_sockets(const kernel_t *kernel, const int sockets[2], file_kind_t kind, uint32_t number)
{
    file_name_t name = {AF_UNIX, FILE_MAGIC, kernel->run, kernel->last_id, kind, number};
    bool has_events = kind == FILE_EVENTS || kind == FILE_LINES || kind == FILE_GPIOCHIP || kind == FILE_VALUE;
    return bind(sockets[1], (struct sockaddr *)&name, sizeof name) == 0 &&
           (has_events || shutdown(sockets[0], SHUT_WR) == 0);
}

/* Only a stream has out-of-band data, which a GPIO's value needs. */
long kernel_open(kernel_t *kernel, caller_t *caller, file_kind_t kind, uint32_t number, file_t **file)
{
    int sockets[2];
    for (*file = kernel->files; (*file)->kind;)
        if (++*file == kernel->files + MAX_FILES)
            return -ENFILE;
    if (socketpair(AF_UNIX, (kind == FILE_VALUE ? SOCK_STREAM : SOCK_SEQPACKET) | SOCK_CLOEXEC, 0, sockets) != 0)
        return -ENFILE;
    kernel->last_id++;
    long fd = prepare_sockets(kernel, sockets, kind, number) ? caller->install(caller, sockets[1]) : -EIO;
    close(sockets[1]);
    if (fd < 0)
        close(sockets[0]);
    else
        **file = (file_t){.kind = kind, .id = kernel->last_id, .number = number, .socket = sockets[0]};
    return fd;
}

void kernel_close(file_t *file)
{
    for (unsigned i = 0; i < file->gpios.count; i++)
        gpio_release(file->gpios.at[i]);
    close(file->socket);
    *file = (file_t){0};
}

/* libgpiod 1 takes a node for a GPIO chip if this file has its device number. */
static void announce_chip(const kernel_t *kernel, uint32_t chip)
{
    folder_put_text(kernel->folder_fd, words_of("sys/bus/gpio/devices/gpiochip%u/dev", chip).text,
                    words_of("%u:%u\n", GPIOCHIP_MAJOR, chip).text);
}

static long open_node(kernel_t *kernel, caller_t *caller, const call_t *call)
{
    file_t *file;
    file_kind_t kind = call->file;
    uint32_t number = (uint32_t)call->address;
    int access = (int)(call->value & O_ACCMODE);
    if (kind < FILE_I2C || kind > FILE_ACTIVE_LOW)
        return -ENODEV;
    /* The real one would let a program write to this machine's memory at a Raspberry Pi's addresses. */
    if (kind == FILE_MEM && !kernel->board->is_raspberry_pi)
        return -EACCES;
    if (is_attribute(kind) && !gpio_sysfs_has(kernel, kind, number))
        return -ENOENT;
    if ((kind == FILE_EXPORT || kind == FILE_UNEXPORT) && access != O_WRONLY)
        return -EACCES;
    long fd = kernel_open(kernel, caller, kind, number, &file);
    if (fd < 0)
        return fd;
    file->access = access;
    if (kind == FILE_SPIDEV)
        spidev_attach(kernel, file);
    if (kind == FILE_GPIOCHIP)
        announce_chip(kernel, number);
    /* An attribute polls as changed until it is first read. */
    if (kind == FILE_VALUE && access != O_WRONLY)
        gpio_sysfs_signal(file);
    return fd;
}

static long read_or_write(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    if (file->access != O_RDWR && file->access != (call->kind == CALL_READ ? O_RDONLY : O_WRONLY))
        return -EBADF;
    if (file->kind == FILE_I2C)
        return i2c_dev_transfer(kernel, caller, file, call);
    if (is_attribute(file->kind))
        return gpio_sysfs_transfer(kernel, caller, file, call);
    return file->kind == FILE_SPIDEV ? spidev_transfer(kernel, caller, file->spidev, call) : -EINVAL;
}

static long control(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    if (file->kind == FILE_I2C)
        return i2c_dev_ioctl(kernel, caller, file, call);
    if (file->kind == FILE_SPIDEV)
        return spidev_ioctl(kernel, caller, file->spidev, call);
    if (file->kind == FILE_GPIOMEM || file->kind == FILE_MEM || is_attribute(file->kind))
        return -ENOTTY;
    long result = gpio_v1_ioctl(kernel, caller, file, call);
    result = result == -ENOTTY ? gpio_v2_ioctl(kernel, caller, file, call) : result;
    /* gpiolib-cdev.c is alone in answering an unknown request so. */
    return result == -ENOTTY ? -EINVAL : result;
}

static long seek(file_t *file, const call_t *call)
{
    uint64_t position = call->address + (call->value == SEEK_CUR ? file->position : 0);
    if (position > INT32_MAX)
        return -EINVAL;
    file->position = position;
    return (long)position;
}

long kernel_call(kernel_t *kernel, caller_t *caller, const call_t *call)
{
    if (call->kind == CALL_SYNC)
        return 0;
    if (call->kind == CALL_PEEK)
        return peripherals_load(kernel, caller, call);
    live_advance(&kernel->live, kernel->live.now_ps + CALL_PS);
    if (call->kind == CALL_OPEN)
        return open_node(kernel, caller, call);
    if (call->kind == CALL_LOAD)
        return peripherals_load(kernel, caller, call);
    if (call->kind == CALL_STORE) {
        peripherals_store(kernel, call->address, (uint32_t)call->value);
        return 0;
    }
    for (file_t *file = kernel->files; file < kernel->files + MAX_FILES; file++) {
        if (!file->kind || file->id != call->file)
            continue;
        if (call->kind == CALL_SEEK)
            return seek(file, call);
        return (call->kind == CALL_IOCTL ? control : read_or_write)(kernel, caller, file, call);
    }
    return -ENODEV;
}

/* NOLINTBEGIN(performance-no-int-to-ptr): the calls carry addresses as numbers. */
static bool copy_in_here(caller_t *caller, void *to, uint64_t from, size_t count)
{
    (void)caller;
    return !count || (from && memcpy(to, (const void *)(uintptr_t)from, count));
}

static bool copy_out_here(caller_t *caller, uint64_t to, const void *from, size_t count)
{
    (void)caller;
    return !count || (to && memcpy((void *)(uintptr_t)to, from, count));
}
/* NOLINTEND(performance-no-int-to-ptr) */

static int install_here(caller_t *caller, int fd)
{
    (void)caller;
    return fcntl(fd, F_DUPFD_CLOEXEC, 0);
}

caller_t kernel_own_caller(void)
{
    return (caller_t){copy_in_here, copy_out_here, install_here};
}

/* A stream joins writes, so on a GPIO's value each line of text is taken as one. */
void kernel_write_unseen(kernel_t *kernel, file_t *file, const uint8_t *bytes, size_t count)
{
    caller_t caller = kernel_own_caller();
    for (size_t length; count; bytes += length, count -= length) {
        const uint8_t *newline = file->kind == FILE_VALUE ? memchr(bytes, '\n', count) : NULL;
        length = newline ? (size_t)(newline - bytes) + 1 : count;
        kernel_call(kernel, &caller, &(call_t){CALL_WRITE, file->id, (uintptr_t)bytes, length});
    }
}
