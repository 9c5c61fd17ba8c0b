#include "emu/cause/cause.h"

#include <string.h>

static finding_key_t finding_key(const finding_t *finding)
{
    return (finding_key_t){finding->rule, finding->detail};
}

static const finding_t *find_key(const module_t *module, finding_key_t key)
{
    const findings_t *findings = &module->checker.findings;
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count; finding++)
        if (has_key(finding, key))
            return finding;
    return NULL;
}

bool cause_clears(const cause_t *cause, const finding_t *finding)
{
    for (unsigned i = 0; i < cause->cleared_count; i++)
        if (has_key(finding, cause->cleared[i]))
            return true;
    return false;
}

typedef struct {
    int points;
    uint32_t cleared_mask; /* of the sought findings */
    bool is_helpful;       /* it clears one that is worth explaining, and it brings no new error */
} outcome_t;

static bool is_lit(const module_t *module)
{
    return module->chip.scan.running && glass_is_lit(&module->chip, &module->chip.settings);
}

static bool remains(const module_t *module, const finding_t *sought)
{
    const findings_t *findings = &module->checker.findings;
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count; finding++)
        if (has_key(finding, finding_key(sought)) || finding_keeps_alive(finding, sought))
            return true;
    return false;
}

/* A finding that the traffic had anyway may simply be what it says, and that is cheap. So a slip has to be likelier
 * than that. A finding that an edit has brought counts in full, and so does the reason for a dark glass. */
static int points_of_remaining(const search_t *search, const finding_t *finding)
{
    int points = search->is_ignored[finding->rule] ? 0 : finding_points(finding);
    bool is_hidden_before = !search->was_scanning && finding->severity != OLEDEMU_ERROR;
    bool is_old =
        find_key(search->trial.real, finding_key(finding)) && (search->was_lit || finding->severity != OLEDEMU_ERROR);
    return (is_old || is_hidden_before) && points > POINTS_OF_OWN_CAUSE ? POINTS_OF_OWN_CAUSE : points;
}

static outcome_t judge(const search_t *search)
{
    const module_t *module = &search->trial.module;
    const findings_t *findings = &module->checker.findings;
    outcome_t outcome = {oddity_points(&search->trial, search->habits), 0, false};
    bool does_harm = search->must_be_lit && !is_lit(module);
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count; finding++) {
        outcome.points += points_of_remaining(search, finding);
        does_harm |= finding_points(finding) && finding->severity == OLEDEMU_ERROR && !search->was_error[finding->rule];
    }
    for (unsigned i = 0; i < search->sought_count; i++) {
        if (!(search->open_mask >> i & 1) || remains(module, &search->sought[i]))
            continue;
        outcome.cleared_mask |= 1U << i;
        outcome.is_helpful |= is_worth_explaining(&search->sought[i]) && !does_harm;
    }
    return outcome;
}

static bool overlap(const edit_t *a, const edit_t *b)
{
    return a->at.byte_index < b->at.byte_index + b->removed && b->at.byte_index < a->at.byte_index + a->removed;
}

/* Undoes the slip, together with those that have been accepted. */
static outcome_t undo(search_t *search, const slip_t *slip)
{
    for (unsigned i = 0; i < search->edit_count; i++)
        if (overlap(search->edits[i], &slip->edit))
            return (outcome_t){0};
    search->edits[search->edit_count] = &slip->edit;
    trial_run(&search->trial, search->edits, search->edit_count + 1);
    outcome_t outcome = judge(search);
    outcome.points += slip_points(slip, &search->suspects);
    const findings_t *left = &search->trial.module.checker.findings;
    for (const finding_t *finding = left->items; finding < left->items + left->count; finding++)
        outcome.is_helpful &= !slip_is_refuted_by(slip, finding);
    return outcome;
}

/* Keeps the best few, because more than one may be needed. */
static void weigh_slip(void *context, const slip_t *slip)
{
    search_t *search = context;
    outcome_t outcome = undo(search, slip);
    if (!outcome.is_helpful)
        return;
    promising_t *worst = search->promising;
    for (unsigned i = 1; i < search->promising_count; i++)
        worst = search->promising[i].points > worst->points ? &search->promising[i] : worst;
    if (search->promising_count < MAX_PROMISING)
        search->promising[search->promising_count++] = (promising_t){*slip, outcome.points};
    else if (outcome.points < worst->points)
        *worst = (promising_t){*slip, outcome.points};
}

static slip_t slip_as_found(const finding_t *finding)
{
    return (slip_t){.kind = SLIP_AS_FOUND, .at = finding->at, .edit = finding->edit, .finding = finding_key(finding)};
}

typedef struct {
    slip_t slip;
    outcome_t outcome;
} choice_t;

static void consider(search_t *search, choice_t *best, const slip_t *slip)
{
    outcome_t outcome = undo(search, slip);
    bool clears_more = outcome.cleared_mask & ~best->outcome.cleared_mask;
    if (outcome.is_helpful && outcome.points < best->outcome.points &&
        (clears_more || !slip_is_needless_beside(slip, &best->slip)))
        *best = (choice_t){*slip, outcome};
}

