/* Runs firmware in silence, with a probe on every pin. A module answers on I2C, since most firmware gives up without.
 */
#include "frontend/avr/probe.h"

#include <stdlib.h>

#define LONGEST_SEARCH_PS (30 * PS_S)
#define LONGEST_SEARCH_FOR_WINDOW_PS (10 * PS_S)

enum { TOGGLES_OF_AN_ADDRESS = 16 };

typedef struct {
    int scl, sda;
} i2c_places_t;

static bool reserve_pins(mcu_t *mcu, error_text_t *error)
{
    for (unsigned i = 0; i < mcu->board.reserved_pins.count; i++) {
        int place = pinout_find_port_pin(mcu, mcu->board.reserved_pins.names[i], error);
        if (place == NOWHERE)
            return fail(error, "--board: %s", error->text);
        mcu->probe->is_reserved[place] = true;
    }
    return true;
}

static bool run_in_silence(mcu_t *mcu, i2c_places_t module, error_text_t *error)
{
    const options_t *options = mcu->probe->options;
    ps_t longest_ps = options->view ? LONGEST_SEARCH_FOR_WINDOW_PS : LONGEST_SEARCH_PS;
    options_t quiet = {.verb = options->verb,
                       .input = options->input,
                       .reading = {.bus = OLEDEMU_I2C, .resolution_ps = -1},
                       .config = {.panel = TRIAL_PANEL, .address = options->config.address},
                       .at_ps = options->at_ps >= 0 && options->at_ps < longest_ps ? options->at_ps : longest_ps};
    if (module.scl != NOWHERE && module.sda != NOWHERE && module.scl != module.sda) {
        pin_map_connect(&mcu->pin_map, OLEDEMU_PIN_SCL, module.scl, "");
        pin_map_connect(&mcu->pin_map, OLEDEMU_PIN_SDA, module.sda, "");
    }
    bool has_opened = live_open(&mcu->live, &quiet, &mcu->pin_map, false, error);
    if (has_opened) {
        mcu->live.session.silent = true;
        mcu->live.console = NULL;
        cpu_run(mcu);
        if (!mcu->probe->reading.is_sure)
            probe_look(mcu);
    }
    live_discard(&mcu->live);
    return has_opened;
}

static probe_t *run_once(const firmware_t *firmware, const options_t *options, const pin_map_t *given,
                         i2c_places_t module, error_text_t *error)
{
    mcu_t *mcu = calloc(1, sizeof *mcu);
    probe_t *probe = calloc(1, sizeof *probe);
    bool has_run = false;
    if (mcu && probe) {
        mcu->probe = probe;
        probe->options = options;
        probe->given = given;
        has_run =
            cpu_make(mcu, firmware, options, error) && reserve_pins(mcu, error) && run_in_silence(mcu, module, error);
        cpu_free(mcu);
    } else {
        fail(error, "not enough memory");
    }
    free(mcu);
    if (has_run)
        return probe;
    free(probe);
    return NULL;
}

static int busiest_place(const probe_t *probe, int other_than)
{
    int busiest = NOWHERE;
    for (int place = 0; place < PORT_PLACES; place++)
        if (place != other_than && probe_toggles(probe, place) > probe_toggles(probe, busiest))
            busiest = place;
    return busiest;
}

/* Firmware that stops in the middle of a transfer does not look like I2C, but its two pins are the busiest. */
static i2c_places_t likeliest_i2c(const probe_t *probe)
{
    if (probe->reading.wiring.bus == OLEDEMU_I2C)
        return (i2c_places_t){probe_place_of(probe, OLEDEMU_PIN_SCL), probe_place_of(probe, OLEDEMU_PIN_SDA)};
    int scl = busiest_place(probe, NOWHERE);
    return (i2c_places_t){scl, busiest_place(probe, scl)};
}

probe_t *search_with_probe(const firmware_t *firmware, const options_t *options, const pin_map_t *given,
                           const pin_map_t *usual, error_text_t *error)
{
    i2c_places_t first = {pin_map_place_of(given->wired & OLEDEMU_PIN_SCL ? given : usual, OLEDEMU_PIN_SCL),
                          pin_map_place_of(given->wired & OLEDEMU_PIN_SDA ? given : usual, OLEDEMU_PIN_SDA)};
    probe_t *probe = run_once(firmware, options, given, first, error);
    if (!probe || is_display(&probe->reading) || given->wired & I2C_PINS)
        return probe;

    /* Nothing may have answered because the firmware's I2C is on other pins. */
    i2c_places_t second = likeliest_i2c(probe);
    if ((second.scl == first.scl && second.sda == first.sda) ||
        probe_toggles(probe, second.scl) < TOGGLES_OF_AN_ADDRESS)
        return probe;
    probe_t *again = run_once(firmware, options, given, second, error);
    bool is_better = again && again->reading.wiring.bus == OLEDEMU_I2C && again->scratch.traffic.count;
    free(is_better ? probe : again);
    return is_better ? again : probe;
}
