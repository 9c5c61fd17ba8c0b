#include "frontend/view/model/loader.h"

#include "frontend/common/clock.h"
#include "frontend/common/output_file.h"
#include "frontend/view/model/recorder.h"
#include "frontend/view/model/repaired.h"
#include "frontend/view/model/stream.h"

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROGRESS_PERIOD_S 0.1
enum { MAX_SOURCE_BYTES = 1 << 20, STACK_BYTES = 8 << 20 };

struct loader {
    options_t options;
    char path[PATH_MAX], name[PATH_MAX];
    bool applies_fix;
    wake_fn wake;
    pthread_t thread;
    atomic_bool abandoned;

    /* The thread's own. The session's module sees the input as `run` would, and so gives the findings. */
    session_t session;
    recorder_t recorder;
    scope_t scope;
    summary_t draft;
    bool is_probed;
    double progress_s;
    uint64_t progress_step;
    char source[MAX_SOURCE_BYTES + 1];

    pthread_mutex_t lock; /* over the rest */
    summary_t published;
    bool is_news, has_ended;
};

static void describe_input(summary_t *draft, const session_t *session)
{
    memcpy(draft->format, session->format, sizeof draft->format);
    draft->is_guess = *session->guess;
    draft->is_code = session->is_code;
    if (session->warning_count > 1)
        snprintf(draft->warning, sizeof draft->warning, "%s (and %u more)", session->warnings[0],
                 session->warning_count - 1);
    else if (session->warning_count)
        snprintf(draft->warning, sizeof draft->warning, "%s", session->warnings[0]);
}

static void update_draft(loader_t *loader)
{
    summary_t *draft = &loader->draft;
    describe_input(draft, &loader->session);
    if (!loader->session.oled)
        return;
    /* Half of a file would get a diagnosis that the whole does not. */
    draft->findings.count = 0;
    if (draft->finished || draft->is_stream)
        save_findings(&draft->findings, loader->session.oled, loader->options.allowed);
    draft->excerpts = loader->scope.excerpts;
    const recording_t *recording = recorder_flush(&loader->recorder);
    if (recorder_error(&loader->recorder))
        return;
    draft->recording = *recording;
    draft->recording.bytes_take_time |= loader->is_probed;
    draft->has_module = true;
}

/* Gives whether the loader had been abandoned by then. */
static bool publish(loader_t *loader)
{
    summary_t *draft = &loader->draft;
    update_draft(loader);
    int error = recorder_error(&loader->recorder);
    if (error)
        draft->failed = !fail(&draft->error, "the temporary files cannot be written: %s", strerror(error));
    pthread_mutex_lock(&loader->lock);
    loader->published = *draft;
    loader->has_ended = draft->finished;
    bool abandoned = loader->abandoned;
    if (!loader->is_news && loader->wake && !abandoned)
        loader->wake();
    loader->is_news = true;
    pthread_mutex_unlock(&loader->lock);
    return abandoned;
}

static void record_decoded(void *context, const event_t *event)
{
    loader_t *loader = context;
    recorder_take(&loader->recorder, event);
}

static void record_given(void *context, const event_t *event)
{
    loader_t *loader = context;
    if (!loader->is_probed)
        recorder_take(&loader->recorder, event);
}

static void start_recording(session_t *session)
{
    loader_t *loader = session->context;
    recorder_start(&loader->recorder, session->oled);
    inspect_tap(session->oled, record_given, loader);
    oledemu_on_finding(session->oled, scope_trigger, &loader->scope);
}

/* Of edges, only the bytes that they decode to are recorded. Those bring their own times, so they need no clock. */
static void record_from_decoder(loader_t *loader)
{
    loader->is_probed = true;
    if (inspect_byte_ps(loader->session.oled))
        recorder_take(&loader->recorder, &(event_t){.kind = EVENT_CLOCK});
    inspect_observe(loader->session.oled, &(observer_t){.context = loader, .traffic = record_decoded});
}

