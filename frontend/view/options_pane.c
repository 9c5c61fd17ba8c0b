/* The options, and the list of choices for one of them. It takes the place of the registers while it is open. */
#include "frontend/view/screen.h"

#include <string.h>

enum { ROW_POINTS = 26, CHOICE_POINTS = 24, NOTE_POINTS = 13, NAME_POINTS = 92, GAP_POINTS = 8, PAGE_CHOICES = 8 };

typedef struct {
    menu_row_t rows[MAX_MENU_ROWS];
    unsigned row_count;
    const menu_row_t *row; /* the selected one */
    choice_t choices[MAX_CHOICES];
    unsigned choice_count;
} contents_t;

static void list_contents(screen_t *screen, contents_t *contents)
{
    menu_t *menu = &screen->menu;
    contents->row_count = menu_rows(screen->debugger, contents->rows);
    menu->row = SDL_min(menu->row, contents->row_count - 1);
    contents->row = &contents->rows[menu->row];
    contents->choice_count = menu_choices(screen->debugger, contents->row, menu->filter, contents->choices);
}

static unsigned present_choice(const contents_t *contents)
{
    for (unsigned i = 0; i < contents->choice_count; i++)
        if (contents->choices[i].is_present)
            return i;
    return 0;
}

static void close_choices(menu_t *menu)
{
    menu->is_choosing = false;
    menu->follows_selection = true;
    *menu->filter = '\0';
}

static void open_choices(screen_t *screen, unsigned row)
{
    menu_t *menu = &screen->menu;
    contents_t contents;
    close_choices(menu);
    menu->row = row;
    list_contents(screen, &contents);
    menu->is_choosing = true;
    menu->choice = present_choice(&contents);
    menu->scroll = 0;
}

void toggle_menu(screen_t *screen)
{
    screen->menu.is_open = !screen->menu.is_open;
    close_choices(&screen->menu);
}

/* For the pins it goes to the first one that is missing, and leaves the list closed, since it may be another one. */
bool open_menu_at(screen_t *screen, const char *option)
{
    contents_t contents;
    int found = -1;
    list_contents(screen, &contents);
    for (int i = (int)contents.row_count - 1; i >= 0; i--)
        if (strcmp(contents.rows[i].option, option) == 0 &&
            (found < 0 || contents.rows[i].is_missing || !contents.rows[found].is_missing))
            found = i;
    if (found < 0)
        return false;
    screen->menu.is_open = true;
    screen->prompt.is_open = false;
    open_choices(screen, (unsigned)found);
    screen->menu.is_choosing = contents.rows[found].kind != MENU_PIN;
    return true;
}

static void choose(screen_t *screen, const choice_t *choice)
{
    close_choices(&screen->menu);
    if (!choice->is_present || *screen->debugger->error.text)
        change_options(screen, choice->options);
}

static void copy_command_line(screen_t *screen)
{
    bool is_copied = SDL_SetClipboardText(debugger_command_line(screen->debugger).text) == 0;
    fail(&screen->notice, "%s", is_copied ? "The options were copied." : "The clipboard cannot be written.");
}

/* ---- Keys ---- */

static unsigned turned(unsigned index, int steps, unsigned count)
{
    return count ? (index + count + (unsigned)steps) % count : 0;
}

static void press_in_choices(screen_t *screen, const contents_t *contents, SDL_Keycode key)
{
    menu_t *menu = &screen->menu;
    int last = SDL_max(0, (int)contents->choice_count - 1);
    if (key == SDLK_UP || key == SDLK_DOWN) {
        menu->choice = turned(menu->choice, key == SDLK_UP ? -1 : 1, contents->choice_count);
    } else if (key == SDLK_PAGEUP || key == SDLK_PAGEDOWN) {
        int choice = (int)menu->choice + (key == SDLK_PAGEUP ? -PAGE_CHOICES : PAGE_CHOICES);
        menu->choice = (unsigned)SDL_clamp(choice, 0, last);
    } else if (key == SDLK_BACKSPACE) {
        erase_character(menu->filter);
        menu->choice = 0;
    } else if (key == SDLK_ESCAPE || key == SDLK_LEFT) {
        close_choices(menu);
    } else if (key == SDLK_RETURN && menu->choice < contents->choice_count) {
        choose(screen, &contents->choices[menu->choice]);
    }
}

