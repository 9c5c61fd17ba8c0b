#include "frontend/linux/kernel.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* What a system call takes on a fast board. It keeps bit-banged edges apart. */
#define CALL_PS (2 * PS_US)

bool kernel_start(kernel_t *kernel, const options_t *options, error_text_t *error)
{
    if (!gpio_start(kernel, options->reading.pins, error) ||
        !live_open(&kernel->live, options, &kernel->pin_map, true, error))
        return false;
    kernel->live.context = kernel;
    kernel->live.on_int = gpio_int_moved;
    kernel->spidev.bits = 8;
    spidev_rest(kernel);
    return true;
}

/* With nothing to read, a device polls as ready. Lines with events get them through the socket. */
static bool prepare_sockets(const kernel_t *kernel, const int sockets[2], file_kind_t kind)
{
    file_name_t name = {AF_UNIX, FILE_MAGIC, kernel->run, kernel->last_id, kind};
    return bind(sockets[1], (struct sockaddr *)&name, sizeof name) == 0 &&
           (kind == FILE_EVENTS || kind == FILE_LINES || kind == FILE_GPIOCHIP || shutdown(sockets[0], SHUT_WR) == 0);
}

long kernel_open(kernel_t *kernel, caller_t *caller, file_kind_t kind, file_t **file)
{
    int sockets[2];
    for (*file = kernel->files; (*file)->kind;)
        if (++*file == kernel->files + MAX_FILES)
            return -ENFILE;
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, sockets) != 0)
        return -ENFILE;
    kernel->last_id++;
    long fd = prepare_sockets(kernel, sockets, kind) ? caller->install(caller, sockets[1]) : -EIO;
    close(sockets[1]);
    if (fd < 0)
        close(sockets[0]);
    else
        **file = (file_t){.kind = kind, .id = kernel->last_id, .socket = sockets[0]};
    return fd;
}

void kernel_close(kernel_t *kernel, file_t *file)
{
    gpio_release(kernel, file);
    close(file->socket);
    *file = (file_t){0};
    for (const file_t *other = kernel->files; other < kernel->files + MAX_FILES; other++)
        if (other->kind == FILE_SPIDEV)
            return;
    spidev_rest(kernel);
}

static long open_node(kernel_t *kernel, caller_t *caller, const call_t *call)
{
    file_t *file;
    if (call->file < FILE_I2C || call->file > FILE_GPIOCHIP)
        return -ENODEV;
    long fd = kernel_open(kernel, caller, call->file, &file);
    if (fd >= 0)
        file->access = (int)(call->value & O_ACCMODE);
    return fd;
}

static long read_or_write(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    if (file->access != O_RDWR && file->access != (call->kind == CALL_READ ? O_RDONLY : O_WRONLY))
        return -EBADF;
    if (file->kind == FILE_I2C)
        return i2c_dev_transfer(kernel, caller, file, call);
    return file->kind == FILE_SPIDEV ? spidev_transfer(kernel, caller, call) : -EINVAL;
}

static long control(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    if (file->kind == FILE_I2C)
        return i2c_dev_ioctl(kernel, caller, file, call);
    if (file->kind == FILE_SPIDEV)
        return spidev_ioctl(kernel, caller, call);
    long result = gpio_v1_ioctl(kernel, caller, file, call);
    result = result == -ENOTTY ? gpio_v2_ioctl(kernel, caller, file, call) : result;
    /* gpiolib-cdev.c is alone in answering an unknown request so. */
    return result == -ENOTTY ? -EINVAL : result;
}

long kernel_call(kernel_t *kernel, caller_t *caller, const call_t *call)
{
    live_advance(&kernel->live, kernel->live.now_ps + CALL_PS);
    if (call->kind == CALL_OPEN)
        return open_node(kernel, caller, call);
    for (file_t *file = kernel->files; file < kernel->files + MAX_FILES; file++)
        if (file->kind && file->id == call->file)
            return (call->kind == CALL_IOCTL ? control : read_or_write)(kernel, caller, file, call);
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

void kernel_write_unseen(kernel_t *kernel, file_t *file, const uint8_t *bytes, size_t count)
{
    caller_t caller = kernel_own_caller();
    kernel_call(kernel, &caller, &(call_t){CALL_WRITE, file->id, (uintptr_t)bytes, count});
}
