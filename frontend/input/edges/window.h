/* A capture's channels, and the stretch at its start that is studied to find the bus. */
#ifndef OLEDEMU_EDGES_WINDOW_H
#define OLEDEMU_EDGES_WINDOW_H

#include "emu/event.h"
#include "frontend/input/limits.h"

/* A set of channels, or their levels: a bit each. */
typedef uint64_t channels_t;
enum { NO_CHANNEL = -1 };

static inline channels_t channel_bit(int channel)
{
    return channel < 0 ? 0 : (channels_t)1 << channel;
}

/* Removes the lowest channel from a set that is not empty. */
static inline int take_channel(channels_t *set)
{
    int channel = __builtin_ctzll(*set);
    *set &= *set - 1;
    return channel;
}

typedef struct {
    char name[64];
    char scope[128];    /* in a VCD, such as "bench.display" */
    unsigned number;    /* as the program that wrote the file counts */
    uint32_t saved_pin; /* what an analyzer saved in the file takes it for */
} channel_t;

typedef struct {
    ps_t time_ps;
    channels_t levels;
} change_t;

/* The first change is the initial state. */
typedef struct {
    const change_t *changes;
    size_t count;
    ps_t end_ps;
} window_t;

typedef struct {
    ps_t longest_pause_ps;
    uint32_t toggles;
    bool idles_high;
    bool is_periodic; /* like PWM or a blinking LED */
    bool runs_freely; /* periodic, fast and always there, like a system clock */
} activity_t;

void measure_activity(const window_t *window, activity_t activity[LIMIT_CHANNELS]);

/* The index of the last change at or before that time, or 0. */
size_t window_index_at(const window_t *window, ps_t time_ps);

/* The sample period that the times suggest, also where they were rounded, as at 24 MHz. 0 if nothing changes. */
ps_t find_time_grid(const window_t *window);

#endif
