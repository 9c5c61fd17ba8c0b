/* Puts the findings into a list in which each cause comes first, and its consequences follow it. */
#include "emu/instance.h"

#include <string.h>

#define MIXED_PREFIX "Several different cases are counted together here, and this is one of them. "

/* D/C# that moves early is blamed only if a fault shows within this many bytes of it. */
enum { NEAR_BYTES = 4 };

typedef struct {
    listed_finding_t listed;
    const finding_t *finding; /* NULL for a cause that only the search has found */
    int cause;                /* an index, or -1 */
    bool is_dropped;
} node_t;

typedef struct {
    oledemu_t *oled;
    unsigned count;
    node_t nodes[LISTED_SLOTS];
} forest_t;

static void mark_as_mixed(finding_text_t *text)
{
    if (strncmp(text->text, MIXED_PREFIX, strlen(MIXED_PREFIX)) == 0)
        return;
    finding_text_t plain = *text;
    finding_text_format(text, MIXED_PREFIX "%s\n%s", plain.text, plain.text + plain.fix_offset);
}

static listed_finding_t listed_form(const oledemu_t *oled, const finding_t *item, const finding_text_t *text)
{
    const rule_t *rule = &rule_table[item->rule];
    return (listed_finding_t){
        .rule = item->rule,
        .explains_dark = item->is_diagnosis && item->severity == OLEDEMU_ERROR && rule->rank <= RANK_CAUSE &&
                         item->rule != RULE_RESET_WIDTH,
        .finding = {.rule = rule->name,
                    .message = text ? text->text : rule->why,
                    .fix = text ? text->text + text->fix_offset : "Mend the other findings first.",
                    .source = text ? text->source.text : "",
                    .severity = item->severity,
                    .line = item->at.line,
                    .time_ps = (uint64_t)item->at.time_ps,
                    .byte_index = item->at.byte_index,
                    .count = item->count,
                    .measured_ps = item->measured_ps,
                    .limit_ps = item->limit_ps,
                    .assumed = rule->assumed,
                    .allowed = oled->is_allowed[item->rule]}};
}

listed_finding_t finding_as_listed(oledemu_t *oled, unsigned index)
{
    const finding_t *item = &oled->module.checker.findings.items[index];
    finding_text_t *text = index < TEXT_SLOTS ? &oled->texts[index] : NULL;
    if (text && item->is_mixed)
        mark_as_mixed(text);
    listed_finding_t listed = listed_form(oled, item, text);
    listed.edit = item->edit.kind ? &item->edit : NULL;
    listed.option = text && *text->option ? text->option : NULL;
    return listed;
}

/* ---- Which finding follows from which ---- */

static void add_findings(forest_t *forest)
{
    const checker_t *checker = &forest->oled->module.checker;
    for (unsigned i = 0; i < checker->findings.count; i++)
        if (check_is_listed(checker, &checker->findings.items[i]))
            forest->nodes[forest->count++] =
                (node_t){finding_as_listed(forest->oled, i), &checker->findings.items[i], .cause = -1};
}

/* Gives it every finding that it accounts for, even one that the search has put down to a slip. */
static bool adopt(forest_t *forest, unsigned root)
{
    const checker_t *checker = &forest->oled->module.checker;
    bool has_adopted = false;
    for (unsigned i = 0; i < forest->count; i++) {
        node_t *node = &forest->nodes[i];
        if (i == root || !node->finding || !check_accounts_for(checker, forest->nodes[root].finding, node->finding))
            continue;
        node_t *old = node->cause < 0 ? NULL : &forest->nodes[node->cause];
        if (old && old->finding && check_reach(old->finding) == REACH_BUS)
            continue;
        node->cause = (int)root;
        has_adopted = true;
    }
    return has_adopted;
}

static bool has_fault_near(const forest_t *forest, const node_t *root)
{
    uint64_t at = root->listed.finding.byte_index;
    for (const node_t *node = forest->nodes; node < forest->nodes + forest->count; node++) {
        const oledemu_finding_t *finding = &node->listed.finding;
        if ((!node->finding || finding->severity != OLEDEMU_NOTE) && finding->byte_index + NEAR_BYTES >= at &&
            finding->byte_index <= at + NEAR_BYTES && rule_table[node->listed.rule].cite == CITE_COMMANDS)
            return true;
    }
    return false;
}

/* The table has the rules in the order from the root to the symptom. */
static bool adopt_by_reach(forest_t *forest, reach_t reach)
{
    bool has_adopted = false;
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++) {
        for (unsigned i = 0; i < forest->count; i++) {
            node_t *node = &forest->nodes[i];
            if (node->listed.rule != rule || !node->finding || check_reach(node->finding) != reach)
                continue;
            node->is_dropped = rule == RULE_DC_EARLY && !has_fault_near(forest, node);
            if (node->cause < 0 && !node->is_dropped)
                has_adopted |= adopt(forest, i);
        }
    }
    return has_adopted;
}

static unsigned add_cause(forest_t *forest, unsigned number)
{
    oledemu_t *oled = forest->oled;
    const cause_t *cause = &oled->causes.items[number];
    finding_text_t *text = &oled->cause_texts[number];
    finding_t item = {.rule = cause_explain(cause, oled->glass.controller, text),
                      .at = cause->slip.at,
                      .count = 1,
                      .measured_ps = -1,
                      .limit_ps = -1};
    text->source = check_source(&oled->module.checker, item.rule);
    forest->nodes[forest->count] = (node_t){listed_form(oled, &item, text), .cause = -1};
    return forest->count++;
}

