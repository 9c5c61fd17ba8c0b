#include "emu/cause/slips.h"

#include <string.h>

/* A driver draws every page in the same way, so only the first few commands that move the pointer are suspected. */
enum { SUSPECTED_POINTER_COMMANDS = 12, SUSPECTED_COMMANDS = 80 };

static slip_t slip_in(const taken_command_t *taken, slip_kind_t kind, unsigned position)
{
    slip_t slip = {.kind = kind, .at = taken->at, .sent = taken->sent, .meant = taken->sent, .position = position};
    slip.edit = (edit_t){.kind = EDIT_BYTES, .at = taken->at};
    slip.edit.at.byte_index += position;
    return slip;
}

/* Appends the bytes that follow, as far as they were sent with that level of D/C#. Gives whether there were enough. */
static bool extend_command(const suspects_t *suspects, command_bytes_t *command, uint64_t first_index, unsigned count,
                           bool dc)
{
    for (; command->count < count; command->count++) {
        uint64_t index = first_index + command->count;
        const log_entry_t *entry = log_entry_of(suspects->log, index);
        if (!entry || (entry->kind == LOGGED_DATA) != dc)
            return false;
        command->bytes[command->count] = entry->bytes[index - entry->at.byte_index];
    }
    return true;
}

static void suggest_other_byte(const suspects_t *suspects, const taken_command_t *taken, slip_kind_t kind,
                               unsigned position, unsigned byte)
{
    slip_t slip = slip_in(taken, kind, position);
    const log_entry_t *entry = log_entry_of(suspects->log, slip.edit.at.byte_index);
    const command_t *meant = position ? taken->command : command_find(suspects->controller, (uint8_t)byte);
    if (!entry || !meant || byte == taken->sent.bytes[position])
        return;
    slip.meant.bytes[position] = slip.edit.bytes[0] = (uint8_t)byte;
    slip.meant.count = slip.meant.count < 1 + meant->params ? slip.meant.count : (uint8_t)(1 + meant->params);
    extend_command(suspects, &slip.meant, taken->at.byte_index, 1U + meant->params,
                   suspects->controller->params_are_data);
    slip.edit.at.line = slip.at.line = entry->at.line;
    slip.edit.removed = slip.edit.count = 1;
    slip.edit.data_mask = entry->kind == LOGGED_DATA;
    suspects->try_slip(suspects->context, &slip);
}

static void suggest_wrong_bytes(const suspects_t *suspects, const taken_command_t *taken)
{
    bool is_table = taken->command && taken->command->action == ACTION_GRAY_TABLE;
    for (unsigned position = 0; position < (is_table ? 1 : taken->sent.count); position++) {
        unsigned byte = taken->sent.bytes[position];
        for (unsigned bit = 1; bit <= 0x80; bit <<= 1)
            suggest_other_byte(suspects, taken, position ? SLIP_MISTYPED_PARAMETER : SLIP_MISTYPED_OPCODE, position,
                               byte ^ bit);
        if (byte < 100)
            suggest_other_byte(suspects, taken, SLIP_DECIMAL_FOR_HEX, position, byte / 10 * 16 + byte % 10);
        if (position && byte / 16 < 10 && byte % 16 < 10)
            suggest_other_byte(suspects, taken, SLIP_HEX_FOR_DECIMAL, position, byte / 16 * 10 + byte % 16);
    }
}

/* Another chip that has this opcode with that many parameters, or NULL. */
static const controller_t *chip_with_count(const taken_command_t *taken, unsigned params)
{
    const controller_t *other;
    for (size_t i = 0; (other = controller_at(i)); i++) {
        const command_t *command = command_find(other, taken->sent.bytes[0]);
        if (command && command->params == params && command->action == taken->command->action &&
            command->fields[0].target == taken->command->fields[0].target)
            return other;
    }
    return NULL;
}

