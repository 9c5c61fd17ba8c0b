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

/* Samples are compared a block of lanes at a time. A lane is two bytes if the unit allows that, and otherwise one. */
enum { BLOCK_LANES = 64 };

static inline size_t lane_bytes(size_t unit)
{
    return unit % 2 ? 1 : 2;
}

/* Gives a bit for each lane of a block that differs from the lane one sample before it. The first function is the
 * fastest that the processor has. */
uint64_t changed_lanes(const uint8_t *bytes, size_t unit);
uint64_t changed_lanes_portable(const uint8_t *bytes, size_t unit);

#endif
