/* The findings as a caller gets them: with their texts, in order, and through the callback. */
#include "emu/instance.h"

#include <string.h>

#define MIXED_PREFIX "Several different cases are counted together here, and this is one of them. "

static findings_t *findings_of(oledemu_t *oled)
{
    return &oled->module.checker.findings;
}

static void mark_as_mixed(finding_text_t *text)
{
    if (strncmp(text->text, MIXED_PREFIX, strlen(MIXED_PREFIX)) == 0)
        return;
    finding_text_t plain = *text;
    finding_text_format(text, MIXED_PREFIX "%s\n%s", plain.text, plain.text + plain.fix_offset);
}

static listed_finding_t listed_form(oledemu_t *oled, unsigned index)
{
    const finding_t *item = &findings_of(oled)->items[index];
    const rule_t *rule = &rule_table[item->rule];
    finding_text_t *text = index < TEXT_SLOTS ? &oled->texts[index] : NULL;
    if (text && item->is_mixed)
        mark_as_mixed(text);
    return (listed_finding_t){
        .rule = item->rule,
        .edit = &item->edit,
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
                    .assumed = rule->assumed}};
}

static void call_back(oledemu_t *oled, const oledemu_finding_t *finding)
{
    oled->hooks.in_callback = true;
    oled->hooks.on_finding(oled->hooks.finding_context, finding);
    oled->hooks.in_callback = false;
}

static void announce_event(oledemu_t *oled, unsigned index)
{
    const finding_t *item = &findings_of(oled)->items[index];
    if (!oled->hooks.on_finding || oled->diagnosis_announced[item->rule] ||
        !check_is_listed(&oled->module.checker, item))
        return;
    listed_finding_t listed = listed_form(oled, index);
    call_back(oled, &listed.finding);
}

void finding_list_announce(oledemu_t *oled)
{
    const findings_t *findings = findings_of(oled);
    while (oled->announced < findings->count && !findings->items[oled->announced].is_diagnosis)
        announce_event(oled, oled->announced++);
}

void finding_list_release(oledemu_t *oled)
{
    findings_t *findings = findings_of(oled);
    findings->has_untimed = false;
    for (unsigned i = 0; i < findings->count; i++) {
        if (findings->items[i].needs_time) {
            findings->items[i].needs_time = false;
            announce_event(oled, i);
        }
    }
}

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

static void fill_list(oledemu_t *oled)
{
    finding_list_t *list = &oled->list;
    list->count = 0;
    for (unsigned i = 0; i < findings_of(oled)->count; i++) {
        if (!check_is_listed(&oled->module.checker, &findings_of(oled)->items[i]) ||
            findings_of(oled)->items[i].rule == RULE_DC_EARLY)
            continue;
        listed_finding_t listed = listed_form(oled, i);
        unsigned at = list->count++;
        for (; at && goes_before(&listed, &list->items[at - 1]); at--)
            list->items[at] = list->items[at - 1];
        list->items[at] = listed;
    }
}

static void announce_diagnosis(oledemu_t *oled)
{
    const finding_list_t *list = &oled->list;
    for (const listed_finding_t *item = list->items; item < list->items + list->count && oled->hooks.on_finding;
         item++) {
        if (findings_of(oled)->has_happened[item->rule] || oled->diagnosis_announced[item->rule])
            continue;
        oled->diagnosis_announced[item->rule] = true;
        call_back(oled, &item->finding);
    }
}

/* Inside a callback the state is in mid-change, so the list has only the events. */
static const finding_list_t *current_list(oledemu_t *oled)
{
    if (oled->list.is_fresh)
        return &oled->list;
    if (oled->hooks.in_callback) {
        fill_list(oled);
        return &oled->list;
    }
    instance_settle(oled);
    check_diagnose(&oled->module.checker);
    fill_list(oled);
    oled->list.is_fresh = true;
    announce_diagnosis(oled);
    return &oled->list;
}

const oledemu_finding_t *oledemu_finding(oledemu_t *oled, size_t index)
{
    return oled && index < current_list(oled)->count ? &oled->list.items[index].finding : NULL;
}

size_t oledemu_count(oledemu_t *oled, oledemu_severity_t severity)
{
    size_t count = !oled;
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        count += finding->severity >= severity;
    return count;
}

bool oledemu_found(oledemu_t *oled, const char *rule)
{
    const oledemu_finding_t *finding;
    for (size_t i = 0; rule && (finding = oledemu_finding(oled, i)); i++)
        if (strcmp(finding->rule, rule) == 0)
            return true;
    return false;
}

const oledemu_finding_t *inspect_why_dark(oledemu_t *oled)
{
    const finding_list_t *list = current_list(oled);
    for (const listed_finding_t *item = list->items; item < list->items + list->count; item++)
        if (item->explains_dark)
            return &item->finding;
    return NULL;
}

const edit_t *inspect_fix(oledemu_t *oled, size_t index)
{
    const finding_list_t *list = current_list(oled);
    return index < list->count && list->items[index].edit->kind ? list->items[index].edit : NULL;
}

oledemu_status_t oledemu_on_finding(oledemu_t *oled, oledemu_finding_fn callback, void *context)
{
    if (!oled)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    oled->hooks.on_finding = callback;
    oled->hooks.finding_context = context;
    return OLEDEMU_OK;
}

const char *oledemu_unchecked(oledemu_t *oled, size_t index, const char **why)
{
    const char *unwanted;
    why = why ? why : &unwanted;
    for (rule_id_t rule = 0; oled && rule < RULE_COUNT; rule++)
        if ((*why = check_why_unchecked(&oled->module.checker, rule)) && !index--)
            return rule_table[rule].name;
    return *why = NULL;
}
