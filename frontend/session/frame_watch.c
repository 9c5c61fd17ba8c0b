#include "frontend/session/frame_watch.h"

#include "frontend/session/event_queue.h"

#include <stdlib.h>

/* Firmware may compute between the pages of one frame. Where computing takes no time, only a sleep is a pause. */
#define PAUSE_PS (20 * PS_MS)
#define PAUSE_WITHOUT_COMPUTING_PS (2 * PS_MS)

/* While bytes keep coming, the picture is looked at this often. */
#define LOOK_EVERY_PS (10 * PS_MS)

/* Traffic that has no clock never pauses. */
enum { MAX_FRAME_EVENTS = 1 << 21 };

struct frame_watch {
    oledemu_t *oled, *lagging;
    void *memory;
    event_queue_t unsent; /* to the lagging instance */

    uint64_t frame, written_in[MAX_RAM_BYTES]; /* frames count from 1 */
    bool has_pixels;                           /* the present frame */
    uint64_t restart_index;                    /* of a byte of the present event that began a frame, or 0 */
    ps_t last_byte_ps;

    uint64_t looked_index;
    ps_t looked_ps, last_lit_ps;
    bool is_lit;
};

static void see(void *context, const seen_t *seen)
{
    frame_watch_t *watch = context;
    if (seen->kind != SEEN_STORE)
        return;
    if (watch->written_in[seen->cell] == watch->frame) {
        watch->frame++;
        watch->restart_index = seen->at.byte_index;
    }
    watch->written_in[seen->cell] = watch->frame;
    watch->has_pixels = true;
}

frame_watch_t *frame_watch_start(oledemu_t *oled, const panel_t *panel, const oledemu_config_t *config)
{
    oledemu_status_t status;
    frame_watch_t *watch = calloc(1, sizeof *watch);
    if (!watch)
        return NULL;
    watch->oled = oled;
    watch->frame = 1;
    watch->memory = malloc(oledemu_size());
    watch->lagging = instance_init(watch->memory, oledemu_size(), panel, config, &status);
    if (!watch->lagging) {
        frame_watch_free(watch);
        return NULL;
    }
    inspect_observe(oled, &(observer_t){.context = watch, .seen = see});
    return watch;
}

void frame_watch_free(frame_watch_t *watch)
{
    if (!watch)
        return;
    event_queue_clear(&watch->unsent);
    free(watch->memory);
    free(watch);
}

static void catch_up(frame_watch_t *watch)
{
    for (size_t i = 0; i < watch->unsent.count; i++)
        instance_apply(watch->lagging, &watch->unsent.events[i], NULL);
    event_queue_clear(&watch->unsent);
}

void frame_watch_end_frame(frame_watch_t *watch)
{
    if (!watch || !watch->has_pixels)
        return;
    catch_up(watch);
    watch->frame++;
    watch->has_pixels = false;
}

static bool has_lit_pixel(oledemu_t *oled)
{
    uint8_t levels[MAX_PIXELS], any = 0;
    oledemu_pixels(oled, levels, sizeof levels);
    for (size_t i = 0, count = (size_t)oledemu_width(oled) * oledemu_height(oled); i < count; i++)
        any |= levels[i];
    return any;
}

/* Nothing has happened between the last event and this time. */
static void reach(frame_watch_t *watch, ps_t time_ps)
{
    uint64_t byte_index = inspect_moment(watch->oled).byte_index;
    if (byte_index != watch->looked_index && time_ps - watch->looked_ps >= LOOK_EVERY_PS) {
        watch->is_lit = has_lit_pixel(watch->oled);
        watch->looked_index = byte_index;
        watch->looked_ps = time_ps;
    }
    if (byte_index == watch->looked_index && watch->is_lit)
        watch->last_lit_ps = time_ps;
    ps_t pause_ps = inspect_config(watch->oled)->unknown_gaps ? PAUSE_WITHOUT_COMPUTING_PS : PAUSE_PS;
    if (time_ps - watch->last_byte_ps >= pause_ps || watch->unsent.count == MAX_FRAME_EVENTS)
        frame_watch_end_frame(watch);
}

/* Gives the lagging instance all that came before the new frame, and leaves the rest of the event. */
static void split_at_restart(frame_watch_t *watch, event_t *event)
{
    uint64_t in_new_frame = inspect_moment(watch->oled).byte_index - watch->restart_index + 1;
    catch_up(watch);
    if (!event->bytes || event->count <= in_new_frame)
        return;
    event_t head = *event;
    head.count -= in_new_frame;
    instance_apply(watch->lagging, &head, NULL);
    event->bytes += head.count;
    event->count -= head.count;
    event->continued = event->kind == EVENT_WRITE;
}

oledemu_status_t frame_watch_apply(frame_watch_t *watch, const event_t *event, uint8_t *reply)
{
    event_t rest = *event;
    moment_t before = inspect_moment(watch->oled);
    reach(watch, longer(event->time_ps, (ps_t)oledemu_now(watch->oled)));
    watch->restart_index = 0;
    oledemu_status_t status = instance_apply(watch->oled, event, reply);
    if (inspect_moment(watch->oled).byte_index != before.byte_index)
        watch->last_byte_ps = (ps_t)oledemu_now(watch->oled);
    if (watch->restart_index)
        split_at_restart(watch, &rest);
    if (!watch->has_pixels || !event_queue_add(&watch->unsent, &rest)) {
        frame_watch_end_frame(watch);
        instance_apply(watch->lagging, &rest, NULL);
    }
    return status;
}

frames_seen_t frame_watch_look(frame_watch_t *watch)
{
    if (!watch)
        return (frames_seen_t){0};
    reach(watch, (ps_t)oledemu_now(watch->oled));
    return (frames_seen_t){watch->has_pixels ? watch->lagging : NULL, watch->frame == 1, watch->last_lit_ps};
}
