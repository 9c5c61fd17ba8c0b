/* The recent past of the scan. A sweep is one pass down the glass: a frame, and the short frames that follow it while
 * the host keeps the scan parked on a few rows. A time in which the scan is stopped is one dark sweep. */
#ifndef OLEDEMU_SWEEPS_H
#define OLEDEMU_SWEEPS_H

#include "emu/inspect.h"

/* Pixels are compared in runs of this many. A cycle is looked for over this many sweeps at the most. */
enum { RUN_PIXELS = 8, LONGEST_LAG = 32 };

/* What cycle.c has worked out about a sweep, and need not work out again. Zero is "not yet". */
typedef struct {
    enum { CHANGE_UNKNOWN, CHANGE_NONE, CHANGE_TO_NEW, CHANGE_BACK } change;
    unsigned unlike_pixels[LONGEST_LAG + 1]; /* one more than differ from the sweep that many before it */
    double total;
} comparisons_t;

typedef struct {
    ps_t start_ps, length_ps;
    bool is_parked;    /* it has more than one frame */
    bool is_steered;   /* the host was moving a register back and forth */
    bool differs;      /* its first frame is not like the one before */
    bool is_cut_short; /* by the end of the scan */
    bool is_summed;    /* `light` has been filled in */
    comparisons_t comparisons;
    float top_light[MAX_COMS]; /* what a pixel at the top level would have had in each row, before any fade */
    frame_t first;
    float *light; /* in cd/m2 times picoseconds; read it with sweep_light() */
} sweep_t;

typedef struct sweeps sweeps_t;

/* Each member may be NULL. */
typedef struct {
    void *context;
    scanned_fn frame;
    void (*sweep_ends)(void *context); /* the sweep of age 0 is complete */
} sweeps_listener_t;

struct sweeps {
    oledemu_t *oled;
    const panel_t *panel;
    sweeps_listener_t listener;
    bool follows_always;
    uint64_t count; /* since the last gap */
    unsigned capacity;
    sweep_t *ring;
    float (*lights)[MAX_PIXELS]; /* for each place in the ring. Few of them are ever touched */
    void *block;                 /* that the ring is in */
};

/* Follows the scan, always or only while the picture is modulated. It keeps enough sweeps to find a cycle, or with
 * `keeps_long` for a second. NULL if memory is short. */
sweeps_t *sweeps_new(oledemu_t *oled, bool always, bool keeps_long);
void sweeps_free(sweeps_t *sweeps);

/* The module has been put into another state, so the past is not its own. */
void sweeps_forget(sweeps_t *sweeps);

/* Brings the scan up to the present. It must not be called by a listener. */
void sweeps_catch_up(sweeps_t *sweeps);

static inline unsigned sweeps_kept(const sweeps_t *sweeps)
{
    return sweeps->count < sweeps->capacity ? (unsigned)sweeps->count : sweeps->capacity;
}

/* The newest has age 0. The age must be under sweeps_kept(). */
static inline sweep_t *sweep_at(sweeps_t *sweeps, unsigned age)
{
    return &sweeps->ring[(sweeps->count - 1 - age) % sweeps->capacity];
}

/* An age of 0, or of 1 where the host parks the scan, because the newest sweep then has more frames to come. */
unsigned sweeps_newest_whole(sweeps_t *sweeps);

const float *sweep_light(const sweeps_t *sweeps, sweep_t *sweep);

/* Adds what a pixel at the top level would get in each row, before any fade, in cd/m2 times picoseconds. */
void add_top_light(const sweeps_t *sweeps, const frame_t *frame, float weight, float top_light[MAX_COMS]);

/* The median of the rows that have any light, so that a row on which the scan is parked does not count. */
float usual_top_light(const float top_light[MAX_COMS]);

#endif