bool menu_press(screen_t *screen, SDL_Keycode key, bool with_control)
{
    menu_t *menu = &screen->menu;
    contents_t contents;
    list_contents(screen, &contents);
    menu->follows_selection = true;
    if (key == 'c' && with_control)
        copy_command_line(screen);
    else if (menu->is_choosing)
        press_in_choices(screen, &contents, key);
    else if (key == SDLK_UP || key == SDLK_DOWN)
        menu->row = turned(menu->row, key == SDLK_UP ? -1 : 1, contents.row_count);
    else if (key == SDLK_LEFT || key == SDLK_RIGHT)
        choose(screen,
               &contents.choices[turned(present_choice(&contents), key == SDLK_LEFT ? -1 : 1, contents.choice_count)]);
    else if (key == SDLK_RETURN)
        open_choices(screen, menu->row);
    else if (key == SDLK_ESCAPE)
        toggle_menu(screen);
    else
        return false;
    return true;
}

void menu_insert(menu_t *menu, const char *text)
{
    if (strlen(menu->filter) + strlen(text) < sizeof menu->filter)
        SDL_strlcat(menu->filter, text, sizeof menu->filter);
    menu->choice = 0;
    menu->follows_selection = true;
}

/* ---- Drawing ---- */

/* Gives the box of the content, in which the selected item is visible if a key has just moved there. */
static SDL_Rect begin_items(screen_t *screen, SDL_Rect box, int item_height, unsigned count, unsigned selected)
{
    menu_t *menu = &screen->menu;
    if (menu->follows_selection)
        scroll_to_show(&menu->scroll, box.h, (int)selected * item_height, (int)(selected + 1) * item_height);
    menu->follows_selection = false;
    return begin_scrolling(screen, box, (int)count * item_height, &menu->scroll);
}

static void draw_choice(canvas_t *canvas, SDL_Rect item, const choice_t *choice)
{
    SDL_Rect line = cut_top(&item, points(canvas, CHOICE_POINTS));
    draw_text(canvas, STYLE(TEXT, COLOR_FRESH), cut_left(&line, points(canvas, 18)), choice->is_present ? "✓" : "");
    draw_text(canvas, STYLE(TEXT, COLOR_TEXT), line, choice->label.text);
    draw_text(canvas, STYLE(SMALL, COLOR_DIM), (SDL_Rect){line.x, item.y - points(canvas, 4), line.w, item.h},
              choice->note.text);
}

static void draw_choices(screen_t *screen, SDL_Rect box, const contents_t *contents)
{
    canvas_t *canvas = &screen->canvas;
    menu_t *menu = &screen->menu;
    const char *hint =
        contents->row->kind == MENU_PANEL ? "Type to search, or type a JSON file's path." : "Type to search.";
    SDL_Rect field = cut_top(&box, points(canvas, CHOICE_POINTS));
    cut_top(&box, points(canvas, GAP_POINTS));
    fill(canvas, inset(field, -points(canvas, 4), 0), COLOR_WINDOW);
    put_typing(canvas, &field, menu->filter, field.w - points(canvas, 4));
    draw_text(canvas, STYLE(SMALL, COLOR_FAINT), field, *menu->filter ? "" : hint);
    if (!contents->choice_count)
        put_paragraph(canvas, STYLE(TEXT, COLOR_DIM), &box, "Nothing has these letters.");

    int height = points(canvas, CHOICE_POINTS + NOTE_POINTS), clicked = -1;
    SDL_Rect content = begin_items(screen, box, height, contents->choice_count, menu->choice);
    for (unsigned i = 0; i < contents->choice_count; i++) {
        SDL_Rect item = cut_top(&content, height);
        clicked = highlight(screen, item, box, i == menu->choice) ? (int)i : clicked;
        draw_choice(canvas, item, &contents->choices[i]);
    }
    clip(canvas, NULL);
    if (clicked >= 0)
        choose(screen, &contents->choices[clicked]);
}

