#include "emu/cause/log.h"

#include <string.h>

/* Drawing is dropped once the log holds this many entries, or this many times the RAM's size in data. */
enum { ENTRIES_WITH_DRAWING = 160, PICTURES_KEPT = 3 };

/* Data on lines of its own gets entries of its own, up to this many in a row. */
enum { DATA_ENTRIES_IN_A_ROW = 4 };

/* A command has room for all its bytes if it starts with this many entries free. */
enum { ROOM_FOR_A_COMMAND = LOGGED_BYTES };

static log_part_t *present_part(traffic_log_t *log)
{
    return log->opening.is_full ? &log->recent : &log->opening;
}

/* A new part can begin only where no command is in progress. */
static log_part_t *part_with_room(traffic_log_t *log, const module_t *module)
{
    log_part_t *part = present_part(log);
    bool can_begin = !module->chip.parser.command && chip_is_listening(&module->chip);
    if (part->count < LOG_ENTRIES - (can_begin ? ROOM_FOR_A_COMMAND : 0))
        return part;
    log->opening.is_full = true;
    part = &log->recent;
    memset(part, 0, offsetof(log_part_t, entries));
    part->has_settings = true;
    part->settings = module->chip.settings;
    part->supplies = module->chip.supplies;
    return part;
}

static log_entry_t *add_entry(log_part_t *part, const module_t *module, logged_kind_t kind)
{
    log_entry_t *entry = &part->entries[part->count++];
    *entry = (log_entry_t){
        .at = module->time.now, .kind = (uint8_t)kind, .is_blank = true, .follows_drop = part->has_dropped};
    entry->at.byte_index += kind <= LOGGED_MISSING_DATA;
    part->has_dropped = false;
    return entry;
}

/* The last entry, if the next byte would continue it. */
static log_entry_t *open_entry(log_part_t *part, const module_t *module, logged_kind_t kind)
{
    log_entry_t *last = part->count ? &part->entries[part->count - 1] : NULL;
    bool continues = last && last->kind == kind && last->at.byte_index + last->count == module->time.now.byte_index + 1;
    return continues ? last : NULL;
}

static void add_bytes(log_entry_t *entry, const uint8_t *bytes, size_t count)
{
    if (entry->count < LOGGED_BYTES) {
        size_t room = LOGGED_BYTES - (size_t)entry->count;
        memcpy(entry->bytes + entry->count, bytes, count < room ? count : room);
    }
    entry->is_blank = entry->is_blank && !bytes[0] && memcmp(bytes, bytes + 1, count - 1) == 0;
    entry->count += count;
}

static void begin_drawing(log_part_t *part, const controller_t *controller)
{
    bool has_enough = part->count > ENTRIES_WITH_DRAWING || part->data_bytes > PICTURES_KEPT * ram_bytes(controller);
    if (has_enough && part->drawing_start < part->count && !part->drawing_has_settings) {
        part->count = part->drawing_start;
        part->has_dropped = true;
    }
    part->drawing_start = part->count;
    part->drawing_has_data = part->drawing_has_settings = false;
}

static void begin_command(traffic_log_t *log, const controller_t *controller, uint8_t opcode)
{
    log_part_t *part = present_part(log);
    const command_t *command = command_find(controller, opcode);
    bool draws = command_draws(command);
    if (draws && part->drawing_has_data)
        begin_drawing(part, controller);
    part->drawing_has_settings |= !draws;
    log->settings_commands += !draws;
}

void log_command_byte(traffic_log_t *log, const module_t *module, bool dc, uint8_t byte, bool is_guess)
{
    if (!chip_takes_as_parameter(&module->chip, dc))
        begin_command(log, module->chip.controller, byte);
    log_part_t *part = part_with_room(log, module);
    logged_kind_t kind = dc ? LOGGED_DATA : LOGGED_COMMANDS;
    log_entry_t *entry = part->count > part->drawing_start ? open_entry(part, module, kind) : NULL;
    if (!entry || entry->count == LOGGED_BYTES || entry->at.line != module->time.now.line ||
        entry->is_guess != is_guess || module->time.now.time_ps - entry->at.time_ps > PS_MS)
        entry = add_entry(part, module, kind);
    entry->is_guess = is_guess;
    add_bytes(entry, &byte, 1);
}

/* A short run on a line of its own may be a command that was sent as data, so it is kept apart. */
static bool joins(const log_part_t *part, const log_entry_t *last, uint32_t line, size_t count)
{
    unsigned in_a_row = 0;
    while (in_a_row < DATA_ENTRIES_IN_A_ROW && in_a_row < part->count && (last - in_a_row)->is_pixels)
        in_a_row++;
    return last->at.line == line || (last->count > LOGGED_BYTES && count > LOGGED_BYTES) ||
           in_a_row == DATA_ENTRIES_IN_A_ROW;
}

void log_data(traffic_log_t *log, const module_t *module, const uint8_t *bytes, size_t count)
{
    log_part_t *part = part_with_room(log, module);
    logged_kind_t kind = bytes ? LOGGED_DATA : LOGGED_MISSING_DATA;
    log_entry_t *entry = open_entry(part, module, kind);
    if (!entry || !entry->is_pixels || !joins(part, entry, module->time.now.line, count))
        entry = add_entry(part, module, kind);
    entry->is_pixels = true;
    if (bytes)
        add_bytes(entry, bytes, count);
    else
        entry->count += count;
    part->data_bytes += count;
    part->drawing_has_data = true;
}

static log_entry_t *add_pin(traffic_log_t *log, const module_t *module, logged_kind_t kind, bool already)
{
    log_part_t *part = part_with_room(log, module);
    log_entry_t *entry = add_entry(part, module, kind);
    entry->already = already;
    part->drawing_has_settings = true;
    log->settings_commands++;
    return entry;
}

void log_reset(traffic_log_t *log, const module_t *module, bool is_low, bool already)
{
    add_pin(log, module, LOGGED_RESET, already)->count = is_low;
}

void log_rail(traffic_log_t *log, const module_t *module, rail_t rail, int32_t mv, bool already)
{
    log_entry_t *entry = add_pin(log, module, LOGGED_RAIL, already);
    entry->rail = (uint8_t)rail;
    entry->count = (uint64_t)mv;
}

const log_entry_t *log_entry_of(const log_part_t *part, uint64_t byte_index)
{
    for (const log_entry_t *entry = part->entries; entry < part->entries + part->count; entry++)
        if (byte_index - entry->at.byte_index < log_kept_bytes(entry))
            return entry;
    return NULL;
}
