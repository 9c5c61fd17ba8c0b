/* What is in the window. Each pane draws itself and answers the mouse in one function, and keeps its scroll here. */
#ifndef OLEDEMU_VIEW_SCREEN_H
#define OLEDEMU_VIEW_SCREEN_H

#include "frontend/view/model/describe.h"
#include "frontend/view/viewport.h"

typedef enum { DRAG_NOTHING, DRAG_TIMELINE, DRAG_FINGER } drag_t;

enum { PROMPT_BYTES = 256, PROMPT_HISTORY = 16 };

typedef struct {
    bool is_open;
    char line[PROMPT_BYTES];
    char history[PROMPT_HISTORY][PROMPT_BYTES]; /* the latest first */
    unsigned recalled;                          /* how far back the line is from */
    error_text_t mistake;
} prompt_t;

typedef struct {
    canvas_t canvas;
    debugger_t *debugger;
    mouse_t mouse;
    drag_t drag;   /* what the left button went down on */
    bool is_stale; /* a pane has changed what others had drawn already */
    bool shows_help, quits;
    uint32_t pressed_buttons; /* a bit for each entry of --keys */
    prompt_t prompt;
    error_text_t notice; /* until the next key */

    viewport_t glass, ram;
    ram_map_t map;
    int32_t pixel, dot; /* under the mouse in either pane; -1 for none */
    int32_t finger;     /* the pixel last touched */

    int64_t first_row;   /* of the commands, while the user has scrolled them */
    place_t scrolled_at; /* any move from here makes them follow again */
    bool is_scrolled;
    int registers_scroll, findings_scroll;
    int shown_finding, wave_zoom;
    settings_t shown_settings;
} screen_t;

void screen_draw(screen_t *screen, SDL_Rect window);

/* ---- widgets.c ---- */

/* Draws a pane and its title. Leaves the inside in `box`, and gives the rest of the title's line. */
SDL_Rect begin_pane(screen_t *screen, SDL_Rect *box, const char *title);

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

void draw_commands(screen_t *screen, SDL_Rect box);
void draw_registers(screen_t *screen, SDL_Rect box);
void draw_findings(screen_t *screen, SDL_Rect box);
void draw_waveform(screen_t *screen, SDL_Rect box, const excerpt_t *excerpt);
void draw_transport(screen_t *screen, SDL_Rect box);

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

void prompt_press(screen_t *screen, SDL_Keycode key, bool with_control);
void prompt_insert(prompt_t *prompt, const char *text);
void draw_prompt(screen_t *screen, SDL_Rect box);

#endif
