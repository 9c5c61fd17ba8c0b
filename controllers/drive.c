/* From a row of RAM to the SEG pads. */
#include "controllers/chip.h"

#include <string.h>

static void route_to_pads(const chip_t *chip, uint8_t *levels)
{
    const controller_t *controller = chip->controller;
    const uint8_t *reg = chip->settings.reg;
    bool is_dealt = reg[REG_SEG_ALTERNATE] || reg[REG_SEG_SWAP];
    if (!is_dealt && !(controller->remaps_at_scan && reg[REG_SEGMENT_REMAP]))
        return;
    uint8_t stored[MAX_SEGS];
    memcpy(stored, levels, controller->segs);
    if (!is_dealt)
        copy_backward(levels + controller->segs, stored, controller->segs);
    for (unsigned segment = 0; is_dealt && segment < controller->segs; segment++)
        levels[scan_seg_pad(controller, &chip->settings, segment)] = stored[segment];
}

void chip_drive_segs(const chip_t *chip, unsigned step, uint8_t *levels)
{
    const controller_t *controller = chip->controller;
    const uint8_t *reg = chip->settings.reg;
    uint8_t top = controller->layout->max_level;
    if (reg[REG_OVERRIDE] != SHOW_RAM) {
        memset(levels, reg[REG_OVERRIDE] == SHOW_ALL_ON ? top : 0, controller->segs);
        return;
    }
    unsigned row = scan_ram_row(controller, &chip->settings, step, chip->effects.scrolled_rows);
    controller->layout->read_row(controller, chip->ram, row, levels);
    for (unsigned segment = 0; reg[REG_INVERT] && segment < controller->segs; segment++)
        levels[segment] ^= top;
    route_to_pads(chip, levels);
}
