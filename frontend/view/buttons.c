/* The keys that --keys leaves to the running program. They are its buttons while the window follows it live, and the
 * debugger's own while that is paused. */
#include "frontend/view/screen.h"

#include <string.h>

enum { MAX_KEYS = 32 };

typedef struct {
    char key[32], button[32];
} binding_t;

/* Reads one "Left=left" from the list, and moves past it. */
static bool next_binding(const char **list, binding_t *binding)
{
    int used = 0;
    if (!*list || sscanf(*list, "%31[^=,]=%31[^,]%n", binding->key, binding->button, &used) != 2)
        return false;
    *list += used + ((*list)[used] == ',');
    return true;
}

static bool is_playable(const screen_t *screen)
{
    const debugger_t *debugger = screen->debugger;
    bool follows =
        debugger_module(debugger) ? debugger->following && debugger_is_live(debugger) : debugger->incoming != NULL;
    return debugger->options.reply_fd && follows && !screen->prompt.is_open && !screen->menu.is_open;
}

/* Gives the key's position in the list, or -1. */
static int find_binding(const screen_t *screen, SDL_Keycode key, binding_t *binding)
{
    const char *list = screen->debugger->options.keys;
    for (int i = 0; i < MAX_KEYS && next_binding(&list, binding); i++)
        if (SDL_GetKeyFromName(binding->key) == key)
            return i;
    return -1;
}

bool is_button(const screen_t *screen, SDL_Keycode key)
{
    binding_t binding;
    return is_playable(screen) && find_binding(screen, key, &binding) >= 0;
}

/* A release is passed on also after a pause has begun, so that no button sticks. */
bool press_button(screen_t *screen, SDL_Keycode key, bool is_down)
{
    binding_t binding;
    int index = find_binding(screen, key, &binding);
    if (index < 0 || (is_down && !is_playable(screen)))
        return false;
    if ((screen->pressed_buttons >> index & 1) != is_down) {
        screen->pressed_buttons ^= 1U << index;
        debugger_reply(screen->debugger, words_of("key-%s %s", is_down ? "down" : "up", binding.key).text);
    }
    return true;
}

void draw_buttons(screen_t *screen, SDL_Rect *box)
{
    const char *list = screen->debugger->options.keys;
    if (!list || !is_playable(screen))
        return;
    canvas_t *canvas = &screen->canvas;
    SDL_Rect row = inset(cut_top(box, line_height(canvas, FONT_TEXT) + points(canvas, 8)), points(canvas, 10), 0);
    put_left(canvas, STYLE(TEXT, COLOR_DIM), &row, "Buttons:");
    binding_t binding;
    for (unsigned i = 0; i < MAX_KEYS && next_binding(&list, &binding); i++) {
        words_t label = strcasecmp(binding.key, binding.button) == 0
                            ? words_of("%s", binding.key)
                            : words_of("%s (button %s)", binding.key, binding.button);
        put_left(canvas, STYLE(TEXT, screen->pressed_buttons >> i & 1 ? COLOR_FRESH : COLOR_TEXT), &row, label.text);
    }
    put_left(canvas, STYLE(TEXT, COLOR_DIM), &row, "While you pause with Space, these keys work the debugger.");
}
