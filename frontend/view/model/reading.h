/* What the loader's thread works on: a session, and the recording and the summary that are made from it. */
#ifndef OLEDEMU_VIEW_READING_H
#define OLEDEMU_VIEW_READING_H

#include "frontend/input/advisor.h"
#include "frontend/view/model/overrides.h"
#include "frontend/view/model/recorder.h"
#include "frontend/view/model/summary.h"

typedef struct {
    /* The owner sets these before reading_open(). */
    options_t given; /* with the input's path */
    overrides_t overrides;
    const char *name;
    void *context;
    bool (*goes_on)(void *context); /* is asked before each event */

    options_t options;
    session_t session; /* its module sees the input as `run` would, and so gives the findings */
    advisor_t advisor;
    advice_list_t advice; /* for the next message */
    unsigned warnings_before_advice;
    recorder_t recorder;
    scope_t scope;
    bool is_probed;
    bool has_old_findings; /* in the summary */
    double findings_due_s;
    summary_t summary;
} reading_t;

/* Start from zero. */
void reading_open(reading_t *reading);
void reading_close(reading_t *reading);

/* Begins another session, with the present overrides. The recording stays until that session has a module. */
void reading_begin_again(reading_t *reading);

/* Plays the recording to a new module, which is made from the heading and these overrides. It keeps the old module,
 * with a warning, if that cannot be done. */
void reading_play_again(reading_t *reading, const overrides_t *overrides, const oledemu_config_t *heading);

void reading_update_summary(reading_t *reading);

/* The last update left the findings of a stream as they were, and it is time for another. */
bool reading_owes_findings(const reading_t *reading);

#endif
