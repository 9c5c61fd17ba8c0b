#include "frontend/input/edges/samples.h"

#include "frontend/common/platform.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

static uint64_t load_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return from_little_endian(word);
}

uint64_t changed_lanes_portable(const uint8_t *bytes, size_t unit)
{
    /* Adding the low bits carries any difference into a lane's top bit, and the product gathers the top bits. */
    const bool is_wide = lane_bytes(unit) == 2;
    const uint64_t low_bits = is_wide ? UINT64_C(0x7FFF7FFF7FFF7FFF) : UINT64_C(0x7F7F7F7F7F7F7F7F);
    const uint64_t gather = is_wide ? UINT64_C(0x0000200040008001) : UINT64_C(0x0002040810204081);
    const unsigned lanes_in_word = is_wide ? 4 : 8;
    uint64_t changed = 0;
    for (unsigned lane = 0; lane < BLOCK_LANES; lane += lanes_in_word, bytes += sizeof(uint64_t)) {
        uint64_t difference = load_word(bytes) ^ load_word(bytes - unit);
        uint64_t top_bits = (((difference & low_bits) + low_bits) | difference) & ~low_bits;
        changed |= top_bits * gather >> (64 - lanes_in_word) << lane;
    }
    return changed;
}

#ifdef __SSE2__
static inline __m128i load_vector(const uint8_t *bytes)
{
    return _mm_loadu_si128((const __m128i *)bytes);
}

/* A bit for each of the 16 lanes from `first` on. */
static inline uint64_t equal_lanes(const uint8_t *block, size_t first, size_t unit)
{
    const uint8_t *now = block + first * lane_bytes(unit), *before = now - unit;
    __m128i equal = lane_bytes(unit) == 1
                        ? _mm_cmpeq_epi8(load_vector(now), load_vector(before))
                        : _mm_packs_epi16(_mm_cmpeq_epi16(load_vector(now), load_vector(before)),
                                          _mm_cmpeq_epi16(load_vector(now + 16), load_vector(before + 16)));
    return (uint64_t)(unsigned)_mm_movemask_epi8(equal) << first;
}

__attribute__((always_inline)) static inline uint64_t search_block(const uint8_t *bytes, size_t unit)
{
    return ~(equal_lanes(bytes, 0, unit) | equal_lanes(bytes, 16, unit) | equal_lanes(bytes, 32, unit) |
             equal_lanes(bytes, 48, unit));
}
#else
#define search_block changed_lanes_portable
#endif

uint64_t changed_lanes(const uint8_t *bytes, size_t unit)
{
    return search_block(bytes, unit);
}

/* Every change of a capture passes through this loop. It is inlined for the common units and for a period of whole
 * picoseconds, which removes a division and a branch. It does the work of capture_add() itself, so that the ends of the
 * buffer stay in registers. */
__attribute__((always_inline)) static inline bool add_changes(capture_t *capture, sample_reader_t *reader,
                                                              const uint8_t *samples, size_t size, size_t unit,
                                                              timebase_t timebase)
{
    const size_t lanes_in_sample = unit / lane_bytes(unit);
    const uint64_t first = reader->count;
    const channels_t watched = capture->watched;
    channels_t last_levels = reader->levels & watched;
    change_t *next = capture->next, *limit = capture->limit;
    for (size_t lane = 0; lane * lane_bytes(unit) < size; lane += BLOCK_LANES) {
        uint64_t changed = search_block(samples + lane * lane_bytes(unit), unit);
        for (; changed; changed &= changed - 1) {
            size_t sample = (lane + (unsigned)__builtin_ctzll(changed)) / lanes_in_sample;
            channels_t levels = load_word(samples + sample * unit) & watched;
            if (levels == last_levels)
                continue;
            last_levels = levels;
            *next++ = (change_t){sample_time(timebase, first + sample), levels};
            if (__builtin_expect(next < limit, true))
                continue;
            capture->next = next;
            if (!capture_drain(capture))
                return false;
            next = capture->next;
            limit = capture->limit;
        }
    }
    capture->next = next;
    reader->levels = last_levels;
    return true;
}

__attribute__((always_inline)) static inline bool add_changes_of_unit(capture_t *capture, sample_reader_t *reader,
                                                                      const uint8_t *samples, size_t size, size_t unit)
{
    const timebase_t timebase = capture->timebase, whole = {.whole_ps = timebase.whole_ps};
    return timebase.has_rest ? add_changes(capture, reader, samples, size, unit, timebase)
                             : add_changes(capture, reader, samples, size, unit, whole);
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

    bool goes_on = unit == 1   ? add_changes_of_unit(capture, reader, samples, size, 1)
                   : unit == 2 ? add_changes_of_unit(capture, reader, samples, size, 2)
                               : add_changes(capture, reader, samples, size, unit, capture->timebase);
    reader->count += count;
    return goes_on;
}
