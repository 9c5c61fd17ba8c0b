/* How bright a pixel is: its current, times the share of the frame that the current flows for. The scale is set so that
 * the panel's recommended init gives the luminance that its datasheet states. */
#include "emu/glass/glass.h"

#include <string.h>

/* There is no published figure. This one makes a board with no resistor very dim, as its users report. */
#define FLOATING_IREF_SHARE 0.04F

static float current_at(const glass_t *glass, const settings_t *settings, int32_t vcc_mv)
{
    const drive_t *drive = &glass->controller->drive;
    int32_t across_mv = vcc_mv > drive->iref_drop_mv ? vcc_mv - drive->iref_drop_mv : 0;
    float share = glass->panel.lacks_iref_resistor
                      ? FLOATING_IREF_SHARE
                      : (float)across_mv / (float)(glass->panel.supplies[RAIL_VCC].typical_mv - drive->iref_drop_mv);
    return vcc_mv ? segment_current(glass->controller, settings, share * (float)drive->iref_na) : 0;
}

static float mean_current(const glass_t *glass, const settings_t *settings, int32_t vcc_mv)
{
    const controller_t *controller = glass->controller;
    pulses_t pulses = row_pulses(controller, settings);
    return current_at(glass, settings, vcc_mv) * (float)pulses.width[controller->layout->max_level] /
           (float)(pulses.row_clocks * scan_steps(controller, settings));
}

void light_calibrate(glass_t *glass)
{
    const panel_t *panel = &glass->panel;
    int32_t vcc_mv = panel->pumped ? glass->controller->pump[glass->recommended.reg[REG_PUMP_MODE]].output_mv
                                   : panel->supplies[RAIL_VCC].typical_mv;
    float current = mean_current(glass, &glass->recommended, vcc_mv);
    glass->cd_m2_per_drive = current > 0 ? panel->cd_m2 / current : 0;
}

row_light_t light_of_row(const glass_t *glass, const chip_t *chip)
{
    float current = current_at(glass, &chip->settings, glass_vcc_mv(chip, &chip->settings));
    row_light_t light = {.charge = chip_fade(chip) * current * glass->cd_m2_per_drive * (float)chip->scan.clock_ps};
    memcpy(light.width, row_pulses(glass->controller, &chip->settings).width, sizeof light.width);
    return light;
}

float light_full_cd_m2(const glass_t *glass, const chip_t *chip, const settings_t *settings)
{
    return glass->cd_m2_per_drive * mean_current(glass, settings, glass_vcc_mv(chip, settings));
}

double light_of_picture(const glass_t *glass, const chip_t *chip, float *cd_m2)
{
    unsigned steps = glass_is_lit(chip, &chip->settings) ? scan_steps(glass->controller, &chip->settings) : 0;
    row_light_t light = light_of_row(glass, chip);
    float per_clock = light.charge / (float)chip_frame_ps(chip);
    double total = 0;
    uint8_t row[MAX_SEGS];
    if (cd_m2)
        memset(cd_m2, 0, glass_pixel_count(glass) * sizeof *cd_m2);
    for (unsigned step = 0, places[2]; step < steps; step++) {
        for (unsigned i = glass_rows_of_step(glass, &chip->settings, step, places); i--;) {
            glass_read_row(glass, chip, step, row);
            for (unsigned along = 0; along < panel_segs(&glass->panel); along++) {
                float value = per_clock * (float)light.width[row[along]];
                total += value;
                if (cd_m2)
                    cd_m2[glass_pixel_index(glass, places[i], along)] = value;
            }
        }
    }
    return total;
}

/* Power is taken to go with the light, between the module's figures for a dark panel and for its test picture. */
double panel_power_mw(const panel_t *panel, double total_cd_m2)
{
    if (panel->power_mw <= 0)
        return -1;
    double test_light = (double)panel->width * panel->height * panel->cd_m2 * panel->power_share;
    return panel->dark_mw + (panel->power_mw - panel->dark_mw) * total_cd_m2 / test_light;
}

double light_power_mw(const glass_t *glass, const chip_t *chip)
{
    if (glass->panel.power_mw <= 0)
        return -1;
    return glass_is_lit(chip, &chip->settings) ? panel_power_mw(&glass->panel, light_of_picture(glass, chip, NULL)) : 0;
}
