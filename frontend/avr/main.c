/* oledemu-avr, which `oledemu avr` hands over to. It is a program of its own because it links simavr. */
#include "frontend/avr/mcu.h"

#include <stdlib.h>

/* The module lives on after the CPU has stopped. */
static void run_out_time(live_t *live)
{
    while (live->options->view && !live_is_over(live)) {
        live_advance(live, live->now_ps + PS_MS);
        live_keep_pace(live);
    }
    live_advance(live, live->options->at_ps);
}

static exit_status_t run_firmware(mcu_t *mcu, firmware_t *firmware, options_t *options)
{
    error_text_t error;
    live_t *live = &mcu->live;
    if (!firmware_read(firmware, options->input, &error) || !cpu_make(mcu, firmware, options, &error))
        return complain(&error);
    outside_complete_options(&mcu->outside, options);
    if (!wiring_find(mcu, firmware, options, &error))
        return complain(&error);
    if (mcu->found.bus)
        options->reading.bus = mcu->found.bus;
    if (!live_open(live, options, &mcu->pin_map, false, &error))
        return live_abandon(live, &error);
    const char *title = options->board ? mcu->outside.board.title : "";
    snprintf(live->session.format, sizeof live->session.format, "%.26s%s%.16s at %.12s", title, *title ? ", " : "",
             mcu->name, frequency_words(mcu->avr->frequency).text);
    wiring_report(&mcu->found, live);
    outside_check_start(&mcu->outside, live);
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
