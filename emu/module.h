/* A chip on its board, with the checker beside it. It takes whole bytes, RES# and the rails.
 *
 * The instance has one module for the real traffic, and another on which it tries fixes. */
#ifndef OLEDEMU_MODULE_H
#define OLEDEMU_MODULE_H

#include "emu/check/check.h"

typedef struct {
    timeline_t time;
    bool rail_is_switched[RAIL_COUNT]; /* by the host, and not simply supplied by the board */
    bool is_awake;                     /* a byte has been taken since a rail or RES# last moved */
    bool is_mode_assumed;              /* the addressing mode comes from an init that the input does not have */
    bool is_writing;                   /* the checker has not yet been told that the data has ended */
    settings_t before_command;
    chip_listener_t listener;
    chip_t chip;
    checker_t checker;
} module_t;

/* `subject` says what the module is part of. Its time and its chip are filled in here. */
void module_init(module_t *module, check_subject_t subject);

/* Sets the pointers inside a module again, after it has been copied. Nobody follows its rows afterwards. */
void module_link(module_t *module, check_subject_t subject);

/* Puts a module that has assumed its init into another state. */
void module_take_state(module_t *module, ps_t time_ps, supplies_t supplies, const settings_t *settings);

/* Puts the chip back into the state in which it started, because it has turned out to have heard nothing. */
void module_forget_traffic(module_t *module);

/* `already` marks the state in which a capture finds a pin. A rail of 0 mV is off. */
void module_set_rail(module_t *module, rail_t rail, int32_t mv, bool already);
void module_set_reset(module_t *module, bool is_low, bool already);

void module_scan(module_t *module);

/* Scans the rows that have begun by now. Whatever changes the picture calls this first. */
static inline void module_catch_up(module_t *module)
{
    if (module->chip.scan.row_end_ps <= module->time.now.time_ps)
        module_scan(module);
}

bool module_wake(module_t *module, size_t count);

/* Whether the chip hears the next bytes. If it does not, they are counted as lost. */
static inline bool module_hears(module_t *module, size_t count)
{
    return module->is_awake || module_wake(module, count);
}

/* Takes a byte that is not pixels, at the present time. */
parsed_t module_write_command(module_t *module, bool dc, uint8_t byte);

/* The byte that the panel's init has in the place of the parameter that is due. */
uint8_t module_guess_parameter(module_t *module);

/* Comes before pixels. If it gives false, the RAM is shut, and the first byte has been dropped. */
bool module_begin_pixels(module_t *module, const uint8_t *bytes, size_t count);

/* Stores as many of the bytes as go in one piece. Each of them takes `byte_ps`, from now. */
static inline void module_store(module_t *module, const uint8_t *bytes, size_t count, ps_t byte_ps, ram_block_t *block)
{
    if (!chip_pointer_is_in_ram(&module->chip))
        check_data_is_lost(&module->checker);
    chip_write_ram(&module->chip, bytes, count, block);
    module->time.now.time_ps += block->bytes * byte_ps;
    module->time.now.byte_index += block->bytes;
    check_data_block(&module->checker, block);
}

/* The input lacks these pixels. The RAM is left as it was, and the pointer moves past them. */
void module_skip_pixels(module_t *module, size_t count);

static inline void module_end_pixels(module_t *module)
{
    if (module->is_writing)
        check_data_ends(&module->checker);
    module->is_writing = false;
}

uint8_t module_read(module_t *module, bool dc);

#endif
