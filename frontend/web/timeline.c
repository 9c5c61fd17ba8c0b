#include "frontend/web/timeline.h"

#include "frontend/session/test_card.h"

#include <stdlib.h>

enum { FEWEST_STEPS_BETWEEN_CHECKPOINTS = 1 << 14 };

/* The scan of a modulated picture has to be followed for this long to find its cycle. */
#define RUN_UP_PS (400 * PS_MS)

/* ---- Making it ---- */

typedef struct {
    timeline_t *timeline;
    uint64_t spacing, next_checkpoint; /* in steps */
    ps_t bin_ps;
} maker_t;

/* A checkpoint only makes a seek faster, so one for which there is no memory is left out. */
static void add_checkpoint(timeline_t *timeline)
{
    void *snapshot = timeline->checkpoint_count < TIMELINE_CHECKPOINTS ? malloc(oledemu_size()) : NULL;
    if (!snapshot)
        return;
    oledemu_snapshot(timeline->oled, snapshot, oledemu_size());
    timeline->checkpoints[timeline->checkpoint_count++] =
        (timeline_checkpoint_t){inspect_moment(timeline->oled), traffic_tail(&timeline->traffic), snapshot};
}

static void add_event(void *context, const event_t *event)
{
    maker_t *maker = context;
    timeline_t *timeline = maker->timeline;
    event_t timed = *event;
    timed.time_ps = longer(event->time_ps, (ps_t)oledemu_now(timeline->oled));
    instance_apply(timeline->oled, &timed, NULL);
    if (event->kind == EVENT_WAIT)
        return;
    traffic_add(&timeline->traffic, &timed);
    timeline->activity[earlier(timed.time_ps / maker->bin_ps, TIMELINE_BINS - 1)] += (uint32_t)steps_of(event);
    timeline->bytes_take_time |= carries_bytes(event) && (ps_t)oledemu_now(timeline->oled) > timed.time_ps;
    if (timeline->traffic.steps >= maker->next_checkpoint) {
        maker->next_checkpoint = timeline->traffic.steps + maker->spacing;
        add_checkpoint(timeline);
    }
}

static bool take_event(void *context, const event_t *event)
{
    add_event(context, event);
    return true;
}

static void add_traffic(timeline_t *timeline, const repair_t *repair)
{
    uint64_t spacing = repair->traffic.steps / TIMELINE_CHECKPOINTS + FEWEST_STEPS_BETWEEN_CHECKPOINTS;
    maker_t maker = {timeline, spacing, spacing, timeline->end.time_ps / TIMELINE_BINS + 1};
    listing_t listing;
    listing_init(&listing, timeline->oled, rows_add, &timeline->rows);
    inspect_observe(timeline->oled, &(observer_t){&listing, listing_seen, listing_traffic});
    traffic_play(&repair->traffic, take_event, &maker);
    if (repair->session.has_test_card)
        test_card_send(timeline->oled, add_event, &maker);
    inspect_observe(timeline->oled, NULL);
    listing_flush(&listing);
}

static void restore(timeline_t *timeline, const timeline_checkpoint_t *checkpoint)
{
    oledemu_restore(timeline->oled, checkpoint->snapshot, oledemu_size());
    sweeps_forget(timeline->sweeps);
    timeline->place = checkpoint->at;
    timeline->cursor = checkpoint->cursor;
    timeline->bytes_done = 0;
}

static bool fill(timeline_t *timeline, const repair_t *repair)
{
    oledemu_t *real = repair->session.oled;
    oledemu_status_t status;
    timeline->end = inspect_moment(real);
    timeline->bytes_take_time = repair->is_decoded;
    timeline->memory = malloc(oledemu_size());
    timeline->oled =
        instance_init(timeline->memory, oledemu_size(), inspect_panel(real), inspect_config(real), &status);
    if (!timeline->oled)
        return false;
    oledemu_restore(timeline->oled, repair->prover.start, oledemu_size());
    inspect_skip_causes(timeline->oled);
    add_checkpoint(timeline);
    if (!timeline->checkpoint_count)
        return false;
    add_traffic(timeline, repair);
    timeline->sweeps = sweeps_new(timeline->oled, false, false);
    if (traffic_end(&timeline->traffic) || timeline->rows.lacks_memory || !timeline->sweeps)
        return false;
    restore(timeline, timeline->checkpoints);
    return true;
}

timeline_t *timeline_new(const repair_t *repair)
{
    timeline_t *timeline = calloc(1, sizeof *timeline);
    if (!timeline)
        return NULL;
    traffic_open(&timeline->traffic, 0);
    if (fill(timeline, repair))
        return timeline;
    timeline_free(timeline);
    return NULL;
}

