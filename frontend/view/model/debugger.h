/* The debugger's state, and all that can be done to it. Nothing here knows of a window. */
#ifndef OLEDEMU_VIEW_DEBUGGER_H
#define OLEDEMU_VIEW_DEBUGGER_H

#include "frontend/common/platform.h"
#include "frontend/view/model/eye.h"
#include "frontend/view/model/loader.h"
#include "frontend/view/model/player.h"

#include <limits.h>

enum { MAX_TYPED_ROWS = 32 };

typedef struct {
    options_t options;
    wake_fn wake;

    char path[PATH_MAX], name[PATH_MAX]; /* the file that is watched, and what it is called */
    file_info_t file;
    loader_t *loader;   /* of what is shown; NULL if there is nothing yet */
    loader_t *incoming; /* of what will replace it, if that can be read */
    bool is_reloading;  /* the two are the same file */
    bool applies_fix;   /* to the file, each time that it is read */
    summary_t summary, incoming_summary;
    error_text_t error; /* why the file cannot be read, or empty */

    player_t player;
    eye_t eye;
    settings_t before; /* the last move */
    bool playing;
    bool following; /* it keeps to the end as more is read */
    int speed;      /* in notches from real time */
    double quiet_s; /* played since the last step */
    double lag_s;   /* of the module behind the wall clock, while it follows a stream */

    saved_findings_t findings;
    int chosen; /* the finding that was gone to, or -1 */

    bool has_typed;
    uint64_t rows_above_typed;
    entry_t typed[MAX_TYPED_ROWS];
    unsigned typed_count;
} debugger_t;

/* ---- debugger.c: opening, and keeping up with the file ---- */

/* NULL if memory is short. */
debugger_t *debugger_new(const options_t *options, wake_fn wake);
void debugger_free(debugger_t *debugger);

/* What is shown stays until the new input proves readable. "-" is standard input. */
void debugger_open(debugger_t *debugger, const char *path, const char *name);
void debugger_reload(debugger_t *debugger);

/* Sends a line to the running program, through --reply-fd. */
void debugger_reply(const debugger_t *debugger, const char *line);

/* Goes from the file as it is to the file with its fix applied, or back. False if the input cannot be read again. */
bool debugger_toggle_fix(debugger_t *debugger);

/* Takes in what has been read, and reloads a file that has changed. Gives whether there is anything new to show. */
bool debugger_poll(debugger_t *debugger);

bool debugger_is_loading(const debugger_t *debugger);
bool debugger_is_live(const debugger_t *debugger);

/* Makes the list of findings afresh, and finds the place of each. */
void debugger_list_findings(debugger_t *debugger);

/* NULL if there is nothing to show. The functions below need a module. */
static inline oledemu_t *debugger_module(const debugger_t *debugger)
{
    return debugger->loader ? debugger->player.stepper.oled : NULL;
}

static inline bool debugger_is_at_end(const debugger_t *debugger)
{
    return debugger->player.place.step == debugger->summary.recording.end.step;
}

/* ---- moves.c: each pauses. A direction is 1 or -1 ---- */

void debugger_go(debugger_t *debugger, place_t limit);
void debugger_go_to_step(debugger_t *debugger, uint64_t step); /* as if from the command before it */
void debugger_go_to_end(debugger_t *debugger);
void debugger_go_to_finding(debugger_t *debugger, unsigned index);
void debugger_step_byte(debugger_t *debugger, int direction);
void debugger_step_command(debugger_t *debugger, int direction);
void debugger_step_frame(debugger_t *debugger, int direction);
void debugger_step_finding(debugger_t *debugger, int direction);

/* The timeline counts time, or commands where most of them take none. Fractions of it run from 0 to 1. */
bool debugger_counts_time(const debugger_t *debugger);
double debugger_fraction(const debugger_t *debugger, ps_t time_ps, uint64_t rows_above);
void debugger_scrub(debugger_t *debugger, double fraction);

/* A seek that neither pauses nor counts as a move. */
void debugger_seek(debugger_t *debugger, place_t limit);

/* ---- playback.c ---- */

void debugger_toggle_play(debugger_t *debugger);
void debugger_change_speed(debugger_t *debugger, int direction);
words_t debugger_speed_words(const debugger_t *debugger);
sight_t debugger_sight(const debugger_t *debugger);
void debugger_adjust_eye(debugger_t *debugger); /* makes the eye use that sight */

/* While it is, debugger_tick() is to be called for each frame of the monitor. */
bool debugger_is_moving(const debugger_t *debugger);
void debugger_tick(debugger_t *debugger, double elapsed_s);

/* Moves to the end of what has been read. */
void debugger_catch_up(debugger_t *debugger);

/* ---- prompt.c ---- */

/* Applies a line of a trace at the present place. It holds from there on, until the next seek. */
bool debugger_type(debugger_t *debugger, const char *line, error_text_t *error);

/* Puts the finger on the glass, or with `is_down` false lifts it. With --reply-fd that is left to the program. */
void debugger_touch(debugger_t *debugger, bool is_down, unsigned x, unsigned y);

#endif
