/* The checker holds every rule. It is told of each command, run of data, reset and rail, and it only reads the chip.
 * A call says whether it comes before or after the chip has acted. */
#ifndef OLEDEMU_CHECK_H
#define OLEDEMU_CHECK_H

#include "controllers/ft6336u.h"
#include "emu/check/memory.h"
#include "emu/wire/wire.h"

#include <string.h>

typedef struct {
    moment_t now;
    ps_t byte_ps; /* on the wire; 0 with no clock */
} timeline_t;

static inline bool is_timed(const timeline_t *timeline)
{
    return timeline->now.time_ps || timeline->byte_ps;
}

/* What the checker looks at. The owner sets these again after it has copied a checker. */
typedef struct {
    const timeline_t *time;
    const chip_t *chip;
    const glass_t *glass;
    const oledemu_config_t *config;
    const wire_t *wire;
    const ft6336u_t *touch;
    finding_text_t *texts; /* TEXT_SLOTS of them, or NULL if no texts are wanted */
} check_subject_t;

typedef struct {
    check_subject_t subject;
    glass_map_t drawing; /* of the RAM that a driver for this glass draws in */
    whole_run_t run;
    since_reset_t since_reset;
    findings_t findings;
    since_power_up_t since_power_up;
} checker_t;

static inline bool controller_tolerates(const controller_t *controller, uint8_t opcode)
{
    return controller->tolerated.count && memchr(controller->tolerated.bytes, opcode, controller->tolerated.count);
}

/* Whether a driver sends this command as a part of drawing. It may be NULL. */
static inline bool command_draws(const command_t *command)
{
    return command && (command_moves_pointer(command) || command->action == ACTION_WRITE_RAM);
}

/* ---- checker.c ---- */

/* The subject has to be set first. */
void checker_init(checker_t *checker);

/* The chip has been given the settings of an init that the input does not have. */
void check_assumed_init(checker_t *checker);

/* The input is source code, so it cannot have missed the init. */
void check_is_source_code(checker_t *checker);

/* Takes over what another checker has been told of the kind of its input. */
void check_copy_input_traits(checker_t *checker, const checker_t *other);

/* Something that the input does not have may have been sent here. No finding is made after this. */
void check_gap(checker_t *checker);

/* A front end that runs the host's firmware has found a fault in that. */
void check_host_fault(checker_t *checker, rule_id_t rule, uint32_t detail, const char *message, const char *fix);

/* The input ends here, although the host went on. */
void check_cut_short(checker_t *checker);

/* Adds the diagnosis to the findings. findings_drop_diagnosis() has to come before anything more is told. */
void check_diagnose(checker_t *checker);

/* Whether a finding is listed. Some need time to have passed, and some only say again that the clock is fast. */
bool check_is_listed(const checker_t *checker, const finding_t *finding);

/* How much of what follows a fault garbles: the pixels, what a driver sends, or every byte on the bus. */
typedef enum { REACH_NONE, REACH_RAM, REACH_DRIVER, REACH_BUS } reach_t;

reach_t check_reach(const finding_t *finding);

/* Whether a finding follows from a fault that has a reach. */
bool check_accounts_for(const checker_t *checker, const finding_t *root, const finding_t *finding);

/* What a rule cites on this panel. */
words_t check_source(const checker_t *checker, rule_id_t rule);

/* Why the input could not show that rule, or NULL if it could. */
const char *check_why_unchecked(const checker_t *checker, rule_id_t rule);

/* ---- Power and reset. `already` marks the state in which a capture finds a pin. ---- */

void check_rail_appears(checker_t *checker, rail_t rail);                         /* after it is taken over */
void check_rail_moves(checker_t *checker, rail_t rail, int32_t mv, bool already); /* before */
void check_rail_has_moved(checker_t *checker);
void check_reset_moves(checker_t *checker, bool is_low, bool already); /* before */

/* Before the first byte after a rail or RES# has moved, and before every byte that the chip does not hear. */
void check_wakes(checker_t *checker, size_t count);

