/* The frames as they are scanned, for a caller who watches them or averages their light. */
#include "emu/machine.h"

#include <string.h>

static const uint8_t dark_row[MAX_SEGS];

void frames_draw_rows(oledemu_t *oled, unsigned first_step, unsigned count)
{
    scan_t *scan = &oled->scan;
    row_light_t light = light_of_row(oled, effects_fade(oled));
    uint8_t levels[MAX_SEGS];
    if (!power_panel_mv(oled))
        return;
    view_of(oled);
    for (unsigned step = first_step, places[2]; step < first_step + count; step++) {
        unsigned lit = view_places(oled, step, places);
        if (lit)
            view_row(oled, step, levels);
        while (lit--) {
            unsigned place = places[lit];
            scan->scanned[place] = true;
            scan->changed |= view_put(oled, oled->frame, place, levels);
            if (scan->rows[place].charge == light.charge && !memcmp(scan->rows[place].width, light.width, GRAY_LEVELS))
                continue;
            scan->rows[place] = light;
            scan->changed |= memcmp(levels, dark_row, panel_segs(&oled->panel)) != 0;
        }
    }
}

/* The rows of this frame that went by unwatched are drawn from the present state. */
void frames_rewatch(oledemu_t *oled)
{
    scan_t *scan = &oled->scan;
    if (is_watched(oled) && !scan->was_watched) {
        memset(oled->frame, 0, sizeof oled->frame);
        memset(scan->scanned, 0, sizeof scan->scanned);
        scan->still_frames = 0;
        if (scan->running)
            frames_draw_rows(oled, 0, (unsigned)(scan->step + 1));
    }
    scan->was_watched = is_watched(oled);
}

void frames_tell(oledemu_t *oled, ps_t start_ps, ps_t end_ps, bool repeat)
{
    hooks_t *hooks = &oled->hooks;
    if (!hooks->on_frame || (repeat && hooks->which_frames == OLEDEMU_CHANGED_FRAMES))
        return;
    hooks->in_callback = hooks->in_frame = true;
    hooks->on_frame(hooks->frame_context,
                    &(oledemu_frame_t){oled->scan.frames, (uint64_t)start_ps, (uint64_t)end_ps, oled->frame, repeat});
    hooks->in_callback = hooks->in_frame = false;
}

static void add_frame_light(const oledemu_t *oled, float *light, float weight)
{
    const panel_t *panel = &oled->panel;
    for (unsigned y = 0, i = 0; y < panel->height; y++) {
        for (unsigned x = 0; x < panel->width; x++, i++) {
            const row_light_t *row = &oled->scan.rows[panel->segs_run_down ? x : y];
            light[i] += weight * row->charge * (float)row->width[oled->frame[i]];
        }
    }
}

void frames_expose(oledemu_t *oled, float repeats)
{
    if (oled->hooks.exposure)
        add_frame_light(oled, oled->hooks.exposure, repeats);
}

static bool is_all_dark(const oledemu_t *oled)
{
    for (unsigned y = 0; y < oled->panel.height; y++)
        if (memcmp(oled->frame + y * oled->panel.width, dark_row, oled->panel.width) != 0)
            return false;
    return true;
}

void frames_end(oledemu_t *oled, ps_t start_ps, ps_t end_ps)
{
    scan_t *scan = &oled->scan;
    for (unsigned place = 0; place < panel_coms(&oled->panel); place++) {
        if (!scan->scanned[place])
            scan->changed |= view_put(oled, oled->frame, place, dark_row);
        scan->scanned[place] = false;
    }
    /* The same charge in a frame of another length is another brightness. A frame cut short is as bright as it was. */
    if (scan->running || !scan->shown_frame_ps) {
        scan->changed |= end_ps - start_ps != scan->shown_frame_ps && !is_all_dark(oled);
        scan->shown_frame_ps = end_ps - start_ps;
    }
    frames_expose(oled, 1);
    frames_tell(oled, start_ps, end_ps, !scan->changed);
    scan->changed = false;
}

oledemu_status_t oledemu_on_frame(oledemu_t *oled, oledemu_frames_t which, oledemu_frame_fn callback, void *context)
{
    if (!oled || (unsigned)which > OLEDEMU_CHANGED_FRAMES)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    instance_settle(oled);
    oled->hooks.on_frame = callback;
    oled->hooks.frame_context = context;
    oled->hooks.which_frames = which;
    frames_rewatch(oled);
    return OLEDEMU_OK;
}

oledemu_status_t oledemu_frame_light(oledemu_t *oled, float *cd_m2, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, cd_m2, count);
    if (status || !oled->hooks.in_frame)
        return status ? status : OLEDEMU_INVALID;
    memset(cd_m2, 0, pixel_count(oled) * sizeof *cd_m2);
    if (oled->scan.shown_frame_ps)
        add_frame_light(oled, cd_m2, 1 / (float)oled->scan.shown_frame_ps);
    return OLEDEMU_OK;
}

/* An exposure takes whole frames, so that no row gets one more than the others. */
static ps_t exposure_edge(const oledemu_t *oled)
{
    return oled->scan.running && oled->scan.step >= 0 ? oled->scan.frame_start_ps : oled->now_ps;
}

oledemu_status_t oledemu_exposure_begin(oledemu_t *oled, float *cd_m2, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, cd_m2, count);
    if (status || oled->hooks.in_callback || oled->hooks.exposure)
        return status ? status : OLEDEMU_BUSY;
    instance_settle(oled);
    oled->hooks.exposure = memset(cd_m2, 0, pixel_count(oled) * sizeof *cd_m2);
    oled->hooks.exposure_ps = exposure_edge(oled);
    frames_rewatch(oled);
    return OLEDEMU_OK;
}

oledemu_status_t oledemu_exposure_end(oledemu_t *oled)
{
    if (!oled || !oled->hooks.exposure)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    instance_settle(oled);
    ps_t duration_ps = exposure_edge(oled) - oled->hooks.exposure_ps;
    for (size_t i = 0; i < pixel_count(oled) && duration_ps > 0; i++)
        oled->hooks.exposure[i] /= (float)duration_ps;
    oled->hooks.exposure = NULL;
    frames_rewatch(oled);
    return OLEDEMU_OK;
}
