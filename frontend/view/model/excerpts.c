#include "frontend/view/model/excerpts.h"

#include <string.h>

static void remember(recent_edges_t *recent, const edge_t *edges, size_t count)
{
    size_t added = count < RECENT_EDGES ? count : RECENT_EDGES;
    size_t kept = recent->count < RECENT_EDGES - added ? recent->count : RECENT_EDGES - added;
    memmove(recent->edges, recent->edges + recent->count - kept, kept * sizeof *edges);
    memcpy(recent->edges + kept, edges + count - added, added * sizeof *edges);
    recent->count = kept + added;
}

/* Half of the room is for the edges up to the end of the interval, and half for those after it. */
static void extend(excerpt_t *excerpt, const edge_t *edges, size_t count)
{
    for (size_t i = 0; i < count && excerpt->count < EXCERPT_EDGES; i++) {
        if (edges[i].time_ps <= excerpt->end_ps && excerpt->count == EXCERPT_EDGES / 2)
            memmove(excerpt->edges, excerpt->edges + 1, --excerpt->count * sizeof *edges);
        excerpt->edges[excerpt->count++] = edges[i];
    }
}

void scope_take(scope_t *scope, const event_t *event, ps_t now_ps)
{
    if (scope->batch_count)
        scope->earlier = scope->latest;
    scope->batch = event->edges;
    scope->batch_count = event->kind == EVENT_EDGES ? event->count : 0;
    if (event->kind == EVENT_PINS) {
        scope->driven.time_ps = event->time_ps > now_ps ? event->time_ps : now_ps;
        scope->driven.levels = (scope->driven.levels & ~event->mask) | (event->value & event->mask);
        scope->batch = &scope->driven;
        scope->batch_count = 1;
    }
    if (!scope->batch_count)
        return;
    scope->pins |= event->mask;
    remember(&scope->latest, scope->batch, scope->batch_count);
    for (unsigned i = 0; i < scope->excerpts.count; i++)
        extend(&scope->excerpts.items[i], scope->batch, scope->batch_count);
}

void scope_trigger(void *context, const oledemu_finding_t *finding)
{
    scope_t *scope = context;
    interval_t interval = (interval_t)rule_find(finding->rule);
    if (interval >= AC_COUNT || scope->latest.count < 2 || scope->excerpts.count == MAX_EXCERPTS)
        return;
    excerpt_t *excerpt = &scope->excerpts.items[scope->excerpts.count++];
    *excerpt = (excerpt_t){.interval = interval,
                           .end_ps = (ps_t)finding->time_ps,
                           .measured_ps = finding->measured_ps,
                           .limit_ps = finding->limit_ps,
                           .pins = scope->pins};
    extend(excerpt, scope->earlier.edges, scope->earlier.count);
    extend(excerpt, scope->batch, scope->batch_count);
}

const excerpt_t *excerpt_for(const excerpts_t *excerpts, const oledemu_finding_t *finding)
{
    interval_t interval = (interval_t)rule_find(finding->rule);
    for (const excerpt_t *excerpt = excerpts->items; excerpt < excerpts->items + excerpts->count; excerpt++)
        if (excerpt->interval == interval && excerpt->end_ps == (ps_t)finding->time_ps)
            return excerpt;
    return NULL;
}
