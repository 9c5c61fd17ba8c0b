/* The listing, with findings and typed lines in their places. */
#include "frontend/view/screen.h"

#include <inttypes.h>

enum { WHEEL_ROWS = 3 };

typedef struct {
    screen_t *screen;
    SDL_Rect box; /* what is left of it */
    uint64_t rows_begun;
} list_t;

/* False if there is no more room. */
static bool take_line(list_t *list, SDL_Rect *line)
{
    int height = points(&list->screen->canvas, LIST_ROW_POINTS);
    if (list->box.h < height)
        return false;
    *line = cut_top(&list->box, height);
    return true;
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
    if (highlight(list->screen, line, line, index + 1 == list->rows_begun)) {
        debugger_go_to_step(debugger, row.last_step);
        hold_still(list->screen);
    }
    draw_entry(list->screen, line, &row.entry, describe_moment(debugger, row.entry.at).text,
               index < list->rows_begun ? COLOR_TEXT : COLOR_FAINT);
}

bool draw_finding_line(screen_t *screen, SDL_Rect line, SDL_Rect visible, int indent, unsigned index)
{
    canvas_t *canvas = &screen->canvas;
    const saved_finding_t *saved = &screen->debugger->findings.items[index];
    bool is_clicked = highlight(screen, line, visible, false);
    cut_left(&line, indent);
    put_left(canvas, STYLE(SMALL, severity_color(saved->finding.severity)), &line,
             words_of("▲ %s", saved->finding.rule).text);
    draw_text(canvas, STYLE(SMALL, COLOR_DIM), line, saved->message);
    if (is_clicked)
        debugger_go_to_finding(screen->debugger, index);
    return is_clicked;
}

void draw_typed_line(screen_t *screen, SDL_Rect line, SDL_Rect visible, int indent, unsigned index)
{
    canvas_t *canvas = &screen->canvas;
    const typed_line_t *typed = &screen->debugger->typed.lines[index];
    bool has_acted = index < screen->debugger->player.typed_done;
    fill(canvas, inset(line, -points(canvas, 4), 0), faded(COLOR_FRESH, has_acted ? 0.12 : 0.05));
    SDL_Rect remove = cut_right(&line, points(canvas, 54));
    if (highlight(screen, remove, visible, false))
        screen->removed_typed = (int)index;
    draw_centered(canvas, STYLE(SMALL, COLOR_DIM), remove, "Remove");
    cut_right(&line, points(canvas, 6));
    draw_text(canvas, STYLE(SMALL, COLOR_DIM), cut_left(&line, indent), "typed");
    put_left(canvas, STYLE(MONO, has_acted ? COLOR_FRESH : COLOR_FAINT), &line, typed->text);
    draw_text(canvas, STYLE(SMALL, has_acted ? COLOR_DIM : COLOR_FAINT), line, typed->meaning);
}

static int count_typed(const debugger_t *debugger, uint64_t rows_above)
{
    int count = 0;
    for (unsigned i = 0; i < debugger->typed.count; i++)
        count += debugger->rows_above_typed[i] == rows_above;
    return count;
}

static void list_findings(list_t *list, uint64_t rows_above, int indent, bool are_typed)
{
    const saved_findings_t *findings = &list->screen->debugger->findings;
    SDL_Rect line;
    for (unsigned i = 0; i < findings->count; i++)
        if (findings->items[i].rows_above == rows_above && findings->items[i].is_typed == are_typed &&
            take_line(list, &line) && draw_finding_line(list->screen, line, line, indent, i))
            hold_still(list->screen);
}

