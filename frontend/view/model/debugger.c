#include "frontend/view/model/debugger.h"

#include "frontend/common/output_file.h"

#include <stdlib.h>
#include <string.h>

/* How far an edit may move a command, and still have it known again. */
enum { SEARCHED_ROWS = 64 };

/* A place in terms that outlast an edit of the file. */
typedef struct {
    bool is_at_end;
    uint64_t rows_begun;
    row_t row; /* the last of those */
    place_t place;
} bookmark_t;

debugger_t *debugger_new(const options_t *options, wake_fn wake)
{
    debugger_t *debugger = calloc(1, sizeof *debugger);
    if (!debugger || !player_init(&debugger->player, &debugger->summary.recording)) {
        free(debugger);
        return NULL;
    }
    debugger->options = *options;
    debugger->wake = wake;
    debugger->chosen = -1;
    if (eye_open(&debugger->eye, debugger->player.stepper.oled))
        return debugger;
    debugger_free(debugger);
    return NULL;
}

void debugger_free(debugger_t *debugger)
{
    loader_abandon(debugger->loader);
    loader_abandon(debugger->incoming);
    eye_close(&debugger->eye);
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
    return is_standard_stream(path) ? (file_info_t){FILE_MISSING} : platform_file_info(path);
}

static void start_loading(debugger_t *debugger)
{
    loader_abandon(debugger->incoming);
    debugger->file = status_of(debugger->path);
    debugger->incoming =
        loader_start(&debugger->options, debugger->path, debugger->name, debugger->applies_fix, debugger->wake);
    if (!debugger->incoming)
        fail(&debugger->error, "%s: not enough memory", debugger->name);
}

void debugger_open(debugger_t *debugger, const char *path, const char *name)
{
    snprintf(debugger->path, sizeof debugger->path, "%s", path);
    snprintf(debugger->name, sizeof debugger->name, "%s", name);
    debugger->is_reloading = debugger->applies_fix = false;
    start_loading(debugger);
}

static bool can_read_again(const debugger_t *debugger)
{
    file_info_t file = status_of(debugger->path);
    return file.kind == FILE_REGULAR || file.kind == FILE_FOLDER;
}

void debugger_reload(debugger_t *debugger)
{
    if (can_read_again(debugger))
        start_loading(debugger);
}

bool debugger_toggle_fix(debugger_t *debugger)
{
    if (!can_read_again(debugger))
        return false;
    debugger->applies_fix = !debugger->applies_fix;
    start_loading(debugger);
    return true;
}

bool debugger_is_loading(const debugger_t *debugger)
{
    return debugger->incoming || (debugger->loader && !debugger->summary.finished && !debugger->summary.is_stream);
}

bool debugger_is_live(const debugger_t *debugger)
{
    return debugger->loader && debugger->summary.is_stream && !debugger->summary.finished;
}

static void locate(const recording_t *recording, saved_finding_t *saved)
{
    const oledemu_finding_t *finding = &saved->finding;
    moment_t moment = {(ps_t)finding->time_ps, finding->byte_index, finding->line};
    saved->step = recording_step_of_moment(recording, moment);
    saved->rows_above = recording_rows_begun(recording, (place_t){saved->step, moment.byte_index, moment.time_ps});
}

/* Typing changes the diagnosis, which the module on show then has to give. It has seen no edges, though. */
static void list_findings_after_typing(debugger_t *debugger)
{
    const saved_findings_t *recorded = &debugger->summary.findings;
    saved_findings_t *findings = &debugger->findings;
    findings->count = 0;
    save_findings(findings, debugger_module(debugger), debugger->options.allowed);
    for (unsigned i = 0; i < recorded->count && findings->count < MAX_SAVED_FINDINGS; i++) {
        const oledemu_finding_t *finding = &recorded->items[i].finding;
        if (excerpt_for(&debugger->summary.excerpts, finding) &&
            !oledemu_found(debugger_module(debugger), finding->rule))
            findings->items[findings->count++] = recorded->items[i];
    }
}

