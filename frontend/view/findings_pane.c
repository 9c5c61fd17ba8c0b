/* The findings. The chosen one, or else the first, shows its source too. A consequence is indented under its cause,
 * and shows its own fix only then. */
#include "frontend/output/reports.h"
#include "frontend/view/screen.h"

#include <inttypes.h>

enum { PADDING_POINTS = 5, INDENT_POINTS = 8, SPACING_POINTS = 4, CONSEQUENCE_POINTS = 18 };

static bool is_unfolded(const debugger_t *debugger, unsigned index)
{
    return (int)index == SDL_max(0, debugger->chosen);
}

static int indent_of(const screen_t *screen, unsigned index)
{
    return screen->debugger->findings.items[index].is_consequence ? points(&screen->canvas, CONSEQUENCE_POINTS) : 0;
}

static bool shows_fix(const debugger_t *debugger, unsigned index)
{
    return !debugger->findings.items[index].is_consequence || is_unfolded(debugger, index);
}

static advice_list_t advice_of(const debugger_t *debugger, unsigned index)
{
    return advice_list_of(shows_fix(debugger, index) ? debugger->findings.items[index].option.text : "");
}

static int buttons_height(screen_t *screen, unsigned index, int width)
{
    advice_list_t advice = advice_of(screen->debugger, index);
    return advice.count ? advice_height(&screen->canvas, &advice, width) + points(&screen->canvas, 2 * SPACING_POINTS)
                        : 0;
}

static int height_of(screen_t *screen, unsigned index, int width)
{
    canvas_t *canvas = &screen->canvas;
    const saved_finding_t *saved = &screen->debugger->findings.items[index];
    width -= 2 * points(canvas, INDENT_POINTS) + indent_of(screen, index);
    int height = 2 * points(canvas, PADDING_POINTS) + line_height(canvas, FONT_TEXT) +
                 paragraph_height(canvas, FONT_TEXT, width, saved->message);
    if (shows_fix(screen->debugger, index))
        height += paragraph_height(canvas, FONT_TEXT, width, saved->fix);
    if (is_unfolded(screen->debugger, index))
        height += paragraph_height(canvas, FONT_SMALL, width, saved->source.text);
    return height + buttons_height(screen, index, width);
}

static void draw_title(screen_t *screen, SDL_Rect line, const saved_finding_t *saved)
{
    const oledemu_finding_t *finding = &saved->finding;
    canvas_t *canvas = &screen->canvas;
    moment_t at = {(ps_t)finding->time_ps, finding->byte_index, finding->line};
    char times[32] = "";
    if (finding->count > 1)
        snprintf(times, sizeof times, "%" PRIu64 "×", finding->count);
    put_left(canvas, STYLE(BOLD, severity_color(finding->severity)), &line, finding->rule);
    words_t when = saved->is_typed ? words_of("typed") : describe_moment(screen->debugger, at);
    const char *extras[] = {when.text, times, severity_names[finding->severity]};
    for (size_t i = 0; i < LENGTH(extras) && text_width(canvas, FONT_SMALL, extras[i]) <= line.w; i++)
        put_right(canvas, STYLE(SMALL, COLOR_DIM), &line, extras[i]);
}

/* Gives whether it was clicked, beside its button. */
static bool draw_card(screen_t *screen, SDL_Rect card, SDL_Rect visible, unsigned index)
{
    bool is_hovered = is_over(&screen->mouse, card) && is_over(&screen->mouse, visible);
    advice_list_t advice = advice_of(screen->debugger, index);
    canvas_t *canvas = &screen->canvas;
    const saved_finding_t *saved = &screen->debugger->findings.items[index];
    cut_left(&card, indent_of(screen, index));
    SDL_Rect inside = inset(card, points(canvas, INDENT_POINTS), points(canvas, PADDING_POINTS));
    if (is_hovered || (int)index == screen->debugger->chosen)
        fill(canvas, card, (int)index == screen->debugger->chosen ? COLOR_CURRENT : COLOR_RAISED);
    fill(canvas, cut_left(&card, points(canvas, 2)), severity_color(saved->finding.severity));
    draw_title(screen, cut_top(&inside, line_height(canvas, FONT_TEXT)), saved);
    put_paragraph(canvas, STYLE(TEXT, COLOR_TEXT), &inside, saved->message);
    if (shows_fix(screen->debugger, index))
        put_paragraph(canvas, STYLE(TEXT, COLOR_FRESH), &inside, saved->fix);
    SDL_Rect buttons =
        inset(cut_top(&inside, buttons_height(screen, index, inside.w)), 0, points(canvas, SPACING_POINTS));
    bool is_on_button = draw_advice(screen, buttons, visible, &advice);
    if (is_unfolded(screen->debugger, index))
        put_paragraph(canvas, STYLE(SMALL, COLOR_DIM), &inside, saved->source.text);
    return is_hovered && !is_on_button && screen->mouse.clicked;
}