/* What stands under that many rows, and above the next. */
static void list_insertions(list_t *list, uint64_t rows_above)
{
    screen_t *screen = list->screen;
    const debugger_t *debugger = screen->debugger;
    SDL_Rect line = list->box;
    cut_moment_column(screen, &line);
    int indent = line.x - list->box.x;
    list_findings(list, rows_above, indent, false);
    /* The latest typed lines matter most, if there is no room for all. */
    int surplus = count_typed(debugger, rows_above) - list->box.h / points(&screen->canvas, LIST_ROW_POINTS);
    for (unsigned i = 0; i < debugger->typed.count; i++)
        if (debugger->rows_above_typed[i] == rows_above && surplus-- <= 0 && take_line(list, &line))
            draw_typed_line(screen, line, line, indent, i);
    list_findings(list, rows_above, indent, true);
}

static int count_insertions(const debugger_t *debugger, uint64_t rows_above)
{
    int count = count_typed(debugger, rows_above);
    for (unsigned i = 0; i < debugger->findings.count; i++)
        count += debugger->findings.items[i].rows_above == rows_above;
    return count;
}

/* The earliest row from which those before `end` take at most that many lines; but one row at least. */
static int64_t row_to_fit(const debugger_t *debugger, uint64_t end, int lines)
{
    uint64_t first = end;
    while (first > debugger->summary.recording.first_row &&
           ((lines -= 1 + count_insertions(debugger, first) + (first == 1) * count_insertions(debugger, 0)) >= 0 ||
            first == end))
        first--;
    return (int64_t)first;
}

static void scroll(screen_t *screen, const list_t *list)
{
    const debugger_t *debugger = screen->debugger;
    int lines = list->box.h / points(&screen->canvas, LIST_ROW_POINTS);
    screen->is_scrolled &= screen->scrolled_at.step == debugger->player.place.step;
    if (screen->mouse.wheel && is_over(&screen->mouse, list->box)) {
        screen->first_row -= screen->mouse.wheel * WHEEL_ROWS;
        hold_still(screen);
    }
    if (!screen->is_scrolled)
        screen->first_row = row_to_fit(debugger, list->rows_begun, lines * 2 / 3);
    int64_t last_page = row_to_fit(debugger, debugger->summary.recording.row_count, lines);
    screen->first_row = SDL_clamp(screen->first_row, (int64_t)debugger->summary.recording.first_row, last_page);
}

static void draw_listing(screen_t *screen, SDL_Rect box, SDL_Rect heading)
{
    const debugger_t *debugger = screen->debugger;
    const recording_t *recording = &debugger->summary.recording;
    uint64_t rows_begun = recording_rows_begun(recording, debugger->player.place);
    char count[48];
    snprintf(count, sizeof count, "%" PRIu64 " of %" PRIu64, rows_begun, recording->row_count);
    put_right(&screen->canvas, STYLE(SMALL, COLOR_DIM), &heading, count);

    list_t list = {screen, box, rows_begun};
    scroll(screen, &list);
    uint64_t row = (uint64_t)screen->first_row;
    if (!row)
        list_insertions(&list, 0);
    while (row < recording->row_count && list.box.h >= points(&screen->canvas, LIST_ROW_POINTS)) {
        list_row(&list, row);
        list_insertions(&list, ++row);
    }
    double kept = (double)(recording->row_count - recording->first_row), first = (double)recording->first_row;
    if (kept > 0)
        draw_scroll_bar(screen, box, ((double)screen->first_row - first) / kept, ((double)row - first) / kept);
}

/* The fix is not in the file, so its source would not be what is being played. */
void draw_commands(screen_t *screen, SDL_Rect box)
{
    const summary_t *summary = &screen->debugger->summary;
    bool has_source = summary->source.count && !summary->fix.has_changes;
    SDL_Rect heading = has_source ? begin_tabs(screen, &box, "Source", "Commands", &screen->prefers_commands)
                                  : begin_pane(screen, &box, "Commands");
    screen->removed_typed = -1;
    if (has_source && !screen->prefers_commands)
        draw_source(screen, box, heading);
    else
        draw_listing(screen, box, heading);
    if (screen->removed_typed >= 0)
        debugger_remove_typed(screen->debugger, (unsigned)screen->removed_typed);
}
