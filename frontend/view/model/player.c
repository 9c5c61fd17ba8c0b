#include "frontend/view/model/player.h"
#include "frontend/common/events.h"

#include <libdeflate.h>

enum { NEAR_STEPS = 4 * CHECKPOINT_STEPS };

bool player_init(player_t *player, const recording_t *recording, const typed_t *typed, const waypoints_t *waypoints)
{
    player->recording = recording;
    player->typed = typed;
    player->waypoints = waypoints;
    player->decompressor = libdeflate_alloc_decompressor();
    stepper_init(&player->stepper);
    return player->decompressor;
}

void player_close(player_t *player)
{
    libdeflate_free_decompressor(player->decompressor);
}

static void take_steps(player_t *player, place_t limit)
{
    tape_t *tape = &player->tape;
    while (tape_advance(tape, player->recording, limit)) {
        event_t event = step_event(&tape->last);
        event.time_ps += player->delay_ps;
        stepper_apply(&player->stepper, &event, stamp_of(tape->last.after.step, false));
    }
}

/* A byte takes its time from when it is applied, so the module waits at the start of one that is under way. */
static void wait_until(player_t *player, ps_t time_ps)
{
    ps_t next_ps = tape_next_start_ps(&player->tape, player->recording);
    stepper_wait_until(&player->stepper, earlier(earlier(time_ps, next_ps) + player->delay_ps, PS_LIMIT));
    player->place.time_ps = longer(player->place.time_ps, time_ps);
}

/* Goes on to the next typed line and applies it. False if the limit comes first. */
static bool take_typed_line(player_t *player, place_t limit)
{
    const typed_line_t *line = &player->typed->lines[player->typed_done];
    if (player->typed_done >= player->typed->count || line->step > limit.step)
        return false;
    take_steps(player, (place_t){line->step, limit.byte_index, limit.time_ps});
    place_t here = player->tape.last.after;
    ps_t due_ps = earlier(here.time_ps + line->after_ps, tape_next_start_ps(&player->tape, player->recording));
    if (here.step < line->step || due_ps > limit.time_ps)
        return false;
    wait_until(player, due_ps);

    /* A line may not suit the module any more, as after a change of the panel. */
    error_text_t unwanted;
    moment_t begin = inspect_moment(player->stepper.oled);
    typed_apply(&player->stepper, line->text, stamp_of(here.step, true), &unwanted);
    moment_t end = inspect_moment(player->stepper.oled);
    player->delay_ps += end.time_ps - begin.time_ps;
    player->typed_spans[player->typed_done].begin = begin;
    player->typed_spans[player->typed_done++].end = end;
    return true;
}

void player_advance(player_t *player, place_t limit)
{
    while (take_typed_line(player, limit))
        continue;
    take_steps(player, limit);
    if (limit.time_ps != PS_FOREVER)
        wait_until(player, earlier(limit.time_ps, PS_LIMIT));
    ps_t time_ps = player->place.time_ps;
    player->place = player->tape.last.after;
    player->place.time_ps = longer(player->place.time_ps, time_ps);
}

/* The last that is within the limit, or NULL. */
static const waypoint_t *find_waypoint(const player_t *player, place_t limit)
{
    for (unsigned i = player->waypoints->count; i--;)
        if (place_is_within(player->waypoints->items[i]->place, limit))
            return player->waypoints->items[i];
    return NULL;
}

/* The last that is within the limit, and that no typed line comes before. */
static checkpoint_t find_checkpoint(const player_t *player, place_t limit)
{
    if (player->typed->count && player->typed->lines->step < limit.step)
        limit.step = player->typed->lines->step;
    return recording_checkpoint(player->recording, limit);
}

static void restore_waypoint(player_t *player, const waypoint_t *waypoint)
{
    stepper_restore(&player->stepper, &waypoint->snapshot);
    tape_wind(&player->tape, &waypoint->checkpoint);
    player->place = waypoint->place;
    player->typed_done = waypoint->typed_done;
    player->delay_ps = waypoint->delay_ps;
}

static void restore_checkpoint(player_t *player, checkpoint_t checkpoint)
{
    store_read(player->recording->store, STORE_SNAPSHOTS, checkpoint.snapshot_offset, player->deflated,
               checkpoint.snapshot_bytes);
    if (libdeflate_deflate_decompress(player->decompressor, player->deflated, checkpoint.snapshot_bytes,
                                      &player->snapshot, snapshot_size(), NULL) == LIBDEFLATE_SUCCESS)
        stepper_restore(&player->stepper, &player->snapshot);
    tape_wind(&player->tape, &checkpoint);
    player->place = checkpoint.last.after;
    player->typed_done = 0;
    player->delay_ps = 0;
}

void player_seek(player_t *player, place_t limit)
{
    const waypoint_t *waypoint = find_waypoint(player, limit);
    if (waypoint)
        restore_waypoint(player, waypoint);
    else
        restore_checkpoint(player, find_checkpoint(player, limit));
    player_advance(player, limit);
}

bool player_is_near(const player_t *player, place_t limit)
{
    const waypoint_t *waypoint = find_waypoint(player, limit);
    uint64_t step = waypoint ? waypoint->place.step : find_checkpoint(player, limit).last.after.step;
    return step <= player->place.step + NEAR_STEPS;
}

void player_save(const player_t *player, waypoint_t *waypoint)
{
    waypoint->place = player->place;
    waypoint->checkpoint = (checkpoint_t){player->tape.last, .steps_offset = player->tape.offset + player->tape.used};
    waypoint->typed_done = player->typed_done;
    waypoint->delay_ps = player->delay_ps;
    stepper_save(&player->stepper, &waypoint->snapshot);
}
