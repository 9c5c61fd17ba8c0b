/* From RAM to glass: the chip drives pads, and the panel wires pads to pixels. A "place" counts along an axis of
 * the glass, from its top or its left. */
#include "emu/machine.h"

#include <string.h>

void view_init(oledemu_t *oled)
{
    memset(oled->view.place_of_pad, -1, sizeof oled->view.place_of_pad);
    for (unsigned place = 0; place < panel_coms(&oled->panel); place++)
        oled->view.place_of_pad[oled->panel.com_pad[place]] = (int16_t)place;
}

/* The places that a step of the scan lights: none, one, or two with dual COM. */
unsigned view_places(const oledemu_t *oled, unsigned step, unsigned places[2])
{
    const controller_t *chip = oled->chip;
    const uint8_t *reg = oled->settings.reg;
    unsigned line = scan_com_line(chip, &oled->settings, step), count = 0;
    if (reg[REG_PARTIAL] && (line < reg[REG_PARTIAL_FIRST] || line > reg[REG_PARTIAL_LAST]))
        return 0;
    unsigned pad = scan_com_pad(chip, &oled->settings, line);
    if (oled->view.place_of_pad[pad] >= 0)
        places[count++] = (unsigned)oled->view.place_of_pad[pad];
    if (reg[REG_DUAL_COM] && oled->view.place_of_pad[pad ^ chip->coms / 2U] >= 0)
        places[count++] = (unsigned)oled->view.place_of_pad[pad ^ chip->coms / 2U];
    return count;
}

unsigned view_cell(const oledemu_t *oled, unsigned row, unsigned segment, uint8_t *mask)
{
    unsigned width = line_bytes(oled->chip);
    switch (oled->chip->layout) {
    case RAM_PAGES:
        *mask = (uint8_t)(1U << row % 8);
        return row / 8 * width + segment;
    case RAM_TRANSPOSED:
        *mask = (uint8_t)(1U << segment % 8);
        return segment / 8 * width + row;
    default:
        *mask = segment % 2 ? 0xF0 : 0x0F;
        return row * width + segment / 2;
    }
}

static void map_segments(oledemu_t *oled)
{
    view_t *view = &oled->view;
    uint16_t segment_of_pad[MAX_SEGS];
    for (unsigned segment = 0; segment < oled->chip->segs; segment++)
        segment_of_pad[scan_seg_pad(oled->chip, &oled->settings, segment)] = (uint16_t)segment;
    unsigned count = panel_segs(&oled->panel);
    for (unsigned place = 0; place < count; place++)
        view->segment[place] = segment_of_pad[oled->panel.seg_pad[place]];
    view->direction = view->segment[count - 1] < view->segment[0] ? -1 : 1;
    for (unsigned place = 1; place < count; place++)
        if (view->segment[place] - view->segment[place - 1] != view->direction)
            view->direction = 0;
}

static unsigned bounds_of(const bool *shown, unsigned size, unsigned *first, unsigned *last)
{
    unsigned count = *first = *last = 0;
    for (unsigned i = 0; i < size; i++) {
        if (shown[i]) {
            *first = count++ ? *first : i;
            *last = i;
        }
    }
    return count;
}

void view_rebuild(oledemu_t *oled)
{
    view_t *view = &oled->view;
    const controller_t *chip = oled->chip;
    view->stale = false;
    map_segments(oled);
    memset(view->step, -1, sizeof view->step);
    memset(view->line_shown, 0, sizeof view->line_shown);
    memset(view->byte_shown, 0, sizeof view->byte_shown);

    bool transposed = chip->layout == RAM_TRANSPOSED;
    for (unsigned step = 0, places[2]; step < scan_steps(chip, &oled->settings); step++) {
        unsigned row = scan_ram_row(chip, &oled->settings, step, 0);
        for (unsigned i = view_places(oled, step, places); i--;) {
            view->step[places[i]] = (int16_t)step;
            *(transposed ? &view->byte_shown[row] : &view->line_shown[is_gray(chip) ? row : row / 8]) = true;
        }
    }
    for (unsigned place = 0; place < panel_segs(&oled->panel); place++) {
        unsigned segment = view->segment[place];
        *(transposed ? &view->line_shown[segment / 8] : &view->byte_shown[is_gray(chip) ? segment / 2 : segment]) =
            true;
    }
    view->shown_bytes = bounds_of(view->byte_shown, line_bytes(chip), &view->first_byte, &view->last_byte);
    view->shown_cells =
        view->shown_bytes * bounds_of(view->line_shown, chip->lines, &view->first_line, &view->last_line);
}

