#include "frontend/view/model/replica.h"

#include <string.h>

/* Writes that follow a longer pause are another update, even with no command in between. */
#define BURST_PAUSE_PS (5 * PS_MS)

static void mark_seen(void *context, const seen_t *seen)
{
    replica_t *replica = context;
    marks_t *marks = &replica->marks;
    if (seen->kind == SEEN_STORE) {
        if (!marks->in_burst || seen->at.time_ps - marks->stored_ps > BURST_PAUSE_PS)
            marks->burst = replica->stamp;
        marks->written[seen->cell] = replica->stamp;
        marks->stored_ps = seen->at.time_ps;
    }
    marks->in_burst = seen->kind == SEEN_STORE;
    if (replica->listing)
        listing_seen(replica->listing, seen);
}

static void mark_traffic(void *context, const event_t *event)
{
    replica_t *replica = context;
    if (event->kind == EVENT_TOUCH || event->kind == EVENT_TOUCH_UP) {
        replica->marks.is_touched = event->kind == EVENT_TOUCH;
        replica->marks.touch_x = event->x;
        replica->marks.touch_y = event->y;
    }
    if (replica->listing)
        listing_traffic(replica->listing, event);
}

void replica_init(replica_t *replica)
{
    oledemu_status_t status;
    memset(&replica->marks, 0, sizeof replica->marks);
    replica->listing = NULL;
    replica->oled =
        instance_init(replica->memory, sizeof replica->memory, builtin_panels, &(oledemu_config_t){0}, &status);
    inspect_observe(replica->oled, &(observer_t){replica, mark_seen, mark_traffic});
}

void replica_apply(replica_t *replica, const event_t *event, stamp_t stamp)
{
    replica->stamp = stamp;
    instance_apply(replica->oled, event, NULL);
}

void replica_wait_until(replica_t *replica, ps_t time_ps)
{
    if (time_ps > (ps_t)oledemu_now(replica->oled))
        instance_apply(replica->oled, &(event_t){.kind = EVENT_WAIT, .time_ps = time_ps}, NULL);
}

void replica_save(const replica_t *replica, snapshot_t *snapshot)
{
    snapshot->marks = replica->marks;
    oledemu_snapshot(replica->oled, snapshot->module, sizeof snapshot->module);
}

void replica_restore(replica_t *replica, const snapshot_t *snapshot)
{
    replica->marks = snapshot->marks;
    oledemu_restore(replica->oled, snapshot->module, sizeof snapshot->module);
}
