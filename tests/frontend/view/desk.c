#include "tests/frontend/view/desk.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

debugger_t *desk_new(void)
{
    options_t options;
    error_text_t error;
    ck_assert(options_parse(2, (char *[]){"oledemu", "view", NULL}, &options, &error));
    return debugger_new(&options, NULL);
}

debugger_t *desk_open_path(const char *path)
{
    debugger_t *debugger = desk_new();
    debugger_open(debugger, path, path);
    AWAIT(debugger, !debugger_is_loading(debugger));
    return debugger;
}

debugger_t *desk_open(const char *name, const char *text)
{
    return desk_open_path(scratch_text(name, text));
}

/* By renaming, which changes the file's number however coarse its times are. */
void desk_save(debugger_t *debugger, const char *text)
{
    ck_assert_int_eq(rename(scratch_text("saved", text), debugger->path), 0);
    AWAIT(debugger, !debugger_is_loading(debugger));
}

debugger_t *desk_open_pipe(debugger_t *debugger, int *writer)
{
    const char *path = scratch_path("pipe");
    unlink(path);
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    debugger_open(debugger, path, "pipe");
    *writer = open(path, O_WRONLY);
    return debugger;
}

void desk_close_pipe(debugger_t *debugger, int writer)
{
    close(writer);
    AWAIT(debugger, debugger->summary.finished);
    debugger_free(debugger);
}

void desk_type(debugger_t *debugger, const char *line)
{
    error_text_t error;
    ck_assert_msg(debugger_type(debugger, line, &error), "%s", error.text);
    AWAIT(debugger, !debugger_is_loading(debugger));
}

void desk_change(debugger_t *debugger, const char *options)
{
    error_text_t error;
    ck_assert_msg(debugger_change_options(debugger, options, NULL, &error), "%s", error.text);
    AWAIT(debugger, !debugger_is_loading(debugger));
}

unsigned glowing_pixels(debugger_t *debugger)
{
    glow_t glow = eye_glow(&debugger->eye);
    unsigned count = 0;
    for (int i = 0; i < glow.panel->width * glow.panel->height; i++)
        count += glow.cd_m2[i] > 0;
    return count;
}

const saved_finding_t *find_finding(const debugger_t *debugger, const char *rule)
{
    for (unsigned i = 0; i < debugger->findings.count; i++)
        if (strcmp(debugger->findings.items[i].finding.rule, rule) == 0)
            return &debugger->findings.items[i];
    return NULL;
}

bool has_finding(const debugger_t *debugger, const char *rule)
{
    return find_finding(debugger, rule);
}

entry_t present_entry(const debugger_t *debugger)
{
    const recording_t *recording = &debugger->summary.recording;
    uint64_t begun = recording_rows_begun(recording, debugger->player.place);
    return begun ? recording_row(recording, begun - 1).entry : (entry_t){0};
}

bool is_at_command(const debugger_t *debugger, const char *bytes)
{
    return strcmp(present_entry(debugger).bytes, bytes) == 0;
}
