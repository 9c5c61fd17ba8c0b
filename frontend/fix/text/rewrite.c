#include "frontend/fix/text/rewrite.h"

#include "frontend/fix/text/suggest.h"
#include "frontend/input/readers.h"
#include "frontend/input/source.h"
#include "frontend/input/text.h"

#include <stdlib.h>
#include <string.h>

/* A large text is read again fewer times. */
enum { FEWEST_READINGS = 16, MOST_READINGS = 400, BYTES_TO_READ = 16 << 20 };

typedef struct {
    repair_t *repair;
    syntax_t syntax;
    const reader_t *reader;
    input_options_t options;
    size_t readings_left;

    draft_t draft;
    sent_list_t sent; /* by the draft */

    /* Of the candidate that was read last. */
    traffic_t traffic;
    oledemu_bus_t bus;
    sent_list_t candidate_sent;

    /* The change in hand, and the part of it that is being tried. */
    sent_list_t plan;
    size_t first_added, added_count, first_removed, removed_count;
    faults_t intended;
} rewriter_t;

/* ---- Reading a candidate ---- */

static bool begin_candidate(void *context, const input_info_t *info)
{
    rewriter_t *rewriter = context;
    oledemu_config_t config = session_config(rewriter->repair->session.options, &info->config);
    rewriter->traffic.clock_hz = config.clock_hz;
    rewriter->bus = config.bus;
    return true;
}

static bool take_from_candidate(void *context, const event_t *event)
{
    rewriter_t *rewriter = context;
    if (event->kind == EVENT_EDGES)
        return false;
    traffic_add(&rewriter->traffic, event);
    return true;
}

/* The candidate keeps the input's path, so that its language and its headers are found. The reader that takes the
 * first text reads all the others. */
static void read_source(rewriter_t *rewriter, source_t *source)
{
    for (const reader_t *const *reader = input_readers; *reader && !rewriter->reader; reader++) {
        rewriter->reader = (*reader)->sniff(source) ? *reader : NULL;
        source->failed = false;
        text_rewind(source);
    }
    if (rewriter->reader)
        rewriter->reader->read(source);
}

static bool read_candidate(rewriter_t *rewriter, const draft_t *candidate)
{
    const session_t *session = &rewriter->repair->session;
    oledemu_bus_t bus = inspect_config(session->oled)->bus;
    spool_t file;
    error_text_t error;
    spool_open(&file);
    spool_add(&file, candidate->text, candidate->size);
    spool_flush(&file);
    traffic_close(&rewriter->traffic);
    traffic_open(&rewriter->traffic, 0);
    input_sink_t sink = {.context = rewriter, .begin = begin_candidate, .event = take_from_candidate};
    source_t source = {session->options->input,       session->name, file.descriptor, candidate->size,
                       .options = &rewriter->options, .sink = &sink, .error = &error};
    if (!file.error && candidate->size && text_open(&source) && source.text)
        read_source(rewriter, &source);
    source_close(&source);
    return source.begun && !source.failed && !source.stopped && !traffic_end(&rewriter->traffic) &&
           (!bus || rewriter->bus == bus) &&
           sent_list_fill(&rewriter->candidate_sent, (version_t){.traffic = &rewriter->traffic});
}

/* ---- Judging it ---- */

/* A rewrite in a loop, or of a constant, may do more of the plan than it was meant for. */
typedef enum { DOES_PART, DOES_LIKE_PARTS, DOES_ALL, REACH_COUNT } reach_t;

static bool is_like_one_of(const sent_t *item, const sent_t *first, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_same_sent(item, first + i) && item->line == first[i].line)
            return true;
    return false;
}

