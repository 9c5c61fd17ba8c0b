/* A change to the traffic. Changes form a list, in which each one acts on what those before it give. */
#ifndef OLEDEMU_FIX_CHANGE_H
#define OLEDEMU_FIX_CHANGE_H

#include "emu/inspect.h"
#include "frontend/fix/traffic.h"
#include "frontend/session/event_queue.h"

enum { MAX_CHANGES = 32, MAX_SPLICES = 1 << 16 };

/* Some steps are taken out, and some events are put in their place. */
typedef struct {
    uint64_t step, removed;
    size_t first_event, event_count; /* among the change's `inserted` */
    bool follows_previous;           /* they come at once after the step before, and not at the time of this one */
} splice_t;

/* A finding that is to be repaired. */
typedef struct {
    rule_id_t rule;
    oledemu_severity_t severity;
    uint64_t count;
    edit_t edit;
    char message[600];
} fault_t;

typedef struct {
    fault_t fault; /* a new clock or address is read from its edit, and needs no splice */
    splice_t *splices;
    size_t splice_count, splice_room;
    event_queue_t inserted;
    bool is_broken; /* a splice could not be added */

    /* For the reader. */
    moment_t at; /* of the first place that it changes */
    unsigned place_count;
    char words[400]; /* such as "Change 8D 10 to 8D 14" */
    bool clears[RULE_COUNT];
    bool is_in_text; /* the diff has it */
} change_t;

typedef struct {
    change_t items[MAX_CHANGES];
    unsigned count;
} changes_t;

/* Splices are added in the order of their steps. An event goes into the latest splice. */
void change_splice(change_t *change, uint64_t step, uint64_t removed, bool follows_previous);
void change_insert(change_t *change, event_t event);
void change_free(change_t *change);

/* Frees the changes from that index on. */
void changes_truncate(changes_t *changes, unsigned count);

/* Takes one change out of the list, and moves the later ones to suit. It gives false, and does nothing, if a later one
 * acts on what this one put in. changes_put_back() undoes it. */
bool changes_take_out(changes_t *changes, unsigned index, change_t *taken);
void changes_put_back(changes_t *changes, unsigned index, const change_t *taken);

/* The traffic with its first `count` changes. */
typedef struct {
    const traffic_t *traffic;
    const change_t *changes;
    unsigned count;
} version_t;

uint32_t version_clock_hz(version_t version);
bool version_play(version_t version, take_fn take, void *context);

/* The same, with an event for each step. */
bool version_play_steps(version_t version, take_fn take, void *context);

/* Follows the steps that a change gives, and tells which step each one was before. Start from zero. */
typedef struct {
    size_t splice;
    uint64_t step, inserted;
} lineage_t;

#define INSERTED_STEP UINT64_MAX
uint64_t lineage_next(lineage_t *lineage, const change_t *change);

#endif
