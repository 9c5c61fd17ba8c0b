#include "frontend/input/source.h"

#include "frontend/common/output_file.h"
#include "frontend/input/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool copy_stream(source_t *source, int stream)
{
    uint8_t block[1 << 16];
    for (;;) {
        ssize_t count = platform_read(stream, block, sizeof block);
        if (count == 0)
            return true;
        if (count < 0)
            return source_fail(source, "the file cannot be read: %s", strerror(errno));
        source->size += (uint64_t)count;
        if (source->size > LIMIT_PIPE_BYTES)
            return source_fail(
                source, "a pipe may carry at most %" PRIu64 " GiB.\nSave the input as a file, and give its name.",
                LIMIT_PIPE_BYTES >> 30);
        if (!platform_write(source->descriptor, block, (size_t)count))
            return source_fail(source, "a temporary copy cannot be written: %s", strerror(errno));
    }
}

/* Archives are read from their end and traces twice, so a stream goes into a nameless file first. */
static bool spool(source_t *source, int stream)
{
    source->descriptor = platform_temporary_descriptor();
    source->size = 0;
    if (source->descriptor < 0)
        source_fail(source, "a temporary copy cannot be made in %s: %s", platform_temporary_folder(), strerror(errno));
    else
        copy_stream(source, stream);
    close(stream);
    return !source->failed;
}

bool source_replace(source_t *source, int stream)
{
    source_close(source);
    return spool(source, stream) && (!source->size || text_open(source));
}

bool source_open(source_t *source)
{
    bool is_standard_input = is_standard_stream(source->path);
    source->name = is_standard_input ? "standard input" : source->path;
    source->descriptor = is_standard_input ? platform_copy_descriptor(STDIN_FILENO) : platform_open(source->path);
    if (source->descriptor < 0)
        return source_fail(source, "the file cannot be opened: %s", strerror(errno));

    file_info_t file = platform_descriptor_info(source->descriptor);
    source->is_folder = file.kind == FILE_FOLDER;
    if (source->is_folder)
        return true;
    /* Files under /proc and /sys claim a size of 0, and standard input may have been read from already. */
    if (file.kind == FILE_REGULAR && file.size > 0 && lseek(source->descriptor, 0, SEEK_CUR) == 0)
        source->size = file.size;
    else if (!spool(source, source->descriptor))
        return false;
    return source->size ? text_open(source) : source_fail(source, "the file is empty");
}

void source_close(source_t *source)
{
    text_close(source);
    if (source->descriptor >= 0)
        close(source->descriptor);
    source->descriptor = -1;
}

size_t source_bytes(source_t *source, uint64_t offset, void *bytes, size_t count)
{
    /* A file that is still being written is taken as it was when it was opened. */
    uint64_t left = offset < source->size ? source->size - offset : 0;
    count = count < left ? count : (size_t)left;
    size_t done = 0;
    while (done < count) {
        ssize_t got = platform_read_at(source->descriptor, (uint8_t *)bytes + done, count - done, offset + done);
        if (got < 0)
            source_fail_at_offset(source, offset + done, "the file cannot be read: %s", strerror(errno));
        if (got <= 0)
            break;
        done += (size_t)got;
    }
    return done;
}

bool source_starts_with(source_t *source, const char *magic)
{
    char start[32];
    size_t length = strnlen(magic, sizeof start);
    return source_bytes(source, 0, start, length) == length && memcmp(start, magic, length) == 0;
}

void *source_allocate(source_t *source, size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        source_fail(source, "there is not enough memory");
    return memory;
}

bool source_begin(source_t *source, const input_info_t *info)
{
    if (source->failed)
        return false;
    source->begun = true;
    source->stopped = !source->sink->begin(source->sink->context, info);
    return !source->stopped;
}

bool source_emit(source_t *source, const event_t *event)
{
    if (source->failed || source->stopped)
        return false;
    source->stopped = !source->sink->event(source->sink->context, event);
    return !source->stopped;
}

void source_progress(source_t *source, double fraction)
{
    if (!source->begun || !source->sink->progress || fraction < source->fraction_shown + 0.001)
        return;
    source->fraction_shown = fraction;
    source->sink->progress(source->sink->context, fraction < 1 ? fraction : 1);
}
