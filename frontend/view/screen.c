/* The layout of the window, and its first line. */
#include "frontend/view/screen.h"

#include "frontend/input/names.h"

#include <string.h>

enum { GAP_POINTS = 6, HEADER_POINTS = 36, TRANSPORT_POINTS = 76, PROMPT_POINTS = 30, MENU_POINTS = 276 };

/* The panel's name is a button, which lists the others. */
static void describe_module(screen_t *screen, SDL_Rect *box)
{
    canvas_t *canvas = &screen->canvas;
    const summary_t *summary = &screen->debugger->summary;
    const oledemu_t *oled = debugger_module(screen->debugger);
    const oledemu_config_t *config = inspect_config(oled);
    words_t panel = words_of("%s%s ▾", inspect_panel(oled)->name, summary->is_guess ? " (a guess)" : "");
    SDL_Rect button = inset(*box, 0, points(canvas, 6));
    if (put_button(screen, &button, panel.text,
                   (int)((float)text_width(canvas, FONT_TEXT, panel.text) / canvas->scale) + 18))
        open_menu_at(screen, "panel");
    cut_left(box, button.x - box->x + points(canvas, 10));
    char text[400];
    snprintf(text, sizeof text, "%s%s%s · %s%s%s", config->rotated ? "upside down · " : "",
             config->assume_init ? "init assumed · " : "", inspect_chip(oled)->name,
             config->bus ? bus_in_words(config->bus) : "", config->bus ? " · " : "", summary->format);
    put_left(canvas, STYLE(TEXT, COLOR_DIM), box, text);
}

static void put_status(screen_t *screen, SDL_Rect *box)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    if (debugger_is_live(debugger) && debugger->summary.changes_done == debugger->changes_asked)
        put_right(canvas, STYLE(TEXT, debugger->following ? COLOR_FRESH : COLOR_DIM), box,
                  debugger->following ? "● Live" : "● Paused. Press End to follow again.");
    else if (debugger_is_loading(debugger))
        put_right(canvas, STYLE(TEXT, COLOR_DIM), box, "Reading…");
    else if (debugger->loader && *debugger->error.text)
        put_right(canvas, STYLE(TEXT, COLOR_ERROR), box,
                  debugger->summary.failed ? "The input is shown up to the error." : "This is the last good reading.");
    else if (debugger->loader && debugger->summary.is_stream)
        put_right(canvas, STYLE(TEXT, COLOR_DIM), box, "The stream has ended.");
}

static void put_header_button(screen_t *screen, SDL_Rect *box, const char *label, int width_points, SDL_Keycode key)
{
    canvas_t *canvas = &screen->canvas;
    SDL_Rect button = inset(cut_right(box, points(canvas, width_points)), 0, points(canvas, 6));
    cut_right(box, points(canvas, GAP_POINTS));
    if (put_button(screen, &button, label, width_points))
        press_key(screen, key);
}

static void draw_header(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    box = inset(box, points(canvas, 10), 0);
    put_header_button(screen, &box, "Keys (?)", 72, '?');
    put_header_button(screen, &box, "Options (o)", 92, 'o');
    cut_right(&box, points(canvas, GAP_POINTS));
    put_status(screen, &box);
    put_right(canvas, STYLE(TEXT, COLOR_FRESH), &box, screen->notice.text);
    SDL_Rect name = {box.x, box.y, box.w / 2, box.h};
    put_left(canvas, STYLE(BOLD, COLOR_TEXT), &name, path_name(debugger->name));
    cut_left(&box, name.x - box.x);
    if (debugger_module(debugger))
        describe_module(screen, &box);
}

/* The edges of a timing finding take the place of the commands while it is chosen. */
static void draw_lists(screen_t *screen, SDL_Rect box)
{
    const debugger_t *debugger = screen->debugger;
    bool is_clean = debugger->summary.finished && !debugger->findings.count && !screen->shows_unchecked;
    SDL_Rect findings = cut_right(&box, SDL_max(points(&screen->canvas, 240), is_clean ? box.w / 5 : box.w * 2 / 5));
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

static void put_prompt(screen_t *screen, SDL_Rect *box)
{
    if (!screen->prompt.is_open)
        return;
    draw_prompt(screen, cut_bottom(box, points(&screen->canvas, PROMPT_POINTS)));
    cut_bottom(box, points(&screen->canvas, GAP_POINTS));
}

/* The options, or else the registers if there is a module. */
static void put_side_pane(screen_t *screen, SDL_Rect *box)
{
    canvas_t *canvas = &screen->canvas;
    if (screen->menu.is_open)
        draw_menu(screen, cut_right(box, SDL_clamp(box->w / 5, points(canvas, MENU_POINTS), points(canvas, 320))));
    else if (debugger_module(screen->debugger))
        draw_registers(screen, cut_right(box, SDL_clamp(box->w / 5, points(canvas, 232), points(canvas, 320))));
    else
        return;
    cut_right(box, points(canvas, GAP_POINTS));
}

static void draw_panes(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    SDL_Rect transport = cut_bottom(&box, points(canvas, TRANSPORT_POINTS));
    put_side_pane(screen, &box);
    draw_pictures(screen, cut_top(&box, pictures_height(screen, box)));
    cut_top(&box, points(canvas, GAP_POINTS));
    put_prompt(screen, &box);
    draw_lists(screen, box);
    draw_transport(screen, transport);
}

void screen_draw(screen_t *screen, SDL_Rect window)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    mouse_t *mouse = &screen->mouse;
    SDL_Point pointer = mouse->at;
    bool had_refusal = *screen->refusal.text;
    if (screen->shows_help) {
        screen->shows_help = !mouse->clicked;
        mouse->at = (SDL_Point){-1, -1};
    }
    screen->is_stale = false;
    screen->advice_count = 0;
    fill(canvas, window, COLOR_WINDOW);
    SDL_Rect box = inset(window, points(canvas, GAP_POINTS), 0);
    draw_header(screen, cut_top(&box, points(canvas, HEADER_POINTS)));
    put_banners(screen, &box);
    /* The banner has been laid out, so the click still finds what the person aimed at. */
    if (mouse->clicked && had_refusal)
        *screen->refusal.text = '\0';
    if (debugger_module(debugger)) {
        draw_buttons(screen, &box);
        draw_panes(screen, box);
    } else {
        cut_bottom(&box, points(canvas, GAP_POINTS));
        put_side_pane(screen, &box);
        put_prompt(screen, &box);
        draw_nothing_yet(screen, box);
    }
    if (screen->shows_help)
        draw_help(screen, window);

    screen->is_stale |= mouse->clicked;
    screen->drag = mouse->buttons & SDL_BUTTON_LMASK ? screen->drag : DRAG_NOTHING;
    *mouse = (mouse_t){.at = pointer, .pressed_at = mouse->pressed_at, .buttons = mouse->buttons};
}
