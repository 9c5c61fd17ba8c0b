/* A file through a session. */
#include "frontend/common/output_file.h"
#include "frontend/input/advisor.h"
#include "frontend/session/guess.h"
#include "frontend/session/progress.h"
#include "frontend/session/session.h"
#include "frontend/session/test_card.h"

typedef struct {
    session_t *session;
    error_text_t *error;
    bool failed;
    oledemu_config_t config;
    event_queue_t waiting; /* until the panel has been guessed */
    progress_t progress;
    pin_signal_t signals[32]; /* one for each pin */
    size_t signal_count;
    bool ends_early; /* the host was still sending when the capture ended */
} replay_t;

static void apply(void *context, const event_t *event)
{
    replay_t *replay = context;
    replay->failed = replay->failed || session_apply(replay->session, event, NULL, replay->error) < 0;
}

static void start_with_guess(replay_t *replay)
{
    session_t *session = replay->session;
    replay->config.panel = guess_panel(&replay->waiting, &replay->config, session->guess, sizeof session->guess);
    replay->failed = !session_start(session, &replay->config, replay->error);
    for (size_t i = 0; i < replay->waiting.count; i++)
        apply(replay, &replay->waiting.events[i]);
    event_queue_clear(&replay->waiting);
}

static bool begin(void *context, const input_info_t *info)
{
    replay_t *replay = context;
    session_t *session = replay->session;
    snprintf(session->format, sizeof session->format, "%s", info->format);
    snprintf(session->choices, sizeof session->choices, "%s", info->choices ? info->choices : "");
    session->is_code = info->is_code;
    for (size_t i = 0; i < info->signal_count; i++)
        replay->signals[replay->signal_count++] = info->signals[i];
    replay->config = session_config(session->options, &info->config);
    if (replay->config.panel)
        replay->failed = !session_start(session, &replay->config, replay->error);
    return !replay->failed;
}

static bool take_event(void *context, const event_t *event)
{
    replay_t *replay = context;
    replay->ends_early = event->kind == EVENT_WAIT && event->continued;
    if (replay->session->oled)
        apply(replay, event);
    else if (!event_queue_add(&replay->waiting, event))
        replay->failed = !fail(replay->error, "%s: not enough memory", shown_path(replay->session->name).text);
    else if (guess_has_enough(&replay->waiting))
        start_with_guess(replay);
    return !replay->failed && !replay->session->stopped;
}

static void warn(void *context, const char *text)
{
    replay_t *replay = context;
    progress_clear(&replay->progress);
    session_warn(replay->session, text);
}

static void show_progress(void *context, double fraction)
{
    replay_t *replay = context;
    if (!replay->session->silent)
        progress_show(&replay->progress, fraction);
}

/* The card would hide an init that never reached the chip, or that leaves a command waiting. */
static void draw_test_card(replay_t *replay)
{
    session_t *session = replay->session;
    session->has_test_card = session->is_code && !session->options->no_test_card && !session->stopped &&
                             inspect_moment(session->oled).byte_index && !inspect_state(session->oled).command_pending;
    if (session->has_test_card)
        test_card_send(session->oled, apply, replay);
}

/* A capture that stops before the first picture has been sent cannot show whether the display would have come on. */
static bool ends_inside_init(const replay_t *replay)
{
    const session_t *session = replay->session;
    return session->options->verb == VERB_RUN && *session->guess && !session->stopped &&
           inspect_moment(session->oled).byte_index < ram_bytes(inspect_chip(session->oled)) &&
           oledemu_found(session->oled, rule_table[RULE_DISPLAY_OFF].name);
}

static void finish_input(replay_t *replay)
{
    session_t *session = replay->session;
    if (replay->signal_count && inspect_moment(session->oled).byte_index)
        inspect_signals(session->oled, replay->signals, replay->signal_count);
    uint8_t second = inspect_second_display(session->oled);
    if (second && !session->options->config.address) {
        error_text_t warning;
        fail(&warning, "%s: a second display is on this bus. The option --address %02X shows it.",
             shown_path(session->name).text, second);
        advise_options(session->options->reading.advisor, words_of("--address %02X", second).text);
        session_warn(session, warning.text);
    }
    if (!replay->ends_early)
        return;
    inspect_cut_short(session->oled);
    if (ends_inside_init(replay)) {
        advise_options(session->options->reading.advisor, "--panel");
        replay->failed = !fail(replay->error,
                               "%s: the capture ends in the middle of the traffic, before the display is switched on.\n"
                               "Capture for longer, or give --panel to check the part that was captured.",
                               shown_path(session->name).text);
    }
}

bool session_replay(session_t *session, error_text_t *error)
{
    const options_t *options = session->options;
    input_options_t reading;
    if (!session_reading(options, &reading, error))
        return false;
    reading.is_for_module = true;
    reading.assumes_init = options->config.assume_init;
    replay_t replay = {.session = session, .error = error};
    error_text_t unread;
    bool read =
        input_read(options->input, &reading, &(input_sink_t){&replay, begin, take_event, warn, show_progress}, &unread);
    progress_clear(&replay.progress);
    if (!read && !replay.failed)
        *error = unread;
    if (read && !replay.failed && !session->oled)
        start_with_guess(&replay);
    if (read && !replay.failed)
        draw_test_card(&replay);
    if (read && !replay.failed)
        finish_input(&replay);
    event_queue_clear(&replay.waiting);
    return read && !replay.failed;
}
