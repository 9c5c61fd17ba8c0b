#include "emu/cause/trial.h"

#include <string.h>

/* A replay takes no more data than this many times the size of the RAM. */
enum { PICTURES_REPLAYED = 6 };

static void move_module_to(module_t *module, moment_t at)
{
    at.time_ps = longer(at.time_ps, module->time.now.time_ps);
    module->time.now = at;
    module_catch_up(module);
}

static void end_data_run(trial_t *trial)
{
    if (trial->run_length && trial->run_length <= LOGGED_BYTES && !trial->pointer_was_set)
        trial->stray_runs++;
    else if (trial->run_length)
        trial->pictures++;
    trial->run_length = 0;
}

static void note_command_byte(trial_t *trial, bool is_opcode, uint8_t byte, parsed_t parsed, bool is_guess)
{
    moment_t now = trial->module.time.now;
    if (is_opcode) {
        end_data_run(trial);
        trial->pointer_was_set = command_draws(parsed.command);
    }
    if (is_opcode && trial->command_count < MAX_TAKEN_COMMANDS)
        trial->commands[trial->command_count++] =
            (taken_command_t){.at = now, .command = parsed.command, .pictures = trial->pictures};
    else if (!trial->command_count || trial->command_count == MAX_TAKEN_COMMANDS)
        return;
    taken_command_t *taken = &trial->commands[trial->command_count - 1];
    taken->sent.bytes[taken->sent.count++] = byte;
    taken->crosses_lines |= now.line != taken->at.line;
    taken->has_guess |= is_guess;
}

static void send_pixels(trial_t *trial, const uint8_t *bytes, size_t count)
{
    trial->run_length += count;
    for (ram_block_t block; count; bytes += block.bytes, count -= block.bytes) {
        block.bytes = 1;
        if (module_begin_pixels(&trial->module, bytes, count))
            module_store(&trial->module, bytes, count, 0, &block);
    }
}

static void send_byte(trial_t *trial, uint64_t index, bool dc, uint8_t byte, bool is_guess)
{
    module_t *module = &trial->module;
    restart_t *restart = trial->restart_count ? &trial->restarts[trial->restart_count - 1] : NULL;
    module->time.now.byte_index = index - 1;
    if (!module_hears(module, 1))
        return;
    if (restart && !restart->next_byte.byte_index)
        restart->next_byte = (moment_t){module->time.now.time_ps, index, module->time.now.line};
    if (chip_takes_as_pixels(&module->chip, dc)) {
        send_pixels(trial, &byte, 1);
        return;
    }
    bool is_opcode = !chip_takes_as_parameter(&module->chip, dc);
    if (is_guess && !is_opcode)
        check_unknown_parameter(&module->checker);
    note_command_byte(trial, is_opcode, byte, module_write_command(module, dc, byte), is_guess);
}

/* New commands would get lines of their own. A parameter that was sent at the wrong level would join its opcode. */
static uint32_t line_of_edit(const trial_t *trial, const edit_t *edit)
{
    if (!trial->module.chip.parser.command || !trial->command_count)
        return edit->removed ? edit->at.line : NEW_LINE;
    const log_entry_t *entry = edit->removed ? log_entry_of(trial->log, edit->at.byte_index) : NULL;
    bool changes_level = entry && (entry->kind == LOGGED_DATA) != (edit->data_mask & 1);
    return changes_level ? trial->commands[trial->command_count - 1].at.line : edit->at.line;
}

/* Sends what the edits put before the byte with that index. Gives whether that byte itself stays. */
static bool apply_edits(trial_t *trial, uint64_t index)
{
    bool stays = true;
    for (unsigned n = 0; n < trial->edit_count; n++) {
        const edit_t *edit = trial->edits[n];
        if (edit->at.byte_index > index)
            continue;
        stays &= index - edit->at.byte_index >= edit->removed;
        if (trial->applied_mask >> n & 1)
            continue;
        uint32_t line = trial->module.time.now.line;
        trial->applied_mask |= 1U << n;
        trial->module.time.now.line = line_of_edit(trial, edit);
        for (unsigned i = 0; i < edit->count; i++)
            send_byte(trial, edit->at.byte_index + (i < edit->removed ? i : 0), edit->data_mask >> i & 1,
                      edit->bytes[i], false);
        trial->module.time.now.line = line;
    }
    return stays;
}

