/* The GDDRAM and its pointer. Writes go in runs: as many bytes as the pointer takes in a straight line. */
#include "emu/lease.h"

#include <string.h>

typedef struct {
    unsigned length; /* in column addresses */
    bool exists;     /* the RAM has those addresses */
    int32_t cell, stride;
} run_t;

void ram_power_up(oledemu_t *oled)
{
    uint32_t noise = oled->config.seed * 2654435761U + 0x9E3779B9U;
    noise += !noise;
    for (unsigned cell = 0; cell < ram_bytes(oled->chip); cell++) {
        noise ^= noise << 13;
        noise ^= noise >> 17;
        noise ^= noise << 5;
        oled->ram[cell] = oled->config.filled ? oled->config.fill : (uint8_t)(noise >> 24);
    }
    memset(oled->origins, 0, ram_bytes(oled->chip));
    oled->history.witness = -1;
}

static inline bool mirrors_at_write(const oledemu_t *oled)
{
    return oled->settings.reg[REG_SEGMENT_REMAP] && !oled->chip->remaps_at_scan;
}

uint8_t ram_remap(const oledemu_t *oled)
{
    return (uint8_t)(1 + mirrors_at_write(oled) + 2 * oled->settings.reg[REG_NIBBLE_REMAP]);
}

/* The SSD1327's column remap moves whole bytes. The SSD1322's is a true mirror, so it turns each byte as well. */
static inline unsigned nibble_rotation(const oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    return 4U * (reg[REG_NIBBLE_REMAP] ^ (oled->chip->column_bytes == 2 && reg[REG_SEGMENT_REMAP]));
}

static inline bool reverses_bits(const oledemu_t *oled)
{
    return oled->chip->layout == RAM_TRANSPOSED && mirrors_at_write(oled);
}

uint8_t ram_as_written(const oledemu_t *oled, uint8_t stored)
{
    if (!reverses_bits(oled))
        return rotate_byte(stored, nibble_rotation(oled));
    unsigned byte = rotate_byte(stored, 4);
    byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
    return (uint8_t)((byte & 0x55) << 1 | (byte >> 1 & 0x55));
}

/* `byte` counts along the line in the order sent. */
static inline unsigned cell_at(const oledemu_t *oled, unsigned line, unsigned byte)
{
    const controller_t *chip = oled->chip;
    unsigned width = line_bytes(chip);
    if (chip->column_bytes == 2 && !oled->settings.reg[REG_NIBBLE_REMAP])
        byte ^= 1;
    if (!mirrors_at_write(oled))
        return line * width + byte;
    return chip->layout == RAM_TRANSPOSED ? (chip->lines - 1U - line) * width + byte : line * width + width - 1 - byte;
}

unsigned inspect_cell(const oledemu_t *oled, unsigned line, unsigned column)
{
    return cell_at(oled, line, column * oled->chip->column_bytes);
}

/* Remapping is its own inverse. */
unsigned ram_column_of(const oledemu_t *oled, unsigned byte)
{
    return cell_at(oled, 0, byte) % line_bytes(oled->chip) / oled->chip->column_bytes;
}

static inline bool counts_columns(const uint8_t *reg)
{
    return reg[REG_ADDRESSING] == ADDRESS_HORIZONTAL || reg[REG_ADDRESSING] == ADDRESS_PAGE;
}

static inline run_t plan_run(const oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    const uint8_t *reg = oled->settings.reg;
    unsigned line = reg[REG_LINE], column = reg[REG_COLUMN];
    if (line >= chip->lines || column >= chip->columns)
        return (run_t){.length = 1};
    run_t run = {.exists = true, .cell = (int32_t)cell_at(oled, line, column * chip->column_bytes)};
    bool across = counts_columns(reg), backward = mirrors_at_write(oled) && across != (chip->layout == RAM_TRANSPOSED);
    unsigned at = across ? column : line, end = reg[across ? REG_COLUMN_END : REG_LINE_END];
    unsigned size = across ? chip->columns : chip->lines;
    run.length = (at <= end && end < size ? end + 1 : size) - at;
    run.stride = (across ? 1 : (int32_t)line_bytes(chip)) * (backward ? -1 : 1);
    return run;
}

/* A counter wraps when it equals the end of its window; one that is past it runs on and rolls over. */
static inline bool count_on(uint8_t *reg, register_id_t counter, register_id_t start, unsigned steps, unsigned span)
{
    unsigned last = reg[counter] + steps - 1;
    bool wraps = last == reg[start + 1];
    reg[counter] = wraps ? reg[start] : (uint8_t)((last + 1) & (span - 1));
    return wraps;
}

static inline void advance_pointer(oledemu_t *oled, unsigned steps)
{
    const controller_t *chip = oled->chip;
    uint8_t *reg = oled->settings.reg;
    if (counts_columns(reg)) {
        if (count_on(reg, REG_COLUMN, REG_COLUMN_START, steps, chip->column_span) && !reg[REG_ADDRESSING])
            count_on(reg, REG_LINE, REG_LINE_START, 1, chip->line_span);
    } else if (count_on(reg, REG_LINE, REG_LINE_START, steps, chip->line_span) &&
               reg[REG_ADDRESSING] == ADDRESS_VERTICAL) {
        count_on(reg, REG_COLUMN, REG_COLUMN_START, 1, chip->column_span);
    }
}

