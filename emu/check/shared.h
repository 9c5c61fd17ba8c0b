/* What the checker's files share. Nothing outside this folder includes it. */
#ifndef OLEDEMU_CHECK_SHARED_H
#define OLEDEMU_CHECK_SHARED_H

#include "emu/check/check.h"
#include "emu/wording.h"

/* ---- Reporting ---- */

#define ABOUT(...) (&(const about_t){.rule = __VA_ARGS__})

/* report(checker, ABOUT(rule, ...), format, ...), where the text is the message, a newline, and the fix. The text's
 * arguments are not evaluated for a repeat, which is why this is a macro. */
#define report(checker, about, ...) (is_repeat(checker, about) ? (void)0 : report_anew(checker, about, __VA_ARGS__))

static inline bool is_repeat(checker_t *checker, const about_t *about)
{
    return findings_repeat(&checker->findings, about);
}

void report_anew(checker_t *checker, const about_t *about, const char *format, ...) PRINTF_LIKE(3);

static inline bool has_finding(const checker_t *checker, rule_id_t rule)
{
    return findings_find(&checker->findings, rule);
}

/* ---- Short names for what it looks at ---- */

static inline const chip_t *chip_of(const checker_t *checker)
{
    return checker->subject.chip;
}

static inline const controller_t *controller_of(const checker_t *checker)
{
    return checker->subject.chip->controller;
}

static inline const panel_t *panel_of(const checker_t *checker)
{
    return &checker->subject.glass->panel;
}

static inline const uint8_t *registers_of(const checker_t *checker)
{
    return checker->subject.chip->settings.reg;
}

static inline const settings_t *recommended_of(const checker_t *checker)
{
    return &checker->subject.glass->recommended;
}

static inline moment_t moment_now(const checker_t *checker)
{
    return checker->subject.time->now;
}

static inline ps_t time_now(const checker_t *checker)
{
    return checker->subject.time->now.time_ps;
}

static inline moment_t next_byte(const checker_t *checker)
{
    moment_t at = moment_now(checker);
    at.byte_index++;
    return at;
}

static inline occasion_t occasion_now(const checker_t *checker)
{
    return (occasion_t){true, moment_now(checker)};
}

/* The time since something that has not happened is very long. */
static inline ps_t time_since(const checker_t *checker, occasion_t occasion)
{
    return time_now(checker) - (occasion.has_come ? occasion.at.time_ps : PS_NEVER);
}

static inline bool glass_is_lit_now(const checker_t *checker)
{
    return glass_is_lit(chip_of(checker), &chip_of(checker)->settings);
}

/* With no clock, an interval that has no wait in it is of unknown length. */
static inline bool is_unknown_gap(const checker_t *checker, ps_t elapsed_ps)
{
    const check_subject_t *subject = &checker->subject;
    return subject->config->unknown_gaps || (!elapsed_ps && !subject->time->byte_ps && !subject->wire->probed);
}

static inline bool is_cut_short(const checker_t *checker)
{
    return checker->run.cut_after == moment_now(checker).byte_index + 1;
}

/* ---- checker.c: the one place where memory is cleared ---- */

void forget_registers(checker_t *checker);
void forget_power_up(checker_t *checker);

/* ---- advice.c ---- */

/* A fix, as a machine applies it and as a message shows its bytes. */
typedef struct {
    edit_t edit;
    words_t bytes;
} advice_t;

/* These change the command that set the register, or add one where the init ends. */
advice_t advise_settings(const checker_t *checker, const settings_t *present, const settings_t *wanted);
advice_t advise_value(const checker_t *checker, register_id_t id, unsigned value);
advice_t advise_recommended(const checker_t *checker, register_id_t id);

/* These put a command before the byte at that moment. */
advice_t advise_value_before(const checker_t *checker, moment_t at, register_id_t id, unsigned value);
advice_t advise_action_before(const checker_t *checker, moment_t at, action_t action);