/* One bit of each of eight neighbouring cells at a time. */
static void row_of_page(const uint8_t *first, int direction, unsigned bit, uint8_t inverse, uint8_t *levels,
                        unsigned count)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word, flips = ones * inverse;
    unsigned place = 0;
    for (; direction > 0 && place + 8 <= count; place += 8) {
        memcpy(&word, first + place, sizeof word);
        word = (word >> bit & ones) ^ flips;
        memcpy(levels + place, &word, sizeof word);
    }
    for (; direction < 0 && place + 8 <= count; place += 8) {
        memcpy(&word, first - place - 7, sizeof word);
        word = swap_bytes((word >> bit & ones) ^ flips);
        memcpy(levels + place, &word, sizeof word);
    }
    for (; place < count; place++)
        levels[place] = (uint8_t)((first[(int)place * direction] >> bit & 1) ^ inverse);
}

/* The levels that a step of the scan drives, for each place along the row. */
void view_row(const oledemu_t *oled, unsigned step, uint8_t *levels)
{
    const controller_t *chip = oled->chip;
    const view_t *view = &oled->view;
    const uint8_t *reg = oled->settings.reg;
    unsigned count = panel_segs(&oled->panel),
             row = scan_ram_row(chip, &oled->settings, step, oled->effects.scrolled_rows);
    uint8_t top = is_gray(chip) ? GRAY_LEVELS - 1 : 1, inverse = reg[REG_INVERT] ? top : 0, mask;
    if (reg[REG_OVERRIDE] != SHOW_RAM) {
        memset(levels, reg[REG_OVERRIDE] == SHOW_ALL_ON ? top : 0, count);
    } else if (chip->layout == RAM_PAGES && view->direction) {
        row_of_page(oled->ram + view_cell(oled, row, view->segment[0], &mask), view->direction, row % 8, inverse,
                    levels, count);
    } else if (is_gray(chip)) {
        const uint8_t *line = oled->ram + row * line_bytes(chip);
        for (unsigned place = 0; place < count; place++)
            levels[place] = (uint8_t)((line[view->segment[place] / 2] >> view->segment[place] % 2 * 4 & top) ^ inverse);
    } else {
        for (unsigned place = 0; place < count; place++) {
            uint8_t byte = oled->ram[view_cell(oled, row, view->segment[place], &mask)];
            levels[place] = (uint8_t)(((byte & mask) != 0) ^ inverse);
        }
    }
}

bool view_put(const oledemu_t *oled, uint8_t *picture, unsigned place, const uint8_t *levels)
{
    const panel_t *panel = &oled->panel;
    bool changed = false;
    if (!panel->segs_run_down) {
        changed = memcmp(picture + place * panel->width, levels, panel->width) != 0;
        if (changed)
            memcpy(picture + place * panel->width, levels, panel->width);
        return changed;
    }
    for (unsigned y = 0; y < panel->height; y++) {
        changed |= picture[y * panel->width + place] != levels[y];
        picture[y * panel->width + place] = levels[y];
    }
    return changed;
}

unsigned view_count_unwritten(oledemu_t *oled)
{
    const view_t *view = view_of(oled);
    unsigned count = 0, width = line_bytes(oled->chip);
    if (oled->config.assume_init || oled->history.has_gaps || oled->settings.reg[REG_OVERRIDE] != SHOW_RAM)
        return 0;
    for (unsigned line = view->first_line; line <= view->last_line; line++)
        for (unsigned byte = view->first_byte; byte <= view->last_byte; byte++)
            count += view->line_shown[line] && view->byte_shown[byte] && !oled->origins[line * width + byte];
    return count;
}
