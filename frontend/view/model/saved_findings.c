#include "frontend/view/model/saved_findings.h"

#include <stdio.h>
#include <string.h>

saved_finding_t save_finding(const oledemu_finding_t *finding)
{
    saved_finding_t saved = {.finding = *finding,
                             .source = words_of("%s%s", *finding->source ? "Source: " : "", finding->source)};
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
        saved_finding_t *saved = &findings->items[findings->count++];
        const char *option = inspect_advised_option(oled, i);
        *saved = save_finding(finding);
        saved->explains_dark = finding == why_dark;
        saved->option = words_of("%s", option ? option : "");
    }
}

void save_unchecked(unchecked_t *unchecked, oledemu_t *oled)
{
    const char *rule, *reason;
    for (unchecked->count = 0; (rule = oledemu_unchecked(oled, unchecked->count, &reason)); unchecked->count++) {
        unsigned index = unchecked->count;
        while (index && strcmp(unchecked->items[index - 1].reason, reason) != 0)
            index--;
        index = index ? index : unchecked->count;
        memmove(&unchecked->items[index + 1], &unchecked->items[index],
                (unchecked->count - index) * sizeof *unchecked->items);
        unchecked->items[index].rule = rule;
        unchecked->items[index].reason = reason;
    }
}
