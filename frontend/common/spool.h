/* A nameless temporary file that only grows. One thread adds to it, and any other may read what has been flushed. */
#ifndef OLEDEMU_SPOOL_H
#define OLEDEMU_SPOOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int descriptor;
    int error;     /* the errno of the first failure, after which nothing more is written */
    uint64_t size; /* with what is buffered */
    size_t buffered;
    uint8_t buffer[1 << 16];
} spool_t;

void spool_open(spool_t *spool);
void spool_close(spool_t *spool);

/* Gives the offset that the bytes have. */
uint64_t spool_add(spool_t *spool, const void *bytes, size_t count);
void spool_flush(spool_t *spool);

/* What cannot be read is given as zeros. */
void spool_read(const spool_t *spool, uint64_t offset, void *bytes, size_t count);

#endif
