#include "frontend/view/model/reading.h"

#include "frontend/common/clock.h"
#include "frontend/session/doubt.h"

#include <string.h>

/* The search for causes can be slow, so it gets only this share of a stream's time. */
#define FINDINGS_SHARE 0.1

/* Advice belongs to the first warning that has come after it. */
static void settle_advice(reading_t *reading)
{
    unsigned index = reading->warnings_before_advice;
    if (reading->session.warning_count == index)
        return;
    for (unsigned i = index; i < reading->session.warning_count && i < MAX_WARNINGS; i++)
        reading->summary.warnings[i].advice = i == index ? reading->advice : advice_list_of("");
    reading->advice.count = 0;
    reading->warnings_before_advice = reading->session.warning_count;
}

static void take_advice(void *context, const char *options)
{
    reading_t *reading = context;
    advice_list_t *advice = &reading->advice;
    settle_advice(reading);
    if (advice->count < MAX_ADVICE && strlen(options) < ADVICE_BYTES)
        snprintf(advice->options[advice->count++], ADVICE_BYTES, "%s", options);
}

static void take_wiring(void *context, const channel_table_t *table, const wiring_t *wiring, const activity_t *activity)
{
    reading_t *reading = context;
    capture_channels_t *channels = &reading->summary.channels;
    settle_advice(reading);
    reading->advice.count = 0;
    channels->table = *table;
    channels->wiring = *wiring;
    channels->has_activity = activity;
    if (activity)
        memcpy(channels->activity, activity, sizeof channels->activity);
}

static void record_decoded(void *context, const event_t *event)
{
    reading_t *reading = context;
    recorder_take(&reading->recorder, event);
}

static void record_given(void *context, const event_t *event)
{
    reading_t *reading = context;
    if (!reading->is_probed)
        recorder_take(&reading->recorder, event);
}

static void start_recording(session_t *session)
{
    reading_t *reading = session->context;
    memset(&reading->scope, 0, sizeof reading->scope);
    recorder_start(&reading->recorder, session->oled);
    inspect_tap(session->oled, record_given, reading);
    oledemu_on_finding(session->oled, scope_trigger, &reading->scope);
}

/* Of edges, only the bytes that they decode to are recorded. Those bring their own times, so they need no clock. */
static void record_from_decoder(reading_t *reading)
{
    reading->is_probed = true;
    if (inspect_byte_ps(reading->session.oled))
        recorder_take(&reading->recorder, &(event_t){.kind = EVENT_CLOCK});
    inspect_observe(reading->session.oled, &(observer_t){.context = reading, .traffic = record_decoded});
}

static bool before_event(session_t *session, const event_t *event)
{
    reading_t *reading = session->context;
    if (event->kind == EVENT_EDGES && !reading->is_probed)
        record_from_decoder(reading);
    scope_take(&reading->scope, event, (ps_t)oledemu_now(session->oled));
    return reading->goes_on(reading->context);
}

/* The overrides were checked when they were made. */
static void begin_session(reading_t *reading)
{
    session_t *session = &reading->session;
    error_text_t unwanted;
    reading->options = reading->given;
    overrides_apply(&reading->overrides, &reading->options, &unwanted);
    reading->options.at_ps = -1;
    reading->options.reading.advisor = &reading->advisor;
    session_init(session, &reading->options);
    session->name = reading->name;
    session->context = reading;
    session->on_start = start_recording;
    session->on_event = before_event;
    session->silent = true;
    reading->warnings_before_advice = 0;
    reading->has_old_findings = false;
    reading->findings_due_s = 0;
}

void reading_open(reading_t *reading)
{
    reading->advisor = (advisor_t){reading, take_advice, take_wiring};
    recorder_open(&reading->recorder);
    begin_session(reading);
}

void reading_close(reading_t *reading)
{
    session_close(&reading->session);
    recorder_close(&reading->recorder);
    source_text_free(&reading->summary.source);
}

void reading_begin_again(reading_t *reading)
{
    char format[sizeof reading->session.format];
    memcpy(format, reading->session.format, sizeof format);
    session_close(&reading->session);
    begin_session(reading);
    memcpy(reading->session.format, format, sizeof format);
}

