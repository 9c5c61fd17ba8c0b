/* The calls that the page's script makes. They act on one input, which the script has put into emscripten's file
 * system. page_open() comes first, and page_index() comes before the calls that name a place. */
#include "frontend/fix/text/rewrite.h"
#include "frontend/output/pictures.h"
#include "frontend/web/advice.h"
#include "frontend/web/replies.h"
#include "frontend/web/script.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#ifdef __EMSCRIPTEN__
#define FOR_SCRIPT __attribute__((used))
#else
#define FOR_SCRIPT
#endif

enum { MAX_WORDS = 256 };

static struct {
    char *words; /* the options point into them */
    options_t options;
    repair_t *repair; /* its session has had the whole input */
    bool has_searched;
    timeline_t *timeline;
    appearance_t *last; /* at the end of the input */
    appearance_t other;
    const appearance_t *shown; /* one of those two */
} input;

static void close_input(void)
{
    timeline_free(input.timeline);
    repair_free(input.repair);
    free(input.last);
    free(input.words);
    memset(&input, 0, sizeof input);
}

static bool take_options(const char *lines, error_text_t *error)
{
    const options_t *options = &input.options;
    char *words[MAX_WORDS + 1] = {NULL}, *rest = input.words = strdup(lines);
    int count = 0;
    while (rest && count < MAX_WORDS)
        words[count++] = strsep(&rest, "\n");
    if (rest)
        return fail(error, "there are too many options");
    if (!options_parse(count, words, &input.options, error))
        return false;
    if (options->help || options->version)
        return fail(error, "--help and --version are for the command line; the page's own help is under the ? button");
    if (options->at_ps >= 0)
        return fail(error, "--at is for the command line; the page has a slider for the time");
    bool names_a_file = options->pixels || options->png || options->gif || options->frames || options->json ||
                        options->junit || options->expect;
    if (names_a_file)
        return fail(error, "the page takes no option that writes or compares a file; use Save PNG for a picture");
    input.options.quiet = false; /* a quiet session does not follow the scan */
    return true;
}

static bool read_input(const char *lines, error_text_t *error)
{
    if (!take_options(lines, error))
        return false;
    if (!(input.repair = repair_new(&input.options)))
        return fail(error, "not enough memory");
    input.options.reading.advisor = advice_start(&input.repair->session);
    bool is_read = repair_read(input.repair, error);
    reply_warnings(&input.repair->session);
    if (!is_read)
        return false;
    input.shown = input.last = session_appearance(&input.repair->session);
    return input.last || fail(error, "not enough memory");
}

FOR_SCRIPT void page_panels(void)
{
    reply_panels();
}

/* It takes a command line of `oledemu run`, with a word on each line. */
FOR_SCRIPT void page_open(const char *lines)
{
    error_text_t error;
    close_input();
    if (read_input(lines, &error))
        reply_report(&input.repair->session);
    else
        reply_failure(&error);
}

FOR_SCRIPT void page_index(void)
{
    if ((input.timeline = timeline_new(input.repair)))
        reply_timeline(input.timeline, input.repair->session.oled);
    else
        reply_text("failure", "There is not enough memory for the commands and the slider.");
}

FOR_SCRIPT void page_rows(size_t first, size_t count)
{
    const command_rows_t *rows = &input.timeline->rows;
    reply_begin_list("rows");
    for (size_t i = first; i < rows->count && i - first < count; i++)
        reply_row(&rows->items[i]);
    reply_end();
}

static void reply_place(oledemu_t *oled, moment_t place, size_t rows)
{
    state_t state = inspect_state(oled);
    reply_number("seconds", (double)place.time_ps / (double)PS_S);
    reply_number("byte", (double)place.byte_index);
    reply_number("rows", (double)rows);
    reply_number("line", rows ? input.timeline->rows.items[rows - 1].at.line : 0);
    reply_flag("isAnimating", state.animating && state.lit);
}

/* The end is shown by the session's own module, which has had the edges too. */
FOR_SCRIPT void page_go_to_end(void)
{
    oledemu_t *oled = input.repair->session.oled;
    input.shown = input.last;
    reply_place(oled, inspect_moment(oled), input.timeline ? input.timeline->rows.count : 0);
}

static void show_timeline(size_t rows)
{
    appearance_now(&input.other, input.timeline->sweeps, 0);
    input.shown = &input.other;
    reply_place(input.timeline->oled, input.timeline->place, rows);
}

FOR_SCRIPT void page_go_to_time(double seconds)
{
    timeline_go_to_time(input.timeline, (ps_t)fmin(round(seconds * (double)PS_S), (double)PS_LIMIT));
    show_timeline(rows_begun(&input.timeline->rows, input.timeline->place));
}

FOR_SCRIPT void page_go_past_rows(size_t count)
{
    count = count < input.timeline->rows.count ? count : input.timeline->rows.count;
    timeline_go_past_rows(input.timeline, count);
    show_timeline(count);
}

FOR_SCRIPT void page_glass(unsigned width, unsigned height)
{
    reply_glass(input.shown, width, height);
}

/* The image that --png would write for the place that is shown. */
FOR_SCRIPT void page_picture(void)
{
    error_text_t error;
    if (!write_glass_png("image", &input.shown->glow, input.options.scale, &error))
        reply_failure(&error);
}

static void search_once(void)
{
    if (!input.has_searched)
        repair_search(input.repair);
    input.has_searched = true;
}

/* `text` is that of the input, if the fix is to be written into it; else it is empty. */
FOR_SCRIPT void page_fix(const char *text)
{
    draft_t first = {0}, rewritten = {0};
    search_once();
    if (*text && input.repair->changes.count && draft_start(&first, text, strlen(text)))
        rewrite_text(input.repair, &first, &rewritten);
    reply_fix(input.repair, &rewritten);
    draft_free(&first);
    draft_free(&rewritten);
}

FOR_SCRIPT void page_write_repaired(const char *path)
{
    error_text_t error;
    search_once();
    if (!repair_write(input.repair, path, &error))
        reply_failure(&error);
}
