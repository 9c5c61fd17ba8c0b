#include "frontend/live/timed_goldens.h"

#include "frontend/common/output_file.h"
#include "frontend/input/number.h"
#include "frontend/output/reports.h"
#include "frontend/session/expect.h"

#include <string.h>

static bool parse_one(const char *value, timed_golden_t *golden, error_text_t *error)
{
    words_t when;
    const char *mark = strchr(value, '=');
    if (!mark || !mark[1] || is_standard_stream(mark + 1))
        return fail(error, "it is not like 1.5s=menu.pbm");
    snprintf(when.text, sizeof when.text, "%.*s", (int)(mark - value), value);
    golden->path = mark + 1;
    return parse_duration(when.text, &golden->time_ps, error);
}

bool timed_goldens_parse(timed_goldens_t *goldens, const options_t *options, error_text_t *error)
{
    for (*goldens = (timed_goldens_t){.count = 0}; goldens->count < options->expect_at.count; goldens->count++) {
        const char *value = options->expect_at.values[goldens->count];
        timed_golden_t golden = {0}, *slot = goldens->list + goldens->count;
        if (!parse_one(value, &golden, error))
            return fail(error, "--expect-at %.200s: %s", value, error->text);
        if (options->at_ps >= 0 && golden.time_ps > options->at_ps)
            return fail(error, "--expect-at %.200s: the run ends before that, at %s", value,
                        time_words(options->at_ps).text);
        for (; slot > goldens->list && slot[-1].time_ps > golden.time_ps; slot--)
            *slot = slot[-1];
        *slot = golden;
    }
    return true;
}

ps_t timed_goldens_last_ps(const options_t *options)
{
    ps_t last_ps = 0;
    error_text_t unused;
    timed_golden_t golden = {0};
    for (unsigned i = 0; i < options->expect_at.count; i++)
        if (parse_one(options->expect_at.values[i], &golden, &unused))
            last_ps = longer(last_ps, golden.time_ps);
    return last_ps;
}

ps_t timed_goldens_next_ps(const timed_goldens_t *goldens)
{
    return goldens->compared < goldens->count ? goldens->list[goldens->compared].time_ps : PS_FOREVER;
}

bool timed_goldens_compare(timed_goldens_t *goldens, const session_t *session, error_text_t *error)
{
    const timed_golden_t *golden = &goldens->list[goldens->compared++];
    options_t options = *session->options;
    options.expect = golden->path;
    options.diff = NULL;
    session_t moment = *session;
    moment.options = &options;
    if (!session_expect(&moment, error))
        return false;
    bool fails = verdict_fails(moment.verdict);
    if (fails && !goldens->failed++)
        goldens->first_failed = golden;
    page_t page = report_page(&options);
    if (fails || !options.quiet || moment.verdict == GOLDEN_UPDATED)
        print_wrapped(&page, 0, "At %s: %s", time_words(golden->time_ps).text, moment.difference.message);
    return true;
}

void timed_goldens_judge(const timed_goldens_t *goldens, session_t *session)
{
    const timed_golden_t *first = goldens->first_failed, *next = &goldens->list[goldens->compared];
    if (*session->failure)
        return;
    if (first)
        snprintf(session->failure, sizeof session->failure,
                 "the picture at %.24s does not match %.150s (%u of %u goldens failed)",
                 time_words(first->time_ps).text, first->path, goldens->failed, goldens->count);
    else if (goldens->compared < goldens->count)
        snprintf(session->failure, sizeof session->failure, "the run ended before %.24s, the time of %.150s",
                 time_words(next->time_ps).text, next->path);
}
