#include "frontend/view/model/stepper.h"

#include <string.h>

/* Writes that follow a longer pause are another update, even with no command in between. */
#define BURST_PAUSE_PS (5 * PS_MS)

static void mark_seen(void *context, const seen_t *seen)
{
    stepper_t *stepper = context;
    marks_t *marks = &stepper->marks;
    if (seen->kind == SEEN_STORE) {
        if (!marks->in_burst || seen->at.time_ps - marks->stored_ps > BURST_PAUSE_PS)
            marks->burst = stepper->stamp;
        marks->written[seen->cell] = stepper->stamp;
        marks->stored_ps = seen->at.time_ps;
    }
    marks->in_burst = seen->kind == SEEN_STORE;
    if (stepper->listing)
        listing_seen(stepper->listing, seen);
}

static void mark_traffic(void *context, const event_t *event)
{
    stepper_t *stepper = context;
    if (event->kind == EVENT_TOUCH || event->kind == EVENT_TOUCH_UP) {
        stepper->marks.is_touched = event->kind == EVENT_TOUCH;
        stepper->marks.touch_x = event->x;
        stepper->marks.touch_y = event->y;
    }
    if (stepper->listing)
        listing_traffic(stepper->listing, event);
}

void stepper_init(stepper_t *stepper)
{
    oledemu_status_t status;
    memset(&stepper->marks, 0, sizeof stepper->marks);
    stepper->listing = NULL;
    stepper->oled =
        instance_init(stepper->memory, sizeof stepper->memory, builtin_panels, &(oledemu_config_t){0}, &status);
    inspect_observe(stepper->oled, &(observer_t){stepper, mark_seen, mark_traffic});
}

void stepper_apply(stepper_t *stepper, const event_t *event, stamp_t stamp)
{
    stepper->stamp = stamp;
    instance_apply(stepper->oled, event, NULL);
}

void stepper_wait_until(stepper_t *stepper, ps_t time_ps)
{
    if (time_ps > (ps_t)oledemu_now(stepper->oled))
        instance_apply(stepper->oled, &(event_t){.kind = EVENT_WAIT, .time_ps = time_ps}, NULL);
}

void stepper_save(const stepper_t *stepper, snapshot_t *snapshot)
{
    snapshot->marks = stepper->marks;
    oledemu_snapshot(stepper->oled, snapshot->module, sizeof snapshot->module);
}

void stepper_restore(stepper_t *stepper, const snapshot_t *snapshot)
{
    stepper->marks = snapshot->marks;
    oledemu_restore(stepper->oled, snapshot->module, sizeof snapshot->module);
}
