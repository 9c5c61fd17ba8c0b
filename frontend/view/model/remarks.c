#include "frontend/view/model/remarks.h"

#include <stdio.h>

remark_t remark_of(const oledemu_finding_t *finding)
{
    remark_t remark = {.finding = *finding, .source = words_of("%s", finding->source)};
    snprintf(remark.message, sizeof remark.message, "%s", finding->message);
    snprintf(remark.fix, sizeof remark.fix, "%s", finding->fix);
    remark.finding.message = remark.finding.fix = remark.finding.source = NULL;
    return remark;
}

void remarks_gather(remarks_t *remarks, oledemu_t *oled, const bool allowed[RULE_COUNT])
{
    const oledemu_finding_t *why_dark = inspect_why_dark(oled), *finding;
    for (size_t i = 0; remarks->count < MAX_REMARKS && (finding = oledemu_finding(oled, i)); i++) {
        if (allowed[rule_find(finding->rule)])
            continue;
        remarks->items[remarks->count] = remark_of(finding);
        remarks->items[remarks->count++].explains_dark = finding == why_dark;
    }
}
