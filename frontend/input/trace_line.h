/* Parses one line of a .oled trace, for the file reader, the debugger's prompt and a live pipe alike.
 * docs/trace-format.md describes the statements. */
#ifndef OLEDEMU_INPUT_TRACE_LINE_H
#define OLEDEMU_INPUT_TRACE_LINE_H

#include "emu/event.h"
#include "frontend/common/error.h"
#include "frontend/input/trace_history.h"

/* What the lines so far have said. Start from zero; or, to go on with a module that is already running, from its
 * `config`, its `time_ps` and `has_events`, so that no line can change what it was made with. */
typedef struct {
    oledemu_config_t config;
    char panel[1024];
    uint32_t line;            /* the caller's, to be put in the events */
    ps_t time_ps;             /* the sum of `at` and `wait` */
    uint64_t byte_count;      /* a statement that `again` repeats counts as one more */
    trace_history_t *history; /* the caller's; without it, `again` is refused */
    bool has_events, has_i2c, has_other_bus;
    bool board_has_other_rails; /* a `rail` line does not make its rail start off */
} trace_t;

/* Changes the text. A line with a mistake emits nothing and leaves the trace as it was, and the error has the cause
 * but no place. With a null `emit` the line is only checked and counted. */
bool trace_parse_line(trace_t *trace, char *text, event_fn emit, void *context, error_text_t *error);

/* The module that the lines so far describe. Its `panel` points into the trace. */
oledemu_config_t trace_config(const trace_t *trace);

/* The first word of the text is a statement's keyword, or with `partly` the start of one. */
bool trace_has_keyword(const char *text, bool partly);

#endif
