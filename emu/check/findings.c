#include "emu/check/findings.h"

#include <string.h>

static oledemu_severity_t severity_of(const about_t *about)
{
    return about->as ? (oledemu_severity_t)(about->as - AS_NOTE) : rule_table[about->rule].severity;
}

/* The finding that this one is folded into, or NULL if it gets its own slot. `siblings` is how many the rule has. */
static finding_t *slot_for(findings_t *findings, const about_t *about, unsigned *siblings)
{
    finding_t *last = NULL;
    *siblings = 0;
    for (finding_t *item = findings->items; item < findings->items + findings->count; item++) {
        if (item->rule != about->rule)
            continue;
        if (item->detail == about->detail)
            return item;
        last = item;
        ++*siblings;
    }
    bool has_room = !findings->is_diagnosing && *siblings < DETAILS_PER_RULE && findings->spares_used < SPARE_SLOTS;
    return has_room ? NULL : last;
}

static bool is_worse(const finding_t *item, const about_t *about)
{
    if (severity_of(about) != item->severity)
        return severity_of(about) > item->severity;
    return about->is_interval && item->detail == about->detail && about->measured_ps < item->measured_ps;
}

static void count_in(finding_t *item, const about_t *about)
{
    item->count += about->count ? about->count : 1;
    item->is_mixed |= item->detail != about->detail;
}

bool findings_repeat(findings_t *findings, const about_t *about)
{
    /* The diagnosis is made many times over, so it must not add to what has happened. */
    if (findings->is_closed || (findings->is_diagnosing && findings->has_happened[about->rule]))
        return true;
    unsigned siblings;
    finding_t *item = slot_for(findings, about, &siblings);
    if (!item || is_worse(item, about))
        return false;
    count_in(item, about);
    return true;
}

unsigned findings_add(findings_t *findings, const about_t *about, moment_t now, bool is_timed)
{
    unsigned siblings;
    finding_t *item = slot_for(findings, about, &siblings);
    bool is_new = !item;
    if (is_new) {
        item = &findings->items[findings->count++];
        *item = (finding_t){.rule = about->rule,
                            .detail = about->detail,
                            .is_diagnosis = findings->is_diagnosing,
                            .needs_time = about->needs_time && !is_timed};
        findings->spares_used += siblings > 0;
        findings->has_untimed |= item->needs_time;
        findings->has_happened[about->rule] |= !item->is_diagnosis;
    }
    /* The text is about to change, so a finding that now tells of another detail moves to that one's place. */
    if (is_new || item->detail != about->detail)
        item->at = about->at ? *about->at : now;
    count_in(item, about);
    item->detail = about->detail;
    item->severity = severity_of(about);
    item->measured_ps = about->is_interval ? about->measured_ps : -1;
    item->limit_ps = about->is_interval ? about->limit_ps : -1;
    item->edit = about->edit ? *about->edit : (edit_t){0};
    return (unsigned)(item - findings->items);
}

const finding_t *findings_find(const findings_t *findings, rule_id_t rule)
{
    for (unsigned i = 0; i < findings->count; i++)
        if (findings->items[i].rule == rule)
            return &findings->items[i];
    return NULL;
}

void finding_text_set(finding_text_t *text, const char *format, va_list arguments)
{
    text_vformat(text->text, sizeof text->text, format, arguments);
    char *newline = strchr(text->text, '\n');
    text->fix_offset = newline ? (uint16_t)(newline + 1 - text->text) : 0;
    if (newline)
        *newline = '\0';
}

void finding_text_format(finding_text_t *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    finding_text_set(text, format, arguments);
    va_end(arguments);
}
