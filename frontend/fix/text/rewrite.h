/* Carries the changes of a repair into the user's own text. A rewrite is kept only if the real reader, given the new
 * text, sends what was intended. */
#ifndef OLEDEMU_FIX_REWRITE_H
#define OLEDEMU_FIX_REWRITE_H

#include "frontend/fix/repair.h"
#include "frontend/fix/text/draft.h"

enum { MAX_REWRITTEN_BYTES = 4 << 20 };

/* `text` is the input of the repair. This makes the last draft, and sets `is_in_text` in each change that it has.
 * The order of the changes may differ afterwards, but their result is the same. */
void rewrite_text(repair_t *repair, const draft_t *text, draft_t *rewritten);

#endif
