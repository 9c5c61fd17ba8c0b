/* Chooses the bus and the pins from what the probe has recorded in the search. */
#include "frontend/web/micropython/machine.h"

#include <stdlib.h>

static words_t name_gpio(void *context, int gpio)
{
    (void)context;
    return words_of("%s", machine.gpio_names[gpio]);
}

/* The interpreter cannot be started from C, so the search has run already. */
static bool copy_search(void *context, probe_t *probe, error_text_t *error)
{
    (void)context, (void)error;
    *probe = *machine.probe;
    return true;
}

static wiring_choice_t choice_for(pin_map_t *pin_map)
{
    return (wiring_choice_t){.board = &machine.outside.board,
                             .options = &machine.options,
                             .find = gpio_find,
                             .name = name_gpio,
                             .run = copy_search,
                             .pin_map = pin_map,
                             .found = &machine.found};
}

bool wiring_begin_search(error_text_t *error)
{
    wiring_choice_t choice = choice_for(NULL);
    return (machine.probe = search_new_probe(&choice, NOWHERE, NOWHERE, error)) != NULL;
}

static oledemu_bus_t likeliest_bus(const run_t *search)
{
    const live_t *live = &search->live;
    if (live->config.bus == OLEDEMU_I2C && inspect_moment(live_module(live)).byte_index)
        return OLEDEMU_I2C;
    if (machine.found.bus && machine.found.bus != OLEDEMU_I2C)
        return machine.found.bus;
    return search->has_used_spi || machine.given.wired & OLEDEMU_PIN_DC ? OLEDEMU_SPI4 : live->config.bus;
}

static bool ask_for_dc(error_text_t *error)
{
    error_text_t outputs = {""};
    for (int gpio = 0; gpio < machine.gpio_count; gpio++)
        if (machine.run.gpios[gpio].mode == MODE_OUT)
            fail(&outputs, "%s%s%s", outputs.text, *outputs.text ? ", " : " Its outputs are ",
                 machine.gpio_names[gpio]);
    return fail(error,
                "the script sends on SPI, but the traffic does not show which pin is D/C#.%s%s\n"
                "Name the display's pins with --pins dc=PIN,cs=PIN,res=PIN, or give --bus spi3 or --bus i2c.",
                outputs.text, *outputs.text ? "." : "");
}

bool wiring_end_search(pin_map_t *pin_map, oledemu_bus_t *bus, error_text_t *error)
{
    const run_t *search = &machine.run;
    wiring_choice_t choice = choice_for(pin_map);
    machine.probe->record.end_ps = search->live.now_ps;
    bool has_chosen = wiring_choose(&choice, error);
    free(machine.probe);
    machine.probe = NULL;
    if (!has_chosen)
        return false;

    *bus = *bus ? *bus : likeliest_bus(search);
    if (machine.found.bus != *bus) {
        *pin_map = machine.given;
        machine.found = (found_wiring_t){0};
    }
    /* The module has answered on every I2C port in the search, and must go on doing so. */
    if (machine.found.pins & OLEDEMU_PIN_SCL &&
        search->gpios[pin_map_place_of(pin_map, OLEDEMU_PIN_SCL)].is_of_i2c_port) {
        pin_map->wired &= ~(machine.found.pins & I2C_PINS);
        machine.found.pins &= ~(uint32_t)I2C_PINS;
    }
    bool knows_dc = (pin_map->wired | pin_map->absent) & OLEDEMU_PIN_DC;
    return *bus != OLEDEMU_SPI4 || !search->has_used_spi || knows_dc || ask_for_dc(error);
}
