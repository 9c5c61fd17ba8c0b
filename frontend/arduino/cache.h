/* The folder that keeps what has been built. Beside each product lies a record of what it was made from.
 *
 * Files appear there whole, by a rename, so several runs can share the folder. */
#ifndef OLEDEMU_ARDUINO_CACHE_H
#define OLEDEMU_ARDUINO_CACHE_H

#include "frontend/arduino/files.h"

/* Makes the folder if it is missing, and gives its path for free(); or NULL. */
char *cache_open(error_text_t *error);

typedef struct {
    texts_t files, stamps;      /* that it was made from, and how each was then */
    texts_t headers, libraries; /* that it took from other libraries, and the folder of each */
} record_t;

/* Gives a text that changes when the file does, for free(). */
char *stamp_of(const char *path);

/* A file that was saved after `since_ns` may have been read before that, so it will count as changed. */
void record_add_file(record_t *record, const char *path, int64_t since_ns);
bool record_has_changed(const record_t *record);
void record_free(record_t *record);

/* `key` is a hash of the command line. Reading fails unless the product was made with that key. */
bool record_read(record_t *record, const char *product, uint64_t key);
bool record_parse(record_t *record, char *text, uint64_t key);

/* Puts the finished file `draft` in the place of the product, with its record. */
bool cache_store(const char *draft, const char *product, const record_t *record, uint64_t key, error_text_t *error);

#endif
