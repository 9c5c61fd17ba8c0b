/* Init code as it was written, with the current line marked, and with findings and typed lines under their lines. */
#include "frontend/view/screen.h"

enum { MEANING_POINTS = 190, WIDE_POINTS = 600 };

typedef struct {
    screen_t *screen;
    const source_text_t *source;
    uint64_t rows_begun;
    uint32_t current;                      /* the line of the last command, or 0 */
    uint32_t typed_after[MAX_TYPED_LINES]; /* the line that each typed one stands under, or 0 for the top */
    uint32_t finding_after[MAX_SAVED_FINDINGS];
    SDL_Rect visible;
    int gutter, row_height;
} page_t;

/* The test card has no line, so what comes with it or after it goes under the last line that sends something. */
static uint32_t line_of_rows(const debugger_t *debugger, uint64_t rows)
{
    uint32_t line = 0;
    while (rows && !(line = recording_row(&debugger->summary.recording, rows - 1).entry.at.line))
        rows--;
    return SDL_min(line, debugger->summary.source.count);
}

static void place_insertions(page_t *page)
{
    const debugger_t *debugger = page->screen->debugger;
    for (unsigned i = 0; i < debugger->typed.count; i++)
        page->typed_after[i] = line_of_rows(debugger, debugger->rows_above_typed[i]);
    for (unsigned i = 0; i < debugger->findings.count; i++) {
        const saved_finding_t *saved = &debugger->findings.items[i];
        uint32_t line = SDL_min(saved->finding.line, page->source->count);
        page->finding_after[i] = line ? line : line_of_rows(debugger, saved->rows_above);
    }
}

/* The top of a line in the whole text. Line count + 1 gives the height of all of it. */
static int top_of(const page_t *page, uint32_t line)
{
    const debugger_t *debugger = page->screen->debugger;
    int rows = line ? (int)line - 1 : 0;
    for (unsigned i = 0; i < debugger->typed.count; i++)
        rows += page->typed_after[i] < line;
    for (unsigned i = 0; i < debugger->findings.count; i++)
        rows += page->finding_after[i] < line;
    return rows * page->row_height;
}

/* The severity of the worst finding in that line, or -1. */
static int worst_in(const page_t *page, uint32_t line)
{
    const saved_findings_t *findings = &page->screen->debugger->findings;
    int worst = -1;
    for (unsigned i = 0; i < findings->count; i++)
        if (findings->items[i].finding.line == line)
            worst = SDL_max(worst, (int)findings->items[i].finding.severity);
    return worst;
}

static void draw_code(canvas_t *canvas, SDL_Rect box, const source_line_t *line, bool is_ahead)
{
    static const color_t colors[] = {[SYNTAX_PLAIN] = COLOR_TEXT,
                                     [SYNTAX_COMMENT] = COLOR_COMMENT,
                                     [SYNTAX_NUMBER] = COLOR_ACCENT,
                                     [SYNTAX_STRING] = COLOR_FRESH};
    bool is_in_comment = line->begins_in_comment;
    syntax_t syntax;
    for (const char *text = line->text; *text && box.w;) {
        char piece[256];
        size_t length = source_text_piece(text, &is_in_comment, &syntax);
        snprintf(piece, sizeof piece, "%.*s", (int)length, text);
        draw_text(canvas, STYLE(MONO, is_ahead ? COLOR_FAINT : colors[syntax]), box, piece);
        cut_left(&box, text_width(canvas, FONT_MONO, piece));
        text += length;
    }
}

/* What the chip makes of the line: the present command if it is this line's, and else its first. */
static void draw_meaning(const page_t *page, SDL_Rect box, const source_line_t *line, bool is_current)
{
    canvas_t *canvas = &page->screen->canvas;
    const recording_t *recording = &page->screen->debugger->summary.recording;
    entry_t entry = recording_row(recording, is_current ? page->rows_begun - 1 : line->first_row).entry;
    words_t meaning = line->row_count > 1 && !is_current
                          ? words_of("%s, and %u more", entry.name, (unsigned)line->row_count - 1)
                          : words_of("%s%s%s", entry.name, *entry.detail ? ": " : "", entry.detail);
    draw_text(canvas, STYLE(SMALL, is_current ? COLOR_TEXT : COLOR_FAINT), box, meaning.text);
}

