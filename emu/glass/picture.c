/* From the pads to the pixels. */
#include "emu/glass/glass.h"

#include <string.h>

/* Under this, no OLED material conducts enough to be seen. */
enum { LEAST_VCC_MV = 5500 };

static void reverse_pads(uint16_t *pads, unsigned count)
{
    for (unsigned i = 0; i < count / 2; i++) {
        uint16_t pad = pads[i];
        pads[i] = pads[count - 1 - i];
        pads[count - 1 - i] = pad;
    }
}

static void turn_panel(panel_t *panel, const panel_t *upright)
{
    reverse_pads(panel->seg_pad, panel_segs(panel));
    reverse_pads(panel->com_pad, panel_coms(panel));
    for (unsigned i = 0, from = upright->zone_count - 1U; i < upright->zone_count; i++, from--) {
        panel->zones[i] = upright->zones[from];
        panel->zones[i].gap_rows = from ? upright->zones[from - 1].gap_rows : 0;
    }
}

static int seg_direction(const panel_t *panel)
{
    int direction = panel->seg_pad[panel_segs(panel) - 1] < panel->seg_pad[0] ? -1 : 1;
    for (unsigned place = 1; place < panel_segs(panel); place++)
        if (panel->seg_pad[place] - panel->seg_pad[place - 1] != direction)
            return 0;
    return direction;
}

void glass_init(glass_t *glass, const panel_t *panel, bool rotated)
{
    glass->panel = *panel;
    if (rotated)
        turn_panel(&glass->panel, panel);
    glass->controller = controller_find(panel->controller);
    settings_reset(&glass->recommended, glass->controller);
    settings_run(&glass->recommended, glass->controller, (bytes_t){panel->init, panel->init_count});
    memset(glass->place_of_com_pad, -1, sizeof glass->place_of_com_pad);
    for (unsigned place = 0; place < panel_coms(panel); place++)
        glass->place_of_com_pad[glass->panel.com_pad[place]] = (int16_t)place;
    glass->seg_direction = seg_direction(&glass->panel);
    light_calibrate(glass);
}

int32_t glass_vcc_mv(const chip_t *chip, const settings_t *settings)
{
    int32_t mv = chip_vcc_mv(chip, settings);
    return mv >= LEAST_VCC_MV ? mv : 0;
}

bool glass_is_lit(const chip_t *chip, const settings_t *settings)
{
    return chip->scan.running && glass_vcc_mv(chip, settings) && settings->reg[REG_OVERRIDE] != SHOW_ALL_OFF;
}

unsigned glass_rows_of_step(const glass_t *glass, const settings_t *settings, unsigned step, unsigned places[2])
{
    unsigned pads[2], count = 0;
    for (unsigned i = 0, driven = scan_com_pads(glass->controller, settings, step, pads); i < driven; i++)
        if (glass->place_of_com_pad[pads[i]] >= 0)
            places[count++] = (unsigned)glass->place_of_com_pad[pads[i]];
    return count;
}

void glass_read_row(const glass_t *glass, const chip_t *chip, unsigned step, uint8_t *levels)
{
    const uint16_t *pads = glass->panel.seg_pad;
    unsigned count = panel_segs(&glass->panel);
    uint8_t on_pad[MAX_SEGS];
    chip_drive_segs(chip, step, on_pad);
    if (glass->seg_direction > 0)
        memcpy(levels, on_pad + pads[0], count);
    else if (glass->seg_direction < 0)
        copy_backward(levels + count, on_pad + pads[count - 1], count);
    for (unsigned place = 0; !glass->seg_direction && place < count; place++)
        levels[place] = on_pad[pads[place]];
}

bool glass_put_row(const glass_t *glass, uint8_t *picture, unsigned place, const uint8_t *levels)
{
    const panel_t *panel = &glass->panel;
    bool changed = false;
    if (!panel->segs_run_down) {
        changed = memcmp(picture + place * panel->width, levels, panel->width) != 0;
        if (changed)
            memcpy(picture + place * panel->width, levels, panel->width);
        return changed;
    }
    for (unsigned y = 0; y < panel->height; y++) {
        changed |= picture[y * panel->width + place] != levels[y];
        picture[y * panel->width + place] = levels[y];
    }
    return changed;
}

void glass_picture(const glass_t *glass, const chip_t *chip, uint8_t *levels)
{
    unsigned steps = glass_is_lit(chip, &chip->settings) ? scan_steps(glass->controller, &chip->settings) : 0;
    uint8_t row[MAX_SEGS];
    memset(levels, 0, glass_pixel_count(glass));
    for (unsigned step = 0, places[2]; step < steps; step++) {
        for (unsigned i = glass_rows_of_step(glass, &chip->settings, step, places); i--;) {
            glass_read_row(glass, chip, step, row);
            glass_put_row(glass, levels, places[i], row);
        }
    }
}
