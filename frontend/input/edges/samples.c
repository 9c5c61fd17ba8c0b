#include "frontend/input/edges/samples.h"

#include <endian.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { BLOCK_BYTES = 64 };

static uint64_t load_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

uint64_t changed_bytes_portable(const uint8_t *bytes, size_t unit)
{
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F), gather = UINT64_C(0x0002040810204081);
    uint64_t changed = 0;
    for (size_t i = 0; i < BLOCK_BYTES; i += 8) {
        uint64_t difference = load_word(bytes + i) ^ load_word(bytes + i - unit);
        uint64_t top_bits = (((difference & low_bits) + low_bits) | difference) & ~low_bits;
        changed |= top_bits * gather >> 56 << i;
    }
    return changed;
}

#ifdef __SSE2__
static inline uint64_t equal_bytes(const uint8_t *bytes, size_t unit)
{
    __m128i now = _mm_loadu_si128((const __m128i *)bytes), before = _mm_loadu_si128((const __m128i *)(bytes - unit));
    return (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(now, before));
}

static inline uint64_t search_block(const uint8_t *bytes, size_t unit)
{
    return ~(equal_bytes(bytes, unit) | equal_bytes(bytes + 16, unit) << 16 | equal_bytes(bytes + 32, unit) << 32 |
             equal_bytes(bytes + 48, unit) << 48);
}
#else
#define search_block changed_bytes_portable
#endif

uint64_t changed_bytes(const uint8_t *bytes, size_t unit)
{
    return search_block(bytes, unit);
}

/* Inlined for each common unit, which turns the division into a shift. */
__attribute__((always_inline)) static inline bool add_changes(capture_t *capture, sample_reader_t *reader,
                                                              const uint8_t *samples, size_t size, size_t unit)
{
    const uint64_t first = reader->count;
    const timebase_t timebase = capture->timebase;
    channels_t last_levels = reader->levels, watched = capture->watched;
    for (size_t block = 0; block < size; block += BLOCK_BYTES) {
        for (uint64_t changed = search_block(samples + block, unit); changed; changed &= changed - 1) {
            size_t sample = (block + (unsigned)__builtin_ctzll(changed)) / unit;
            channels_t levels = load_word(samples + sample * unit);
            if (!((levels ^ last_levels) & watched))
                continue;
            last_levels = levels;
            if (!capture_add(capture, sample_time(timebase, first + sample), levels))
                return false;
        }
    }
    reader->levels = last_levels;
    return true;
}

bool add_samples(capture_t *capture, sample_reader_t *reader, uint8_t *samples, size_t count)
{
    size_t unit = reader->unit, size = count * unit;
    if (!count)
        return true;
    if (!capture_check_length(capture, reader->count + count))
        return false;
    if (!reader->count) {
        reader->levels = load_word(samples);
        if (!capture_add(capture, 0, reader->levels))
            return false;
    }
    /* The first sample is always looked at, and the last goes on unchanged to the end of its block. */
    memset(samples - unit, 0, unit);
    samples[-(ptrdiff_t)unit] = (uint8_t)~samples[0];
    for (size_t i = size; i < size + SAMPLE_MARGIN; i++)
        samples[i] = samples[i - unit];

    bool goes_on = unit == 1   ? add_changes(capture, reader, samples, size, 1)
                   : unit == 2 ? add_changes(capture, reader, samples, size, 2)
                               : add_changes(capture, reader, samples, size, unit);
    reader->count += count;
    return goes_on;
}
