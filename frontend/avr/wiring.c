/* The search for the module's pins, which runs the firmware on a second chip. */
#include "frontend/avr/mcu.h"

#include <stdlib.h>

typedef struct {
    mcu_t *mcu;
    const firmware_t *firmware;
} search_t;

void wiring_show_port(mcu_t *mcu, const port_t *port)
{
    uint8_t levels = port->drive.levels;
    if (spi_port_is_master(mcu)) {
        uint8_t clock = port_bit(port, mcu->spi.clock_place), data = port_bit(port, mcu->spi.data_place);
        levels = (uint8_t)((levels & ~(clock | data)) | (spi_port_idles_high(mcu) ? clock : 0));
    }
    ps_t now_ps = cpu_now_ps(mcu);
    for (int bit = 0; bit < PORT_BITS; bit++)
        probe_see_pin(mcu->probe, now_ps, (int)(port - mcu->ports) * PORT_BITS + bit, port->drive.outputs >> bit & 1,
                      levels >> bit & 1);
}

static bool run_in_silence(mcu_t *mcu, error_text_t *error)
{
    mcu->pin_map = mcu->probe->module_pins;
    bool has_opened = live_open(&mcu->live, &mcu->probe->quiet_options, &mcu->pin_map, false, error);
    if (has_opened) {
        mcu->live.session.silent = true;
        mcu->live.console = NULL;
        cpu_run(mcu);
        probe_has_enough(mcu->probe, cpu_now_ps(mcu));
    }
    live_discard(&mcu->live);
    return has_opened;
}

static bool run_second_chip(void *context, probe_t *probe, error_text_t *error)
{
    const search_t *search = context;
    mcu_t *mcu = calloc(1, sizeof *mcu);
    if (!mcu)
        return fail(error, "not enough memory");
    mcu->probe = probe;
    bool has_run = cpu_make(mcu, search->firmware, probe->options, error) && run_in_silence(mcu, error);
    cpu_free(mcu);
    free(mcu);
    return has_run;
}

static int find_place(void *search, const char *word, error_text_t *error)
{
    return pinout_find_port_pin(((search_t *)search)->mcu, word, error);
}

static words_t name_place(void *search, int place)
{
    return pinout_name(((search_t *)search)->mcu, place);
}

bool wiring_find(mcu_t *mcu, const firmware_t *firmware, const options_t *options, error_text_t *error)
{
    const chip_t *chip = mcu->chip;
    error_text_t ports = {""};
    if (chip->sck)
        fail(&ports, "sck=%s,mosi=%s,", chip->sck, chip->mosi);
    if (chip->scl || chip->usi.clock)
        fail(&ports, "%sscl=%s,sda=%s", ports.text, chip->scl ? chip->scl : chip->usi.clock,
             chip->scl ? chip->sda : chip->usi.data_in);
    wiring_choice_t choice = {.board = &mcu->outside.board,
                              .options = options,
                              .port_pins = ports.text,
                              .context = &(search_t){mcu, firmware},
                              .find = find_place,
                              .name = name_place,
                              .run = run_second_chip,
                              .pin_map = &mcu->pin_map,
                              .found = &mcu->found};
    return wiring_choose(&choice, error);
}
