/* Decides which of the chip's pins the module is on.
 *
 * --pins and a board with its own display say so. For the rest, the firmware is first run on a second chip with a
 * probe on every pin, until that shows the display. Where it shows none, the module is put on the board's usual pins,
 * so that firmware which is too broken to be recognised still gets its findings. */
#include "frontend/avr/probe.h"
#include "frontend/input/names.h"

#include <stdlib.h>

enum { SPI4_PINS = SPI_PINS | OLEDEMU_PIN_CS | OLEDEMU_PIN_DC, TOGGLES_OF_A_BYTE = 16, TOGGLES_OF_A_SELECT = 16 };

/* Does nothing if that pin or place is taken, or if --pins says that the pin is absent. */
static void add_pin(mcu_t *mcu, uint32_t pin, int place)
{
    pin_map_t *pin_map = &mcu->pin_map;
    if (place != NOWHERE && !((pin_map->wired | pin_map->absent) & pin) && !pin_map_pin_at(pin_map, place))
        pin_map_connect(pin_map, pin, place, pinout_name(mcu, place).text);
}

static void add_pins(mcu_t *mcu, const pin_map_t *from, uint32_t pins)
{
    for (; pins; pins &= pins - 1)
        add_pin(mcu, pins & -pins, pin_map_place_of(from, pins & -pins));
}

/* The chip's own SPI and I2C pins, with a list like --pins on top. */
static bool parse_over_ports(mcu_t *mcu, const char *pins, pin_map_t *pin_map, error_text_t *error)
{
    const chip_t *chip = mcu->chip;
    error_text_t ports = {""};
    if (chip->sck)
        fail(&ports, "sck=%s,mosi=%s,", chip->sck, chip->mosi);
    if (chip->scl || chip->usi.clock)
        fail(&ports, "%sscl=%s,sda=%s", ports.text, chip->scl ? chip->scl : chip->usi.clock,
             chip->scl ? chip->sda : chip->usi.data_in);
    return pin_map_parse(pin_map, ports.text, pins, pinout_find_port_pin, mcu, error) ||
           fail(error, "--board: %s", error->text + sizeof "--pins:");
}

static bool is_spi(oledemu_bus_t bus)
{
    return bus == OLEDEMU_SPI3 || bus == OLEDEMU_SPI4;
}

static bool has_been_output(const probe_t *probe, int place)
{
    return place != NOWHERE && probe->has_been_output[place];
}

/* Becoming an output, which starts low, does not count. */
static bool has_moved_on_purpose(const probe_t *probe, int place)
{
    return place != NOWHERE && (probe->has_fallen_as_output[place] || probe_toggles(probe, place) >= 2);
}

/* Firmware that calls the wrong address shows an I2C bus and no bytes. A very short init shows little too, and is
 * believed if it is faultless. */
static bool shows_display(const probe_t *probe, const pin_map_t *usual)
{
    const reading_t *reading = &probe->reading;
    int dc = pin_map_place_of(probe->given->wired & OLEDEMU_PIN_DC ? probe->given : usual, OLEDEMU_PIN_DC);
    bool has_usual_spi = has_been_output(probe, dc) &&
                         probe_toggles(probe, pin_map_place_of(usual, OLEDEMU_PIN_SCK)) >= TOGGLES_OF_A_BYTE;
    if (reading->wiring.bus == OLEDEMU_I2C)
        return probe->scratch.traffic.count || !has_usual_spi;
    return is_display(reading) || (!has_usual_spi && reading->fit.points > 0 && !reading->fit.misfits);
}

/* The reading leaves out a CS# that cuts bytes and a RES# with too short a pulse, because it cannot be sure of them.
 * On the usual pins they are no accident. */
static void add_faulty_usual_pins(mcu_t *mcu, const probe_t *probe, const pin_map_t *usual)
{
    const traffic_t *traffic = &probe->scratch.traffic;
    int cs = pin_map_place_of(usual, OLEDEMU_PIN_CS), dc = pin_map_place_of(usual, OLEDEMU_PIN_DC);
    int res = pin_map_place_of(usual, OLEDEMU_PIN_RES);
    if (probe_place_of(probe, OLEDEMU_PIN_SCK) == pin_map_place_of(usual, OLEDEMU_PIN_SCK) &&
        probe_toggles(probe, cs) >= TOGGLES_OF_A_SELECT)
        add_pin(mcu, OLEDEMU_PIN_CS, cs);
    if (probe->reading.wiring.bus == OLEDEMU_SPI4 && has_been_output(probe, dc) && probe_toggles(probe, dc) <= 1)
        add_pin(mcu, OLEDEMU_PIN_DC, dc);
    if (res != NOWHERE && probe->has_fallen_as_output[res] && traffic->count &&
        probe_stays_high(probe, res, traffic->bytes[0].time_ps))
        add_pin(mcu, OLEDEMU_PIN_RES, res);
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

static void take_reading(mcu_t *mcu, const probe_t *probe, const pin_map_t *usual)
{
    const wiring_t *wiring = &probe->reading.wiring;
    uint32_t pins = wiring->pins & ~(uint32_t)(wiring->has_stuck_dc ? OLEDEMU_PIN_DC : 0);
    uint32_t given = mcu->pin_map.wired;
    /* A pin that has only ever been low may be an LED that comes on later, so it is not taken for CS#. */
    if (!has_moved_on_purpose(probe, probe_place_of(probe, OLEDEMU_PIN_CS)))
        pins &= ~(uint32_t)OLEDEMU_PIN_CS;
    for (; pins; pins &= pins - 1)
        add_pin(mcu, pins & -pins, probe_place_of(probe, pins & -pins));
    add_faulty_usual_pins(mcu, probe, usual);
    mcu->found.bus = wiring->bus;
    mcu->found.pins = mcu->pin_map.wired & ~given;
    mcu->found.does_cs_move = has_moved_on_purpose(probe, pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_CS));
    int other_cs = other_cs_channel(probe);
    if (wiring->doubtful_pin)
        fail(&mcu->found.doubt, "more than one pin moves like %s, and %s was taken; if that is wrong, give --pins",
             name_of_pin(wiring->doubtful_pin), pin_map_name_of(&mcu->pin_map, wiring->doubtful_pin));
    else if (other_cs != NO_CHANNEL)
        fail(&mcu->found.doubt, "a second display is on this bus; --pins cs=%s shows it",
             pinout_name(mcu, probe->place_of_channel[other_cs]).text);
}

