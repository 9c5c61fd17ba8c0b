/* The input as `oledemu fix` would repair it, for the loader. */
#ifndef OLEDEMU_VIEW_REPAIRED_H
#define OLEDEMU_VIEW_REPAIRED_H

#include "frontend/view/model/loader.h"

/* Does what session_replay() does, with the fix applied, and says in the summary what that changed. The options are
 * the session's own, which this adjusts to the repaired traffic. */
bool replay_repaired(session_t *session, options_t *options, summary_t *summary, error_text_t *error);

#endif
