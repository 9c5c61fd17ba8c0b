/* The datasheets' formulas for where and when a row is driven. */
#include "controllers/controller.h"

unsigned scan_steps(const controller_t *chip, const settings_t *settings)
{
    return settings->reg[REG_MULTIPLEX] < chip->coms ? settings->reg[REG_MULTIPLEX] : chip->coms;
}

/* The start line wraps at the chip's last row, not at the multiplex ratio. */
unsigned scan_ram_row(const controller_t *chip, const settings_t *settings, unsigned step, unsigned scrolled_rows)
{
    const uint8_t *reg = settings->reg;
    unsigned row = step >> reg[REG_ZOOM], fixed = reg[REG_FIXED_ROWS], moving = reg[REG_MOVING_ROWS];
    if (reg[REG_SCROLLING] && reg[REG_SCROLL_ROWS] && row >= fixed && row < fixed + moving)
        return (fixed + (row - fixed + reg[REG_START_LINE] + scrolled_rows) % moving) % chip->coms;
    return (row + reg[REG_START_LINE]) % chip->coms;
}

/* The reversed scan mirrors about the multiplex ratio, not about the chip's last line. */
unsigned scan_com_line(const controller_t *chip, const settings_t *settings, unsigned step)
{
    unsigned coms = chip->coms, offset = settings->reg[REG_OFFSET] % coms;
    if (settings->reg[REG_COM_REVERSE])
        return (coms + scan_steps(chip, settings) - 1 - step + offset) % coms;
    return (coms + step - offset) % coms;
}

/* Even lines go to the first half of the pads, and odd lines to the second. */
static unsigned deal_to_halves(unsigned line, unsigned half, bool alternate, bool swap)
{
    unsigned pad = alternate ? (line >> 1) + half * (line & 1) : line;
    return swap ? pad ^ half : pad;
}

unsigned scan_com_pad(const controller_t *chip, const settings_t *settings, unsigned line)
{
    const uint8_t *reg = settings->reg;
    unsigned half = chip->coms / 2U;
    if (chip->pads_named_alternate)
        return reg[REG_COM_ALTERNATE] ? line : line % half * 2 + line / half;
    return deal_to_halves(line, half, reg[REG_COM_ALTERNATE], reg[REG_COM_SWAP]);
}

unsigned scan_seg_pad(const controller_t *chip, const settings_t *settings, unsigned segment)
{
    const uint8_t *reg = settings->reg;
    unsigned line = chip->remaps_at_scan && reg[REG_SEGMENT_REMAP] ? chip->segs - 1U - segment : segment;
    return deal_to_halves(line, chip->segs / 2U, reg[REG_SEG_ALTERNATE], reg[REG_SEG_SWAP]);
}

int64_t display_clock_ps(const controller_t *chip, const settings_t *settings, unsigned tolerance)
{
    const clocking_t *clocking = &chip->clocking;
    int64_t scaled_hz = (int64_t)clocking->hz[tolerance] * clocking->curve[settings->reg[REG_OSCILLATOR]];
    int64_t oscillator_ps =
        (INT64_C(1000000000000) * clocking->curve[clocking->rated_code] + scaled_hz / 2) / scaled_hz;
    return oscillator_ps * register_value(chip, settings, REG_DIVIDER);
}

unsigned row_clocks(const controller_t *chip, const settings_t *settings)
{
    const clocking_t *clocking = &chip->clocking;
    unsigned discharge = settings->reg[REG_DISCHARGE], precharge = settings->reg[REG_PRECHARGE];
    return (discharge ? discharge : 1U) + (precharge ? precharge : clocking->no_phase_clocks) + clocking->fixed_clocks +
           settings->gray[GRAY_LEVELS - 1];
}
