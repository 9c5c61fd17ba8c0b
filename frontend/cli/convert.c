/* `oledemu convert`: all the traffic on the bus, with no module on it. */
#include "emu/host/trace_writer.h"
#include "emu/wire/wire.h"
#include "frontend/cli/verbs.h"
#include "frontend/common/output_file.h"
#include "frontend/output/reports.h"
#include "frontend/output/vcd_writer.h"
#include "frontend/session/progress.h"

#include <stdlib.h>

/* Decoded bytes that follow each other more closely than this share a line, and its time. */
#define SAME_LINE_PS (200 * PS_US)

typedef struct {
    session_t session; /* for its name and its warnings; it never starts */
    output_t output;
    bool as_vcd, begun;
    vcd_writer_t *vcd;
    trace_writer_t trace;
    wire_t wire;
    progress_t progress;
} converter_t;

static bool begin(void *context, const input_info_t *info)
{
    converter_t *converter = context;
    const options_t *options = converter->session.options;
    oledemu_config_t config = session_config(options, &info->config);
    page_t page = {.file = stderr};
    if (info->choices && !options->quiet)
        print_wrapped(&page, 0, "%s: %s; %s", shown_path(converter->session.name).text, info->format, info->choices);
    if (converter->as_vcd)
        converter->vcd = vcd_writer_new(converter->output.file, &config);
    else
        trace_writer_begin(&converter->trace, converter->output.file, config.panel, &config, SAME_LINE_PS);
    wire_init(&converter->wire, (bus_t)config.bus);
    converter->begun = true;
    return true;
}

static unsigned write_decoded(void *context, const event_t *event)
{
    trace_writer_event(context, event);
    return DEVICE_NOBODY;
}

static bool take_event(void *context, const event_t *event)
{
    converter_t *converter = context;
    wire_sink_t sink = {.context = &converter->trace, .event = write_decoded};
    if (converter->as_vcd) {
        vcd_writer_event(converter->vcd, event);
    } else if (event->kind == EVENT_EDGES) {
        wire_feed(&converter->wire, &sink, event);
    } else {
        wire_flush(&converter->wire, &sink, PS_FOREVER);
        trace_writer_event(&converter->trace, event);
    }
    return !ferror(converter->output.file);
}

static void warn(void *context, const char *text)
{
    converter_t *converter = context;
    progress_clear(&converter->progress);
    session_warn(&converter->session, text);
}

static void show_progress(void *context, double fraction)
{
    progress_show(&((converter_t *)context)->progress, fraction);
}

static bool convert(converter_t *converter, const options_t *options, error_text_t *error)
{
    input_options_t reading;
    session_init(&converter->session, options);
    converter->as_vcd = has_extension(options->output, ".vcd");
    if (!session_reading(options, &reading, error) || !output_open(&converter->output, options->output, error))
        return false;
    bool read =
        input_read(options->input, &reading, &(input_sink_t){converter, begin, take_event, warn, show_progress}, error);
    progress_clear(&converter->progress);
    error_text_t unwritten;
    if (converter->begun && !converter->as_vcd)
        trace_writer_end(&converter->trace);
    else if (converter->begun && !vcd_writer_finish(converter->vcd, &unwritten) && read)
        read = fail(error, "%s: %s", options->output, unwritten.text);
    if (read)
        return output_commit(&converter->output, error);
    output_abandon(&converter->output);
    return false;
}

exit_status_t verb_convert(const options_t *options)
{
    error_text_t error;
    converter_t *converter = calloc(1, sizeof *converter);
    bool converted = converter ? convert(converter, options, &error) : fail(&error, "not enough memory");
    free(converter);
    return converted ? EXIT_FINE : complain(&error);
}
