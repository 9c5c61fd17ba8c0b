/* The command line, which oledemu, oledemu-view and oledemu-avr share. */
#ifndef OLEDEMU_OPTIONS_H
#define OLEDEMU_OPTIONS_H

#include "emu/inspect.h"
#include "frontend/input/input.h"

#include <stdio.h>

enum { EXIT_FINE, EXIT_FINDINGS, EXIT_UNUSABLE };
typedef int exit_status_t; /* one of those, as main() returns it */

typedef enum {
    VERB_RUN,
    VERB_DECODE,
    VERB_FIX,
    VERB_CONVERT,
    VERB_VIEW,
    VERB_ARDUINO,
    VERB_EXEC,
    VERB_AVR,
    VERB_FIRMWARE,
    VERB_PANELS,
    VERB_RULES,
    VERB_COMPLETIONS,
    VERB_COUNT
} verb_t;

enum { MAX_IGNORED = 64 };
enum { MAX_TAPS = 64 };
enum { MAX_REPEATS = 256 };

/* The values of an option that may be repeated, in the order given. The command that takes it parses them. */
typedef struct {
    const char *values[MAX_REPEATS];
    unsigned count;
} repeated_t;

typedef struct {
    uint16_t x, y;
    ps_t down_ps, up_ps;
} tap_t;

typedef struct {
    verb_t verb; /* VERB_COUNT if there is only --help or --version */
    bool help, version;
    const char *input; /* or the name of a panel or a rule; may be NULL where it is optional */
    char **program;    /* for exec, up to a NULL */

    input_options_t reading;
    oledemu_config_t config; /* what overrides the input; zero leaves a member to it */
    bool has_fill, has_seed, has_oscillator, has_rotation, has_supply;
    ps_t at_ps; /* negative for the end */
    bool no_test_card;
    unsigned reply_fd; /* 0 for none */
    const char *keys;  /* that the window leaves to the program, or NULL */

    /* For the commands that run a program. */
    const char *board, *mcu, *record;
    uint32_t cpu_hz;
    bool view;
    tap_t taps[MAX_TAPS]; /* in the order of time */
    unsigned tap_count;
    repeated_t inputs, serial, expect_at, libraries;

    const char *pixels, *png, *gif, *frames, *json, *junit, *output;
    unsigned scale;
    ps_t average_ps;
    bool quiet, verbose, no_picture, markdown;
    enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } color;

    const char *expect, *diff;
    oledemu_region_t ignored[MAX_IGNORED];
    size_t ignored_count;
    bool update_goldens;
    bool compares_light; /* goldens hold the light that an eye sees, and not the pixels */

    bool allowed[RULE_COUNT];
    unsigned fail_on; /* an oledemu_severity_t, or above them all for never */
} options_t;

/* The options point into argv. */
bool options_parse(int argc, char **argv, options_t *options, error_text_t *error);

/* The traffic comes from a program or firmware that is running, and not from a file. */
bool runs_a_program(const options_t *options);

/* Prints the help of one verb. With VERB_COUNT, it lists the verbs. */
void options_help(FILE *out, verb_t verb);

/* Prints the error on standard error, and gives EXIT_UNUSABLE. */
exit_status_t complain(const error_text_t *error);

#endif
