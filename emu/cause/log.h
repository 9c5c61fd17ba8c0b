/* A short record of what the chip was sent, from which the search for causes replays it.
 *
 * Its size is fixed. It keeps every command that changes a setting, but only the first few pictures, and of those only
 * the first bytes of each run. When it is full, a second part follows the most recent traffic. */
#ifndef OLEDEMU_CAUSE_LOG_H
#define OLEDEMU_CAUSE_LOG_H

#include "emu/module.h"

typedef enum { LOGGED_COMMANDS, LOGGED_DATA, LOGGED_MISSING_DATA, LOGGED_RESET, LOGGED_RAIL } logged_kind_t;

enum { LOGGED_BYTES = 1 + MAX_PARAMS, LOG_ENTRIES = 320 };

typedef struct {
    moment_t at;    /* of the first byte */
    uint64_t count; /* of bytes; for a reset, whether RES# is low; for a rail, its millivolts */
    uint8_t kind;   /* logged_kind_t */
    uint8_t rail;
    bool already;      /* a capture found the pin in this state */
    bool is_blank;     /* every byte is 0 */
    bool is_pixels;    /* it is data, and not the parameters of a command */
    bool is_guess;     /* the input does not have these values */
    bool follows_drop; /* some drawing before it has been dropped */
    uint8_t bytes[LOGGED_BYTES];
} log_entry_t;

typedef struct {
    bool has_settings; /* it begins in the middle of the run, with these settings and supplies */
    settings_t settings;
    supplies_t supplies;
    bool is_full;
    unsigned count;
    uint64_t data_bytes;

    /* The entries from this one on are one piece of drawing: commands that move the pointer, and then data. */
    unsigned drawing_start;
    bool drawing_has_data, drawing_has_settings, has_dropped;
    log_entry_t entries[LOG_ENTRIES];
} log_part_t;

typedef struct {
    uint64_t settings_commands; /* how many commands have done more than move the pointer */
    log_part_t opening, recent;
} traffic_log_t;

/* Each of these comes just before the module is given the same thing. A zeroed log is ready for them. */
void log_command_byte(traffic_log_t *log, const module_t *module, bool dc, uint8_t byte, bool is_guess);
void log_data(traffic_log_t *log, const module_t *module, const uint8_t *bytes, size_t count); /* NULL if missing */
void log_reset(traffic_log_t *log, const module_t *module, bool is_low, bool already);
void log_rail(traffic_log_t *log, const module_t *module, rail_t rail, int32_t mv, bool already);

/* How many bytes of an entry the log has the values of. */
static inline unsigned log_kept_bytes(const log_entry_t *entry)
{
    return entry->kind > LOGGED_DATA ? 0 : entry->count < LOGGED_BYTES ? (unsigned)entry->count : LOGGED_BYTES;
}

/* The entry that has the value of the byte with that index, or NULL. */
const log_entry_t *log_entry_of(const log_part_t *part, uint64_t byte_index);

#endif
