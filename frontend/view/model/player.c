#include "frontend/view/model/player.h"
#include "frontend/common/events.h"

#include <libdeflate.h>

enum { NEAR_STEPS = 4 * CHECKPOINT_STEPS };

bool player_init(player_t *player, const recording_t *recording)
{
    player->recording = recording;
    player->decompressor = libdeflate_alloc_decompressor();
    stepper_init(&player->stepper);
    return player->decompressor;
}

void player_close(player_t *player)
{
    libdeflate_free_decompressor(player->decompressor);
}

void player_advance(player_t *player, place_t limit)
{
    tape_t *tape = &player->tape;
    while (tape_advance(tape, player->recording, limit)) {
        event_t event = step_event(&tape->last);
        stepper_apply(&player->stepper, &event, stamp_of(tape->last.after.step, false));
    }
    ps_t time_ps = player->place.time_ps;
    if (limit.time_ps != PS_FOREVER) {
        /* A byte takes its time from when it is applied, so the module waits at the start of one that is under way. */
        ps_t goal_ps = earlier(limit.time_ps, PS_LIMIT);
        stepper_wait_until(&player->stepper, earlier(goal_ps, tape_next_start_ps(tape, player->recording)));
        time_ps = goal_ps > time_ps ? goal_ps : time_ps;
    }
    player->place = tape->last.after;
    if (time_ps > player->place.time_ps)
        player->place.time_ps = time_ps;
}

void player_seek(player_t *player, place_t limit)
{
    checkpoint_t checkpoint = recording_checkpoint(player->recording, limit);
    spool_read(&player->recording->store->snapshots, checkpoint.snapshot_offset, player->deflated,
               checkpoint.snapshot_bytes);
    if (libdeflate_deflate_decompress(player->decompressor, player->deflated, checkpoint.snapshot_bytes,
                                      &player->snapshot, snapshot_size(), NULL) == LIBDEFLATE_SUCCESS)
        stepper_restore(&player->stepper, &player->snapshot);
    tape_wind(&player->tape, &checkpoint);
    player->place = checkpoint.last.after;
    player_advance(player, limit);
}

bool player_is_near(const player_t *player, place_t limit)
{
    return recording_checkpoint(player->recording, limit).last.after.step <= player->place.step + NEAR_STEPS;
}
