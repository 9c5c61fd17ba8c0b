#include "frontend/fix/change.h"

#include <stdlib.h>
#include <string.h>

void change_splice(change_t *change, uint64_t step, uint64_t removed, bool follows_previous)
{
    size_t count = change->splice_count;
    change->is_broken |=
        count == MAX_SPLICES || (count && step < change->splices[count - 1].step + change->splices[count - 1].removed);
    if (!change->is_broken && count == change->splice_room) {
        change->splice_room = 2 * count + 4;
        splice_t *grown = realloc(change->splices, change->splice_room * sizeof *grown);
        change->splices = grown ? grown : change->splices;
        change->is_broken = !grown;
    }
    if (!change->is_broken)
        change->splices[change->splice_count++] =
            (splice_t){step, removed, change->inserted.count, .follows_previous = follows_previous};
}

void change_insert(change_t *change, event_t event)
{
    change->is_broken = change->is_broken || !event_queue_add(&change->inserted, &event);
    if (!change->is_broken)
        change->splices[change->splice_count - 1].event_count++;
}

void change_free(change_t *change)
{
    free(change->splices);
    event_queue_clear(&change->inserted);
    change->splices = NULL;
    change->splice_count = change->splice_room = 0;
}

void changes_truncate(changes_t *changes, unsigned count)
{
    while (changes->count > count)
        change_free(&changes->items[--changes->count]);
}

static uint64_t inserted_steps(const change_t *change, const splice_t *splice)
{
    uint64_t steps = 0;
    for (size_t i = 0; i < splice->event_count; i++)
        steps += steps_of(&change->inserted.events[splice->first_event + i]);
    return steps;
}

uint64_t lineage_next(lineage_t *lineage, const change_t *change)
{
    for (; lineage->splice < change->splice_count; lineage->splice++) {
        const splice_t *splice = &change->splices[lineage->splice];
        if (splice->step > lineage->step)
            break;
        if (lineage->inserted++ < inserted_steps(change, splice))
            return INSERTED_STEP;
        lineage->inserted = 0;
        lineage->step += splice->removed;
    }
    return lineage->step++;
}

/* ---- Changing the order ---- */

/* Turns "first, then second" into "second, then first", with the same result. It gives false if they overlap.
 * With `is_rehearsal`, nothing is changed. */
static bool exchange(change_t *first, change_t *second, bool is_rehearsal)
{
    uint64_t first_growth = 0, second_growth = 0; /* either may be negative, modulo 2 to the 64 */
    for (size_t i = 0, j = 0; i < first->splice_count || j < second->splice_count;) {
        bool first_is_next = j == second->splice_count;
        if (i < first->splice_count && j < second->splice_count) {
            uint64_t start = first->splices[i].step + first_growth;
            first_is_next = start + inserted_steps(first, &first->splices[i]) <= second->splices[j].step;
            if (!first_is_next && second->splices[j].step + second->splices[j].removed > start)
                return false;
        }
        splice_t *splice = first_is_next ? &first->splices[i++] : &second->splices[j++];
        if (!is_rehearsal)
            splice->step += first_is_next ? second_growth : 0 - first_growth;
        *(first_is_next ? &first_growth : &second_growth) +=
            inserted_steps(first_is_next ? first : second, splice) - splice->removed;
    }
    return true;
}

static bool swap_with_next(changes_t *changes, unsigned index)
{
    change_t *pair = &changes->items[index];
    if (!exchange(pair, pair + 1, true))
        return false;
    exchange(pair, pair + 1, false);
    change_t first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
    return true;
}

static void move_back(changes_t *changes, unsigned from, unsigned to)
{
    while (from > to && swap_with_next(changes, from - 1))
        from--;
}

bool changes_take_out(changes_t *changes, unsigned index, change_t *taken)
{
    for (unsigned at = index; at + 1 < changes->count; at++) {
        if (!swap_with_next(changes, at)) {
            move_back(changes, at, index);
            return false;
        }
    }
    *taken = changes->items[--changes->count];
    return true;
}