void timeline_free(timeline_t *timeline)
{
    if (!timeline)
        return;
    for (unsigned i = 0; i < timeline->checkpoint_count; i++)
        free(timeline->checkpoints[i].snapshot);
    rows_free(&timeline->rows);
    sweeps_free(timeline->sweeps);
    traffic_close(&timeline->traffic);
    free(timeline->memory);
    free(timeline);
}

/* ---- Moving in it. A limit has a time, a byte, or both; what it lacks is as large as it can be ---- */

typedef struct {
    timeline_t *timeline;
    moment_t limit;
} mover_t;

/* On I2C, not every byte is one for the controller. So more bytes may fit after these. */
static size_t bytes_that_fit(oledemu_t *oled, const event_t *event, moment_t limit)
{
    moment_t now = inspect_moment(oled);
    ps_t byte_ps = inspect_byte_ps(oled), room_ps = limit.time_ps - longer(event->time_ps, now.time_ps);
    uint64_t count = limit.byte_index - now.byte_index;
    if (event->kind == EVENT_WRITE && !event->continued && oledemu_bus(oled) == OLEDEMU_I2C)
        room_ps -= 2 * byte_ps; /* for the address and the control byte */
    if (byte_ps && (uint64_t)(longer(room_ps, 0) / byte_ps) < count)
        count = (uint64_t)(longer(room_ps, 0) / byte_ps);
    return count < event->count ? (size_t)count : event->count;
}

static bool apply_within_limit(void *context, const event_t *event)
{
    const mover_t *mover = context;
    timeline_t *timeline = mover->timeline;
    bool has_last_byte = inspect_moment(timeline->oled).byte_index >= mover->limit.byte_index;
    if (event->time_ps > mover->limit.time_ps || (has_last_byte && mover->limit.time_ps == PS_FOREVER))
        return false;
    if (!carries_bytes(event)) {
        instance_apply(timeline->oled, event, NULL);
        return true;
    }
    while (timeline->bytes_done < event->count) {
        event_t piece = *event;
        piece.bytes += timeline->bytes_done;
        piece.count -= timeline->bytes_done;
        piece.continued |= timeline->bytes_done > 0;
        if (!(piece.count = bytes_that_fit(timeline->oled, &piece, mover->limit)))
            return false;
        instance_apply(timeline->oled, &piece, NULL);
        timeline->bytes_done += piece.count;
    }
    timeline->bytes_done = 0;
    return true;
}

static bool note_time(void *context, const event_t *event)
{
    *(ps_t *)context = event->time_ps;
    return false;
}

static void advance(timeline_t *timeline, moment_t limit)
{
    traffic_play_from(&timeline->traffic, &timeline->cursor, apply_within_limit, &(mover_t){timeline, limit});
    /* Bytes take their time from when they are applied, so the module does not wait past the start of the next. */
    if (limit.time_ps != PS_FOREVER) {
        ps_t next_ps = PS_FOREVER;
        traffic_play_from(&timeline->traffic, &timeline->cursor, note_time, &next_ps);
        instance_apply(timeline->oled, &(event_t){EVENT_WAIT, .time_ps = earlier(limit.time_ps, next_ps)}, NULL);
    }
    timeline->place = inspect_moment(timeline->oled);
    if (limit.time_ps != PS_FOREVER)
        timeline->place.time_ps = limit.time_ps;
}

static bool is_before(moment_t moment, moment_t limit)
{
    return moment.byte_index < limit.byte_index && moment.time_ps <= limit.time_ps;
}

/* It gives whether it had to jump to a checkpoint. */
static bool seek(timeline_t *timeline, moment_t limit)
{
    const timeline_checkpoint_t *checkpoint = &timeline->checkpoints[timeline->checkpoint_count - 1];
    while (checkpoint > timeline->checkpoints && !is_before(checkpoint->at, limit))
        checkpoint--;
    bool jumps = !is_before(timeline->place, limit) || checkpoint->at.time_ps > timeline->place.time_ps + RUN_UP_PS;
    if (jumps)
        restore(timeline, checkpoint);
    advance(timeline, limit);
    return jumps;
}

static void go(timeline_t *timeline, moment_t limit)
{
    if (!seek(timeline, limit) || !inspect_is_modulated(timeline->oled))
        return;
    seek(timeline, (moment_t){longer(0, timeline->place.time_ps - RUN_UP_PS), limit.byte_index, 0});
    advance(timeline, limit);
}

void timeline_go_to_time(timeline_t *timeline, ps_t time_ps)
{
    go(timeline, (moment_t){earlier(time_ps, PS_LIMIT), UINT64_MAX, 0});
}

void timeline_go_past_rows(timeline_t *timeline, size_t count)
{
    const command_row_t *row = count ? &timeline->rows.items[count - 1] : NULL;
    if (!row)
        restore(timeline, timeline->checkpoints);
    else if (is_between_bytes(row))
        go(timeline, row->at);
    else
        go(timeline, (moment_t){PS_FOREVER, row->last_byte, 0});
}