/* The worst go first, as far as there is room. */
static void draw_tally(screen_t *screen, SDL_Rect heading)
{
    const saved_findings_t *findings = &screen->debugger->findings;
    words_t tallies[OLEDEMU_ERROR + 1];
    int room = heading.w;
    for (int severity = OLEDEMU_ERROR; severity >= OLEDEMU_NOTE; severity--) {
        unsigned count = 0;
        for (unsigned i = 0; i < findings->count; i++)
            count += (int)findings->items[i].finding.severity == severity;
        tallies[severity] = words_of("%u %s%s", count, severity_names[severity], count == 1 ? "" : "s");
        room -= count ? text_width(&screen->canvas, FONT_SMALL, tallies[severity].text) : 0;
        if (!count || room < 0)
            *tallies[severity].text = '\0';
        room -= count ? points(&screen->canvas, 10) : 0;
    }
    for (oledemu_severity_t severity = OLEDEMU_NOTE; severity <= OLEDEMU_ERROR; severity++)
        put_right(&screen->canvas, STYLE(SMALL, severity_color(severity)), &heading, tallies[severity].text);
}

static void draw_none_found(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    const summary_t *summary = &screen->debugger->summary;
    unsigned count = summary->unchecked.count;
    cut_top(&box, points(canvas, SPACING_POINTS));
    put_paragraph(canvas, STYLE(TEXT, COLOR_TEXT), &box,
                  summary->finished || summary->is_stream ? "Nothing was found." : "Reading…");
    if (count)
        put_paragraph(canvas, STYLE(TEXT, COLOR_DIM), &box,
                      words_of("%u rule%s could not be checked with this input. Press c to see why.", count,
                               count == 1 ? "" : "s")
                          .text);
}

static void draw_cards(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    debugger_t *debugger = screen->debugger;
    int height = 0, spacing = points(canvas, SPACING_POINTS), clicked = -1;
    for (unsigned i = 0; i < debugger->findings.count; i++) {
        int top = height;
        height += height_of(screen, i, box.w) + spacing;
        if ((int)i == debugger->chosen && debugger->chosen != screen->shown_finding)
            scroll_to_show(&screen->findings_scroll, box.h, top, height);
    }
    screen->shown_finding = debugger->chosen;

    SDL_Rect content = begin_scrolling(screen, box, height, &screen->findings_scroll);
    for (unsigned i = 0; i < debugger->findings.count; i++) {
        SDL_Rect card = cut_top(&content, height_of(screen, i, box.w));
        cut_top(&content, spacing);
        if (SDL_HasIntersection(&card, &box) && draw_card(screen, card, box, i))
            clicked = (int)i;
    }
    clip(canvas, NULL);
    if (clicked >= 0)
        debugger_go_to_finding(debugger, (unsigned)clicked);
}

void draw_findings(screen_t *screen, SDL_Rect box)
{
    const debugger_t *debugger = screen->debugger;
    bool showed_unchecked = screen->shows_unchecked;
    screen->shows_unchecked &= debugger->chosen < 0 || debugger->chosen == screen->shown_finding;
    words_t findings = words_of("Findings (%u)", debugger->findings.count);
    words_t unchecked = words_of("Not checked (%u)", debugger->summary.unchecked.count);
    draw_tally(screen, begin_tabs(screen, &box, findings.text, unchecked.text, &screen->shows_unchecked));
    if (screen->shows_unchecked != showed_unchecked)
        screen->findings_scroll = 0;
    if (screen->shows_unchecked)
        draw_unchecked(screen, box);
    else if (debugger->findings.count)
        draw_cards(screen, box);
    else
        draw_none_found(screen, box);
}
