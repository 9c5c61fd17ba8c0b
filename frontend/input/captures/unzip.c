/* minizip reads the archive. It needs only zlib, whereas libzip links OpenSSL, whose loading takes a third of a short
 * run. */
#include "frontend/input/captures/unzip.h"

#include "frontend/common/platform.h"

#include <libdeflate.h>
#include <minizip/unzip.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* libdeflate is several times faster than minizip's zlib, but it needs all of the packed bytes in memory. */
enum { MOST_PACKED_BYTES = 4 << 20 };

enum { NAME_BYTES = 512, BYTES_AT_ONCE = 1 << 30, FLAG_ENCRYPTED = 1, METHOD_STORED = 0 };

typedef struct {
    char *name;
    unz64_file_pos place;
    uint64_t size, packed_size;
    uint32_t checksum;
    bool is_deflated, is_readable;
} entry_t;

struct unzip {
    FILE *file;
    unzFile reader;
    entry_t *entries; /* in the order of their names */
    size_t count;
};

/* One of minizip's readers has one member open at a time, so each stream has its own. */
struct unzip_stream {
    unzFile reader;
    uint64_t left;
};

/* The readers share the file. That is safe, because each seeks before it reads. */
static voidpf share_file(voidpf opaque, const void *file, int mode)
{
    (void)opaque, (void)mode;
    return (voidpf)file;
}

static int leave_file_open(voidpf opaque, voidpf file)
{
    (void)opaque, (void)file;
    return 0;
}

static unzFile open_reader(FILE *file)
{
    zlib_filefunc64_def functions;
    fill_fopen64_filefunc(&functions);
    functions.zopen64_file = share_file;
    functions.zclose_file = leave_file_open;
    return unzOpen2_64(file, &functions);
}

static bool read_entry(unzFile reader, entry_t *entry)
{
    char name[NAME_BYTES] = "";
    unz_file_info64 info;
    if (unzGetCurrentFileInfo64(reader, &info, name, sizeof name - 1, NULL, 0, NULL, 0) != UNZ_OK)
        return false;
    bool is_deflated = info.compression_method == Z_DEFLATED;
    *entry = (entry_t){.size = info.uncompressed_size,
                       .packed_size = info.compressed_size,
                       .checksum = (uint32_t)info.crc,
                       .is_deflated = is_deflated,
                       .is_readable =
                           (is_deflated || info.compression_method == METHOD_STORED) && !(info.flag & FLAG_ENCRYPTED)};
    return unzGetFilePos64(reader, &entry->place) == UNZ_OK && (entry->name = strdup(name));
}

static int by_name(const void *one, const void *other)
{
    return strcmp(((const entry_t *)one)->name, ((const entry_t *)other)->name);
}

/* The list grows with what is really there, since the count in the file may be anything. */
static bool read_directory(unzip_t *zip)
{
    unz_global_info64 info;
    if (unzGetGlobalInfo64(zip->reader, &info) != UNZ_OK)
        return false;
    for (size_t capacity = 0; zip->count < info.number_entry; zip->count++) {
        if (zip->count == capacity) {
            capacity = 2 * capacity + 16;
            entry_t *entries = realloc(zip->entries, capacity * sizeof *entries);
            if (!entries)
                return false;
            zip->entries = entries;
        }
        int status = zip->count ? unzGoToNextFile(zip->reader) : unzGoToFirstFile(zip->reader);
        if (status != UNZ_OK || !read_entry(zip->reader, &zip->entries[zip->count]))
            return false;
    }
    if (zip->count)
        qsort(zip->entries, zip->count, sizeof *zip->entries, by_name);
    return true;
}

unzip_t *unzip_open(int descriptor, error_text_t *cause)
{
    unzip_t *zip = calloc(1, sizeof *zip);
    int copy = zip ? platform_copy_descriptor(descriptor) : -1;
    if (copy < 0 || !(zip->file = fdopen(copy, "rb"))) {
        if (copy >= 0)
            close(copy);
        free(zip);
        fail(cause, "there is not enough memory, or too many files are open");
        return NULL;
    }
    zip->reader = open_reader(zip->file);
    if (zip->reader && read_directory(zip))
        return zip;
    fail(cause, zip->reader ? "its directory cannot be read" : "the directory at its end is missing");
    unzip_close(zip);
    return NULL;
}

