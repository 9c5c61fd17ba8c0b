/* Writes events as a .oled trace that replays to the same events. docs/trace-format.md has the format. */
#ifndef OLEDEMU_TRACE_WRITER_H
#define OLEDEMU_TRACE_WRITER_H

#include "emu/host/trace_packer.h"

/* Room for the longest transfer that fits on one `i2c` line; a longer one is written in pieces. */
enum { TRACE_TRANSFER_BYTES = 32768 };

typedef struct {
    FILE *file;
    ps_t time_ps;   /* the sum of the `at` and `wait` statements so far */
    ps_t waited_ps; /* time has moved on to here, which is written only when something follows */
    ps_t pause_ps;  /* bytes that are closer than this share a line, and the time of its first */
    bool on_i2c, has_news;
    trace_packer_t packer;

    /* What has been gathered for the next line. */
    event_kind_t kind;
    bool is_open, in_pieces, has_answer;
    uint32_t value;
    bool read;
    ps_t last_ps;
    size_t count;
    uint8_t bytes[TRACE_TRANSFER_BYTES];
} trace_writer_t;

/* Writes the heading. `panel` may be NULL. With a pause of 0, every time is kept exactly, and repeats
 * are packed. */
void trace_writer_begin(trace_writer_t *writer, FILE *file, const char *panel, const oledemu_config_t *config,
                        ps_t pause_ps);

/* An event_fn. It takes any event but EVENT_EDGES, which the caller decodes first. */
void trace_writer_event(void *context, const event_t *event);

/* Makes the file a whole trace of the events so far. */
void trace_writer_flush(trace_writer_t *writer);

/* False if anything could not be written. The file stays open. */
bool trace_writer_end(trace_writer_t *writer);

#endif
