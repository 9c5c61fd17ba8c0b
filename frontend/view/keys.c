/* One row for each pair of keys, which drives what they do and the help. */
#include "frontend/output/pictures.h"
#include "frontend/view/screen.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *label, *does;
    SDL_Keycode back, forward;
    void (*move)(debugger_t *debugger, int direction);
    void (*act)(screen_t *screen, int direction);
} key_row_t;

static void play(debugger_t *debugger, int direction)
{
    (void)direction;
    debugger_toggle_play(debugger);
}

static void go_to_edge(debugger_t *debugger, int direction)
{
    if (direction > 0)
        debugger_go_to_end(debugger);
    else
        debugger_go(debugger, up_to_step(0));
}

static void zoom(screen_t *screen, int direction)
{
    viewport_zoom(is_over(&screen->mouse, screen->ram.box) ? &screen->ram : &screen->glass, direction);
}

/* Into the working folder, under the first name that is free. */
static void save_picture(screen_t *screen)
{
    debugger_t *debugger = screen->debugger;
    words_t path;
    unsigned number = 0;
    do
        path = words_of("oledemu-%u.png", ++number);
    while (access(path.text, F_OK) == 0);
    glow_t glow = eye_glow(&debugger->eye);
    if (write_glass_png(path.text, &glow, debugger->options.scale, &screen->notice))
        snprintf(screen->notice.text, sizeof screen->notice.text, "saved %s", path.text);
}

static void toggle_fix(screen_t *screen)
{
    if (!debugger_toggle_fix(screen->debugger))
        snprintf(screen->notice.text, sizeof screen->notice.text, "a fix needs a file, which can be read again");
}

static const key_row_t key_table[] = {
    {"Space", "Play or pause", .forward = ' ', .move = play},
    {"[  ]", "Slower or faster; from 1/50 down, single rows are seen", '[', ']', .move = debugger_change_speed},
    {"←  →", "One byte back or on", SDLK_LEFT, SDLK_RIGHT, .move = debugger_step_byte},
    {"↑  ↓", "One command back or on", SDLK_UP, SDLK_DOWN, .move = debugger_step_command},
    {"PgUp  PgDn", "One frame back or on", SDLK_PAGEUP, SDLK_PAGEDOWN, .move = debugger_step_frame},
    {"p  n", "The previous or the next finding", 'p', 'n', .move = debugger_step_finding},
    {"Home  End", "The start or the end", SDLK_HOME, SDLK_END, .move = go_to_edge},
    {"-  +", "Zoom out or in", '-', '+', .act = zoom},
    {":", "Type a line of a trace, such as cmd A1, and apply it here", .forward = ':'},
    {"f", "Show the input with its fix applied, or as it is again", .forward = 'f'},
    {"s", "Save the glass as a PNG", .forward = 's'},
    {"r", "Read the file again, as saving it does", .forward = 'r'},
    {"?  Esc  q", "This help; close what is open; quit", .forward = '?'},
};

static const struct {
    const char *label, *does;
} mouse_table[] = {
    {"Point", "Trace a pixel between the glass and the GDDRAM"},
    {"Click", "Go to a command or a finding; touch a touch panel"},
    {"Drag", "Scrub the timeline; move a zoomed picture"},
    {"Wheel", "Zoom a picture; scroll a list"},
    {"Drop", "Open a file"},
};

/* The keys that have no direction. False if it is none of them. */
static bool press_single_key(screen_t *screen, SDL_Keycode key)
{
    debugger_t *debugger = screen->debugger;
    if (key == 'q')
        screen->quits = true;
    else if (key == 'r')
        debugger_reload(debugger);
    else if (key == 'f' && debugger_module(debugger))
        toggle_fix(screen);
    else if (key == SDLK_ESCAPE)
        debugger->chosen = -1;
    else if (key == 's' && debugger_module(debugger))
        save_picture(screen);
    else if (key == ':' && debugger_module(debugger))
        screen->prompt.is_open = true;
    else
        return false;
    return true;
}

void press_key(screen_t *screen, SDL_Keycode key)
{
    bool showed_help = screen->shows_help;
    screen->shows_help = key == '?' && !showed_help;
    *screen->notice.text = '\0';
    if ((showed_help && key == SDLK_ESCAPE) || press_single_key(screen, key) || !debugger_module(screen->debugger))
        return;
    key = key == '=' ? '+' : key;
    for (const key_row_t *row = key_table; row < key_table + LENGTH(key_table); row++) {
        int direction = (key == row->forward) - (key == row->back);
        if (direction && row->move)
            row->move(screen->debugger, direction);
        if (direction && row->act)
            row->act(screen, direction);
    }
}

enum { HELP_WIDTH_POINTS = 560, HELP_ROW_POINTS = 23, HELP_PADDING_POINTS = 22 };

static void put_help_row(canvas_t *canvas, SDL_Rect *box, const char *label, const char *does)
{
    SDL_Rect line = cut_top(box, points(canvas, HELP_ROW_POINTS));
    draw_text(canvas, does ? STYLE(MONO, COLOR_ACCENT) : STYLE(BOLD, COLOR_DIM), cut_left(&line, points(canvas, 104)),
              label);
    draw_text(canvas, STYLE(TEXT, COLOR_TEXT), line, does ? does : "");
}

void draw_help(screen_t *screen, SDL_Rect window)
{
    canvas_t *canvas = &screen->canvas;
    int padding = points(canvas, HELP_PADDING_POINTS);
    int height = (int)(LENGTH(key_table) + LENGTH(mouse_table) + 2) * points(canvas, HELP_ROW_POINTS) + 5 * padding / 2;
    SDL_Rect box = inset(window, (window.w - points(canvas, HELP_WIDTH_POINTS)) / 2, (window.h - height) / 2);
    fill(canvas, window, faded(COLOR_BLACK, 0.6));
    fill(canvas, box, COLOR_PANE);
    outline(canvas, box, points(canvas, 1), COLOR_LINE);
    box = inset(box, padding, padding);
    put_help_row(canvas, &box, "Keys", NULL);
    for (size_t i = 0; i < LENGTH(key_table); i++)
        put_help_row(canvas, &box, key_table[i].label, key_table[i].does);
    cut_top(&box, padding / 2);
    put_help_row(canvas, &box, "Mouse", NULL);
    for (size_t i = 0; i < LENGTH(mouse_table); i++)
        put_help_row(canvas, &box, mouse_table[i].label, mouse_table[i].does);
}