void unzip_close(unzip_t *zip)
{
    for (size_t i = 0; i < zip->count; i++)
        free(zip->entries[i].name);
    free(zip->entries);
    if (zip->reader)
        unzClose(zip->reader);
    fclose(zip->file);
    free(zip);
}

size_t unzip_count(unzip_t *zip)
{
    return zip->count;
}

bool unzip_find(unzip_t *zip, const char *name, size_t *index)
{
    const entry_t wanted = {.name = (char *)name};
    const entry_t *found = zip->count ? bsearch(&wanted, zip->entries, zip->count, sizeof wanted, by_name) : NULL;
    *index = found ? (size_t)(found - zip->entries) : 0;
    return found;
}

bool unzip_describe(unzip_t *zip, size_t index, unzip_member_t *member, error_text_t *cause)
{
    (void)cause;
    const entry_t *entry = &zip->entries[index];
    *member = (unzip_member_t){entry->name, entry->size, entry->packed_size};
    return true;
}

static bool open_member(unzFile reader, const entry_t *entry, bool stays_packed, error_text_t *cause)
{
    if (!entry->is_readable)
        return fail(cause, "it is encrypted, or packed by a method other than deflate");
    return (unzGoToFilePos64(reader, &entry->place) == UNZ_OK &&
            unzOpenCurrentFile2(reader, NULL, NULL, stays_packed) == UNZ_OK) ||
           fail(cause, "its header does not agree with the directory");
}

static bool read_member(unzFile reader, uint8_t *bytes, size_t count)
{
    for (int piece; count; bytes += piece, count -= (size_t)piece) {
        piece = count < BYTES_AT_ONCE ? (int)count : BYTES_AT_ONCE;
        if (unzReadCurrentFile(reader, bytes, (unsigned)piece) != piece)
            return false;
    }
    return true;
}

unzip_stream_t *unzip_stream_open(unzip_t *zip, size_t index, error_text_t *cause)
{
    unzip_stream_t *stream = malloc(sizeof *stream);
    if (!stream || !(stream->reader = open_reader(zip->file))) {
        free(stream);
        fail(cause, "there is not enough memory");
        return NULL;
    }
    stream->left = zip->entries[index].size;
    if (open_member(stream->reader, &zip->entries[index], false, cause))
        return stream;
    unzip_stream_close(stream);
    return NULL;
}

/* minizip checks the sum when a member is closed. */
bool unzip_stream_read(unzip_stream_t *stream, uint8_t *bytes, size_t count)
{
    stream->left -= count;
    return read_member(stream->reader, bytes, count) &&
           (stream->left || !count || unzCloseCurrentFile(stream->reader) == UNZ_OK);
}

void unzip_stream_close(unzip_stream_t *stream)
{
    unzClose(stream->reader);
    free(stream);
}

static bool inflate_at_once(unzFile reader, const entry_t *entry, uint8_t *bytes)
{
    size_t packed_size = (size_t)entry->packed_size, size = (size_t)entry->size;
    uint8_t *packed = malloc(packed_size + 1);
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    bool is_whole =
        packed && decompressor && read_member(reader, packed, packed_size) &&
        libdeflate_deflate_decompress(decompressor, packed, packed_size, bytes, size, NULL) == LIBDEFLATE_SUCCESS &&
        libdeflate_crc32(0, bytes, size) == entry->checksum;
    libdeflate_free_decompressor(decompressor);
    free(packed);
    return is_whole;
}

bool unzip_whole(unzip_t *zip, size_t index, uint8_t *bytes, error_text_t *cause)
{
    const entry_t *entry = &zip->entries[index];
    bool is_at_once = entry->is_deflated && entry->packed_size <= MOST_PACKED_BYTES;
    if (!open_member(zip->reader, entry, is_at_once, cause))
        return false;
    bool is_whole =
        is_at_once ? inflate_at_once(zip->reader, entry, bytes) : read_member(zip->reader, bytes, (size_t)entry->size);
    return (unzCloseCurrentFile(zip->reader) == UNZ_OK && is_whole) ||
           fail(cause, "it does not unpack to its size and checksum");
}