static void draw_line(const page_t *page, SDL_Rect box, uint32_t number)
{
    screen_t *screen = page->screen;
    canvas_t *canvas = &screen->canvas;
    const source_line_t *line = &page->source->lines[number - 1];
    bool is_current = number == page->current;
    int worst = worst_in(page, number);
    if (line->row_count && highlight(screen, box, page->visible, is_current)) {
        debugger_go_to_line(screen->debugger, number);
        screen->source_follows = screen->debugger->player.place.step + 1;
    }
    color_t mark = worst < 0 ? COLOR_FAINT : severity_color((oledemu_severity_t)worst);
    if (worst >= 0) {
        fill(canvas, inset(box, -points(canvas, 4), 0), faded(mark, is_current ? 0 : 0.14));
        fill(canvas, (SDL_Rect){box.x - points(canvas, 4), box.y, points(canvas, 2), box.h}, mark);
    }
    SDL_Rect gutter = cut_left(&box, page->gutter);
    draw_centered(canvas, STYLE(MONO, COLOR_ACCENT), cut_right(&gutter, points(canvas, 16)), is_current ? "▶" : "");
    put_right(canvas, STYLE(MONO, worst < 0 && line->row_count ? COLOR_DIM : mark), &gutter,
              words_of("%u", number).text);
    int meaning_width = SDL_max(points(canvas, MEANING_POINTS), box.w * 2 / 5);
    if (line->row_count && box.w >= points(canvas, WIDE_POINTS) - page->gutter &&
        text_width(canvas, FONT_MONO, line->text) + points(canvas, 10) <= box.w - meaning_width)
        draw_meaning(page, cut_right(&box, meaning_width), line, is_current);
    draw_code(canvas, box, line, line->row_count && line->first_row >= page->rows_begun);
}

static void put_findings(const page_t *page, SDL_Rect *box, uint32_t line, bool are_typed)
{
    screen_t *screen = page->screen;
    const debugger_t *debugger = screen->debugger;
    for (unsigned i = 0; i < debugger->findings.count; i++)
        if (page->finding_after[i] == line && debugger->findings.items[i].is_typed == are_typed &&
            draw_finding_line(screen, cut_top(box, page->row_height), page->visible, page->gutter, i))
            screen->source_follows = debugger->player.place.step + 1;
}

static void put_insertions(const page_t *page, SDL_Rect *box, uint32_t line)
{
    put_findings(page, box, line, false);
    for (unsigned i = 0; i < page->screen->debugger->typed.count; i++)
        if (page->typed_after[i] == line)
            draw_typed_line(page->screen, cut_top(box, page->row_height), page->visible, page->gutter, i);
    put_findings(page, box, line, true);
}

/* After a move, the line comes into view with a few lines round it. A chosen finding counts before the place. */
static void follow_place(const page_t *page)
{
    screen_t *screen = page->screen;
    const debugger_t *debugger = screen->debugger;
    if (screen->source_follows == debugger->player.place.step + 1)
        return;
    screen->source_follows = debugger->player.place.step + 1;
    uint32_t line =
        debugger->chosen >= 0 ? page->finding_after[debugger->chosen] : line_of_rows(debugger, page->rows_begun);
    if (!page->rows_begun && debugger->summary.recording.row_count)
        line = line_of_rows(debugger, 1);
    int margin = page->visible.h / 4 / page->row_height * page->row_height;
    scroll_to_show(&screen->source_scroll, page->visible.h, top_of(page, line) - margin,
                   top_of(page, line + 1) + margin);
}

static words_t place_words(const page_t *page)
{
    if (page->current)
        return words_of("line %u", page->current);
    return words_of("%s", page->rows_begun ? "after the code, in the test card" : "before the first command");
}

void draw_source(screen_t *screen, SDL_Rect box, SDL_Rect heading)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    const recording_t *recording = &debugger->summary.recording;
    page_t page = {screen, &debugger->summary.source, recording_rows_begun(recording, debugger->player.place),
                   .row_height = points(canvas, LIST_ROW_POINTS)};
    page.visible = cut_top(&box, box.h / page.row_height * page.row_height);
    page.current = page.rows_begun ? recording_row(recording, page.rows_begun - 1).entry.at.line : 0;
    page.gutter = text_width(canvas, FONT_MONO, words_of("%03u", page.source->count).text) + points(canvas, 16);
    put_right(canvas, STYLE(SMALL, COLOR_DIM), &heading, place_words(&page).text);
    place_insertions(&page);
    follow_place(&page);

    SDL_Rect content =
        begin_scrolling(screen, page.visible, top_of(&page, page.source->count + 1), &screen->source_scroll);
    int first = screen->source_scroll / page.row_height - (int)(debugger->typed.count + debugger->findings.count);
    uint32_t line = (uint32_t)SDL_max(0, first);
    cut_top(&content, top_of(&page, line));
    for (; line <= page.source->count && content.y < page.visible.y + page.visible.h; line++) {
        if (line)
            draw_line(&page, cut_top(&content, page.row_height), line);
        put_insertions(&page, &content, line);
    }
    clip(canvas, NULL);
}
