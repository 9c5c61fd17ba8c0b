/* The repair of one input: it is read once, and then the search replays its bytes. docs/fix.md describes it. */
#ifndef OLEDEMU_FIX_REPAIR_H
#define OLEDEMU_FIX_REPAIR_H

#include "frontend/fix/prover.h"
#include "frontend/session/session.h"

typedef struct {
    session_t session; /* its module has had the input as it is, edges and all */
    traffic_t traffic;
    prover_t prover;
    changes_t changes;
    faults_t left;
    bool has_hit_limit;
    bool is_decoded; /* the bytes came from edges */

    /* The rules whose findings come from the edges, and those that only a replay of the bytes alone would give. */
    bool needs_edges[RULE_COUNT], is_artefact[RULE_COUNT];

    /* While the input is read. */
    bool has_started, lacks_memory;
    ps_t given_time_ps;
} repair_t;

/* It gives NULL if memory is short. The caller may then set `name` and `silent` in the session. */
repair_t *repair_new(const options_t *options);
void repair_free(repair_t *repair);

/* Reads options->input. It gives false if the input is unusable. */
bool repair_read(repair_t *repair, error_text_t *error);

/* Searches for the changes, once the input has been read. */
void repair_search(repair_t *repair);

/* Does both. */
bool repair_run(repair_t *repair, error_text_t *error);

static inline version_t repaired_version(const repair_t *repair)
{
    return (version_t){&repair->traffic, repair->changes.items, repair->changes.count};
}

/* The module that the repaired traffic is for. It points into the repair. */
oledemu_config_t repair_config(const repair_t *repair);

/* Replays the repaired traffic, and lists the findings that are left, with those of the edges first. */
enum { MAX_LEFT = 2 * RULE_COUNT };
size_t repair_list_left(repair_t *repair, const oledemu_finding_t *left[MAX_LEFT]);

/* Writes the repaired traffic as a trace, whole or not at all. */
bool repair_write(const repair_t *repair, const char *path, error_text_t *error);

/* Lists the changes in the order of their places in the input. */
void sort_changes(const changes_t *changes, const change_t *sorted[MAX_CHANGES]);

/* "Line 15: Change 8D 10 to 8D 14." */
void describe_change(const repair_t *repair, const change_t *change, char *text, size_t size);

#endif
