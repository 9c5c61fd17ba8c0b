/* The fast path that the two serial buses share.
 *
 * Nearly every clock of a capture is a fall, perhaps a move of the data pin, and a rise, with nothing to report. Which
 * clocks have the move is as random as the data, so the decoders take such a clock whole, with no branch on that. They
 * leave any other clock to their edge-by-edge way, which is the definition.
 *
 * They do not note when a clean clock fell or when its data moved. The rules see to it that no interval from there can
 * be too short, so the older times that stay in their place give the same result. */
#ifndef OLEDEMU_WIRE_CLEAN_CLOCK_H
#define OLEDEMU_WIRE_CLEAN_CLOCK_H

#include "emu/event.h"

/* A clock has up to three edges, and the edge after them shows how long it stays high. */
enum { EDGES_TO_JUDGE_A_CLOCK = 4 };

/* What a clock must keep to, for there to be no doubt about it. */
typedef struct {
    uint32_t clock_pin, data_pin;
    uint32_t may_move_at_fall, may_move_at_rise; /* in the same sample as the clock: the data pin, or 0 */
    ps_t high_ps, low_ps, cycle_ps;
    ps_t hold_ps, setup_ps; /* from the fall to a later move of the data pin, and from there to the rise */
} clock_rules_t;

typedef struct {
    const edge_t *fall;
    const edge_t *middle; /* moves no pin but the data pin; or it is the fall again, if there is no such edge */
    const edge_t *rise;
} clock_edges_t;

/* The search for the next clock waits for this. Done on the address, it takes three steps and not six. */
static inline clock_edges_t clock_edges_at(const clock_rules_t *rules, const edge_t *fall)
{
    size_t bytes_less = (fall[1].levels & rules->clock_pin) / (rules->clock_pin / sizeof *fall);
    const edge_t *rise = (const edge_t *)((const char *)(fall + 2) - bytes_less);
    return (clock_edges_t){fall, rise - 1, rise};
}

/* `last_rise` is the edge before the clock, and has the clock pin high. */
static inline bool is_clean_clock(const clock_rules_t *rules, edge_t last_rise, clock_edges_t clock)
{
    ps_t rise_ps = clock.rise->time_ps;
    /* Without a middle edge the hold time is 0. It then wraps around, and so passes with no branch of its own. */
    uint64_t hold_less_one_ps = (uint64_t)(clock.middle->time_ps - clock.fall->time_ps) - 1;
    return ((clock.fall->levels ^ last_rise.levels) & ~rules->may_move_at_fall) == rules->clock_pin &&
           !((clock.middle->levels ^ clock.fall->levels) & ~rules->data_pin) &&
           ((clock.rise->levels ^ clock.middle->levels) & ~rules->may_move_at_rise) == rules->clock_pin &&
           rise_ps - clock.fall->time_ps >= rules->low_ps && rise_ps - clock.middle->time_ps >= rules->setup_ps &&
           rise_ps - last_rise.time_ps >= rules->cycle_ps && clock.rise[1].time_ps - rise_ps >= rules->high_ps &&
           (!rules->hold_ps || hold_less_one_ps >= (uint64_t)rules->hold_ps - 1);
}

#endif
