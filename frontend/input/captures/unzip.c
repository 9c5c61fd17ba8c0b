#include "frontend/input/captures/unzip.h"

#include "frontend/common/platform.h"
#include "frontend/input/captures/libzip.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <unistd.h>

/* libdeflate is several times faster than libzip's zlib, but it needs all of the packed bytes in memory. */
enum { MOST_PACKED_BYTES = 4 << 20 };

struct unzip {
    zip_t *archive;
};

struct unzip_stream {
    zip_file_t *file;
    uint64_t left;
};

unzip_t *unzip_open(int descriptor, error_text_t *cause)
{
    if (!libzip_load(cause))
        return NULL;
    unzip_t *zip = malloc(sizeof *zip);
    int code = zip ? ZIP_ER_OPEN : ZIP_ER_MEMORY, copy = zip ? platform_copy_descriptor(descriptor) : -1;
    if (copy >= 0 && (zip->archive = libzip.zip_fdopen(copy, 0, &code)))
        return zip;
    if (copy >= 0)
        close(copy);
    free(zip);
    zip_error_t error;
    libzip.zip_error_init_with_code(&error, code);
    fail(cause, "%s", code == ZIP_ER_NOZIP ? "the directory at its end is missing" : libzip.zip_error_strerror(&error));
    libzip.zip_error_fini(&error);
    return NULL;
}

void unzip_close(unzip_t *zip)
{
    libzip.zip_discard(zip->archive);
    free(zip);
}

size_t unzip_count(unzip_t *zip)
{
    return (size_t)libzip.zip_get_num_entries(zip->archive, 0);
}

bool unzip_find(unzip_t *zip, const char *name, size_t *index)
{
    zip_int64_t found = libzip.zip_name_locate(zip->archive, name, 0);
    *index = (size_t)found;
    return found >= 0;
}

static bool find_status(unzip_t *zip, size_t index, zip_stat_t *status, error_text_t *cause)
{
    return libzip.zip_stat_index(zip->archive, index, ZIP_FL_ENC_RAW, status) == 0 ||
           fail(cause, "%s", libzip.zip_strerror(zip->archive));
}

bool unzip_describe(unzip_t *zip, size_t index, unzip_member_t *member, error_text_t *cause)
{
    zip_stat_t status;
    if (!find_status(zip, index, &status, cause))
        return false;
    *member = (unzip_member_t){status.name, status.size, status.comp_size};
    return true;
}

unzip_stream_t *unzip_stream_open(unzip_t *zip, size_t index, error_text_t *cause)
{
    zip_stat_t status;
    if (!find_status(zip, index, &status, cause))
        return NULL;
    unzip_stream_t *stream = malloc(sizeof *stream);
    if (stream)
        *stream = (unzip_stream_t){libzip.zip_fopen_index(zip->archive, index, 0), status.size};
    if (stream && stream->file)
        return stream;
    fail(cause, "%s", stream ? libzip.zip_strerror(zip->archive) : "out of memory");
    free(stream);
    return NULL;
}

/* libzip checks the sum only when it is read past the end. */
bool unzip_stream_read(unzip_stream_t *stream, uint8_t *bytes, size_t count)
{
    uint8_t beyond;
    stream->left -= count;
    return libzip.zip_fread(stream->file, bytes, count) == (zip_int64_t)count &&
           (stream->left || libzip.zip_fread(stream->file, &beyond, 1) == 0);
}

void unzip_stream_close(unzip_stream_t *stream)
{
    libzip.zip_fclose(stream->file);
    free(stream);
}

static bool inflate_at_once(unzip_t *zip, const zip_stat_t *status, uint8_t *bytes)
{
    size_t packed_size = (size_t)status->comp_size, size = (size_t)status->size;
    uint8_t *packed = malloc(packed_size + 1);
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    zip_file_t *file = libzip.zip_fopen_index(zip->archive, status->index, ZIP_FL_COMPRESSED);
    bool is_whole =
        packed && decompressor && file && libzip.zip_fread(file, packed, packed_size) == (zip_int64_t)packed_size &&
        libdeflate_deflate_decompress(decompressor, packed, packed_size, bytes, size, NULL) == LIBDEFLATE_SUCCESS &&
        libdeflate_crc32(0, bytes, size) == status->crc;
    if (file)
        libzip.zip_fclose(file);
    libdeflate_free_decompressor(decompressor);
    free(packed);
    return is_whole;
}

bool unzip_whole(unzip_t *zip, size_t index, uint8_t *bytes, error_text_t *cause)
{
    zip_stat_t status;
    bool is_whole;
    if (!find_status(zip, index, &status, cause))
        return false;
    if (status.comp_method == ZIP_CM_DEFLATE && status.comp_size <= MOST_PACKED_BYTES &&
        status.encryption_method == ZIP_EM_NONE) {
        is_whole = inflate_at_once(zip, &status, bytes);
    } else {
        unzip_stream_t *stream = unzip_stream_open(zip, index, cause);
        if (!stream)
            return false;
        is_whole = unzip_stream_read(stream, bytes, (size_t)status.size);
        unzip_stream_close(stream);
    }
    return is_whole || fail(cause, "it does not unpack to its size and checksum");
}
