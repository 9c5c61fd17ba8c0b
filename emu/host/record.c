/* Recording every call to a trace. */
#include "emu/host/allocate.h"
#include "emu/host/trace_writer.h"
#include "emu/instance.h"

#include <stdlib.h>

typedef struct {
    trace_writer_t writer;
    oledemu_t *oled;
} recording_t;

/* A test looks before it fails, and often fails by abort(), which flushes nothing. */
static void flush_recording(void *context)
{
    trace_writer_flush(&((recording_t *)context)->writer);
}

/* The trace sets the data lines as one byte, so it needs the levels of those that this call leaves alone. */
static void record_event(void *context, const event_t *event)
{
    recording_t *recording = context;
    event_t whole = *event;
    if (event->kind == EVENT_PINS && event->mask & OLEDEMU_PIN_DATA)
        whole.value |= recording->oled->wire.levels & OLEDEMU_PIN_DATA & ~event->mask;
    trace_writer_event(&recording->writer, &whole);
}

static oledemu_status_t end_recording(oledemu_t *oled)
{
    recording_t *recording = oled->hooks.recording;
    if (!recording)
        return OLEDEMU_OK;
    oled->hooks.on_look = NULL;
    inspect_tap(oled, NULL, NULL);
    bool written = trace_writer_end(&recording->writer);
    written &= fclose(recording->writer.file) == 0;
    free(recording);
    oled->hooks.recording = NULL;
    return written ? OLEDEMU_OK : OLEDEMU_FILE;
}

oledemu_status_t oledemu_record(oledemu_t *oled, const char *path)
{
    if (!oled)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback || (path && oled->hooks.recording))
        return OLEDEMU_BUSY;
    if (!path)
        return end_recording(oled);
    if (oled->has_events)
        return OLEDEMU_BAD_TIME;
    recording_t *recording = malloc(sizeof *recording);
    FILE *file = recording ? fopen(path, "wb") : NULL;
    if (!file) {
        free(recording);
        return OLEDEMU_FILE;
    }
    recording->oled = oled;
    oled->hooks.recording = recording;
    const char *panel = panel_file_of(oled);
    if (!panel && builtin_panel(inspect_panel(oled)->name))
        panel = inspect_panel(oled)->name;
    trace_writer_begin(&recording->writer, file, panel, &oled->config, 0);
    fputs("set other-rails board\n", file); /* the instance cannot know which rails will be switched later */
    inspect_tap(oled, record_event, recording);
    oled->hooks.on_look = flush_recording;
    return OLEDEMU_OK;
}
