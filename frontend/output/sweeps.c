#include "frontend/output/sweeps.h"

#include "frontend/common/large_pages.h"

#include <stdlib.h>
#include <string.h>

enum { SWEEPS_FOR_A_CYCLE = 2 * LONGEST_LAG, SWEEPS_FOR_A_SECOND = 512 };

/* Short frames that go on for longer than this are the picture itself. */
#define LONGEST_SWEEP_PS (50 * PS_MS)

_Static_assert(MAX_PIXELS % RUN_PIXELS == 0, "the last run of a picture is filled up with dark pixels");

static size_t pixel_count(const sweeps_t *sweeps)
{
    return (size_t)sweeps->panel->width * sweeps->panel->height;
}

void add_top_light(const sweeps_t *sweeps, const frame_t *frame, float weight, float top_light[MAX_COMS])
{
    unsigned top = oledemu_max_level(sweeps->oled), rows = frame->fade > 0 ? panel_coms(sweeps->panel) : 0;
    for (unsigned place = 0; place < rows; place++)
        if (frame->rows[place].charge > 0)
            top_light[place] += weight / frame->fade * frame->rows[place].charge * (float)frame->rows[place].width[top];
}

static int brightest_first(const void *one, const void *other)
{
    float a = *(const float *)one, b = *(const float *)other;
    return (a < b) - (a > b);
}

float usual_top_light(const float top_light[MAX_COMS])
{
    float sorted[MAX_COMS];
    unsigned lit_rows = 0;
    memcpy(sorted, top_light, sizeof sorted);
    qsort(sorted, MAX_COMS, sizeof *sorted, brightest_first);
    while (lit_rows < MAX_COMS && sorted[lit_rows] > 0)
        lit_rows++;
    return sorted[lit_rows / 2];
}

/* Most sweeps are never looked at, so this is put off. */
const float *sweep_light(const sweeps_t *sweeps, sweep_t *sweep)
{
    if (sweep->is_summed)
        return sweep->light;
    sweep->is_summed = true;
    memset(sweep->light, 0, (pixel_count(sweeps) + RUN_PIXELS - 1) / RUN_PIXELS * RUN_PIXELS * sizeof *sweep->light);
    memset(sweep->top_light, 0, sizeof sweep->top_light);
    frame_add_light(&sweep->first, sweeps->panel, 1, sweep->light);
    add_top_light(sweeps, &sweep->first, 1, sweep->top_light);
    return sweep->light;
}

static void begin_sweep(sweeps_t *sweeps, const scanned_t *scanned, ps_t start_ps)
{
    if (sweeps->count && sweeps->listener.sweep_ends)
        sweeps->listener.sweep_ends(sweeps->listener.context);
    sweeps->count++;
    sweep_t *sweep = sweep_at(sweeps, 0);
    memset(sweep, 0, offsetof(sweep_t, top_light));
    memcpy(&sweep->first, scanned->frame, offsetof(frame_t, levels) + pixel_count(sweeps));
    sweep->light = sweeps->lights[sweep - sweeps->ring];
    sweep->start_ps = start_ps;
    sweep->length_ps = scanned->length_ps;
    sweep->is_steered = scanned->is_steered;
    sweep->differs = scanned->differs;
    sweep->is_cut_short = scanned->length_ps && scanned->length_ps != scanned->uncut_ps;
}

static bool is_parked_after(const sweep_t *sweep, const scanned_t *scanned)
{
    return scanned->is_steered && scanned->length_ps && 2 * scanned->frame->steps < sweep->first.steps &&
           sweep->length_ps + (ps_t)scanned->count * scanned->length_ps <= LONGEST_SWEEP_PS;
}

static void add_parked_frames(sweeps_t *sweeps, sweep_t *sweep, const scanned_t *scanned)
{
    sweep_light(sweeps, sweep);
    frame_add_light(scanned->frame, sweeps->panel, (float)scanned->count, sweep->light);
    add_top_light(sweeps, scanned->frame, (float)scanned->count, sweep->top_light);
    sweep->length_ps += (ps_t)scanned->count * scanned->length_ps;
    sweep->is_parked = sweep->is_steered = true;
    sweep->comparisons = (comparisons_t){0};
}

