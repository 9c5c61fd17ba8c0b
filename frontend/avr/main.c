/* oledemu-avr, which `oledemu avr` hands over to. It is a program of its own because it links simavr. */
#include "frontend/avr/mcu.h"

#include <stdlib.h>

#define DEFAULT_LENGTH_PS (2 * PS_S)
#define AFTER_LAST_INPUT_PS PS_S

/* The module lives on after the CPU has stopped. */
static void run_out_time(live_t *live)
{
    while (live->options->view && !live_is_over(live)) {
        live_advance(live, live->now_ps + PS_MS);
        live_keep_pace(live);
    }
    live_advance(live, live->options->at_ps);
}

static ps_t last_input_ps(const mcu_t *mcu)
{
    const serial_input_t *serial = &mcu->serial_input;
    return longer(inputs_last_start_ps(&mcu->inputs), serial->count ? serial->texts[serial->count - 1].time_ps : 0);
}

/* Fills in what the command line leaves to the board. */
static void complete_options(mcu_t *mcu, options_t *options)
{
    const board_t *board = &mcu->board;
    if (!options->config.panel && *board->display.panel)
        options->config.panel = board->display.panel;
    if (!options->reading.bus && !options->reading.pins)
        options->reading.bus = board->display.bus;
    inputs_list_keys(board, mcu->keys);
    options->keys = *mcu->keys ? mcu->keys : NULL;
    if (options->at_ps < 0 && !options->view)
        options->at_ps =
            longer(longer(DEFAULT_LENGTH_PS, last_input_ps(mcu) + AFTER_LAST_INPUT_PS), timed_goldens_last_ps(options));
}

static exit_status_t run_firmware(mcu_t *mcu, firmware_t *firmware, options_t *options)
{
    error_text_t error;
    live_t *live = &mcu->live;
    if (!firmware_read(firmware, options->input, &error) || !cpu_make(mcu, firmware, options, &error))
        return complain(&error);
    complete_options(mcu, options);
    if (!wiring_choose(mcu, firmware, options, &error))
        return complain(&error);
    if (mcu->found.bus)
        options->reading.bus = mcu->found.bus;
    if (!live_open(live, options, &mcu->pin_map, false, &error))
        return live_abandon(live, &error);
    const char *title = options->board ? mcu->board.title : "";
    snprintf(live->session.format, sizeof live->session.format, "%.26s%s%.16s at %.12s", title, *title ? ", " : "",
             mcu->name, frequency_words(mcu->avr->frequency).text);
    live->is_wired_by_movement = mcu->found.pins;
    if (*mcu->found.doubt.text)
        session_warn(&live->session, mcu->found.doubt.text);
    if (options->at_ps >= 0 && last_input_ps(mcu) > options->at_ps)
        session_warn(&live->session, "an --input or a --serial comes after the end of the run, so it has no effect");
    cpu_run(mcu);
    if (!mcu->crash)
        run_out_time(live);
    return live_finish(live);
}

int main(int argc, char **argv)
{
    options_t options;
    error_text_t error;
    if (!options_parse(argc, argv, &options, &error))
        return complain(&error);
    if (options.verb != VERB_AVR || options.help || options.version) {
        options_help(stderr, VERB_AVR);
        return EXIT_UNUSABLE;
    }
    mcu_t *mcu = calloc(1, sizeof *mcu);
    firmware_t *firmware = malloc(sizeof *firmware);
    fail(&error, "not enough memory");
    exit_status_t status = mcu && firmware ? run_firmware(mcu, firmware, &options) : complain(&error);
    if (mcu)
        cpu_free(mcu);
    free(firmware);
    free(mcu);
    return status;
}
