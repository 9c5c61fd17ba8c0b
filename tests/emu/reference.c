#include "tests/emu/reference.h"

#include <string.h>

void reference_init(reference_t *model, const panel_t *panel, unsigned tolerance)
{
    memset(model, 0, sizeof *model);
    model->panel = panel;
    model->chip = controller_find(panel->controller);
    model->tolerance = tolerance;
    settings_reset(&model->settings, model->chip);
}

static void move_one_pixel(reference_t *model, const uint8_t *area, bool left)
{
    const controller_t *chip = model->chip;
    bool gray = is_gray(chip), remap = model->settings.reg[REG_SEGMENT_REMAP];
    int rows = gray ? 1 : 8, across = gray ? 2 : 1;
    int low = (remap ? chip->columns - 1 - area[3] : area[2]) * across, count = (area[3] - area[2] + 1) * across;
    bool towards_seg0 = gray ? left : left != remap;
    for (int row = area[0] * rows; row < (area[1] + 1) * rows && count > 0; row++) {
        uint8_t old[MAX_SEGS];
        memcpy(old, model->pixels[row] + low, count);
        for (int i = 0; i < count; i++)
            model->pixels[row][low + i] = old[(i + (towards_seg0 ? 1 : count - 1)) % count];
    }
}

static void end_frame(reference_t *model)
{
    const uint8_t *reg = model->settings.reg;
    model->on_frame(model, model->tick_ps);
    memset(model->glass, 0, sizeof model->glass);
    model->frame_start_ps = model->tick_ps;
    if (model->shift_owed)
        move_one_pixel(model, model->shift.reg + REG_SHIFT_FIRST_PAGE, model->shift.reg[REG_SHIFT_LEFT]);
    model->shift_owed = false;
    if (!reg[REG_SCROLLING] || ++model->scroll_frames < model->chip->clocking.scroll_frames[reg[REG_SCROLL_INTERVAL]])
        return;
    model->scroll_frames = 0;
    for (unsigned column = 0; column < reg[REG_SCROLL_COLUMNS]; column++)
        move_one_pixel(model, reg + REG_SCROLL_FIRST_PAGE, reg[REG_SCROLL_LEFT]);
    if (reg[REG_MOVING_ROWS])
        model->scrolled_rows = (model->scrolled_rows + reg[REG_SCROLL_ROWS]) % reg[REG_MOVING_ROWS];
}

static void drive_row(reference_t *model)
{
    const controller_t *chip = model->chip;
    const settings_t *settings = &model->settings;
    unsigned row = scan_ram_row(chip, settings, model->step, model->scrolled_rows), top = is_gray(chip) ? 15 : 1;
    unsigned pad = chip->com_pad(chip, settings, scan_com_line(chip, settings, model->step));
    uint8_t on_pad[MAX_SEGS] = {0};
    for (unsigned segment = 0; segment < chip->segs; segment++) {
        unsigned level = settings->reg[REG_INVERT] ? top - model->pixels[row][segment] : model->pixels[row][segment];
        unsigned shows = settings->reg[REG_OVERRIDE];
        on_pad[scan_seg_pad(chip, settings, segment)] = shows == SHOW_RAM ? level : shows == SHOW_ALL_ON ? top : 0;
    }
    for (unsigned x = 0; x < model->panel->width; x++)
        model->glass[pad * model->panel->width + x] = on_pad[model->panel->seg_pad[x]];
}

/* A clock takes its length from the registers as it begins. A row ends at the first edge at which it has had enough. */
void reference_run_to(reference_t *model, ps_t time_ps)
{
    const controller_t *chip = model->chip;
    ps_t clock_ps = display_clock_ps(chip, &model->settings, model->tolerance);
    unsigned row_clocks = row_pulses(chip, &model->settings).row_clocks;
    for (; model->running && model->tick_ps <= time_ps; model->tick_ps += clock_ps, model->clocks_done++) {
        if (model->step >= 0 && model->clocks_done < row_clocks)
            continue;
        if (model->step + 1 == model->settings.reg[REG_MULTIPLEX] || model->step + 1 == chip->coms) {
            end_frame(model);
            model->step = -1;
        }
        model->step++;
        model->clocks_done = 0;
        drive_row(model);
    }
}