/* Traffic on SPI with no D/C# beside it is for something else, such as an SD card. */
static void take_usual_pins(mcu_t *mcu, const probe_t *probe, const pin_map_t *usual)
{
    int dc = pin_map_place_of(usual, OLEDEMU_PIN_DC);
    bool is_told = mcu->pin_map.wired & SPI4_PINS || probe->options->reading.bus;
    bool is_foreign = probe->reading.fit.kind == FIT_FOREIGN && probe_toggles(probe, dc) < 2;
    if (is_told || !is_spi(probe->reading.wiring.bus) || (has_been_output(probe, dc) && !is_foreign))
        add_pins(mcu, usual, SPI4_PINS);
    else
        fail(&mcu->found.doubt,
             "the SPI traffic with its clock on pin %s does not look like a display's, so it is ignored; if the "
             "display starts later, give a longer --for, and otherwise its wiring, as in --pins dc=9,cs=10",
             pinout_name(mcu, probe_place_of(probe, OLEDEMU_PIN_SCK)).text);
    if (!*mcu->found.doubt.text && is_spi(probe->reading.wiring.bus) && !(mcu->pin_map.chosen & OLEDEMU_PIN_DC))
        fail(&mcu->found.doubt, "the SPI traffic does not show a display's init, so the usual wiring is assumed; "
                                "if the first line of the report has the wrong pins, give --pins");
    add_pins(mcu, usual, I2C_PINS);
    int res = pin_map_place_of(usual, OLEDEMU_PIN_RES);
    if (res != NOWHERE && probe->has_fallen_as_output[res] && probe_toggles(probe, res) == 2)
        add_pin(mcu, OLEDEMU_PIN_RES, res);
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
static bool take_result(mcu_t *mcu, const probe_t *probe, const pin_map_t *usual, error_text_t *error)
{
    const wiring_t *wiring = &probe->reading.wiring;
    bool is_parallel = wiring->bus == OLEDEMU_8080 || wiring->bus == OLEDEMU_6800;
    if (is_parallel ? probe->reading.is_sure : shows_display(probe, usual))
        take_reading(mcu, probe, usual);
    else if (is_parallel && has_moving_data_pins(probe))
        return fail(
            error,
            "%s: the pins move like a parallel bus with its strobe on %s, but they do not show the whole wiring.\n"
            "Give the wiring, as in --bus 8080 --pins wr=7,dc=9,cs=10,d0=2,d1=3 and so on up to d7",
            probe->options->input, pinout_name(mcu, probe_place_of(probe, wiring_clock_pin(wiring))).text);
    else
        take_usual_pins(mcu, probe, usual);
    return true;
}

static bool search(mcu_t *mcu, const firmware_t *firmware, const options_t *options, const pin_map_t *usual,
                   error_text_t *error)
{
    probe_t *probe = search_with_probe(firmware, options, &mcu->pin_map, usual, error);
    bool is_usable = probe && take_result(mcu, probe, usual, error);
    free(probe);
    return is_usable;
}

bool wiring_choose(mcu_t *mcu, const firmware_t *firmware, const options_t *options, error_text_t *error)
{
    const board_t *board = &mcu->board;
    bool has_own_display = *board->display.pins;
    pin_map_t usual;
    panel_t panel = {.has_touch = false};
    if (!pin_map_parse(&mcu->pin_map, NULL, options->reading.pins, pinout_find_port_pin, mcu, error) ||
        !parse_over_ports(mcu, has_own_display ? board->display.pins : board->usual_wiring, &usual, error) ||
        (options->config.panel && !find_panel(options->config.panel, &panel, error)))
        return false;
    oledemu_bus_t bus = options->reading.bus;
    if (has_own_display)
        add_pins(mcu, &usual, usual.chosen | (bus == OLEDEMU_I2C ? I2C_PINS : bus ? SPI_PINS : I2C_PINS | SPI_PINS));
    else if (mcu->pin_map.wired & PARALLEL_PINS && bus)
        add_pins(mcu, &usual, OLEDEMU_PIN_CS | OLEDEMU_PIN_DC | OLEDEMU_PIN_RES);
    else if (!search(mcu, firmware, options, &usual, error))
        return false;
    if (panel.has_touch)
        add_pins(mcu, &usual, I2C_PINS | OLEDEMU_PIN_TOUCH_INT);
    return true;
}
