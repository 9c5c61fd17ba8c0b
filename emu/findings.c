#include "emu/machine.h"

#include <string.h>

words_t inspect_source(const oledemu_t *oled, rule_id_t rule)
{
    const controller_t *chip = oled->chip;
    const panel_t *panel = &oled->panel;
    switch (rule_table[rule].cite) {
    case CITE_TIMING:
        return words_of("%s", timing_limits(oled, DEVICE_DISPLAY).source);
    case CITE_POWER:
        return words_of("%s", *panel->wait_source ? panel->wait_source : chip->power_source);
    case CITE_SUPPLY:
        return words_of("%s", *panel->supply_source ? panel->supply_source : chip->supply_source);
    case CITE_BUS:
        return words_of("%s", chip->bus_source);
    case CITE_SCROLL:
        return words_of("%s", chip->scroll_source ? chip->scroll_source : chip->command_source);
    case CITE_PANEL:
        return words_of("the wiring and init of %s", panel->name);
    case CITE_TOUCH:
        return words_of("FT6336U datasheet, 2.3 and 3.5; REX012864A, 6.4");
    default:
        return words_of("%s", chip->command_source);
    }
}

/* The pointers are set as a finding is handed out, because a snapshot may have come from another instance. */
static const oledemu_finding_t *hand_out(slot_t *slot)
{
    slot->finding.message = slot->text;
    slot->finding.fix = slot->text + slot->fix_offset;
    slot->finding.source = slot->source.text;
    return &slot->finding;
}

static void announce(oledemu_t *oled, slot_t *slot)
{
    hooks_t *hooks = &oled->hooks;
    if (!hooks->on_finding || oled->findings.announced[slot->rule])
        return;
    oled->findings.announced[slot->rule] = slot->standing;
    hooks->in_callback = true;
    hooks->on_finding(hooks->finding_context, hand_out(slot));
    hooks->in_callback = false;
}

static oledemu_severity_t severity_of(const about_t *about)
{
    return about->as ? (oledemu_severity_t)(about->as - AS_NOTE) : rule_table[about->rule].severity;
}

/* The slot that this folds into, or NULL if it gets its own. `siblings` is how many the rule has. */
static slot_t *slot_for(findings_t *findings, const about_t *about, unsigned *siblings)
{
    slot_t *last = NULL;
    *siblings = 0;
    for (slot_t *slot = findings->slots; slot < findings->slots + findings->count; slot++) {
        if (slot->rule != about->rule)
            continue;
        if (slot->detail == about->detail)
            return slot;
        last = slot;
        ++*siblings;
    }
    bool has_room = !findings->diagnosing && *siblings < DETAILS_PER_RULE && findings->spares_used < SPARE_SLOTS;
    return has_room ? NULL : last;
}

static bool is_worse(const slot_t *slot, const about_t *about)
{
    if (severity_of(about) != slot->finding.severity)
        return severity_of(about) > slot->finding.severity;
    return about->is_interval && slot->detail == about->detail && about->measured_ps < slot->finding.measured_ps;
}

bool report_repeat(oledemu_t *oled, const about_t *about)
{
    /* The diagnosis is made many times over, so it must not add to what has happened. */
    if (oled->findings.diagnosing && oled->findings.happened[about->rule])
        return true;
    unsigned siblings;
    slot_t *slot = slot_for(&oled->findings, about, &siblings);
    if (!slot || is_worse(slot, about))
        return false;
    slot->finding.count += about->count ? about->count : 1;
    return true;
}

static slot_t *new_slot(oledemu_t *oled, const about_t *about)
{
    findings_t *findings = &oled->findings;
    moment_t at = about->at ? *about->at : moment_now(oled);
    slot_t *slot = &findings->slots[findings->count++];
    slot->finding = (oledemu_finding_t){.rule = rule_table[about->rule].name,
                                        .line = at.line,
                                        .time_ps = (uint64_t)at.time_ps,
                                        .byte_index = at.byte_index,
                                        .assumed = rule_table[about->rule].assumed};
    slot->rule = about->rule;
    slot->detail = about->detail;
    slot->standing = findings->diagnosing;
    slot->needs_time = about->needs_time && !is_timed(oled);
    findings->has_held |= slot->needs_time;
    findings->happened[about->rule] |= !slot->standing;
    return slot;
}