static void switch_display(reference_t *model, ps_t time_ps)
{
    if (model->running && model->step >= 0) {
        if (time_ps > model->frame_start_ps)
            model->on_frame(model, time_ps);
        memset(model->glass, 0, sizeof model->glass);
        model->frame_start_ps = time_ps;
        model->on_frame(model, time_ps);
    }
    model->running = !model->running;
    model->step = -1;
    model->tick_ps = model->frame_start_ps = time_ps + model->chip->clocking.light_delay_us * PS_US;
}

void reference_command(reference_t *model, ps_t time_ps, const uint8_t *bytes)
{
    const command_t *command = command_find(model->chip, bytes[0]);
    settings_load(&model->settings, model->chip, command, bytes, 0, command->params);
    if (model->settings.reg[REG_DISPLAY_ON] != model->running)
        switch_display(model, time_ps);
    if (command->action == ACTION_SCROLL_SETUP || command->action == ACTION_SCROLL_STOP)
        model->scroll_frames = 0;
    if (command->action == ACTION_SCROLL_STOP)
        model->scrolled_rows = 0;
    if (command->action != ACTION_SHIFT)
        return;
    if (model->shift_owed)
        move_one_pixel(model, model->shift.reg + REG_SHIFT_FIRST_PAGE, model->shift.reg[REG_SHIFT_LEFT]);
    model->shift = model->settings;
    model->shift_owed = model->running && model->step >= 0;
    if (!model->shift_owed)
        move_one_pixel(model, model->shift.reg + REG_SHIFT_FIRST_PAGE, model->shift.reg[REG_SHIFT_LEFT]);
}

static void store(reference_t *model, const uint8_t *bytes)
{
    const controller_t *chip = model->chip;
    const uint8_t *reg = model->settings.reg;
    unsigned page = reg[REG_PAGE], column = reg[REG_COLUMN];
    bool remap = reg[REG_SEGMENT_REMAP] && !chip->remaps_at_scan;
    if (page >= chip->pages || column >= chip->columns)
        return;
    for (unsigned bit = 0; bit < 8 && chip->layout == &paged_layout; bit++)
        model->pixels[8 * page + bit][remap ? chip->segs - 1 - column : column] = *bytes >> bit & 1;
    for (unsigned bit = 0; bit < 8 && chip->layout == &transposed_layout; bit++)
        model->pixels[column][remap ? 127 - (8 * page + bit) : 8 * page + bit] = *bytes >> bit & 1;
    for (unsigned high = 0; high < 2 && chip->layout == &nibble_layout; high++)
        model->pixels[page][2 * (remap ? 63 - column : column) + (high ^ reg[REG_NIBBLE_REMAP])] =
            *bytes >> 4 * high & 15;
    for (unsigned nth = 0; nth < 4 && chip->layout == &nibble_pair_layout; nth++) {
        unsigned place = 4 * column + (reg[REG_NIBBLE_REMAP] ? nth : 3 - nth);
        model->pixels[page][remap ? 479 - place : place] = bytes[nth / 2] >> (nth % 2 ? 0 : 4) & 15;
    }
}

static bool count_up(uint8_t *counter, const uint8_t *window, unsigned span)
{
    bool wraps = *counter == window[1];
    *counter = wraps ? window[0] : (*counter + 1) % span;
    return wraps;
}

void reference_data(reference_t *model, const uint8_t *bytes)
{
    uint8_t *reg = model->settings.reg;
    unsigned mode = reg[REG_ADDRESSING];
    store(model, bytes);
    bool pages_move = mode == ADDRESS_VERTICAL || mode == ADDRESS_COLUMN;
    if (!pages_move && count_up(reg + REG_COLUMN, reg + REG_COLUMN_START, model->chip->column_span) &&
        mode == ADDRESS_HORIZONTAL)
        count_up(reg + REG_PAGE, reg + REG_PAGE_START, model->chip->page_span);
    if (pages_move && count_up(reg + REG_PAGE, reg + REG_PAGE_START, model->chip->page_span) &&
        mode == ADDRESS_VERTICAL)
        count_up(reg + REG_COLUMN, reg + REG_COLUMN_START, model->chip->column_span);
}
