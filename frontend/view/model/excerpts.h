/* The edges around the first time that each timing limit is broken. No other edge is kept. */
#ifndef OLEDEMU_VIEW_EXCERPTS_H
#define OLEDEMU_VIEW_EXCERPTS_H

#include "emu/inspect.h"

/* An interval is reported once its byte is whole, so the edges of a few bytes are remembered. */
enum { EXCERPT_EDGES = 96, RECENT_EDGES = 128, MAX_EXCERPTS = 2 * AC_COUNT };

typedef struct {
    interval_t interval;
    ps_t end_ps, measured_ps, limit_ps; /* of that first time, which need not be the worst */
    uint32_t pins;
    unsigned count;
    edge_t edges[EXCERPT_EDGES];
} excerpt_t;

typedef struct {
    excerpt_t items[MAX_EXCERPTS];
    unsigned count;
} excerpts_t;

typedef struct {
    edge_t edges[RECENT_EDGES];
    size_t count;
} recent_edges_t;

/* Start from zero. */
typedef struct {
    excerpts_t excerpts;
    uint32_t pins;
    recent_edges_t earlier, latest; /* without the batch, and with it */
    const edge_t *batch;            /* of the event that is being applied */
    size_t batch_count;
    edge_t driven;
} scope_t;

/* Takes each event before the module does. */
void scope_take(scope_t *scope, const event_t *event, ps_t now_ps);

/* An oledemu_finding_fn. */
void scope_trigger(void *context, const oledemu_finding_t *finding);

/* NULL if the finding has none. */
const excerpt_t *excerpt_for(const excerpts_t *excerpts, const oledemu_finding_t *finding);

#endif
