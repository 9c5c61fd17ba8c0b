/* Writes events as a .oled trace that replays to the same events. docs/trace-format.md has the format. */
#ifndef OLEDEMU_TRACE_WRITER_H
#define OLEDEMU_TRACE_WRITER_H

#include "emu/event.h"

#include <stdio.h>

/* Room for the longest transfer that fits on one `i2c` line; a longer one is written in pieces. */
enum { TRACE_TRANSFER_BYTES = 32768 };

typedef struct {
    FILE *file;
    ps_t time_ps, end_ps;
    ps_t pause_ps; /* bytes that are closer than this share a line, and the time of its first */
    bool on_i2c;

    /* What has been gathered for the next line. */
    event_kind_t kind;
    bool is_open, in_pieces, nacked, has_answer;
    uint32_t value;
    bool read;
    ps_t last_ps;
    size_t count;
    uint8_t bytes[TRACE_TRANSFER_BYTES];
} trace_writer_t;

/* Writes the heading. `panel` may be NULL. With a pause of 0, every time is kept exactly. */
void trace_writer_begin(trace_writer_t *writer, FILE *file, const char *panel, const oledemu_config_t *config,
                        ps_t pause_ps);

/* An event_fn. It takes any event but EVENT_EDGES, which the caller decodes first. */
void trace_writer_event(void *context, const event_t *event);

/* Writes out what has been gathered. */
void trace_writer_flush(trace_writer_t *writer);

/* False if anything could not be written. The file stays open. */
bool trace_writer_end(trace_writer_t *writer);

#endif
