/* Runs firmware in silence, with a probe on every pin. */
#include "frontend/board/probe.h"

#include <stdlib.h>

#define LONGEST_SEARCH_PS (30 * PS_S)
#define LONGEST_SEARCH_FOR_WINDOW_PS (10 * PS_S)

enum { TOGGLES_OF_AN_ADDRESS = 16 };

typedef struct {
    int scl, sda;
} i2c_places_t;

static bool read_places(const wiring_choice_t *choice, probe_t *probe, error_text_t *error)
{
    const pin_list_t *reserved = &choice->board->reserved_pins;
    for (unsigned i = 0; i < reserved->count; i++) {
        int place = choice->find(choice->context, reserved->names[i], error);
        if (place == NOWHERE)
            return fail(error, "--board: %s", error->text);
        probe->is_reserved[place] = true;
    }
    return pin_map_parse(&probe->given, NULL, choice->options->reading.pins, choice->find, choice->context, error);
}

probe_t *search_new_probe(const wiring_choice_t *choice, int scl, int sda, error_text_t *error)
{
    const options_t *options = choice->options;
    ps_t longest_ps = options->view ? LONGEST_SEARCH_FOR_WINDOW_PS : LONGEST_SEARCH_PS;
    probe_t *probe = calloc(1, sizeof *probe);
    if (!probe)
        fail(error, "not enough memory");
    if (!probe || !read_places(choice, probe, error)) {
        free(probe);
        return NULL;
    }
    probe->options = options;
    probe->quiet_options =
        (options_t){.verb = options->verb,
                    .input = options->input,
                    .reading = {.bus = OLEDEMU_I2C, .resolution_ps = -1},
                    .config = {.panel = TRIAL_PANEL, .address = options->config.address},
                    .at_ps = options->at_ps >= 0 && options->at_ps < longest_ps ? options->at_ps : longest_ps};
    if (scl != NOWHERE && sda != NOWHERE && scl != sda) {
        pin_map_connect(&probe->module_pins, OLEDEMU_PIN_SCL, scl, "");
        pin_map_connect(&probe->module_pins, OLEDEMU_PIN_SDA, sda, "");
    }
    return probe;
}

static probe_t *run_once(const wiring_choice_t *choice, i2c_places_t module, error_text_t *error)
{
    probe_t *probe = search_new_probe(choice, module.scl, module.sda, error);
    if (!probe || !choice->run(choice->context, probe, error)) {
        free(probe);
        return NULL;
    }
    if (!probe->reading.is_sure)
        probe_look(probe);
    return probe;
}

static int busiest_place(const probe_t *probe, int other_than)
{
    int busiest = NOWHERE;
    for (int place = 0; place < PROBE_PLACES; place++)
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

probe_t *search_with_probe(const wiring_choice_t *choice, const pin_map_t *usual, error_text_t *error)
{
    const pin_map_t *given = choice->pin_map;
    i2c_places_t first = {pin_map_place_of(given->wired & OLEDEMU_PIN_SCL ? given : usual, OLEDEMU_PIN_SCL),
                          pin_map_place_of(given->wired & OLEDEMU_PIN_SDA ? given : usual, OLEDEMU_PIN_SDA)};
    probe_t *probe = run_once(choice, first, error);
    if (!probe || is_display(&probe->reading) || given->wired & I2C_PINS)
        return probe;

    /* Nothing may have answered because the firmware's I2C is on other pins. */
    i2c_places_t second = likeliest_i2c(probe);
    if ((second.scl == first.scl && second.sda == first.sda) ||
        probe_toggles(probe, second.scl) < TOGGLES_OF_AN_ADDRESS)
        return probe;
    probe_t *again = run_once(choice, second, error);
    bool is_better = again && again->reading.wiring.bus == OLEDEMU_I2C && again->scratch.traffic.count;
    free(is_better ? probe : again);
    return is_better ? again : probe;
}
