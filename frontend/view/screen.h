/* What is in the window. Each pane draws itself and answers the mouse in one function, and keeps its scroll here. */
#ifndef OLEDEMU_VIEW_SCREEN_H
#define OLEDEMU_VIEW_SCREEN_H

#include "frontend/view/model/describe.h"
#include "frontend/view/model/menu.h"
#include "frontend/view/viewport.h"

typedef enum { DRAG_NOTHING, DRAG_TIMELINE, DRAG_FINGER } drag_t;

enum { PROMPT_BYTES = TYPED_LINE_BYTES, PROMPT_HISTORY = 16, MAX_ADVICE_BUTTONS = 9, LIST_ROW_POINTS = 19 };

typedef struct {
    bool is_open;
    char line[PROMPT_BYTES];
    char history[PROMPT_HISTORY][PROMPT_BYTES]; /* the latest first */
    unsigned recalled;                          /* how far back the line is from */
    error_text_t mistake;
} prompt_t;

typedef struct {
    bool is_open;
    bool is_choosing;       /* the choices of the selected row are listed */
    bool follows_selection; /* at the next drawing */
    unsigned row, choice;
    char filter[PROMPT_BYTES];
    int scroll;
} menu_t;

typedef struct {
    canvas_t canvas;
    debugger_t *debugger;
    mouse_t mouse;
    drag_t drag;   /* what the left button went down on */
    bool is_stale; /* a pane has changed what others had drawn already */
    bool shows_help, quits;
    uint32_t pressed_buttons; /* a bit for each entry of --keys */
    prompt_t prompt;
    menu_t menu;
    error_text_t notice, refusal; /* until the next key */

    char advice[MAX_ADVICE_BUTTONS][ADVICE_BYTES]; /* the options of each button that is drawn; empty for an undo */
    unsigned advice_count;
    unsigned shown_warning;
    bool shows_unchecked;  /* in place of the findings */
    bool prefers_commands; /* to the source of init code */

    viewport_t glass, ram;
    ram_map_t map;
    int32_t pixel, dot; /* under the mouse in either pane; -1 for none */
    int32_t finger;     /* the pixel last touched */

    int64_t first_row;   /* of the commands, while the user has scrolled them */
    place_t scrolled_at; /* any move from here makes them follow again */
    bool is_scrolled;
    int registers_scroll, findings_scroll, source_scroll;
    uint64_t source_follows; /* the step that the source was last scrolled for, plus 1 */
    int removed_typed;       /* the typed line whose button was clicked in this drawing, or -1 */
    int shown_finding, wave_zoom;
    settings_t shown_settings;
} screen_t;

void screen_draw(screen_t *screen, SDL_Rect window);

/* ---- widgets.c ---- */

/* Draws a pane and its title. Leaves the inside in `box`, and gives the rest of the title's line. */
SDL_Rect begin_pane(screen_t *screen, SDL_Rect *box, const char *title);

/* The same with two titles, of which a click chooses one. */
SDL_Rect begin_tabs(screen_t *screen, SDL_Rect *box, const char *first, const char *second, bool *shows_second);

/* Fills the line of a list if it is selected or pointed at. True if it was clicked inside the visible box. */
bool highlight(screen_t *screen, SDL_Rect line, SDL_Rect visible, bool is_selected);

/* Takes a text that is being typed, and its cursor, off the left of the box. A long one shows its end. */
void put_typing(canvas_t *canvas, SDL_Rect *box, const char *text, int most_width);
void erase_character(char *text);

/* Takes its room off the left of the box. True if it was clicked. */
bool put_button(screen_t *screen, SDL_Rect *box, const char *label, int width_points);

/* A swatch and its meaning, off the right of the box if there is room. */
void put_legend(screen_t *screen, SDL_Rect *box, color_t color, bool is_solid, const char *meaning);

/* Follows the wheel, draws the bar, and clips to the box. Gives the box that all of the content would fill. */
SDL_Rect begin_scrolling(screen_t *screen, SDL_Rect box, int content_height, int *scroll);
void draw_scroll_bar(screen_t *screen, SDL_Rect box, double from, double to);

/* Changes the scroll by as little as brings that span of the content into view. */
void scroll_to_show(int *scroll, int height, int top, int bottom);

color_t severity_color(oledemu_severity_t severity);

/* ---- The panes ---- */

/* The glass and the GDDRAM, side by side. The height is what they want of the box. */
int pictures_height(const screen_t *screen, SDL_Rect box);
void draw_pictures(screen_t *screen, SDL_Rect box);

/* The first leaves the place of the picture in screen->ram. */
void draw_ram_frame(screen_t *screen, SDL_Rect box);
void draw_ram(screen_t *screen);

/* The commands, or for init code its source. */
void draw_commands(screen_t *screen, SDL_Rect box);
void draw_source(screen_t *screen, SDL_Rect box, SDL_Rect heading);

/* One line of either of those, which begins `indent` pixels in. The second gives whether it was clicked. */
void draw_typed_line(screen_t *screen, SDL_Rect line, SDL_Rect visible, int indent, unsigned index);
bool draw_finding_line(screen_t *screen, SDL_Rect line, SDL_Rect visible, int indent, unsigned index);

void draw_registers(screen_t *screen, SDL_Rect box);
void draw_findings(screen_t *screen, SDL_Rect box);
void draw_unchecked(screen_t *screen, SDL_Rect box);
void draw_waveform(screen_t *screen, SDL_Rect box, const excerpt_t *excerpt);
void draw_transport(screen_t *screen, SDL_Rect box);

/* ---- banners.c ---- */

/* Takes their room off the top of the box. */
void put_banners(screen_t *screen, SDL_Rect *box);

/* In place of the panes, while there is no module. */
void draw_nothing_yet(screen_t *screen, SDL_Rect box);

/* ---- advice.c ---- */

/* Applies a line of options, and asks for a value that it lacks. */
void change_options(screen_t *screen, const char *options);
void follow_advice(screen_t *screen, unsigned index);

int advice_width(canvas_t *canvas, const advice_list_t *advice); /* on one line */
int advice_height(canvas_t *canvas, const advice_list_t *advice, int width);

/* Gives whether the mouse is on one of the buttons. */
bool draw_advice(screen_t *screen, SDL_Rect box, SDL_Rect visible, const advice_list_t *advice);

/* ---- options_pane.c ---- */

void toggle_menu(screen_t *screen);
bool open_menu_at(screen_t *screen, const char *option);               /* false if it has no row for that option */
bool menu_press(screen_t *screen, SDL_Keycode key, bool with_control); /* false if the key is not one of its own */
void menu_insert(menu_t *menu, const char *text);
void draw_menu(screen_t *screen, SDL_Rect box);

/* ---- buttons.c ---- */

/* Both give false if the key is not one of the running program's at present. */
bool is_button(const screen_t *screen, SDL_Keycode key);
bool press_button(screen_t *screen, SDL_Keycode key, bool is_down);

/* Takes a row off the top of the box, if the program has buttons. */
void draw_buttons(screen_t *screen, SDL_Rect *box);

/* ---- keys.c and prompt_line.c ---- */

/* A key is an SDL_Keycode; those that print come as the character typed, whatever the keyboard's layout. */
void press_key(screen_t *screen, SDL_Keycode key);
void draw_help(screen_t *screen, SDL_Rect window);

void open_prompt(screen_t *screen, const char *text);
void prompt_press(screen_t *screen, SDL_Keycode key, bool with_control);
void prompt_insert(prompt_t *prompt, const char *text);
void draw_prompt(screen_t *screen, SDL_Rect box);

#endif
