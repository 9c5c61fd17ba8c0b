/* Boards with one chip and one size can differ in which of the chip's columns their glass is wired to. */
#include "emu/check/shared.h"

/* It is the same whichever way up the panel is mounted. */
static int lowest_seg_pad(const panel_t *panel)
{
    int first = panel->seg_pad[0], last = panel->seg_pad[panel_segs(panel) - 1];
    return first < last ? first : last;
}

const panel_t *panel_from_column(const checker_t *checker, unsigned column)
{
    const panel_t *own = panel_of(checker);
    int columns = (int)column - (int)checker->drawing.window.first_column;
    int pads =
        (registers_of(checker)[REG_SEGMENT_REMAP] ? -columns : columns) * controller_of(checker)->layout->column_pixels;
    for (const panel_t *other = builtin_panels; other < builtin_panels + builtin_panel_count; other++)
        if (strcmp(other->controller, own->controller) == 0 && other->width == own->width &&
            other->height == own->height && lowest_seg_pad(other) == lowest_seg_pad(own) + pads && pads)
            return other;
    return NULL;
}
