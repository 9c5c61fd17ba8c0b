/* From the map of pins to the board's wiring. */
#include "frontend/stand-ins/runner/runner.h"

#include <string.h>

oledemu_wiring_t runner_wiring(const pin_map_t *pin_map)
{
    oledemu_wiring_t wiring = {.strict = true};
    const struct {
        uint32_t pin;
        oledemu_gpio_t *gpio;
    } wires[] = {
        {OLEDEMU_PIN_CS, &wiring.cs},
        {OLEDEMU_PIN_DC, &wiring.dc},
        {OLEDEMU_PIN_RES, &wiring.res},
        {OLEDEMU_PIN_TOUCH_RES, &wiring.touch_res},
        {OLEDEMU_PIN_TOUCH_INT, &wiring.touch_int},
        {OLEDEMU_PIN_SCK, &wiring.sck},
        {OLEDEMU_PIN_MOSI, &wiring.mosi},
        {OLEDEMU_PIN_SCL, &wiring.scl},
        {OLEDEMU_PIN_SDA, &wiring.sda},
        {PIN_VDD, &wiring.vdd},
        {PIN_VBAT, &wiring.vbat},
        {PIN_VCC, &wiring.vcc},
    };
    for (size_t i = 0; i < LENGTH(wires); i++) {
        int place = pin_map_place_of(pin_map, wires[i].pin);
        *wires[i].gpio = place == NOWHERE ? 0 : (oledemu_gpio_t)place;
    }
    return wiring;
}

/* Without this, an SD card's traffic would be taken for the display's. */
static bool is_off_spi(const options_t *options, const oledemu_wiring_t *wiring)
{
    oledemu_bus_t bus = options->reading.bus;
    return bus ? bus != OLEDEMU_SPI3 && bus != OLEDEMU_SPI4 : !wiring->dc && !wiring->cs;
}

/* oledemu_wiring_t has no members for a parallel bus. */
void runner_add_module(runner_t *runner, const oledemu_wiring_t *wiring)
{
    const uint32_t parallel_pins = OLEDEMU_PIN_DATA | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD | OLEDEMU_PIN_E | OLEDEMU_PIN_RW;
    module_t *module = board_add_module(&module_calls_of_live, &runner->live, wiring);
    module->is_off_spi = is_off_spi(&runner->options, wiring);
    for (uint32_t pins = runner->pin_map.wired & parallel_pins; pins; pins &= pins - 1)
        board_wire(module, (oledemu_gpio_t)pin_map_place_of(&runner->pin_map, pins & -pins), pins & -pins);
}

static void list_outputs(char *text, size_t size)
{
    for (oledemu_gpio_t gpio = 1; gpio < BOARD_GPIOS; gpio++) {
        size_t used = strlen(text);
        if (board_gpio(gpio)->mode == BOARD_OUTPUT)
            snprintf(text + used, size - used, "%s%s", used ? ", " : " Its outputs are ",
                     board_chip.name_gpio(gpio).text);
    }
}

bool runner_check_spi_wiring(live_t *live, error_text_t *error)
{
    char outputs[1024] = "";
    list_outputs(outputs, sizeof outputs);
    bool has_traffic = inspect_moment(live_module(live)).byte_index != 0;
    bool may_be_on_spi4 = live->config.bus ? live->config.bus == OLEDEMU_SPI4 : !has_traffic;
    if (may_be_on_spi4 && board.has_used_spi && !board.wiring.dc)
        return fail(error,
                    "the firmware sends on SPI, but nothing says which pin is D/C#.%s%s\n"
                    "Name the display's pins with --pins dc=PIN,cs=PIN,res=PIN, or give --bus spi3 or --bus i2c.",
                    outputs, *outputs ? "." : "");
    return true;
}
