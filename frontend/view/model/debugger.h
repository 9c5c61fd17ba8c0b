/* The debugger's state, and all that can be done to it. Nothing here knows of a window. */
#ifndef OLEDEMU_VIEW_DEBUGGER_H
#define OLEDEMU_VIEW_DEBUGGER_H

#include "frontend/common/platform.h"
#include "frontend/view/model/eye.h"
#include "frontend/view/model/loader.h"
#include "frontend/view/model/scout.h"

#include <limits.h>

/* A volume ends at the first checkpoint after this, so two of them stay under 256 MB. */
#define STREAM_VOLUME_BYTES ((uint64_t)100 * 1000 * 1000)

typedef struct {
    options_t options; /* from the command line */
    overrides_t overrides, last_overrides;
    bool has_changed_options;
    unsigned changes_asked; /* of the stream */
    uint64_t volume_bytes;
    wake_fn wake;

    char path[PATH_MAX], name[PATH_MAX]; /* the file that is watched, and what it is called */
    file_info_t file;
    loader_t *loader;   /* of what is shown; NULL if there is nothing yet */
    loader_t *incoming; /* of what will replace it, if that can be read */
    bool is_reloading;  /* the two are the same file */
    bool applies_fix;   /* to the file, each time that it is read */
    summary_t summary, next_summary, incoming_summary;
    error_text_t error; /* why the file cannot be read, or empty */
    advice_list_t error_advice;
    bool is_error_from_change;   /* of the options */
    bool is_changing;            /* the options, so that the error would be from that */
    capture_channels_t channels; /* as the latest reading found them, even if that failed */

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

    typed_t typed;
    uint64_t rows_above_typed[MAX_TYPED_LINES];
    scout_t scout;
} debugger_t;

/* ---- debugger.c: opening, and keeping up with the input ---- */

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

/* Reads the input again after a change of the overrides. */
void debugger_reload_changed(debugger_t *debugger);

/* False for a stream, and for a file that has gone. */
bool debugger_can_read_again(const debugger_t *debugger);

/* To be called when the typed lines are other ones. It leaves the player where it is. */
void debugger_typed_changed(debugger_t *debugger);

/* NULL if there is nothing to show. The functions below need a module. */
static inline oledemu_t *debugger_module(const debugger_t *debugger)
{
    return debugger->loader ? debugger->player.stepper.oled : NULL;
}

static inline bool debugger_is_at_end(const debugger_t *debugger)
{
    return debugger->player.place.step == debugger->summary.recording.end.step;
}

/* ---- changes.c: the options ---- */

/* Those of the command line, with the changes that were made in the window. */
options_t debugger_options(const debugger_t *debugger);

/* Takes a line such as "--rotate 180", and reads the input again with it. New pins are added to the old ones. If
 * `unanswered` is not NULL, an option may lack its value: it is left out, and its name is given there. */
bool debugger_change_options(debugger_t *debugger, const char *line, const char **unanswered, error_text_t *error);

/* Goes back to the options before the last change. A second call makes the change again. */
bool debugger_undo_change(debugger_t *debugger, error_text_t *error);

/* The options that give `oledemu run` the same module. */
error_text_t debugger_command_line(const debugger_t *debugger);

/* ---- moves.c: each pauses. A direction is 1 or -1 ---- */

void debugger_go(debugger_t *debugger, place_t limit);
void debugger_go_to_step(debugger_t *debugger, uint64_t step); /* as if from the command before it */
void debugger_go_to_end(debugger_t *debugger);
void debugger_go_to_finding(debugger_t *debugger, unsigned index);
void debugger_go_to_line(debugger_t *debugger, uint32_t line); /* of init code: to the next command that it sends */
void debugger_step_byte(debugger_t *debugger, int direction);
void debugger_step_command(debugger_t *debugger, int direction);
void debugger_step_frame(debugger_t *debugger, int direction);
void debugger_step_finding(debugger_t *debugger, int direction);

/* The timeline counts time, or commands where most of them take none. Fractions of it run from 0 to 1. */
bool debugger_counts_time(const debugger_t *debugger);
double debugger_fraction(const debugger_t *debugger, ps_t time_ps, uint64_t rows_above);
ps_t debugger_time_at(const debugger_t *debugger, double fraction);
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

/* Applies a line of a trace at the present place. It stays there until it is removed. */
bool debugger_type(debugger_t *debugger, const char *text, error_text_t *error);
void debugger_remove_typed(debugger_t *debugger, unsigned index);

/* Turns a point of the window's glass into one of the program's, and the other way round. */
void debugger_turn_touch(const debugger_t *debugger, unsigned *x, unsigned *y);

/* Puts the finger on the glass, or with `is_down` false lifts it. With --reply-fd that is left to the program.
 * Otherwise the touch lasts until the next seek. */
void debugger_touch(debugger_t *debugger, bool is_down, unsigned x, unsigned y);

#endif
