/* oledemu-avr, which `oledemu avr` hands over to. It is a program of its own because it links simavr. */
#include "frontend/avr/board.h"

#include <stdlib.h>

#define DEFAULT_LENGTH_PS (2 * PS_S)

/* The module lives on after the CPU has stopped. */
static void run_out_time(live_t *live)
{
    while (live->options->view && !live_is_over(live)) {
        live_advance(live, live->now_ps + PS_MS);
        live_keep_pace(live);
    }
    live_advance(live, live->options->at_ps);
}

static exit_status_t run_firmware(board_t *board, firmware_t *firmware, const options_t *options)
{
    error_text_t error;
    live_t *live = &board->live;
    if (!firmware_read(firmware, options->input, &error) || !cpu_make(board, firmware, options, &error))
        return complain(&error);
    ports_find(board);
    if (!pinout_choose(board, options->reading.pins, &error))
        return complain(&error);
    if (!live_open(live, options, &board->pin_map, false, &error))
        return live_abandon(live, &error);
    snprintf(live->session.format, sizeof live->session.format, "%.24s at %.24s", board->mcu,
             frequency_words(board->avr->frequency).text);
    cpu_run(board);
    if (!*live->session.failure)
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
    if (options.at_ps < 0 && !options.view)
        options.at_ps = DEFAULT_LENGTH_PS;
    board_t *board = calloc(1, sizeof *board);
    firmware_t *firmware = malloc(sizeof *firmware);
    fail(&error, "not enough memory");
    exit_status_t status = board && firmware ? run_firmware(board, firmware, &options) : complain(&error);
    if (board)
        cpu_free(board);
    free(firmware);
    free(board);
    return status;
}
