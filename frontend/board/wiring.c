/* --pins and a board with its own display say which pins the module is on. For the rest, the firmware is first run
 * with a probe on every pin, until that shows the display. Where it shows none, the module is put on the board's usual
 * pins, so that firmware which is too broken to be recognised still gets its findings. */
#include "frontend/board/probe.h"
#include "frontend/input/names.h"

#include <stdlib.h>

enum { SPI4_PINS = SPI_PINS | OLEDEMU_PIN_CS | OLEDEMU_PIN_DC, TOGGLES_OF_A_BYTE = 16, TOGGLES_OF_A_SELECT = 16 };

/* Does nothing if that pin or place is taken, or if --pins says that the pin is absent. */
static void add_pin(const wiring_choice_t *choice, uint32_t pin, int place)
{
    pin_map_t *pin_map = choice->pin_map;
    if (place != NOWHERE && !((pin_map->wired | pin_map->absent) & pin) && !pin_map_pin_at(pin_map, place))
        pin_map_connect(pin_map, pin, place, choice->name(choice->context, place).text);
}

static void add_pins(const wiring_choice_t *choice, const pin_map_t *from, uint32_t pins)
{
    for (; pins; pins &= pins - 1)
        add_pin(choice, pins & -pins, pin_map_place_of(from, pins & -pins));
}

static bool is_spi(oledemu_bus_t bus)
{
    return bus == OLEDEMU_SPI3 || bus == OLEDEMU_SPI4;
}

static bool has_been_output(const probe_t *probe, int place)
{
    return place != NOWHERE && probe->record.has_been_output[place];
}

/* Becoming an output, which starts low, does not count. */
static bool has_moved_on_purpose(const probe_t *probe, int place)
{
    return place != NOWHERE && (probe->record.has_fallen_as_output[place] || probe_toggles(probe, place) >= 2);
}

/* Firmware that calls the wrong address shows an I2C bus and no bytes. A very short init shows little too, and is
 * believed if it is faultless. */
static bool shows_display(const probe_t *probe, const pin_map_t *usual)
{
    const reading_t *reading = &probe->reading;
    int dc = pin_map_place_of(probe->given.wired & OLEDEMU_PIN_DC ? &probe->given : usual, OLEDEMU_PIN_DC);
    bool has_usual_spi = has_been_output(probe, dc) &&
                         probe_toggles(probe, pin_map_place_of(usual, OLEDEMU_PIN_SCK)) >= TOGGLES_OF_A_BYTE;
    if (reading->wiring.bus == OLEDEMU_I2C)
        return probe->scratch.traffic.count || !has_usual_spi;
    return is_display(reading) || (!has_usual_spi && reading->fit.points > 0 && !reading->fit.misfits);
}

/* The reading leaves out a CS# that cuts bytes and a RES# with too short a pulse, because it cannot be sure of them.
 * On the usual pins they are no accident. */
static void add_faulty_usual_pins(const wiring_choice_t *choice, const probe_t *probe, const pin_map_t *usual)
{
    const traffic_t *traffic = &probe->scratch.traffic;
    int cs = pin_map_place_of(usual, OLEDEMU_PIN_CS), dc = pin_map_place_of(usual, OLEDEMU_PIN_DC);
    int res = pin_map_place_of(usual, OLEDEMU_PIN_RES);
    if (probe_place_of(probe, OLEDEMU_PIN_SCK) == pin_map_place_of(usual, OLEDEMU_PIN_SCK) &&
        probe_toggles(probe, cs) >= TOGGLES_OF_A_SELECT)
        add_pin(choice, OLEDEMU_PIN_CS, cs);
    if (probe->reading.wiring.bus == OLEDEMU_SPI4 && has_been_output(probe, dc) && probe_toggles(probe, dc) <= 1)
        add_pin(choice, OLEDEMU_PIN_DC, dc);
    if (res != NOWHERE && probe->record.has_fallen_as_output[res] && traffic->count &&
        probe_stays_high(probe, res, traffic->bytes[0].time_ps))
        add_pin(choice, OLEDEMU_PIN_RES, res);
}

