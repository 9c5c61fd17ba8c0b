#include "frontend/view/window.h"
#include "frontend/common/clock.h"

#include <math.h>
#include <string.h>

enum { WIDTH_POINTS = 1400, HEIGHT_POINTS = 820, LEAST_WIDTH_POINTS = 900, LEAST_HEIGHT_POINTS = 560 };

/* At rest it wakes only to see whether the file has changed. */
enum { FRAME_MS = 16, WATCH_MS = 250 };

#define USUAL_DPI 96.0F
enum { DENSE_SCREEN_ROWS = 1800 };

/* With no display, SDL falls back on drivers that show nothing. */
static bool start_video(error_text_t *error)
{
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    const char *driver = SDL_Init(SDL_INIT_VIDEO) == 0 ? SDL_GetCurrentVideoDriver() : NULL;
    bool is_blind = driver && (!strcmp(driver, "offscreen") || !strcmp(driver, "dummy") || !strcmp(driver, "evdev"));
    if (driver && (!is_blind || SDL_getenv("SDL_VIDEODRIVER")))
        return true;
    return fail(error, "there is no display to open a window on.\n"
                       "'oledemu run INPUT' shows the picture and the findings in the terminal, and --png saves it.");
}

static bool read_scale(const char *variable, float *scale)
{
    const char *wish = SDL_getenv(variable);
    *scale = wish ? strtof(wish, NULL) : 0;
    return *scale >= 0.5F && *scale <= 4;
}

/* Wayland gives a dense screen more pixels than units. X11 does not, and states its dots to the inch instead. */
static float units_to_a_point(void)
{
    float scale, dpi;
    SDL_Rect bounds;
    if (read_scale("OLEDEMU_UI_SCALE", &scale))
        return scale;
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0)
        return 1;
    if (read_scale("GDK_SCALE", &scale))
        return scale;
    /* A virtual screen has no size in inches. */
    if (SDL_GetDisplayDPI(0, NULL, &dpi, NULL) != 0)
        return SDL_GetDisplayBounds(0, &bounds) == 0 && bounds.h >= DENSE_SCREEN_ROWS ? 2 : 1;
    return dpi < 1.4F * USUAL_DPI ? 1 : fminf(4, roundf(2 * dpi / USUAL_DPI) / 2);
}

/* A move to another screen can change the density. */
static bool measure(main_window_t *window, error_text_t *error)
{
    canvas_t *canvas = &window->screen.canvas;
    int units;
    SDL_GetWindowSize(window->window, &units, NULL);
    SDL_GetRendererOutputSize(canvas->renderer, &window->size.x, &window->size.y);
    window->density = (float)window->size.x / (float)SDL_max(1, units);
    float scale = units_to_a_point() * fmaxf(1, roundf(4 * window->density) / 4);
    return scale == canvas->scale || canvas_load_fonts(canvas, scale, error);
}

