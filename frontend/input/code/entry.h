/* Finds where the init is in a file: its loose statements, a function, or an array. */
#ifndef OLEDEMU_CODE_ENTRY_H
#define OLEDEMU_CODE_ENTRY_H

#include "frontend/input/code/interpreter.h"
#include "frontend/input/code/sense.h"

/* Leaves the init's steps in the program, and what was chosen in `choices`, in words. Gives false, with no choice made,
 * if there is no whole init but the program has a closed guard. */
bool read_entry(program_t *program, const node_t *top, char *choices, size_t choices_size);

/* ---- candidates.c: everything that could be the init is tried, to see what it sends ---- */

typedef enum { RANK_OTHER, RANK_CONFIGURATION, RANK_INIT, RANK_MAIN } rank_t;

typedef struct candidate {
    symbol_t *name;       /* NULL for the loose statements */
    function_t *function; /* NULL for an array */
    symbol_t *class_name; /* of which it is a method; that may inherit it */
    rank_t rank;
    const value_t *argument; /* for its parameters, or NULL */

    bool sends, has_failed;
    bool is_whole; /* it sets enough to be a whole init */
    sense_t sense;
    size_t flaws; /* gaps, and bytes that make no sense */
    size_t bytes;
    uint32_t hash;
    const struct candidate *caller; /* the best of those that it is a part of */
    bool is_base;                   /* a subclass has a candidate that sends */
    bool is_used;                   /* a function reads this array, and may change it */
    struct candidate *next;
} candidate_t;

typedef struct {
    program_t *program;
    const node_t *top;
    const struct allocation *mark; /* what an attempt allocates comes after it */
    size_t first_step;
    bool directives_took_panel;
    candidate_t loose; /* the loose statements, and the head of the list of candidates */
    interpreter_t interpreter;
} search_t;

/* In entry.c: whether a function that has been tried leaves nothing to wish for, so that the rest need not be. */
bool has_sure_init(const search_t *search);

/* Lists the candidates and tries them. */
void try_candidates(search_t *search);
void try_candidate(search_t *search, candidate_t *candidate);

/* Reads these in turn, and leaves their steps. Gives whether they send a command. */
bool attempt(search_t *search, candidate_t *const *entries, size_t count);

#endif
