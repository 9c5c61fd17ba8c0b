#include "frontend/fix/prover.h"

#include "frontend/session/test_card.h"

#include <stdio.h>
#include <stdlib.h>

bool prover_open(prover_t *prover, const oledemu_t *model)
{
    oledemu_status_t status;
    prover->memory = malloc(oledemu_size());
    prover->start = malloc(oledemu_size());
    prover->oled = instance_init(prover->memory, oledemu_size(), inspect_panel(model), inspect_config(model), &status);
    return prover->oled && oledemu_snapshot(model, prover->start, oledemu_size()) == OLEDEMU_OK;
}

void prover_close(prover_t *prover)
{
    free(prover->memory);
    free(prover->start);
}

void prover_rewind(prover_t *prover, version_t version)
{
    prover->replays++;
    oledemu_restore(prover->oled, prover->start, oledemu_size());
    if (prover->skips_causes)
        inspect_skip_causes(prover->oled);
    if (version_clock_hz(version) != oledemu_clock_hz(prover->oled))
        oledemu_set_clock(prover->oled, version_clock_hz(version));
}

static void apply(void *oled, const event_t *event)
{
    instance_apply(oled, event, NULL);
    if (event->kind == EVENT_WAIT && event->continued)
        inspect_cut_short(oled);
}

static bool take(void *oled, const event_t *event)
{
    apply(oled, event);
    return true;
}

/* A fault that no edit can mend garbles what follows from it. To patch that over would only hide the fault. */
static const edit_t *usable_edit(oledemu_t *oled, size_t index)
{
    const oledemu_finding_t *cause = oledemu_finding(oled, index)->cause;
    for (size_t i = 0; cause && i < index; i++)
        if (oledemu_finding(oled, i) == cause && !inspect_fix(oled, i))
            return NULL;
    return inspect_fix(oled, index);
}

static void list_faults(const prover_t *prover, faults_t *faults)
{
    const oledemu_finding_t *finding;
    faults->count = 0;
    for (size_t i = 0; faults->count < MAX_FAULTS && (finding = oledemu_finding(prover->oled, i)); i++) {
        const oledemu_finding_t *next = oledemu_finding(prover->oled, i + 1);
        const edit_t *edit = usable_edit(prover->oled, i);
        rule_id_t rule = rule_find(finding->rule);
        if (prover->is_left_alone[rule] || (finding->severity == OLEDEMU_NOTE && !(next && next->cause == finding)))
            continue;
        fault_t *fault = &faults->items[faults->count++];
        *fault = (fault_t){rule, finding->severity, finding->count, edit ? *edit : (edit_t){0}, ""};
        snprintf(fault->message, sizeof fault->message, "%s", finding->message);
    }
}

bool prover_draws_test_card(const prover_t *prover, oledemu_t *oled)
{
    return prover->wants_test_card && inspect_moment(oled).byte_index && !inspect_state(oled).command_pending;
}

void prover_replay(prover_t *prover, version_t version, faults_t *faults)
{
    oledemu_t *oled = prover->oled;
    prover_rewind(prover, version);
    version_play(version, take, oled);
    if (prover_draws_test_card(prover, oled))
        test_card_send(oled, apply, oled);
    list_faults(prover, faults);
}

unsigned faults_of_rule(const faults_t *faults, rule_id_t rule)
{
    unsigned count = 0;
    for (unsigned i = 0; i < faults->count; i++)
        count += faults->items[i].rule == rule;
    return count;
}

uint64_t occurrences_of_rule(const faults_t *faults, rule_id_t rule)
{
    uint64_t count = 0;
    for (unsigned i = 0; i < faults->count; i++)
        count += faults->items[i].rule == rule ? faults->items[i].count : 0;
    return count;
}

static bool has_as_severe(const faults_t *faults, const fault_t *fault)
{
    for (unsigned i = 0; i < faults->count; i++)
        if (faults->items[i].rule == fault->rule && faults->items[i].severity >= fault->severity)
            return true;
    return false;
}

bool is_new_error(const faults_t *earlier, const fault_t *fault)
{
    return fault->severity == OLEDEMU_ERROR && !has_as_severe(earlier, fault);
}

bool is_no_worse(const faults_t *faults, const faults_t *other)
{
    for (const fault_t *fault = faults->items; fault < faults->items + faults->count; fault++)
        if (!has_as_severe(other, fault) ||
            occurrences_of_rule(faults, fault->rule) > occurrences_of_rule(other, fault->rule))
            return false;
    return true;
}
