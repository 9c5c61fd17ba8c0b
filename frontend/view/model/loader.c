#include "frontend/view/model/loader.h"

#include "frontend/common/clock.h"
#include "frontend/common/output_file.h"
#include "frontend/view/model/repaired.h"
#include "frontend/view/model/stream.h"

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROGRESS_PERIOD_S 0.1
enum { STACK_BYTES = 8 << 20 };

struct loader {
    char path[PATH_MAX], name[PATH_MAX];
    bool applies_fix;
    wake_fn wake;
    pthread_t thread;
    atomic_bool abandoned;

    /* The thread's own. */
    reading_t reading;
    stream_t *stream; /* NULL for a file */
    overrides_t taken_overrides;
    double progress_s;
    uint64_t progress_step;

    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t has_request;
    summary_t published;
    overrides_t overrides;
    unsigned changes_asked;
    bool is_news;
    bool is_idle; /* the thread has nothing to do, and ends at once if it is abandoned */
};

static void publish(loader_t *loader)
{
    recorder_t *recorder = &loader->reading.recorder;
    summary_t *summary = &loader->reading.summary;
    reading_update_summary(&loader->reading);
    if (recorder_error(recorder))
        summary->failed =
            !fail(&summary->error, "The temporary files cannot be written: %s", strerror(recorder_error(recorder)));
    pthread_mutex_lock(&loader->lock);
    loader->published = *summary;
    loader->is_idle = summary->finished && !loader->abandoned && loader->changes_asked == summary->changes_done;
    if (!loader->is_news && loader->wake && !loader->abandoned)
        loader->wake();
    loader->is_news = true;
    pthread_mutex_unlock(&loader->lock);
}

static void show_progress(loader_t *loader)
{
    if (loader->stream || loader->reading.recorder.step - loader->progress_step < CHECKPOINT_STEPS)
        return;
    loader->progress_step = loader->reading.recorder.step;
    if (monotonic_s() - loader->progress_s < PROGRESS_PERIOD_S)
        return;
    publish(loader);
    loader->progress_s = monotonic_s();
}

static bool goes_on(void *context)
{
    loader_t *loader = context;
    show_progress(loader);
    return !loader->abandoned && !loader->reading.summary.failed;
}

/* Gives whether there was a change to make. */
static bool make_change(loader_t *loader)
{
    summary_t *summary = &loader->reading.summary;
    pthread_mutex_lock(&loader->lock);
    bool is_asked = summary->changes_done != loader->changes_asked;
    if (is_asked)
        loader->taken_overrides = loader->overrides;
    summary->changes_done = loader->changes_asked;
    pthread_mutex_unlock(&loader->lock);
    if (is_asked && loader->stream)
        stream_change_options(loader->stream, &loader->taken_overrides);
    return is_asked;
}

static bool between_reads(void *context, bool has_news)
{
    loader_t *loader = context;
    if (make_change(loader) || has_news || reading_owes_findings(&loader->reading))
        publish(loader);
    return goes_on(loader);
}

static bool read_input(loader_t *loader, error_text_t *error)
{
    reading_t *reading = &loader->reading;
    if (recorder_error(&reading->recorder))
        return false;
    if (reading->summary.is_stream) {
        loader->stream = stream_new(reading);
        return loader->stream ? stream_follow(loader->stream, between_reads, loader, error)
                              : fail(error, "%s: not enough memory", loader->name);
    }
    loader->progress_s = monotonic_s();
    return loader->applies_fix ? replay_repaired(&reading->session, &reading->options, &reading->summary.fix, error)
                               : session_replay(&reading->session, error);
}

static void destroy(loader_t *loader)
{
    stream_free(loader->stream);
    reading_close(&loader->reading);
    pthread_cond_destroy(&loader->has_request);
    pthread_mutex_destroy(&loader->lock);
    free(loader);
}

/* Gives false once the loader is abandoned. */
static bool await_change(loader_t *loader)
{
    pthread_mutex_lock(&loader->lock);
    while (loader->is_idle && !loader->abandoned)
        pthread_cond_wait(&loader->has_request, &loader->lock);
    bool is_wanted = !loader->abandoned;
    pthread_mutex_unlock(&loader->lock);
    return is_wanted;
}

/* The owner frees a loader that was idle when it was abandoned. Otherwise the thread does. */
static void *load(void *context)
{
    loader_t *loader = context;
    summary_t *summary = &loader->reading.summary;
    summary->failed |= !read_input(loader, &summary->error);
    loader->reading.scope.batch_count = 0;
    summary->finished = true;
    for (publish(loader); await_change(loader); publish(loader))
        make_change(loader);
    if (!loader->is_idle)
        destroy(loader);
    return NULL;
}

static bool is_stream(const char *path)
{
    return (is_standard_stream(path) ? platform_descriptor_info(STDIN_FILENO) : platform_file_info(path)).kind ==
           FILE_STREAM;
}

loader_t *loader_start(const loader_request_t *request)
{
    loader_t *loader = calloc(1, sizeof *loader);
    if (!loader)
        return NULL;
    snprintf(loader->path, sizeof loader->path, "%s", request->path);
    snprintf(loader->name, sizeof loader->name, "%s", request->name);
    loader->applies_fix = request->applies_fix;
    loader->wake = request->wake;
    pthread_mutex_init(&loader->lock, NULL);
    pthread_cond_init(&loader->has_request, NULL);

    reading_t *reading = &loader->reading;
    reading->given = *request->options;
    reading->given.input = loader->path;
    reading->overrides = *request->overrides;
    reading->name = loader->name;
    reading->context = loader;
    reading->goes_on = goes_on;
    reading->summary.is_stream = is_stream(request->path);
    reading->recorder.volume_bytes = reading->summary.is_stream ? request->volume_bytes : 0;
    reading_open(reading);

    /* The readers count on the stack of a main thread, which is more than some C libraries give the others. */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int error = pthread_create(&loader->thread, &attributes, load, loader);
    pthread_attr_destroy(&attributes);
    if (error)
        destroy(loader);
    return error ? NULL : loader;
}

bool loader_poll(loader_t *loader, summary_t *summary)
{
    pthread_mutex_lock(&loader->lock);
    bool is_news = loader->is_news;
    if (is_news)
        *summary = loader->published;
    loader->is_news = false;
    pthread_mutex_unlock(&loader->lock);
    return is_news;
}

void loader_change_options(loader_t *loader, const overrides_t *overrides)
{
    pthread_mutex_lock(&loader->lock);
    loader->overrides = *overrides;
    loader->changes_asked++;
    loader->is_idle = false;
    pthread_cond_signal(&loader->has_request);
    pthread_mutex_unlock(&loader->lock);
}

void loader_abandon(loader_t *loader)
{
    if (!loader)
        return;
    pthread_t thread = loader->thread;
    pthread_mutex_lock(&loader->lock);
    loader->abandoned = true;
    bool is_idle = loader->is_idle;
    pthread_cond_signal(&loader->has_request);
    pthread_mutex_unlock(&loader->lock);
    if (is_idle) {
        pthread_join(thread, NULL);
        destroy(loader);
    } else {
        pthread_detach(thread);
    }
}
