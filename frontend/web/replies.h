/* The parts of the replies to the script. protocol.ts describes their members. */
#ifndef OLEDEMU_WEB_REPLIES_H
#define OLEDEMU_WEB_REPLIES_H

#include "frontend/fix/text/draft.h"
#include "frontend/web/timeline.h"

void reply_failure(const error_text_t *error);
void reply_panels(void);
void reply_warnings(const session_t *session);
void reply_report(const session_t *session);
void reply_timeline(const timeline_t *timeline, oledemu_t *checked);
void reply_row(const command_row_t *row);

/* The figures of the glass, and its image at the largest scale that fits into that many pixels. */
void reply_glass(const appearance_t *appearance, unsigned width, unsigned height);

/* `rewritten` has no text if the input has none. */
void reply_fix(repair_t *repair, const draft_t *rewritten);

#endif
