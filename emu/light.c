/* How bright a pixel is: its current, times the share of the frame that it flows for. The scale is set so that the
 * panel's recommended init gives the luminance that its datasheet states. */
#include "emu/machine.h"

#include <string.h>

/* Neither has a published figure. They make such boards very dim, and contrast 00 not black, as users report. */
#define FLOATING_IREF_SHARE 0.04F
#define GLOW_PER_PRECHARGE_CLOCK 1.0F /* in steps of contrast */

static float iref_na(const oledemu_t *oled, const settings_t *settings, int32_t panel_mv)
{
    const drive_t *drive = &oled->chip->drive;
    if (settings->reg[REG_INTERNAL_IREF])
        return drive->internal_iref_na[settings->reg[REG_HIGH_IREF]];
    if (oled->panel.lacks_iref_resistor)
        return FLOATING_IREF_SHARE * (float)drive->iref_na;
    int32_t across_mv = panel_mv > drive->iref_drop_mv ? panel_mv - drive->iref_drop_mv : 0;
    return (float)drive->iref_na * (float)across_mv /
           (float)(oled->panel.supplies[RAIL_VCC].typical_mv - drive->iref_drop_mv);
}

/* In no particular unit. */
static float segment_current(const oledemu_t *oled, const settings_t *settings, int32_t panel_mv)
{
    const drive_t *drive = &oled->chip->drive;
    const uint8_t *reg = settings->reg;
    float steps = (float)(reg[REG_CONTRAST] + drive->contrast_offset);
    if (drive->precharge_glows)
        steps += GLOW_PER_PRECHARGE_CLOCK * (float)reg[REG_PRECHARGE];
    return steps * iref_na(oled, settings, panel_mv) * (float)(reg[REG_MASTER_CURRENT] + 1);
}

static unsigned full_width(const controller_t *chip, const settings_t *settings)
{
    if (is_gray(chip))
        return settings->gray[GRAY_LEVELS - 1];
    return chip->clocking.fixed_clocks + (settings->reg[REG_PRECHARGE] ? 0 : chip->clocking.no_phase_clocks - 1U) * 2U;
}

static float mean_current(const oledemu_t *oled, const settings_t *settings, int32_t panel_mv)
{
    const controller_t *chip = oled->chip;
    return segment_current(oled, settings, panel_mv) * (float)full_width(chip, settings) /
           (float)(row_clocks(chip, settings) * scan_steps(chip, settings));
}

void light_calibrate(oledemu_t *oled)
{
    const panel_t *panel = &oled->panel;
    int32_t panel_mv = panel->pumped ? oled->chip->pump[oled->recommended.reg[REG_PUMP_MODE]].output_mv
                                     : panel->supplies[RAIL_VCC].typical_mv;
    float current = mean_current(oled, &oled->recommended, panel_mv);
    oled->cd_m2_per_drive = current > 0 ? panel->cd_m2 / current : 0;
}

row_light_t light_of_row(const oledemu_t *oled, float fade)
{
    float current = segment_current(oled, &oled->settings, power_panel_mv(oled));
    row_light_t light = {.charge = fade * current * oled->cd_m2_per_drive * (float)oled->scan.clock_ps};
    if (is_gray(oled->chip))
        memcpy(light.width, oled->settings.gray, GRAY_LEVELS);
    else
        light.width[1] = (uint8_t)full_width(oled->chip, &oled->settings);
    return light;
}

float light_full_cd_m2(const oledemu_t *oled)
{
    return oled->cd_m2_per_drive * mean_current(oled, &oled->settings, power_panel_mv(oled));
}
