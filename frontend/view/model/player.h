/* The module at one place of a recording. */
#ifndef OLEDEMU_VIEW_PLAYER_H
#define OLEDEMU_VIEW_PLAYER_H

#include "frontend/view/model/recording.h"
#include "frontend/view/model/stepper.h"

typedef struct {
    const recording_t *recording;
    stepper_t stepper;
    place_t place; /* its time may lie in a gap, inside the next byte, or past the end */
    tape_t tape;

    struct libdeflate_decompressor *decompressor;
    snapshot_t snapshot;
    uint8_t deflated[2 * sizeof(snapshot_t)];
} player_t;

/* It is at no place until the first seek. False if memory is short. */
bool player_init(player_t *player, const recording_t *recording);
void player_close(player_t *player);

/* Goes on as far as the limit allows. A limit of time is reached even if nothing happens then. */
void player_advance(player_t *player, place_t limit);

/* The same from the nearest checkpoint, so in any direction, and with nothing left of what was typed. */
void player_seek(player_t *player, place_t limit);

/* Whether advancing to the limit is about as quick as seeking. */
bool player_is_near(const player_t *player, place_t limit);

#endif
