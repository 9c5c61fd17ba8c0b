#include "frontend/fix/repair.h"

#include "emu/host/trace_writer.h"
#include "frontend/common/output_file.h"
#include "frontend/fix/search.h"
#include "frontend/session/doubt.h"

#include <stdlib.h>
#include <string.h>

/* Decoded bytes that follow each other more closely than this share a line of the trace. */
#define SAME_LINE_PS (200 * PS_US)

/* An event that was given keeps its own time, so that a longer wait moves what follows it. The test card is not kept,
 * because it depends on the init. */
static void keep_traffic(void *context, const event_t *event)
{
    repair_t *repair = context;
    event_t kept = *event;
    kept.time_ps = repair->is_decoded ? event->time_ps : repair->given_time_ps;
    if (!repair->session.has_test_card)
        traffic_add(&repair->traffic, &kept);
}

static void start_keeping(repair_t *repair)
{
    oledemu_t *oled = repair->session.oled;
    repair->has_started = true;
    repair->lacks_memory = !prover_open(&repair->prover, oled);
    repair->traffic.clock_hz = oledemu_clock_hz(oled);
    inspect_observe(oled, &(observer_t){.context = repair, .traffic = keep_traffic});
}

/* Decoded bytes bring their own times, so they need no clock. On I2C, the D/C# pin is no part of the bus: it selects
 * the address. */
static bool before_event(session_t *session, const event_t *event)
{
    repair_t *repair = session->context;
    uint32_t pins = event->kind == EVENT_PINS ? event->mask & ~(uint32_t)RESET_PINS : 0;
    bool is_strap = pins == OLEDEMU_PIN_DC && oledemu_bus(session->oled) == OLEDEMU_I2C;
    bool is_edge = event->kind == EVENT_EDGES || (pins && !is_strap);
    if (!repair->has_started)
        start_keeping(repair);
    if (is_strap)
        traffic_add(&repair->traffic, &(event_t){EVENT_PINS, event->line, .value = event->value & pins, .mask = pins});
    if (is_edge && !repair->is_decoded && inspect_byte_ps(session->oled))
        traffic_add(&repair->traffic, &(event_t){.kind = EVENT_CLOCK});
    repair->is_decoded |= is_edge;
    repair->given_time_ps = event->time_ps;
    return !repair->lacks_memory && !repair->traffic.spool.error;
}

repair_t *repair_new(const options_t *options)
{
    repair_t *repair = calloc(1, sizeof *repair);
    if (!repair)
        return NULL;
    session_init(&repair->session, options);
    repair->session.context = repair;
    repair->session.on_event = before_event;
    traffic_open(&repair->traffic, 0);
    return repair;
}

void repair_free(repair_t *repair)
{
    if (!repair)
        return;
    changes_truncate(&repair->changes, 0);
    prover_close(&repair->prover);
    traffic_close(&repair->traffic);
    session_close(&repair->session);
    free(repair);
}

bool repair_read(repair_t *repair, error_text_t *error)
{
    session_t *session = &repair->session;
    if (!session_replay(session, error) || !session_has_verdict(session, error))
        return false;
    if (!repair->has_started)
        start_keeping(repair);
    oledemu_finding(session->oled, 0); /* this makes the decoder give up its last byte */
    int cause = traffic_end(&repair->traffic);
    if (cause)
        return fail(error, "%s: the temporary file cannot be written: %s", shown_path(session->name).text,
                    strerror(cause));
    return !repair->lacks_memory || fail(error, "not enough memory");
}

/* Compares the findings of the real input with those of its bytes alone. What follows from a fault of the edges is not
 * to be patched over with other bytes. */
static void set_edges_apart(repair_t *repair)
{
    oledemu_t *real = repair->session.oled, *spare = repair->prover.oled;
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(real, i)); i++)
        repair->needs_edges[rule_find(finding->rule)] |=
            !oledemu_found(spare, finding->rule) ||
            (finding->cause && repair->needs_edges[rule_find(finding->cause->rule)]);
    for (size_t i = 0; (finding = oledemu_finding(spare, i)); i++)
        repair->is_artefact[rule_find(finding->rule)] = !oledemu_found(real, finding->rule);
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        repair->prover.is_left_alone[rule] |= repair->needs_edges[rule] || repair->is_artefact[rule];
}

