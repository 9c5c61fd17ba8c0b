/* Plays the whole recording with the typed lines, a slice at a time. That gives the findings of the input as it would
 * be with those lines, and the waypoints that keep a seek short. */
#ifndef OLEDEMU_VIEW_SCOUT_H
#define OLEDEMU_VIEW_SCOUT_H

#include "frontend/view/model/player.h"
#include "frontend/view/model/summary.h"

typedef struct {
    const summary_t *summary;
    player_t player;
    waypoints_t waypoints;
    uint64_t spacing; /* of the waypoints, in steps */

    /* A recording has no edges, so some findings are not found in it as they are in the input. */
    bool keeps_recorded[RULE_COUNT];
    saved_findings_t findings;
    unsigned findings_number; /* the summary's, when they were listed; else 0 */
} scout_t;

/* Start from zero. False if memory is short. */
bool scout_init(scout_t *scout, const summary_t *summary, const typed_t *typed);
void scout_close(scout_t *scout);

/* To be called whenever the typed lines or the recording are other ones. It drops the waypoints. */
void scout_restart(scout_t *scout);

/* Whether there are typed lines, and steps that it has not played. */
bool scout_is_behind(const scout_t *scout);

/* Plays one slice. If that reaches the end, it fills `findings`, with their moments as the recording counts them. */
void scout_advance(scout_t *scout, const bool allowed[RULE_COUNT]);

#endif
