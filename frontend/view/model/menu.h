/* The options that the window offers, and the choices for each. A choice is a line of options. */
#ifndef OLEDEMU_VIEW_MENU_H
#define OLEDEMU_VIEW_MENU_H

#include "frontend/view/model/debugger.h"

enum { MAX_MENU_ROWS = 32, MAX_CHOICES = LIMIT_CHANNELS + 8 };

typedef enum { MENU_PANEL, MENU_ROTATION, MENU_INIT, MENU_ADDRESS, MENU_BUS, MENU_PIN } menu_kind_t;

typedef struct {
    menu_kind_t kind;
    uint32_t pin;
    const char *option; /* its name on the command line */
    const char *help;
    words_t name, value;
    const char *reason; /* where the value is from, if no option gives it; else empty */
    bool is_missing;    /* the bus needs this pin, and it has no channel */
} menu_row_t;

typedef struct {
    words_t label, note;
    char options[ADVICE_BYTES];
    bool is_present;
} choice_t;

/* Both give their number. Only the choices that have the filter in their words are listed. For the panel, a filter
 * that is the path of a JSON file becomes a choice. */
unsigned menu_rows(const debugger_t *debugger, menu_row_t rows[MAX_MENU_ROWS]);
unsigned menu_choices(const debugger_t *debugger, const menu_row_t *row, const char *filter,
                      choice_t choices[MAX_CHOICES]);

/* The words on a button that applies this line of options. They end in an ellipsis if a choice is left to make. */
words_t advice_label(const char *options);

#endif
