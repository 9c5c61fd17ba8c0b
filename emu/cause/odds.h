/* How unlikely an explanation is, in points. The search takes the explanation with the fewest.
 *
 * The points of an explanation are those of its slips, of the findings that are left when the slips are undone, and of
 * what is still odd about the commands. They are chosen by judgement, and only their order and rough size matter. */
#ifndef OLEDEMU_CAUSE_ODDS_H
#define OLEDEMU_CAUSE_ODDS_H

#include "emu/cause/slips.h"

/* For a finding that has no other cause than what it says. */
enum { POINTS_OF_OWN_CAUSE = 28 };

int slip_points(const slip_t *slip, const suspects_t *suspects);

/* Whether a slip should give way to its rival whatever their points, if it clears nothing more. */
bool slip_is_needless_beside(const slip_t *slip, const slip_t *rival);

/* Whether a finding that is left when the slip is undone shows that it was no such slip. */
bool slip_is_refuted_by(const slip_t *slip, const finding_t *finding);

/* 0 for a finding that the search pays no attention to. */
int finding_points(const finding_t *finding);

/* Whether a slip that clears this finding is worth reporting. */
bool is_worth_explaining(const finding_t *finding);

/* Whether a search is started for this finding. */
bool is_reason_to_search(const finding_t *finding, const log_part_t *log);

/* Whether a finding of another rule shows that the sought one has not really been cleared. */
bool finding_keeps_alive(const finding_t *finding, const finding_t *sought);

/* How the commands of the input mostly lie on its lines. */
typedef struct {
    bool keeps_commands_whole; /* a command and its parameters are on one line */
    bool has_a_line_for_each;
} line_habits_t;

line_habits_t line_habits(const trial_t *trial);
int oddity_points(const trial_t *trial, line_habits_t habits);

#endif
