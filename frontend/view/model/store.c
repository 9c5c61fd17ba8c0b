#include "frontend/view/model/store.h"

#include <string.h>

static void open_volume(volume_t *volume)
{
    for (store_file_t file = 0; file < STORE_FILES; file++)
        spool_open(&volume->files[file]);
    volume->is_open = true;
}

static void close_volume(volume_t *volume)
{
    for (store_file_t file = 0; volume->is_open && file < STORE_FILES; file++)
        spool_close(&volume->files[file]);
    volume->is_open = false;
}

void store_open(store_t *store)
{
    pthread_mutex_init(&store->lock, NULL);
    open_volume(&store->volumes[store->newer]);
}

void store_close(store_t *store)
{
    close_volume(&store->volumes[0]);
    close_volume(&store->volumes[1]);
    pthread_mutex_destroy(&store->lock);
}

void store_begin_volume(store_t *store)
{
    volume_t *next = &store->volumes[!store->newer];
    store_flush(store);
    pthread_mutex_lock(&store->lock);
    close_volume(next);
    open_volume(next);
    for (store_file_t file = 0; file < STORE_FILES; file++)
        next->first_offsets[file] = store_end(store, file);
    store->newer = !store->newer;
    pthread_mutex_unlock(&store->lock);
}

uint64_t store_add(store_t *store, store_file_t file, const void *bytes, size_t count)
{
    volume_t *volume = &store->volumes[store->newer];
    return volume->first_offsets[file] + spool_add(&volume->files[file], bytes, count);
}

void store_flush(store_t *store)
{
    for (store_file_t file = 0; file < STORE_FILES; file++)
        spool_flush(&store->volumes[store->newer].files[file]);
}

uint64_t store_end(const store_t *store, store_file_t file)
{
    const volume_t *volume = &store->volumes[store->newer];
    return volume->first_offsets[file] + volume->files[file].size;
}

uint64_t store_newer_bytes(const store_t *store)
{
    uint64_t bytes = 0;
    for (store_file_t file = 0; file < STORE_FILES; file++)
        bytes += store->volumes[store->newer].files[file].size;
    return bytes;
}

int store_error(const store_t *store)
{
    for (const volume_t *volume = store->volumes; volume < store->volumes + 2; volume++)
        for (store_file_t file = 0; file < STORE_FILES; file++)
            if (volume->files[file].error)
                return volume->files[file].error;
    return 0;
}

static void read_volume(const volume_t *volume, store_file_t file, uint64_t offset, uint8_t *bytes, size_t count)
{
    if (volume->is_open && offset >= volume->first_offsets[file])
        spool_read(&volume->files[file], offset - volume->first_offsets[file], bytes, count);
    else
        memset(bytes, 0, count);
}

void store_read(store_t *store, store_file_t file, uint64_t offset, void *bytes, size_t count)
{
    pthread_mutex_lock(&store->lock);
    const volume_t *newer = &store->volumes[store->newer];
    uint64_t border = newer->first_offsets[file];
    size_t older_count = offset >= border ? 0 : border - offset < count ? (size_t)(border - offset) : count;
    if (older_count)
        read_volume(&store->volumes[!store->newer], file, offset, bytes, older_count);
    if (older_count < count)
        read_volume(newer, file, offset + older_count, (uint8_t *)bytes + older_count, count - older_count);
    pthread_mutex_unlock(&store->lock);
}