static void draw_row(canvas_t *canvas, SDL_Rect line, const menu_row_t *row)
{
    draw_text(canvas, STYLE(TEXT, COLOR_DIM), cut_left(&line, points(canvas, NAME_POINTS)), row->name.text);
    cut_left(&line, points(canvas, 4));
    put_right(canvas, STYLE(SMALL, COLOR_DIM), &line, "▸");
    put_left(canvas, STYLE(TEXT, row->is_missing ? COLOR_WARNING : COLOR_TEXT), &line, row->value.text);
    if (text_width(canvas, FONT_SMALL, row->reason) <= line.w)
        put_right(canvas, STYLE(SMALL, COLOR_FAINT), &line, row->reason);
}

/* Takes its room off the bottom of the box. */
static void put_command_line(screen_t *screen, SDL_Rect *box)
{
    canvas_t *canvas = &screen->canvas;
    error_text_t options = debugger_command_line(screen->debugger);
    if (!*options.text)
        return;
    int height = SDL_min(paragraph_height(canvas, FONT_MONO, box->w, options.text), 4 * line_height(canvas, FONT_MONO));
    SDL_Rect text = cut_bottom(box, height), heading = cut_bottom(box, points(canvas, ROW_POINTS));
    SDL_Rect copy = inset(cut_right(&heading, points(canvas, 48)), 0, points(canvas, 2));
    draw_text(canvas, STYLE(SMALL, COLOR_FAINT), heading, "The same on the command line");
    if (put_button(screen, &copy, "Copy", 48))
        copy_command_line(screen);
    put_paragraph(canvas, STYLE(MONO, COLOR_ACCENT), &text, options.text);
}

static void draw_rows(screen_t *screen, SDL_Rect box, const contents_t *contents)
{
    canvas_t *canvas = &screen->canvas;
    const char *keys = "↑ ↓ select an option, and ← → change it. Enter lists its choices.";
    int height = points(canvas, ROW_POINTS), gap = points(canvas, GAP_POINTS), clicked = -1;
    put_command_line(screen, &box);
    int help_height = paragraph_height(canvas, FONT_SMALL, box.w, contents->row->help) + gap;
    SDL_Rect list = cut_top(&box, SDL_min((int)contents->row_count * height, SDL_max(3 * height, box.h - help_height)));
    SDL_Rect content = begin_items(screen, list, height, contents->row_count, screen->menu.row);
    for (unsigned i = 0; i < contents->row_count; i++) {
        SDL_Rect line = cut_top(&content, height);
        clicked = highlight(screen, line, list, i == screen->menu.row) ? (int)i : clicked;
        draw_row(canvas, line, &contents->rows[i]);
    }
    clip(canvas, NULL);
    cut_top(&box, gap);
    put_paragraph(canvas, STYLE(SMALL, COLOR_TEXT), &box, contents->row->help);
    cut_top(&box, gap);
    if (paragraph_height(canvas, FONT_SMALL, box.w, keys) <= box.h)
        put_paragraph(canvas, STYLE(SMALL, COLOR_FAINT), &box, keys);
    if (clicked >= 0)
        open_choices(screen, (unsigned)clicked);
}

void draw_menu(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    menu_t *menu = &screen->menu;
    contents_t contents;
    list_contents(screen, &contents);
    bool is_choosing = menu->is_choosing;
    SDL_Rect heading = begin_pane(screen, &box, is_choosing ? contents.row->name.text : "Options");
    SDL_Rect close = inset(cut_right(&heading, points(canvas, 52)), 0, points(canvas, 4));
    if (is_choosing)
        draw_choices(screen, box, &contents);
    else
        draw_rows(screen, box, &contents);
    if (put_button(screen, &close, is_choosing ? "Back" : "Close", 52))
        menu_press(screen, SDLK_ESCAPE, false);
}
