/* The module at one place of a recording, with the typed lines that come before that place. */
#ifndef OLEDEMU_VIEW_PLAYER_H
#define OLEDEMU_VIEW_PLAYER_H

#include "frontend/view/model/recording.h"
#include "frontend/view/model/typed.h"

enum { MAX_WAYPOINTS = 32 };

/* The checkpoints of a recording know nothing of typed lines, so these take their place after the first line. */
typedef struct {
    place_t place;
    checkpoint_t checkpoint; /* its snapshot is the one below */
    unsigned typed_done;
    ps_t delay_ps;
    snapshot_t snapshot;
} waypoint_t;

/* In the order of their places. */
typedef struct {
    waypoint_t *items[MAX_WAYPOINTS];
    unsigned count;
} waypoints_t;

typedef struct {
    const recording_t *recording;
    const typed_t *typed;
    const waypoints_t *waypoints;

    stepper_t stepper;
    place_t place; /* its time may lie in a gap, inside the next byte, or past the end */
    tape_t tape;

    /* Typed lines take no time in the recording, so they put the module's own clock ahead by `delay_ps`. */
    unsigned typed_done;
    ps_t delay_ps;
    struct {
        moment_t begin, end;
    } typed_spans[MAX_TYPED_LINES]; /* by the module's own count, for the lines that this player has applied itself */

    struct libdeflate_decompressor *decompressor;
    snapshot_t snapshot;
    uint8_t deflated[2 * sizeof(snapshot_t)];
} player_t;

/* It is at no place until the first seek. False if memory is short. */
bool player_init(player_t *player, const recording_t *recording, const typed_t *typed, const waypoints_t *waypoints);
void player_close(player_t *player);

/* Goes on as far as the limit allows. A limit of time is reached even if nothing happens then. */
void player_advance(player_t *player, place_t limit);

/* The same from the nearest checkpoint or waypoint, so in any direction. */
void player_seek(player_t *player, place_t limit);

/* Whether advancing to the limit is about as quick as seeking. */
bool player_is_near(const player_t *player, place_t limit);

void player_save(const player_t *player, waypoint_t *waypoint);

/* A time on the module's own clock, as a time of the recording. */
static inline ps_t player_time(const player_t *player, ps_t module_ps)
{
    return module_ps - player->delay_ps;
}

#endif
