/* read(), write() and ioctl() on an open device. */
#include "frontend/linux/preload/preload.h"

#include <linux/gpio.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

/* Events wait in the socket, a packet each, and the kernel gives as many whole ones as there are and as fit. */
static ssize_t read_events(int fd, char *bytes, size_t count, size_t event_size)
{
    if (count < event_size) {
        errno = EINVAL;
        return -1;
    }
    ssize_t done = recv(fd, bytes, event_size, 0);
    while (done > 0 && (size_t)done + event_size <= count && recv(fd, bytes + done, event_size, MSG_DONTWAIT) > 0)
        done += (ssize_t)event_size;
    return done;
}

EXPORTED ssize_t read(int fd, void *bytes, size_t count)
{
    uint32_t id;
    file_kind_t kind = kind_of_file(fd, &id);
    if (!kind)
        return REAL(read)(fd, bytes, count);
    if (kind == FILE_EVENTS || kind == FILE_LINES)
        return read_events(fd, bytes, count,
                           kind == FILE_EVENTS ? sizeof(struct gpioevent_data) : sizeof(struct gpio_v2_line_event));
    return call_finish(call_begin(&(call_t){CALL_READ, id, (uintptr_t)bytes, count}));
}

/* What read() becomes under _FORTIFY_SOURCE. The real one reports the overflow. */
EXPORTED ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room)
{
    return count <= room ? read(fd, bytes, count) : REAL(__read_chk)(fd, bytes, count, room);
}

EXPORTED ssize_t write(int fd, const void *bytes, size_t count)
{
    uint32_t id;
    if (!kind_of_file(fd, &id))
        return REAL(write)(fd, bytes, count);
    return call_finish(call_begin(&(call_t){CALL_WRITE, id, (uintptr_t)bytes, count}));
}

/* These drivers take a vector a part at a time, so on I2C each part is a transfer of its own. */
static ssize_t transfer_parts(int fd, const struct iovec *parts, int count, bool writing)
{
    ssize_t total = 0;
    for (const struct iovec *part = parts; part < parts + count; part++) {
        if (!part->iov_len)
            continue;
        ssize_t done = writing ? write(fd, part->iov_base, part->iov_len) : read(fd, part->iov_base, part->iov_len);
        if (done < 0)
            return total ? total : done;
        total += done;
        if ((size_t)done < part->iov_len)
            break;
    }
    return total;
}

EXPORTED ssize_t readv(int fd, const struct iovec *parts, int count)
{
    uint32_t id;
    return kind_of_file(fd, &id) ? transfer_parts(fd, parts, count, false) : REAL(readv)(fd, parts, count);
}

EXPORTED ssize_t writev(int fd, const struct iovec *parts, int count)
{
    uint32_t id;
    return kind_of_file(fd, &id) ? transfer_parts(fd, parts, count, true) : REAL(writev)(fd, parts, count);
}

/* The kernel looks at 32 bits of the request, and keeps a few for every file. */
EXPORTED int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    uint32_t id;
    if (request == FIOCLEX || request == FIONCLEX || request == FIONBIO || !kind_of_file(fd, &id))
        return REAL(ioctl)(fd, request, argument);
    return (int)call_finish(call_begin(&(call_t){CALL_IOCTL, id, (uintptr_t)argument, (uint32_t)request}));
}
