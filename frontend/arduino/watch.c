/* Each run is a process that takes this one for its window. This one passes the trace on to the real window, and the
 * touches and keys back. So a run ends as it does when its window is closed, with its report and its files. */
#include "frontend/arduino/watch.h"

#include "frontend/board/inputs.h"
#include "frontend/common/clock.h"
#include "frontend/common/unicode.h"
#include "frontend/live/viewer.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { RELAY_MS = 5, IDLE_MS = 50, SETTLE_MS = 100, NO_FD = -1 };
#define LOOK_EVERY_S 0.2

typedef struct {
    viewer_t window;
    process_t run;
    int trace_fd, reply_fd; /* to the run, or NO_FD */
    bool has_had_trace;
    exit_status_t status;
} watch_t;

static void notify(watch_t *watch, const char *text)
{
    char *line = new_text("%.*s", (int)strcspn(text, "\r\n"), text);
    unicode_make_printable(line);
    fprintf(watch->window.trace, "\nnotice %.300s\n", line);
    fflush(watch->window.trace);
    free(line);
}

/* The compiler's first error, from the name of its file on. */
static const char *first_error(const build_t *build)
{
    const char *at = build->messages ? strstr(build->messages, "error: ") : NULL;
    while (at && at > build->messages && !strchr("/\n", at[-1]))
        at--;
    return at ? at : build->error.text;
}

static void close_once(int *descriptor)
{
    if (*descriptor != NO_FD)
        close(*descriptor);
    *descriptor = NO_FD;
}

static bool start_run(watch_t *watch, const build_t *build, char **argv)
{
    int trace[2] = {NO_FD, NO_FD}, reply[2] = {NO_FD, NO_FD};
    char *name = *argv;
    *argv = build->program;
    bool has_started = platform_pipe(trace) && platform_pipe(reply) && platform_never_wait_to_write(reply[1]) &&
                       platform_spawn(&watch->run, (const char *const *)argv,
                                      (const int[]){reply[0], STREAM_INHERITED, STREAM_INHERITED, trace[1]});
    *argv = name;
    watch->trace_fd = trace[0];
    watch->reply_fd = reply[1];
    if (!has_started) {
        error_text_t error;
        fail(&error, "%s: %s", build->program, strerror(errno));
        complain(&error);
        close_once(&watch->trace_fd);
        close_once(&watch->reply_fd);
    }
    close_once(&trace[1]);
    close_once(&reply[0]);
    return has_started;
}

static void take_build(watch_t *watch, const build_t *build, char **argv, bool is_rebuild)
{
    watch->status = EXIT_UNUSABLE;
    if (build->has_failed) {
        build_complain(build);
        notify(watch, first_error(build));
    } else if (start_run(watch, build, argv) && is_rebuild) {
        fputs("\nrestart\n", watch->window.trace);
    }
}

static void relay_trace(watch_t *watch)
{
    char piece[1 << 16];
    if (!platform_wait_for_input(watch->trace_fd, RELAY_MS))
        return;
    ssize_t count = platform_read(watch->trace_fd, piece, sizeof piece);
    if (count > 0) {
        watch->has_had_trace = true;
        fwrite(piece, 1, (size_t)count, watch->window.trace);
        fflush(watch->window.trace);
        return;
    }
    close_once(&watch->trace_fd);
    close_once(&watch->reply_fd);
    int status = platform_wait(watch->run);
    watch->status = status > EXIT_UNUSABLE ? EXIT_UNUSABLE : status;
    if (watch->status != EXIT_FINE && !watch->window.closed)
        notify(watch, "The run has ended. The terminal has its report.");
}

static void relay_replies(watch_t *watch)
{
    char piece[256];
    if (!platform_wait_for_input(watch->window.reply_fd, watch->trace_fd == NO_FD ? IDLE_MS : 0))
        return;
    ssize_t count = platform_read(watch->window.reply_fd, piece, sizeof piece);
    watch->window.closed = count <= 0;
    if (count > 0 && watch->reply_fd != NO_FD)
        platform_write(watch->reply_fd, piece, (size_t)count);
}

static void end_run(watch_t *watch)
{
    close_once(&watch->reply_fd);
    while (watch->trace_fd != NO_FD)
        relay_trace(watch);
}

/* An editor may save a file in several steps. A build that cannot even find the sketch watches what the last did. */
static void rebuild(watch_t *watch, build_t *build, char **argv)
{
    build_t old = *build;
    end_run(watch);
    notify(watch, "Compiling...");
    platform_sleep_ms(SETTLE_MS);
    bool is_built = build_sketch(build, old.options);
    EACH_TEXT (path, &old.inputs.files)
        if (!is_built && !texts_have(&build->inputs.files, path))
            record_add_file(&build->inputs, path, INT64_MAX);
    build_free(&old);
    take_build(watch, build, argv, true);
}

static bool open_window(watch_t *watch, const build_t *build, error_text_t *error)
{
    const board_t *board = &build->target.board;
    options_t options = *build->options;
    char keys[KEY_LIST_BYTES];
    inputs_list_keys(board, keys);
    options.keys = *keys ? keys : NULL;
    if (!options.config.panel && *board->display.panel)
        options.config.panel = board->display.panel;
    return viewer_open(&watch->window, &options, error) && viewer_lend(error);
}

exit_status_t watch_sketch(build_t *build, char **argv)
{
    watch_t watch = {.trace_fd = NO_FD, .reply_fd = NO_FD};
    error_text_t error;
    if (!open_window(&watch, build, &error))
        return complain(&error);
    take_build(&watch, build, argv, false);
    for (double looked_s = monotonic_s(); !watch.window.closed;) {
        if (watch.trace_fd != NO_FD)
            relay_trace(&watch);
        if (watch.trace_fd == NO_FD && !build->has_failed && !watch.has_had_trace && watch.status == EXIT_UNUSABLE)
            break; /* the options are wrong, and saving the sketch cannot mend that */
        relay_replies(&watch);
        if (monotonic_s() - looked_s < LOOK_EVERY_S)
            continue;
        if (record_has_changed(&build->inputs))
            rebuild(&watch, build, argv);
        looked_s = monotonic_s();
    }
    end_run(&watch);
    return viewer_close(&watch.window, watch.window.closed) ? watch.status : EXIT_UNUSABLE;
}
