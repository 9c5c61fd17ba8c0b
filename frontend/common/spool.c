#include "frontend/common/spool.h"

#include "frontend/common/platform.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

void spool_open(spool_t *spool)
{
    spool->size = spool->buffered = 0;
    spool->descriptor = platform_temporary_descriptor();
    spool->error = spool->descriptor < 0 ? errno : 0;
}

void spool_close(spool_t *spool)
{
    if (spool->descriptor >= 0)
        close(spool->descriptor);
}

static void write_out(spool_t *spool, const void *bytes, size_t count, uint64_t offset)
{
    if (!spool->error && !platform_write_at(spool->descriptor, bytes, count, offset))
        spool->error = errno;
}

void spool_flush(spool_t *spool)
{
    write_out(spool, spool->buffer, spool->buffered, spool->size - spool->buffered);
    spool->buffered = 0;
}

uint64_t spool_add(spool_t *spool, const void *bytes, size_t count)
{
    if (count > sizeof spool->buffer - spool->buffered)
        spool_flush(spool);
    if (count > sizeof spool->buffer) {
        write_out(spool, bytes, count, spool->size);
    } else {
        memcpy(spool->buffer + spool->buffered, bytes, count);
        spool->buffered += count;
    }
    spool->size += count;
    return spool->size - count;
}

void spool_read(const spool_t *spool, uint64_t offset, void *bytes, size_t count)
{
    ssize_t got = platform_read_at(spool->descriptor, bytes, count, offset);
    size_t filled = got > 0 ? (size_t)got : 0;
    memset((uint8_t *)bytes + filled, 0, count - filled);
}
