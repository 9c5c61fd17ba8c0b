/* --expect-at: goldens that are compared while the program runs. */
#ifndef OLEDEMU_TIMED_GOLDENS_H
#define OLEDEMU_TIMED_GOLDENS_H

#include "frontend/session/session.h"

typedef struct {
    ps_t time_ps;
    const char *path;
} timed_golden_t;

typedef struct {
    timed_golden_t list[MAX_REPEATS]; /* in the order of time */
    unsigned count, compared, failed;
    const timed_golden_t *first_failed;
} timed_goldens_t;

bool timed_goldens_parse(timed_goldens_t *goldens, const options_t *options, error_text_t *error);

/* The latest time that --expect-at names, or 0. */
ps_t timed_goldens_last_ps(const options_t *options);

/* PS_FOREVER if all have been compared. */
ps_t timed_goldens_next_ps(const timed_goldens_t *goldens);

/* Compares the next one with the session's module as it is now, and prints the result. False if it is unusable. */
bool timed_goldens_compare(timed_goldens_t *goldens, const session_t *session, error_text_t *error);

/* Fails the session if a golden did not match, or if the run ended before its time. */
void timed_goldens_judge(const timed_goldens_t *goldens, session_t *session);

#endif
