/* Slices an oscilloscope's volts into levels, and measures what the levels leave out. A channel is read twice: first to
 * find its two levels, and then to slice it. Start from zero. */
#ifndef OLEDEMU_EDGES_VOLTS_H
#define OLEDEMU_EDGES_VOLTS_H

#include "emu/event.h"

enum { VOLT_BINS = 2048, EDGES_MEASURED = 63 };

typedef struct {
    ps_t lengths_ps[EDGES_MEASURED];
    unsigned count;
} edge_lengths_t;

typedef struct {
    uint32_t histogram[VOLT_BINS];
    int32_t low_mv, high_mv; /* the same if the channel does not move */

    bool has_sample, level;
    int32_t last_mv;
    ps_t last_ps;
    ps_t left_ps;  /* when it last left the band around a level */
    bool was_high; /* which level that was */
    edge_lengths_t rises, falls;
} slicer_t;

void slicer_survey(slicer_t *slicer, int32_t millivolts);
void slicer_find_levels(slicer_t *slicer);
bool slicer_slice(slicer_t *slicer, ps_t time_ps, int32_t millivolts);

/* What has been measured so far. False if the channel holds only 0 and 1, which are not volts. */
bool slicer_signal(const slicer_t *slicer, uint32_t pin, pin_signal_t *signal);

#endif
