#include "frontend/view/model/typed.h"

#include "frontend/input/trace_line.h"
#include "frontend/session/session.h"

enum { MOST_BYTES_SENT = 1 << 20 };

typedef struct {
    session_t session; /* only to put a refusal into words */
    error_text_t *error;
    bool failed;
} typing_t;

static void apply_event(void *context, const event_t *event)
{
    typing_t *typing = context;
    typing->failed = typing->failed || session_apply(&typing->session, event, NULL, typing->error) < 0;
}

/* With a null `typing` the line is only checked. */
static bool parse(oledemu_t *oled, const char *line, typing_t *typing, error_text_t *error)
{
    trace_t trace = {.config = *inspect_config(oled), .time_ps = (ps_t)oledemu_now(oled), .has_events = true};
    char text[TYPED_LINE_BYTES];
    snprintf(trace.panel, sizeof trace.panel, "%s", inspect_panel(oled)->name);
    if (snprintf(text, sizeof text, "%s", line) >= TYPED_LINE_BYTES)
        return fail(error, "The line is too long.");
    if (!trace_parse_line(&trace, text, typing ? apply_event : NULL, typing, error))
        return false;
    return trace.byte_count <= MOST_BYTES_SENT || fail(error, "A line may send at most %d bytes.", MOST_BYTES_SENT);
}

bool typed_apply(stepper_t *stepper, const char *text, stamp_t stamp, error_text_t *error)
{
    options_t options = {.at_ps = -1};
    typing_t typing = {.session = {.options = &options, .name = "not applied", .oled = stepper->oled}, error};
    stepper->stamp = stamp;
    return parse(stepper->oled, text, NULL, error) && parse(stepper->oled, text, &typing, error) && !typing.failed;
}
