/* Power, reset and status. */
#include "controllers/parts.h"

#include <string.h>

enum { STATUS_BUSY = 0x80, STATUS_DISPLAY_OFF = 0x40 };

void chip_follow_settings(chip_t *chip, int64_t now_ps)
{
    bool is_on = chip->settings.reg[REG_DISPLAY_ON];
    if (!is_on && chip->scan.running)
        scan_stop(chip, now_ps);
    chip->port.map = chip->controller->layout->map_addresses(chip->controller, &chip->settings);
    scan_retime(chip, now_ps);
    if (is_on && !chip->scan.running)
        scan_start(chip, now_ps + chip->controller->clocking.light_delay_us * INT64_C(1000000));
}

static void reset_registers(chip_t *chip, int64_t now_ps)
{
    settings_reset(&chip->settings, chip->controller);
    chip->parser = (parser_t){0};
    chip->port = (ram_port_t){0};
    chip->effects = (effects_t){0};
    chip_follow_settings(chip, now_ps);
}

void chip_init(chip_t *chip, const controller_t *controller, tolerance_t tolerance, supplies_t supplies)
{
    static const chip_listener_t nobody = {0};
    memset(chip, 0, offsetof(chip_t, ram));
    chip->controller = controller;
    chip->listener = &nobody;
    chip->tolerance = tolerance;
    chip->supplies = supplies;
    chip->scan.row_end_ps = INT64_MAX;
    reset_registers(chip, 0);
}

void chip_fill_ram(chip_t *chip, uint8_t byte)
{
    memset(chip->ram, byte, ram_bytes(chip->controller));
}

void chip_fill_ram_with_noise(chip_t *chip, uint32_t seed)
{
    uint32_t noise = seed * 2654435761U + 0x9E3779B9U;
    noise += !noise;
    for (unsigned cell = 0, count = ram_bytes(chip->controller); cell < count; cell++) {
        noise ^= noise << 13;
        noise ^= noise >> 17;
        noise ^= noise << 5;
        chip->ram[cell] = (uint8_t)(noise >> 24);
    }
}

void chip_preset(chip_t *chip, int64_t now_ps, const settings_t *settings)
{
    chip->settings = *settings;
    if (settings->reg[REG_DISPLAY_ON] && !chip->scan.running)
        scan_start(chip, now_ps);
    chip_follow_settings(chip, now_ps);
}

void chip_supply(chip_t *chip, int64_t now_ps, supplies_t supplies)
{
    bool vdd_moves = !supplies.mv[RAIL_VDD] != !chip->supplies.mv[RAIL_VDD];
    chip->supplies = supplies;
    if (vdd_moves)
        reset_registers(chip, now_ps);
    else
        scan_retime(chip, now_ps);
}

void chip_set_reset(chip_t *chip, int64_t now_ps, bool is_low)
{
    chip->in_reset = is_low;
    if (is_low)
        reset_registers(chip, now_ps);
}

int32_t chip_vcc_mv(const chip_t *chip, const settings_t *settings)
{
    if (chip->supplies.external_vcc)
        return chip->supplies.mv[RAIL_VCC];
    bool pump_runs = chip->supplies.mv[RAIL_VBAT] && settings->reg[REG_PUMP];
    return pump_runs ? chip->controller->pump[settings->reg[REG_PUMP_MODE]].output_mv : 0;
}

uint8_t chip_read_status(const chip_t *chip)
{
    bool is_busy = chip->in_reset && chip->controller->busy_in_reset;
    return (uint8_t)(chip->controller->status | (chip->settings.reg[REG_DISPLAY_ON] ? 0 : STATUS_DISPLAY_OFF) |
                     (is_busy ? STATUS_BUSY : 0));
}
