/* A spare module, on which versions of the traffic are replayed. */
#ifndef OLEDEMU_FIX_PROVER_H
#define OLEDEMU_FIX_PROVER_H

#include "frontend/fix/change.h"

enum { MAX_FAULTS = 48 };

/* The errors, the warnings, and the notes that other findings follow from, in the order of the findings. */
typedef struct {
    fault_t items[MAX_FAULTS];
    unsigned count;
} faults_t;

typedef struct {
    oledemu_t *oled;
    void *memory, *start; /* the start is a snapshot from before the first event */
    bool wants_test_card;
    bool skips_causes; /* this is faster, where findings are only compared */
    bool is_left_alone[RULE_COUNT];
    uint64_t replays;
} prover_t;

/* Copies a module that has had no event. It gives false if memory is short. */
bool prover_open(prover_t *prover, const oledemu_t *model);
void prover_close(prover_t *prover);

/* Puts the module back at its start, for a caller that replays this version by itself. */
void prover_rewind(prover_t *prover, version_t version);

/* Whether the test card follows the traffic that this module has had, as it would in a session. */
bool prover_draws_test_card(const prover_t *prover, oledemu_t *oled);

/* Replays all of a version, and leaves the module at its end. */
void prover_replay(prover_t *prover, version_t version, faults_t *faults);

/* The number of findings of a rule, and the number of times that they occurred. */
unsigned faults_of_rule(const faults_t *faults, rule_id_t rule);
uint64_t occurrences_of_rule(const faults_t *faults, rule_id_t rule);

/* Whether `faults` has an error of this rule and `earlier` has none. */
bool is_new_error(const faults_t *earlier, const fault_t *fault);

/* Whether nothing in `faults` is new, more severe or more frequent than in `other`. */
bool is_no_worse(const faults_t *faults, const faults_t *other);

#endif
