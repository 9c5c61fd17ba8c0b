#include "frontend/input/captures/archive.h"

#include "frontend/input/number.h"
#include "frontend/input/readers.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_BYTES = 1 << 20 };

int64_t archive_size(const archive_t *archive, const char *name)
{
    size_t index;
    unzip_member_t member;
    error_text_t cause;
    bool exists = unzip_find(archive->zip, name, &index) && unzip_describe(archive->zip, index, &member, &cause);
    return exists ? (int64_t)member.size : -1;
}

size_t archive_count(const archive_t *archive, const char *prefix)
{
    size_t count = 0;
    unzip_member_t member;
    error_text_t cause;
    for (size_t i = unzip_count(archive->zip); i-- > 0;)
        count += unzip_describe(archive->zip, i, &member, &cause) &&
                 strncmp(member.name, prefix, strlen(prefix)) == 0 && member.name[strlen(prefix)];
    return count;
}

static bool damaged(const archive_t *archive, const char *name, const char *cause)
{
    return source_fail(archive->source, "the zip archive is damaged: %s: %s", name, cause);
}

static bool find_member(const archive_t *archive, const char *name, size_t *index)
{
    return unzip_find(archive->zip, name, index) || damaged(archive, name, "it is missing");
}

bool archive_stream(const archive_t *archive, const char *name, stream_t *stream)
{
    size_t index;
    error_text_t cause;
    stream_open_file(stream, archive->source, -1, 0, (uint64_t)archive_size(archive, name));
    snprintf(stream->name, sizeof stream->name, "%s", name);
    if (!find_member(archive, name, &index))
        return false;
    stream->member = unzip_stream_open(archive->zip, index, &cause);
    return stream->member || damaged(archive, name, cause.text);
}

bool archive_unpack(const archive_t *archive, const char *name, uint8_t *bytes)
{
    size_t index;
    error_text_t cause;
    return find_member(archive, name, &index) &&
           (unzip_whole(archive->zip, index, bytes, &cause) || damaged(archive, name, cause.text));
}

char *archive_text(const archive_t *archive, const char *name)
{
    int64_t size = archive_size(archive, name);
    if (size > TEXT_BYTES) {
        source_fail(archive->source, "%s in the archive is larger than the limit of %d MiB", name, TEXT_BYTES >> 20);
        return NULL;
    }
    char *text = source_allocate(archive->source, size < 0 ? 1 : (size_t)size + 1);
    if (text && archive_unpack(archive, name, (uint8_t *)text))
        return text;
    free(text);
    return NULL;
}

ini_value_t ini_value(const char *ini, const char *key)
{
    ini_value_t value = {""};
    for (const char *line = ini; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\r\n");
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        const char *equals = line + strlen(key) + strspn(line + strlen(key), " \t");
        if (*equals != '=')
            continue;
        const char *text = equals + 1 + strspn(equals + 1, " \t");
        size_t length = strcspn(text, "\r\n");
        while (length && text[length - 1] == ' ')
            length--;
        memcpy(value.text, text, length < sizeof value.text ? length : sizeof value.text - 1);
        break;
    }
    return value;
}

bool ini_sample_rate(source_t *source, const char *ini, uint64_t *rate_hz)
{
    ini_value_t rate = ini_value(ini, "samplerate");
    *rate_hz = 0;
    return !*rate.text || strcmp(rate.text, "0 Hz") == 0 || parse_sample_rate(rate.text, rate_hz, source->error) ||
           source_fail(source, "the sample rate %s", source->error->text);
}

/* Members that share their packed bytes are how a small archive is made to unpack for hours. */
static bool check_sizes(archive_t *archive)
{
    uint64_t packed_bytes = 0;
    for (size_t i = unzip_count(archive->zip); i-- > 0;) {
        unzip_member_t member;
        error_text_t cause;
        if (!unzip_describe(archive->zip, i, &member, &cause))
            return damaged(archive, "the directory", cause.text);
        if (member.size > LIMIT_UNPACKED_BYTES - archive->unpacked_bytes)
            return source_fail(archive->source, "the zip archive unpacks to more than the limit of %" PRIu64 " GiB",
                               LIMIT_UNPACKED_BYTES >> 30);
        if (member.packed_size > archive->source->size - packed_bytes)
            return damaged(archive, "the directory", "its members are larger than the file");
        archive->unpacked_bytes += member.size;
        packed_bytes += member.packed_size;
    }
    return true;
}

static void read_members(const archive_t *archive)
{
    if (archive_size(archive, "metadata") >= 0)
        read_sigrok_session(archive);
    else if (archive_size(archive, "header") >= 0)
        read_dsview_session(archive);
    else if (archive_size(archive, "meta.json") >= 0)
        read_saleae_session(archive);
    else if (archive_size(archive, "[Content_Types].xml") >= 0 || archive_size(archive, "mimetype") >= 0)
        source_fail(archive->source, "this is an office document, which is not a known format; save it as CSV or text");
    else
        source_fail(archive->source,
                    "this zip archive is not in the format of sigrok, DSView or Saleae; unpack it first");
}

static void read_archive(source_t *source)
{
    error_text_t cause;
    archive_t archive = {.source = source, .zip = unzip_open(source->descriptor, &cause)};
    if (!archive.zip) {
        source_fail(source, "the zip archive is truncated or damaged: %s", cause.text);
        return;
    }
    if (check_sizes(&archive))
        read_members(&archive);
    unzip_close(archive.zip);
}

static bool sniff(source_t *source)
{
    return source_starts_with(source, "PK\3\4") || source_starts_with(source, "PK\5\6");
}

const reader_t archive_reader = {.sniff = sniff, .read = read_archive};
