#include "emu/cause/odds.h"

#include <string.h>

enum {
    POINTS_OF_ERROR = 1000,
    POINTS_OF_WARNING = 100,
    POINTS_OF_PICTURE_NOTE = 40,
    POINTS_OF_NOTE = 15,

    POINTS_OF_WRONG_COMMAND = 20,
    POINTS_OF_MISSING_COMMAND = 24,
    POINTS_OF_COINCIDENCE = 10,
    POINTS_OF_SWALLOWING = 15,

    POINTS_OF_STRAY_DATA = 40,
    POINTS_OF_CROSSING_LINES = 25,
    POINTS_OF_SHARING_A_LINE = 20,
    POINTS_OF_IDLE_COMMAND = 10, /* it does nothing, or it is overruled before anything is drawn */
    POINTS_OF_REPEAT = 8,
    POINTS_OF_RARE_COMMAND = 8,
    POINTS_OF_UNUSUAL_VALUE = 2,
};

/* A setting that stays for longer than this has had its effect. */
#define LONGEST_INIT_PAUSE_PS (200 * PS_MS)

/* Whether the opcode that an edit would add is there already, as the last parameter of another command. */
static bool is_swallowed(const suspects_t *suspects, const edit_t *edit)
{
    for (unsigned i = 0; i < suspects->command_count; i++) {
        const command_bytes_t *sent = &suspects->commands[i].sent;
        if (sent->count > 1 && sent->bytes[sent->count - 1] == edit->bytes[0])
            return true;
    }
    return false;
}

/* A wrong value that somebody chose is usually a bit or two from the right one. */
static bool is_far_from_right(const suspects_t *suspects, const edit_t *edit)
{
    uint64_t index = edit->at.byte_index + 1;
    const log_entry_t *entry = edit->removed == 2 && edit->count == 2 ? log_entry_of(suspects->log, index) : NULL;
    unsigned differing = entry ? entry->bytes[index - entry->at.byte_index] ^ edit->bytes[1] : 0;
    differing &= differing - 1;
    return differing & (differing - 1);
}

/* Whether a line ends with the command, so that its author saw it as whole. */
static bool ends_its_line(const suspects_t *suspects, const slip_t *slip)
{
    const log_entry_t *last = log_entry_of(suspects->log, slip->at.byte_index + slip->sent.count - 1);
    const log_entry_t *next = log_entry_of(suspects->log, slip->at.byte_index + slip->sent.count);
    return slip->sent.count == slip->meant.count && last && last->at.line == slip->at.line && next &&
           next->at.line != slip->at.line;
}

/* How many commands that look deliberate would turn out to be parameters. */
static int count_swallowed(const suspects_t *suspects, const slip_t *slip)
{
    int count = 0;
    for (const taken_command_t *taken = suspects->commands; taken < suspects->commands + suspects->command_count;
         taken++)
        count += taken->at.byte_index > slip->at.byte_index &&
                 taken->at.byte_index < slip->at.byte_index + slip->meant.count &&
                 command_is_deliberate(taken->command);
    return count;
}

/* Whether the command starts a scroll that has been set up since the last picture. */
static bool starts_new_scroll(const suspects_t *suspects, const slip_t *slip)
{
    const taken_command_t *setup = NULL;
    for (const taken_command_t *taken = suspects->commands; taken < suspects->commands + suspects->command_count;
         taken++) {
        action_t action = taken->command ? taken->command->action : ACTION_NONE;
        if (taken->at.byte_index == slip->at.byte_index)
            return action == ACTION_SCROLL_START && setup && setup->pictures == taken->pictures;
        setup = action == ACTION_SCROLL_SETUP ? taken : setup;
    }
    return false;
}

