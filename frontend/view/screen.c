/* The layout of the window, and the lines above the panes. */
#include "frontend/view/screen.h"

#include "frontend/input/names.h"

#include <string.h>

enum { GAP_POINTS = 6, HEADER_POINTS = 36, TRANSPORT_POINTS = 76, PROMPT_POINTS = 30, MOST_BANNER_LINES = 3 };

static void describe_module(screen_t *screen, SDL_Rect *box)
{
    canvas_t *canvas = &screen->canvas;
    const summary_t *summary = &screen->debugger->summary;
    const oledemu_t *oled = debugger_module(screen->debugger);
    oledemu_bus_t bus = inspect_config(oled)->bus;
    char text[400];
    snprintf(text, sizeof text, "%s%s · %s%s%s · %s", inspect_panel(oled)->name,
             summary->is_guess ? " (a guess; --panel sets it)" : "", inspect_chip(oled)->name, bus ? " · " : "",
             bus ? bus_in_words(bus) : "", summary->format);
    put_left(canvas, STYLE(TEXT, COLOR_DIM), box, text);
}

static void draw_header(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    box = inset(box, points(canvas, 10), 0);
    SDL_Rect help = inset(cut_right(&box, points(canvas, 64)), 0, points(canvas, 6));
    if (put_button(screen, &help, "?  keys", 64))
        screen->shows_help = screen->is_stale = true;
    cut_right(&box, points(canvas, 12));
    if (debugger_is_live(debugger))
        put_right(canvas, STYLE(TEXT, debugger->following ? COLOR_FRESH : COLOR_DIM), &box,
                  debugger->following ? "● live" : "● paused; End returns to live");
    else if (debugger_is_loading(debugger))
        put_right(canvas, STYLE(TEXT, COLOR_DIM), &box, "reading…");
    else if (debugger->loader && *debugger->error.text)
        put_right(canvas, STYLE(TEXT, COLOR_ERROR), &box,
                  debugger->summary.failed ? "shown up to the error" : "showing the last good reading");
    else if (debugger->loader && debugger->summary.is_stream)
        put_right(canvas, STYLE(TEXT, COLOR_DIM), &box, "the stream has ended");
    put_right(canvas, STYLE(TEXT, COLOR_FRESH), &box, screen->notice.text);
    put_left(canvas, STYLE(BOLD, COLOR_TEXT), &box, path_name(debugger->name));
    if (debugger_module(debugger))
        describe_module(screen, &box);
}

static void put_banner(screen_t *screen, SDL_Rect *box, color_t color, const char *text)
{
    canvas_t *canvas = &screen->canvas;
    int across = points(canvas, 12), down = points(canvas, 5);
    if (!*text)
        return;
    int height = paragraph_height(canvas, FONT_TEXT, box->w - 2 * across, text);
    SDL_Rect banner = cut_top(box, SDL_min(height, MOST_BANNER_LINES * line_height(canvas, FONT_TEXT)) + 2 * down);
    SDL_Rect inside = inset(banner, across, down);
    fill(canvas, banner, faded(color, 0.16));
    fill(canvas, cut_left(&banner, points(canvas, 3)), color);
    put_paragraph(canvas, STYLE(TEXT, COLOR_TEXT), &inside, text);
    cut_top(box, points(canvas, GAP_POINTS));
}

static void draw_nothing_yet(screen_t *screen, SDL_Rect box)
{
    const debugger_t *debugger = screen->debugger;
    const char *text = !debugger->incoming                    ? "Mend the file and save it, or drop another here."
                       : debugger->incoming_summary.is_stream ? "Waiting for the first line of a trace…"
                                                              : "Reading…";
    canvas_t *canvas = &screen->canvas;
    fill(canvas, box, COLOR_PANE);
    if (*debugger->error.text) {
        /* A reader's message may have a table of channels in it. */
        SDL_Rect message = inset(box, points(canvas, 24), points(canvas, 20));
        put_paragraph(canvas, STYLE(MONO, COLOR_ERROR), &message, debugger->error.text);
        box = message;
    }
    draw_centered(canvas, STYLE(TEXT, COLOR_DIM), box, text);
}

/* The edges of a timing finding take the place of the commands while it is chosen. */
static void draw_lists(screen_t *screen, SDL_Rect box)
{
    const debugger_t *debugger = screen->debugger;
    bool is_clean = debugger->summary.finished && !debugger->findings.count;
    SDL_Rect findings = cut_right(&box, is_clean ? box.w / 5 : box.w * 2 / 5);
    cut_right(&box, points(&screen->canvas, GAP_POINTS));
    const excerpt_t *excerpt = debugger->chosen < 0 ? NULL
                                                    : excerpt_for(&debugger->summary.excerpts,
                                                                  &debugger->findings.items[debugger->chosen].finding);
    if (excerpt)
        draw_waveform(screen, box, excerpt);
    else
        draw_commands(screen, box);
    draw_findings(screen, findings);
}

static void draw_panes(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    int gap = points(canvas, GAP_POINTS);
    SDL_Rect transport = cut_bottom(&box, points(canvas, TRANSPORT_POINTS));
    SDL_Rect registers = cut_right(&box, SDL_clamp(box.w / 5, points(canvas, 232), points(canvas, 320)));
    cut_right(&box, gap);
    SDL_Rect pictures = cut_top(&box, pictures_height(screen, box));
    cut_top(&box, gap);
    draw_pictures(screen, pictures);
    draw_registers(screen, registers);
    if (screen->prompt.is_open) {
        draw_prompt(screen, cut_bottom(&box, points(canvas, PROMPT_POINTS)));
        cut_bottom(&box, gap);
    }
    draw_lists(screen, box);
    draw_transport(screen, transport);
}

void screen_draw(screen_t *screen, SDL_Rect window)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    mouse_t *mouse = &screen->mouse;
    SDL_Point pointer = mouse->at;
    if (screen->shows_help) {
        screen->shows_help = !mouse->clicked;
        mouse->at = (SDL_Point){-1, -1};
    }
    screen->is_stale = false;
    fill(canvas, window, COLOR_WINDOW);
    SDL_Rect box = inset(window, points(canvas, GAP_POINTS), 0);
    draw_header(screen, cut_top(&box, points(canvas, HEADER_POINTS)));
    if (debugger_module(debugger)) {
        put_banner(screen, &box, COLOR_ERROR, debugger->error.text);
        put_banner(screen, &box, COLOR_WARNING, debugger->summary.warning);
        put_banner(screen, &box, debugger->summary.is_repaired ? COLOR_FRESH : COLOR_DIM, debugger->summary.fix);
        draw_buttons(screen, &box);
        draw_panes(screen, box);
    } else {
        cut_bottom(&box, points(canvas, GAP_POINTS));
        draw_nothing_yet(screen, box);
    }
    if (screen->shows_help)
        draw_help(screen, window);

    screen->is_stale |= mouse->clicked;
    screen->drag = mouse->buttons & SDL_BUTTON_LMASK ? screen->drag : DRAG_NOTHING;
    *mouse = (mouse_t){.at = pointer, .pressed_at = mouse->pressed_at, .buttons = mouse->buttons};
}