/* An init sets no scroll up, so a scroll is taken to be of the whole RAM. */
static command_bytes_t usual_form(const suspects_t *suspects, const command_t *command)
{
    settings_t usual = *suspects->recommended;
    usual.reg[REG_SCROLL_LAST_PAGE] = usual.reg[REG_SHIFT_LAST_PAGE] = (uint8_t)(suspects->controller->pages - 1);
    usual.reg[REG_SCROLL_LAST_COLUMN] = usual.reg[REG_SHIFT_LAST_COLUMN] = (uint8_t)(suspects->controller->columns - 1);
    return settings_encode_command(&usual, command);
}

static void suggest_missing(const suspects_t *suspects, const taken_command_t *taken, unsigned position, unsigned count)
{
    command_bytes_t usual = usual_form(suspects, taken->command);
    slip_t slip = slip_in(taken, SLIP_PARAMETER_MISSING, position);
    unsigned after = usual.count - position - count;
    const log_entry_t *before = log_entry_of(suspects->log, slip.edit.at.byte_index - 1);
    if (position + after > taken->sent.count || !before)
        return;
    memcpy(slip.edit.bytes, usual.bytes + position, count);
    memcpy(slip.meant.bytes + position, usual.bytes + position, count);
    memcpy(slip.meant.bytes + position + count, taken->sent.bytes + position, after);
    slip.meant.count = usual.count;
    slip.edit.count = (uint8_t)count;
    slip.edit.at.line = before->at.line;
    slip.edit.data_mask = suspects->controller->params_are_data ? (1U << count) - 1 : 0;
    slip.other = after ? NULL : chip_with_count(taken, position - 1);
    if (count == 1 || slip.other || position == 1)
        suspects->try_slip(suspects->context, &slip);
}

static void suggest_wrong_counts(const suspects_t *suspects, const taken_command_t *taken)
{
    unsigned params = taken->command->params;
    for (unsigned position = 1; position <= params; position++) {
        suggest_missing(suspects, taken, position, 1);
        if (position < params)
            suggest_missing(suspects, taken, position, params + 1 - position);
    }
    for (unsigned count = params + 1; params && count <= MAX_PARAMS && taken->sent.count > params; count++) {
        slip_t slip = slip_in(taken, SLIP_PARAMETER_EXTRA, 1 + params);
        slip.other = chip_with_count(taken, count);
        slip.edit.removed = count - params;
        if (!slip.other || !extend_command(suspects, &slip.sent, taken->at.byte_index, 1 + count,
                                           suspects->controller->params_are_data))
            continue;
        slip.edit.at.line = log_entry_of(suspects->log, slip.edit.at.byte_index)->at.line;
        if (!command_is_deliberate(command_find(suspects->controller, slip.sent.bytes[1 + params])))
            suspects->try_slip(suspects->context, &slip);
    }
}

static void suggest_parameters_at_other_level(const suspects_t *suspects, const taken_command_t *taken)
{
    bool dc = suspects->controller->params_are_data;
    slip_t slip = slip_in(taken, dc ? SLIP_PARAMETER_AS_COMMAND : SLIP_PARAMETER_AS_DATA, 1);
    unsigned params = taken->command->params;
    slip.meant.count = 1;
    if (!params || !extend_command(suspects, &slip.meant, taken->at.byte_index, 1 + params, !dc))
        return;
    memcpy(slip.edit.bytes, slip.meant.bytes + 1, params);
    slip.edit.at.line = log_entry_of(suspects->log, slip.edit.at.byte_index)->at.line;
    slip.edit.removed = slip.edit.count = (uint8_t)params;
    slip.edit.data_mask = dc ? (1U << params) - 1 : 0;
    suspects->try_slip(suspects->context, &slip);
}

/* Each number of whole commands that the data begins with is tried, if they end where a line does. A row of zeros
 * is pixels, but a lone 00 may be a command. */
