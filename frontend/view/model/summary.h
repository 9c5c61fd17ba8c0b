/* What has been read of an input so far. */
#ifndef OLEDEMU_VIEW_SUMMARY_H
#define OLEDEMU_VIEW_SUMMARY_H

#include "frontend/session/session.h"
#include "frontend/view/model/channels.h"
#include "frontend/view/model/excerpts.h"
#include "frontend/view/model/repaired.h"
#include "frontend/view/model/saved_findings.h"
#include "frontend/view/model/source_text.h"

enum { MAX_ADVICE = 4, ADVICE_BYTES = 400 };

/* The alternatives that a message advises. Each is a line of options. */
typedef struct {
    char options[MAX_ADVICE][ADVICE_BYTES];
    unsigned count;
} advice_list_t;

/* A list of that one line, or an empty list if the line is empty. */
static inline advice_list_t advice_list_of(const char *options)
{
    advice_list_t advice = {.count = *options != '\0'};
    snprintf(advice.options[0], ADVICE_BYTES, "%s", options);
    return advice;
}

typedef struct {
    char text[sizeof((session_t *)NULL)->warnings[0]];
    advice_list_t advice;
} warning_t;

typedef struct {
    bool has_module; /* until then there is no recording */
    bool is_stream, finished, failed;
    error_text_t error;
    advice_list_t error_advice;

    char format[64];
    bool is_guess, is_code;
    capture_channels_t channels;
    source_text_t source; /* of init code, once it is finished */

    warning_t warnings[MAX_WARNINGS + 2]; /* the session's, then doubts about the guess and the verdict */
    unsigned warning_count, lost_warnings;

    fix_note_t fix;

    /* For a stream. */
    oledemu_config_t heading; /* what its first lines said; `panel` is not set */
    char heading_panel[1024];
    char notice[512];      /* from the program behind it */
    unsigned run_number;   /* counts the times that it has begun again */
    unsigned changes_done; /* counts the calls of loader_change_options() that have had their effect */
    bool turns_touches;    /* the window has the module the other way up than the program has */

    recording_t recording;
    saved_findings_t findings;
    unsigned findings_number; /* counts the times that they were worked out */
    unchecked_t unchecked;
    excerpts_t excerpts;
} summary_t;

#endif
