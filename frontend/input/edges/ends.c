/* The two ends of a capture. An analyser starts and stops when it likes, which is never the firmware's fault. */
#include "frontend/input/edges/reading.h"

enum { RISES_STUDIED = 64, OPENING_BYTES = 64, SHORTEST_INIT = 8 };

static channels_t moved_at(const window_t *window, size_t index)
{
    return window->changes[index].levels ^ window->changes[index - 1].levels;
}

static ps_t time_at(const window_t *window, size_t index)
{
    return window->changes[index].time_ps;
}

/* The channels of those pins that are high at the chip. */
static channels_t high_at(const window_t *window, size_t index, const wiring_t *wiring, uint32_t pins)
{
    return (window->changes[index].levels ^ wiring_channels(wiring, wiring->inverted)) & wiring_channels(wiring, pins);
}

static size_t word_bits(const wiring_t *wiring)
{
    return wiring->bus == OLEDEMU_SPI3 ? 9 : wiring->bus == OLEDEMU_SPI4 ? 8 : 1;
}

/* ---- The first byte ---- */

typedef struct {
    size_t rises[RISES_STUDIED]; /* the indexes of the first rising edges of the clock */
    size_t count;                /* of all the rising edges before the boundary */
    bool has_boundary;           /* CS# or D/C# moves, which happens between bytes */
} first_clocks_t;

static void find_first_clocks(const window_t *window, const wiring_t *wiring, first_clocks_t *clocks)
{
    const channels_t clock = wiring_channels(wiring, OLEDEMU_PIN_SCK);
    const channels_t controls = wiring_channels(wiring, OLEDEMU_PIN_CS | OLEDEMU_PIN_DC);
    const channels_t rising = wiring->inverted & OLEDEMU_PIN_SCK ? 0 : clock;
    clocks->count = 0;
    clocks->has_boundary = false;
    for (size_t i = 1; i < window->count && !clocks->has_boundary; i++) {
        channels_t moved = moved_at(window, i);
        clocks->has_boundary = moved & controls;
        if (clocks->has_boundary || !(moved & clock) || (window->changes[i].levels & clock) != rising)
            continue;
        if (clocks->count < RISES_STUDIED)
            clocks->rises[clocks->count] = i;
        clocks->count++;
    }
}

static size_t clocks_before_longest_pause(const window_t *window, const first_clocks_t *clocks)
{
    size_t best = 0;
    ps_t longest_ps = 0;
    for (size_t i = 1; i < clocks->count && i < RISES_STUDIED; i++) {
        ps_t pause_ps = time_at(window, clocks->rises[i]) - time_at(window, clocks->rises[i - 1]);
        if (pause_ps > longest_ps + longest_ps / 4) {
            best = longest_ps ? i : 0;
            longest_ps = pause_ps;
        }
    }
    return best;
}

/* A capture that begins inside a byte has its first clock within about one cycle. */
static bool begins_with_clock(const window_t *window, const wiring_t *wiring, size_t first_rise)
{
    const channels_t clock = wiring_channels(wiring, OLEDEMU_PIN_SCK);
    size_t toggles = 0, i = first_rise + 1;
    for (; i < window->count && toggles < 4; i++)
        toggles += (moved_at(window, i) & clock) != 0;
    return time_at(window, first_rise) - time_at(window, 0) <= time_at(window, i - 1) - time_at(window, first_rise);
}

size_t find_alignments(const window_t *window, const wiring_t *wiring, size_t starts[MOST_ALIGNMENTS])
{
    const size_t bits = word_bits(wiring);
    starts[0] = 0;
    if (bits == 1 || high_at(window, 0, wiring, OLEDEMU_PIN_CS))
        return 1;
    first_clocks_t clocks;
    find_first_clocks(window, wiring, &clocks);
    if (!clocks.count || !begins_with_clock(window, wiring, clocks.rises[0]))
        return 1;
    size_t likeliest = clocks.has_boundary ? clocks.count : clocks_before_longest_pause(window, &clocks);
    size_t count = clocks.has_boundary || clocks.count < bits ? 1 : bits;
    for (size_t i = 0; i < count; i++) {
        size_t dropped = (likeliest + i) % bits;
        starts[i] = dropped ? clocks.rises[dropped - 1] : 0;
    }
    return count;
}

/* ---- The first commands ---- */

static size_t first_clock_edge(const window_t *window, const wiring_t *wiring)
{
    const channels_t clock = wiring_channels(wiring, wiring_clock_pin(wiring));
    size_t i = 1;
    while (i + 1 < window->count && !(moved_at(window, i) & clock))
        i++;
    return i;
}

