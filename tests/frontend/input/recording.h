/* Reads an input and keeps what came of it, as text that a test can compare. */
#ifndef OLEDEMU_TESTS_RECORDING_H
#define OLEDEMU_TESTS_RECORDING_H

#include "frontend/input/input.h"

typedef struct {
    bool succeeded;
    error_text_t error;
    char format[64], choices[1024], panel[256], warnings[4096];
    oledemu_config_t config;
    char events[1 << 16]; /* all but the edges, as "cmd AE 80; @1500 start 3C; send 00; stop; " with times in ps */
    uint32_t mask;
    ps_t end_ps;
    size_t edge_count;
    edge_t edges[1 << 20];
} recording_t;

/* Each is good until the next call. `options` may be NULL. */
const recording_t *record_file(const char *path, const input_options_t *options);
const recording_t *record_text(const char *text);

/* The text must be refused, with a message that holds `mention`. */
void assert_refused(const char *text, const char *mention);

/* Like record_text(), and the test fails if the text is refused. */
const recording_t *read_well(const char *text);

#endif
