/* The line at which statements of a trace, and options, are typed. */
#include "frontend/view/screen.h"

#include <string.h>

void open_prompt(screen_t *screen, const char *text)
{
    screen->prompt.is_open = true;
    screen->menu.is_choosing = false;
    *screen->menu.filter = '\0';
    SDL_strlcpy(screen->prompt.line, text, sizeof screen->prompt.line);
}

void prompt_insert(prompt_t *prompt, const char *text)
{
    size_t used = strlen(prompt->line), length = strcspn(text, "\r\n");
    *prompt->mistake.text = '\0';
    if (used + length < sizeof prompt->line)
        snprintf(prompt->line + used, length + 1, "%s", text);
    else
        fail(&prompt->mistake, "The line is too long.");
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

static bool apply_line(debugger_t *debugger, const char *line, error_text_t *mistake)
{
    if (line[strspn(line, " ")] == '-')
        return debugger_change_options(debugger, line, NULL, mistake);
    if (!debugger_module(debugger))
        return fail(mistake, "There is no module yet, so only options can be typed.");
    return debugger_type(debugger, line, mistake);
}

static void enter(screen_t *screen)
{
    prompt_t *prompt = &screen->prompt;
    prompt->is_open = *prompt->line;
    if (!prompt->is_open || !apply_line(screen->debugger, prompt->line, &prompt->mistake))
        return;
    memmove(prompt->history[1], prompt->history[0], sizeof prompt->history - sizeof prompt->line);
    memcpy(prompt->history[0], prompt->line, sizeof prompt->line);
    *prompt->line = '\0';
    prompt->recalled = 0;
    *prompt->mistake.text = '\0';
    screen->is_scrolled = false;
    screen->source_follows = 0;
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
    if (key == SDLK_RETURN)
        enter(screen);
    else if (key == SDLK_BACKSPACE)
        erase_character(prompt->line);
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
    put_typing(canvas, &box, prompt->line, box.w / 2);
    cut_left(&box, points(canvas, 10));
    if (*prompt->mistake.text)
        draw_text(canvas, STYLE(TEXT, COLOR_ERROR), box, prompt->mistake.text);
    else if (!*prompt->line)
        draw_text(canvas, STYLE(SMALL, COLOR_FAINT), box,
                  "Try cmd A1, data FF*128, wait 10ms or an option such as --rotate 180. Esc closes.");
}
