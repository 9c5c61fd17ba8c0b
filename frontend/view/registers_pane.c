/* The rails and the registers. */
#include "frontend/view/screen.h"

#include <string.h>

enum { ROW_POINTS = 18, HEADING_POINTS = 24 };

static words_t advice_of(const register_row_t *row)
{
    return *row->recommended.text ? words_of("(%s)", row->recommended.text) : row->recommended;
}

/* If the recommended value does not fit beside the present one, it gets a line of its own. */
static bool needs_second_line(canvas_t *canvas, const register_row_t *row, int width)
{
    int needed = text_width(canvas, FONT_TEXT, row->name.text) + text_width(canvas, FONT_TEXT, row->value.text) +
                 text_width(canvas, FONT_SMALL, advice_of(row).text) + points(canvas, 20);
    return *row->recommended.text && needed > width;
}

static int height_of(canvas_t *canvas, const register_row_t *row, int width)
{
    return points(canvas, ROW_POINTS) * (1 + needs_second_line(canvas, row, width)) +
           (row->heading ? points(canvas, HEADING_POINTS) : 0);
}

static void put_row(canvas_t *canvas, SDL_Rect *box, const register_row_t *row)
{
    if (row->heading) {
        SDL_Rect heading = cut_top(box, points(canvas, HEADING_POINTS));
        put_left(canvas, STYLE(SMALL, COLOR_FAINT), &heading, row->heading);
        cut_top(&heading, heading.h / 2 + points(canvas, 1));
        fill(canvas, cut_top(&heading, points(canvas, 1)), COLOR_RAISED);
    }
    SDL_Rect line = cut_top(box, points(canvas, ROW_POINTS)), second;
    bool has_second = needs_second_line(canvas, row, line.w);
    if (has_second)
        second = cut_top(box, line.h);
    if (row->has_changed)
        fill(canvas, inset(line, -points(canvas, 4), 0), faded(COLOR_FRESH, 0.15));
    put_right(canvas, STYLE(TEXT, row->has_changed ? COLOR_FRESH : COLOR_TEXT), &line, row->value.text);
    put_right(canvas, STYLE(SMALL, COLOR_WARNING), has_second ? &second : &line, advice_of(row).text);
    draw_text(canvas, STYLE(TEXT, COLOR_DIM), line, row->name.text);
}

void draw_registers(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    debugger_t *debugger = screen->debugger;
    register_row_t rows[MAX_REGISTER_ROWS];
    unsigned count = describe_registers(debugger, rows), changes = 0;
    SDL_Rect heading = begin_pane(screen, &box, "Registers");
    put_right(canvas, STYLE(SMALL, COLOR_WARNING), &heading, "(recommended)");
    put_legend(screen, &heading, COLOR_FRESH, true, "changed");

    int height = 0, top_of_changes = 0, end_of_changes = 0;
    for (const register_row_t *row = rows; row < rows + count; row++) {
        top_of_changes = changes ? top_of_changes : height;
        height += height_of(canvas, row, box.w);
        end_of_changes = row->has_changed ? height : end_of_changes;
        changes += row->has_changed;
    }
    const settings_t *settings = inspect_settings(debugger_module(debugger));
    bool is_new = memcmp(settings, &screen->shown_settings, sizeof *settings) != 0;
    if (is_new && changes && !debugger->playing && !debugger->following && end_of_changes - top_of_changes < box.h / 2)
        scroll_to_show(&screen->registers_scroll, box.h, top_of_changes, end_of_changes);
    screen->shown_settings = *settings;

    SDL_Rect content = begin_scrolling(screen, box, height, &screen->registers_scroll);
    for (unsigned i = 0; i < count; i++)
        put_row(canvas, &content, &rows[i]);
    clip(canvas, NULL);
}