/* A buzzer's pin can pass for a second CS#, but it does not take turns with the first. */
static int other_cs_channel(const probe_t *probe)
{
    const window_t *window = &probe->evidence.window;
    channels_t others = probe->reading.other_cs, first = wiring_channels(&probe->reading.wiring, OLEDEMU_PIN_CS);
    for (size_t i = 0; i < window->count; i++)
        others &= window->changes[i].levels & first ? others : window->changes[i].levels;
    return others ? take_channel(&others) : NO_CHANNEL;
}

static void take_reading(const wiring_choice_t *choice, const probe_t *probe, const pin_map_t *usual)
{
    const wiring_t *wiring = &probe->reading.wiring;
    uint32_t pins = wiring->pins & ~(uint32_t)(wiring->has_stuck_dc ? OLEDEMU_PIN_DC : 0);
    uint32_t given = choice->pin_map->wired;
    /* A pin that has only ever been low may be an LED that comes on later, so it is not taken for CS#. */
    if (!has_moved_on_purpose(probe, probe_place_of(probe, OLEDEMU_PIN_CS)))
        pins &= ~(uint32_t)OLEDEMU_PIN_CS;
    for (; pins; pins &= pins - 1)
        add_pin(choice, pins & -pins, probe_place_of(probe, pins & -pins));
    add_faulty_usual_pins(choice, probe, usual);
    choice->found->bus = wiring->bus;
    choice->found->pins = choice->pin_map->wired & ~given;
    choice->found->does_cs_move = has_moved_on_purpose(probe, pin_map_place_of(choice->pin_map, OLEDEMU_PIN_CS));
    int other_cs = other_cs_channel(probe);
    if (wiring->doubtful_pin)
        fail(&choice->found->doubt, "more than one pin moves like %s, and %s was taken; if that is wrong, give --pins",
             name_of_pin(wiring->doubtful_pin), pin_map_name_of(choice->pin_map, wiring->doubtful_pin));
    else if (other_cs != NO_CHANNEL)
        fail(&choice->found->doubt, "a second display is on this bus; --pins cs=%s shows it",
             choice->name(choice->context, probe->place_of_channel[other_cs]).text);
}

/* Traffic on SPI with no D/C# beside it is for something else, such as an SD card. */
static void take_usual_pins(const wiring_choice_t *choice, const probe_t *probe, const pin_map_t *usual)
{
    int dc = pin_map_place_of(usual, OLEDEMU_PIN_DC);
    bool is_told = choice->pin_map->wired & SPI4_PINS || probe->options->reading.bus;
    bool is_foreign = probe->reading.fit.kind == FIT_FOREIGN && probe_toggles(probe, dc) < 2;
    if (is_told || !is_spi(probe->reading.wiring.bus) || (has_been_output(probe, dc) && !is_foreign))
        add_pins(choice, usual, SPI4_PINS);
    else
        fail(&choice->found->doubt,
             "the SPI traffic with its clock on pin %s does not look like a display's, so it is ignored; if the "
             "display starts later, give a longer --for, and otherwise its wiring, as in --pins dc=9,cs=10",
             choice->name(choice->context, probe_place_of(probe, OLEDEMU_PIN_SCK)).text);
    if (!*choice->found->doubt.text && is_spi(probe->reading.wiring.bus) && !(choice->pin_map->chosen & OLEDEMU_PIN_DC))
        fail(&choice->found->doubt, "the SPI traffic does not show a display's init, so the usual wiring is assumed; "
                                    "if the first line of the report has the wrong pins, give --pins");
    add_pins(choice, usual, I2C_PINS);
    int res = pin_map_place_of(usual, OLEDEMU_PIN_RES);
    if (res != NOWHERE && probe->record.has_fallen_as_output[res] && probe_toggles(probe, res) == 2)
        add_pin(choice, OLEDEMU_PIN_RES, res);
}

