/* unzip.h for the page. A browser unpacks only while the script waits, so it has done that before the C code runs. */
#include "frontend/input/captures/unzip.h"
#include "frontend/web/script.h"

#include <stdlib.h>

struct unzip {
    char name[256];
};

struct unzip_stream {
    size_t index;
    uint64_t offset;
};

static bool explain(error_text_t *cause)
{
    script_unzip_failure(cause->text, sizeof cause->text);
    return false;
}

unzip_t *unzip_open(int descriptor, error_text_t *cause)
{
    static unzip_t input;
    (void)descriptor;
    return script_member_count() >= 0 || explain(cause) ? &input : NULL;
}

void unzip_close(unzip_t *zip)
{
    (void)zip;
}

size_t unzip_count(unzip_t *zip)
{
    (void)zip;
    return (size_t)script_member_count();
}

bool unzip_find(unzip_t *zip, const char *name, size_t *index)
{
    int found = script_member_find(name);
    (void)zip;
    *index = (size_t)found;
    return found >= 0;
}

bool unzip_describe(unzip_t *zip, size_t index, unzip_member_t *member, error_text_t *cause)
{
    (void)cause;
    script_member_name(index, zip->name, sizeof zip->name);
    *member = (unzip_member_t){zip->name, (uint64_t)script_member_size(index, false),
                               (uint64_t)script_member_size(index, true)};
    return true;
}

bool unzip_whole(unzip_t *zip, size_t index, uint8_t *bytes, error_text_t *cause)
{
    (void)zip;
    return script_member_read(index, 0, bytes, (size_t)script_member_size(index, false)) || explain(cause);
}

unzip_stream_t *unzip_stream_open(unzip_t *zip, size_t index, error_text_t *cause)
{
    (void)zip;
    if (!script_member_read(index, 0, NULL, 0)) {
        explain(cause);
        return NULL;
    }
    unzip_stream_t *stream = malloc(sizeof *stream);
    if (stream)
        *stream = (unzip_stream_t){index, 0};
    else
        fail(cause, "out of memory");
    return stream;
}

bool unzip_stream_read(unzip_stream_t *stream, uint8_t *bytes, size_t count)
{
    double offset = (double)stream->offset;
    stream->offset += count;
    return script_member_read(stream->index, offset, bytes, count);
}

void unzip_stream_close(unzip_stream_t *stream)
{
    free(stream);
}
