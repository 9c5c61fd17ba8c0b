/* The line at which statements of a trace are typed. */
#include "frontend/view/screen.h"

#include <string.h>

static bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

void prompt_insert(prompt_t *prompt, const char *text)
{
    size_t used = strlen(prompt->line), length = strcspn(text, "\r\n");
    *prompt->mistake.text = '\0';
    if (used + length < sizeof prompt->line)
        snprintf(prompt->line + used, length + 1, "%s", text);
    else
        fail(&prompt->mistake, "the line is too long");
}

static void erase_character(prompt_t *prompt)
{
    size_t length = strlen(prompt->line);
    while (length && continues_character(prompt->line[--length]))
        continue;
    prompt->line[length] = '\0';
}

static void recall(prompt_t *prompt, bool older)
{
    if (older && prompt->recalled < PROMPT_HISTORY && *prompt->history[prompt->recalled])
        prompt->recalled++;
    else if (!older && prompt->recalled)
        prompt->recalled--;
    else
        return;
    SDL_strlcpy(prompt->line, prompt->recalled ? prompt->history[prompt->recalled - 1] : "", sizeof prompt->line);
}

static void enter(screen_t *screen)
{
    prompt_t *prompt = &screen->prompt;
    prompt->is_open = *prompt->line;
    if (!prompt->is_open || !debugger_type(screen->debugger, prompt->line, &prompt->mistake))
        return;
    memmove(prompt->history[1], prompt->history[0], sizeof prompt->history - sizeof prompt->line);
    memcpy(prompt->history[0], prompt->line, sizeof prompt->line);
    *prompt->line = '\0';
    prompt->recalled = 0;
    screen->is_scrolled = false;
}

static void paste(prompt_t *prompt)
{
    char *text = SDL_GetClipboardText();
    prompt_insert(prompt, text ? text : "");
    SDL_free(text);
}

void prompt_press(screen_t *screen, SDL_Keycode key, bool with_control)
{
    prompt_t *prompt = &screen->prompt;
    *prompt->mistake.text = '\0';
    if (key == SDLK_RETURN || key == SDLK_KP_ENTER)
        enter(screen);
    else if (key == SDLK_BACKSPACE)
        erase_character(prompt);
    else if (key == SDLK_UP || key == SDLK_DOWN)
        recall(prompt, key == SDLK_UP);
    else if (key == 'v' && with_control)
        paste(prompt);
    else if (key == SDLK_ESCAPE || (key == 'u' && with_control))
        *prompt->line = '\0';
    prompt->is_open &= key != SDLK_ESCAPE;
}

void draw_prompt(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    const prompt_t *prompt = &screen->prompt;
    fill(canvas, box, COLOR_RAISED);
    outline(canvas, box, points(canvas, 1), *prompt->mistake.text ? COLOR_ERROR : COLOR_ACCENT);
    box = inset(box, points(canvas, 10), 0);
    put_left(canvas, STYLE(MONO, COLOR_ACCENT), &box, ":");

    /* A long line shows its end, which is where the typing is. */
    const char *shown = prompt->line;
    while (continues_character(*shown) || (*shown && text_width(canvas, FONT_MONO, shown) > box.w / 2))
        shown++;
    cut_left(&box, draw_text(canvas, STYLE(MONO, COLOR_TEXT), box, shown));
    fill(canvas, inset(cut_left(&box, points(canvas, 2)), 0, points(canvas, 7)), COLOR_ACCENT);
    cut_left(&box, points(canvas, 16));
    if (*prompt->mistake.text)
        draw_text(canvas, STYLE(TEXT, COLOR_ERROR), box, prompt->mistake.text);
    else if (!*prompt->line)
        draw_text(canvas, STYLE(SMALL, COLOR_FAINT), box, "cmd A1 · data FF*128 · wait 10ms · pin res 0 · Esc closes");
}