int slip_points(const slip_t *slip, const suspects_t *suspects)
{
    static const int points[] = {
        [SLIP_MISTYPED_OPCODE] = 30, [SLIP_MISTYPED_PARAMETER] = 30, [SLIP_DECIMAL_FOR_HEX] = 18,
        [SLIP_HEX_FOR_DECIMAL] = 18, [SLIP_PARAMETER_MISSING] = 26,  [SLIP_PARAMETER_EXTRA] = 22,
        [SLIP_SENT_AS_DATA] = 20,    [SLIP_PARAMETER_AS_DATA] = 16,  [SLIP_PARAMETER_AS_COMMAND] = 16,
        [SLIP_UNDONE_BY_RESET] = 10, [SLIP_UNDONE_BY_POWER] = 10,
    };
    if (slip->kind == SLIP_AS_FOUND && slip->edit.removed)
        return POINTS_OF_WRONG_COMMAND + is_far_from_right(suspects, &slip->edit) * POINTS_OF_COINCIDENCE;
    if (slip->kind == SLIP_AS_FOUND)
        return POINTS_OF_MISSING_COMMAND + is_swallowed(suspects, &slip->edit) * POINTS_OF_COINCIDENCE;
    if (slip->kind == SLIP_PARAMETER_MISSING && ends_its_line(suspects, slip))
        return 2 * points[slip->kind];
    /* A host that has just set a scroll up means to start it, whatever goes wrong afterwards. */
    if (slip->kind == SLIP_MISTYPED_OPCODE && starts_new_scroll(suspects, slip))
        return POINTS_OF_ERROR;
    /* Working drivers send these opcodes on purpose. */
    if (slip->kind == SLIP_MISTYPED_OPCODE && controller_tolerates(suspects->controller, slip->sent.bytes[0]))
        return 2 * points[slip->kind];
    if (slip->kind == SLIP_MISTYPED_OPCODE)
        return points[slip->kind] + count_swallowed(suspects, slip) * POINTS_OF_SWALLOWING;
    /* Most opcodes have a letter among their digits, and the compiler refuses those without 0x. */
    return points[slip->kind] + (slip->kind == SLIP_DECIMAL_FOR_HEX && !slip->position ? 12 : 0);
}

/* A finding that already asks to change a command needs no guess about a typo in its opcode. */
bool slip_is_needless_beside(const slip_t *slip, const slip_t *rival)
{
    return slip->kind == SLIP_MISTYPED_OPCODE && rival->kind == SLIP_AS_FOUND && rival->edit.count &&
           rival->edit.removed && rival->edit.at.byte_index == slip->at.byte_index;
}

/* A corrected value that a finding asks to change again was not what the author meant. */
bool slip_is_refuted_by(const slip_t *slip, const finding_t *finding)
{
    if (slip->kind == SLIP_AS_FOUND)
        return has_key(finding, slip->finding);
    bool changes_value = slip->kind == SLIP_MISTYPED_PARAMETER || slip->kind == SLIP_DECIMAL_FOR_HEX ||
                         slip->kind == SLIP_HEX_FOR_DECIMAL;
    return changes_value && finding->severity != OLEDEMU_NOTE && finding->edit.removed &&
           finding->edit.at.byte_index == slip->at.byte_index;
}

/* A trial does not have the real pictures or their timing, which these depend on. */
static bool needs_real_pictures(rule_id_t rule)
{
    return rule == RULE_FLICKER || rule == RULE_TEARING || rule == RULE_NOISE_SHOWN || rule == RULE_BURN_IN ||
           rule == RULE_OVER_POWER;
}

int finding_points(const finding_t *finding)
{
    if (finding->needs_time || needs_real_pictures(finding->rule) || finding->rule == RULE_INIT_DIFFERS)
        return 0;
    if (finding->severity != OLEDEMU_NOTE)
        return finding->severity == OLEDEMU_ERROR ? POINTS_OF_ERROR : POINTS_OF_WARNING;
    if (finding->rule == RULE_UNLISTED_VALUE || finding->rule == RULE_UNDOCUMENTED)
        return POINTS_OF_UNUSUAL_VALUE;
    bool is_common =
        finding->rule == RULE_UPSIDE_DOWN || finding->rule == RULE_UNDEFINED || finding->rule == RULE_MODE_MISMATCH;
    return rule_table[finding->rule].rank <= RANK_PICTURE && !is_common ? POINTS_OF_PICTURE_NOTE : POINTS_OF_NOTE;
}

bool is_worth_explaining(const finding_t *finding)
{
    const rule_t *rule = &rule_table[finding->rule];
    if (finding->rule == RULE_DISPLAY_OFF)
        return finding->detail != DISPLAY_OFF_WITHOUT_INIT;
    if (rule->cite == CITE_BUS || finding->rule == RULE_NO_INIT || finding->rule == RULE_RESET_WIDTH)
        return finding->rule == RULE_DC_STUCK;
    return rule->rank <= RANK_PICTURE &&
           (finding_points(finding) > POINTS_OF_NOTE || finding->rule == RULE_UPSIDE_DOWN);
}

