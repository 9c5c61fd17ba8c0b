#include "frontend/live/viewer.h"

#include "emu/text.h"
#include "frontend/common/companion.h"
#include "frontend/input/trace_line.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { REPLY_FD = 3, BORROWED_TRACE_FD = 3 };

#define LENT_VARIABLE "OLEDEMU_WINDOW_IS_LENT"

/* The rest of what describes the module is in the trace's heading. */
static int spawn_window(viewer_t *viewer, const char *path, const options_t *options, int trace_fd, int reply_fd)
{
    words_t scale = words_of("%u", options->scale);
    const char *words[12] = {path, "view", "-", "--reply-fd", "3", "--scale", scale.text}, **next = words + 7;
    if (options->config.panel) {
        *next++ = "--panel";
        *next++ = options->config.panel;
    }
    if (options->keys) {
        *next++ = "--keys";
        *next++ = options->keys;
    }
    const int streams[PROCESS_STREAMS] = {trace_fd, STREAM_INHERITED, STREAM_INHERITED, [REPLY_FD] = reply_fd};
    return platform_spawn(&viewer->process, words, streams) ? 0 : errno;
}

bool viewer_lend(error_text_t *error)
{
    return platform_set_variable(LENT_VARIABLE, "1") || fail(error, "--view: %s", strerror(errno));
}

static bool borrow(viewer_t *viewer, error_text_t *error)
{
    *viewer = (viewer_t){.trace = fdopen(BORROWED_TRACE_FD, "wb"), .reply_fd = STDIN_FILENO, .is_borrowed = true};
    return viewer->trace || fail(error, "--view: %s", strerror(errno));
}

bool viewer_open(viewer_t *viewer, const options_t *options, error_text_t *error)
{
    char path[PATH_MAX];
    int trace[2], reply[2];
    if (getenv(LENT_VARIABLE))
        return borrow(viewer, error);
    if (!find_companion("oledemu-view" PROGRAM_SUFFIX, path))
        return fail(error, "--view: oledemu-view was not built, because SDL2, SDL2_ttf or fontconfig was missing");
    if (!platform_pipe(trace) || !platform_pipe(reply))
        return fail(error, "--view: %s", strerror(errno));
    int code = spawn_window(viewer, path, options, trace[0], reply[1]);
    close(trace[0]);
    close(reply[1]);
    viewer->trace = code ? NULL : fdopen(trace[1], "wb");
    if (!viewer->trace) {
        close(trace[1]);
        close(reply[0]);
        return fail(error, "%s: %s", path, strerror(code ? code : ENOMEM));
    }
    platform_survive_closed_pipes();
    viewer->reply_fd = reply[0];
    return true;
}

static void keep_event(void *context, const event_t *event)
{
    *(event_t *)context = (event_t){.kind = event->kind, .x = event->x, .y = event->y};
}

/* A line is a touch as a trace has it, or like "key-down Left" or "key-up Left". */
static bool parse_reply(viewer_t *viewer, viewer_reply_t *reply)
{
    trace_t trace = {.has_events = true};
    error_text_t error;
    viewer->line[viewer->line_length] = '\0';
    viewer->line_length = 0;
    *reply = (viewer_reply_t){.touch.kind = EVENT_WAIT};
    reply->is_down = sscanf(viewer->line, "key-down %31s", reply->key) == 1;
    if (reply->is_down || sscanf(viewer->line, "key-up %31s", reply->key) == 1)
        return true;
    return trace_parse_line(&trace, viewer->line, keep_event, &reply->touch, &error) &&
           (reply->touch.kind == EVENT_TOUCH || reply->touch.kind == EVENT_TOUCH_UP);
}

bool viewer_take_reply(viewer_t *viewer, viewer_reply_t *reply)
{
    char letter;
    ssize_t count = -1;
    while (platform_wait_for_input(viewer->reply_fd, 0) && (count = platform_read(viewer->reply_fd, &letter, 1)) > 0) {
        if (letter == '\n' && parse_reply(viewer, reply))
            return true;
        if (letter != '\n' && viewer->line_length + 1 < sizeof viewer->line)
            viewer->line[viewer->line_length++] = letter;
    }
    viewer->closed |= count == 0;
    return false;
}

bool viewer_close(viewer_t *viewer, bool linger)
{
    if (!viewer->trace)
        return true;
    if (!linger && !viewer->is_borrowed)
        platform_kill(viewer->process);
    fclose(viewer->trace);
    viewer->trace = NULL;
    if (viewer->is_borrowed)
        return true;
    /* Touches go nowhere now, but a full pipe would freeze the window. */
    char unwanted[256];
    while (linger && platform_read(viewer->reply_fd, unwanted, sizeof unwanted) > 0)
        continue;
    close(viewer->reply_fd);
    int status = platform_wait(viewer->process);
    return !linger || status == 0;
}