static void suggest_sent_as_data(const suspects_t *suspects, const log_entry_t *entry)
{
    slip_t slip = {.kind = SLIP_SENT_AS_DATA, .at = entry->at, .edit = {.at = entry->at}};
    if (entry->is_blank && entry->count > 1)
        return;
    while (slip.edit.count < LOGGED_BYTES) {
        uint64_t index = entry->at.byte_index + slip.edit.count;
        command_bytes_t next = {0};
        const command_t *command =
            extend_command(suspects, &next, index, 1, true) ? command_find(suspects->controller, next.bytes[0]) : NULL;
        if (!command || !extend_command(suspects, &next, index, 1U + command->params, true))
            return;
        bool is_first = !slip.edit.count;
        const log_entry_t *last = log_entry_of(suspects->log, index + command->params);
        slip.meant = is_first ? next : slip.meant;
        edit_add_command(&slip.edit, suspects->controller, next);
        slip.edit.removed = slip.edit.count;
        if (index + next.count == last->at.byte_index + last->count || (!entry->at.line && is_first))
            suspects->try_slip(suspects->context, &slip);
    }
}

static void suggest_undone(const suspects_t *suspects, const restart_t *restart)
{
    slip_t slip = {.kind = restart->is_power ? SLIP_UNDONE_BY_POWER : SLIP_UNDONE_BY_RESET, .at = restart->at};
    settings_t after_reset, before = restart->settings;
    settings_reset(&after_reset, suspects->controller);
    for (unsigned is_on = 0; is_on <= restart->settings.reg[REG_DISPLAY_ON]; is_on++) {
        before.reg[REG_DISPLAY_ON] = (uint8_t)is_on;
        slip.edit = (edit_t){.at = restart->next_byte.byte_index ? restart->next_byte : suspects->end};
        edit_add_settings(&slip.edit, suspects->controller, &after_reset, &before);
        if (slip.edit.count)
            suspects->try_slip(suspects->context, &slip);
    }
}

/* A wrong byte in a loop is sent each time round, so one edit cannot undo it. */
static bool is_sent_in_a_loop(const suspects_t *suspects, const taken_command_t *taken)
{
    const taken_command_t *end = suspects->commands + suspects->command_count;
    for (const taken_command_t *other = suspects->commands; other < end && leads_to_drawing(taken, end); other++)
        if (other->pictures != taken->pictures && memcmp(&other->sent, &taken->sent, sizeof taken->sent) == 0)
            return true;
    return false;
}

static void copy_suspects(suspects_t *suspects, const trial_t *trial)
{
    suspects->log = trial->log;
    suspects->controller = trial->module.chip.controller;
    suspects->recommended = &trial->module.checker.subject.glass->recommended;
    suspects->end = trial->module.time.now;
    suspects->end.byte_index++;
    suspects->command_count = trial->command_count;
    suspects->restart_count = trial->restart_count;
    memcpy(suspects->commands, trial->commands, trial->command_count * sizeof *trial->commands);
    memcpy(suspects->restarts, trial->restarts, sizeof trial->restarts);
}

void slips_suggest(suspects_t *suspects, const trial_t *trial, slip_fn try_slip, void *context)
{
    const log_part_t *log = trial->log;
    copy_suspects(suspects, trial);
    suspects->try_slip = try_slip;
    suspects->context = context;
    unsigned pointer_commands = 0, commands = 0, runs = 0;
    bool has_lines = log->entries[0].at.line;
    for (unsigned i = 0; i < suspects->restart_count; i++)
        suggest_undone(suspects, &suspects->restarts[i]);
    for (const log_entry_t *entry = log->entries; entry < log->entries + log->count; entry++)
        if (entry->kind == LOGGED_DATA && (entry->at.line || !has_lines) && runs++ < SUSPECTED_COMMANDS)
            suggest_sent_as_data(suspects, entry);
    for (unsigned i = 0; i < suspects->command_count; i++) {
        /* The end of a log that began in the middle of the run is where something new has happened. */
        const taken_command_t *taken = &suspects->commands[log->has_settings ? suspects->command_count - 1 - i : i];
        bool draws = taken->command && command_moves_pointer(taken->command);
        if (taken->has_guess || (has_lines && !taken->at.line) ||
            (draws ? ++pointer_commands > SUSPECTED_POINTER_COMMANDS : ++commands > SUSPECTED_COMMANDS))
            continue;
        if (!draws || !is_sent_in_a_loop(suspects, taken))
            suggest_wrong_bytes(suspects, taken);
        if (!taken->command)
            continue;
        suggest_wrong_counts(suspects, taken);
        suggest_parameters_at_other_level(suspects, taken);
    }
}
