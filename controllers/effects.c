/* What the chip does to the picture by itself, at the ends of frames: scrolling, content scroll, fade and blink. */
#include "controllers/parts.h"

enum { FADE_STEPS = 16 };

area_t chip_area(const chip_t *chip, register_id_t first)
{
    const uint8_t *reg = chip->settings.reg + first;
    return (area_t){reg[0], reg[1], reg[2], reg[3]};
}

static void rotate_area(chip_t *chip, area_t area, bool left, uint64_t pixels)
{
    const controller_t *controller = chip->controller;
    const ram_layout_t *layout = controller->layout;
    const chip_listener_t *listener = chip->listener;
    if (area.first_column > area.last_column)
        return;
    bool is_mirrored = chip->port.map.is_mirrored;
    unsigned columns = area.last_column - area.first_column + 1, count = columns * layout->column_bytes;
    unsigned width = columns * layout->column_pixels, up = (unsigned)(pixels % width);
    unsigned first = is_mirrored ? controller->columns - 1U - area.last_column : area.first_column;
    if (left != (is_mirrored && !layout->scrolls_along_segments))
        up = (width - up) % width;
    for (unsigned page = area.first_page; page <= area.last_page && page < controller->pages; page++) {
        unsigned cell = page * page_bytes(controller) + first * layout->column_bytes;
        layout->rotate(chip->ram + cell, count, up);
        if (listener->scrolled)
            listener->scrolled(listener->context, cell, count, up * count / width);
    }
}

static unsigned scroll_interval(const chip_t *chip)
{
    return chip->controller->clocking.scroll_frames[chip->settings.reg[REG_SCROLL_INTERVAL]];
}

static unsigned fade_interval(const chip_t *chip)
{
    return 8U * (chip->settings.reg[REG_FADE_INTERVAL] + 1U);
}

static bool is_fading(const chip_t *chip)
{
    unsigned mode = chip->settings.reg[REG_FADE];
    return mode == FADE_BLINK || (mode && chip->effects.fade_frames / fade_interval(chip) < FADE_STEPS);
}

/* The frame that follows is wholly of the new state, so it counts as the first still one. */
static void change_between_frames(chip_t *chip)
{
    chip_note_change(chip);
    chip->scan.still_frames = 1;
}

static void scroll(chip_t *chip, uint64_t frames)
{
    effects_t *effects = &chip->effects;
    const uint8_t *reg = chip->settings.reg;
    uint64_t steps = (effects->scroll_frames + frames) / scroll_interval(chip);
    effects->scroll_frames = (unsigned)((effects->scroll_frames + frames) % scroll_interval(chip));
    if (!steps)
        return;
    change_between_frames(chip);
    if (reg[REG_SCROLL_COLUMNS])
        rotate_area(chip, chip_area(chip, REG_SCROLL_FIRST_PAGE), reg[REG_SCROLL_LEFT],
                    steps * reg[REG_SCROLL_COLUMNS]);
    if (reg[REG_MOVING_ROWS])
        effects->scrolled_rows =
            (unsigned)((effects->scrolled_rows + steps * reg[REG_SCROLL_ROWS]) % reg[REG_MOVING_ROWS]);
}

void chip_finish_shift(chip_t *chip)
{
    if (chip->effects.shift_is_due)
        rotate_area(chip, chip->effects.shift_area, chip->effects.shift_left, 1);
    chip->effects.shift_is_due = false;
}

void effects_run_frames(chip_t *chip, uint64_t frames)
{
    effects_t *effects = &chip->effects;
    if (effects->shift_is_due) {
        chip_finish_shift(chip);
        change_between_frames(chip);
    }
    if (chip_is_scrolling(chip))
        scroll(chip, frames);
    if (is_fading(chip) && effects->fade_frames % fade_interval(chip) + frames >= fade_interval(chip))
        change_between_frames(chip);
    effects->fade_frames += frames;
}

uint64_t effects_still_frames(const chip_t *chip)
{
    uint64_t frames = UINT64_MAX;
    if (chip_is_scrolling(chip))
        frames = scroll_interval(chip) - chip->effects.scroll_frames % scroll_interval(chip);
    uint64_t to_fade_step = fade_interval(chip) - chip->effects.fade_frames % fade_interval(chip);
    return is_fading(chip) && to_fade_step < frames ? to_fade_step : frames;
}

bool chip_is_animating(const chip_t *chip)
{
    return chip->scan.running && (chip->effects.shift_is_due || effects_still_frames(chip) != UINT64_MAX);
}

/* The datasheets give neither the size nor the number of the steps. These are 16 equal ones. */
float chip_fade(const chip_t *chip)
{
    unsigned mode = chip->settings.reg[REG_FADE];
    if (mode == FADE_OFF)
        return 1;
    uint64_t step = chip->effects.fade_frames / fade_interval(chip);
    if (mode == FADE_BLINK)
        step = step / FADE_STEPS % 2 ? FADE_STEPS - step % FADE_STEPS : step % FADE_STEPS;
    float gone = step < FADE_STEPS ? (float)step / FADE_STEPS : 1;
    return mode == FADE_IN ? gone : 1 - gone;
}

static void start_shift(chip_t *chip)
{
    effects_t *effects = &chip->effects;
    chip_finish_shift(chip);
    effects->shift_area = chip_area(chip, REG_SHIFT_FIRST_PAGE);
    effects->shift_left = chip->settings.reg[REG_SHIFT_LEFT];
    effects->shift_is_due = true;
    if (!chip->scan.running || chip->scan.step < 0)
        chip_finish_shift(chip);
}

void effects_command(chip_t *chip, action_t action)
{
    effects_t *effects = &chip->effects;
    switch (action) {
    case ACTION_SCROLL_SETUP:
        effects->has_setup = true;
        effects->scroll_frames = 0;
        break;
    case ACTION_SCROLL_STOP:
        effects->scroll_frames = effects->scrolled_rows = 0;
        break;
    case ACTION_SHIFT:
        start_shift(chip);
        chip_note_change(chip);
        break;
    case ACTION_FADE:
        effects->fade_frames = 0;
        chip_note_change(chip);
        break;
    default:
        break;
    }
}
