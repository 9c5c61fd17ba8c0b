/* Reads an input into a recording on a thread of its own, so that the window stays alive. */
#ifndef OLEDEMU_VIEW_LOADER_H
#define OLEDEMU_VIEW_LOADER_H

#include "frontend/session/session.h"
#include "frontend/view/model/excerpts.h"
#include "frontend/view/model/recording.h"
#include "frontend/view/model/saved_findings.h"

/* What has been read so far. */
typedef struct {
    bool has_module; /* until then there is no recording */
    bool is_stream, finished, failed;
    error_text_t error;
    char format[64];
    bool is_guess, is_code;
    char warning[600];  /* the first about the input, or empty */
    char fix[1200];     /* if the fix was asked for: what was changed, or that nothing was; else empty */
    bool is_repaired;   /* something was */
    const char *source; /* the text of a small file, once it is finished; or NULL */
    recording_t recording;
    saved_findings_t findings;
    excerpts_t excerpts;
} summary_t;

/* Is called on the loader's thread when there is a new summary, and never after loader_abandon(). */
typedef void (*wake_fn)(void);

typedef struct loader loader_t;

/* `name` stands for the path in messages. A pipe or a terminal is followed as lines of a trace. `wake` may be NULL.
 * With `applies_fix`, a file is recorded as `oledemu fix` would repair it. Gives NULL if memory or threads are short.
 */
loader_t *loader_start(const options_t *options, const char *path, const char *name, bool applies_fix, wake_fn wake);

/* Fills the summary if there is a new one. What it points to lasts as long as the loader. */
bool loader_poll(loader_t *loader, summary_t *summary);

/* Does not wait for a reader that is busy. Takes NULL. */
void loader_abandon(loader_t *loader);

#endif