/* Of a long row of repeats, no more are made than the ring keeps. The last of them has its true time. */
static void add_sweeps(sweeps_t *sweeps, const scanned_t *scanned)
{
    for (uint64_t i = 0; i + 1 < scanned->count && i < sweeps->capacity; i++)
        begin_sweep(sweeps, scanned, scanned->start_ps + (ps_t)i * scanned->length_ps);
    begin_sweep(sweeps, scanned, scanned->start_ps + (ps_t)(scanned->count - 1) * scanned->length_ps);
}

static void stretch_darkness(sweeps_t *sweeps, ps_t end_ps)
{
    sweep_t *newest = sweeps->count ? sweep_at(sweeps, 0) : NULL;
    if (newest && !newest->first.steps && sweeps->follows_always)
        newest->length_ps = end_ps - newest->start_ps;
}

static void take_frames(void *context, const scanned_t *scanned)
{
    sweeps_t *sweeps = context;
    if (sweeps->listener.frame)
        sweeps->listener.frame(sweeps->listener.context, scanned);
    stretch_darkness(sweeps, scanned->start_ps);
    sweep_t *newest = sweeps->count ? sweep_at(sweeps, 0) : NULL;
    if (!newest || newest->start_ps + newest->length_ps != scanned->start_ps) {
        /* The frame in which following began was seen only in part, so it is kept as a dark one. */
        sweeps_forget(sweeps);
        sweep_at(sweeps, 0)->start_ps = scanned->start_ps;
        sweep_at(sweeps, 0)->length_ps = (ps_t)scanned->count * scanned->length_ps;
    } else if (is_parked_after(newest, scanned)) {
        add_parked_frames(sweeps, newest, scanned);
    } else {
        add_sweeps(sweeps, scanned);
    }
}

void sweeps_forget(sweeps_t *sweeps)
{
    static const frame_t dark;
    sweeps->count = 0;
    sweeps->panel = inspect_panel(sweeps->oled);
    begin_sweep(sweeps, &(scanned_t){.frame = &dark, .differs = true}, (ps_t)oledemu_now(sweeps->oled));
}

void sweeps_catch_up(sweeps_t *sweeps)
{
    state_t state = inspect_state(sweeps->oled);
    stretch_darkness(sweeps, state.scanning ? state.frame_start_ps : (ps_t)oledemu_now(sweeps->oled));
}

unsigned sweeps_newest_whole(sweeps_t *sweeps)
{
    return sweeps_kept(sweeps) > 1 && sweep_at(sweeps, 0)->first.steps &&
           (sweep_at(sweeps, 0)->is_parked || sweep_at(sweeps, 1)->is_parked);
}

/* A run that never follows the scan touches only the first sweep. So the large page begins at the second. */
static bool allocate_ring(sweeps_t *sweeps, unsigned capacity)
{
    sweep_t *block = calloc(1, capacity * sizeof *block + 2 * LARGE_PAGE_BYTES);
    sweeps->lights = block ? calloc(capacity, sizeof *sweeps->lights) : NULL;
    if (!sweeps->lights) {
        free(block);
        return false;
    }
    sweeps->block = block;
    sweeps->ring = (sweep_t *)large_page_in(block + 1) - 1;
    return true;
}

sweeps_t *sweeps_new(oledemu_t *oled, bool always, bool keeps_long)
{
    unsigned capacity = keeps_long ? SWEEPS_FOR_A_SECOND : SWEEPS_FOR_A_CYCLE;
    sweeps_t *sweeps = calloc(1, sizeof *sweeps);
    if (!sweeps || !allocate_ring(sweeps, capacity)) {
        free(sweeps);
        return NULL;
    }
    sweeps->oled = oled;
    sweeps->follows_always = always;
    sweeps->capacity = capacity;
    sweeps_forget(sweeps);
    inspect_follow_scan(oled, always, take_frames, sweeps);
    return sweeps;
}

void sweeps_free(sweeps_t *sweeps)
{
    if (!sweeps)
        return;
    inspect_follow_scan(sweeps->oled, false, NULL, NULL);
    free(sweeps->lights);
    free(sweeps->block);
    free(sweeps);
}
