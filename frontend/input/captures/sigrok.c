/* A sigrok session (.sr): INI text, and every sample, in one member or in numbered chunks. */
#include "frontend/input/captures/archive.h"
#include "frontend/input/edges/samples.h"
#include "frontend/input/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* sigrok's own chunks are up to 10 MiB. A larger member is streamed in pieces. */
enum { CHUNK_BYTES = 11 << 20, PIECE_BYTES = 1 << 18, LARGEST_UNIT = 32 };
enum { PAGE_BYTES = 4096, HUGE_PAGE_BYTES = 2 << 20 };

typedef struct {
    const archive_t *archive;
    capture_t *capture;
    sample_reader_t samples;
    uint8_t *chunk;
    size_t carried; /* bytes of a sample that the last chunk ended in, which lie just before `chunk` */
    uint64_t bytes_done;
} session_t;

static bool add_chunk(session_t *session, size_t size)
{
    uint8_t *start = session->chunk - session->carried, rest[LARGEST_UNIT];
    size_t unit = session->samples.unit, count = (session->carried + size) / unit;
    session->carried = (session->carried + size) % unit;
    memcpy(rest, start + count * unit, session->carried);
    bool goes_on = add_samples(session->capture, &session->samples, start, count);
    memcpy(session->chunk - session->carried, rest, session->carried);
    session->bytes_done += size;
    source_progress(session->archive->source, (double)session->bytes_done / (double)session->archive->unpacked_bytes);
    return goes_on;
}

static bool read_member(session_t *session, const char *name)
{
    int64_t size = archive_size(session->archive, name);
    if (size <= CHUNK_BYTES)
        return archive_unpack(session->archive, name, session->chunk) && add_chunk(session, (size_t)size);
    stream_t stream;
    bool goes_on = archive_stream(session->archive, name, &stream);
    while (goes_on && stream_left(&stream)) {
        size_t piece = stream_left(&stream) < PIECE_BYTES ? (size_t)stream_left(&stream) : PIECE_BYTES;
        goes_on = stream_read(&stream, session->chunk, piece) && add_chunk(session, piece);
    }
    stream_close(&stream);
    return goes_on;
}

static bool read_members(session_t *session, const char *stem)
{
    if (archive_size(session->archive, stem) >= 0)
        return read_member(session, stem);
    char name[sizeof(ini_value_t) + 32];
    snprintf(name, sizeof name, "%s-", stem);
    size_t count = archive_count(session->archive, name);
    for (size_t number = 1; number <= count; number++) {
        snprintf(name, sizeof name, "%s-%zu", stem, number);
        if (!read_member(session, name))
            return false;
    }
    return true;
}

/* A page fault for every 4 KiB of a chunk would take longer than unpacking it. */
static void read_samples(session_t *session, const char *stem)
{
    uint64_t unpacked_bytes = session->archive->unpacked_bytes;
    size_t size = (unpacked_bytes < CHUNK_BYTES ? (size_t)unpacked_bytes : CHUNK_BYTES) + 3 * SAMPLE_MARGIN;
    size_t page_bytes = size < HUGE_PAGE_BYTES ? PAGE_BYTES : HUGE_PAGE_BYTES;
    size = (size / page_bytes + 1) * page_bytes;
    uint8_t *memory = malloc(size + page_bytes); /* Windows has no aligned_alloc() */
    if (!memory) {
        source_fail(session->archive->source, "out of memory");
        return;
    }
    uint8_t *pages = memory + -(uintptr_t)memory % page_bytes;
    platform_prefer_large_pages(pages, size);
    session->chunk = pages + SAMPLE_MARGIN;
    read_members(session, stem);
    free(memory);
}

static bool read_metadata(session_t *session, const char *metadata)
{
    source_t *source = session->archive->source;
    uint64_t unit, rate_hz;
    if (!*ini_value(metadata, "capturefile").text)
        return source_fail(source, "the sigrok session has no digital channel");
    if (!parse_count(ini_value(metadata, "unitsize").text, &unit) || unit < 1 || unit > LARGEST_UNIT)
        return source_fail(source, "the sigrok session is damaged: unitsize must be at least 1 and at most %d",
                           LARGEST_UNIT);
    if (!ini_sample_rate(source, metadata, &rate_hz))
        return false;
    session->samples.unit = (size_t)unit;
    capture_set_rate(session->capture, rate_hz);

    for (unsigned bit = 0; bit < 8 * unit; bit++) {
        char key[32];
        snprintf(key, sizeof key, "probe%u", bit + 1);
        ini_value_t name = ini_value(metadata, key);
        if (*name.text && bit >= LIMIT_CHANNELS)
            return source_fail(source, "a capture may have at most %d channels", LIMIT_CHANNELS);
        if (*name.text)
            capture_name_channel(session->capture, (int)bit, bit, name.text);
    }
    return true;
}

void read_sigrok_session(const archive_t *archive)
{
    session_t session = {
        .archive = archive, .samples.unit = 1, .capture = capture_new(archive->source, "sigrok session")};
    if (!session.capture)
        return;
    char *metadata = archive_text(archive, "metadata");
    if (metadata && read_metadata(&session, metadata))
        read_samples(&session, ini_value(metadata, "capturefile").text);
    free(metadata);
    capture_end(session.capture, capture_time(session.capture, session.samples.count));
}
