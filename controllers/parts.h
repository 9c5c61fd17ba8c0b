/* What the parts of a chip ask of each other. Nothing outside this folder includes it. */
#ifndef OLEDEMU_CHIP_PARTS_H
#define OLEDEMU_CHIP_PARTS_H

#include "controllers/chip.h"

/* Brings what follows from the registers up to date, after they have changed. */
void chip_follow_settings(chip_t *chip, int64_t now_ps);

void ram_modify(chip_t *chip, bool begins);

void scan_retime(chip_t *chip, int64_t now_ps);
void scan_start(chip_t *chip, int64_t light_ps);
void scan_stop(chip_t *chip, int64_t now_ps);

void effects_command(chip_t *chip, action_t action);
void effects_run_frames(chip_t *chip, uint64_t frames);

/* How many frames are the same as the last, counting the one at whose end something changes. */
uint64_t effects_still_frames(const chip_t *chip);

#endif
