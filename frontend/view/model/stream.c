#include "frontend/view/model/stream.h"

#include "frontend/common/clock.h"
#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/input/names.h"
#include "frontend/input/trace_line.h"
#include "frontend/session/guess.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_BYTES = 1 << 20, NEWS_PERIOD_MS = 15, QUIET_MS = 250 };

/* A slow log is not made to wait for more than this before its panel is guessed. */
#define GUESS_PATIENCE_S 2.0

struct stream {
    reading_t *reading;
    session_t *session; /* the reading's */
    error_text_t *error;
    bool failed, has_news, is_restarted;
    trace_t trace;
    trace_history_t history;
    event_queue_t waiting; /* until the panel is known */
    double waiting_since_s;
    oledemu_config_t heading; /* what the first lines said, with the panel that was guessed if they named none */
    char guess[sizeof((session_t *)NULL)->guess];
    size_t length;
    bool is_overlong;
    char line[LINE_BYTES];
};

stream_t *stream_new(reading_t *reading)
{
    stream_t *stream = calloc(1, sizeof *stream);
    if (!stream)
        return NULL;
    stream->reading = reading;
    stream->session = &reading->session;
    stream->trace.history = &stream->history;
    snprintf(reading->session.format, sizeof reading->session.format, "trace");
    return stream;
}

void stream_free(stream_t *stream)
{
    if (stream)
        event_queue_clear(&stream->waiting);
    free(stream);
}

static void apply(stream_t *stream, const event_t *event)
{
    error_text_t refusal;
    if (session_apply(stream->session, event, NULL, &refusal) < 0)
        session_warn(stream->session, refusal.text);
}

static void describe_module(stream_t *stream)
{
    session_t *session = stream->session;
    if (!session->options->config.panel)
        memcpy(session->guess, stream->guess, sizeof session->guess);
    stream->reading->summary.turns_touches = session->options->reply_fd && session->oled &&
                                             inspect_config(session->oled)->rotated != stream->heading.rotated;
    stream->has_news = true;
}

static void start(stream_t *stream)
{
    session_t *session = stream->session;
    summary_t *summary = &stream->reading->summary;
    /* I2C at the start may be for the touch controller, so only a `bus` line says what the display is on. */
    stream->heading = trace_config(&stream->trace);
    stream->heading.bus = stream->trace.config.bus;
    oledemu_config_t config = session_config(session->options, &stream->heading);
    *stream->guess = '\0';
    if (!stream->heading.panel)
        stream->heading.panel = guess_panel(&stream->waiting, &config, stream->guess, sizeof stream->guess);
    stream->failed = !session_start(session, &stream->heading, stream->error);
    summary->heading = stream->heading;
    summary->heading.panel = NULL;
    snprintf(summary->heading_panel, sizeof summary->heading_panel, "%s", stream->heading.panel);
    summary->run_number += stream->is_restarted && !stream->failed;
    for (size_t i = 0; i < stream->waiting.count && !stream->failed; i++)
        apply(stream, &stream->waiting.events[i]);
    event_queue_clear(&stream->waiting);
    describe_module(stream);
}

void stream_change_options(stream_t *stream, const overrides_t *overrides)
{
    if (stream->session->oled) {
        reading_play_again(stream->reading, overrides, &stream->heading);
        describe_module(stream);
    } else {
        stream->reading->overrides = *overrides;
        reading_begin_again(stream->reading);
    }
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

/* The program behind --reply-fd has been built again, and a new trace follows. */
static void restart(stream_t *stream)
{
    event_queue_clear(&stream->waiting);
    memset(&stream->history, 0, sizeof stream->history);
    stream->trace = (trace_t){.history = &stream->history};
    *stream->reading->summary.notice = '\0';
    stream->is_restarted = true;
    reading_begin_again(stream->reading);
}

/* False if the line is not one of those that a running program has for the window. */
static bool take_window_line(stream_t *stream)
{
    summary_t *summary = &stream->reading->summary;
    size_t length = strcspn(stream->line, " ");
    const char *rest = stream->line + length + (stream->line[length] == ' ');
    if (!stream->session->options->reply_fd || !is_in_list(stream->line, length, "notice restart"))
        return false;
    if (*stream->line == 'r') {
        restart(stream);
    } else {
        snprintf(summary->notice, sizeof summary->notice, "%.*s", (int)sizeof summary->notice - 1, rest);
        unicode_make_printable(summary->notice);
    }
    return true;
}

static void end_line(stream_t *stream)
{
    error_text_t mistake = {"The line is too long."};
    stream->line[stream->length] = '\0';
    stream->trace.line++;
    if (take_window_line(stream)) {
        stream->has_news = true;
    } else if (trace_has_keyword(stream->line, false)) {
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
    if (stream->failed || stream->session->oled || (stream->is_restarted && !stream->waiting.count))
        return;
    if (stream->waiting.count || stream->session->options->config.panel)
        start(stream);
    else
        stream->failed =
            !fail(stream->error, "%s ended before it had a line of a trace. To view a capture, give it as a file.",
                  stream->session->name);
}

bool stream_follow(stream_t *stream, stream_fn between_reads, void *context, error_text_t *error)
{
    const session_t *session = stream->session;
    const char *path = session->options->input;
    int descriptor =
        is_standard_stream(path) ? platform_copy_descriptor(STDIN_FILENO) : platform_open_without_waiting(path);
    if (descriptor < 0)
        return fail(error, "%s: cannot open: %s", session->name, strerror(errno));
    stream->error = error;
    between_reads(context, true);
    follow(stream, descriptor, between_reads, context);
    close(descriptor);
    return !stream->failed;
}
