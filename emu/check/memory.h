/* What the checker remembers. Only this folder reads or writes it.
 *
 * It is kept in three structs, by how long it holds. checker.c clears each of them as a whole, and nothing else does.
 * Zero is the right starting value of every member. */
#ifndef OLEDEMU_CHECK_MEMORY_H
#define OLEDEMU_CHECK_MEMORY_H

#include "emu/check/findings.h"
#include "emu/glass/glass.h"

/* A moment that may not have come yet. */
typedef struct {
    bool has_come;
    moment_t at;
} occasion_t;

/* The command that last set a register. */
typedef struct {
    moment_t at;
    uint8_t length; /* 0 if no command has */
    bool has_spare_bits;
    bool is_unknown; /* the input does not have its value */
} setter_t;

/* How a register has been changing while the glass is scanned. */
typedef struct {
    ps_t changed_ps, turned_ps; /* a turn is a change in the other direction than the last */
    ps_t lead_ps;               /* by how long `usual` has been in force for longer than the other values together */
    uint8_t turns;              /* in a row, with short gaps */
    uint8_t usual;
    bool has_risen;
} modulation_t;

/* Data bytes with no command between them. Lengths are in column addresses. */
typedef struct {
    uint64_t length;
    uint8_t page, column;
    bool page_is_chosen, column_is_chosen; /* by the commands just before */
    bool mixes_modes;                      /* the last of them, `opcode`, is meant for another addressing mode */
    uint8_t opcode;
    uint8_t stray_of; /* the undefined opcode whose parameter has set the column, or 0 */
    moment_t at;
} stream_t;

/* Data bytes with no command and no pause between them. */
typedef struct {
    uint64_t length;
    bool is_aligned; /* it began at the start of the window */
    moment_t at;
} burst_t;

typedef struct {
    moment_t at;
    uint8_t first, last; /* as they were sent */
} window_command_t;

/* ---- Cleared by RES# and by VDD, as the registers are ---- */

typedef struct {
    setter_t set_by[REG_COUNT];
    moment_t command_at; /* of the last opcode */
    uint8_t opcode;
    bool opcode_is_undefined;
    uint8_t undefined_before; /* the opcode before that one, if the chip does not have it; else 0 */
    occasion_t drawing_began; /* the first of the last commands, if those only move the pointer or open the RAM */
    occasion_t end_of_init;   /* the command that first switches the display on, or that pixels first follow */

    bool is_configured, was_asked_on, was_lit, has_data;
    bool pump_has_run; /* since the display was switched on */
    occasion_t ignored_on;
    bool has_lost_bytes; /* the chip has dropped some, or has taken them for control bytes */
    uint64_t init_data;  /* 1 + the data bytes sent when an init last began; 0 once the display is switched off */
    const controller_t *pump_command_of; /* another chip, whose command for the pump has been sent */
    occasion_t switched_off;
    unsigned short_switch_offs;

    modulation_t modulation[REG_COUNT];
    uint8_t most_rows; /* in a frame, since the multiplex ratio began to be modulated */

    stream_t stream;
    burst_t burst, odd_burst; /* the second is the last one that was a little longer or shorter than the window */
    ps_t data_ended_ps;
    moment_t pointer_at;
    window_command_t column_window, page_window;
    bool window_is_open;
    uint64_t window_length;
    unsigned offset_streams;

    occasion_t shift;
    bool has_scrolled_since_write;
} since_reset_t;

/* ---- Cleared by VDD, as the RAM is ---- */

/* A cell's tag is 0 until it is written. Then it holds the remap and the update that the cell was written in. */
enum { TAG_REMAP = 0x07, TAG_UPDATE = 0x38, TAG_NEXT_UPDATE = 0x08, TAG_PROBE = 0x40, TAG_BEFORE_RESET = 0x80 };

typedef struct {
    bool was_reset;
    bool has_scrolled;
    bool was_low_at_power_up;
    occasion_t reset_fell, reset_rose;
    bool pulse_is_unchecked;

    uint8_t update_tag;
    uint64_t update_bytes;
    ps_t update_began_ps, writing_began_ps, picture_changed_ps;
    uint64_t picture_hash;

    /* One shown cell that is not blank is followed, so that it costs one look to know that the picture is not blank. */
    bool has_lit_cell, is_blank;
    unsigned lit_cell;
    ps_t blank_ps, blank_written_ps, longest_pause_ps;

    /* Another cell is followed to see how often the host writes the same place. */
    unsigned last_cell, probe_cell, quick_rewrites;
    ps_t probe_ps;

    uint8_t tags[MAX_RAM_BYTES];
} since_power_up_t;

/* ---- Never cleared ---- */

enum { ADDRESS_CALLED = 1, ADDRESS_WRITTEN = 2 };

typedef struct {
    uint8_t called[128]; /* what the host has done at each address */
    uint8_t address;     /* the display's, or 0 until it is known */
    bool is_strapped_by_dc;
    bool last_was_lone_control;
    uint64_t longest_transfer;
    occasion_t first_refusal;
    uint64_t refusals;
    bool has_acknowledged, refused_a_payload;
} i2c_memory_t;

/* A rail has moved before its turn. That is a fault only if the other rail does not move at the same instant. */
typedef struct {
    bool is_pending[RAIL_COUNT];
    bool is_going_off;
    moment_t at;
} rail_order_t;

typedef struct {
    uint64_t commands, data; /* bytes that reached the chip */
    uint64_t pixel_like_commands;
    uint8_t opening[16]; /* the first bytes, whatever their D/C# */
    bool opens_with_data;
    moment_t first_at;
    uint8_t undefined[32]; /* a bit for each opcode seen that the chip does not have */
    occasion_t first_undefined;
    bool lacks_pixels; /* the input does not have all that were sent */
    bool is_source_code;
    bool has_volts;
    uint64_t cut_after; /* 1 + the number of bytes after which the input was cut short; or 0 */

    bool was_powered, was_lit, is_off_on_purpose;
    occasion_t on_without_voltage;
    bool rail_is_seen[RAIL_COUNT], reset_is_seen;
    occasion_t rail_moved[RAIL_COUNT], pump_stopped, last_reset, missed_reset, touch_reset_fell;
    rail_order_t order;

    i2c_memory_t i2c;
    occasion_t first_early_dc;
    uint64_t early_dcs;

    uint64_t updates;
    ps_t first_update_ps, last_update_ps;
    unsigned tears, blinks;
} whole_run_t;

#endif
