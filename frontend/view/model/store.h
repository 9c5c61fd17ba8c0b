/* The temporary files of a recording. One thread adds to them, and another may read what has been flushed.
 *
 * There are at most two volumes of files, so the store can let go of its older half. Offsets go on from one volume to
 * the next, and are never used twice. */
#ifndef OLEDEMU_VIEW_STORE_H
#define OLEDEMU_VIEW_STORE_H

#include "frontend/common/spool.h"

#include <pthread.h>

typedef enum { STORE_STEPS, STORE_CHECKPOINTS, STORE_SNAPSHOTS, STORE_ROWS, STORE_TEXTS, STORE_FILES } store_file_t;

typedef struct {
    bool is_open;
    spool_t files[STORE_FILES];
    uint64_t first_offsets[STORE_FILES];
} volume_t;

typedef struct {
    pthread_mutex_t lock; /* over opening, closing and reading */
    volume_t volumes[2];
    unsigned newer;
} store_t;

/* Start from zero. */
void store_open(store_t *store);
void store_close(store_t *store);

/* Drops the older volume, and begins a new one. */
void store_begin_volume(store_t *store);

/* Gives the offset that the bytes have. */
uint64_t store_add(store_t *store, store_file_t file, const void *bytes, size_t count);
void store_flush(store_t *store);

/* The offset that the next bytes will have. */
uint64_t store_end(const store_t *store, store_file_t file);

uint64_t store_newer_bytes(const store_t *store);

/* An errno, or 0 if all is well. */
int store_error(const store_t *store);

/* What has been dropped is given as zeros. */
void store_read(store_t *store, store_file_t file, uint64_t offset, void *bytes, size_t count);

#endif
