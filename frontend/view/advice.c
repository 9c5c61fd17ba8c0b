/* Buttons that follow the advice of a message. They are numbered as they are drawn, and the number is their key. The
 * same advice has the same number everywhere. */
#include "frontend/view/screen.h"

#include <string.h>

enum { BUTTON_POINTS = 22, GAP_POINTS = 5, PADDING_POINTS = 8, NUMBER_POINTS = 16 };

void change_options(screen_t *screen, const char *options)
{
    const char *unanswered = NULL;
    if (!debugger_change_options(screen->debugger, options, &unanswered, &screen->refusal))
        return;
    *screen->refusal.text = '\0';
    if (unanswered && !open_menu_at(screen, unanswered))
        open_prompt(screen, words_of("--%s ", unanswered).text);
}

void follow_advice(screen_t *screen, unsigned index)
{
    if (index >= screen->advice_count)
        return;
    if (*screen->advice[index])
        change_options(screen, screen->advice[index]);
    else
        debugger_undo_change(screen->debugger, &screen->refusal);
}

static words_t label_of(const char *options)
{
    return *options ? advice_label(options) : words_of("Undo the change");
}

static int button_width(canvas_t *canvas, const char *options)
{
    return text_width(canvas, FONT_TEXT, label_of(options).text) + points(canvas, 2 * PADDING_POINTS + NUMBER_POINTS);
}

int advice_width(canvas_t *canvas, const advice_list_t *advice)
{
    int width = 0;
    for (unsigned i = 0; i < advice->count; i++)
        width += button_width(canvas, advice->options[i]) + (i ? points(canvas, GAP_POINTS) : 0);
    return width;
}

/* Where a button lies in a box that begins at 0, 0. Buttons wrap like words. */
static SDL_Rect place_of(canvas_t *canvas, const advice_list_t *advice, unsigned index, int width)
{
    int gap = points(canvas, GAP_POINTS);
    SDL_Rect button = {-gap, 0, 0, points(canvas, BUTTON_POINTS)};
    for (unsigned i = 0; i <= index; i++) {
        button.x += button.w + gap;
        button.w = SDL_min(width, button_width(canvas, advice->options[i]));
        if (button.x + button.w > width)
            button = (SDL_Rect){0, button.y + button.h + gap, button.w, button.h};
    }
    return button;
}

int advice_height(canvas_t *canvas, const advice_list_t *advice, int width)
{
    if (!advice->count)
        return 0;
    SDL_Rect last = place_of(canvas, advice, advice->count - 1, width);
    return last.y + last.h;
}

static void draw_button(canvas_t *canvas, SDL_Rect button, const char *number, const char *label, bool is_hovered)
{
    fill(canvas, button, is_hovered ? COLOR_ACTION_HOVERED : COLOR_ACTION);
    button = inset(button, points(canvas, PADDING_POINTS), 0);
    draw_text(canvas, STYLE(MONO, COLOR_ACCENT), cut_left(&button, points(canvas, NUMBER_POINTS)), number);
    draw_text(canvas, STYLE(TEXT, COLOR_TEXT), button, label);
}

bool draw_advice(screen_t *screen, SDL_Rect box, SDL_Rect visible, const advice_list_t *advice)
{
    canvas_t *canvas = &screen->canvas;
    bool has_mouse = false;
    for (unsigned i = 0; i < advice->count; i++) {
        unsigned index = 0;
        while (index < screen->advice_count && strcmp(screen->advice[index], advice->options[i]) != 0)
            index++;
        if (index == MAX_ADVICE_BUTTONS)
            break;
        screen->advice_count += index == screen->advice_count;
        SDL_Rect button = place_of(canvas, advice, i, box.w);
        button.x += box.x;
        button.y += box.y;
        bool is_hovered = is_over(&screen->mouse, button) && is_over(&screen->mouse, visible);
        memcpy(screen->advice[index], advice->options[i], ADVICE_BYTES);
        draw_button(canvas, button, words_of("%u", index + 1).text, label_of(advice->options[i]).text, is_hovered);
        if (is_hovered && screen->mouse.clicked)
            follow_advice(screen, index);
        has_mouse |= is_hovered;
    }
    return has_mouse;
}