/* Pixels hold any byte sooner or later, so long runs are left out. */
static bool has_byte_of_fix(const log_part_t *log, const edit_t *fix)
{
    for (const log_entry_t *entry = log->entries; entry < log->entries + log->count; entry++)
        for (unsigned i = 0; i < fix->count && entry->count <= LOGGED_BYTES; i++)
            if (memchr(entry->bytes, fix->bytes[i], log_kept_bytes(entry)))
                return true;
    return false;
}

/* A picture is often upside down on purpose. That is a slip only if the host has tried to send the other way up. */
bool is_reason_to_search(const finding_t *finding, const log_part_t *log)
{
    return is_worth_explaining(finding) && (finding->rule != RULE_UPSIDE_DOWN || has_byte_of_fix(log, &finding->edit));
}

/* One edit can hide the sign that a driver is for another chip, while that driver's other opcodes stay. */
bool finding_keeps_alive(const finding_t *finding, const finding_t *sought)
{
    return sought->rule == RULE_WRONG_DRIVER && finding->rule == RULE_UNDEFINED && finding->severity != OLEDEMU_NOTE;
}

static bool shares_line(const trial_t *trial, const taken_command_t *taken)
{
    return taken > trial->commands && taken[-1].at.line == taken->at.line && taken->at.line != NEW_LINE;
}

line_habits_t line_habits(const trial_t *trial)
{
    int whole = 0, alone = 0;
    for (const taken_command_t *taken = trial->commands; taken < trial->commands + trial->command_count; taken++) {
        whole += taken->crosses_lines ? -2 : taken->sent.count > 1;
        alone += taken->pictures ? 0 : shares_line(trial, taken) ? -3 : 1;
    }
    return (line_habits_t){whole > 0, alone > 0};
}

/* Drivers seldom send a command with parameters that the panel's own init does without. */
static bool is_rare(const trial_t *trial, const command_t *command)
{
    const panel_t *panel = &trial->module.checker.subject.glass->panel;
    return !command->last && command->params && !memchr(panel->init, command->opcode, panel->init_count);
}

static bool have_same_target(const command_t *a, const command_t *b)
{
    return a == b || (a->fields[0].target && a->fields[0].target == b->fields[0].target &&
                      a->fields[0].into == b->fields[0].into && a->action == b->action);
}

static int points_of_overruling(const trial_t *trial, const taken_command_t *taken)
{
    const taken_command_t *end = trial->commands + trial->command_count;
    for (const taken_command_t *next = taken + 1; next < end && next->pictures == taken->pictures; next++) {
        if (next->at.time_ps - taken->at.time_ps > LONGEST_INIT_PAUSE_PS)
            break;
        if (!next->command || next->at.line == NEW_LINE || !have_same_target(taken->command, next->command))
            continue;
        if (memcmp(&taken->sent, &next->sent, sizeof next->sent) == 0)
            return POINTS_OF_REPEAT;
        return command_sets(taken->command, REG_DISPLAY_ON) ? 0 : POINTS_OF_IDLE_COMMAND;
    }
    return 0;
}

static int points_of_command(const trial_t *trial, const taken_command_t *taken)
{
    const command_t *command = taken->command;
    if (!command || (!command->action && !field_exists(command->fields)))
        return POINTS_OF_IDLE_COMMAND;
    if (taken->at.line == NEW_LINE)
        return 0;
    /* A driver moves the pointer just before it draws. */
    if (command_moves_pointer(command))
        return leads_to_drawing(taken, trial->commands + trial->command_count) ? 0 : POINTS_OF_IDLE_COMMAND;
    return points_of_overruling(trial, taken) + is_rare(trial, command) * POINTS_OF_RARE_COMMAND;
}

int oddity_points(const trial_t *trial, line_habits_t habits)
{
    const settings_t *settings = &trial->module.chip.settings;
    const settings_t *recommended = &trial->module.checker.subject.glass->recommended;
    int points = (int)trial->stray_runs * POINTS_OF_STRAY_DATA;
    for (const taken_command_t *taken = trial->commands; taken < trial->commands + trial->command_count; taken++)
        points += points_of_command(trial, taken) +
                  (habits.keeps_commands_whole && taken->crosses_lines) * POINTS_OF_CROSSING_LINES +
                  (habits.has_a_line_for_each && shares_line(trial, taken)) * POINTS_OF_SHARING_A_LINE;
    for (register_id_t id = REG_OVERRIDE; id < REG_COUNT; id++)
        if (id < REG_ADDRESSING || id > REG_PAGE_END)
            points += (settings->reg[id] != recommended->reg[id]) * POINTS_OF_UNUSUAL_VALUE;
    return points;
}
