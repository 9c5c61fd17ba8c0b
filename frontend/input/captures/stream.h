/* Buffered reading of little-endian data, from a stretch of a file or from a member of an archive. */
#ifndef OLEDEMU_CAPTURES_STREAM_H
#define OLEDEMU_CAPTURES_STREAM_H

#include "frontend/input/captures/unzip.h"
#include "frontend/input/reader.h"

#include <string.h>

typedef struct {
    source_t *source;
    int descriptor;
    unzip_stream_t *member; /* if set, it is read in place of the descriptor */
    char name[64];          /* for messages, unless the stream is the source itself */
    uint64_t next_offset, size;
    size_t at, count;
    uint8_t buffer[1 << 14];
} stream_t;

/* The stream does not own the descriptor. */
void stream_open_file(stream_t *stream, source_t *source, int descriptor, uint64_t offset, uint64_t size);
void stream_close(stream_t *stream);

static inline uint64_t stream_offset(const stream_t *stream)
{
    return stream->next_offset - (stream->count - stream->at);
}

static inline uint64_t stream_left(const stream_t *stream)
{
    return stream->size - stream_offset(stream);
}

static inline double stream_fraction(const stream_t *stream)
{
    return (double)stream_offset(stream) / (double)stream->size;
}

/* Each of these fails the source if the stream ends too soon. `bytes` may be NULL, to skip. */
bool stream_read(stream_t *stream, void *bytes, uint64_t count);
bool stream_double(stream_t *stream, double *number);

/* Fails the source at this offset, and asks for a raw export. */
bool stream_unexpected(stream_t *stream, const char *cause);

/* A little-endian number of one to eight bytes. */
static inline bool stream_number(stream_t *stream, size_t bytes, uint64_t *number)
{
    uint64_t word = 0;
    if (stream->count - stream->at >= sizeof word) {
        memcpy(&word, stream->buffer + stream->at, sizeof word);
        stream->at += bytes;
    } else if (!stream_read(stream, &word, bytes)) {
        return false;
    }
    *number = from_little_endian(word) & UINT64_MAX >> (64 - 8 * bytes);
    return true;
}

#endif
