/* Chooses how to read a capture. Names and movement propose a wiring. Unless the bytes that it gives are plainly a
 * display's, the other plausible wirings are decoded too, and the one whose bytes fit a controller best is taken. */
#ifndef OLEDEMU_EDGES_READING_H
#define OLEDEMU_EDGES_READING_H

#include "frontend/input/edges/detect.h"
#include "frontend/input/edges/fit.h"
#include "frontend/input/edges/glitches.h"

typedef struct {
    wiring_t wiring;
    size_t start; /* the index of the change that is taken as the initial state */
    fit_t fit;
    int points;           /* those of the fit, with what the names and the framing add */
    bool is_sure;         /* seeing more of the capture would not change it */
    bool begins_late;     /* the firmware was already running when the capture began */
    channels_t other_cs;  /* selects a second display */
    channels_t own_reset; /* is named like RES#, but is not the display's */
    glitch_filter_t glitches;
} reading_t;

/* Working memory. */
typedef struct {
    command_cache_t commands;
    traffic_t traffic; /* of the reading that was chosen last */
} scratch_t;

/* Completes what --pins began. The bus stays OLEDEMU_DIRECT if there is none. */
reading_t choose_reading(const evidence_t *evidence, const wiring_t *given, scratch_t *scratch);

static inline bool is_display(const reading_t *reading)
{
    return reading->fit.kind >= FIT_MISDRIVEN;
}

/* The steps of it. In side_pins.c: RES# and the rails, and which way up they are. */
void connect_side_pins(const evidence_t *evidence, reading_t *reading, const traffic_t *traffic);

/* In ends.c. Gives how many ways a capture's first byte may be cut, and in `starts` the index of the change from which
 * each gives whole bytes, the likeliest first. */
enum { MOST_ALIGNMENTS = 9 };
size_t find_alignments(const window_t *window, const wiring_t *wiring, size_t starts[MOST_ALIGNMENTS]);

bool begins_late(const window_t *window, const reading_t *reading, const traffic_t *traffic);

/* The index of the change from which a capture that begins late has whole commands, and pixels with a known place. */
size_t start_of_whole_commands(const window_t *window, const reading_t *reading, const traffic_t *traffic);

/* Whether the host was still sending when the capture ended. The window is the capture's last changes. */
bool ends_early(const window_t *window, const wiring_t *wiring);

#endif
