/* The input as `oledemu fix` would repair it, for the loader. */
#ifndef OLEDEMU_VIEW_REPAIRED_H
#define OLEDEMU_VIEW_REPAIRED_H

#include "frontend/session/session.h"

typedef struct {
    char text[1200]; /* what was changed, or that nothing was; empty if the fix was not asked for */
    bool has_changes;
} fix_note_t;

/* Does what session_replay() does, with the fix applied, and says in the note what that changed. The options are
 * the session's own, which this adjusts to the repaired traffic. */
bool replay_repaired(session_t *session, options_t *options, fix_note_t *note, error_text_t *error);

#endif