/* The log does not have the rest of a long run, so bytes that are just as blank stand in for it. */
static void send_rest_of_run(trial_t *trial, const log_entry_t *entry)
{
    uint8_t bytes[1024];
    uint64_t most = PICTURES_REPLAYED * (uint64_t)ram_bytes(trial->module.chip.controller);
    uint64_t count = entry->count - LOGGED_BYTES, room = most - trial->data_bytes;
    memset(bytes, entry->is_blank ? 0 : 0x55, sizeof bytes);
    trial->module.time.now.byte_index = entry->at.byte_index + LOGGED_BYTES - 1;
    if (count > room) {
        check_data_is_missing(&trial->module.checker);
        count = room;
    }
    trial->data_bytes += count;
    for (size_t piece; count && module_hears(&trial->module, 1); count -= piece) {
        piece = count < sizeof bytes ? (size_t)count : sizeof bytes;
        send_pixels(trial, bytes, piece);
    }
}

static bool is_plain_data(const trial_t *trial, const log_entry_t *entry)
{
    for (unsigned n = 0; n < trial->edit_count; n++)
        if (trial->edits[n]->at.byte_index < entry->at.byte_index + LOGGED_BYTES &&
            (!(trial->applied_mask >> n & 1) ||
             trial->edits[n]->at.byte_index + trial->edits[n]->removed > entry->at.byte_index))
            return false;
    return entry->kind == LOGGED_DATA && trial->module.is_awake && chip_takes_as_pixels(&trial->module.chip, true);
}

static void send_entry(trial_t *trial, const log_entry_t *entry)
{
    unsigned kept = log_kept_bytes(entry);
    trial->module.time.now.byte_index = entry->at.byte_index - 1;
    if (is_plain_data(trial, entry))
        send_pixels(trial, entry->bytes, kept);
    else
        for (unsigned i = 0; i < kept; i++)
            if (apply_edits(trial, entry->at.byte_index + i))
                send_byte(trial, entry->at.byte_index + i, entry->kind == LOGGED_DATA, entry->bytes[i],
                          entry->is_guess);
    if (entry->count > LOGGED_BYTES)
        send_rest_of_run(trial, entry);
}

static void note_restart(trial_t *trial, const log_entry_t *entry)
{
    bool has_heard = !trial->restart_count || trial->restarts[trial->restart_count - 1].next_byte.byte_index;
    if (!chip_is_listening(&trial->module.chip) || !has_heard)
        return;
    if (trial->restart_count == MAX_RESTARTS)
        memmove(trial->restarts, trial->restarts + 1, --trial->restart_count * sizeof *trial->restarts);
    trial->restarts[trial->restart_count++] =
        (restart_t){.at = entry->at, .is_power = entry->kind == LOGGED_RAIL, .settings = trial->module.chip.settings};
}

static void replay_entry(trial_t *trial, const log_entry_t *entry)
{
    module_t *module = &trial->module;
    move_module_to(module, entry->at);
    if (entry->follows_drop)
        check_data_is_missing(&module->checker);
    if (entry->kind == LOGGED_COMMANDS || entry->kind == LOGGED_DATA) {
        send_entry(trial, entry);
        return;
    }
    module_end_pixels(module);
    if (entry->kind == LOGGED_MISSING_DATA) {
        check_data_is_missing(&module->checker);
    } else if (entry->kind == LOGGED_RESET) {
        if (entry->count)
            note_restart(trial, entry);
        module_set_reset(module, entry->count, entry->already);
    } else {
        if (entry->rail == RAIL_VDD && !entry->count)
            note_restart(trial, entry);
        module_set_rail(module, entry->rail, (int32_t)entry->count, entry->already);
    }
}

static void start_module(trial_t *trial)
{
    const log_part_t *log = trial->log;
    check_subject_t subject = trial->real->checker.subject;
    trial->config = *subject.config;
    trial->config.assume_init |= log->has_settings;
    subject.config = &trial->config;
    subject.texts = NULL;
    module_init(&trial->module, subject);
    check_copy_input_traits(&trial->module.checker, &trial->real->checker);
    if (log->has_settings)
        module_take_state(&trial->module, log->entries[0].at.time_ps, log->supplies, &log->settings);
}

void trial_run(trial_t *trial, const edit_t *const *edits, unsigned edit_count)
{
    module_t *module = &trial->module;
    trial->edits = edits;
    trial->edit_count = edit_count;
    trial->command_count = trial->restart_count = trial->pictures = trial->stray_runs = trial->applied_mask = 0;
    trial->data_bytes = trial->run_length = 0;
    trial->pointer_was_set = false;
    start_module(trial);
    for (unsigned i = 0; i < trial->log->count; i++)
        replay_entry(trial, &trial->log->entries[i]);
    moment_t end = trial->reaches_present ? trial->real->time.now : module->time.now;
    apply_edits(trial, end.byte_index + 1);
    module_end_pixels(module);
    move_module_to(module, end);
    if (!trial->reaches_present)
        check_cut_short(&module->checker);
    check_diagnose(&module->checker);
}