/* ---- Commands and data ---- */

void check_opening(checker_t *checker, bool dc, const uint8_t *bytes, size_t count); /* before the first few bytes */
void check_opcode_comes(checker_t *checker, uint8_t opcode);                         /* before */
void check_command_byte(checker_t *checker, uint8_t byte, parsed_t parsed, const settings_t *before);
void check_unknown_parameter(checker_t *checker); /* before a guess is put in its place */

void check_data_refused(checker_t *checker, ram_access_t access);
void check_data_begins(checker_t *checker, bool is_first); /* before; the first since check_data_ends() or not */
void check_data_is_lost(checker_t *checker);               /* before, if the pointer is outside the RAM */
void check_data_block(checker_t *checker, const ram_block_t *block);
void check_data_ends(checker_t *checker);
void check_data_is_missing(checker_t *checker); /* from the input */
void check_ram_read(checker_t *checker);
void check_read_on_serial_bus(checker_t *checker, bool dc);

static inline bool check_wants_opening(const checker_t *checker)
{
    return checker->run.commands + checker->run.data < sizeof checker->run.opening;
}

/* ---- What the chip does by itself ---- */

void check_outputs_come_on(checker_t *checker);
void check_scrolled(checker_t *checker, unsigned first_cell, unsigned count, unsigned up);

/* ---- The buses ---- */

ac_limits_t check_limits(const checker_t *checker, device_t device);

/* Fills in the intervals under which the wire has to tell. Gives whether the declared clock may break a limit. */
bool check_wire_limits(const checker_t *checker, ps_t limit_ps[DEVICE_COUNT][AC_COUNT]);
void check_declared_clock(checker_t *checker, device_t device);
void check_shortfall(checker_t *checker, device_t device, const shortfall_t *shortfall, moment_t at);
void check_wire_fault(checker_t *checker, device_t device, wire_fault_t fault, unsigned bits, moment_t at);
void check_signals(checker_t *checker, const pin_signal_t *signals, size_t count);

void check_i2c_address(checker_t *checker, uint8_t address, bool is_strapped_by_dc); /* the display's own */
void check_i2c_call(checker_t *checker, uint8_t address, bool has_payload);
void check_i2c_control(checker_t *checker, uint8_t control, bool is_first);
void check_i2c_write_ends(checker_t *checker, uint64_t count, uint8_t last_control);
void check_i2c_read_begins(checker_t *checker);
void check_i2c_status_read(checker_t *checker, bool wants_ram);

/* What a capture shows of the real display's answer. */
void check_i2c_refused(checker_t *checker, bool has_payload);
void check_i2c_acknowledged(checker_t *checker);
void check_forgets_traffic(checker_t *checker); /* it has turned out that the chip heard none of it */

void check_touch_reset_moves(checker_t *checker, bool is_low, bool already); /* before */
void check_touch_call(checker_t *checker, bool is_read);
void check_touch_read_only(checker_t *checker, uint8_t address);

/* ---- What the checker knows of the picture ---- */

/* The settings as the eye sees their effect. They differ from the chip's only in registers that the host keeps
 * changing every frame or so. */
settings_t check_seen_settings(const checker_t *checker);

/* Whether the host keeps changing registers or pixels every frame or so. */
bool check_is_modulated(const checker_t *checker);
bool are_registers_modulated(const checker_t *checker);

double check_update_hz(const checker_t *checker);

static inline bool check_is_written(const checker_t *checker, unsigned cell)
{
    return checker->since_power_up.tags[cell] & TAG_REMAP;
}

/* When the first init ended; or NULL if it has not. */
const moment_t *check_end_of_init(const checker_t *checker);

/* ---- advice.c ---- */

/* Appends whole commands that take the registers from one state to the other. The pointer is left out, and the display
 * is switched last. */
void edit_add_settings(edit_t *edit, const controller_t *controller, const settings_t *from, const settings_t *to);
void edit_add_command(edit_t *edit, const controller_t *controller, command_bytes_t command);

#endif
