/* One row for each pair of keys, which drives what they do and the help. */
#include "frontend/output/pictures.h"
#include "frontend/view/screen.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *label, *does;
    SDL_Keycode back, forward;
    void (*move)(debugger_t *debugger, int direction);
    void (*turn)(screen_t *screen, int direction);
    void (*act)(screen_t *screen);
    bool needs_no_module;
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
    if (write_glass_png(path.text, &glow, debugger->options.scale, &screen->refusal))
        snprintf(screen->notice.text, sizeof screen->notice.text, "Saved %s.", path.text);
}

static void toggle_fix(screen_t *screen)
{
    if (!debugger_toggle_fix(screen->debugger))
        fail(&screen->refusal, "The fix can be shown only for a file, because a stream cannot be read again.");
}

static void reload(screen_t *screen)
{
    debugger_reload(screen->debugger);
}

static void undo_change(screen_t *screen)
{
    debugger_undo_change(screen->debugger, &screen->refusal);
}

static void begin_typing(screen_t *screen)
{
    open_prompt(screen, "");
}

/* The last one before this place, or else the first one after it. */
static void remove_typed(screen_t *screen)
{
    debugger_t *debugger = screen->debugger;
    if (debugger->typed.count)
        debugger_remove_typed(debugger, SDL_max(1, debugger->player.typed_done) - 1);
}

static void toggle_source(screen_t *screen)
{
    screen->prefers_commands = !screen->prefers_commands;
}

static void toggle_unchecked(screen_t *screen)
{
    screen->shows_unchecked = !screen->shows_unchecked;
    screen->findings_scroll = 0;
}

static void scroll_findings(screen_t *screen, int direction)
{
    screen->findings_scroll += direction * points(&screen->canvas, 3 * LIST_ROW_POINTS);
}

static void next_warning(screen_t *screen)
{
    screen->shown_warning++;
}

static void quit(screen_t *screen)
{
    screen->quits = true;
}

static const key_row_t key_table[] = {
    {"Space", "Play or pause.", .forward = ' ', .move = play},
    {"[  ]", "Play slower or faster. At 1/50 and below you see single rows.", '[', ']', .move = debugger_change_speed},
    {"←  →", "Go back or forward by one byte.", SDLK_LEFT, SDLK_RIGHT, .move = debugger_step_byte},
    {"↑  ↓", "Go back or forward by one command.", SDLK_UP, SDLK_DOWN, .move = debugger_step_command},
    {"PgUp  PgDn", "Go back or forward by one frame.", SDLK_PAGEUP, SDLK_PAGEDOWN, .move = debugger_step_frame},
    {"p  n", "Go to the previous or the next finding.", 'p', 'n', .move = debugger_step_finding},
    {"Home  End", "Go to the start or to the end.", SDLK_HOME, SDLK_END, .move = go_to_edge},
    {"-  +", "Zoom out or in.", '-', '+', .turn = zoom},
    {"o", "Change the panel, rotation, assumed init, address or pins.", .forward = 'o', .act = toggle_menu,
     .needs_no_module = true},
    {"1 to 9", "Follow the advice on the blue button that has this number.", .forward = 0},
    {"u", "Undo the last change of the options.", .forward = 'u', .act = undo_change, .needs_no_module = true},
    {":", "Type a line such as cmd A1 at this place, or type an option.", .forward = ':', .act = begin_typing,
     .needs_no_module = true},
    {"x", "Remove the last typed line before this place.", .forward = 'x', .act = remove_typed},
    {"f", "Show the input with its fix, or without it again.", .forward = 'f', .act = toggle_fix},
    {"Tab", "Show the source of init code, or its commands.", .forward = SDLK_TAB, .act = toggle_source},
    {"c", "Show the rules that were not checked, or the findings.", .forward = 'c', .act = toggle_unchecked},
    {"k  j", "Scroll that list up or down.", 'k', 'j', .turn = scroll_findings},
    {"w", "Show the next warning about the input.", .forward = 'w', .act = next_warning},
    {"s", "Save the glass as a PNG file.", .forward = 's', .act = save_picture},
    {"r", "Read the file again. Saving the file does the same.", .forward = 'r', .act = reload,
     .needs_no_module = true},
    {"Esc  q", "Close what is open, or quit.", .forward = 'q', .act = quit, .needs_no_module = true},
};

static const struct {
    const char *label, *does;
} mouse_table[] = {
    {"Point", "See where a pixel of the glass is in the GDDRAM."},
    {"Click", "Go to a line, a command or a finding, or touch a touch panel."},
    {"Drag", "Move along the timeline, or move a zoomed picture."},
    {"Wheel", "Zoom a picture, or scroll a list."},
    {"Drop", "Open a file."},
};

void press_key(screen_t *screen, SDL_Keycode key)
{
    bool showed_help = screen->shows_help;
    screen->shows_help = key == '?' && !showed_help;
    *screen->notice.text = *screen->refusal.text = '\0';
    if (key == SDLK_ESCAPE && !showed_help)
        screen->debugger->chosen = -1;
    if (key >= '1' && key <= '9')
        follow_advice(screen, (unsigned)(key - '1'));
    key = key == '=' ? '+' : key == SDLK_DELETE ? 'x' : key;
    for (const key_row_t *row = key_table; row < key_table + LENGTH(key_table); row++) {
        int direction = (key == row->forward) - (key == row->back);
        if (!direction || !(row->needs_no_module || debugger_module(screen->debugger)))
            continue;
        if (row->move)
            row->move(screen->debugger, direction);
        if (row->turn)
            row->turn(screen, direction);
        if (row->act)
            row->act(screen);
    }
}

enum { HELP_WIDTH_POINTS = 590, HELP_ROW_POINTS = 23, HELP_PADDING_POINTS = 16 };

static void put_help_row(canvas_t *canvas, SDL_Rect *box, int height, const char *label, const char *does)
{
    SDL_Rect line = cut_top(box, height);
    draw_text(canvas, does ? STYLE(MONO, COLOR_ACCENT) : STYLE(BOLD, COLOR_DIM), cut_left(&line, points(canvas, 104)),
              label);
    draw_text(canvas, STYLE(TEXT, COLOR_TEXT), line, does ? does : "");
}

void draw_help(screen_t *screen, SDL_Rect window)
{
    canvas_t *canvas = &screen->canvas;
    int padding = points(canvas, HELP_PADDING_POINTS);
    int rows = (int)(LENGTH(key_table) + LENGTH(mouse_table) + 2);
    int row_height = SDL_min(points(canvas, HELP_ROW_POINTS), (window.h - 3 * padding) / rows);
    int height = rows * row_height + 5 * padding / 2;
    SDL_Rect box = inset(window, (window.w - points(canvas, HELP_WIDTH_POINTS)) / 2, (window.h - height) / 2);
    fill(canvas, window, faded(COLOR_BLACK, 0.6));
    fill(canvas, box, COLOR_PANE);
    outline(canvas, box, points(canvas, 1), COLOR_LINE);
    box = inset(box, padding, padding);
    put_help_row(canvas, &box, row_height, "Keys", NULL);
    for (size_t i = 0; i < LENGTH(key_table); i++)
        put_help_row(canvas, &box, row_height, key_table[i].label, key_table[i].does);
    cut_top(&box, padding / 2);
    put_help_row(canvas, &box, row_height, "Mouse", NULL);
    for (size_t i = 0; i < LENGTH(mouse_table); i++)
        put_help_row(canvas, &box, row_height, mouse_table[i].label, mouse_table[i].does);
}
