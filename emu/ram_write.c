/* Data bytes into the GDDRAM, a run of them at a time. */
#include "emu/pointer.h"

#include <string.h>

static inline void account_for(oledemu_t *oled, unsigned columns, unsigned bytes)
{
    history_t *history = &oled->history;
    history->data += bytes;
    history->stream.length += columns;
    history->window_length += columns;
    history->update_bytes += bytes;
    if (history->update_bytes >= oled->view.shown_cells)
        updates_count(oled);
}

static inline void copy_word_backward(uint8_t *end, const uint8_t *from)
{
    uint64_t word;
    memcpy(&word, from, sizeof word);
    word = swap_bytes(word);
    memcpy(end - sizeof word, &word, sizeof word);
}

static inline void copy_backward(uint8_t *end, const uint8_t *from, size_t count)
{
    for (; count >= 32; count -= 32, from += 32, end -= 32) {
        copy_word_backward(end, from);
        copy_word_backward(end - 8, from + 8);
        copy_word_backward(end - 16, from + 16);
        copy_word_backward(end - 24, from + 24);
    }
    while (count--)
        *--end = *from++;
}

static void swap_nibbles(uint8_t *bytes, size_t count)
{
    const uint64_t low = UINT64_C(0x0F0F0F0F0F0F0F0F);
    uint64_t word;
    for (; count >= sizeof word; count -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        word = (word & low) << 4 | (word >> 4 & low);
        memcpy(bytes, &word, sizeof word);
    }
    for (; count--; bytes++)
        *bytes = (uint8_t)(*bytes << 4 | *bytes >> 4);
}

static void store_scattered(oledemu_t *oled, run_t run, const uint8_t *bytes, unsigned count)
{
    uint8_t origin = ram_remap(oled) | oled->history.update_mark;
    for (unsigned i = 0; i < count; i++, run.cell += run.stride) {
        oled->ram[run.cell] = ram_as_written(oled, bytes[i]);
        oled->origins[run.cell] = origin;
    }
}

/* The same run of neighbouring cells in each of so many lines. */
static inline void store_block(oledemu_t *oled, run_t run, const uint8_t *bytes, size_t count, unsigned lines)
{
    uint8_t origin = ram_remap(oled) | oled->history.update_mark;
    size_t width = line_bytes(oled->chip), first = (size_t)run.cell - (run.stride < 0 ? count - 1 : 0);
    bool swaps = nibble_rotation(oled);
    for (; lines--; first += width, bytes += count) {
        if (run.stride < 0)
            copy_backward(oled->ram + first + count, bytes, count);
        else
            memcpy(oled->ram + first, bytes, count);
        if (swaps)
            swap_nibbles(oled->ram + first, count);
        memset(oled->origins + first, origin, count);
    }
}

static void tell_stored(oledemu_t *oled, seen_kind_t kind, const uint8_t *byte, int32_t cell)
{
    const uint8_t *reg = oled->settings.reg;
    seen_t seen = {.kind = kind, .at = moment_now(oled), .dc = true, .bytes = byte, .count = 1, .cell = (unsigned)cell};
    seen.at.byte_index++;
    seen.line = reg[REG_LINE];
    seen.column = reg[REG_COLUMN];
    instance_seen(oled, &seen);
}

/* The general way: one byte, on any chip, at any address. */
static void store_byte(oledemu_t *oled, uint8_t byte)
{
    parser_t *parser = &oled->parser;
    run_t run = plan_run(oled);
    bool second = parser->has_half, paired = oled->chip->column_bytes == 2;
    tell_stored(oled, run.exists ? SEEN_STORE : SEEN_IGNORED, &byte, run.cell ^ second);
    parser->has_half = paired && !second;
    if (parser->has_half) {
        parser->half = byte;
        oled->history.data++;
        oled->history.update_bytes++;
        return;
    }
    run.stride = (run.cell ^ 1) - run.cell;
    if (run.exists)
        store_scattered(oled, run, paired ? (const uint8_t[]){parser->half, byte} : &byte, 1U + paired);
    else
        report_out_of_range(oled);
    advance_pointer(oled, 1);
    account_for(oled, 1, 1);
}

/* How many lines of the window the bytes fill, if the run is a whole one of them; otherwise 1. */
static inline unsigned whole_lines(const oledemu_t *oled, run_t run, size_t columns)
{
    const uint8_t *reg = oled->settings.reg;
    unsigned line = reg[REG_LINE], last = reg[REG_LINE_END];
    if (reg[REG_ADDRESSING] != ADDRESS_HORIZONTAL || reg[REG_COLUMN] != reg[REG_COLUMN_START] || columns < run.length ||
        reg[REG_COLUMN] + run.length != reg[REG_COLUMN_END] + 1U || line > last || last >= oled->chip->lines)
        return 1;
    return columns / run.length < last + 1 - line ? (unsigned)(columns / run.length) : last + 1 - line;
}

