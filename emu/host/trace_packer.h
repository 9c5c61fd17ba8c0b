/* Puts the statements of a trace into its file. Where they grow too many for their payload, as when firmware bit-bangs,
 * polls or sends a byte at a time, a run of them that has been seen before becomes one `again` statement. */
#ifndef OLEDEMU_TRACE_PACKER_H
#define OLEDEMU_TRACE_PACKER_H

#include "emu/event.h"

#include <stdio.h>

/* The first is part of the format: how far back `again` can reach. */
enum { TRACE_WINDOW = 65536, PACKER_BUCKETS = 4096, PACKER_LINE_BYTES = 512 };

typedef struct {
    char text[128]; /* all but the bytes */
    ps_t step_ps;   /* for an `at`, how far it moves time; else 0 */
    const uint8_t *bytes;
    size_t count;
} trace_statement_t;

typedef struct {
    FILE *file;
    bool may_pack, is_packing;
    uint64_t text_bytes, payload_bytes;
    long preview_end; /* in the file */

    /* The statements so far, each as a hash of all but its bytes. */
    uint64_t count, keys[TRACE_WINDOW];
    uint64_t latest[PACKER_BUCKETS]; /* the count just after the last statement of each bucket */
    uint32_t earlier[TRACE_WINDOW];  /* how far back the bucket's statement before this one is; 0 if there is none */

    /* The last statements repeat earlier ones, and have not been written. */
    uint32_t distance, length;
    trace_statement_t first;
    size_t byte_count;
    uint8_t bytes[PACKER_LINE_BYTES];
} trace_packer_t;

/* How many of the bytes the first word of their list stands for: one, or all of a repeat such as 00*128. */
size_t trace_word_bytes(const uint8_t *bytes, size_t count);

/* A file that cannot seek is never packed, because its reader is waiting for each statement. */
void trace_packer_begin(trace_packer_t *packer, FILE *file, bool may_pack);

void trace_packer_put(trace_packer_t *packer, const trace_statement_t *statement);

/* Makes the file whole as of now, with `last` at its end unless that is NULL. What may yet grow is written so that
 * later statements go over it. Gives whether `last` is there for good. */
bool trace_packer_preview(trace_packer_t *packer, const trace_statement_t *last);

void trace_packer_end(trace_packer_t *packer);

#endif
