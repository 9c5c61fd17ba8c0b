/* Repairs any text, and carries the changes into it. */
#include "frontend/fix/text/rewrite.h"
#include "tests/fuzz/harness.h"

static bool is_small(const char *path, const options_t *options)
{
    enum { MOST_WORK = 1 << 14 };
    watcher_t watcher = {.edge_ps = -1};
    input_sink_t sink = {.context = &watcher, .begin = watch_begin, .event = watch_event};
    error_text_t error;
    return input_read(path, &options->reading, &sink, &error) && watcher.work < MOST_WORK;
}

static void repair_text(const options_t *options, const draft_t *text)
{
    error_text_t error;
    draft_t rewritten = {0};
    repair_t *repair = repair_new(options);
    repair->session.silent = true;
    if (repair_run(repair, &error) && repair->changes.count)
        rewrite_text(repair, text, &rewritten);
    if (rewritten.text) {
        FILE *out = fopen("/dev/null", "w");
        REQUIRE(strlen(rewritten.text) == rewritten.size);
        REQUIRE(draft_write_diff(out, options->input, text, &rewritten, text->size % 2, false));
        fclose(out);
    }
    draft_free(&rewritten);
    repair_free(repair);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int file = memfd_create("input", 0);
    REQUIRE(file >= 0 && write(file, data, size) == (ssize_t)size);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    options_t options;
    error_text_t error;
    draft_t text = {0};
    REQUIRE(options_parse(4, (char *[]){"oledemu", "fix", path, "--panel=ssd1306-128x64", NULL}, &options, &error));
    if (size && !memchr(data, '\0', size) && is_small(path, &options) && draft_start(&text, (const char *)data, size))
        repair_text(&options, &text);
    draft_free(&text);
    close(file);
    return 0;
}