static void drop_left_alone(const prover_t *prover, faults_t *faults)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < faults->count; i++)
        if (!prover->is_left_alone[faults->items[i].rule])
            faults->items[kept++] = faults->items[i];
    faults->count = kept;
}

void repair_search(repair_t *repair)
{
    const options_t *options = repair->session.options;
    prover_t *prover = &repair->prover;
    prover->wants_test_card = repair->session.is_code && !options->no_test_card;
    memcpy(prover->is_left_alone, options->allowed, sizeof prover->is_left_alone);
    prover_replay(prover, repaired_version(repair), &repair->left);
    set_edges_apart(repair);
    drop_left_alone(prover, &repair->left);
    repair->has_hit_limit = !search_changes(prover, &repair->traffic, &repair->changes, &repair->left);
}

bool repair_run(repair_t *repair, error_text_t *error)
{
    if (!repair_read(repair, error))
        return false;
    repair_search(repair);
    return true;
}

oledemu_config_t repair_config(const repair_t *repair)
{
    oledemu_config_t config = *inspect_config(repair->session.oled);
    config.panel = repair->session.panel_name;
    config.clock_hz = version_clock_hz(repaired_version(repair));
    return config;
}

size_t repair_list_left(repair_t *repair, const oledemu_finding_t *left[MAX_LEFT])
{
    const oledemu_finding_t *finding;
    size_t count = 0;
    bool is_changed = repair->changes.count;
    for (size_t i = 0; count < MAX_LEFT && (finding = oledemu_finding(repair->session.oled, i)); i++)
        if (!is_changed || repair->needs_edges[rule_find(finding->rule)])
            left[count++] = finding;
    if (!is_changed)
        return count;
    prover_replay(&repair->prover, repaired_version(repair), &repair->left);
    for (size_t i = 0; count < MAX_LEFT && (finding = oledemu_finding(repair->prover.oled, i)); i++)
        if (!repair->needs_edges[rule_find(finding->rule)] && !repair->is_artefact[rule_find(finding->rule)])
            left[count++] = finding;
    return count;
}

static bool write_event(void *context, const event_t *event)
{
    trace_writer_t *writer = context;
    trace_writer_event(writer, event);
    return !ferror(writer->file);
}

bool repair_write(const repair_t *repair, const char *path, error_text_t *error)
{
    output_t output;
    trace_writer_t writer;
    oledemu_config_t config = repair_config(repair);
    if (!output_open(&output, path, error))
        return false;
    trace_writer_begin(&writer, output.file, config.panel, &config, repair->is_decoded ? SAME_LINE_PS : 0);
    version_play(repaired_version(repair), write_event, &writer);
    trace_writer_end(&writer);
    return output_commit(&output, error);
}

static bool comes_before(const change_t *one, const change_t *other)
{
    if (one->at.line != other->at.line)
        return one->at.line < other->at.line;
    return one->at.time_ps != other->at.time_ps ? one->at.time_ps < other->at.time_ps : one < other;
}

void sort_changes(const changes_t *changes, const change_t *sorted[MAX_CHANGES])
{
    for (unsigned i = 0, at; i < changes->count; i++) {
        for (at = i; at && comes_before(&changes->items[i], sorted[at - 1]); at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = &changes->items[i];
    }
}

void describe_change(const repair_t *repair, const change_t *change, char *text, size_t size)
{
    words_t place = {""}, more = {""};
    if (change->at.line)
        place = words_of("Line %u: ", change->at.line);
    else if (change->place_count && oledemu_now(repair->session.oled))
        place = words_of("At %s: ", time_words(change->at.time_ps).text);
    else if (change->place_count && change->at.byte_index != UINT64_MAX)
        place = words_of("At byte %llu: ", (unsigned long long)change->at.byte_index);
    if (change->place_count > 1)
        more = words_of(", each of the %u times", change->place_count);
    text_format(text, size, "%s%s%s.", place.text, change->words, more.text);
}
