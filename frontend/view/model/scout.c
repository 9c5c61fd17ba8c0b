#include "frontend/view/model/scout.h"

#include <stdlib.h>
#include <string.h>

/* A slice takes a few frames of a monitor. */
enum { SLICE_STEPS = 4 * CHECKPOINT_STEPS };

static const bool none_allowed[RULE_COUNT];

bool scout_init(scout_t *scout, const summary_t *summary, const typed_t *typed)
{
    scout->summary = summary;
    return player_init(&scout->player, &summary->recording, typed, &scout->waypoints);
}

static void drop_waypoints(waypoints_t *waypoints)
{
    while (waypoints->count)
        free(waypoints->items[--waypoints->count]);
}

void scout_close(scout_t *scout)
{
    drop_waypoints(&scout->waypoints);
    player_close(&scout->player);
}

static void toggle_rules(bool rules[RULE_COUNT], const saved_findings_t *findings)
{
    bool is_found[RULE_COUNT] = {false};
    for (unsigned i = 0; i < findings->count; i++)
        is_found[rule_find(findings->items[i].finding.rule)] = true;
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        rules[rule] ^= is_found[rule];
}

/* It compares what the input gave with what the recording gives when nothing is typed. */
static void find_differing_rules(scout_t *scout)
{
    static const typed_t nothing_typed;
    player_t *player = &scout->player;
    const typed_t *typed = player->typed;
    player->typed = &nothing_typed;
    player_seek(player, up_to_time(player->recording->end.time_ps));
    player->typed = typed;
    scout->findings.count = 0;
    save_findings(&scout->findings, player->stepper.oled, none_allowed);
    memset(scout->keeps_recorded, 0, sizeof scout->keeps_recorded);
    toggle_rules(scout->keeps_recorded, &scout->findings);
    toggle_rules(scout->keeps_recorded, &scout->summary->findings);
}

void scout_restart(scout_t *scout)
{
    const typed_t *typed = scout->player.typed;
    drop_waypoints(&scout->waypoints);
    scout->findings_number = 0;
    scout->spacing = CHECKPOINT_STEPS;
    if (!typed->count)
        return;
    find_differing_rules(scout);
    scout->findings = scout->summary->findings;
    player_seek(&scout->player, up_to_step(typed->lines->step));
}

bool scout_is_behind(const scout_t *scout)
{
    return scout->player.typed->count && scout->player.place.step < scout->player.recording->end.step;
}

/* Keeps every second one, so that their number has a bound however long the recording is. */
static void thin_out(scout_t *scout)
{
    waypoints_t *waypoints = &scout->waypoints;
    for (size_t i = 0; i < MAX_WAYPOINTS / 2; i++) {
        free(waypoints->items[2 * i]);
        waypoints->items[i] = waypoints->items[2 * i + 1];
    }
    waypoints->count = MAX_WAYPOINTS / 2;
    scout->spacing *= 2;
}

/* A seek only takes longer if there is no memory for one. */
static void leave_waypoint(scout_t *scout)
{
    waypoints_t *waypoints = &scout->waypoints;
    uint64_t last_step =
        waypoints->count ? waypoints->items[waypoints->count - 1]->place.step : scout->player.typed->lines->step;
    waypoint_t *waypoint = scout->player.place.step - last_step >= scout->spacing ? malloc(sizeof *waypoint) : NULL;
    if (!waypoint)
        return;
    player_save(&scout->player, waypoint);
    waypoints->items[waypoints->count++] = waypoint;
    if (waypoints->count == MAX_WAYPOINTS)
        thin_out(scout);
}

/* The module has counted the bytes and the time of the typed lines too. */
static void move_to_recording(const player_t *player, saved_finding_t *saved)
{
    oledemu_finding_t *finding = &saved->finding;
    uint64_t byte_index = finding->byte_index;
    ps_t time_ps = (ps_t)finding->time_ps;
    for (unsigned i = 0; i < player->typed_done && !saved->is_typed; i++) {
        moment_t begin = player->typed_spans[i].begin, end = player->typed_spans[i].end;
        if (byte_index < begin.byte_index || (byte_index == begin.byte_index && time_ps <= begin.time_ps))
            return;
        saved->is_typed = byte_index <= end.byte_index && time_ps <= end.time_ps && !finding->line;
        saved->step = player->typed->lines[i].step;
        finding->byte_index -= (byte_index < end.byte_index ? byte_index : end.byte_index) - begin.byte_index;
        finding->time_ps -= (uint64_t)longer(0, (time_ps < end.time_ps ? time_ps : end.time_ps) - begin.time_ps);
    }
}

static void list_findings(scout_t *scout, const bool allowed[RULE_COUNT])
{
    const saved_findings_t *recorded = &scout->summary->findings;
    saved_findings_t *findings = &scout->findings;
    bool is_left_out[RULE_COUNT];
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        is_left_out[rule] = allowed[rule] || scout->keeps_recorded[rule];
    findings->count = 0;
    save_findings(findings, scout->player.stepper.oled, is_left_out);
    for (unsigned i = 0; i < findings->count; i++)
        move_to_recording(&scout->player, &findings->items[i]);
    for (unsigned i = 0; i < recorded->count && findings->count < MAX_SAVED_FINDINGS; i++) {
        if (!scout->keeps_recorded[rule_find(recorded->items[i].finding.rule)])
            continue;
        findings->items[findings->count] = recorded->items[i];
        findings->items[findings->count++].is_consequence = false;
    }
}

void scout_advance(scout_t *scout, const bool allowed[RULE_COUNT])
{
    player_t *player = &scout->player;
    for (unsigned done = 0; done < SLICE_STEPS && scout_is_behind(scout); done += CHECKPOINT_STEPS) {
        player_advance(player, up_to_step(player->place.step + CHECKPOINT_STEPS));
        leave_waypoint(scout);
    }
    if (scout_is_behind(scout))
        return;
    player_advance(player, up_to_time(player->recording->end.time_ps));
    if (scout->findings_number != scout->summary->findings_number)
        list_findings(scout, allowed);
    scout->findings_number = scout->summary->findings_number;
}
