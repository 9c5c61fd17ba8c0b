/* The frames as they are scanned, row by row, with the light of each row. */
#include "emu/glass/glass.h"

#include <string.h>

static const uint8_t dark_row[MAX_SEGS];

static void add_row(frames_t *frames, const glass_t *glass, unsigned place, const uint8_t *levels,
                    const row_light_t *light)
{
    row_light_t *kept = &frames->frame.rows[place];
    frames->differs |= glass_put_row(glass, frames->frame.levels, place, levels);
    if (kept->charge == light->charge && memcmp(kept->width, light->width, sizeof kept->width) == 0)
        return;
    *kept = *light;
    frames->differs |= memcmp(levels, dark_row, panel_segs(&glass->panel)) != 0;
}

static void add_step(frames_t *frames, const glass_t *glass, const chip_t *chip, unsigned step,
                     const row_light_t *light)
{
    uint8_t levels[MAX_SEGS];
    frames->present_count = glass_rows_of_step(glass, &chip->settings, step, frames->present_places);
    for (unsigned i = 0; i < frames->present_count; i++) {
        row_source_t *source = &frames->sources[frames->present_places[i]];
        if (source->revision != chip->scan.revision || source->step != step) {
            glass_read_row(glass, chip, step, levels);
            add_row(frames, glass, frames->present_places[i], levels, light);
        }
        *source = (row_source_t){chip->scan.revision, step, true};
    }
}

void frames_add_rows(frames_t *frames, const glass_t *glass, const chip_t *chip, unsigned first_step, unsigned count)
{
    row_light_t light = light_of_row(glass, chip);
    frames->steps += count;
    frames->present_count = 0;
    frames->present_charge = light.charge;
    if (!glass_vcc_mv(chip, &chip->settings))
        return;
    for (unsigned step = first_step; step < first_step + count; step++)
        add_step(frames, glass, chip, step, &light);
}

void frames_redrive(frames_t *frames, const glass_t *glass, const chip_t *chip, float share)
{
    float charge = light_of_row(glass, chip).charge, gain = (charge - frames->present_charge) * share;
    frames->present_charge = charge;
    for (unsigned i = 0; i < frames->present_count && gain != 0; i++) {
        float *kept = &frames->frame.rows[frames->present_places[i]].charge;
        *kept = *kept + gain > 0 ? *kept + gain : 0;
        frames->differs = true;
    }
}

void frames_begin(frames_t *frames, const glass_t *glass, const chip_t *chip)
{
    memset(&frames->frame, 0, sizeof frames->frame);
    memset(frames->sources, 0, sizeof frames->sources);
    frames->steps = 0;
    frames_add_rows(frames, glass, chip, 0, chip->scan.running ? (unsigned)(chip->scan.step + 1) : 0);
}

static bool is_all_dark(const frames_t *frames, const panel_t *panel)
{
    for (unsigned y = 0; y < panel->height; y++)
        if (memcmp(frames->frame.levels + y * panel->width, dark_row, panel->width) != 0)
            return false;
    return true;
}

bool frames_end(frames_t *frames, const glass_t *glass, const chip_t *chip, int64_t length_ps)
{
    bool differs = frames->differs;
    for (unsigned place = 0, rows = panel_coms(&glass->panel); place < rows; place++) {
        row_source_t *source = &frames->sources[place];
        if (source->is_in_this_frame && length_ps) {
            source->is_in_this_frame = false;
        } else if (source->revision) {
            *source = (row_source_t){0};
            frames->frame.rows[place] = (row_light_t){0};
            differs |= glass_put_row(glass, frames->frame.levels, place, dark_row);
        }
    }
    frames->frame.steps = length_ps ? frames->steps : 0;
    frames->frame.fade = chip_fade(chip);
    /* The same charge in a frame of another length is another brightness. A frame cut short is as bright as it was. */
    if (chip->scan.running || !frames->last_frame_ps) {
        differs |= length_ps != frames->last_frame_ps && !is_all_dark(frames, &glass->panel);
        frames->last_frame_ps = length_ps;
    }
    frames->differs = false;
    frames->steps = frames->present_count = 0;
    return differs;
}

void frame_add_light(const frame_t *frame, const panel_t *panel, float weight, float *light)
{
    size_t row_stride = panel->segs_run_down ? 1 : panel->width, stride = panel->segs_run_down ? panel->width : 1;
    for (unsigned place = 0; place < panel_coms(panel); place++) {
        const row_light_t *row = &frame->rows[place];
        float charge = weight * row->charge;
        for (size_t left = charge > 0 ? panel_segs(panel) : 0, i = place * row_stride; left--; i += stride)
            light[i] += charge * (float)row->width[frame->levels[i]];
    }
}
