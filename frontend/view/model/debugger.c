#include "frontend/view/model/debugger.h"

#include "frontend/common/output_file.h"
#include "frontend/view/model/bookmark.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

debugger_t *debugger_new(const options_t *options, wake_fn wake)
{
    debugger_t *debugger = calloc(1, sizeof *debugger);
    if (!debugger)
        return NULL;
    debugger->options = *options;
    debugger->wake = wake;
    debugger->chosen = -1;
    debugger->volume_bytes = STREAM_VOLUME_BYTES;
    if (player_init(&debugger->player, &debugger->summary.recording, &debugger->typed, &debugger->scout.waypoints) &&
        scout_init(&debugger->scout, &debugger->summary, &debugger->typed) &&
        eye_open(&debugger->eye, debugger->player.stepper.oled))
        return debugger;
    debugger_free(debugger);
    return NULL;
}

void debugger_free(debugger_t *debugger)
{
    loader_abandon(debugger->loader);
    loader_abandon(debugger->incoming);
    eye_close(&debugger->eye);
    scout_close(&debugger->scout);
    player_close(&debugger->player);
    free(debugger);
}

void debugger_reply(const debugger_t *debugger, const char *line)
{
    words_t ended = words_of("%s\n", line);
    platform_write((int)debugger->options.reply_fd, ended.text, strlen(ended.text));
}

static file_info_t status_of(const char *path)
{
    return is_standard_stream(path) ? platform_descriptor_info(STDIN_FILENO) : platform_file_info(path);
}

static void start_loading(debugger_t *debugger)
{
    loader_abandon(debugger->incoming);
    debugger->file = status_of(debugger->path);
    debugger->incoming =
        loader_start(&(loader_request_t){&debugger->options, &debugger->overrides, debugger->path, debugger->name,
                                         debugger->applies_fix, debugger->volume_bytes, debugger->wake});
    debugger->is_changing = false;
    debugger->incoming_summary.is_stream = false;
    if (!debugger->incoming)
        fail(&debugger->error, "%s: not enough memory", debugger->name);
}

void debugger_open(debugger_t *debugger, const char *path, const char *name)
{
    snprintf(debugger->path, sizeof debugger->path, "%s", path);
    snprintf(debugger->name, sizeof debugger->name, "%s", name);
    for (size_t end = strlen(debugger->name); end > 1 && !*path_name(debugger->name); end--)
        debugger->name[end - 1] = '\0';
    debugger->is_reloading = debugger->applies_fix = false;
    start_loading(debugger);
}

bool debugger_can_read_again(const debugger_t *debugger)
{
    file_info_t file = status_of(debugger->path);
    return file.kind == FILE_REGULAR || file.kind == FILE_FOLDER;
}

void debugger_reload(debugger_t *debugger)
{
    if (debugger_can_read_again(debugger))
        start_loading(debugger);
}

void debugger_reload_changed(debugger_t *debugger)
{
    if (debugger_can_read_again(debugger)) {
        start_loading(debugger);
        debugger->is_changing = true;
    } else {
        loader_change_options(debugger->loader, &debugger->overrides);
        debugger->changes_asked++;
    }
}

bool debugger_toggle_fix(debugger_t *debugger)
{
    if (!debugger_can_read_again(debugger))
        return false;
    debugger->applies_fix = !debugger->applies_fix;
    start_loading(debugger);
    return true;
}

bool debugger_is_loading(const debugger_t *debugger)
{
    const summary_t *summary = &debugger->summary;
    if (debugger->incoming || !debugger->loader)
        return debugger->incoming;
    return (!summary->finished && !summary->is_stream) || summary->changes_done != debugger->changes_asked ||
           scout_is_behind(&debugger->scout);
}

bool debugger_is_live(const debugger_t *debugger)
{
    return debugger->loader && debugger->summary.is_stream && !debugger->summary.finished;
}

