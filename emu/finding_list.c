/* The findings as a caller gets them: with their texts, in order, and through the callback. */
#include "emu/instance.h"

#include <string.h>

static findings_t *findings_of(oledemu_t *oled)
{
    return &oled->module.checker.findings;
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
    listed_finding_t listed = finding_as_listed(oled, index);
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
        finding_order_fill(oled, false);
        return &oled->list;
    }
    instance_settle(oled);
    check_diagnose(&oled->module.checker);
    finding_order_fill(oled, !oled->skips_causes);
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
        count += finding->severity >= severity && !finding->allowed;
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
    return index < list->count ? list->items[index].edit : NULL;
}

const char *inspect_advised_option(oledemu_t *oled, size_t index)
{
    const finding_list_t *list = current_list(oled);
    return index < list->count ? list->items[index].option : NULL;
}

oledemu_status_t oledemu_allow(oledemu_t *oled, const char *rules)
{
    if (!oled || !rules)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    finding_list_outdate(oled);
    return rules_select(rules, oled->is_allowed) ? OLEDEMU_INVALID : OLEDEMU_OK;
}

void inspect_skip_causes(oledemu_t *oled)
{
    oled->skips_causes = true;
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
