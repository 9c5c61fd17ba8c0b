#include "frontend/view/model/saved_findings.h"

#include <stdio.h>

saved_finding_t save_finding(const oledemu_finding_t *finding)
{
    saved_finding_t saved = {.finding = *finding, .source = words_of("%s", finding->source)};
    snprintf(saved.message, sizeof saved.message, "%s", finding->message);
    snprintf(saved.fix, sizeof saved.fix, "%s", finding->fix);
    saved.finding.message = saved.finding.fix = saved.finding.source = NULL;
    saved.finding.cause = NULL;
    saved.is_consequence = finding->cause && !finding->cause->allowed;
    return saved;
}

void save_findings(saved_findings_t *findings, oledemu_t *oled, const bool allowed[RULE_COUNT])
{
    const oledemu_finding_t *why_dark = inspect_why_dark(oled), *finding;
    for (size_t i = 0; findings->count < MAX_SAVED_FINDINGS && (finding = oledemu_finding(oled, i)); i++) {
        if (allowed[rule_find(finding->rule)])
            continue;
        findings->items[findings->count] = save_finding(finding);
        findings->items[findings->count++].explains_dark = finding == why_dark;
    }
}
