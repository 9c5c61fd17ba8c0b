/* The recording. It is written at the end, so that it can leave out a frame that the end of the run has cut short.
 * As in session/frame_watch.h, a frame is a run of pixels that writes no cell of the RAM twice and has no pause. */
#include "frontend/web/micropython/machine.h"

#include <stdlib.h>

/* Pixels that keep coming for longer than this are a drawing that grows, and it is kept as far as it has come. */
#define LONGEST_FRAME_PS PS_S

static struct {
    event_queue_t events;
    bool lacks_memory;
    uint64_t frame, written_in[MAX_RAM_BYTES]; /* frames count from 1 */
    ps_t first_pixel_ps, last_pixel_ps;        /* of the present frame */
    char *text;
} recording;

static void keep_event(void *context, const event_t *event)
{
    const live_t *live = context;
    recording.lacks_memory |= !live->is_only_looking && !event_queue_add(&recording.events, event);
}

static void see_byte(void *context, const seen_t *seen)
{
    (void)context;
    ps_t time_ps = seen->at.time_ps;
    if (seen->kind != SEEN_STORE)
        return;
    if (recording.written_in[seen->cell] == recording.frame || time_ps >= recording.last_pixel_ps + PAUSE_PS) {
        recording.frame++;
        recording.first_pixel_ps = time_ps;
    }
    recording.written_in[seen->cell] = recording.frame;
    recording.last_pixel_ps = time_ps;
}

void recording_begin(session_t *session)
{
    inspect_tap(session->oled, keep_event, &machine.run.live);
    inspect_observe(session->oled, &(observer_t){.seen = see_byte});
}

/* The first frame stays, because the display is often switched on only after it. */
static size_t events_of_whole_frames(ps_t end_ps)
{
    size_t count = recording.events.count;
    if (recording.frame < 2 || recording.last_pixel_ps + PAUSE_PS <= end_ps ||
        recording.first_pixel_ps + LONGEST_FRAME_PS < end_ps)
        return count;
    while (count--) {
        const event_t *event = &recording.events.events[count];
        bool begins_transfer =
            event->kind == EVENT_I2C_START || event->kind == EVENT_WRITE || event->kind == EVENT_PINS;
        if (begins_transfer && event->time_ps <= recording.first_pixel_ps)
            return count;
    }
    return recording.events.count;
}

bool recording_end(bool is_cut_short, error_text_t *error)
{
    static trace_writer_t writer;
    const live_t *live = &machine.run.live;
    ps_t end_ps = live->options->at_ps;
    size_t size, count = is_cut_short ? events_of_whole_frames(end_ps) : recording.events.count;
    FILE *file = recording.lacks_memory ? NULL : open_memstream(&recording.text, &size);
    if (file) {
        trace_writer_begin(&writer, file, live->config.panel, inspect_config(live->session.oled), 0);
        for (size_t i = 0; i < count; i++)
            trace_writer_event(&writer, &recording.events.events[i]);
        trace_writer_event(&writer, &(event_t){.kind = EVENT_WAIT, .time_ps = end_ps});
        recording.lacks_memory = !trace_writer_end(&writer) || (is_cut_short && fputs("cut-short\n", file) == EOF);
        recording.lacks_memory |= fclose(file) != 0;
    }
    event_queue_clear(&recording.events);
    return (file && !recording.lacks_memory) ||
           fail(error, "not enough memory for the recording; give a shorter --for");
}

const char *machine_recording(void)
{
    return recording.text;
}
