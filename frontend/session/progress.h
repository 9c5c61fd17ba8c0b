/* A line on standard error for a reading that takes a while, if that is a terminal. Start from zero. */
#ifndef OLEDEMU_PROGRESS_H
#define OLEDEMU_PROGRESS_H

#include <stdbool.h>

typedef struct {
    double next_s;
    bool shown;
} progress_t;

void progress_show(progress_t *progress, double fraction);
void progress_clear(progress_t *progress);

#endif
