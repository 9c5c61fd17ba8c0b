/* From --pins to the board's wiring. */
#include "frontend/stand-ins/runner/runner.h"

#include <string.h>

enum { EXAMPLE_GPIO = 10 };

/* "GP17" and "GPIO17" may be given as "17". */
int runner_find_gpio(void *context, const char *word, error_text_t *error)
{
    (void)context;
    for (oledemu_gpio_t gpio = 1; gpio < BOARD_GPIOS; gpio++) {
        board_name_t name = board_chip.name_gpio(gpio);
        bool is_its_number = *name.text == 'G' && strcmp(name.text + strspn(name.text, "GPIO"), word) == 0;
        if (*name.text && (strcasecmp(name.text, word) == 0 || is_its_number))
            return (int)gpio;
    }
    fail(error, "the %s has no pin '%.40s'; its pins have names like %s", board_chip.name, word,
         board_chip.name_gpio(EXAMPLE_GPIO).text);
    return NOWHERE;
}

bool runner_wire(const options_t *options, pin_map_t *pin_map, oledemu_wiring_t *wiring, error_text_t *error)
{
    const struct {
        uint32_t pin;
        oledemu_gpio_t *gpio;
    } wires[] = {
        {OLEDEMU_PIN_CS, &wiring->cs},
        {OLEDEMU_PIN_DC, &wiring->dc},
        {OLEDEMU_PIN_RES, &wiring->res},
        {OLEDEMU_PIN_TOUCH_RES, &wiring->touch_res},
        {OLEDEMU_PIN_TOUCH_INT, &wiring->touch_int},
        {OLEDEMU_PIN_SCK, &wiring->sck},
        {OLEDEMU_PIN_MOSI, &wiring->mosi},
        {OLEDEMU_PIN_SCL, &wiring->scl},
        {OLEDEMU_PIN_SDA, &wiring->sda},
        {PIN_VDD, &wiring->vdd},
        {PIN_VBAT, &wiring->vbat},
        {PIN_VCC, &wiring->vcc},
    };
    *wiring = (oledemu_wiring_t){.strict = true};
    if (!pin_map_parse(pin_map, NULL, options->reading.pins, runner_find_gpio, NULL, error))
        return false;
    uint32_t unknown = pin_map->wired;
    for (size_t i = 0; i < LENGTH(wires); i++) {
        int place = pin_map_place_of(pin_map, wires[i].pin);
        *wires[i].gpio = place == NOWHERE ? 0 : (oledemu_gpio_t)place;
        unknown &= ~wires[i].pin;
    }
    return (!unknown && options->reading.bus < OLEDEMU_8080) ||
           fail(error, "the stand-ins have no parallel bus; they drive I2C and SPI");
}

/* Without this, an SD card's traffic would be taken for the display's. */
bool runner_is_off_spi(const options_t *options, const oledemu_wiring_t *wiring)
{
    return options->reading.bus ? options->reading.bus == OLEDEMU_I2C : !wiring->dc && !wiring->cs;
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
