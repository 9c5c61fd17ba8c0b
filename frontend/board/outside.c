#include "frontend/board/outside.h"

#define DEFAULT_LENGTH_PS (2 * PS_S)
#define AFTER_LAST_INPUT_PS PS_S

bool outside_parse(outside_t *outside, const options_t *options, find_place_fn find, void *context, error_text_t *error)
{
    return inputs_parse(&outside->inputs, &outside->board, &options->inputs, find, context, error) &&
           serial_input_parse(&outside->serial, &options->serial, error);
}

static ps_t last_input_ps(const outside_t *outside)
{
    const serial_input_t *serial = &outside->serial;
    return longer(inputs_last_start_ps(&outside->inputs), serial->count ? serial->texts[serial->count - 1].time_ps : 0);
}

void outside_complete_options(outside_t *outside, options_t *options)
{
    const board_t *board = &outside->board;
    if (!options->config.panel && *board->display.panel)
        options->config.panel = board->display.panel;
    if (!options->reading.bus && !options->reading.pins)
        options->reading.bus = board->display.bus;
    inputs_list_keys(board, outside->keys);
    options->keys = *outside->keys ? outside->keys : NULL;
    if (options->at_ps < 0 && !options->view)
        options->at_ps = longer(longer(DEFAULT_LENGTH_PS, last_input_ps(outside) + AFTER_LAST_INPUT_PS),
                                timed_goldens_last_ps(options));
}

void outside_check_start(const outside_t *outside, live_t *live)
{
    if (live->options->at_ps >= 0 && last_input_ps(outside) > live->options->at_ps)
        session_warn(&live->session, "an --input or a --serial comes after the end of the run, so it has no effect");
}

void outside_check_end(const outside_t *outside, live_t *live)
{
    if (serial_input_next_ps(&outside->serial) < live->now_ps)
        session_warn(&live->session,
                     "--serial: the firmware had not taken all of the text when it stopped; is its serial port open?");
}
