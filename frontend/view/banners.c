/* The messages about the input, which stand above the panes. */
#include "frontend/view/screen.h"

#include <string.h>

enum { GAP_POINTS = 6, ACROSS_POINTS = 12, DOWN_POINTS = 5, MOST_LINES = 4, NEXT_POINTS = 104 };

static const advice_list_t no_advice;

/* A reader's message may have a table of channels in it, which a banner has no room for. */
static error_text_t as_one_paragraph(const char *text)
{
    error_text_t paragraph = {""};
    for (bool was_indented = false; *text;) {
        size_t length = strcspn(text, "\n"), indent = strspn(text, " ");
        const char *joint = !*paragraph.text ? "" : was_indented ? (indent ? ", " : ". ") : " ";
        fail(&paragraph, "%s%s%.*s", paragraph.text, joint, (int)(length - indent), text + indent);
        was_indented = indent;
        text += length + (text[length] == '\n');
    }
    for (char *spaces; (spaces = strstr(paragraph.text, "  "));)
        memmove(spaces, spaces + 1, strlen(spaces));
    return paragraph;
}

/* A message begins with the file's path, and the folders would only take room. */
static const char *without_folders(const debugger_t *debugger, const char *message)
{
    size_t length = (size_t)(path_name(debugger->name) - debugger->name);
    return strncmp(message, debugger->name, strlen(debugger->name)) == 0 ? message + length : message;
}

/* It leaves `spare` points free at its right end, and gives them. */
static SDL_Rect put_banner(screen_t *screen, SDL_Rect *box, color_t color, const char *message,
                           const advice_list_t *advice, int spare)
{
    canvas_t *canvas = &screen->canvas;
    if (!*message)
        return (SDL_Rect){0};
    error_text_t text = as_one_paragraph(without_folders(screen->debugger, message));
    int across = points(canvas, ACROSS_POINTS), down = points(canvas, DOWN_POINTS);
    int width = box->w - 2 * across - points(canvas, spare), buttons_width = advice_width(canvas, advice);
    bool is_beside = buttons_width < width / 3;
    int text_height =
        paragraph_height(canvas, FONT_TEXT, is_beside ? width - buttons_width - across : width, text.text);
    int buttons_height = advice_height(canvas, advice, width);
    text_height = SDL_min(text_height, MOST_LINES * line_height(canvas, FONT_TEXT));

    SDL_Rect banner = cut_top(
        box, 2 * down + (is_beside ? SDL_max(text_height, buttons_height) : text_height + down + buttons_height));
    SDL_Rect inside = inset(banner, across, down), spare_box = cut_right(&inside, points(canvas, spare));
    SDL_Rect buttons = is_beside ? cut_right(&inside, buttons_width) : cut_bottom(&inside, buttons_height);
    cut_right(&inside, is_beside ? across : 0);
    cut_top(&inside, is_beside ? (inside.h - text_height) / 2 : 0);
    fill(canvas, banner, faded(color, 0.16));
    draw_advice(screen, buttons, banner, advice);
    fill(canvas, cut_left(&banner, points(canvas, 3)), color);
    put_paragraph(canvas, STYLE(TEXT, COLOR_TEXT), &inside, text.text);
    cut_top(box, points(canvas, GAP_POINTS));
    return spare_box;
}

/* The last choice is to take back the change that led to the error. */
static advice_list_t error_advice(const debugger_t *debugger)
{
    advice_list_t advice = debugger->error_advice;
    if (debugger->is_error_from_change) {
        advice.count -= advice.count == MAX_ADVICE;
        *advice.options[advice.count++] = '\0';
    }
    return advice;
}

/* One is shown at a time. */
static void put_warning(screen_t *screen, SDL_Rect *box)
{
    const summary_t *summary = &screen->debugger->summary;
    unsigned count = summary->warning_count;
    if (!count)
        return;
    screen->shown_warning %= count;
    const warning_t *warning = &summary->warnings[screen->shown_warning];
    SDL_Rect next =
        put_banner(screen, box, COLOR_WARNING, warning->text, &warning->advice, count > 1 ? NEXT_POINTS : 0);
    cut_left(&next, points(&screen->canvas, ACROSS_POINTS));
    next.h = SDL_min(next.h, points(&screen->canvas, 22));
    words_t label = words_of("%u of %u%s ▸", screen->shown_warning + 1, count, summary->lost_warnings ? "+" : "");
    if (count > 1 && put_button(screen, &next, label.text, NEXT_POINTS))
        press_key(screen, 'w');
}

void put_banners(screen_t *screen, SDL_Rect *box)
{
    const debugger_t *debugger = screen->debugger;
    const summary_t *summary = &debugger->summary;
    put_banner(screen, box, COLOR_ERROR, screen->refusal.text, &no_advice, 0);
    if (!debugger_module(debugger))
        return;
    advice_list_t advice = error_advice(debugger);
    put_banner(screen, box, COLOR_ERROR, debugger->error.text, &advice, 0);
    put_banner(screen, box, COLOR_ACCENT, summary->notice, &no_advice, 0);
    if (!*debugger->error.text || summary->failed)
        put_warning(screen, box);
    put_banner(screen, box, summary->fix.has_changes ? COLOR_FRESH : COLOR_DIM, summary->fix.text, &no_advice, 0);
}

void draw_nothing_yet(screen_t *screen, SDL_Rect box)
{
    const debugger_t *debugger = screen->debugger;
    canvas_t *canvas = &screen->canvas;
    const summary_t *incoming = &debugger->incoming_summary;
    fill(canvas, box, COLOR_PANE);
    box = inset(box, points(canvas, 24), points(canvas, 20));
    if (debugger->incoming) {
        const char *text = !incoming->is_stream ? "Reading…"
                           : *incoming->notice  ? incoming->notice
                                                : "Waiting for the first line of a trace…";
        draw_centered(canvas, STYLE(TEXT, COLOR_DIM), box, text);
        return;
    }
    advice_list_t advice = error_advice(debugger);
    const char *error = without_folders(debugger, debugger->error.text);
    int gap = points(canvas, 14), buttons_height = advice_height(canvas, &advice, box.w);
    int room = box.h - buttons_height - 2 * gap - 2 * line_height(canvas, FONT_TEXT);
    put_paragraph(canvas, STYLE(BOLD, COLOR_ERROR), &box, "This input cannot be shown");
    SDL_Rect message = cut_top(&box, SDL_min(room, paragraph_height(canvas, FONT_MONO, box.w, error)));
    put_paragraph(canvas, STYLE(MONO, COLOR_TEXT), &message, error);
    cut_top(&box, gap);
    SDL_Rect buttons = cut_top(&box, buttons_height);
    draw_advice(screen, buttons, buttons, &advice);
    cut_top(&box, buttons_height ? gap : 0);
    put_paragraph(canvas, STYLE(TEXT, COLOR_DIM), &box,
                  "Press o to change the options, correct the file and save it, or drop another file here.");
}