static bool is_done(const rewriter_t *rewriter, size_t index, reach_t reach)
{
    const sent_t *items = rewriter->plan.items;
    bool is_added = items[index].plan == PLAN_ADD;
    size_t first = is_added ? rewriter->first_added : rewriter->first_removed;
    size_t count = is_added ? rewriter->added_count : rewriter->removed_count;
    if (reach == DOES_PART)
        return index >= first && index < first + count;
    return reach == DOES_ALL || is_like_one_of(&items[index], items + first, count);
}

/* Gives whether the candidate sends what it should if it does that much, and counts what is then left to do. */
static bool agrees(const rewriter_t *rewriter, reach_t reach, size_t *left)
{
    const sent_list_t *plan = &rewriter->plan, *sent = &rewriter->candidate_sent;
    size_t count = 0;
    *left = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const sent_t *item = &plan->items[i];
        bool is_left = item->plan != PLAN_KEEP && !is_done(rewriter, i, reach);
        *left += is_left;
        if (item->plan == (is_left ? PLAN_ADD : PLAN_REMOVE))
            continue;
        const sent_t *other = count < sent->count ? &sent->items[count++] : NULL;
        if (!other || !is_same_sent(item, other) ||
            (other->address && item->address && other->address != item->address))
            return false;
    }
    return count == sent->count;
}

static void tick_off(rewriter_t *rewriter, reach_t reach)
{
    sent_list_t *plan = &rewriter->plan;
    size_t kept = 0;
    /* The part itself is what the others are compared with, so nothing may move until all are marked. */
    for (size_t i = 0; i < plan->count; i++)
        plan->items[i].step = plan->items[i].plan != PLAN_KEEP && is_done(rewriter, i, reach);
    for (size_t i = 0; i < plan->count; i++) {
        sent_t item = plan->items[i];
        if (item.step && item.plan == PLAN_REMOVE)
            continue;
        item.plan = item.step ? PLAN_KEEP : item.plan;
        plan->items[kept++] = item;
    }
    plan->count = kept;
}

/* The list of what is sent has no times in it, so a finished change is replayed too. */
static bool is_proven(rewriter_t *rewriter)
{
    faults_t faults;
    prover_replay(&rewriter->repair->prover, (version_t){.traffic = &rewriter->traffic}, &faults);
    return is_no_worse(&faults, &rewriter->intended);
}

static void adopt_sent(rewriter_t *rewriter)
{
    sent_list_t old = rewriter->sent;
    rewriter->sent = rewriter->candidate_sent;
    rewriter->candidate_sent = old;
}

/* The draft and its list are not replaced here, because the suggestions still point into them. */
static bool judge_candidate(rewriter_t *rewriter, const draft_t *candidate)
{
    if (!read_candidate(rewriter, candidate))
        return false;
    for (reach_t reach = 0; reach < REACH_COUNT; reach++) {
        size_t left;
        if (!agrees(rewriter, reach, &left))
            continue;
        if (!left && !is_proven(rewriter))
            return false;
        tick_off(rewriter, reach);
        return true;
    }
    return false;
}

typedef struct {
    rewriter_t *rewriter;
    draft_t accepted;
} attempt_t;

static bool try_candidate(void *context, replacement_t *replacements, size_t count)
{
    attempt_t *attempt = context;
    rewriter_t *rewriter = attempt->rewriter;
    draft_t candidate;
    if (!rewriter->readings_left)
        return true;
    rewriter->readings_left--;
    if (!draft_replace(&candidate, &rewriter->draft, replacements, count))
        return false;
    if (judge_candidate(rewriter, &candidate))
        attempt->accepted = candidate;
    else
        draft_free(&candidate);
    return attempt->accepted.text;
}

/* ---- One change, a part at a time ---- */

static size_t length_of_run(const sent_list_t *plan, size_t first, plan_t kind)
{
    size_t end = first;
    while (end < plan->count && plan->items[end].plan == kind)
        end++;
    return end - first;
}

static void choose_part(rewriter_t *rewriter, wish_t *wish, size_t added_count, size_t removed_count)
{
    wish->added_count = rewriter->added_count = added_count;
    wish->removed = rewriter->removed_count = removed_count;
}