static inline void account_for(oledemu_t *oled, unsigned columns, unsigned bytes)
{
    history_t *history = &oled->history;
    advance_pointer(oled, columns);
    history->data += bytes;
    history->stream.length += columns;
    history->window_length += columns;
    history->update_bytes += bytes;
    if (history->update_bytes >= oled->view.shown_cells)
        updates_count(oled);
}

void ram_end_writing(oledemu_t *oled)
{
    unsigned taken = oled->lease.granted - oled->lease.left;
    oled->lease.granted = oled->lease.left = 0;
    oled->history.unsettled = false;
    if (taken) {
        account_for(oled, taken, taken);
        oled->i2c.count += oled->i2c.phase == I2C_PAYLOAD ? taken : 0;
    }
    updates_watch_blanking(oled);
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

static inline void store_run(oledemu_t *oled, run_t run, const uint8_t *bytes, unsigned count, uint8_t origin,
                             bool plain)
{
    if (plain && run.stride == 1) {
        memcpy(oled->ram + run.cell, bytes, count);
        memset(oled->origins + run.cell, origin, count);
    } else if (plain && run.stride == -1) {
        copy_backward(oled->ram + run.cell + 1, bytes, count);
        memset(oled->origins + run.cell + 1 - count, origin, count);
    } else {
        for (unsigned i = 0; i < count; i++, run.cell += run.stride) {
            oled->ram[run.cell] = ram_as_written(oled, bytes[i]);
            oled->origins[run.cell] = origin;
        }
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
static void store_byte(oledemu_t *oled, uint8_t byte, uint8_t origin)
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
    if (!run.exists) {
        report_out_of_range(oled);
    } else {
        run.stride = (run.cell ^ 1) - run.cell;
        store_run(oled, run, paired ? (const uint8_t[]){parser->half, byte} : &byte, 1U + paired, origin, false);
    }
    account_for(oled, 1, 1);
}

static void grant_lease(oledemu_t *oled, door_t door, ps_t deadline_ps, uint8_t origin)
{
    run_t run = plan_run(oled);
    if (!run.exists || door == DOOR_SHUT || reverses_bits(oled) || (oled->hooks.tap && door != DOOR_WIRE))
        return;
    oled->lease = (lease_t){door,
                            run.length,
                            run.length,
                            run.cell,
                            run.stride,
                            origin,
                            (uint8_t)nibble_rotation(oled),
                            deadline_ps < PS_LIMIT ? deadline_ps : PS_LIMIT};
}

static inline uint8_t present_origin(const oledemu_t *oled)
{
    return ram_remap(oled) | oled->history.update_mark;
}

/* The first byte lands now, and the others byte_ps apart, for as long as the scan has no need to look. */
size_t ram_write(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps, door_t door)
{
    history_t *history = &oled->history;
    for (size_t i = 0; i < count && history->data + i < sizeof history->first_data; i++)
        history->first_data[history->data + i] = bytes[i];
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
    if (oled->hooks.observer.seen || oled->hooks.observer.traffic || oled->chip->column_bytes == 2 ||
        !plan_run(oled).exists) {
        store_byte(oled, *bytes, present_origin(oled));
        return 1;
    }

    ps_t deadline_ps = scan_quiet_until(oled);
    size_t room = count, done = 0;
    if (byte_ps && deadline_ps != PS_FOREVER && (uint64_t)((deadline_ps - 1 - oled->now_ps) / byte_ps) < count - 1)
        room = (size_t)((deadline_ps - 1 - oled->now_ps) / byte_ps) + 1;
    bool plain = !nibble_rotation(oled) && !reverses_bits(oled);
    uint8_t remap = ram_remap(oled);
    oled->now_ps -= byte_ps;
    for (run_t run; done < room && (run = plan_run(oled)).exists;) {
        unsigned length = room - done < run.length ? (unsigned)(room - done) : run.length;
        store_run(oled, run, bytes + done, length, remap | history->update_mark, plain);
        oled->now_ps += length * byte_ps;
        done += length;
        account_for(oled, length, length);
    }
    if (count == 1 && !oled->parser.command && history->data >= sizeof history->first_data)
        grant_lease(oled, door, deadline_ps, present_origin(oled));
    return done;
}

void ram_skip(oledemu_t *oled, size_t count)
{
    view_of(oled);
    for (size_t i = 0; i < count && check_data(oled); i++)
        account_for(oled, 1, 1);
}

/* A read gives what the latch holds and refills it, which is why the first is a dummy. */
uint8_t ram_read(oledemu_t *oled)
{
    parser_t *parser = &oled->parser;
    const controller_t *chip = oled->chip;
    if (oled->settings.reg[REG_LOCKED] || (chip->params_are_data && parser->ram_mode != ACTION_READ_RAM))
        return 0;
    effects_check_access(oled);
    uint8_t byte = parser->latch;
    run_t run = plan_run(oled);
    parser->latch = run.exists ? ram_as_written(oled, oled->ram[run.cell ^ parser->read_half]) : 0;
    if (chip->layout == RAM_PAGES && oled->settings.reg[REG_LINE] == chip->coms / 8)
        parser->latch &= (uint8_t)((1U << chip->coms % 8) - 1);
    parser->read_half = chip->column_bytes == 2 && !parser->read_half;
    if (!parser->modifying && !parser->read_half)
        advance_pointer(oled, 1);
    oled->history.window_open = false;
    return byte;
}