static void locate(const recording_t *recording, saved_finding_t *saved)
{
    const oledemu_finding_t *finding = &saved->finding;
    moment_t moment = {(ps_t)finding->time_ps, finding->byte_index, finding->line};
    if (!saved->is_typed)
        saved->step = recording_step_of_moment(recording, moment);
    saved->rows_above = recording_rows_begun(recording, (place_t){saved->step, moment.byte_index, moment.time_ps});
}

/* Makes the list afresh, and finds the place of each finding. */
static void list_findings(debugger_t *debugger)
{
    saved_findings_t *findings = &debugger->findings;
    oledemu_finding_t chosen =
        debugger->chosen < 0 ? (oledemu_finding_t){0} : findings->items[debugger->chosen].finding;
    *findings = debugger->typed.count ? debugger->scout.findings : debugger->summary.findings;
    debugger->chosen = -1;
    for (unsigned i = 0; i < findings->count; i++) {
        const oledemu_finding_t *finding = &findings->items[i].finding;
        locate(&debugger->summary.recording, &findings->items[i]);
        if (finding->rule == chosen.rule && finding->byte_index == chosen.byte_index)
            debugger->chosen = (int)i;
    }
}

static void bring_findings_up_to_date(debugger_t *debugger)
{
    if (debugger->typed.count) {
        options_t options = debugger_options(debugger);
        scout_advance(&debugger->scout, options.allowed);
    }
    list_findings(debugger);
}

void debugger_typed_changed(debugger_t *debugger)
{
    const recording_t *recording = &debugger->summary.recording;
    for (unsigned i = 0; i < debugger->typed.count; i++)
        debugger->rows_above_typed[i] =
            recording_rows_begun(recording, recording_place_of_step(recording, debugger->typed.lines[i].step));
    scout_restart(&debugger->scout);
    bring_findings_up_to_date(debugger);
}

static void return_to(debugger_t *debugger, const bookmark_t *mark)
{
    const recording_t *recording = &debugger->summary.recording;
    place_t place = bookmark_find(recording, mark);
    debugger_seek(debugger, up_to_step(place.step));
    /* The time into a pause is kept too, if the pause is still that long. */
    if (place.time_ps < tape_next_start_ps(&debugger->player.tape, recording))
        player_advance(&debugger->player, up_to_time(place.time_ps));
}

/* A file opens at its end, where the picture is, or at --at. */
static void keep_up(debugger_t *debugger)
{
    const summary_t *summary = &debugger->summary;
    ps_t at_ps = debugger->options.at_ps;
    if (at_ps >= 0 && (summary->finished || summary->recording.end.time_ps > at_ps)) {
        debugger->options.at_ps = -1;
        debugger_go(debugger, up_to_time(at_ps));
        return;
    }
    debugger_catch_up(debugger);
    if (summary->finished) {
        debugger->following = false;
        debugger->playing = inspect_state(debugger_module(debugger)).animating;
    }
}

static void take_error(debugger_t *debugger, const summary_t *summary)
{
    debugger->error = summary->error;
    debugger->error_advice = summary->error_advice;
    debugger->is_error_from_change = debugger->is_changing;
}

/* A long stream has dropped its older half, and what was typed in that half goes with it. */
static void leave_dropped_part(debugger_t *debugger)
{
    uint64_t first_step = debugger->summary.recording.start.step;
    while (debugger->typed.count && debugger->typed.lines->step < first_step)
        debugger_remove_typed(debugger, 0);
    if (debugger->player.place.step < first_step)
        debugger_seek(debugger, up_to_step(first_step));
}

static void take_summary(debugger_t *debugger)
{
    if (debugger->summary.failed)
        take_error(debugger, &debugger->summary);
    leave_dropped_part(debugger);
    if (debugger->following)
        keep_up(debugger);
    bring_findings_up_to_date(debugger);
}

