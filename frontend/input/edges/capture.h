/* The stage that every edge format feeds. A reader names the channels and adds their changes. The stage holds the
 * first of those back until it has found the bus, and from then on passes them to the sink as edges of pins. */
#ifndef OLEDEMU_EDGES_CAPTURE_H
#define OLEDEMU_EDGES_CAPTURE_H

#include "frontend/input/edges/volts.h"
#include "frontend/input/edges/wiring.h"
#include "frontend/input/reader.h"

typedef struct stage stage_t;

/* A sample period, such as the 41666 and 2/3 ps of 24 MHz. */
typedef struct {
    ps_t whole_ps;
    double rest_ps;
    bool has_rest;
} timebase_t;

static inline ps_t sample_time(timebase_t timebase, uint64_t sample)
{
    ps_t time_ps = (ps_t)sample * timebase.whole_ps;
    return timebase.has_rest ? time_ps + (ps_t)((double)(int64_t)sample * timebase.rest_ps) : time_ps;
}

typedef struct {
    source_t *source;
    const char *format;
    channel_table_t channels;

    /* What the file says of itself, if anything. Set these before the first change. */
    oledemu_bus_t bus;
    char panel[256];
    bool is_design;  /* a simulated circuit */
    bool is_untimed; /* its times give only the order of things */
    uint64_t rate_hz;
    const slicer_t *slicers; /* one for each channel, if the file holds volts */
    ps_t longest_step_ps;    /* between two samples of volts, at an edge */

    channels_t watched; /* changes of the others need not be added */
    timebase_t timebase;
    double time_scale; /* the file's rate over --rate, if there are both; else 0 */
    uint64_t last_sample;
    bool has_ended;
    change_t *next, *limit;
    stage_t *stage;
} capture_t;

/* NULL if the source has failed. */
capture_t *capture_new(source_t *source, const char *format);

/* Ends the capture at that time, unless the source has failed or stopped, and frees it. Takes NULL. */
void capture_end(capture_t *capture, ps_t end_ps);

/* `index` is its bit in the levels. Without a name it is "D" and its number. */
channel_t *capture_name_channel(capture_t *capture, int index, unsigned number, const char *name);

/* For a format that counts samples. With 0, it takes --resolution, or else warns that the times are made up. --rate
 * overrides both. */
void capture_set_rate(capture_t *capture, uint64_t rate_hz);

/* For a format that has times and also names its rate: corrects a time for --rate. False if it passes the limit. */
bool capture_correct_time(const capture_t *capture, ps_t *time_ps);

/* Fails the source if that sample lies past the limit of time. */
bool capture_check_length(capture_t *capture, uint64_t samples);

static inline ps_t capture_time(const capture_t *capture, uint64_t sample)
{
    return sample_time(capture->timebase, sample);
}

bool capture_drain(capture_t *capture);

/* The levels from this time on. Times run from 0 to PS_LIMIT and never repeat; the first gives the initial state. */
static inline bool capture_add(capture_t *capture, ps_t time_ps, channels_t levels)
{
    *capture->next++ = (change_t){time_ps, levels};
    return capture->next < capture->limit || capture_drain(capture);
}

#endif