void changes_put_back(changes_t *changes, unsigned index, const change_t *taken)
{
    changes->items[changes->count++] = *taken;
    move_back(changes, changes->count - 1, index);
}

/* ---- Playing ---- */

/* One change at work on a stream of events. */
typedef struct {
    const change_t *change;
    take_fn take;
    void *context;
    uint64_t step, skipped_until;
    size_t splice;
    ps_t delay_ps; /* of what follows, by the waits that have been put in */
} stage_t;

static uint32_t limited_clock(const change_t *change, uint32_t clock_hz)
{
    const edit_t *edit = &change->fault.edit;
    return edit->kind == EDIT_CLOCK && clock_hz > edit->amount ? (uint32_t)edit->amount : clock_hz;
}

uint32_t version_clock_hz(version_t version)
{
    uint32_t clock_hz = version.traffic->clock_hz;
    for (unsigned i = 0; i < version.count; i++)
        clock_hz = limited_clock(&version.changes[i], clock_hz);
    return clock_hz;
}

static bool pass_on(const stage_t *stage, event_t event)
{
    const edit_t *edit = &stage->change->fault.edit;
    if (event.time_ps)
        event.time_ps += stage->delay_ps;
    if (event.kind == EVENT_CLOCK)
        event.value = limited_clock(stage->change, event.value);
    if (event.kind == EVENT_I2C_START && edit->kind == EDIT_ADDRESS && event.value == edit->bytes[0])
        event.value = edit->bytes[1];
    return stage->take(stage->context, &event);
}

/* Carries out the splices at the present step, which has that time. */
static bool splice_here(stage_t *stage, ps_t time_ps)
{
    const change_t *change = stage->change;
    for (; stage->splice < change->splice_count && change->splices[stage->splice].step <= stage->step;
         stage->splice++) {
        const splice_t *splice = &change->splices[stage->splice];
        stage->skipped_until = splice->step + splice->removed;
        for (size_t i = 0; i < splice->event_count; i++) {
            event_t event = change->inserted.events[splice->first_event + i];
            event.time_ps = splice->follows_previous ? 0 : time_ps;
            if (!pass_on(stage, event))
                return false;
            stage->delay_ps += event.duration_ps;
        }
    }
    return true;
}

static bool take_into_stage(void *context, const event_t *event)
{
    stage_t *stage = context;
    const change_t *change = stage->change;
    event_t piece = *event;
    for (uint64_t end = stage->step + steps_of(event); stage->step < end; piece.continued = true) {
        if (!splice_here(stage, event->time_ps))
            return false;
        bool is_skipped = stage->step < stage->skipped_until;
        uint64_t until = is_skipped                             ? stage->skipped_until
                         : stage->splice < change->splice_count ? change->splices[stage->splice].step
                                                                : end;
        size_t steps = (size_t)((until < end ? until : end) - stage->step);
        piece.count = carries_bytes(event) ? steps : event->count;
        if (!is_skipped && !pass_on(stage, piece))
            return false;
        stage->step += steps;
        if (carries_bytes(event))
            piece.bytes += steps;
    }
    return true;
}

bool version_play(version_t version, take_fn take, void *context)
{
    if (!version.count)
        return traffic_play(version.traffic, take, context);
    stage_t stage = {.change = &version.changes[--version.count], .take = take, .context = context};
    return version_play(version, take_into_stage, &stage) && splice_here(&stage, 0);
}

static bool take_in_steps(void *context, const event_t *event)
{
    const stage_t *stage = context;
    if (!carries_bytes(event))
        return stage->take(stage->context, event);
    event_t piece = *event;
    for (piece.count = 1; piece.bytes < event->bytes + event->count; piece.bytes++, piece.continued = true)
        if (!stage->take(stage->context, &piece))
            return false;
    return true;
}

bool version_play_steps(version_t version, take_fn take, void *context)
{
    return version_play(version, take_in_steps, &(stage_t){.take = take, .context = context});
}
