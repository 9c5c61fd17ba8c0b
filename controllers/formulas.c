/* The datasheets' formulas for where, when and how a row is driven. */
#include "controllers/families.h"

#include <string.h>

unsigned scan_steps(const controller_t *controller, const settings_t *settings)
{
    return settings->reg[REG_MULTIPLEX] < controller->coms ? settings->reg[REG_MULTIPLEX] : controller->coms;
}

/* The start line wraps at the chip's last row, not at the multiplex ratio. */
unsigned scan_ram_row(const controller_t *controller, const settings_t *settings, unsigned step, unsigned scrolled_rows)
{
    const uint8_t *reg = settings->reg;
    unsigned row = step >> reg[REG_ZOOM], fixed = reg[REG_FIXED_ROWS], moving = reg[REG_MOVING_ROWS];
    if (reg[REG_SCROLLING] && reg[REG_SCROLL_ROWS] && row >= fixed && row < fixed + moving)
        return (fixed + (row - fixed + reg[REG_START_LINE] + scrolled_rows) % moving) % controller->coms;
    return (row + reg[REG_START_LINE]) % controller->coms;
}

/* The reversed scan mirrors about the multiplex ratio, not about the chip's last line. */
unsigned scan_com_line(const controller_t *controller, const settings_t *settings, unsigned step)
{
    unsigned coms = controller->coms, offset = settings->reg[REG_OFFSET] % coms;
    if (settings->reg[REG_COM_REVERSE])
        return (coms + scan_steps(controller, settings) - 1 - step + offset) % coms;
    return (coms + step - offset) % coms;
}

/* Even outputs go to the first half of the pads, and odd ones to the second. */
static unsigned deal_to_halves(unsigned output, unsigned half, bool alternate, bool swap)
{
    unsigned pad = alternate ? (output >> 1) + half * (output & 1) : output;
    return swap ? pad ^ half : pad;
}

unsigned com_pads_numbered_by_side(const controller_t *controller, const settings_t *settings, unsigned com_line)
{
    return deal_to_halves(com_line, controller->coms / 2U, settings->reg[REG_COM_ALTERNATE],
                          settings->reg[REG_COM_SWAP]);
}

unsigned com_pads_numbered_alternately(const controller_t *controller, const settings_t *settings, unsigned com_line)
{
    unsigned half = controller->coms / 2U;
    return settings->reg[REG_COM_ALTERNATE] ? com_line : com_line % half * 2 + com_line / half;
}

unsigned scan_com_pads(const controller_t *controller, const settings_t *settings, unsigned step, unsigned pads[2])
{
    const uint8_t *reg = settings->reg;
    unsigned com_line = scan_com_line(controller, settings, step);
    if (reg[REG_PARTIAL] && (com_line < reg[REG_PARTIAL_FIRST] || com_line > reg[REG_PARTIAL_LAST]))
        return 0;
    pads[0] = controller->com_pad(controller, settings, com_line);
    pads[1] = pads[0] ^ controller->coms / 2U;
    return 1U + reg[REG_DUAL_COM];
}

unsigned scan_seg_pad(const controller_t *controller, const settings_t *settings, unsigned segment)
{
    const uint8_t *reg = settings->reg;
    unsigned output = controller->remaps_at_scan && reg[REG_SEGMENT_REMAP] ? controller->segs - 1U - segment : segment;
    return deal_to_halves(output, controller->segs / 2U, reg[REG_SEG_ALTERNATE], reg[REG_SEG_SWAP]);
}

int64_t display_clock_ps(const controller_t *controller, const settings_t *settings, tolerance_t tolerance)
{
    const clocking_t *clocking = &controller->clocking;
    const uint32_t rated_hz[] = {clocking->typical_hz, clocking->slow_hz, clocking->fast_hz};
    int64_t scaled_hz = (int64_t)rated_hz[tolerance] * clocking->curve[settings->reg[REG_OSCILLATOR]];
    int64_t oscillator_ps =
        (INT64_C(1000000000000) * clocking->curve[clocking->rated_code] + scaled_hz / 2) / scaled_hz;
    return oscillator_ps * register_value(controller, settings, REG_DIVIDER);
}

unsigned phase_clocks(const settings_t *settings)
{
    unsigned discharge = settings->reg[REG_DISCHARGE], precharge = settings->reg[REG_PRECHARGE];
    return (discharge ? discharge : 1) + (precharge ? precharge : 1);
}

pulses_t fixed_pulses(const controller_t *controller, const settings_t *settings)
{
    const drive_t *drive = &controller->drive;
    bool skips_precharge = drive->no_precharge_bonus && !settings->reg[REG_PRECHARGE];
    uint8_t width = (uint8_t)(drive->fixed_clocks + (skips_precharge ? drive->no_precharge_bonus : 0));
    return (pulses_t){phase_clocks(settings) - skips_precharge + width, settings->reg[REG_CONTRAST], {0, width}};
}

pulses_t gray_table_pulses(const controller_t *controller, const settings_t *settings)
{
    pulses_t pulses = {phase_clocks(settings) + controller->drive.fixed_clocks + settings->gray[GRAY_LEVELS - 1],
                       settings->reg[REG_CONTRAST],
                       {0}};
    memcpy(pulses.width, settings->gray, GRAY_LEVELS);
    return pulses;
}

/* No datasheet has a figure for the glow of the precharge. Here each of its clocks adds one step of contrast. */
float segment_current(const controller_t *controller, const settings_t *settings, float external_iref_na)
{
    const drive_t *drive = &controller->drive;
    const uint8_t *reg = settings->reg;
    unsigned steps = row_pulses(controller, settings).contrast + drive->contrast_offset;
    if (drive->precharge_glows)
        steps += reg[REG_PRECHARGE];
    float iref_na = reg[REG_INTERNAL_IREF] ? (float)drive->internal_iref_na[reg[REG_HIGH_IREF]] : external_iref_na;
    return (float)steps * iref_na * (float)(reg[REG_MASTER_CURRENT] + 1);
}
