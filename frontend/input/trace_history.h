/* The last statements of a trace, for `again` to repeat. Start from zero. */
#ifndef OLEDEMU_INPUT_TRACE_HISTORY_H
#define OLEDEMU_INPUT_TRACE_HISTORY_H

#include "emu/host/trace_packer.h"

enum { MAX_STATEMENT_EVENTS = 3 };

typedef struct {
    ps_t step_ps;   /* how far it moved the sum of `at` and `wait` */
    size_t payload; /* the bytes that it listed */
    size_t event_count;
    event_t events[MAX_STATEMENT_EVENTS];
} past_statement_t;

typedef struct {
    uint64_t count;
    past_statement_t statements[TRACE_WINDOW];
} trace_history_t;

/* 1 is the last statement. */
static inline past_statement_t *statement_back(trace_history_t *history, uint64_t distance)
{
    return &history->statements[(history->count - distance) % TRACE_WINDOW];
}

#endif
