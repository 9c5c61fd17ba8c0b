#include "frontend/input/names.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name, *words;
    oledemu_bus_t bus;
} buses[] = {
    {"i2c", "I2C", OLEDEMU_I2C},
    {"spi4", "4-wire SPI", OLEDEMU_SPI4},
    {"spi", "4-wire SPI", OLEDEMU_SPI4},
    {"spi3", "3-wire SPI", OLEDEMU_SPI3},
    {"8080", "8080 parallel", OLEDEMU_8080},
    {"6800", "6800 parallel", OLEDEMU_6800},
};

static const struct {
    const char *name;
    uint32_t pin;
} pins[] = {
    {"scl", OLEDEMU_PIN_SCL}, {"sda", OLEDEMU_PIN_SDA}, {"sck", OLEDEMU_PIN_SCK}, {"mosi", OLEDEMU_PIN_MOSI},
    {"cs", OLEDEMU_PIN_CS},   {"dc", OLEDEMU_PIN_DC},   {"res", OLEDEMU_PIN_RES}, {"wr", OLEDEMU_PIN_WR},
    {"rd", OLEDEMU_PIN_RD},   {"e", OLEDEMU_PIN_E},     {"rw", OLEDEMU_PIN_RW},   {"touch-res", OLEDEMU_PIN_TOUCH_RES},
    {"d", OLEDEMU_PIN_DATA},  {"d0", 1 << 0},           {"d1", 1 << 1},           {"d2", 1 << 2},
    {"d3", 1 << 3},           {"d4", 1 << 4},           {"d5", 1 << 5},           {"d6", 1 << 6},
    {"d7", 1 << 7},           {"vdd", PIN_VDD},         {"vci", PIN_VDD},         {"vbat", PIN_VBAT},
    {"vcc", PIN_VCC},         {"vpp", PIN_VCC},
};

bool parse_bus(const char *text, oledemu_bus_t *bus, error_text_t *error)
{
    for (size_t i = 0; i < LENGTH(buses); i++) {
        if (strcasecmp(text, buses[i].name) == 0) {
            *bus = buses[i].bus;
            return true;
        }
    }
    return fail(error, "'%.40s' is not a bus. Choose i2c, spi4, spi3, 8080 or 6800", text);
}

const char *bus_in_words(oledemu_bus_t bus)
{
    for (size_t i = 0; i < LENGTH(buses); i++)
        if (buses[i].bus == bus)
            return buses[i].words;
    return "no bus";
}

uint32_t pin_named(const char *name)
{
    for (size_t i = 0; i < LENGTH(pins); i++)
        if (strcasecmp(name, pins[i].name) == 0)
            return pins[i].pin;
    return 0;
}

const char *name_of_pin(uint32_t pin)
{
    for (size_t i = 0; i < LENGTH(pins); i++)
        if (pins[i].pin == pin)
            return pins[i].name;
    return "?";
}

bool is_in_list(const char *word, size_t length, const char *list)
{
    for (size_t listed; length && *list; list += listed + (list[listed] == ' ')) {
        listed = strcspn(list, " ");
        if (listed == length && memcmp(word, list, length) == 0)
            return true;
    }
    return false;
}