void report_anew(oledemu_t *oled, const about_t *about, const char *format, ...)
{
    findings_t *findings = &oled->findings;
    unsigned siblings;
    slot_t *slot = slot_for(findings, about, &siblings);
    bool is_new = !slot;
    if (is_new) {
        slot = new_slot(oled, about);
        findings->spares_used += siblings > 0;
    }
    slot->finding.count += about->count ? about->count : 1;
    slot->finding.severity = severity_of(about);
    slot->finding.measured_ps = about->is_interval ? about->measured_ps : -1;
    slot->finding.limit_ps = about->is_interval ? about->limit_ps : -1;
    slot->source = about->source ? words_of("%s", about->source) : inspect_source(oled, about->rule);

    va_list arguments;
    va_start(arguments, format);
    text_vformat(slot->text, sizeof slot->text, format, arguments);
    va_end(arguments);
    char *newline = strchr(slot->text, '\n');
    slot->fix_offset = newline ? (uint16_t)(newline + 1 - slot->text) : 0;
    if (newline)
        *newline = '\0';
    if (is_new && !slot->needs_time && !slot->standing)
        announce(oled, slot);
}

bool findings_have(const oledemu_t *oled, rule_id_t rule)
{
    for (unsigned i = 0; i < oled->findings.count; i++)
        if (oled->findings.slots[i].rule == rule)
            return true;
    return false;
}

void findings_release(oledemu_t *oled)
{
    findings_t *findings = &oled->findings;
    findings->has_held = false;
    for (slot_t *slot = findings->slots; slot < findings->slots + findings->count; slot++) {
        if (slot->needs_time) {
            slot->needs_time = false;
            announce(oled, slot);
        }
    }
}

void findings_outdate(oledemu_t *oled)
{
    findings_t *findings = &oled->findings;
    while (findings->count && findings->slots[findings->count - 1].standing)
        findings->count--;
    findings->fresh = false;
    findings->listed = 0;
}

/* Notes go last. Otherwise what explains the picture goes first, and then the worst, and then the earliest. */
static bool goes_before(const slot_t *a, const slot_t *b)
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

static void list_findings(findings_t *findings)
{
    findings->listed = 0;
    for (unsigned i = 0; i < findings->count; i++) {
        if (findings->slots[i].needs_time)
            continue;
        unsigned at = findings->listed++;
        for (; at && goes_before(&findings->slots[i], &findings->slots[findings->order[at - 1]]); at--)
            findings->order[at] = findings->order[at - 1];
        findings->order[at] = (uint8_t)i;
    }
}

/* Inside a callback the state is in mid-change, so it sees only what has happened. */
static const findings_t *current_findings(oledemu_t *oled)
{
    findings_t *findings = &oled->findings;
    if (findings->fresh)
        return findings;
    if (!oled->hooks.in_callback) {
        instance_settle(oled);
        findings->diagnosing = true;
        reset_diagnose(oled);
        if (!diagnose_bus(oled)) {
            diagnose_dark(oled);
            diagnose_picture(oled);
        }
        findings->diagnosing = false;
        findings->fresh = true;
    }
    list_findings(findings);
    for (slot_t *slot = findings->slots; findings->fresh && slot < findings->slots + findings->count; slot++)
        if (slot->standing && !slot->needs_time)
            announce(oled, slot);
    return findings;
}

const oledemu_finding_t *oledemu_finding(oledemu_t *oled, size_t index)
{
    if (!oled || index >= current_findings(oled)->listed)
        return NULL;
    return hand_out(&oled->findings.slots[oled->findings.order[index]]);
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
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++) {
        const slot_t *slot = &oled->findings.slots[oled->findings.order[i]];
        if (slot->standing && finding->severity == OLEDEMU_ERROR && slot->rule != RULE_RESET_WIDTH)
            return finding;
    }
    return NULL;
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