static void play_recording(session_t *session, const recording_t *recording)
{
    tape_t tape;
    error_text_t refusal;
    checkpoint_t first = recording_checkpoint(recording, up_to_step(0));
    tape_wind(&tape, &first);
    while (!session->stopped && tape_advance(&tape, recording, up_to_step(UINT64_MAX))) {
        event_t event = step_event(&tape.last);
        if (session_apply(session, &event, NULL, &refusal) < 0)
            session_warn(session, refusal.text);
    }
    if (recording->end.time_ps > (ps_t)oledemu_now(session->oled))
        session_apply(session, &(event_t){.kind = EVENT_WAIT, .time_ps = recording->end.time_ps}, NULL, &refusal);
}

void reading_play_again(reading_t *reading, const overrides_t *overrides, const oledemu_config_t *heading)
{
    recorder_t *recorder = &reading->recorder;
    recording_t old = *recorder_flush(recorder);
    session_t *session = &reading->session;
    error_text_t error;
    if (!old.can_be_played_again) {
        session_warn(session, STREAM_TOO_LONG);
        return;
    }
    reading->overrides = *overrides;
    reading_begin_again(reading);
    if (!session_start(session, heading, &error)) {
        session_warn(session, error.text);
        return;
    }
    /* A further volume would take the place of the one that is being played. */
    uint64_t volume_bytes = recorder->volume_bytes;
    recorder->volume_bytes = 0;
    play_recording(session, &old);
    recorder->volume_bytes = volume_bytes;
}

static void add_warning(summary_t *summary, const char *text, const char *options)
{
    warning_t *warning = &summary->warnings[summary->warning_count++];
    text_format(warning->text, sizeof warning->text, "%s", text);
    warning->advice = advice_list_of(options);
}

static void list_warnings(reading_t *reading)
{
    const session_t *session = &reading->session;
    summary_t *summary = &reading->summary;
    error_text_t doubt;
    settle_advice(reading);
    summary->error_advice = reading->advice;
    summary->warning_count = session->warning_count < MAX_WARNINGS ? session->warning_count : MAX_WARNINGS;
    summary->lost_warnings = session->warning_count - summary->warning_count;
    for (unsigned i = 0; i < summary->warning_count; i++)
        memcpy(summary->warnings[i].text, session->warnings[i], sizeof session->warnings[i]);
    /* The first line of a guess says only that it is one. */
    const char *doubt_of_guess = strchr(session->guess, '\n');
    if (doubt_of_guess)
        add_warning(summary, doubt_of_guess + 1, "--panel");
    if (session->oled && summary->finished && !summary->failed && !session_has_verdict(session, &doubt))
        add_warning(summary, doubt.text, "");
}

bool reading_owes_findings(const reading_t *reading)
{
    return reading->has_old_findings && monotonic_s() >= reading->findings_due_s;
}

/* Half of a file would get a diagnosis that the whole does not. */
static void update_findings(reading_t *reading)
{
    summary_t *summary = &reading->summary;
    reading->has_old_findings = summary->is_stream;
    if (!summary->finished && !reading_owes_findings(reading))
        return;
    double start_s = monotonic_s();
    summary->findings.count = 0;
    save_findings(&summary->findings, reading->session.oled, reading->options.allowed);
    save_unchecked(&summary->unchecked, reading->session.oled);
    summary->findings_number++;
    reading->has_old_findings = false;
    reading->findings_due_s = start_s + (monotonic_s() - start_s) / FINDINGS_SHARE;
}

void reading_update_summary(reading_t *reading)
{
    const session_t *session = &reading->session;
    summary_t *summary = &reading->summary;
    memcpy(summary->format, session->format, sizeof summary->format);
    summary->is_code = session->is_code;
    list_warnings(reading);
    if (!session->oled)
        return;
    summary->is_guess = *session->guess;
    update_findings(reading);
    summary->excerpts = reading->scope.excerpts;
    const recording_t *recording = recorder_flush(&reading->recorder);
    if (recorder_error(&reading->recorder))
        return;
    summary->recording = *recording;
    summary->recording.bytes_take_time |= reading->is_probed;
    summary->has_module = true;
    if (summary->finished && summary->is_code && !summary->source.count)
        source_text_read(&summary->source, reading->options.input, recording);
}
