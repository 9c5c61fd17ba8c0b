/* Reading, writing, seeking and ioctl() on an open device. */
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

/* Reading a GPIO's value ends its polling as changed. */
static void forget_changes(int fd)
{
    char bytes[64];
    int saved = errno;
    recv(fd, bytes, 1, MSG_OOB | MSG_DONTWAIT);
    while (recv(fd, bytes, sizeof bytes, MSG_DONTWAIT) > 0)
        continue;
    errno = saved;
}

EXPORTED ssize_t read(int fd, void *bytes, size_t count)
{
    node_t node = node_of_file(fd);
    if (!node.kind)
        return REAL(read)(fd, bytes, count);
    if (node.kind == FILE_EVENTS || node.kind == FILE_LINES)
        return read_events(fd, bytes, count,
                           node.kind == FILE_EVENTS ? sizeof(struct gpioevent_data)
                                                    : sizeof(struct gpio_v2_line_event));
    if (node.kind == FILE_VALUE)
        forget_changes(fd);
    return call_make(&(call_t){CALL_READ, node.id, (uintptr_t)bytes, count});
}

/* What read() becomes under _FORTIFY_SOURCE. The real one reports the overflow. */
EXPORTED ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room)
{
    return count <= room ? read(fd, bytes, count) : REAL(__read_chk)(fd, bytes, count, room);
}

EXPORTED ssize_t write(int fd, const void *bytes, size_t count)
{
    node_t node = node_of_file(fd);
    if (!node.kind)
        return REAL(write)(fd, bytes, count);
    return call_make(&(call_t){CALL_WRITE, node.id, (uintptr_t)bytes, count});
}

/* The devices cannot seek, and neither can their sockets. */
EXPORTED off_t lseek(int fd, off_t offset, int whence)
{
    node_t node = node_of_file(fd);
    if (!is_attribute(node.kind))
        return REAL(lseek)(fd, offset, whence);
    return call_make(&(call_t){CALL_SEEK, node.id, (uint64_t)offset, (uint64_t)whence});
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

/* i2c-dev takes an offset and ignores it. spidev and the GPIO chips are streams, which refuse one. */
static ssize_t transfer_at(int fd, const struct iovec *parts, int count, off_t offset, bool writing)
{
    file_kind_t kind = node_of_file(fd).kind;
    if (offset < 0 || (kind != FILE_I2C && !is_attribute(kind))) {
        errno = offset < 0 ? EINVAL : ESPIPE;
        return -1;
    }
    if (kind == FILE_I2C)
        return transfer_parts(fd, parts, count, writing);
    off_t position = lseek(fd, 0, SEEK_CUR);
    ssize_t done = lseek(fd, offset, SEEK_SET) < 0 ? -1 : transfer_parts(fd, parts, count, writing);
    lseek(fd, position, SEEK_SET);
    return done;
}

EXPORTED ssize_t readv(int fd, const struct iovec *parts, int count)
{
    return node_of_file(fd).kind ? transfer_parts(fd, parts, count, false) : REAL(readv)(fd, parts, count);
}

EXPORTED ssize_t writev(int fd, const struct iovec *parts, int count)
{
    return node_of_file(fd).kind ? transfer_parts(fd, parts, count, true) : REAL(writev)(fd, parts, count);
}

EXPORTED ssize_t preadv(int fd, const struct iovec *parts, int count, off_t offset)
{
    return node_of_file(fd).kind ? transfer_at(fd, parts, count, offset, false)
                                 : REAL(preadv)(fd, parts, count, offset);
}

EXPORTED ssize_t pwritev(int fd, const struct iovec *parts, int count, off_t offset)
{
    return node_of_file(fd).kind ? transfer_at(fd, parts, count, offset, true)
                                 : REAL(pwritev)(fd, parts, count, offset);
}

/* An offset of -1 is the file's own. */
EXPORTED ssize_t preadv2(int fd, const struct iovec *parts, int count, off_t offset, int flags)
{
    if (!node_of_file(fd).kind)
        return REAL(preadv2)(fd, parts, count, offset, flags);
    return offset == -1 ? readv(fd, parts, count) : preadv(fd, parts, count, offset);
}

EXPORTED ssize_t pwritev2(int fd, const struct iovec *parts, int count, off_t offset, int flags)
{
    if (!node_of_file(fd).kind)
        return REAL(pwritev2)(fd, parts, count, offset, flags);
    return offset == -1 ? writev(fd, parts, count) : pwritev(fd, parts, count, offset);
}

EXPORTED ssize_t pread(int fd, void *bytes, size_t count, off_t offset)
{
    return node_of_file(fd).kind ? preadv(fd, &(struct iovec){bytes, count}, 1, offset)
                                 : REAL(pread)(fd, bytes, count, offset);
}

EXPORTED ssize_t __pread_chk(int fd, void *bytes, size_t count, off_t offset, size_t room)
{
    return count <= room ? pread(fd, bytes, count, offset) : REAL(__pread_chk)(fd, bytes, count, offset, room);
}

EXPORTED ssize_t pwrite(int fd, const void *bytes, size_t count, off_t offset)
{
    return node_of_file(fd).kind ? pwritev(fd, &(struct iovec){(void *)bytes, count}, 1, offset)
                                 : REAL(pwrite)(fd, bytes, count, offset);
}

/* The kernel looks at 32 bits of the request, and keeps a few for every file. */
EXPORTED int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    node_t node = node_of_file(fd);
    if (request == FIOCLEX || request == FIONCLEX || request == FIONBIO || !node.kind)
        return REAL(ioctl)(fd, request, argument);
    return (int)call_make(&(call_t){CALL_IOCTL, node.id, (uintptr_t)argument, (uint32_t)request});
}

ALSO_NAMED(lseek64, lseek);
ALSO_NAMED(pread64, pread);
ALSO_NAMED(__pread64_chk, __pread_chk);
ALSO_NAMED(pwrite64, pwrite);
ALSO_NAMED(preadv64, preadv);
ALSO_NAMED(pwritev64, pwritev);
ALSO_NAMED(preadv64v2, preadv2);
ALSO_NAMED(pwritev64v2, pwritev2);
