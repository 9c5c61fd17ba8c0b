/* The unpacking of zip archives. unzip.c does it with minizip and libdeflate, and the page has the browser do it.
 * A `cause` is filled in on a failure, with words that follow a colon. */
#ifndef OLEDEMU_CAPTURES_UNZIP_H
#define OLEDEMU_CAPTURES_UNZIP_H

#include "frontend/common/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct unzip unzip_t;
typedef struct unzip_stream unzip_stream_t;

typedef struct {
    const char *name; /* it is good until the next call */
    uint64_t size, packed_size;
} unzip_member_t;

/* It gives NULL on a failure. The descriptor stays the caller's. */
unzip_t *unzip_open(int descriptor, error_text_t *cause);
void unzip_close(unzip_t *zip);

size_t unzip_count(unzip_t *zip);
bool unzip_find(unzip_t *zip, const char *name, size_t *index);
bool unzip_describe(unzip_t *zip, size_t index, unzip_member_t *member, error_text_t *cause);

/* Unpacks all of a member, and checks its size and its checksum. */
bool unzip_whole(unzip_t *zip, size_t index, uint8_t *bytes, error_text_t *cause);

/* A stream gives a member in pieces. A read fails on damage, at the latest when it reaches the member's end. */
unzip_stream_t *unzip_stream_open(unzip_t *zip, size_t index, error_text_t *cause);
bool unzip_stream_read(unzip_stream_t *stream, uint8_t *bytes, size_t count);
void unzip_stream_close(unzip_stream_t *stream);

#endif
