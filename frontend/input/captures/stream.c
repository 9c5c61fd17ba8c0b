#include "frontend/input/captures/stream.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

void stream_open_file(stream_t *stream, source_t *source, int descriptor, uint64_t offset, uint64_t size)
{
    stream->source = source;
    stream->descriptor = descriptor;
    stream->member = NULL;
    stream->name[0] = '\0';
    stream->next_offset = offset;
    stream->size = size;
    stream->at = stream->count = 0;
}

void stream_close(stream_t *stream)
{
    if (stream->member)
        unzip_stream_close(stream->member);
    stream->member = NULL;
}

bool stream_unexpected(stream_t *stream, const char *cause)
{
    return source_fail(stream->source,
                       "%s%soffset %" PRIu64 ": %s.\nThe file is damaged, or of a version that is not known. "
                       "Export the raw capture as CSV or VCD instead.",
                       stream->name, *stream->name ? ", " : "", stream_offset(stream), cause);
}

static bool inflate_block(stream_t *stream, size_t count)
{
    if (unzip_stream_read(stream->member, stream->buffer, count))
        return true;
    return source_fail(stream->source, "the zip archive is damaged: %s does not unpack to its size and checksum",
                       stream->name);
}

static bool read_block(stream_t *stream, size_t count)
{
    ssize_t got = platform_read_at(stream->descriptor, stream->buffer, count, stream->next_offset);
    return got == (ssize_t)count || source_fail_at_offset(stream->source, stream->next_offset, "cannot read %s: %s",
                                                          stream->name, got < 0 ? strerror(errno) : "it has shrunk");
}

static bool refill(stream_t *stream)
{
    uint64_t left = stream->size - stream->next_offset;
    size_t count = left < sizeof stream->buffer ? (size_t)left : sizeof stream->buffer;
    if (!count)
        return stream_unexpected(stream, "the data is truncated");
    if (!(stream->member ? inflate_block(stream, count) : read_block(stream, count)))
        return false;
    stream->next_offset += count;
    stream->at = 0;
    stream->count = count;
    return true;
}

bool stream_read(stream_t *stream, void *bytes, uint64_t count)
{
    for (uint64_t done = 0; done < count;) {
        if (stream->at == stream->count && !refill(stream))
            return false;
        size_t buffered = stream->count - stream->at,
               piece = count - done < buffered ? (size_t)(count - done) : buffered;
        if (bytes)
            memcpy((uint8_t *)bytes + done, stream->buffer + stream->at, piece);
        stream->at += piece;
        done += piece;
    }
    return true;
}

bool stream_double(stream_t *stream, double *number)
{
    uint64_t bits = 0;
    bool is_read = stream_number(stream, sizeof bits, &bits);
    memcpy(number, &bits, sizeof bits);
    return is_read;
}
