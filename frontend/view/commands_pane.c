/* The listing, with findings and typed lines in their places. */
#include "frontend/view/screen.h"

#include <inttypes.h>

enum { ROW_POINTS = 19, WHEEL_ROWS = 3 };

typedef struct {
    screen_t *screen;
    SDL_Rect box; /* what is left of it */
    uint64_t rows_begun;
} list_t;

/* False if there is no more room. */
static bool take_line(list_t *list, SDL_Rect *line)
{
    int height = points(&list->screen->canvas, ROW_POINTS);
    if (list->box.h < height)
        return false;
    *line = cut_top(&list->box, height);
    return true;
}

static bool highlight(list_t *list, SDL_Rect line, bool is_current)
{
    screen_t *screen = list->screen;
    bool is_hovered = is_over(&screen->mouse, line);
    if (is_current || is_hovered)
        fill(&screen->canvas, inset(line, -points(&screen->canvas, 4), 0), is_current ? COLOR_CURRENT : COLOR_RAISED);
    return is_hovered && screen->mouse.clicked;
}

static SDL_Rect cut_column(canvas_t *canvas, SDL_Rect *line, int characters)
{
    int advance = text_width(canvas, FONT_MONO, "0");
    SDL_Rect column = cut_left(line, characters * advance);
    cut_left(line, advance);
    return column;
}

/* As wide as the latest time needs. */
static SDL_Rect cut_moment_column(screen_t *screen, SDL_Rect *line)
{
    const debugger_t *debugger = screen->debugger;
    bool is_long = debugger->summary.recording.end.time_ps >= 10 * PS_S;
    return cut_column(&screen->canvas, line, !debugger_counts_time(debugger) ? 9 : is_long ? 12 : 10);
}

static void draw_entry(screen_t *screen, SDL_Rect line, const entry_t *entry, const char *when, color_t color)
{
    canvas_t *canvas = &screen->canvas;
    bool is_wide = line.w >= points(canvas, 560), is_past = color != COLOR_FAINT;
    if (is_past && (entry->kind == ENTRY_UNDEFINED || entry->kind == ENTRY_IGNORED))
        color = COLOR_WARNING;
    draw_text(canvas, STYLE(SMALL, COLOR_FAINT), cut_moment_column(screen, &line), when);
    draw_text(canvas, STYLE(MONO, is_past ? COLOR_ACCENT : color), cut_column(canvas, &line, is_wide ? 15 : 9),
              entry->bytes);
    int name_width = draw_text(canvas, STYLE(TEXT, color), line, entry->name) + points(canvas, 10);
    cut_left(&line, SDL_max(name_width, is_wide ? points(canvas, 140) : 0));
    draw_text(canvas, STYLE(TEXT, is_past ? COLOR_DIM : color), line, entry->detail);
}

static void hold_still(screen_t *screen)
{
    screen->is_scrolled = true;
    screen->scrolled_at = screen->debugger->player.place;
}

static void list_row(list_t *list, uint64_t index)
{
    debugger_t *debugger = list->screen->debugger;
    SDL_Rect line;
    if (!take_line(list, &line))
        return;
    row_t row = recording_row(&debugger->summary.recording, index);
    if (highlight(list, line, index + 1 == list->rows_begun)) {
        debugger_go_to_step(debugger, row.last_step);
        hold_still(list->screen);
    }
    draw_entry(list->screen, line, &row.entry, describe_moment(debugger, row.entry.at).text,
               index < list->rows_begun ? COLOR_TEXT : COLOR_FAINT);
}

static void list_finding(list_t *list, unsigned index)
{
    canvas_t *canvas = &list->screen->canvas;
    debugger_t *debugger = list->screen->debugger;
    const saved_finding_t *saved = &debugger->findings.items[index];
    SDL_Rect line;
    if (!take_line(list, &line))
        return;
    bool is_clicked = highlight(list, line, false);
    color_t color = severity_color(saved->finding.severity);
    cut_moment_column(list->screen, &line);
    put_left(canvas, STYLE(SMALL, color), &line, words_of("▲ %s", saved->finding.rule).text);
    draw_text(canvas, STYLE(SMALL, COLOR_DIM), line, saved->message);
    if (is_clicked) {
        debugger_go_to_finding(debugger, index);
        hold_still(list->screen);
    }
}

