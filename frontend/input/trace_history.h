/* The last statements of a trace, for `again` to repeat. Start from zero. */
#ifndef OLEDEMU_INPUT_TRACE_HISTORY_H
#define OLEDEMU_INPUT_TRACE_HISTORY_H

#include "emu/host/trace_packer.h"
#include "frontend/input/trace_words.h"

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

/* An `again` statement. */
typedef struct {
    uint32_t line; /* to be put in the events */
    uint32_t distance, count;
    const char *byte_list; /* takes the place of the bytes that the repeated statements had */
} again_t;

void history_add(trace_history_t *history, ps_t step_ps, size_t payload, const event_t *events, size_t event_count);

/* Takes the words after the keyword, in a trace that has reached `time_ps`. A null history refuses them. */
bool history_parse_again(const trace_history_t *history, line_words_t *words, ps_t time_ps, again_t *again);

/* Emits the statements again, unless `emit` is null, and moves the time. Gives their bytes, and one more for each. */
uint64_t history_repeat(trace_history_t *history, const again_t *again, ps_t *time_ps, event_fn emit, void *context);

#endif
