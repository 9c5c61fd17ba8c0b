#include "frontend/common/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void spool_open(spool_t *spool)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/oledemu-XXXXXX", folder && *folder ? folder : "/tmp");
    spool->size = spool->buffered = 0;
    spool->descriptor = mkostemp(path, O_CLOEXEC);
    spool->error = spool->descriptor < 0 ? errno : 0;
    if (!spool->error)
        unlink(path);
}

void spool_close(spool_t *spool)
{
    if (spool->descriptor >= 0)
        close(spool->descriptor);
}

static void write_out(spool_t *spool, const uint8_t *bytes, size_t count)
{
    for (size_t done = 0; done < count && !spool->error;) {
        ssize_t written = write(spool->descriptor, bytes + done, count - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            spool->error = errno;
    }
}

void spool_flush(spool_t *spool)
{
    write_out(spool, spool->buffer, spool->buffered);
    spool->buffered = 0;
}

uint64_t spool_add(spool_t *spool, const void *bytes, size_t count)
{
    if (count > sizeof spool->buffer - spool->buffered)
        spool_flush(spool);
    if (count > sizeof spool->buffer) {
        write_out(spool, bytes, count);
    } else {
        memcpy(spool->buffer + spool->buffered, bytes, count);
        spool->buffered += count;
    }
    spool->size += count;
    return spool->size - count;
}

void spool_read(const spool_t *spool, uint64_t offset, void *bytes, size_t count)
{
    ssize_t got = pread(spool->descriptor, bytes, count, (off_t)offset);
    size_t filled = got > 0 ? (size_t)got : 0;
    memset((uint8_t *)bytes + filled, 0, count - filled);
}
