/* An input that has been read, as a list of commands and a module that can be taken to any place in it. */
#ifndef OLEDEMU_WEB_TIMELINE_H
#define OLEDEMU_WEB_TIMELINE_H

#include "frontend/fix/repair.h"
#include "frontend/web/rows.h"

enum { TIMELINE_CHECKPOINTS = 32, TIMELINE_BINS = 400 };

typedef struct {
    moment_t at;
    traffic_cursor_t cursor;
    void *snapshot;
} timeline_checkpoint_t;

typedef struct {
    command_rows_t rows;
    moment_t end;
    bool bytes_take_time;
    uint32_t activity[TIMELINE_BINS]; /* the steps in each equal part of the time */

    oledemu_t *oled;
    sweeps_t *sweeps;
    moment_t place; /* its time may lie inside a byte, or past the end */

    void *memory;
    traffic_t traffic; /* each event has its own time, so no wait is kept */
    traffic_cursor_t cursor;
    size_t bytes_done; /* of the event at the cursor */
    timeline_checkpoint_t checkpoints[TIMELINE_CHECKPOINTS];
    unsigned checkpoint_count;
} timeline_t;

/* It replays what repair_read() has kept, and is then at the start. It gives NULL if memory is short. */
timeline_t *timeline_new(const repair_t *repair);
void timeline_free(timeline_t *timeline);

void timeline_go_to_time(timeline_t *timeline, ps_t time_ps);

/* Goes to where that many rows are complete. */
void timeline_go_past_rows(timeline_t *timeline, size_t count);

#endif
