/* Finds the few samples that differ from the one before. */
#ifndef OLEDEMU_EDGES_SAMPLES_H
#define OLEDEMU_EDGES_SAMPLES_H

#include "frontend/input/edges/capture.h"

/* So many bytes before and after the samples are overwritten or read, and must exist. */
enum { SAMPLE_MARGIN = 128 };

typedef struct {
    size_t unit; /* bytes in a sample, little-endian; channels are in the first eight */
    uint64_t count;
    channels_t levels;
} sample_reader_t;

/* Adds the changes in the next `count` samples. */
bool add_samples(capture_t *capture, sample_reader_t *reader, uint8_t *samples, size_t count);

/* A bit for each of 64 bytes: it differs from the byte `unit` before it. The first is the fastest at hand. */
uint64_t changed_bytes(const uint8_t *bytes, size_t unit);
uint64_t changed_bytes_portable(const uint8_t *bytes, size_t unit);

#endif