bool window_open(main_window_t *window, error_text_t *error)
{
    if (!start_video(error))
        return false;
    float scale = units_to_a_point();
    SDL_Rect room = {0, 0, INT_MAX, INT_MAX};
    SDL_GetDisplayUsableBounds(0, &room);
    window->window = SDL_CreateWindow(
        "oledemu", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, SDL_min(room.w, (int)(WIDTH_POINTS * scale)),
        SDL_min(room.h, (int)(HEIGHT_POINTS * scale)), SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    window->screen.canvas.renderer = window->window ? SDL_CreateRenderer(window->window, -1, 0) : NULL;
    if (!window->screen.canvas.renderer || TTF_Init() != 0)
        return fail(error, "the window cannot be opened: %s", SDL_GetError());
    SDL_SetWindowMinimumSize(window->window, SDL_min(room.w, (int)(LEAST_WIDTH_POINTS * scale)),
                             SDL_min(room.h, (int)(LEAST_HEIGHT_POINTS * scale)));
    window->screen.mouse.at = (SDL_Point){-1, -1};
    return measure(window, error);
}

/* The end of the process destroys the window. SDL wakes its event loop through a second connection to X, and if such a
 * message arrives after the window is gone, Xlib ends the process with an error. */
void window_close(main_window_t *window)
{
    canvas_drop_fonts(&window->screen.canvas);
    if (window->screen.canvas.renderer)
        SDL_DestroyRenderer(window->screen.canvas.renderer);
    if (window->window)
        SDL_HideWindow(window->window);
    TTF_Quit();
}

void window_wake(void)
{
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
}

static void move_mouse(main_window_t *window, int x, int y)
{
    mouse_t *mouse = &window->screen.mouse;
    SDL_Point at = {(int)((float)x * window->density), (int)((float)y * window->density)};
    mouse->moved.x += at.x - mouse->at.x;
    mouse->moved.y += at.y - mouse->at.y;
    mouse->at = at;
}

static void take_button(main_window_t *window, const SDL_MouseButtonEvent *event)
{
    mouse_t *mouse = &window->screen.mouse;
    uint32_t button = 1U << (event->button - 1U) % 32;
    move_mouse(window, event->x, event->y);
    if (event->state == SDL_PRESSED) {
        mouse->buttons |= button;
        mouse->clicked |= button == SDL_BUTTON_LMASK;
        mouse->pressed_at = mouse->at;
        mouse->moved = (SDL_Point){0, 0};
    } else {
        mouse->buttons &= ~button;
    }
}

/* The other keys come as text. */
static bool prints_nothing(SDL_Keycode key)
{
    bool is_modifier = key >= SDLK_LCTRL && key <= SDLK_MODE;
    return !is_modifier && (key < ' ' || key == SDLK_DELETE || key & SDLK_SCANCODE_MASK);
}

static void take_key(screen_t *screen, const SDL_Keysym *keysym)
{
    bool with_control = keysym->mod & (KMOD_CTRL | KMOD_GUI);
    SDL_Keycode key = keysym->sym == SDLK_KP_ENTER ? SDLK_RETURN : keysym->sym;
    if (prints_nothing(key))
        *screen->refusal.text = *screen->notice.text = '\0';
    if (with_control && (key == 'q' || key == 'w'))
        screen->quits = true;
    else if (screen->prompt.is_open)
        prompt_press(screen, key, with_control);
    else if (screen->menu.is_open && !screen->shows_help && menu_press(screen, key, with_control))
        return;
    else if (!press_button(screen, key, true) && prints_nothing(key))
        press_key(screen, key);
}

static void take_text(screen_t *screen, const char *text)
{
    if (screen->prompt.is_open)
        prompt_insert(&screen->prompt, text);
    else if (screen->menu.is_choosing)
        menu_insert(&screen->menu, text);
    else if (*text && !is_button(screen, (unsigned char)*text))
        press_key(screen, (unsigned char)*text);
}

/* Gives whether the window has to be drawn again. */
static bool take_event(main_window_t *window, const SDL_Event *event)
{
    screen_t *screen = &window->screen;
    switch (event->type) {
    case SDL_QUIT:
        screen->quits = true;
        return false;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && !screen->mouse.buttons)
            screen->mouse.at = (SDL_Point){-1, -1};
        return true;
    case SDL_KEYDOWN:
        take_key(screen, &event->key.keysym);
        return true;
    case SDL_KEYUP:
        return press_button(screen, event->key.keysym.sym, false);
    case SDL_TEXTINPUT:
        take_text(screen, event->text.text);
        return true;
    case SDL_MOUSEMOTION:
        move_mouse(window, event->motion.x, event->motion.y);
        return true;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_button(window, &event->button);
        return true;
    case SDL_MOUSEWHEEL:
        screen->mouse.wheel += event->wheel.y;
        return true;
    case SDL_DROPFILE:
        debugger_open(screen->debugger, event->drop.file, event->drop.file);
        SDL_free(event->drop.file);
        return true;
    default:
        return false;
    }
}

/* The panes see the mouse as they are drawn, so each press and each release gets a drawing of its own. */
static bool take_events(main_window_t *window, int timeout_ms)
{
    bool is_stale = false;
    SDL_Event event;
    for (int has_event = SDL_WaitEventTimeout(&event, timeout_ms); has_event; has_event = SDL_PollEvent(&event)) {
        is_stale |= take_event(window, &event);
        if (event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP)
            break;
    }
    return is_stale;
}

/* It has the place only while that stands still, so as not to keep the task bar busy. */
static void update_title(main_window_t *window)
{
    const debugger_t *debugger = window->screen.debugger;
    bool is_still = debugger_module(debugger) && !debugger->playing && !debugger->following;
    char title[sizeof window->title];
    snprintf(title, sizeof title, "%.150s%s%s - oledemu", path_name(debugger->name), is_still ? " - " : "",
             is_still ? describe_place(debugger).text : "");
    if (strcmp(title, window->title) != 0)
        SDL_SetWindowTitle(window->window, memcpy(window->title, title, sizeof title));
}

static bool draw(main_window_t *window, error_text_t *error)
{
    if (!measure(window, error))
        return false;
    screen_draw(&window->screen, (SDL_Rect){0, 0, window->size.x, window->size.y});
    SDL_RenderPresent(window->screen.canvas.renderer);
    update_title(window);
    return true;
}

static bool is_moving(const debugger_t *debugger)
{
    return debugger_module(debugger) && debugger_is_moving(debugger);
}

bool window_run(main_window_t *window, debugger_t *debugger, error_text_t *error)
{
    screen_t *screen = &window->screen;
    screen->debugger = debugger;
    screen->is_stale = true;
    for (double drawn_s = 0, ticked_s = 0; !screen->quits;) {
        bool was_moving = is_moving(debugger);
        int until_frame_ms = (int)ceil(fmax(0, FRAME_MS - 1000 * (monotonic_s() - drawn_s)));
        uint32_t buttons = screen->mouse.buttons;
        screen->is_stale |= was_moving;
        screen->is_stale |= take_events(window, screen->is_stale ? until_frame_ms : WATCH_MS);
        screen->is_stale |= debugger_poll(debugger);
        double now_s = monotonic_s();
        ticked_s = was_moving ? ticked_s : now_s;
        if (!screen->is_stale || (1000 * (now_s - drawn_s) < FRAME_MS && buttons == screen->mouse.buttons))
            continue;
        if (is_moving(debugger))
            debugger_tick(debugger, now_s - ticked_s);
        drawn_s = ticked_s = now_s;
        if (!draw(window, error))
            return false;
    }
    return true;
}
