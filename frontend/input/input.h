/* Turns a file of any format into a stream of events. */
#ifndef OLEDEMU_INPUT_H
#define OLEDEMU_INPUT_H

#include "controllers/controller.h"
#include "emu/event.h"
#include "frontend/common/error.h"

enum { MAX_DEFINITIONS = 64, MAX_INCLUDE_FOLDERS = 16 };

typedef struct {
    oledemu_bus_t bus;        /* --bus; OLEDEMU_DIRECT leaves it to the file */
    const char *pins;         /* --pins, as typed, or NULL */
    ps_t resolution_ps;       /* --resolution; negative leaves it to the file */
    const char *entry;        /* --entry: the function or array of init code to read, or NULL */
    unsigned width, height;   /* of --panel, or 0: for init code that leaves the display's size open */
    const controller_t *chip; /* likewise, or NULL: for a list of bytes that leaves D/C# open */
    settings_t recommended;   /* what the init of --panel sets, if there is a chip */

    /* For captures. */
    uint64_t rate_hz;   /* --rate; 0 leaves it to the file */
    bool is_for_module; /* the traffic must be for a display, and an unfinished start is left out */
    bool assumes_init;  /* --assume-init */

    /* For init code: -D NAME=VALUE and -I DIR, as typed. */
    const char *definitions[MAX_DEFINITIONS], *include_folders[MAX_INCLUDE_FOLDERS];
    size_t definition_count, include_folder_count;

    const struct advisor *advisor; /* is told which options the messages advise, unless it is NULL */
} input_options_t;

/* What is known before the first event. Its strings and signals are good only during begin(). */
typedef struct {
    const char *format;          /* such as "sigrok session" */
    const char *choices;         /* what was detected, in words ("I2C, scl=D0 sda=D1, by how they move"), or NULL */
    oledemu_config_t config;     /* what the file says of itself; `panel` is NULL if it names none */
    bool is_code;                /* init code: it has no picture of its own, so a test card follows it */
    const pin_signal_t *signals; /* what a capture of volts shows of its pins */
    size_t signal_count;
} input_info_t;

/* begin() and event() give false to stop the reading, which is no failure. The other two may be NULL. */
typedef struct {
    void *context;
    bool (*begin)(void *context, const input_info_t *info);
    bool (*event)(void *context, const event_t *event);
    void (*warn)(void *context, const char *text); /* the file is usable, but has lost something; may precede begin() */
    void (*progress)(void *context, double fraction);
} input_sink_t;

/* `path` is a file, a folder of channel files, or "-" for standard input. On success begin() was called once. */
bool input_read(const char *path, const input_options_t *options, const input_sink_t *sink, error_text_t *error);

#endif
