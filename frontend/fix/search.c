#include "frontend/fix/search.h"

#include "frontend/fix/placing.h"

/* A long input gets fewer replays, so that the time grows no faster than reading it does. */
enum { FEWEST_REPLAYS = 24, MOST_REPLAYS = 400, STEPS_TO_REPLAY = 100000000 };

/* One fault can hide another, which hides a third. */
enum { MOST_HIDDEN = 3 };

typedef struct {
    prover_t *prover;
    const traffic_t *traffic;
    changes_t *changes;
    uint64_t replay_limit;
    bool has_hit_limit;
} search_t;

static version_t latest(const search_t *search)
{
    return (version_t){search->traffic, search->changes->items, search->changes->count};
}

static bool may_go_on(search_t *search)
{
    bool has_room = search->prover->replays < search->replay_limit && search->changes->count < MAX_CHANGES;
    search->has_hit_limit |= !has_room;
    return has_room;
}

typedef enum { CLEARS_NOTHING, CLEARS_SOME, CLEARS_ALL } effect_t;

/* Adds the fault's edit to the list, if it can be placed in that way. */
static effect_t add_change(search_t *search, const fault_t *fault, unsigned way, const faults_t *before,
                           faults_t *after)
{
    changes_t *changes = search->changes;
    if (!may_go_on(search) || !place_edit(search->prover, latest(search), fault, way, &changes->items[changes->count]))
        return CLEARS_NOTHING;
    change_t *change = &changes->items[changes->count++];
    prover_replay(search->prover, latest(search), after);
    for (unsigned i = 0; i < before->count; i++)
        change->clears[before->items[i].rule] = !faults_of_rule(after, before->items[i].rule);
    if (faults_of_rule(after, fault->rule) < faults_of_rule(before, fault->rule))
        return CLEARS_ALL;
    return occurrences_of_rule(after, fault->rule) < occurrences_of_rule(before, fault->rule) ? CLEARS_SOME
                                                                                              : CLEARS_NOTHING;
}

static bool repair_fault(search_t *search, fault_t fault, faults_t *faults, unsigned depth);

static bool is_new(const faults_t *before, const fault_t *fault)
{
    return !faults_of_rule(before, fault->rule) || is_new_error(before, fault);
}

/* A change may uncover a fault that could not show before: a dark glass hides how it is wired. The change is good
 * only if those can be repaired too. A warning that is left is a fair price for an error, but not for a warning. */
static bool settle_uncovered(search_t *search, const fault_t *repaired, const faults_t *before, faults_t *after,
                             unsigned depth)
{
    for (unsigned i = 0; i < after->count && depth < MOST_HIDDEN;)
        i = is_new(before, &after->items[i]) && repair_fault(search, after->items[i], after, depth + 1) ? 0 : i + 1;
    bool has_new = false;
    for (unsigned i = 0; i < after->count; i++) {
        if (is_new_error(before, &after->items[i]))
            return false;
        has_new |= is_new(before, &after->items[i]);
    }
    bool has_come_back = occurrences_of_rule(after, repaired->rule) >= occurrences_of_rule(before, repaired->rule);
    return !has_come_back && (!has_new || repaired->severity == OLEDEMU_ERROR || after->count < before->count);
}

/* RAM that was never written may only be a sign that the picture went astray. Then zeros would hide that. */
static bool is_premature(const fault_t *fault, const faults_t *faults)
{
    for (const fault_t *other = faults->items; other < faults->items + faults->count; other++)
        if (fault->edit.kind == EDIT_CLEAR && other->edit.kind != EDIT_CLEAR &&
            rule_table[other->rule].rank <= RANK_PICTURE)
            return true;
    return false;
}

/* Takes a way of placing the edit that clears all of the fault; or else one that clears some of its occurrences. */
static bool repair_fault(search_t *search, fault_t fault, faults_t *faults, unsigned depth)
{
    unsigned kept = search->changes->count;
    effect_t effects[WAYS_TO_PLACE] = {0};
    faults_t after;
    if (is_premature(&fault, faults))
        return false;
    for (unsigned turn = 0; turn < 2 * WAYS_TO_PLACE; turn++) {
        bool takes_some = turn >= WAYS_TO_PLACE;
        unsigned way = takes_some ? 2 * WAYS_TO_PLACE - 1 - turn : turn;
        if (takes_some && effects[way] != CLEARS_SOME)
            continue;
        effects[way] = add_change(search, &fault, way, faults, &after);
        if (effects[way] == (takes_some ? CLEARS_SOME : CLEARS_ALL) &&
            settle_uncovered(search, &fault, faults, &after, depth)) {
            *faults = after;
            return true;
        }
        changes_truncate(search->changes, kept);
    }
    return false;
}

/* A later change may do the work of an earlier one too. The last one has just been shown to be needed. */
static void drop_needless(search_t *search, faults_t *faults)
{
    changes_t *changes = search->changes;
    for (unsigned i = 0; i + 1 < changes->count;) {
        change_t taken;
        faults_t without;
        if (!changes_take_out(changes, i++, &taken))
            continue;
        prover_replay(search->prover, latest(search), &without);
        if (!is_no_worse(&without, faults)) {
            changes_put_back(changes, i - 1, &taken);
            continue;
        }
        change_free(&taken);
        *faults = without;
        i--;
    }
}

bool search_changes(prover_t *prover, const traffic_t *traffic, changes_t *changes, faults_t *faults)
{
    uint64_t replays = STEPS_TO_REPLAY / (traffic->steps + 1);
    replays = replays < FEWEST_REPLAYS ? FEWEST_REPLAYS : replays > MOST_REPLAYS ? MOST_REPLAYS : replays;
    search_t search = {prover, traffic, changes, prover->replays + replays, false};
    /* An edit that has failed gets another try if a later one has changed the traffic. */
    for (bool goes_again = true; goes_again;) {
        goes_again = false;
        for (unsigned i = 0; i < faults->count;) {
            if (repair_fault(&search, faults->items[i], faults, 0))
                goes_again |= i > 0;
            else
                i++;
        }
    }
    drop_needless(&search, faults);
    return !search.has_hit_limit;
}