/* Its outcome is not helpful if the traffic is likelier as it is. */
static choice_t choose(search_t *search)
{
    trial_run(&search->trial, search->edits, search->edit_count);
    choice_t best = {.outcome.points = judge(search).points};
    for (unsigned i = 0; i < search->sought_count; i++) {
        const finding_t *finding = &search->sought[i];
        slip_t slip = slip_as_found(finding);
        if (search->open_mask >> i & 1 && is_worth_explaining(finding) && finding->edit.kind == EDIT_BYTES)
            consider(search, &best, &slip);
    }
    for (unsigned i = 0; i < search->promising_count; i++)
        consider(search, &best, &search->promising[i].slip);
    return best;
}

static void accept(causes_t *causes, const choice_t *choice)
{
    search_t *search = &causes->search;
    search->open_mask &= ~choice->outcome.cleared_mask;
    cause_t *cause = &causes->items[causes->count++];
    *cause = (cause_t){.slip = choice->slip};
    for (unsigned i = 0; i < search->sought_count; i++)
        if (choice->outcome.cleared_mask >> i & 1)
            cause->cleared[cause->cleared_count++] = finding_key(&search->sought[i]);
    search->edits[search->edit_count++] = &cause->slip.edit;
}

static bool has_cause(const causes_t *causes, const finding_t *finding)
{
    for (unsigned i = 0; i < causes->count; i++)
        if (cause_clears(&causes->items[i], finding))
            return true;
    return false;
}

/* Replays the log as it is. Gives whether that shows a real finding that is worth explaining. */
static bool take_stock(causes_t *causes)
{
    search_t *search = &causes->search;
    trial_t *trial = &search->trial;
    const findings_t *findings = &trial->module.checker.findings;
    bool is_worthwhile = false;
    search->sought_count = search->edit_count = search->promising_count = 0;
    memset(search->is_ignored, 0, sizeof search->is_ignored);
    memset(search->was_error, 0, sizeof search->was_error);
    trial_run(trial, NULL, 0);
    search->habits = line_habits(trial);
    search->must_be_lit = search->was_scanning = trial->module.chip.scan.running;
    search->was_lit = is_lit(&trial->module);
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count; finding++) {
        const finding_t *real = find_key(trial->real, finding_key(finding));
        bool is_real = real && real->at.byte_index == finding->at.byte_index && !has_cause(causes, real);
        search->was_error[finding->rule] |= finding->severity == OLEDEMU_ERROR;
        search->is_ignored[finding->rule] |= !real;
        if (!is_real || !finding_points(finding) || search->sought_count == MAX_SOUGHT)
            continue;
        search->sought[search->sought_count++] = *finding;
        search->must_be_lit |= finding->rule == RULE_DISPLAY_OFF;
        is_worthwhile |= is_reason_to_search(finding, trial->log);
    }
    search->open_mask = (1U << search->sought_count) - 1;
    return is_worthwhile;
}

static void search_part(causes_t *causes, const log_part_t *log, bool reaches_present)
{
    search_t *search = &causes->search;
    search->trial.log = log;
    search->trial.reaches_present = reaches_present;
    if (!log->count || !take_stock(causes))
        return;
    slips_suggest(&search->suspects, &search->trial, weigh_slip, search);
    while (search->open_mask && causes->count < MAX_CAUSES) {
        choice_t choice = choose(search);
        if (!choice.outcome.is_helpful)
            return;
        accept(causes, &choice);
    }
}

static uint64_t mixed(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * 0x100000001B3U + 1;
}

/* 0 if there is nothing to explain. A finding about the present moment moves on with every byte, and yet it stays the
 * same finding while the host only draws. */
static uint64_t signature_of(const module_t *module, const traffic_log_t *log)
{
    const findings_t *findings = &module->checker.findings;
    uint64_t hash = 0;
    bool is_worthwhile = false;
    for (const finding_t *finding = findings->items; finding < findings->items + findings->count; finding++) {
        bool is_at_present = finding->at.byte_index >= module->time.now.byte_index;
        hash = mixed(mixed(hash, finding->rule), finding->detail);
        hash = mixed(hash, is_at_present ? log->settings_commands : finding->at.byte_index);
        is_worthwhile |= is_worth_explaining(finding);
    }
    return is_worthwhile && !findings->is_closed ? hash | 1 : 0;
}

void causes_find(causes_t *causes, const module_t *module, const traffic_log_t *log)
{
    uint64_t signature = signature_of(module, log);
    if (causes->is_known && signature == causes->signature)
        return;
    causes->is_known = true;
    causes->signature = signature;
    causes->count = 0;
    if (!signature)
        return;
    causes->search.trial.real = module;
    search_part(causes, &log->opening, !log->opening.is_full);
    search_part(causes, &log->recent, true);
}