/* Firmware that starts waits for its supply, resets the chip, or begins with AE. A capture that shows none of that, and
 * is no quieter at its start than it is between its first bytes, has joined the traffic on its way. */
bool begins_late(const window_t *window, const reading_t *reading, const traffic_t *traffic)
{
    const wiring_t *wiring = &reading->wiring;
    if (traffic->count < 2 || reading->fit.kind == FIT_MISDRIVEN ||
        (reading->fit.opens_like_init && !traffic->bytes[0].is_data))
        return false;
    const uint32_t supply = OLEDEMU_PIN_RES | PIN_VDD;
    for (size_t i = 0; i < window->count && time_at(window, i) < traffic->bytes[0].time_ps; i++)
        if (high_at(window, i, wiring, supply) != wiring_channels(wiring, supply))
            return false;

    size_t first = first_clock_edge(window, wiring),
           last = traffic->count < OPENING_BYTES ? traffic->count : OPENING_BYTES;
    const channels_t clock = wiring_channels(wiring, wiring_clock_pin(wiring));
    ps_t last_ps = time_at(window, first), pause_ps = 0;
    for (size_t i = first + 1; i < window->count && time_at(window, i) <= traffic->bytes[last - 1].time_ps; i++) {
        if (!(moved_at(window, i) & clock))
            continue;
        /* A longer pause is a delay in the init, and says nothing of the pace. */
        if (time_at(window, i) - last_ps < PS_MS)
            pause_ps = longer(pause_ps, time_at(window, i) - last_ps);
        last_ps = time_at(window, i);
    }
    return time_at(window, first) - time_at(window, 0) <= pause_ps;
}

static size_t next_with_dc(const traffic_t *traffic, size_t index, bool is_data)
{
    while (index < traffic->count && traffic->bytes[index].is_data != is_data)
        index++;
    return index;
}

/* The index after the last command before `end` that sets the register, or 0. */
static size_t after_setting(const traffic_t *traffic, size_t end, const controller_t *chip, register_id_t id)
{
    for (; end; end--) {
        const command_t *row = command_find(chip, traffic->bytes[end - 1].value);
        if (row && !row->params && row->fields[0].target == id)
            break;
    }
    return end;
}

/* The first bytes may be the rest of a frame, whose place is not known, or the rest of a command. A few commands and
 * then data are the rest of an address. More commands than that are the rest of the init, and are worth keeping. */
static size_t first_whole_command(const reading_t *reading, const traffic_t *traffic)
{
    size_t data = next_with_dc(traffic, 0, true), next = next_with_dc(traffic, data, false);
    if (next < traffic->count && data < SHORTEST_INIT)
        return next;
    /* The two flips go together. One of the firmware's with one of the assumed init's would mirror the picture. */
    size_t columns = after_setting(traffic, data, reading->fit.chip, REG_SEGMENT_REMAP);
    size_t rows = after_setting(traffic, data, reading->fit.chip, REG_COM_REVERSE);
    for (size_t i = columns && rows ? 0 : columns + rows; i < data; i++)
        if (starts_telling_command(traffic, i, reading->fit.chip) &&
            (reading->wiring.bus != OLEDEMU_I2C || traffic->bytes[i].opens_transfer))
            return i;
    return data < traffic->count ? data : 0;
}

size_t start_of_whole_commands(const window_t *window, const reading_t *reading, const traffic_t *traffic)
{
    size_t first = first_whole_command(reading, traffic);
    /* The decoder of I2C waits for a START, so there the transfer is kept whole. */
    while (reading->wiring.bus == OLEDEMU_I2C && first && !traffic->bytes[first].opens_transfer)
        first--;
    return first ? window_index_at(window, traffic->bytes[first - 1].time_ps) : reading->start;
}

/* ---- The end ---- */

bool ends_early(const window_t *window, const wiring_t *wiring)
{
    const channels_t clock = wiring_channels(wiring, wiring_clock_pin(wiring));
    ps_t last_ps = -1, pause_ps = 0;
    for (size_t i = 1; i < window->count; i++) {
        if (!(moved_at(window, i) & clock))
            continue;
        if (last_ps >= 0 && time_at(window, i) - last_ps < PS_MS)
            pause_ps = longer(pause_ps, time_at(window, i) - last_ps);
        last_ps = time_at(window, i);
    }
    return window->end_ps - last_ps <= pause_ps;
}
