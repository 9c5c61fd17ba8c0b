/* The program and all that descends from it, orphans included. */
#ifndef OLEDEMU_LINUX_PROGRAM_H
#define OLEDEMU_LINUX_PROGRAM_H

#include "frontend/linux/folder.h"

#include <signal.h>
#include <stdio.h>

enum { MAX_PIDS = 1024 };

typedef struct {
    pid_t pids[MAX_PIDS];
    size_t count;
} pid_list_t;

typedef struct {
    pid_t pid;
    int signal_fd; /* readable when program_is_over() may have news */
    sigset_t old_mask;
    pid_list_t strangers; /* children that this process had before, such as the window */
    bool has_exited;
    int status;       /* from waitpid() */
    int interruption; /* the signal that told us to stop, or 0 */
} program_t;

bool program_start(program_t *program, char **words, const folder_t *folder, FILE *console, error_text_t *error);
bool program_is_over(program_t *program);

/* No thread is running or about to. */
bool program_is_idle(const program_t *program);

/* Kills whatever is left, and gives the number of processes that that was. */
unsigned program_end(program_t *program);

#endif