/* What stands under that many rows, and above the next. */
static void list_insertions(list_t *list, uint64_t rows_above)
{
    const debugger_t *debugger = list->screen->debugger;
    SDL_Rect line;
    for (unsigned i = 0; i < debugger->findings.count; i++)
        if (debugger->findings.items[i].rows_above == rows_above)
            list_finding(list, i);
    if (!debugger->has_typed || debugger->rows_above_typed != rows_above)
        return;
    /* The latest matter most, if there is no room for all. */
    unsigned room = (unsigned)(list->box.h / points(&list->screen->canvas, ROW_POINTS));
    for (unsigned i = debugger->typed_count - SDL_min(debugger->typed_count, room);
         i < debugger->typed_count && take_line(list, &line); i++)
        draw_entry(list->screen, line, &debugger->typed[i], "typed", COLOR_FRESH);
}

static int count_insertions(const debugger_t *debugger, uint64_t rows_above)
{
    unsigned count = debugger->has_typed && debugger->rows_above_typed == rows_above ? debugger->typed_count : 0;
    for (unsigned i = 0; i < debugger->findings.count; i++)
        count += debugger->findings.items[i].rows_above == rows_above;
    return (int)count;
}

/* The earliest row from which those before `end` take at most that many lines; but one row at least. */
static int64_t row_to_fit(const debugger_t *debugger, uint64_t end, int lines)
{
    uint64_t first = end;
    while (first &&
           ((lines -= 1 + count_insertions(debugger, first) + (first == 1) * count_insertions(debugger, 0)) >= 0 ||
            first == end))
        first--;
    return (int64_t)first;
}

static void scroll(screen_t *screen, const list_t *list)
{
    const debugger_t *debugger = screen->debugger;
    int lines = list->box.h / points(&screen->canvas, ROW_POINTS);
    screen->is_scrolled &= screen->scrolled_at.step == debugger->player.place.step;
    if (screen->mouse.wheel && is_over(&screen->mouse, list->box)) {
        screen->first_row -= screen->mouse.wheel * WHEEL_ROWS;
        hold_still(screen);
    }
    if (!screen->is_scrolled)
        screen->first_row = row_to_fit(debugger, list->rows_begun, lines * 2 / 3);
    int64_t last_page = row_to_fit(debugger, debugger->summary.recording.row_count, lines);
    screen->first_row = SDL_clamp(screen->first_row, 0, last_page);
}

static void put_source_line(screen_t *screen, SDL_Rect *box, uint64_t rows_begun)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    uint32_t number = rows_begun ? recording_row(&debugger->summary.recording, rows_begun - 1).entry.at.line : 0;
    SDL_Rect strip = cut_bottom(box, points(canvas, 24));
    fill(canvas, inset(strip, -points(canvas, 4), 0), COLOR_WINDOW);
    if (!number) {
        draw_text(canvas, STYLE(SMALL, COLOR_FAINT), strip,
                  rows_begun ? "A test card, which is drawn after init code." : "Before the first command.");
        return;
    }
    draw_text(canvas, STYLE(MONO, COLOR_FAINT), cut_column(canvas, &strip, 4), words_of("%u", number).text);
    draw_text(canvas, STYLE(MONO, COLOR_TEXT), strip, describe_source_line(debugger, number).text);
}

void draw_commands(screen_t *screen, SDL_Rect box)
{
    const debugger_t *debugger = screen->debugger;
    const recording_t *recording = &debugger->summary.recording;
    uint64_t rows_begun = recording_rows_begun(recording, debugger->player.place);
    SDL_Rect heading = begin_pane(screen, &box, "Commands");
    char count[48];
    snprintf(count, sizeof count, "%" PRIu64 " of %" PRIu64, rows_begun, recording->row_count);
    put_right(&screen->canvas, STYLE(SMALL, COLOR_DIM), &heading, count);
    if (debugger->has_typed)
        put_left(&screen->canvas, STYLE(SMALL, COLOR_FRESH), &heading, "with typed lines, until you go back");
    if (debugger->summary.is_code && debugger->summary.source)
        put_source_line(screen, &box, rows_begun);

    list_t list = {screen, box, rows_begun};
    scroll(screen, &list);
    uint64_t row = (uint64_t)screen->first_row;
    if (!row)
        list_insertions(&list, 0);
    while (row < recording->row_count && list.box.h >= points(&screen->canvas, ROW_POINTS)) {
        list_row(&list, row);
        list_insertions(&list, ++row);
    }
    if (recording->row_count)
        draw_scroll_bar(screen, box, (double)screen->first_row / (double)recording->row_count,
                        (double)row / (double)recording->row_count);
}
