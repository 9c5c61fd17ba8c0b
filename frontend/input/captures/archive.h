/* The zip archives that sigrok, DSView and Saleae save. Every function fails the source on damage. */
#ifndef OLEDEMU_CAPTURES_ARCHIVE_H
#define OLEDEMU_CAPTURES_ARCHIVE_H

#include "frontend/input/captures/stream.h"

typedef struct {
    source_t *source;
    unzip_t *zip;
    uint64_t unpacked_bytes;
} archive_t;

/* Its unpacked size; negative if there is no such member, which is no failure. */
int64_t archive_size(const archive_t *archive, const char *name);
size_t archive_count(const archive_t *archive, const char *prefix);

bool archive_stream(const archive_t *archive, const char *name, stream_t *stream);

/* Unpacks a whole member at once, which is several times faster than a stream. */
bool archive_unpack(const archive_t *archive, const char *name, uint8_t *bytes);

/* A member of settings as a string, to be given to free(); or NULL. */
char *archive_text(const archive_t *archive, const char *name);

/* The value of the first `key = value` line of INI text, or "". */
typedef struct {
    char text[128];
} ini_value_t;
ini_value_t ini_value(const char *ini, const char *key);

/* The `samplerate` of INI text, or 0 if it has none. */
bool ini_sample_rate(source_t *source, const char *ini, uint64_t *rate_hz);

void read_sigrok_session(const archive_t *archive);
void read_dsview_session(const archive_t *archive);
void read_saleae_session(const archive_t *archive);

#endif
