/* Reads a .oled trace: once to check it and to learn what module it describes, and again for its events. */
#include "frontend/common/output_file.h"
#include "frontend/input/names.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"
#include "frontend/input/trace_line.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { SNIFFED_STATEMENTS = 32 };

/* Half of the lines are enough, so that a mistake gets its own message. `data = [` and `cmd (0xAE);` are code. */
static bool sniff(source_t *source)
{
    int statements = 0, others = 0;
    for (char *line; statements + others < SNIFFED_STATEMENTS && (line = text_line(source));) {
        line[strcspn(line, "#")] = '\0';
        if (trace_has_keyword(line, false) && !strpbrk(line, "([{;") && !strstr(line, " = "))
            statements++;
        else if (line[strspn(line, " \t,")])
            others++;
    }
    return (statements && statements >= others) || has_extension(source->path, ".oled");
}

/* Drops what a log that stopped in mid-line left of its last keyword, byte or repeat. */
static bool drop_cut_word(char *line)
{
    char *first_space = strchr(line, ' '), *last_space = strrchr(line, ' ');
    if (strpbrk(line, "#\t") || !trace_has_keyword(line, !first_space))
        return false;
    if (!first_space) {
        bool is_cut = !strchr(line, ',') && !is_in_list(line, strlen(line), "i2c-stop i2c-nack cut-short");
        if (is_cut)
            *line = '\0';
        return is_cut;
    }
    if (strcasecmp(last_space, " 0x") != 0 && line[strlen(line) - 1] != '*')
        return false;
    *(last_space == first_space ? line : last_space) = '\0';
    return true;
}

static void forward(void *source, const event_t *event)
{
    source_emit(source, event);
}

static bool read_lines(source_t *source, trace_t *trace, event_fn emit)
{
    uint64_t byte_limit = LIMIT_TRACE_BYTES + source->size * LIMIT_TRACE_GROWTH;
    for (char *line; (line = text_line(source));) {
        trace->line = text_line_number(source);
        if (text_line_is_open(source) && trace->has_events && drop_cut_word(line) && !emit)
            source_warn(source, trace->line,
                        "the trace is cut off in the middle of this line. It is replayed up to the cut");
        if (!trace_parse_line(trace, line, emit, source, source->error))
            return source_fail_here(source, "%s", source->error->text);
        if (trace->byte_count > byte_limit)
            return source_fail_here(
                source, "the repeats add up to more than the limit of %" PRIu64 " bytes for a trace of this size",
                byte_limit);
    }
    return !source->failed;
}

static void check_and_replay(source_t *source, trace_history_t *history)
{
    trace_t whole = {.history = history}, replayed = {.history = history};
    if (!read_lines(source, &whole, NULL))
        return;
    input_info_t info = {.format = "trace", .config = trace_config(&whole)};
    if (!whole.has_events && !info.config.panel && info.config.bus == OLEDEMU_DIRECT && !info.config.assume_init) {
        source_fail(source, "the trace is empty: it has no statement that sends or changes anything");
        return;
    }
    text_rewind(source);
    history->count = 0;
    if (source_begin(source, &info))
        read_lines(source, &replayed, forward);
}

static void read_trace(source_t *source)
{
    trace_history_t *history = malloc(sizeof *history);
    if (history) {
        history->count = 0;
        check_and_replay(source, history);
    } else {
        source_fail(source, "there is not enough memory");
    }
    free(history);
}

const reader_t trace_reader = {.is_text = true, .sniff = sniff, .read = read_trace};
