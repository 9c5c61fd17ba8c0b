/* The end of a session: its outputs, and its exit status. */
#include "frontend/output/pictures.h"
#include "frontend/output/reports.h"
#include "frontend/session/doubt.h"
#include "frontend/session/expect.h"

#include <stdlib.h>

static bool has_passed(const session_t *session)
{
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(session->oled, i)); i++)
        if (finding_fails(session->options, finding))
            return false;
    return !*session->failure && !verdict_fails(session->verdict);
}

/* The findings may be mild, as for a program that only scans the bus, but the display has not worked. */
static void require_traffic(session_t *session)
{
    const options_t *options = session->options;
    bool is_required =
        runs_a_program(options) && options->fail_on <= OLEDEMU_ERROR && !options->allowed[RULE_NO_TRAFFIC];
    if (is_required && !inspect_moment(session->oled).byte_index && has_passed(session))
        snprintf(session->failure, sizeof session->failure,
                 "nothing reached the display. If that is right, add --allow bus.no-traffic");
}

static bool write_pictures(session_t *session, const glow_t *glow, error_text_t *error)
{
    const options_t *options = session->options;
    animation_t *animation = session->animation;
    session->animation = NULL;
    return (!animation || animation_end(animation, error)) &&
           (!options->pixels || write_levels(options->pixels, session->oled, error)) &&
           (!options->png || write_glass_png(options->png, glow, options->scale, error));
}

appearance_t *session_appearance(const session_t *session)
{
    appearance_t *appearance = malloc(sizeof *appearance);
    if (appearance && session->sweeps)
        appearance_now(appearance, session->sweeps, session->options->average_ps);
    else if (appearance)
        appearance_of_state(appearance, session->oled);
    return appearance;
}

static bool write_outputs(session_t *session, const appearance_t *appearance, bool print, error_text_t *error)
{
    const options_t *options = session->options;
    if (options->average_ps && !appearance->mean_ps)
        session_warn(session,
                     "no frame has been scanned, so --average has no effect, and the picture shows the final state");
    /* The golden is read first, since --pixels or --png may name the same file. */
    if (!session_expect(session, error) || !write_pictures(session, &appearance->glow, error))
        return false;
    page_t page = report_page(options);
    if (print)
        print_report(&page, session, appearance);
    if (verdict_fails(session->verdict))
        print_wrapped(&page, 0, "Failed: %s", session->difference.message);
    else if (options->expect && (!options->quiet || session->verdict == GOLDEN_UPDATED))
        print_wrapped(&page, 0, "%s", session->difference.message);
    if (*session->failure)
        print_wrapped(&page, 0, "Failed: %s", session->failure);
    if (fflush(page.file) != 0)
        return fail(error, "the report cannot be written");
    return (!options->json || write_json(options->json, session, appearance, has_passed(session), error)) &&
           (!options->junit || write_junit(options->junit, session, error));
}

exit_status_t session_finish(session_t *session, bool print)
{
    error_text_t error;
    if (session->options->at_ps > (ps_t)oledemu_now(session->oled))
        oledemu_wait_until(session->oled, (uint64_t)session->options->at_ps);
    if (!session_has_verdict(session, &error))
        return complain(&error);
    if (!session->stopped)
        frame_watch_end_frame(session->frame_watch);
    require_traffic(session);
    appearance_t *appearance = session_appearance(session);
    bool written = appearance ? write_outputs(session, appearance, print, &error) : fail(&error, "not enough memory");
    free(appearance);
    return !written ? complain(&error) : has_passed(session) ? EXIT_FINE : EXIT_FINDINGS;
}
