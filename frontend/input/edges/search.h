/* The state of one choice among readings, which reading.c, weigh.c and alternatives.c share. */
#ifndef OLEDEMU_EDGES_SEARCH_H
#define OLEDEMU_EDGES_SEARCH_H

#include "frontend/input/edges/reading.h"

enum {
    LEAD_TO_OVERRULE = 4, /* the proposal stays unless another reading has this many points more */
    CONTROL_PINS = OLEDEMU_PIN_CS | OLEDEMU_PIN_DC,
};

typedef struct {
    const evidence_t *evidence;
    const wiring_t *given;
    scratch_t *scratch;
    channels_t candidates; /* those that the alternatives may use */
    reading_t proposal, best;
    int points_with_cs[LIMIT_CHANNELS]; /* of the best display that each channel selects, or 0 */
    size_t changes_spent;
} search_t;

/* Decodes up to about `most_bytes` with that wiring, at its best alignment, and leaves them in the scratch memory. */
reading_t weigh(search_t *search, const wiring_t *wiring, size_t most_bytes);

/* The same for a reading whose start is settled, on any window. */
void weigh_from_start(const search_t *search, const window_t *window, reading_t *reading, size_t most_bytes);

/* A display beats what is no display. Otherwise `one` needs `lead` points more. */
bool is_better(const reading_t *one, const reading_t *other, int lead);

/* The channel has the pin's name. */
bool has_label(const evidence_t *evidence, int channel, uint32_t pin);

/* Replaces the best reading with any plausible one that is better. */
void search_alternatives(search_t *search);

#endif