/* A port that has only been made an output can pass for the data of a parallel bus. */
static bool has_moving_data_pins(const probe_t *probe)
{
    unsigned moving = 0;
    for (uint32_t pin = 1; pin & OLEDEMU_PIN_DATA; pin <<= 1)
        moving += probe_toggles(probe, probe_place_of(probe, pin)) > 2;
    return moving > 5;
}

/* Nothing tells which pin of a parallel bus is which bit, unless they are in order. And firmware that reads from
 * the display may give up during the search, before its D/C# has moved. */
static bool take_result(const wiring_choice_t *choice, const probe_t *probe, const pin_map_t *usual,
                        error_text_t *error)
{
    const wiring_t *wiring = &probe->reading.wiring;
    bool is_parallel = wiring->bus == OLEDEMU_8080 || wiring->bus == OLEDEMU_6800;
    if (is_parallel ? probe->reading.is_sure : shows_display(probe, usual))
        take_reading(choice, probe, usual);
    else if (is_parallel && has_moving_data_pins(probe))
        return fail(
            error,
            "%s: the pins move like a parallel bus with its strobe on %s, but they do not show the whole wiring.\n"
            "Give the wiring, as in --bus 8080 --pins wr=7,dc=9,cs=10,d0=2,d1=3 and so on up to d7",
            probe->options->input, choice->name(choice->context, probe_place_of(probe, wiring_clock_pin(wiring))).text);
    else
        take_usual_pins(choice, probe, usual);
    return true;
}

static bool search(const wiring_choice_t *choice, const pin_map_t *usual, error_text_t *error)
{
    probe_t *probe = search_with_probe(choice, usual, error);
    bool is_usable = probe && take_result(choice, probe, usual, error);
    free(probe);
    return is_usable;
}

bool wiring_choose(const wiring_choice_t *choice, error_text_t *error)
{
    const board_t *board = choice->board;
    const options_t *options = choice->options;
    bool has_own_display = *board->display.pins;
    pin_map_t usual;
    panel_t panel = {.has_touch = false};
    if (!pin_map_parse(choice->pin_map, NULL, options->reading.pins, choice->find, choice->context, error) ||
        (options->config.panel && !find_panel(options->config.panel, &panel, error)))
        return false;
    if (!pin_map_parse(&usual, choice->port_pins, has_own_display ? board->display.pins : board->usual_wiring,
                       choice->find, choice->context, error))
        return fail(error, "--board: %s", error->text + sizeof "--pins:");
    oledemu_bus_t bus = options->reading.bus;
    uint32_t bus_pins = bus == OLEDEMU_I2C ? I2C_PINS : bus ? SPI_PINS : I2C_PINS | SPI_PINS;
    if (has_own_display)
        add_pins(choice, &usual, usual.chosen | bus_pins);
    else if (choice->pin_map->wired & PARALLEL_PINS && bus)
        add_pins(choice, &usual, OLEDEMU_PIN_CS | OLEDEMU_PIN_DC | OLEDEMU_PIN_RES);
    else if (!search(choice, &usual, error))
        return false;
    if (panel.has_touch)
        add_pins(choice, &usual, I2C_PINS | OLEDEMU_PIN_TOUCH_INT);
    return true;
}

void wiring_report(const found_wiring_t *found, live_t *live)
{
    live->is_wired_by_movement = found->pins;
    if (*found->doubt.text)
        session_warn(&live->session, found->doubt.text);
}

void wiring_drop_guessed_reset(found_wiring_t *found, live_t *live, ps_t time_ps)
{
    error_text_t warning;
    const char *name = pin_map_name_of(live->pin_map, OLEDEMU_PIN_RES);
    found->pins &= ~(uint32_t)OLEDEMU_PIN_RES;
    fail(&warning,
         "pin %s was taken for RES#, but it goes low again after %s, and is ignored from then on; give --pins res=%s "
         "if it is RES#, or else res=none",
         name, time_words(time_ps).text, name);
    session_warn(&live->session, warning.text);
}
