/* The slips that people make, each with the edit that would undo it. */
#ifndef OLEDEMU_CAUSE_SLIPS_H
#define OLEDEMU_CAUSE_SLIPS_H

#include "emu/cause/trial.h"

typedef enum {
    SLIP_AS_FOUND, /* a finding names the slip already: a wrong value, or a command that was left out */
    SLIP_MISTYPED_OPCODE,
    SLIP_MISTYPED_PARAMETER,
    SLIP_DECIMAL_FOR_HEX,
    SLIP_HEX_FOR_DECIMAL,
    SLIP_PARAMETER_MISSING,
    SLIP_PARAMETER_EXTRA,
    SLIP_SENT_AS_DATA,
    SLIP_PARAMETER_AS_DATA,
    SLIP_PARAMETER_AS_COMMAND,
    SLIP_UNDONE_BY_RESET,
    SLIP_UNDONE_BY_POWER,
} slip_kind_t;

/* One finding, in the real module or in a trial. */
typedef struct {
    rule_id_t rule;
    uint32_t detail;
} finding_key_t;

static inline bool has_key(const finding_t *finding, finding_key_t key)
{
    return finding->rule == key.rule && finding->detail == key.detail;
}

typedef struct {
    slip_kind_t kind;
    moment_t at;
    edit_t edit;
    finding_key_t finding;     /* for SLIP_AS_FOUND */
    command_bytes_t sent;      /* the command as the chip took it */
    command_bytes_t meant;     /* and as it was meant */
    unsigned position;         /* of the byte in the command that the slip is about */
    const controller_t *other; /* a chip on which the command is right as it was sent, or NULL */
} slip_t;

typedef void (*slip_fn)(void *context, const slip_t *slip);

/* What the suggestions are made from. It is a copy, because trying one of them overwrites the trial. */
typedef struct {
    const log_part_t *log;
    const controller_t *controller;
    const settings_t *recommended;
    moment_t end; /* of the byte that would come next */
    unsigned command_count, restart_count;
    taken_command_t commands[MAX_TAKEN_COMMANDS];
    restart_t restarts[MAX_RESTARTS];

    void *context;
    slip_fn try_slip;
} suspects_t;

/* A stray parameter is small, so it runs as a command for the pointer or the start line, or as none. */
static inline bool command_is_deliberate(const command_t *command)
{
    return command && !command->last;
}

/* Fills in the suspects from a trial that had no edits. Then calls try_slip() with each slip that could have given that
 * traffic. */
void slips_suggest(suspects_t *suspects, const trial_t *trial, slip_fn try_slip, void *context);

#endif
