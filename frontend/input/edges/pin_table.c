#include "frontend/input/edges/pin_table.h"

void pin_table_build(pin_table_t *table, const wiring_t *wiring, uint32_t forced_high)
{
    uint32_t pins_of_channel[LIMIT_CHANNELS] = {0};
    table->last_levels = ~wiring->pins;
    table->channels = wiring_channels(wiring, wiring->pins);
    table->byte_count = 1;
    for (uint32_t pins = wiring->pins & ~forced_high; pins; pins &= pins - 1) {
        size_t channel = (size_t)wiring_channel(wiring, pins & -pins);
        pins_of_channel[channel] |= pins & -pins;
        if (channel / 8 >= table->byte_count)
            table->byte_count = channel / 8 + 1;
    }
    for (size_t byte = 0; byte < table->byte_count; byte++) {
        uint32_t *row = table->pins_of_byte[byte];
        row[0] = byte ? 0 : (wiring->inverted | forced_high) & wiring->pins;
        for (unsigned bit = 0; bit < 8; bit++)
            for (unsigned lower = 0; lower < 1U << bit; lower++)
                row[1U << bit | lower] = row[lower] ^ pins_of_channel[8 * byte + bit];
    }
}

static inline size_t apply(pin_table_t *table, size_t byte_count, const change_t *changes, size_t count, edge_t *edges)
{
    edge_t *edge = edges;
    uint32_t last_levels = table->last_levels;
    const channels_t channels = table->channels;
    channels_t looked_up = ~changes->levels;
#pragma GCC unroll 4
    for (const change_t *change = changes; change < changes + count; change++) {
        /* Where there are many channels, most changes are of those that are no pins. */
        if (byte_count > 1 && !((change->levels ^ looked_up) & channels))
            continue;
        looked_up = change->levels;
        uint32_t levels = table->pins_of_byte[0][change->levels & 0xFF];
        for (size_t byte = 1; byte < byte_count; byte++)
            levels ^= table->pins_of_byte[byte][change->levels >> 8 * byte & 0xFF];
        if (levels != last_levels)
            *edge++ = (edge_t){change->time_ps, levels};
        last_levels = levels;
    }
    table->last_levels = last_levels;
    return (size_t)(edge - edges);
}

size_t pin_table_apply(pin_table_t *table, const change_t *changes, size_t count, edge_t *edges)
{
    /* Most captures have sixteen channels or fewer, and a constant lets the compiler drop the inner loop. */
    return table->byte_count == 1   ? apply(table, 1, changes, count, edges)
           : table->byte_count == 2 ? apply(table, 2, changes, count, edges)
                                    : apply(table, table->byte_count, changes, count, edges);
}
