/* The public calls for the picture and the figures of the present state. */
#include "emu/instance.h"

unsigned oledemu_width(const oledemu_t *oled)
{
    return oled ? oled->glass.panel.width : 0;
}

unsigned oledemu_height(const oledemu_t *oled)
{
    return oled ? oled->glass.panel.height : 0;
}

unsigned oledemu_max_level(const oledemu_t *oled)
{
    return oled ? oled->glass.controller->layout->max_level : 0;
}

oledemu_status_t check_picture_room(const oledemu_t *oled, const void *buffer, size_t count)
{
    if (!oled || !buffer)
        return OLEDEMU_INVALID;
    return count < glass_pixel_count(&oled->glass) ? OLEDEMU_TOO_SMALL : OLEDEMU_OK;
}

oledemu_status_t oledemu_pixels(oledemu_t *oled, uint8_t *levels, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, levels, count);
    if (status)
        return status;
    instance_settle(oled);
    glass_picture(&oled->glass, &oled->module.chip, levels);
    return OLEDEMU_OK;
}

int oledemu_pixel(oledemu_t *oled, unsigned x, unsigned y)
{
    if (!oled || x >= oledemu_width(oled) || y >= oledemu_height(oled))
        return OLEDEMU_INVALID;
    instance_settle(oled);
    const chip_t *chip = &oled->module.chip;
    bool turned = oled->glass.panel.segs_run_down;
    glass_map_update(&oled->map, &oled->glass, &chip->settings);
    int step = oled->map.step[turned ? x : y];
    if (step < 0 || !glass_is_lit(chip, &chip->settings))
        return 0;
    uint8_t row[MAX_SEGS];
    glass_read_row(&oled->glass, chip, (unsigned)step, row);
    return row[turned ? y : x];
}

oledemu_status_t oledemu_light(oledemu_t *oled, float *cd_m2, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, cd_m2, count);
    if (status)
        return status;
    instance_settle(oled);
    light_of_picture(&oled->glass, &oled->module.chip, cd_m2);
    return OLEDEMU_OK;
}

double oledemu_power_mw(oledemu_t *oled)
{
    if (!oled)
        return -1;
    instance_settle(oled);
    return light_power_mw(&oled->glass, &oled->module.chip);
}

uint64_t oledemu_next_frame(oledemu_t *oled)
{
    if (!oled)
        return UINT64_MAX;
    instance_settle(oled);
    return oled->module.chip.scan.running ? (uint64_t)chip_next_frame_ps(&oled->module.chip) : UINT64_MAX;
}

double oledemu_frame_hz(const oledemu_t *oled)
{
    return oled ? (double)PS_S / (double)chip_frame_ps(&oled->module.chip) : 0;
}

double oledemu_update_hz(oledemu_t *oled)
{
    if (!oled)
        return 0;
    instance_settle(oled);
    return check_update_hz(&oled->module.checker);
}