/* Stores as many of the bytes as go in one piece, and gives their number; 0 if the next needs the general way. */
static inline size_t store_piece(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps)
{
    const uint8_t *reg = oled->settings.reg;
    unsigned pairs = oled->chip->column_bytes - 1U;
    run_t run = plan_run(oled);
    bool is_straight = counts_columns(reg) && !reverses_bits(oled);
    if (!run.exists || (pairs && (oled->parser.has_half || count < 2 || !is_straight || !reg[REG_NIBBLE_REMAP])))
        return 0;
    unsigned length = count >> pairs < run.length ? (unsigned)(count >> pairs) : run.length;
    unsigned lines = whole_lines(oled, run, count >> pairs), size = lines * length << pairs;
    if (is_straight)
        store_block(oled, run, bytes, length << pairs, lines);
    else
        store_scattered(oled, run, bytes, length);
    oled->now_ps += size * byte_ps;
    oled->settings.reg[REG_LINE] = (uint8_t)(reg[REG_LINE] + lines - 1);
    advance_pointer(oled, length);
    account_for(oled, lines * length, size);
    return size;
}

/* Each byte ends byte_ps after the last, starting from now. */
static void store_all(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps)
{
    for (size_t done; count; bytes += done, count -= done) {
        done = oled->hooks.observer.seen ? 0 : store_piece(oled, bytes, count, byte_ps);
        if (!done) {
            oled->now_ps += byte_ps;
            store_byte(oled, bytes[done++]);
        }
    }
}

void ram_end_writing(oledemu_t *oled)
{
    lease_t *lease = &oled->lease;
    size_t count = lease->count;
    ps_t byte_ps = lease->room[DOOR_WIRE] ? 0 : oled->byte_ps;
    memset(lease->room, 0, sizeof lease->room);
    lease->count = 0;
    oled->history.unsettled = false;
    oled->now_ps -= (ps_t)count * byte_ps;
    oled->i2c.count += oled->i2c.phase == I2C_PAYLOAD ? count : 0;
    store_all(oled, lease->bytes, count, byte_ps);
    updates_watch_blanking(oled);
}

/* Of the bytes that follow now, how many end before the deadline. */
static size_t bytes_before(const oledemu_t *oled, ps_t deadline_ps, ps_t byte_ps, size_t most)
{
    if (!byte_ps || deadline_ps == PS_FOREVER)
        return most;
    uint64_t count = (uint64_t)((deadline_ps - 1 - oled->now_ps) / byte_ps);
    return count < most ? (size_t)count : most;
}

/* Decoded bytes have no steady pace to work their times out from, so they get only the rest of a run. */
static void grant_lease(oledemu_t *oled, door_t door, ps_t deadline_ps)
{
    lease_t *lease = &oled->lease;
    const hooks_t *hooks = &oled->hooks;
    if (door == DOOR_SHUT || hooks->observer.seen || hooks->observer.traffic || (hooks->tap && door != DOOR_WIRE) ||
        oled->parser.command || oled->history.data < sizeof oled->history.opening)
        return;
    lease->deadline_ps = deadline_ps < PS_LIMIT ? deadline_ps : PS_LIMIT;
    lease->room[door] = door == DOOR_WIRE
                            ? plan_run(oled).length * oled->chip->column_bytes - oled->parser.has_half
                            : (uint32_t)bytes_before(oled, lease->deadline_ps, oled->byte_ps, sizeof lease->bytes);
}

/* The first byte has ended by now. It takes with it those that end before the scan has a need to look. */
size_t ram_write(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps, door_t door)
{
    history_t *history = &oled->history;

    if (!check_data(oled)) {
        tell_stored(oled, SEEN_IGNORED, bytes, 0);
        history->data++;
        return 1;
    }
    view_of(oled);
    oled->scan.still_frames = 0;
    if (!history->unsettled)
        history->writing_began_ps = oled->now_ps;
    history->unsettled = true;
    if (!history->update_bytes)
        history->update_began_ps = oled->now_ps;

    ps_t deadline_ps = scan_quiet_until(oled);
    size_t taken = 1 + bytes_before(oled, deadline_ps, byte_ps, count - 1);
    oled->now_ps -= byte_ps;
    store_all(oled, bytes, taken, byte_ps);
    if (count == 1)
        grant_lease(oled, door, deadline_ps);
    return taken;
}

void ram_skip(oledemu_t *oled, size_t count)
{
    view_of(oled);
    for (size_t i = 0; i < count && check_data(oled); i++) {
        advance_pointer(oled, 1);
        account_for(oled, 1, 1);
    }
}
