#include "frontend/web/advice.h"

#include "frontend/input/advisor.h"
#include "frontend/web/script.h"

enum { MAX_ADVICE = 16 };

static struct {
    const session_t *session;
    unsigned count;
    struct {
        unsigned warning;
        char options[256];
    } items[MAX_ADVICE];
} advice;

static void keep_options(void *context, const char *options)
{
    (void)context;
    if (advice.count == MAX_ADVICE)
        return;
    advice.items[advice.count].warning = advice.session->warning_count;
    snprintf(advice.items[advice.count++].options, sizeof advice.items[0].options, "%s", options);
}

static void drop_unused(void *context, const channel_table_t *channels, const wiring_t *wiring,
                        const activity_t *activity)
{
    (void)context, (void)channels, (void)wiring, (void)activity;
    while (advice.count && advice.items[advice.count - 1].warning == advice.session->warning_count)
        advice.count--;
}

const advisor_t *advice_start(const session_t *session)
{
    static const advisor_t advisor = {NULL, keep_options, drop_unused};
    advice.session = session;
    advice.count = 0;
    return &advisor;
}

void reply_advice(unsigned warning)
{
    reply_begin_list("options");
    for (unsigned i = 0; i < advice.count; i++)
        if (advice.items[i].warning == warning)
            reply_text(NULL, advice.items[i].options);
    reply_end();
}
