#include "frontend/view/model/stream.h"

#include "frontend/common/clock.h"
#include "frontend/common/output_file.h"
#include "frontend/input/trace_line.h"
#include "frontend/session/guess.h"
#include "frontend/view/model/loader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_BYTES = 1 << 20, NEWS_PERIOD_MS = 15, QUIET_MS = 250 };

/* A slow log is not made to wait for more than this before its panel is guessed. */
#define GUESS_PATIENCE_S 2.0

typedef struct {
    session_t *session;
    error_text_t *error;
    bool failed, has_news;
    trace_t trace;
    trace_history_t history;
    event_queue_t waiting; /* until the panel is known */
    double waiting_since_s;
    size_t length;
    bool is_overlong;
    char line[LINE_BYTES];
} stream_t;

static void apply(stream_t *stream, const event_t *event)
{
    error_text_t refusal;
    if (session_apply(stream->session, event, NULL, &refusal) < 0)
        session_warn(stream->session, refusal.text);
}

static void start(stream_t *stream)
{
    session_t *session = stream->session;
    /* I2C at the start may be for the touch controller, so only a `bus` line says what the display is on. */
    oledemu_config_t said = trace_config(&stream->trace);
    said.bus = stream->trace.config.bus;
    oledemu_config_t config = session_config(session->options, &said);
    if (!config.panel)
        config.panel = guess_panel(&stream->waiting, &config, session->guess, sizeof session->guess);
    stream->failed = !session_start(session, &config, stream->error);
    for (size_t i = 0; i < stream->waiting.count && !stream->failed; i++)
        apply(stream, &stream->waiting.events[i]);
    event_queue_clear(&stream->waiting);
    stream->has_news = true;
}

static void take_event(void *context, const event_t *event)
{
    stream_t *stream = context;
    if (stream->session->oled) {
        apply(stream, event);
    } else if (!stream->failed) {
        if (!stream->waiting.count)
            stream->waiting_since_s = monotonic_s();
        if (!event_queue_add(&stream->waiting, event))
            stream->failed = !fail(stream->error, "%s: not enough memory", stream->session->name);
        else if (stream->session->options->config.panel || *stream->trace.panel || guess_has_enough(&stream->waiting))
            start(stream);
    }
}

static void end_line(stream_t *stream)
{
    error_text_t mistake = {"the line is too long"};
    stream->line[stream->length] = '\0';
    stream->trace.line++;
    if (trace_has_keyword(stream->line, false)) {
        stream->has_news = true;
        if (stream->is_overlong || !trace_parse_line(&stream->trace, stream->line, take_event, stream, &mistake)) {
            fail(&mistake, "%s:%u: %s", stream->session->name, stream->trace.line, mistake.text);
            session_warn(stream->session, mistake.text);
        }
    }
    stream->length = 0;
    stream->is_overlong = false;
}

static void take_text(stream_t *stream, const char *text, size_t count)
{
    for (const char *at = text; at < text + count && !stream->failed && !stream->session->stopped; at++) {
        if (*at == '\n')
            end_line(stream);
        else if (stream->length == LINE_BYTES - 1)
            stream->is_overlong = true;
        else if (*at && *at != '\r')
            stream->line[stream->length++] = *at;
    }
}

/* False at the end of the stream. */
static bool read_some(stream_t *stream, int descriptor)
{
    char text[1 << 16];
    bool is_quiet = !platform_wait_for_input(descriptor, stream->has_news ? NEWS_PERIOD_MS : QUIET_MS);
    bool is_due = (is_quiet && !stream->has_news) || monotonic_s() - stream->waiting_since_s > GUESS_PATIENCE_S;
    if (stream->waiting.count && is_due)
        start(stream);
    if (is_quiet)
        return true;
    ssize_t count = platform_read(descriptor, text, sizeof text);
    if (count > 0)
        take_text(stream, text, (size_t)count);
    return count > 0 || (count < 0 && errno == EAGAIN);
}

static void follow(stream_t *stream, int descriptor, stream_fn between_reads, void *context)
{
    for (double told_s = 0; !stream->failed && read_some(stream, descriptor);) {
        bool tells = stream->has_news && monotonic_s() - told_s >= NEWS_PERIOD_MS / 1000.0;
        if (!between_reads(context, tells))
            return;
        if (tells) {
            stream->has_news = false;
            told_s = monotonic_s();
        }
    }
    take_text(stream, "\n", 1);
    if (stream->failed || stream->session->oled)
        return;
    if (stream->waiting.count || stream->session->options->config.panel)
        start(stream);
    else
        stream->failed =
            !fail(stream->error, "%s ended with no line of a trace; give a capture as a file", stream->session->name);
}

bool stream_follow(session_t *session, stream_fn between_reads, void *context, error_text_t *error)
{
    const char *path = session->options->input;
    int descriptor =
        is_standard_stream(path) ? platform_copy_descriptor(STDIN_FILENO) : platform_open_without_waiting(path);
    if (descriptor < 0)
        return fail(error, "%s: cannot open: %s", session->name, strerror(errno));
    stream_t *stream = calloc(1, sizeof *stream);
    bool is_read = stream || fail(error, "%s: not enough memory", session->name);
    if (stream) {
        stream->session = session;
        stream->error = error;
        stream->trace.history = &stream->history;
        snprintf(session->format, sizeof session->format, "trace");
        between_reads(context, true);
        follow(stream, descriptor, between_reads, context);
        is_read = !stream->failed;
        event_queue_clear(&stream->waiting);
    }
    free(stream);
    close(descriptor);
    return is_read;
}
