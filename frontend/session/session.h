/* One run of one module, from the options to the exit status. Every command that emulates goes through it:
 *
 *     session_init(); then session_replay(), or session_start() and session_apply(); session_finish(); session_close().
 */
#ifndef OLEDEMU_SESSION_H
#define OLEDEMU_SESSION_H

#include "emu/host/golden.h"
#include "frontend/output/animation.h"
#include "frontend/session/frame_watch.h"
#include "frontend/session/known_names.h"
#include "frontend/session/options.h"

enum { MAX_WARNINGS = 16 };

typedef struct session session_t;

struct session {
    const options_t *options;
    const char *name; /* of the input, for reports */
    oledemu_t *oled;  /* NULL until it has started */

    /* The owner may set these after session_init(). */
    void *context;
    void (*on_start)(session_t *session);                       /* the instance exists, and has had no event */
    bool (*on_event)(session_t *session, const event_t *event); /* before it is applied; false stops the replay */
    bool silent;                                                /* warnings are kept, and no progress is shown */

    char format[64], choices[512]; /* what the reader said of the input */
    char panel_name[1024];         /* as it was given: a built-in name, or a path */
    char guess[320];               /* why this panel, if it was guessed; else empty */
    bool is_code, has_test_card;
    char warnings[MAX_WARNINGS][512]; /* about the input itself */
    unsigned warning_count;           /* may be more than are kept */
    char failure[256];                /* fails the run like an error, if it is not empty: the program's own exit, say */

    verdict_t verdict; /* of --expect, once the session has finished */
    oledemu_difference_t difference;

    bool stopped;     /* by --at, or by on_event */
    sweeps_t *sweeps; /* NULL if no output shows the light */
    animation_t *animation;
    frame_watch_t *frame_watch; /* for the goldens of a program; else NULL */
    void *memory;
};

void session_init(session_t *session, const options_t *options);

/* Reads options->input to its end. It guesses the panel if need be, and draws the test card after init code. */
bool session_replay(session_t *session, error_text_t *error);

/* Makes the instance from what the input says of itself, overridden by the options. One of them names the panel. */
bool session_start(session_t *session, const oledemu_config_t *from_input, error_text_t *error);

/* Gives a negative status, and fills the error, if the module cannot take the event. Honours --at. */
oledemu_status_t session_apply(session_t *session, const event_t *event, uint8_t *reply, error_text_t *error);

void session_warn(session_t *session, const char *text);

/* What an eye sees of the glass now, or its mean under --average. The caller frees it; NULL if memory is short. */
appearance_t *session_appearance(const session_t *session);

/* Writes the outputs and, if `print`, the text report. */
exit_status_t session_finish(session_t *session, bool print);

void session_close(session_t *session);

/* What the input says, with the options on top. */
oledemu_config_t session_config(const options_t *options, const oledemu_config_t *from_input);

/* What the readers need to know, which includes the size of --panel. */
bool session_reading(const options_t *options, input_options_t *reading, error_text_t *error);

/* "I2C, 4-wire SPI" */
words_t panel_buses_in_words(const panel_t *panel);

bool finding_fails(const options_t *options, const oledemu_finding_t *finding);

#endif
