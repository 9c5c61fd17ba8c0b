/* Reads an input into a recording on a thread of its own, so that the window stays alive. */
#ifndef OLEDEMU_VIEW_LOADER_H
#define OLEDEMU_VIEW_LOADER_H

#include "frontend/view/model/overrides.h"
#include "frontend/view/model/summary.h"

/* Is called on the loader's thread when there is a new summary, and never after loader_abandon(). */
typedef void (*wake_fn)(void);

/* The loader copies all of this. */
typedef struct {
    const options_t *options;
    const overrides_t *overrides;
    const char *path;      /* a pipe or a terminal is followed as lines of a trace */
    const char *name;      /* stands for the path in messages */
    bool applies_fix;      /* a file is recorded as `oledemu fix` would repair it */
    uint64_t volume_bytes; /* a stream keeps between once and twice this much in its temporary files */
    wake_fn wake;          /* may be NULL */
} loader_request_t;

typedef struct loader loader_t;

/* Gives NULL if memory or threads are short. */
loader_t *loader_start(const loader_request_t *request);

/* Fills the summary if there is a new one. What it points to lasts as long as the loader. */
bool loader_poll(loader_t *loader, summary_t *summary);

/* A stream cannot be read again, so its recording is played to a module with these options, and then it goes on. */
void loader_change_options(loader_t *loader, const overrides_t *overrides);

/* Does not wait for a reader that is busy. Takes NULL. */
void loader_abandon(loader_t *loader);

#endif