/* A trace takes all the new bytes at once. Code takes one command, or what one command lacks. */
static size_t length_of_insertion(const rewriter_t *rewriter, const sent_t *added, size_t most)
{
    size_t count = 1;
    while (count < most &&
           (rewriter->syntax == SYNTAX_TRACE || (added[count].kind == added->kind && !added[count].is_opcode)))
        count++;
    return count;
}

static void suggest_bytes(rewriter_t *rewriter, wish_t *wish, size_t first)
{
    const sent_list_t *plan = &rewriter->plan;
    size_t adds = length_of_run(plan, first, PLAN_ADD), removals = length_of_run(plan, first + adds, PLAN_REMOVE);
    rewriter->first_added = first;
    rewriter->first_removed = first + adds;
    wish->at = wish->sent + first;
    wish->added = plan->items + first;
    wish->follows_previous = first && wish->added[-1].line == wish->added->line;
    size_t on_line = removals ? (size_t)(end_of_line(wish, wish->at) - wish->at) : 0;
    on_line = on_line < removals ? on_line : removals;
    if (adds && removals && wish->added->kind == wish->at->kind) {
        choose_part(rewriter, wish, 1, 1);
        if (suggest_value(wish))
            return;
    } else if (removals && adds >= on_line) {
        choose_part(rewriter, wish, on_line, on_line);
        if (suggest_other_kind(wish))
            return;
    }
    if (!removals) {
        choose_part(rewriter, wish, length_of_insertion(rewriter, wish->added, adds), 0);
        suggest_insertion(wish);
        return;
    }
    choose_part(rewriter, wish, 0, on_line);
    if (!suggest_removal(wish) && on_line > 1) {
        choose_part(rewriter, wish, 0, 1);
        suggest_removal(wish);
    }
}

static size_t first_difference(const sent_list_t *plan)
{
    return length_of_run(plan, 0, PLAN_KEEP);
}

static void suggest_part(rewriter_t *rewriter, wish_t *wish, const change_t *change)
{
    const edit_t *edit = &change->fault.edit;
    if (edit->kind == EDIT_CLOCK) {
        suggest_clock(wish, (uint32_t)edit->amount);
    } else if (edit->kind == EDIT_ADDRESS) {
        suggest_address(wish, edit->bytes[0], edit->bytes[1]);
    } else if (edit->kind == EDIT_WAIT) {
        for (size_t i = 0; i < rewriter->plan.count && rewriter->plan.items[i].step < change->splices->step; i++)
            wish->at++;
        suggest_wait(wish, change->inserted.events->duration_ps);
    } else if (first_difference(&rewriter->plan) < rewriter->plan.count) {
        suggest_bytes(rewriter, wish, first_difference(&rewriter->plan));
    }
}

static bool rewrite_part(rewriter_t *rewriter, const change_t *change)
{
    tokens_t tokens;
    attempt_t attempt = {.rewriter = rewriter};
    const sent_list_t *sent = &rewriter->sent;
    if (!tokens_read(&tokens, rewriter->draft.text, rewriter->draft.size, rewriter->syntax))
        return false;
    wish_t wish = {&tokens,
                   inspect_chip(rewriter->repair->prover.oled),
                   sent->items,
                   sent->items + sent->count,
                   sent->items,
                   .offer = try_candidate,
                   .context = &attempt};
    wish.added = rewriter->plan.items;
    suggest_part(rewriter, &wish, change);
    tokens_free(&tokens);
    if (!attempt.accepted.text)
        return false;
    draft_free(&rewriter->draft);
    rewriter->draft = attempt.accepted;
    adopt_sent(rewriter);
    return true;
}

