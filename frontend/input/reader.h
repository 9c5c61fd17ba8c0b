/* How a format is read. A reader is a row of the table in readers.c, with two functions:
 *
 *     static bool sniff(source_t *source)       is this my format? Goes by content, and emits nothing
 *     static void read_file(source_t *source)   source_begin() once, then source_emit() for each event
 *
 * Both start with the text rewound. Every function here that gives a bool gives "go on": false means that the input has
 * failed or the sink has had enough, and the reader then only frees what it holds and returns. The source remembers
 * which it was, and keeps the first failure. A failure during a sniff is forgotten.
 *
 * text.h gives lines, csv.h rows, and number.h exact times. limits.h says how much is too much. */
#ifndef OLEDEMU_INPUT_READER_H
#define OLEDEMU_INPUT_READER_H

#include "emu/text.h"
#include "frontend/common/platform.h"
#include "frontend/input/input.h"
#include "frontend/input/limits.h"

typedef struct text text_t;

typedef struct {
    const char *path;
    const char *name; /* for messages */
    int descriptor;   /* can seek, since a pipe has been spooled */
    uint64_t size;
    bool is_folder;
    text_t *text; /* NULL unless the file is text */
    const input_options_t *options;
    const input_sink_t *sink;
    error_text_t *error;
    bool begun, stopped, failed;
    double fraction_shown;
} source_t;

typedef struct {
    bool is_text; /* it is offered only text */
    bool (*sniff)(source_t *source);
    void (*read)(source_t *source);
} reader_t;

/* In the order in which they are tried; ends with NULL. */
extern const reader_t *const input_readers[];

/* input_read() with another table, which lets a test or a fuzzer aim at one format. */
bool input_read_among(const reader_t *const *readers, const char *path, const input_options_t *options,
                      const input_sink_t *sink, error_text_t *error);

bool source_begin(source_t *source, const input_info_t *info);
bool source_emit(source_t *source, const event_t *event);

/* The text layer calls this by itself. */
void source_progress(source_t *source, double fraction);

/* Reads up to `count` raw bytes, and gives how many there were. A read error fails the source. */
size_t source_bytes(source_t *source, uint64_t offset, void *bytes, size_t count);
bool source_starts_with(source_t *source, const char *magic);

/* Zeroed memory, to be given to free(); or NULL, and the source has failed. */
void *source_allocate(source_t *source, size_t size);

/* Messages start with the place: "name: ", "name:12: " or "name: offset 44: ". A line of 0 is left out.
 * Control characters and broken UTF-8 are made safe for a terminal, so users' bytes can go straight in; keep them
 * short with a precision, as in '%.40s'. */
bool source_fail(source_t *source, const char *format, ...) PRINTF_LIKE(2);
bool source_fail_here(source_t *source, const char *format, ...) PRINTF_LIKE(2); /* at the line last read */
bool source_fail_at_line(source_t *source, uint32_t line, const char *format, ...) PRINTF_LIKE(3);
bool source_fail_at_offset(source_t *source, uint64_t offset, const char *format, ...) PRINTF_LIKE(3);
void source_warn(source_t *source, uint32_t line, const char *format, ...) PRINTF_LIKE(3);

#endif
