/* The window, and the loop that serves it. */
#ifndef OLEDEMU_VIEW_WINDOW_H
#define OLEDEMU_VIEW_WINDOW_H

#include "frontend/view/screen.h"

/* Start from zero. */
typedef struct {
    SDL_Window *window;
    SDL_Point size; /* in pixels */
    float density;  /* pixels to a unit of the window system */
    char title[600];
    screen_t screen;
} main_window_t;

/* To be closed even if it fails. */
bool window_open(main_window_t *window, error_text_t *error);
void window_close(main_window_t *window);

/* Until the user quits. */
bool window_run(main_window_t *window, debugger_t *debugger, error_text_t *error);

/* A wake_fn. */
void window_wake(void);

#endif
