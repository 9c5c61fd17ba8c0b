/* Checksums would stop nearly every mutation of a zip, so an input that is not one is packed here first.
 * It is then a list of members, each "==" and its name on a line, and then its content. */
#include "frontend/input/readers.h"
#include "tests/fuzz/harness.h"

#include <zip.h>

static void add_members(zip_t *zip, const char *at, const char *end)
{
    for (int count = 0; count < 32 && end - at > 2; count++) {
        const char *content = memchr(at + 2, '\n', (size_t)(end - at - 2));
        if (!content)
            return;
        content++;
        const char *next = memmem(content, (size_t)(end - content), "\n==", 3);
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)(content - at - 3), at + 2);
        zip_source_t *member = zip_source_buffer(zip, content, (zip_uint64_t)((next ? next : end) - content), 0);
        if (zip_file_add(zip, name, member, 0) < 0)
            zip_source_free(member);
        at = next ? next + 1 : end;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2 || memcmp(data, "==", 2) != 0)
        return fuzz_reader(&archive_reader, data, size);

    static uint8_t packed[1 << 16];
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(memory);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    add_members(zip, (const char *)data, (const char *)data + size);
    if (zip_close(zip) != 0) {
        zip_discard(zip);
    } else if (zip_source_open(memory) == 0) {
        fuzz_reader(&archive_reader, packed, (size_t)zip_source_read(memory, packed, sizeof packed));
        zip_source_close(memory);
    }
    zip_source_free(memory);
    return 0;
}