void debugger_list_findings(debugger_t *debugger)
{
    saved_findings_t *findings = &debugger->findings;
    oledemu_finding_t chosen =
        debugger->chosen < 0 ? (oledemu_finding_t){0} : findings->items[debugger->chosen].finding;
    if (debugger->has_typed)
        list_findings_after_typing(debugger);
    else
        *findings = debugger->summary.findings;
    debugger->chosen = -1;
    for (unsigned i = 0; i < findings->count; i++) {
        const oledemu_finding_t *finding = &findings->items[i].finding;
        locate(&debugger->summary.recording, &findings->items[i]);
        if (finding->rule == chosen.rule && finding->byte_index == chosen.byte_index)
            debugger->chosen = (int)i;
    }
}

static bookmark_t bookmark_of(const debugger_t *debugger)
{
    const recording_t *recording = &debugger->summary.recording;
    place_t place = debugger->player.place;
    bookmark_t mark = {.is_at_end = debugger_is_at_end(debugger) && place.time_ps >= recording->end.time_ps,
                       .rows_begun = recording_rows_begun(recording, place),
                       .place = place};
    if (mark.rows_begun)
        mark.row = recording_row(recording, mark.rows_begun - 1);
    return mark;
}

/* The nearest row that reads the same, or else the one that now has its number. */
static row_t find_again(const recording_t *recording, const bookmark_t *mark)
{
    uint64_t index = mark->rows_begun - 1;
    for (uint64_t turn = 0; turn <= 2 * SEARCHED_ROWS; turn++) {
        uint64_t candidate = turn % 2 ? index + (turn + 1) / 2 : index - turn / 2;
        if (candidate >= recording->row_count)
            continue;
        row_t row = recording_row(recording, candidate);
        if (strcmp(row.entry.bytes, mark->row.entry.bytes) == 0 && strcmp(row.entry.name, mark->row.entry.name) == 0)
            return row;
    }
    return recording_row(recording, index < recording->row_count ? index : recording->row_count - 1);
}

static void return_to(debugger_t *debugger, const bookmark_t *mark)
{
    const recording_t *recording = &debugger->summary.recording;
    if (mark->is_at_end || !recording->row_count) {
        debugger_seek(debugger, up_to_time(recording->end.time_ps));
    } else if (!mark->rows_begun) {
        debugger_seek(debugger, up_to_step(0));
    } else {
        row_t row = find_again(recording, mark);
        uint64_t step = row.last_step + mark->place.step;
        debugger_seek(debugger, up_to_step(step > mark->row.last_step ? step - mark->row.last_step : 0));
        /* The time into a pause is kept too, if the pause is still that long. */
        ps_t time_ps = mark->place.time_ps + row.entry.at.time_ps - mark->row.entry.at.time_ps;
        if (time_ps < tape_next_start_ps(&debugger->player.tape, recording))
            player_advance(&debugger->player, up_to_time(time_ps));
    }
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

static void take_summary(debugger_t *debugger)
{
    if (debugger->summary.failed)
        debugger->error = debugger->summary.error;
    if (debugger->following)
        keep_up(debugger);
    debugger_list_findings(debugger);
}

static void show_incoming(debugger_t *debugger)
{
    bookmark_t mark = debugger->is_reloading ? bookmark_of(debugger) : (bookmark_t){.is_at_end = true};
    loader_abandon(debugger->loader);
    debugger->loader = debugger->incoming;
    debugger->incoming = NULL;
    debugger->summary = debugger->incoming_summary;
    *debugger->error.text = '\0';
    debugger->has_typed = false;
    debugger->following = mark.is_at_end;
    debugger->playing &= debugger->is_reloading;
    return_to(debugger, &mark);
    if (!debugger->is_reloading)
        debugger->before = *inspect_settings(debugger_module(debugger));
    debugger->is_reloading = true;
    take_summary(debugger);
}

/* A first reading is shown as it grows, and as far as it got. Another has to be whole to replace it. */
static void judge_incoming(debugger_t *debugger)
{
    const summary_t *summary = &debugger->incoming_summary;
    bool is_good = debugger->is_reloading ? summary->finished && !summary->failed : !summary->failed;
    if (summary->has_module && (is_good || !debugger->loader)) {
        show_incoming(debugger);
    } else if (summary->finished) {
        debugger->error = summary->error;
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
    bool is_news = debugger->loader && loader_poll(debugger->loader, &debugger->summary);
    if (is_news)
        take_summary(debugger);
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
