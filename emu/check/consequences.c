/* Some faults garble all that follows, so no one edit can undo them. What they garble is listed under them. */
#include "emu/check/shared.h"

/* A fault of the bus that happens this often affects everything. A rarer one affects only the next few bytes. */
enum { REPEATS_OF_A_HABIT = 3, BYTES_AFFECTED = 16 };

reach_t check_reach(const finding_t *finding)
{
    switch (finding->rule) {
    case RULE_CONTROL_ALONE:
    case RULE_CONTROL_BYTE:
    case RULE_BIT_ORDER:
    case RULE_SPI_MODE:
    case RULE_PARTIAL_BYTE:
        return REACH_BUS;
    case RULE_NO_ACK:
        return finding->detail == NO_ACK_LOST ? REACH_BUS : REACH_NONE;
    case RULE_DC_STUCK:
    case RULE_DC_EARLY:
    case RULE_LOCKED:
    case RULE_WRONG_DRIVER:
        return REACH_DRIVER;
    case RULE_WINDOW_IN_PIXELS:
    case RULE_FRAME_LENGTH:
        return REACH_RAM;
    default:
        return REACH_NONE;
    }
}

static bool is_about_ram(rule_id_t rule)
{
    return (rule >= RULE_OUT_OF_RANGE && rule <= RULE_UNWRITTEN) || rule == RULE_COLUMN_OFFSET;
}

static bool is_about_bytes(rule_id_t rule)
{
    cite_t cite = rule_table[rule].cite;
    return cite == CITE_COMMANDS || cite == CITE_SCROLL || cite == CITE_PANEL || rule == RULE_PUMP_OFF ||
           rule == RULE_PUMP_ORDER || rule == RULE_NO_TRAFFIC || rule == RULE_DC_STUCK;
}

bool check_accounts_for(const checker_t *checker, const finding_t *root, const finding_t *finding)
{
    const moment_t *end_of_init = check_end_of_init(checker);
    uint64_t root_index = root->at.byte_index, index = finding->at.byte_index;
    if (check_reach(root) == REACH_RAM)
        return (is_about_ram(finding->rule) && index >= root_index) ||
               (index == root_index && rule_table[finding->rule].cite == CITE_COMMANDS);
    if (!is_about_bytes(finding->rule))
        return false;
    if (root->rule == RULE_LOCKED)
        return finding->is_diagnosis && index >= root_index;
    if (check_reach(root) == REACH_DRIVER || root->count >= REPEATS_OF_A_HABIT || root->rule == RULE_BIT_ORDER)
        return true;
    if (index >= root_index && index <= root_index + BYTES_AFFECTED)
        return true;
    return finding->is_diagnosis && (!end_of_init || root_index <= end_of_init->byte_index);
}
