/* The byte-level events of an input, kept in a temporary file so that they can be replayed many times.
 *
 * A place in the traffic is counted in steps. A step is one byte that the host sends, or one event of another kind. */
#ifndef OLEDEMU_FIX_TRAFFIC_H
#define OLEDEMU_FIX_TRAFFIC_H

#include "frontend/common/events.h"
#include "frontend/common/spool.h"

/* Gives false to stop the replay. */
typedef bool (*take_fn)(void *context, const event_t *event);

enum { TRAFFIC_FIELDS = 8 };

typedef struct {
    spool_t spool;
    uint32_t clock_hz; /* before the first event */
    uint64_t steps;
    uint64_t fields[TRAFFIC_FIELDS]; /* of the last event, since only those that change are stored */
} traffic_t;

void traffic_open(traffic_t *traffic, uint32_t clock_hz);
void traffic_close(traffic_t *traffic);

/* Takes any event but EVENT_EDGES. */
void traffic_add(traffic_t *traffic, const event_t *event);

/* Call this after the last event. It gives an errno, or 0 if everything was kept. */
int traffic_end(traffic_t *traffic);

/* Gives false if `take` stopped it. */
bool traffic_play(const traffic_t *traffic, take_fn take, void *context);

/* A place between two events. Zero is the start. */
typedef struct {
    uint64_t offset;
    uint64_t fields[TRAFFIC_FIELDS];
} traffic_cursor_t;

/* The place after the events that have been added so far. */
traffic_cursor_t traffic_tail(const traffic_t *traffic);

/* Plays on from the cursor. If `take` stops it, the cursor is left before that event. */
bool traffic_play_from(const traffic_t *traffic, traffic_cursor_t *cursor, take_fn take, void *context);

static inline uint64_t steps_of(const event_t *event)
{
    return carries_bytes(event) ? event->count : 1;
}

#endif
