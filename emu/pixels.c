/* Data bytes into the RAM: a run of them at a time, or single ones through the write buffer. */
#include "emu/instance.h"

#include <string.h>

/* Decoded bytes wait in the buffer for no longer than this, so that the checker sees every pause. */
#define LONGEST_WIRE_DELAY_PS PS_MS

static void tell_stored(oledemu_t *oled, seen_kind_t kind, const uint8_t *byte)
{
    const chip_t *chip = &oled->module.chip;
    seen_t seen = {.kind = kind, .at = instance_moment(oled), .dc = true, .bytes = byte, .count = 1};
    seen.page = chip->settings.reg[REG_PAGE];
    seen.column = chip->settings.reg[REG_COLUMN];
    if (kind == SEEN_STORE)
        seen.cell = address_cell(&chip->port.map, seen.page,
                                 seen.column * chip->controller->layout->column_bytes + chip->port.has_half);
    seen.at.byte_index++;
    instance_seen(oled, &seen);
}

static void store_observed(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps)
{
    for (ram_block_t block; count--; bytes++) {
        oled->module.time.now.time_ps += byte_ps;
        tell_stored(oled, chip_pointer_is_in_ram(&oled->module.chip) ? SEEN_STORE : SEEN_IGNORED, bytes);
        module_store(&oled->module, bytes, 1, 0, &block);
    }
}

/* Each byte ends byte_ps after the last, starting from now. */
static inline void store_all(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps)
{
    log_data(&oled->log, &oled->module, bytes, count);
    if (oled->hooks.observer.seen) {
        store_observed(oled, bytes, count, byte_ps);
        return;
    }
    for (ram_block_t block; count; bytes += block.bytes, count -= block.bytes)
        module_store(&oled->module, bytes, count, byte_ps, &block);
}

static void empty_buffer(oledemu_t *oled)
{
    write_buffer_t *buffer = &oled->buffer;
    size_t count = buffer->count;
    ps_t byte_ps = buffer->room[ENTRY_POINT_WIRE] ? 0 : oled->module.time.byte_ps;
    buffer->count = 0;
    oled->module.time.now.time_ps -= (ps_t)count * byte_ps;
    oled->i2c.count += oled->i2c.phase == I2C_PAYLOAD ? count : 0;
    store_all(oled, buffer->bytes, count, byte_ps);
}

void pixels_skip(oledemu_t *oled, size_t count)
{
    log_data(&oled->log, &oled->module, NULL, count);
    module_skip_pixels(&oled->module, count);
}

void pixels_end_writing(oledemu_t *oled)
{
    if (oled->buffer.count)
        empty_buffer(oled);
    memset(oled->buffer.room, 0, sizeof oled->buffer.room);
    module_end_pixels(&oled->module);
    announce_findings(oled);
}

/* Of the bytes that follow now, how many end before the deadline. */
static size_t bytes_before(const oledemu_t *oled, ps_t deadline_ps, ps_t byte_ps, size_t most)
{
    if (!byte_ps || deadline_ps == PS_FOREVER)
        return most;
    uint64_t count = (uint64_t)((deadline_ps - 1 - instance_now(oled)) / byte_ps);
    return count < most ? (size_t)count : most;
}

/* Decoded bytes have no steady pace to work their times out from, so they get only the rest of a straight run. */
static void open_buffer(oledemu_t *oled, entry_point_t entry_point, ps_t deadline_ps)
{
    write_buffer_t *buffer = &oled->buffer;
    const hooks_t *hooks = &oled->hooks;
    bool is_wire = entry_point == ENTRY_POINT_WIRE;
    if (entry_point == ENTRY_POINT_NONE || hooks->observer.seen || hooks->observer.traffic ||
        (hooks->tap && !is_wire) || oled->module.chip.parser.command || check_wants_opening(&oled->module.checker))
        return;
    if (is_wire) {
        buffer->deadline_ps = watch_quiet_until(oled, instance_now(oled) + LONGEST_WIRE_DELAY_PS);
        buffer->room[entry_point] = chip_straight_bytes(&oled->module.chip);
    } else {
        buffer->deadline_ps = deadline_ps < PS_LIMIT ? deadline_ps : PS_LIMIT;
        buffer->room[entry_point] =
            (uint32_t)bytes_before(oled, buffer->deadline_ps, oled->module.time.byte_ps, sizeof buffer->bytes);
    }
}

/* The first byte takes with it those that end before the scan needs to look. */
size_t pixels_write(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps, entry_point_t entry_point)
{
    module_t *module = &oled->module;
    if (chip_ram_access(&module->chip, ACTION_WRITE_RAM) != RAM_OPEN) {
        log_data(&oled->log, module, bytes, 1);
        tell_stored(oled, SEEN_IGNORED, bytes);
    }
    if (!module_begin_pixels(module, bytes, count))
        return 1;
    ps_t deadline_ps = chip_quiet_until(&module->chip);
    size_t taken = 1 + bytes_before(oled, deadline_ps, byte_ps, count - 1);
    module->time.now.time_ps -= byte_ps;
    store_all(oled, bytes, taken, byte_ps);
    if (count == 1)
        open_buffer(oled, entry_point, deadline_ps);
    return taken;
}