static void show_progress(loader_t *loader)
{
    if (loader->draft.is_stream || loader->recorder.step - loader->progress_step < CHECKPOINT_STEPS)
        return;
    loader->progress_step = loader->recorder.step;
    if (monotonic_s() - loader->progress_s < PROGRESS_PERIOD_S)
        return;
    publish(loader);
    loader->progress_s = monotonic_s();
}

static bool before_event(session_t *session, const event_t *event)
{
    loader_t *loader = session->context;
    if (event->kind == EVENT_EDGES && !loader->is_probed)
        record_from_decoder(loader);
    scope_take(&loader->scope, event, (ps_t)oledemu_now(session->oled));
    show_progress(loader);
    return !loader->abandoned && !loader->draft.failed;
}

static bool between_reads(void *context, bool has_news)
{
    loader_t *loader = context;
    if (has_news)
        publish(loader);
    return !loader->abandoned && !loader->draft.failed;
}

static void keep_source(loader_t *loader)
{
    FILE *file = is_standard_stream(loader->path) ? NULL : fopen(loader->path, "rb");
    if (!file)
        return;
    if (fread(loader->source, 1, MAX_SOURCE_BYTES, file) < MAX_SOURCE_BYTES)
        loader->draft.source = loader->source;
    fclose(file);
}

static bool read_input(loader_t *loader, error_text_t *error)
{
    session_t *session = &loader->session;
    session_init(session, &loader->options);
    session->name = loader->name;
    session->context = loader;
    session->on_start = start_recording;
    session->on_event = before_event;
    session->silent = true;
    if (recorder_error(&loader->recorder))
        return false;
    if (loader->draft.is_stream)
        return stream_follow(session, between_reads, loader, error);
    loader->progress_s = monotonic_s();
    bool is_read = loader->applies_fix ? replay_repaired(session, &loader->options, &loader->draft, error)
                                       : session_replay(session, error);
    if (session->is_code)
        keep_source(loader);
    return is_read;
}

static void destroy(loader_t *loader)
{
    session_close(&loader->session);
    recorder_close(&loader->recorder);
    pthread_mutex_destroy(&loader->lock);
    free(loader);
}

/* Whichever of the thread and the owner is the last to leave frees the loader. */
static void *load(void *context)
{
    loader_t *loader = context;
    loader->draft.failed |= !read_input(loader, &loader->draft.error);
    loader->scope.batch_count = 0;
    loader->draft.finished = true;
    if (publish(loader))
        destroy(loader);
    return NULL;
}

static bool is_stream(const char *path)
{
    return (is_standard_stream(path) ? platform_descriptor_info(STDIN_FILENO) : platform_file_info(path)).kind ==
           FILE_STREAM;
}

loader_t *loader_start(const options_t *options, const char *path, const char *name, bool applies_fix, wake_fn wake)
{
    loader_t *loader = calloc(1, sizeof *loader);
    if (!loader)
        return NULL;
    snprintf(loader->path, sizeof loader->path, "%s", path);
    snprintf(loader->name, sizeof loader->name, "%s", name);
    loader->options = *options;
    loader->options.input = loader->path;
    loader->options.at_ps = -1;
    loader->applies_fix = applies_fix;
    loader->wake = wake;
    loader->draft.is_stream = is_stream(path);
    recorder_open(&loader->recorder);
    pthread_mutex_init(&loader->lock, NULL);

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

void loader_abandon(loader_t *loader)
{
    if (!loader)
        return;
    pthread_t thread = loader->thread;
    pthread_mutex_lock(&loader->lock);
    loader->abandoned = true;
    bool has_ended = loader->has_ended;
    pthread_mutex_unlock(&loader->lock);
    if (has_ended) {
        pthread_join(thread, NULL);
        destroy(loader);
    } else {
        pthread_detach(thread);
    }
}