/* A wrong value may show only later, but the place to change is where it was sent. */
static void move_finding(oledemu_finding_t *finding, moment_t at)
{
    finding->line = at.line;
    finding->time_ps = (uint64_t)at.time_ps;
    finding->byte_index = at.byte_index;
}

static void link_cause(forest_t *forest, unsigned number)
{
    const cause_t *cause = &forest->oled->causes.items[number];
    unsigned head = 0;
    while (head < forest->count &&
           !(forest->nodes[head].finding && cause_is_named_by(cause, forest->nodes[head].finding)))
        head++;
    if (head == forest->count && cause->slip.kind == SLIP_AS_FOUND)
        return;
    head = head < forest->count ? head : add_cause(forest, number);
    if (cause->slip.kind != SLIP_AS_FOUND)
        forest->nodes[head].listed.edit = &cause->slip.edit;
    else if (cause->slip.edit.removed && cause->slip.edit.at.byte_index < cause->slip.at.byte_index)
        move_finding(&forest->nodes[head].listed.finding, cause->slip.edit.at);
    for (unsigned i = 0; i < forest->count; i++)
        if (i != head && forest->nodes[i].finding && cause_clears(cause, forest->nodes[i].finding))
            forest->nodes[i].cause = (int)head;
}

static void link_causes(forest_t *forest, bool may_search)
{
    oledemu_t *oled = forest->oled;
    if (!adopt_by_reach(forest, REACH_BUS) && may_search) {
        causes_find(&oled->causes, &oled->module, &oled->log);
        for (unsigned i = 0; i < oled->causes.count; i++)
            link_cause(forest, i);
    }
    adopt_by_reach(forest, REACH_DRIVER);
    adopt_by_reach(forest, REACH_RAM);
    for (node_t *node = forest->nodes; node < forest->nodes + forest->count; node++)
        for (unsigned depth = 0; node->cause >= 0 && forest->nodes[node->cause].cause >= 0; depth++)
            node->cause = depth < forest->count ? forest->nodes[node->cause].cause : -1;
}

/* A cause is as bad as the worst of its consequences that are not allowed. So a run that passed without it passes with
 * it too. */
static void take_worst_severity(forest_t *forest, unsigned head)
{
    node_t *node = &forest->nodes[head];
    oledemu_finding_t *cause = &node->listed.finding;
    bool has_consequence = false, has_one_not_allowed = false;
    for (const node_t *other = forest->nodes; other < forest->nodes + forest->count; other++) {
        const oledemu_finding_t *finding = &other->listed.finding;
        if (other->cause != (int)head || !other->finding)
            continue;
        has_consequence = true;
        has_one_not_allowed |= !finding->allowed;
        if (!finding->allowed && finding->severity > cause->severity)
            cause->severity = finding->severity;
    }
    if (!node->finding) {
        cause->allowed |= !has_one_not_allowed;
        node->is_dropped = !has_consequence || node->cause >= 0;
    }
}

/* ---- The order ---- */

/* Notes go last. Otherwise what explains the picture goes first, and then the worst, and then the earliest. */
static bool goes_before(const listed_finding_t *a, const listed_finding_t *b)
{
    if ((a->finding.severity == OLEDEMU_NOTE) != (b->finding.severity == OLEDEMU_NOTE))
        return b->finding.severity == OLEDEMU_NOTE;
    if (rule_table[a->rule].rank != rule_table[b->rule].rank)
        return rule_table[a->rule].rank < rule_table[b->rule].rank;
    /* Among causes, the table's order is from the root to the symptom. */
    if (rule_table[a->rule].rank <= RANK_CAUSE && a->rule != b->rule)
        return a->rule < b->rule;
    if (a->finding.severity != b->finding.severity)
        return a->finding.severity > b->finding.severity;
    if ((a->rule == RULE_UNWRITTEN) != (b->rule == RULE_UNWRITTEN))
        return b->rule == RULE_UNWRITTEN;
    return a->finding.byte_index < b->finding.byte_index;
}

static void sort_nodes(const forest_t *forest, uint8_t *order)
{
    for (unsigned i = 0; i < forest->count; i++) {
        unsigned at = i;
        for (; at && goes_before(&forest->nodes[i].listed, &forest->nodes[order[at - 1]].listed); at--)
            order[at] = order[at - 1];
        order[at] = (uint8_t)i;
    }
}

static void list_family(forest_t *forest, const uint8_t *order, int head)
{
    finding_list_t *list = &forest->oled->list;
    listed_finding_t *cause = &list->items[list->count++];
    *cause = forest->nodes[head].listed;
    forest->nodes[head].is_dropped = true;
    for (unsigned i = 0; i < forest->count; i++) {
        node_t *node = &forest->nodes[order[i]];
        if (node->cause != head || node->is_dropped)
            continue;
        node->listed.finding.cause = &cause->finding;
        cause->explains_dark |= node->listed.explains_dark;
        list->items[list->count++] = node->listed;
        node->is_dropped = true;
    }
}

/* A cause and its consequences go where the first of them would go. */
void finding_order_fill(oledemu_t *oled, bool may_search)
{
    _Static_assert(LISTED_SLOTS <= UINT8_MAX, "an index is one byte");
    forest_t forest;
    uint8_t order[LISTED_SLOTS];
    forest.oled = oled;
    forest.count = oled->list.count = 0;
    add_findings(&forest);
    link_causes(&forest, may_search);
    for (unsigned i = 0; i < forest.count; i++)
        take_worst_severity(&forest, i);
    sort_nodes(&forest, order);
    for (unsigned i = 0; i < forest.count; i++) {
        const node_t *node = &forest.nodes[order[i]];
        if (!node->is_dropped)
            list_family(&forest, order, node->cause < 0 ? order[i] : node->cause);
    }
}
