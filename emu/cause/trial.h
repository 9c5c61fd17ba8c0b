/* A trial replays the log on a spare module, with some edits, and says what came of it. */
#ifndef OLEDEMU_CAUSE_TRIAL_H
#define OLEDEMU_CAUSE_TRIAL_H

#include "emu/cause/log.h"

/* The line of a command that an edit has added. */
#define NEW_LINE UINT32_MAX

/* A command as the chip took it. */
typedef struct {
    moment_t at;
    const command_t *command; /* NULL if the chip does not have the opcode */
    command_bytes_t sent;     /* fewer than the command has, if it was cut short */
    bool crosses_lines;       /* its parameters are not all on the line of its opcode */
    bool has_guess;           /* the input does not have the value of one of them */
    unsigned pictures;        /* the number of runs of pixels before it */
} taken_command_t;

/* Whether pixels or another command of drawing come next. `end` is just past the last command. */
static inline bool leads_to_drawing(const taken_command_t *taken, const taken_command_t *end)
{
    const taken_command_t *next = taken + 1;
    return next == end || next->pictures != taken->pictures || next->at.line == NEW_LINE ||
           command_draws(next->command);
}

/* A reset or a loss of power, and the settings that it undid. */
typedef struct {
    moment_t at;
    moment_t next_byte; /* the first that the chip hears after it; the index is 0 if there is none */
    bool is_power;
    settings_t settings;
} restart_t;

enum { MAX_TAKEN_COMMANDS = 200, MAX_RESTARTS = 4 };

typedef struct {
    const module_t *real;
    const log_part_t *log;
    bool reaches_present; /* the log goes up to the real module's present moment */

    /* What the last replay has left. The module's findings include the diagnosis. */
    module_t module;
    unsigned command_count, restart_count;
    taken_command_t commands[MAX_TAKEN_COMMANDS];
    restart_t restarts[MAX_RESTARTS]; /* the last few */
    unsigned pictures;
    unsigned stray_runs; /* short runs of data, for which the pointer was not set */

    /* These are used while it replays. */
    const edit_t *const *edits;
    unsigned edit_count, applied_mask;
    uint64_t data_bytes, run_length;
    bool pointer_was_set;
    oledemu_config_t config;
} trial_t;

enum { MAX_TRIAL_EDITS = 8 };

/* Only edits of bytes can be tried. They count bytes as the real module does, and they must not overlap. */
void trial_run(trial_t *trial, const edit_t *const *edits, unsigned edit_count);

#endif