/* Each line stays after the same command. Their order is kept, even if the commands have changed theirs. */
static void move_typed_lines(debugger_t *debugger, const recording_t *from, const recording_t *to)
{
    uint64_t least_step = 0;
    for (typed_line_t *line = debugger->typed.lines; line < debugger->typed.lines + debugger->typed.count; line++) {
        place_t place = recording_place_of_step(from, line->step);
        place.time_ps += line->after_ps;
        bookmark_t mark = bookmark_at(from, place);
        uint64_t step = bookmark_find(to, &mark).step;
        line->step = least_step = step > least_step ? step : least_step;
    }
}

/* Takes a summary that has another recording. If that is of the same input, the place is kept. */
static void change_recording(debugger_t *debugger, const summary_t *summary, bool is_same_input)
{
    const recording_t *old = &debugger->summary.recording;
    bookmark_t mark = is_same_input ? bookmark_at(old, debugger->player.place) : (bookmark_t){.is_at_end = true};
    debugger->typed.count = is_same_input ? debugger->typed.count : 0;
    move_typed_lines(debugger, old, &summary->recording);
    debugger->summary = *summary;
    debugger_typed_changed(debugger);
    debugger->following = mark.is_at_end && !(is_same_input && debugger->summary.is_stream && !debugger->following);
    debugger->playing &= is_same_input;
    return_to(debugger, &mark);
    if (!is_same_input || debugger->is_changing)
        debugger->before = *inspect_settings(debugger_module(debugger));
}

static void show_incoming(debugger_t *debugger)
{
    loader_t *old = debugger->loader;
    debugger->loader = debugger->incoming;
    debugger->incoming = NULL;
    debugger->changes_asked = 0;
    *debugger->error.text = '\0';
    change_recording(debugger, &debugger->incoming_summary, debugger->is_reloading);
    loader_abandon(old);
    debugger->is_reloading = true;
    take_summary(debugger);
}

/* A stream gets another recording when its options change, and when its program is built again. */
static void show_progress(debugger_t *debugger, const summary_t *summary)
{
    bool has_just_finished = summary->finished && !debugger->summary.finished;
    bool is_same_run = summary->run_number == debugger->summary.run_number;
    if (summary->recording.number != debugger->summary.recording.number) {
        change_recording(debugger, summary, is_same_run);
    } else {
        debugger->summary = *summary;
        if (has_just_finished)
            debugger_typed_changed(debugger);
    }
    take_summary(debugger);
}

/* A first reading is shown as it grows, and as far as it got. Another has to be whole to replace it. */
static void judge_incoming(debugger_t *debugger)
{
    const summary_t *summary = &debugger->incoming_summary;
    debugger->channels = summary->channels;
    bool is_good = debugger->is_reloading ? summary->finished && !summary->failed : !summary->failed;
    if (summary->has_module && (is_good || !debugger->loader)) {
        show_incoming(debugger);
    } else if (summary->finished) {
        take_error(debugger, summary);
        loader_abandon(debugger->incoming);
        debugger->incoming = NULL;
    }
}

/* An editor may write the file in place, or rename another over it; in between there may be none. */
static bool file_has_changed(const debugger_t *debugger)
{
    file_info_t now = status_of(debugger->path);
    const file_info_t *then = &debugger->file;
    return now.kind == FILE_REGULAR &&
           (!is_same_file(&now, then) || now.size != then->size || now.modified_ns != then->modified_ns);
}

bool debugger_poll(debugger_t *debugger)
{
    bool is_news = debugger->loader && loader_poll(debugger->loader, &debugger->next_summary);
    if (is_news) {
        show_progress(debugger, &debugger->next_summary);
    } else if (debugger->loader && scout_is_behind(&debugger->scout)) {
        bring_findings_up_to_date(debugger);
        is_news = true;
    }
    if (debugger->incoming && loader_poll(debugger->incoming, &debugger->incoming_summary)) {
        judge_incoming(debugger);
        is_news = true;
    }
    /* A file that keeps growing would otherwise never be read to its end. */
    if (debugger_is_loading(debugger) || !file_has_changed(debugger))
        return is_news;
    start_loading(debugger);
    return true;
}