/* The change is the last of that version, and the draft has those before it. */
static bool rewrite_change(rewriter_t *rewriter, version_t version)
{
    const change_t *change = &version.changes[version.count - 1];
    prover_t *prover = &rewriter->repair->prover;
    draft_t before;
    if (!rewriter->readings_left || !sent_list_plan(&rewriter->plan, version, inspect_chip(prover->oled)) ||
        !draft_replace(&before, &rewriter->draft, NULL, 0))
        return false;
    prover_replay(prover, version, &rewriter->intended);
    bool is_going;
    do
        is_going = rewrite_part(rewriter, change);
    while (is_going && first_difference(&rewriter->plan) < rewriter->plan.count);
    draft_free(is_going ? &before : &rewriter->draft);
    if (is_going)
        return true;
    rewriter->draft = before;
    if (read_candidate(rewriter, &before))
        adopt_sent(rewriter);
    else
        rewriter->readings_left = 0;
    return false;
}

/* A change that the text cannot take goes to the end of the list, so that the others do not depend on it. They do
 * depend on transfers that were joined, which has no edit. */
static void rewrite_changes(rewriter_t *rewriter)
{
    repair_t *repair = rewriter->repair;
    changes_t *changes = &repair->changes;
    for (unsigned done = 0, left = changes->count; left; left--) {
        change_t taken;
        if (rewrite_change(rewriter, (version_t){&repair->traffic, changes->items, done + 1}))
            changes->items[done++].is_in_text = true;
        else if (changes->items[done].fault.edit.kind && changes_take_out(changes, done, &taken))
            changes_put_back(changes, changes->count, &taken);
        else
            return;
    }
}

/* The text must send the very traffic that was repaired. It does not if it is a list of edges, or has changed since. */
static bool read_first_draft(rewriter_t *rewriter)
{
    size_t left;
    if (!read_candidate(rewriter, &rewriter->draft) ||
        !sent_list_fill(&rewriter->plan, (version_t){.traffic = &rewriter->repair->traffic}) || !rewriter->plan.count ||
        !agrees(rewriter, DOES_ALL, &left))
        return false;
    adopt_sent(rewriter);
    return true;
}

static bool find_syntax(const session_t *session, syntax_t *syntax)
{
    static const char *const formats[] = {[SYNTAX_PYTHON] = "Python code",
                                          [SYNTAX_TRACE] = "trace",
                                          [SYNTAX_PLAIN_HEX] = "plain hex",
                                          [SYNTAX_SHELL] = "shell script"};
    for (*syntax = SYNTAX_SHELL; *syntax > SYNTAX_C; --*syntax)
        if (strcmp(session->format, formats[*syntax]) == 0)
            return true;
    return session->is_code;
}

void rewrite_text(repair_t *repair, const draft_t *text, draft_t *rewritten)
{
    error_text_t error;
    rewriter_t *rewriter = calloc(1, sizeof *rewriter);
    *rewritten = (draft_t){0};
    if (!rewriter)
        return;
    size_t readings = BYTES_TO_READ / (text->size + repair->traffic.steps + 1);
    rewriter->readings_left = readings < FEWEST_READINGS ? FEWEST_READINGS
                              : readings > MOST_READINGS ? MOST_READINGS
                                                         : readings;
    rewriter->repair = repair;
    repair->prover.skips_causes = true;
    traffic_open(&rewriter->traffic, 0);
    if (!repair->is_decoded && repair->traffic.steps <= MAX_SENT && find_syntax(&repair->session, &rewriter->syntax) &&
        session_reading(repair->session.options, &rewriter->options, &error) &&
        draft_replace(&rewriter->draft, text, NULL, 0) && read_first_draft(rewriter))
        rewrite_changes(rewriter);
    repair->prover.skips_causes = false;
    *rewritten = rewriter->draft;
    traffic_close(&rewriter->traffic);
    sent_list_free(&rewriter->sent);
    sent_list_free(&rewriter->candidate_sent);
    sent_list_free(&rewriter->plan);
    free(rewriter);
}
