/* The debugger's window as a process of its own, which reads a trace and answers with the finger and keys. */
#ifndef OLEDEMU_VIEWER_H
#define OLEDEMU_VIEWER_H

#include "frontend/common/platform.h"
#include "frontend/session/options.h"

typedef struct {
    process_t process;
    FILE *trace; /* its standard input; NULL if there is no window */
    int reply_fd;
    bool closed;
    bool is_borrowed; /* the process that started this one has the window */
    char line[64];
    size_t line_length;
} viewer_t;

/* A key of the program's, or with an empty `key` a touch. */
typedef struct {
    char key[32];
    bool is_down;
    event_t touch;
} viewer_reply_t;

bool viewer_open(viewer_t *viewer, const options_t *options, error_text_t *error);

/* In the programs that this one starts from now on, viewer_open() opens no window. They write the trace to their
 * descriptor 3, and read the replies from their standard input. */
bool viewer_lend(error_text_t *error);

/* Gives the next reply that has come, and does not wait for one. */
bool viewer_take_reply(viewer_t *viewer, viewer_reply_t *reply);

/* Ends the trace. With `linger`, the window stays until the user closes it. False if it failed. */
bool viewer_close(viewer_t *viewer, bool linger);

#endif
