/* What the user does to the module: lines at the prompt, and the finger. */
#include "frontend/view/model/debugger.h"

#include "frontend/input/trace_line.h"

#include <string.h>

enum { MAX_TYPED_BYTES = 1 << 20, MAX_LINE = 1024 };

typedef struct {
    session_t session; /* only to put a refusal into words */
    error_text_t *error;
    bool failed;
} typing_t;

static void add_typed_row(void *context, const entry_t *entry)
{
    debugger_t *debugger = context;
    if (debugger->typed_count == MAX_TYPED_ROWS)
        memmove(debugger->typed, debugger->typed + 1, --debugger->typed_count * sizeof *entry);
    debugger->typed[debugger->typed_count++] = *entry;
}

static void apply_typed(void *context, const event_t *event)
{
    typing_t *typing = context;
    typing->failed = typing->failed || session_apply(&typing->session, event, NULL, typing->error) < 0;
}

/* With a null `typing` the line is only checked. */
static bool parse(oledemu_t *oled, const char *line, typing_t *typing, error_text_t *error)
{
    trace_t trace = {.config = *inspect_config(oled), .time_ps = (ps_t)oledemu_now(oled), .has_events = true};
    char text[MAX_LINE];
    snprintf(trace.panel, sizeof trace.panel, "%s", inspect_panel(oled)->name);
    if (snprintf(text, sizeof text, "%s", line) >= MAX_LINE)
        return fail(error, "the line is too long");
    if (!trace_parse_line(&trace, text, typing ? apply_typed : NULL, typing, error))
        return false;
    return trace.byte_count <= MAX_TYPED_BYTES || fail(error, "a line may send at most %d bytes", MAX_TYPED_BYTES);
}

bool debugger_type(debugger_t *debugger, const char *line, error_text_t *error)
{
    player_t *player = &debugger->player;
    stepper_t *stepper = &player->stepper;
    if (!parse(stepper->oled, line, NULL, error))
        return false;
    options_t options = {.at_ps = -1};
    typing_t typing = {.session = {.options = &options, .name = "not applied", .oled = stepper->oled}, error};
    listing_t listing;
    listing_init(&listing, stepper->oled, add_typed_row, debugger);
    debugger->before = *inspect_settings(stepper->oled);
    stepper->listing = &listing;
    stepper->stamp = stamp_of(player->place.step, true);
    eye_watch(&debugger->eye, stepper->oled, SEES_STATE);
    parse(stepper->oled, line, &typing, error);
    listing_flush(&listing);
    stepper->listing = NULL;

    if (!typing.failed) {
        debugger->has_typed = true;
        debugger->rows_above_typed = recording_rows_begun(player->recording, player->place);
        if ((ps_t)oledemu_now(stepper->oled) > player->place.time_ps)
            player->place.time_ps = (ps_t)oledemu_now(stepper->oled);
        debugger->playing |=
            debugger_is_at_end(debugger) && !debugger->following && inspect_state(stepper->oled).animating;
        debugger_list_findings(debugger);
    }
    debugger_adjust_eye(debugger);
    return !typing.failed;
}

void debugger_touch(debugger_t *debugger, bool is_down, unsigned x, unsigned y)
{
    words_t line = is_down ? words_of("touch %u %u", x, y) : words_of("touch up");
    error_text_t unwanted;
    if (debugger->options.reply_fd && debugger_is_live(debugger))
        debugger_reply(debugger, line.text);
    else
        debugger_type(debugger, line.text, &unwanted);
}
