/* The picture if the present state were scanned once. */
#include "emu/machine.h"

#include <string.h>

unsigned oledemu_width(const oledemu_t *oled)
{
    return oled ? oled->panel.width : 0;
}

unsigned oledemu_height(const oledemu_t *oled)
{
    return oled ? oled->panel.height : 0;
}

unsigned oledemu_max_level(const oledemu_t *oled)
{
    return !oled ? 0 : is_gray(oled->chip) ? GRAY_LEVELS - 1 : 1;
}

oledemu_status_t check_picture_room(const oledemu_t *oled, const void *buffer, size_t count)
{
    return !oled || !buffer ? OLEDEMU_INVALID : count < pixel_count(oled) ? OLEDEMU_TOO_SMALL : OLEDEMU_OK;
}

/* False if that row of the glass is dark. */
static bool steady_row(oledemu_t *oled, unsigned place, uint8_t *levels)
{
    int step = view_of(oled)->step[place];
    if (step < 0 || !is_lit(oled))
        return false;
    view_row(oled, (unsigned)step, levels);
    return true;
}

oledemu_status_t oledemu_pixels(oledemu_t *oled, uint8_t *levels, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, levels, count);
    if (status)
        return status;
    instance_settle(oled);
    memset(levels, 0, pixel_count(oled));
    uint8_t row[MAX_SEGS];
    for (unsigned place = 0; place < panel_coms(&oled->panel); place++)
        if (steady_row(oled, place, row))
            view_put(oled, levels, place, row);
    return OLEDEMU_OK;
}

int oledemu_pixel(oledemu_t *oled, unsigned x, unsigned y)
{
    if (!oled || x >= oled->panel.width || y >= oled->panel.height)
        return OLEDEMU_INVALID;
    instance_settle(oled);
    uint8_t row[MAX_SEGS];
    bool turned = oled->panel.segs_run_down;
    return steady_row(oled, turned ? x : y, row) ? row[turned ? y : x] : 0;
}

/* Gives the sum over all pixels. `cd_m2` may be NULL. */
static double steady_light(oledemu_t *oled, float *cd_m2)
{
    instance_settle(oled);
    const panel_t *panel = &oled->panel;
    row_light_t light = light_of_row(oled, effects_fade(oled));
    float per_clock = light.charge / (float)scan_frame_ps(oled);
    double total = 0;
    uint8_t row[MAX_SEGS];
    for (unsigned place = 0; place < panel_coms(panel); place++) {
        bool lit = steady_row(oled, place, row);
        for (unsigned along = 0; along < panel_segs(panel); along++) {
            float value = lit ? per_clock * (float)light.width[row[along]] : 0;
            total += value;
            if (cd_m2)
                cd_m2[panel->segs_run_down ? along * panel->width + place : place * panel->width + along] = value;
        }
    }
    return total;
}

oledemu_status_t oledemu_light(oledemu_t *oled, float *cd_m2, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, cd_m2, count);
    if (!status)
        steady_light(oled, cd_m2);
    return status;
}

/* Power is taken to go with the light, between the module's figures for a dark panel and for its test picture. */
double oledemu_power_mw(oledemu_t *oled)
{
    if (!oled || oled->panel.power_mw <= 0)
        return -1;
    const panel_t *panel = &oled->panel;
    double share = steady_light(oled, NULL) / ((double)pixel_count(oled) * panel->cd_m2 * panel->power_share);
    return is_lit(oled) ? panel->dark_mw + (panel->power_mw - panel->dark_mw) * share : 0;
}
