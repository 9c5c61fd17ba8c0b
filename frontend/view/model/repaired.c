#include "frontend/view/model/repaired.h"

#include "frontend/fix/repair.h"
#include "frontend/session/test_card.h"

#include <string.h>

typedef struct {
    session_t *session;
    error_text_t *error;
    bool failed;
} feed_t;

static void apply(void *context, const event_t *event)
{
    feed_t *feed = context;
    feed->failed = feed->failed || session_apply(feed->session, event, NULL, feed->error) < 0;
    if (event->kind == EVENT_WAIT && event->continued)
        inspect_cut_short(feed->session->oled);
}

static bool take(void *context, const event_t *event)
{
    feed_t *feed = context;
    apply(feed, event);
    return !feed->failed && !feed->session->stopped;
}

static void append(fix_note_t *note, const char *sentence)
{
    size_t length = strlen(note->text);
    snprintf(note->text + length, sizeof note->text - length, "%s%s", length ? " " : "", sentence);
}

static void describe(fix_note_t *note, const repair_t *repair)
{
    const change_t *sorted[MAX_CHANGES];
    char sentence[600];
    append(note, "The fix is applied in this window. The file is not changed.");
    if (memchr(repair->needs_edges, true, sizeof repair->needs_edges))
        append(note, "The findings about the edges still hold, and are not listed.");
    sort_changes(&repair->changes, sorted);
    for (unsigned i = 0; i < repair->changes.count; i++) {
        describe_change(repair, sorted[i], sentence, sizeof sentence);
        append(note, sentence);
    }
}

static bool feed_session(session_t *session, options_t *options, const repair_t *repair, error_text_t *error)
{
    const session_t *first = &repair->session;
    oledemu_config_t config = repair_config(repair);
    feed_t feed = {session, error, false};
    options->config.clock_hz = 0; /* the fix may have slowed it */
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        options->allowed[rule] |= repair->is_artefact[rule];
    memcpy(session->format, first->format, sizeof session->format);
    memcpy(session->guess, first->guess, sizeof session->guess);
    memcpy(session->warnings, first->warnings, sizeof session->warnings);
    session->warning_count = first->warning_count;
    session->is_code = first->is_code;
    if (!session_start(session, &config, error))
        return false;
    if (version_play(repaired_version(repair), take, &feed) && prover_draws_test_card(&repair->prover, session->oled))
        test_card_send(session->oled, apply, &feed);
    return !feed.failed;
}

bool replay_repaired(session_t *session, options_t *options, fix_note_t *note, error_text_t *error)
{
    repair_t *repair = repair_new(options);
    if (!repair)
        return fail(error, "%s: not enough memory", session->name);
    repair->session.name = session->name;
    repair->session.silent = true;
    note->has_changes = repair_run(repair, error) && repair->changes.count;
    if (note->has_changes)
        describe(note, repair);
    else
        append(note, "No fix was found, so this is the input as it is.");
    bool is_read = note->has_changes ? feed_session(session, options, repair, error) : session_replay(session, error);
    repair_free(repair);
    return is_read;
}