/* Puts other bytes, or none, in place of the command that has just been executed. */
advice_t advise_instead(const checker_t *checker, const uint8_t *bytes, unsigned count);

/* Switches the display off before the command that has just been executed, and on after it. */
advice_t advise_while_off(const checker_t *checker);

/* The bytes of the command that sets a register, or that has an action: "AF", "2E". */
words_t value_bytes(const checker_t *checker, register_id_t id, unsigned value);
words_t action_opcode(const checker_t *checker, action_t action);

/* Where the register was set. If it never was, that is where the display was switched on. */
const moment_t *set_at(const checker_t *checker, register_id_t id);

/* ---- Between the other files ---- */

/* opcodes.c */
void check_undefined(checker_t *checker, uint8_t opcode);
void note_undefined(checker_t *checker, uint8_t opcode);
void diagnose_driver(checker_t *checker);

/* other_panels.c: a built-in panel that is like this one, but whose glass starts at that column; or NULL. */
const panel_t *panel_from_column(const checker_t *checker, unsigned column);

/* fields.c */
void check_fields(checker_t *checker, const command_t *command);

/* scroll.c */
void check_scroll_command(checker_t *checker, const command_t *command, const settings_t *before);
void check_scroll_access(checker_t *checker);

/* streams.c and windows.c */
void note_pointer_command(checker_t *checker, const command_t *command);
void check_window_command(checker_t *checker, const command_t *command);
void check_stream_end(checker_t *checker);
void check_window_end(checker_t *checker);
void check_burst_end(checker_t *checker);
void report_column_offset(checker_t *checker, const moment_t *at, unsigned column);
void update_drawing_map(checker_t *checker);
unsigned window_span(const checker_t *checker, register_id_t start);
advice_t advise_window(const checker_t *checker, moment_t at);
bool is_mode_assumed(const checker_t *checker);

/* updates.c */
uint8_t remap_tag(const checker_t *checker);
unsigned count_unwritten(const checker_t *checker, const glass_map_t *map);
edit_t clearing_edit(const checker_t *checker);

/* modulation.c */
void note_register_change(checker_t *checker, register_id_t id, uint8_t old_value);
bool is_register_modulated(const checker_t *checker, register_id_t id);

/* Whether the host keeps the scan on a few rows, now or between frames. It then writes the RAM in the scan's order. */
bool is_scan_parked(const checker_t *checker);

/* rails.c, reset.c and switching.c */
ps_t wait_ps(const checker_t *checker, wait_id_t id);
void check_wait(checker_t *checker, wait_id_t id, ps_t elapsed_ps, const moment_t *at);
void check_rail_order(checker_t *checker);
void check_last_pulse(checker_t *checker);
void check_switching(checker_t *checker, const command_t *command, const settings_t *before);
void diagnose_reset(checker_t *checker);
void diagnose_supplies(checker_t *checker, const settings_t *seen);

/* pins.c and signals.c */
const char *pin_name(uint32_t pin);
const char *why_signals_unchecked(const checker_t *checker, rule_id_t rule);

/* timing.c and touch.c */
bool follows_from_fast_clock(const checker_t *checker, const finding_t *finding);
void report_slow_touch_clock(checker_t *checker);

/* The diagnosis. diagnose_bus() gives true if the chip hears only nonsense, so that there is no more to say. */
bool diagnose_bus(checker_t *checker);
void diagnose_i2c(checker_t *checker);
bool explain_i2c_silence(checker_t *checker);
bool has_called_on_i2c(const checker_t *checker);
void diagnose_dark(checker_t *checker, const settings_t *seen);
void diagnose_wiring(checker_t *checker, const settings_t *seen, const glass_map_t *map);
void diagnose_drive(checker_t *checker, const settings_t *seen);
void diagnose_contents(checker_t *checker, const settings_t *seen, const glass_map_t *map);

#endif
