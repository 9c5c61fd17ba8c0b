/* oledemu-avr, which `oledemu avr` hands over to. It is a program of its own because it links simavr. */
#include "frontend/avr/board.h"

#include <stdlib.h>

#define DEFAULT_LENGTH_PS (2 * PS_S)

/* The module lives on after the CPU has stopped. */
static void run_out_time(rig_t *rig)
{
    while (rig->options->view && !rig_is_over(rig)) {
        rig_advance(rig, rig->now_ps + PS_MS);
        rig_keep_pace(rig);
    }
    rig_advance(rig, rig->options->at_ps);
}

static exit_status_t run_firmware(board_t *board, firmware_t *firmware, const options_t *options)
{
    problem_t problem;
    rig_t *rig = &board->rig;
    if (!firmware_read(firmware, options->input, &problem) || !cpu_make(board, firmware, options, &problem))
        return complain(&problem);
    ports_find(board);
    if (!pinout_choose(board, options->reading.pins, &problem))
        return complain(&problem);
    if (!rig_open(rig, options, &board->hookup, false, &problem))
        return rig_abandon(rig, &problem);
    snprintf(rig->session.format, sizeof rig->session.format, "%.24s at %.24s", board->mcu,
             frequency_words(board->avr->frequency).text);
    cpu_run(board);
    if (!*rig->session.failure)
        run_out_time(rig);
    return rig_finish(rig);
}

int main(int argc, char **argv)
{
    options_t options;
    problem_t problem;
    if (!options_parse(argc, argv, &options, &problem))
        return complain(&problem);
    if (options.verb != VERB_AVR || options.help || options.version) {
        options_help(stderr, VERB_AVR);
        return EXIT_UNUSABLE;
    }
    if (options.at_ps < 0 && !options.view)
        options.at_ps = DEFAULT_LENGTH_PS;
    board_t *board = calloc(1, sizeof *board);
    firmware_t *firmware = malloc(sizeof *firmware);
    fail(&problem, "not enough memory");
    exit_status_t status = board && firmware ? run_firmware(board, firmware, &options) : complain(&problem);
    if (board)
        cpu_free(board);
    free(firmware);
    free(board);
    return status;
}
