#include "frontend/input/captures/archive.h"

#include "frontend/input/number.h"
#include "frontend/input/readers.h"

#include <fcntl.h>
#include <inttypes.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum { TEXT_BYTES = 1 << 20, PACKED_BYTES = 4 << 20 };

int64_t archive_size(const archive_t *archive, const char *name)
{
    zip_stat_t status;
    return zip_stat(archive->zip, name, 0, &status) == 0 ? (int64_t)status.size : -1;
}

size_t archive_count(const archive_t *archive, const char *prefix)
{
    size_t count = 0;
    for (zip_int64_t i = zip_get_num_entries(archive->zip, 0); i-- > 0;) {
        const char *name = zip_get_name(archive->zip, (zip_uint64_t)i, ZIP_FL_ENC_RAW);
        count += name && strncmp(name, prefix, strlen(prefix)) == 0 && name[strlen(prefix)];
    }
    return count;
}

static bool damaged(const archive_t *archive, const char *name, const char *cause)
{
    return source_fail(archive->source, "the zip archive is damaged: %s: %s", name, cause);
}

bool archive_stream(const archive_t *archive, const char *name, stream_t *stream)
{
    stream_open_file(stream, archive->source, -1, 0, (uint64_t)archive_size(archive, name));
    snprintf(stream->name, sizeof stream->name, "%s", name);
    stream->member = zip_fopen(archive->zip, name, 0);
    return stream->member || damaged(archive, name, zip_strerror(archive->zip));
}

static bool inflate_whole(const archive_t *archive, const zip_stat_t *status, uint8_t *bytes)
{
    size_t packed_size = (size_t)status->comp_size, size = (size_t)status->size;
    uint8_t *packed = malloc(packed_size + 1);
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    zip_file_t *member = zip_fopen_index(archive->zip, status->index, ZIP_FL_COMPRESSED);
    bool is_whole =
        packed && decompressor && member && zip_fread(member, packed, packed_size) == (zip_int64_t)packed_size &&
        libdeflate_deflate_decompress(decompressor, packed, packed_size, bytes, size, NULL) == LIBDEFLATE_SUCCESS &&
        libdeflate_crc32(0, bytes, size) == status->crc;
    if (member)
        zip_fclose(member);
    libdeflate_free_decompressor(decompressor);
    free(packed);
    return is_whole || damaged(archive, status->name, "it does not unpack to its size and checksum");
}

bool archive_unpack(const archive_t *archive, const char *name, uint8_t *bytes)
{
    zip_stat_t status;
    if (zip_stat(archive->zip, name, 0, &status) != 0)
        return damaged(archive, name, "it is missing");
    if (status.comp_method == ZIP_CM_DEFLATE && status.comp_size <= PACKED_BYTES &&
        status.encryption_method == ZIP_EM_NONE)
        return inflate_whole(archive, &status, bytes);
    stream_t stream;
    bool is_read = archive_stream(archive, name, &stream) && stream_read(&stream, bytes, status.size);
    stream_close(&stream);
    return is_read;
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
    for (zip_int64_t i = zip_get_num_entries(archive->zip, 0); i-- > 0;) {
        zip_stat_t status;
        if (zip_stat_index(archive->zip, (zip_uint64_t)i, 0, &status) != 0)
            return damaged(archive, "the directory", zip_strerror(archive->zip));
        if (status.size > LIMIT_UNPACKED_BYTES - archive->unpacked_bytes)
            return source_fail(archive->source, "the zip archive unpacks to more than the limit of %" PRIu64 " GiB",
                               LIMIT_UNPACKED_BYTES >> 30);
        if (status.comp_size > archive->source->size - packed_bytes)
            return damaged(archive, "the directory", "its members are larger than the file");
        archive->unpacked_bytes += status.size;
        packed_bytes += status.comp_size;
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
    int code = ZIP_ER_OPEN, descriptor = fcntl(source->descriptor, F_DUPFD_CLOEXEC, 0);
    archive_t archive = {.source = source, .zip = descriptor < 0 ? NULL : zip_fdopen(descriptor, 0, &code)};
    if (archive.zip) {
        if (check_sizes(&archive))
            read_members(&archive);
        zip_discard(archive.zip);
        return;
    }
    if (descriptor >= 0)
        close(descriptor);
    zip_error_t error;
    zip_error_init_with_code(&error, code);
    source_fail(source, "the zip archive is truncated or damaged: %s",
                code == ZIP_ER_NOZIP ? "the directory at its end is missing" : zip_error_strerror(&error));
    zip_error_fini(&error);
}

static bool sniff(source_t *source)
{
    return source_starts_with(source, "PK\3\4") || source_starts_with(source, "PK\5\6");
}

const reader_t archive_reader = {.sniff = sniff, .read = read_archive};
